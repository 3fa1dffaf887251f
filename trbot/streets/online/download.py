"""Downloading a town from Overpass. The reply goes to the cache, and then through the same loader as a file."""

import contextlib
import gzip
import json
import math
import time
from dataclasses import asdict

from trbot.errors import InputError
from trbot.streets.geo import Bounds
from trbot.streets.loading import Progress, load_town_bytes
from trbot.streets.online.reply_cache import KeptReply
from trbot.streets.online.search import Place, search_places
from trbot.streets.online.server_turn import ServerTurn
from trbot.streets.online.services import RetryableError, ServiceError, Services, cut_short, fetch
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_DOWNLOAD_KM2, MEGABYTE, TooLargeError

_SERVICE = "The street server"
_LEAST_RADIUS_M = 1000  # a village or an address is only a point in Nominatim
_FEATURE_UP_TO_KM2 = 40  # beyond this, buildings would be most of the download
_DOWNLOAD_SHARE = 0.5  # of the progress bar

_STREETS = (
    'way["highway"]',
    'relation["type"~"^restriction"]',
    'nwr["amenity"~"^(parking|loading_dock)$"]',
    'nwr["addr:housenumber"]',
    'relation["type"~"^(associatedStreet|street)$"]',
    'node["place"]',
    'way["addr:interpolation"]',
    'way["natural"~"^(water|coastline)$"]',
    'way["waterway"~"^(river|canal|riverbank)$"]',
    'way["railway"="rail"]',
    'way["leisure"="park"]',
)
_FEATURE = ('wr["building"]', 'relation["natural"="water"]', 'way["landuse"~"^(forest|grass|cemetery)$"]')


def download_town(
    area: Bounds | Place | str,
    *,
    name: str | None = None,
    services: Services | None = None,
    progress: Progress | None = None,
) -> Town:
    """For a point and a radius, pass `Bounds.around([point], metres)`. A name stands for its likeliest place."""
    services = services or Services()
    report = progress or (lambda message, fraction: None)
    bounds, title = _resolve(area, services)
    if bounds.area_km2 > MAX_DOWNLOAD_KM2:
        raise TooLargeError(
            f"{title} covers {bounds.area_km2:,.0f} km², and a download may cover {MAX_DOWNLOAD_KM2}. "
            "Choose a district, or a point and a radius, or load an extract."
        )

    def load(content: bytes) -> Town:
        def later(message: str, fraction: float) -> None:
            report(message, _DOWNLOAD_SHARE + (1 - _DOWNLOAD_SHARE) * fraction)

        return load_town_bytes(content, "The download", name=name or title, progress=later)

    kept = KeptReply(services.overpass_url, _selection(bounds), ".json.gz")
    if content := kept.read():
        with contextlib.suppress(InputError):  # damaged: download it again
            return load(content)
    with ServerTurn(services.overpass_url, lambda: report("Waiting for another download to finish", 0)) as turn:
        # The other download may have been of this very area.
        if (fresh := kept.read()) and fresh != content:
            content = fresh
        else:
            content = _download(bounds, services, turn, report)
            kept.write(content)
    return load(content)


def _resolve(area: Bounds | Place | str, services: Services) -> tuple[Bounds, str]:
    if isinstance(area, Bounds):
        return area, "The area at {:.4f}, {:.4f}".format(*area.centre)
    if isinstance(area, str):
        if not (places := search_places(area, services=services)):
            raise InputError("The place search knows no place of that name. Check the spelling, or add the country.")
        area = places[0]
    least = Bounds.around([(area.lat, area.lon)], _LEAST_RADIUS_M)
    corners = [corner for box in (area.bounds, least) for corner in ((box.south, box.west), (box.north, box.east))]
    return Bounds.around(corners), area.name.partition(",")[0]


def _selection(bounds: Bounds) -> str:
    box = ",".join(f"{degrees:.6f}" for degrees in asdict(bounds).values())
    wanted = _STREETS + _FEATURE * (bounds.area_km2 <= _FEATURE_UP_TO_KM2)
    return "(" + "".join(f"{kind}({box});" for kind in wanted) + ");(._;>;);out body qt;"


def _download(bounds: Bounds, services: Services, turn: ServerTurn, report: Progress) -> bytes:
    def on_bytes(count: int) -> None:
        megabytes = count / MEGABYTE  # Overpass does not say how much is to come
        report(f"Downloading the streets: {megabytes:.1f} MB", _DOWNLOAD_SHARE * megabytes / (megabytes + 10))

    deadline = time.monotonic() + services.seconds
    attempt, waiting = 1, "The street server asked for a pause. The download starts in"
    while True:
        turn.wait_out_pause(deadline, lambda seconds: report(f"{waiting} {seconds:.0f} s", 0))  # noqa: B023
        report("Waiting for the street server", 0)
        left = max(deadline - time.monotonic(), 0.1)
        form = {"data": f"[out:json][timeout:{math.ceil(left * 0.9)}];{_selection(bounds)}"}
        try:
            return _checked(fetch(_SERVICE, services.overpass_url, seconds=left, form=form, on_bytes=on_bytes), bounds)
        except RetryableError as error:
            demanded = max(error.wait_seconds, services.turned_away_seconds * error.is_turned_away)
            pause = max(demanded, services.pause_seconds * 2 ** (attempt - 1))
            gives_up = attempt >= services.tries or time.monotonic() + pause >= deadline
            turn.pause(demanded if gives_up else pause)
            if gives_up:
                raise
            attempt += 1
            waiting = f"{str(error).partition('. ')[0]}. Try {attempt} of {services.tries} follows in"


def _checked(content: bytes, bounds: Bounds) -> bytes:
    """The reply, packed and with its bounds added, if it is a whole map."""
    foreign = ServiceError(f"{_SERVICE} did not send a map. Check its address, and whether the network wants a login.")
    try:
        reply = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise cut_short(_SERVICE) if content.lstrip()[:1] in (b"{", b"") else foreign from error
    if not isinstance(reply, dict) or not isinstance(reply.get("elements"), list):
        raise foreign
    remark = str(reply.get("remark", "")).lower()
    if "error" in remark or "timed out" in remark:
        cause = "timed out" if "timed out" in remark else "ran out of memory" if "memory" in remark else "failed"
        raise ServiceError(f"{_SERVICE} {cause} and sent only part of the map. Choose a smaller area, or try later.")
    if not reply["elements"]:
        raise InputError("That area is empty: OpenStreetMap has no streets there. Check the place, or choose more.")
    reply["bounds"] = {"minlat": bounds.south, "minlon": bounds.west, "maxlat": bounds.north, "maxlon": bounds.east}
    return gzip.compress(json.dumps(reply).encode(), compresslevel=3, mtime=0)
