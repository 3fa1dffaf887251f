"""What OpenStreetMap tags mean for a truck, a robot and a driver on foot."""
