"""The only code that uses the network: Overpass for streets, Nominatim for place names."""
