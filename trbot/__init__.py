"""Plan deliveries by trucks that carry sidewalk robots."""
