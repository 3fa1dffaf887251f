"""OpenStreetMap in; legal stops, travel times and paths for trucks and robots out. Knows nothing of deliveries."""

from trbot.streets.addresses import Address, AddressError, AddressMatch
from trbot.streets.closures import Closure, Street
from trbot.streets.contents import AREA_KINDS, LINE_KINDS, AreaKind, LineKind
from trbot.streets.credits import ATTRIBUTION, COPYRIGHT_URL, NOMINATIM_POLICY_URL, tiles_credit
from trbot.streets.entrances import same_doors
from trbot.streets.geo import Bounds, LatLon, distance_text, metres_between
from trbot.streets.loading import DEMO_TOWNS, TOWN_SUFFIXES, demo_town, load_town, load_town_bytes
from trbot.streets.network import Network, NoWayError
from trbot.streets.online.download import download_town
from trbot.streets.online.search import Place, search_places
from trbot.streets.online.services import ServiceError, Services
from trbot.streets.profiles import RobotProfile, TruckProfile
from trbot.streets.routing.gateway import Gateway, find_gateway
from trbot.streets.snapped import Door, DoorStop, Kerb, Path, PlaceProblem, Stretch
from trbot.streets.town import Town
from trbot.streets.town_limits import (
    MAX_AREA_KM2,
    MAX_DOWNLOAD_KM2,
    MAX_ORDERS,
    MAX_SNAP_METRES,
    MAX_STOPS,
    TooLargeError,
)

__all__ = [
    "AREA_KINDS",
    "ATTRIBUTION",
    "COPYRIGHT_URL",
    "DEMO_TOWNS",
    "LINE_KINDS",
    "MAX_AREA_KM2",
    "MAX_DOWNLOAD_KM2",
    "MAX_ORDERS",
    "MAX_SNAP_METRES",
    "MAX_STOPS",
    "NOMINATIM_POLICY_URL",
    "TOWN_SUFFIXES",
    "Address",
    "AddressError",
    "AddressMatch",
    "AreaKind",
    "Bounds",
    "Closure",
    "Door",
    "DoorStop",
    "Gateway",
    "Kerb",
    "LatLon",
    "LineKind",
    "Network",
    "NoWayError",
    "Path",
    "Place",
    "PlaceProblem",
    "RobotProfile",
    "ServiceError",
    "Services",
    "Street",
    "Stretch",
    "TooLargeError",
    "Town",
    "TruckProfile",
    "demo_town",
    "distance_text",
    "download_town",
    "find_gateway",
    "load_town",
    "load_town_bytes",
    "metres_between",
    "same_doors",
    "search_places",
    "tiles_credit",
]
