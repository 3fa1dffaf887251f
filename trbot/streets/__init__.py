"""OpenStreetMap in; legal stops, travel times and paths for trucks and robots out. Knows nothing of deliveries."""

from trbot.streets.closures import Closure, Street
from trbot.streets.geo import Bounds, LatLon, distance_text, metres_between
from trbot.streets.places import Door, DoorStop, Kerb, Path, Problem, Stretch
from trbot.streets.profiles import RobotProfile, TruckProfile

__all__ = [
    "Bounds",
    "Closure",
    "Door",
    "DoorStop",
    "Kerb",
    "LatLon",
    "Path",
    "Problem",
    "RobotProfile",
    "Street",
    "Stretch",
    "TruckProfile",
    "distance_text",
    "metres_between",
]
