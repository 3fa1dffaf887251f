"""Points, rectangles and a flat local map to measure on. Coordinates are (lat, lon) in degrees."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trbot.errors import InputError
from trbot.model.fields import require_number

LatLon = tuple[float, float]
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

METRES_PER_DEGREE = 6_371_009 * math.pi / 180


def require_point(lat: float, lon: float) -> None:
    """Raise `InputError` unless these are degrees on the globe."""
    require_number(lat, "The latitude", low=-90, high=90)
    require_number(lon, "The longitude", low=-180, high=180)


def metres_between(first: ArrayLike, second: ArrayLike) -> Floats:
    """Great-circle distance between two points, or between two arrays of points."""
    a, b = np.radians(np.asarray(first, dtype=float)), np.radians(np.asarray(second, dtype=float))
    halves = np.sin((b - a) / 2) ** 2
    chord = halves[..., 0] + np.cos(a[..., 0]) * np.cos(b[..., 0]) * halves[..., 1]
    return np.asarray(2 * np.degrees(np.arcsin(np.sqrt(np.minimum(chord, 1)))) * METRES_PER_DEGREE)


def distance_text(metres: float) -> str:
    """A distance for reading, such as `350 m` or `1.2 km`."""
    if metres < 1000:
        return f"{metres:.0f} m"
    return f"{metres / 1000:.1f} km" if metres < 100_000 else f"{metres / 1000:,.0f} km"


@dataclass(frozen=True)
class Bounds:
    """A rectangle on the map."""

    south: float
    west: float
    north: float
    east: float

    def __post_init__(self) -> None:
        require_point(self.south, self.west)
        require_point(self.north, self.east)
        if self.south > self.north or self.west > self.east:
            raise InputError("A rectangle's south must lie below its north, and its west left of its east.")

    @classmethod
    def around(cls, points: Iterable[LatLon] | Floats, margin_m: float = 0) -> "Bounds":
        """The smallest rectangle that holds the points with a margin on every side."""
        array = np.array(points if isinstance(points, np.ndarray) else list(points), dtype=float).reshape(-1, 2)
        if not len(array):
            raise InputError("A rectangle needs at least one point.")
        (south, west), (north, east) = array.min(axis=0).tolist(), array.max(axis=0).tolist()
        return cls(south, west, north, east).grown(margin_m)

    def grown(self, metres: float) -> "Bounds":
        """Larger by so many metres on every side."""
        up = metres / METRES_PER_DEGREE
        across = up / max(math.cos(math.radians(self.centre[0])), 0.01)
        south, north = max(self.south - up, -90), min(self.north + up, 90)
        return Bounds(south, max(self.west - across, -180), north, min(self.east + across, 180))

    @property
    def centre(self) -> LatLon:
        """The middle, as (lat, lon)."""
        return (self.south + self.north) / 2, (self.west + self.east) / 2

    @property
    def area_km2(self) -> float:
        """The area in square kilometres."""
        square_degrees = (self.north - self.south) * (self.east - self.west)
        return square_degrees * math.cos(math.radians(self.centre[0])) * (METRES_PER_DEGREE / 1000) ** 2

    def contains(self, lat: float, lon: float) -> bool:
        """Whether a point lies inside, or on the edge."""
        return self.south <= lat <= self.north and self.west <= lon <= self.east

    def metres_outside(self, lat: float, lon: float) -> float:
        """How far a point lies from the rectangle; 0 inside it."""
        nearest = min(max(lat, self.south), self.north), min(max(lon, self.west), self.east)
        return float(metres_between((lat, lon), nearest))


class Plane:
    """Metres east and north of an origin: near enough over a town for finding neighbours and angles."""

    def __init__(self, origin: LatLon) -> None:
        self._origin = np.array(origin)
        self._scale = METRES_PER_DEGREE * np.array([1, max(math.cos(math.radians(origin[0])), 0.01)])

    def flatten(self, points: ArrayLike) -> Floats:
        """From (lat, lon) to metres (east, north)."""
        return np.asarray(((np.asarray(points, dtype=float) - self._origin) * self._scale)[..., ::-1])

    def lift(self, flat: ArrayLike) -> Floats:
        """From metres (east, north) to (lat, lon)."""
        return np.asarray(np.asarray(flat, dtype=float)[..., ::-1] / self._scale + self._origin)


def bearing(vectors: Floats) -> Floats:
    """Degrees clockwise from north of (east, north) vectors."""
    return np.asarray(np.degrees(np.arctan2(vectors[..., 0], vectors[..., 1])) % 360)


def angle_between(before: ArrayLike, after: ArrayLike) -> Floats:
    """The turn from one bearing to another, from -180 (left) to 180 (right)."""
    return np.asarray((np.subtract(after, before) + 180) % 360 - 180)


def ranges(starts: Ints, counts: Ints) -> Ints:
    """`range(start, start + count)` for each pair, end to end."""
    return np.asarray(np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum()))
