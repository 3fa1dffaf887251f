"""The credits in a map's corner, as HTML."""

import re

from trbot.report.text import html_text
from trbot.streets import ATTRIBUTION, COPYRIGHT_URL

_HOST = re.compile(r"(?:https?:)?//(?:[^/@]*@)?(?:\{s\}\.)?([^/:?#]+)", re.IGNORECASE)
_OSM_TILE_HOST = re.compile(r"([a-c]\.)?tile\.(openstreetmap|osm)\.org")


def street_credit() -> str:
    """OpenStreetMap's credit, linked to its copyright page."""
    return f'<a href="{COPYRIGHT_URL}" target="_blank" rel="noopener noreferrer">{html_text(ATTRIBUTION)}</a>'


def tile_credit(url: str | None, credit: str = "") -> str:
    """The plain text `credit` if there is one, else the name of the tiles' server.

    It is empty for OpenStreetMap's own tiles, which the streets' credit covers. A key in the URL is never shown.
    """
    if credit:
        return html_text(credit)
    found = _HOST.match((url or "").strip())
    if not found or _OSM_TILE_HOST.fullmatch(found[1].lower()):
        return ""
    return html_text(f"Tiles © {found[1]}")
