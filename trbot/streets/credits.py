"""Whom to credit for map data and tiles, and the terms of the public services."""

from urllib.parse import urlsplit

ATTRIBUTION = "© OpenStreetMap contributors, ODbL"
COPYRIGHT_URL = "https://www.openstreetmap.org/copyright"
NOMINATIM_POLICY_URL = "https://operations.osmfoundation.org/policies/nominatim/"


def tiles_credit(url: str, given: str = "") -> str:
    """Plain text that credits the tiles at `url`: the provider's own words if `given`, or else its host.

    Empty for OpenStreetMap's own tiles, which `ATTRIBUTION` covers.
    """
    try:
        host = (urlsplit(url).hostname or "").removeprefix("{s}.")
    except ValueError:
        host = ""
    if f".{host}".endswith(".tile.openstreetmap.org"):
        return ""
    return given.strip() or f"Tiles © {host or 'their provider'}"
