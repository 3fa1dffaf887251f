"""Telling a driver the way: turn by turn, and where on the street to stop."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from trbot.report.map_style import named_roads
from trbot.report.tours import Call
from trbot.streets import Path, Town, distance_text, metres_between
from trbot.streets.geo import Floats, Plane, angle_between, bearing

_SIGHT = 15  # metres over which a heading is judged; a shorter stretch is part of a junction
_BEND, _TURN, _REVERSAL = 22, 50, 155  # degrees
_NEAR, _BLOCK = 45, 150  # metres within which an address is a landmark, and another street


@dataclass(frozen=True)
class Step:
    """A part of a drive. `turn` is empty for the first step, and `street` where the map has no name."""

    turn: str
    street: str
    metres: float

    def __str__(self) -> str:
        far = distance_text(max(round(self.metres, -1), 10))
        way = f"{_spoken(self.street) or 'unnamed road'} {far}"
        return f"{self.turn} on {way}" if self.turn else way


def steps(drive: Path) -> list[Step]:
    """A step for each change of street, and for each time that the truck turns round in one."""
    course, turns = _Course(drive), list[tuple[float, str, str]]()
    start = left_off = 0.0
    for index, stretch in enumerate(drive.stretches):
        end = start + stretch.metres
        if stretch.metres >= _SIGHT or index in (0, len(drive.stretches) - 1):
            turn = _turn_word(float(course.swing(left_off, start))) if turns else ""
            if not turns or turn != "ahead" or stretch.name not in ("", turns[-1][2]):
                turns.append((start, turn, stretch.name))
            turns += [(far, "turn round", stretch.name) for far in course.reversals(start, end)]
            left_off = end
        start = end
    ends = [*(far for far, _, _ in turns), drive.metres][1:]
    return [Step(turn, street, end - far) for (far, turn, street), end in zip(turns, ends, strict=True)]


def landmark(town: Town, call: Call) -> str:
    """An address near the truck, on its street if there is one; else the nearest other street; else empty."""
    if call.site.approach:
        return ""
    metres = metres_between(_address_points(town), call.point)
    near = [town.addresses[index] for index in sorted(np.flatnonzero(metres <= _NEAR), key=metres.__getitem__)]
    near.sort(key=lambda address: address.street != call.site.kerb.street)
    return near[0].label if near else _spoken(_nearest_other_street(town, call))


def _spoken(street: str) -> str:
    """A road that has only numbers, such as "7;15", must not read as a distance."""
    return f"road {street.replace(';', '/')}" if re.fullmatch(r"[\d;]+", street) else street


def _nearest_other_street(town: Town, call: Call) -> str:
    names, lines = _road_index(town)
    here = shapely.Point(Plane(town.bounds.centre).flatten(call.point))
    near = sorted(lines.query(here, "dwithin", _BLOCK), key=lambda index: here.distance(lines.geometries[index]))
    return next((names[index] for index in near if not call.site.kerb.street.endswith(names[index])), "")


class _Course:
    """A drive's shape, by metres from its start."""

    def __init__(self, drive: Path) -> None:
        self._flat = Plane(tuple(drive.points[0])).flatten(drive.points)
        along = np.append(0, np.cumsum(np.hypot(*np.diff(self._flat, axis=0).T)))
        self._along = along * drive.metres / (along[-1] or 1)

    def swing(self, before: Floats | float, after: Floats | float, sight: Floats | float = _SIGHT) -> Floats:
        """Degrees to the right, from the heading that ends at `before` to the one that starts at `after`."""
        places = np.array([before - sight, before, after, after + sight])
        points = np.stack([np.interp(places, self._along, axis) for axis in self._flat.T], axis=-1)
        coming, going = bearing(points[1::2] - points[::2])
        return angle_between(coming, going)

    def reversals(self, start: float, end: float) -> list[float]:
        """On the spot, or across the middle of a divided road."""
        corners = self._along[(self._along > start + 1) & (self._along < end - 1)]
        reach = np.minimum(_SIGHT, np.minimum(corners - start, end - corners) / 2)
        swings = [self.swing(corners, corners, 0.5), self.swing(corners - reach, corners + reach, reach)]
        found: list[float] = []
        for far in corners[np.abs(swings).max(axis=0) > _REVERSAL].tolist():
            if not found or far - found[-1] >= 3 * _SIGHT:
                found.append(far)
        return found


def _turn_word(swing: float) -> str:
    side = "right" if swing > 0 else "left"
    if abs(swing) > _REVERSAL:
        return "turn round"
    return side if abs(swing) > _TURN else f"bear {side}" if abs(swing) > _BEND else "ahead"


@lru_cache(maxsize=4)
def _address_points(town: Town) -> Floats:
    return np.array([(address.lat, address.lon) for address in town.addresses]).reshape(-1, 2)


@lru_cache(maxsize=4)
def _road_index(town: Town) -> tuple[list[str], shapely.STRtree]:
    roads = named_roads(town)
    return list(roads), shapely.STRtree(list(roads.values()))
