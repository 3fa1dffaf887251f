"""Finding a place by name, within Nominatim's usage policy: only when asked, once a second at most, and cached."""

import contextlib
import json
import threading
import time
from dataclasses import dataclass

from trbot.errors import InputError
from trbot.streets.geo import Bounds, require_point
from trbot.streets.online.reply_cache import KeptReply
from trbot.streets.online.services import ServiceError, Services, fetch

SECONDS_BETWEEN_SEARCHES = 1.0

_MOST_RESULTS = 8
_LONGEST_TEXT = 200
_SEARCH_SECONDS = 20


@dataclass(frozen=True)
class Place:
    """Show `ATTRIBUTION` with it."""

    name: str
    lat: float
    lon: float
    bounds: Bounds


class _Queue:
    """One for the whole process, since the limit is for the app and not for each planner."""

    lock = threading.Lock()
    last_search = float("-inf")


def search_places(text: str, *, services: Services | None = None) -> list[Place]:
    """Places of that name, the likeliest first; none if there is none. Never call this as the planner types."""
    services = services or Services()
    text = " ".join(text.split())
    if not 0 < len(text) <= _LONGEST_TEXT:
        raise InputError(f"Type the name of a town or district, in at most {_LONGEST_TEXT} letters.")
    url = services.nominatim_url.rstrip("/").removesuffix("/search") + "/search"
    kept = KeptReply(url, text.casefold(), ".json")
    if content := kept.read():
        with contextlib.suppress(ServiceError):  # damaged: ask again
            return _places(content)
    query = {"q": text, "format": "jsonv2", "limit": str(_MOST_RESULTS)}
    with _Queue.lock:
        time.sleep(max(_Queue.last_search + SECONDS_BETWEEN_SEARCHES - time.monotonic(), 0))
        try:
            content = fetch("The place search", url, seconds=min(services.seconds, _SEARCH_SECONDS), query=query)
        finally:
            _Queue.last_search = time.monotonic()
    places = _places(content)
    kept.write(content)
    return places


def _places(content: bytes) -> list[Place]:
    try:
        places = []
        for found in json.loads(content):
            south, north, west, east = map(float, found["boundingbox"])
            lat, lon = float(found["lat"]), float(found["lon"])
            require_point(lat, lon)
            places.append(Place(str(found["display_name"]), lat, lon, Bounds(south, west, north, east)))
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise ServiceError("The place search's reply is cut off or not Nominatim's. Check its address.") from error
    return places
