"""Telling a driver the way: turn by turn, and where on the street to stop."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import numpy as np
import shapely

from trbot.report.map_style import named_roads
from trbot.report.text import isolated
from trbot.report.tours import Call
from trbot.scenario import Point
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
        way = f"{isolated(_spoken(self.street)) or 'unnamed road'} {far}"
        return f"{self.turn} on {way}" if self.turn else way


def steps(drive: Path) -> list[Step]:
    """A step for each change of street, and for each time that the truck turns round in one."""
    course, turns = _Course(drive), list[tuple[float, str, str]]()
    lengths = np.array([stretch.metres for stretch in drive.stretches])
    told = [index for index, metres in enumerate(lengths) if metres >= _SIGHT or index in (0, len(lengths) - 1)]
    until = np.cumsum(lengths)[told]
    since = until - lengths[told]
    swings, reversals = course.swing(np.append(0, until)[:-1], since).tolist(), course.reversals(since, until)
    for place, index in enumerate(told):
        turn, street = _turn_word(swings[place]) if turns else "", drive.stretches[index].name
        if not turns or turn != "ahead" or street not in ("", turns[-1][2]):
            turns.append((float(since[place]), turn, street))
        turns += [(far, "turn round", street) for far in reversals[place]]
    ends = [*(far for far, _, _ in turns), drive.metres][1:]
    return [Step(turn, street, end - far) for (far, turn, street), end in zip(turns, ends, strict=True)]


def landmark(town: Town, call: Call) -> str:
    """An address near the truck, on its street if there is one; else the nearest other street; else empty."""
    return "" if call.site.approach else _landmarks(town)(call.point, call.site.kerb.street)


@lru_cache(maxsize=4)
def _landmarks(town: Town) -> Callable[[Point, str], str]:
    return cache(partial(_landmark, town))


def _landmark(town: Town, point: Point, street: str) -> str:
    metres = metres_between(_address_points(town), point)
    near = [town.addresses[index] for index in sorted(np.flatnonzero(metres <= _NEAR), key=metres.__getitem__)]
    near.sort(key=lambda address: address.street != street)
    return near[0].label if near else _spoken(_nearest_other_street(town, point, street))


def _spoken(street: str) -> str:
    """A road that has only numbers, such as "7;15", must not read as a distance."""
    return f"road {street.replace(';', '/')}" if re.fullmatch(r"[\d;]+", street) else street


def _nearest_other_street(town: Town, point: Point, street: str) -> str:
    names, lines = _road_index(town)
    here = shapely.Point(Plane(town.bounds.centre).flatten(point))
    near = sorted(lines.query(here, "dwithin", _BLOCK), key=lambda index: here.distance(lines.geometries[index]))
    return next((names[index] for index in near if not street.endswith(names[index])), "")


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

    def reversals(self, starts: Floats, ends: Floats) -> list[list[float]]:
        """For each stretch, where the truck turns round: on the spot, or across the middle of a divided road."""
        stretch, corner = np.nonzero((self._along > starts[:, None] + 1) & (self._along < ends[:, None] - 1))
        corners = self._along[corner]
        reach = np.minimum(_SIGHT, np.minimum(corners - starts[stretch], ends[stretch] - corners) / 2)
        swings = [self.swing(corners, corners, 0.5), self.swing(corners - reach, corners + reach, reach)]
        sharp = np.abs(swings).max(axis=0) > _REVERSAL
        found: list[list[float]] = [[] for _ in starts]
        for index, far in zip(stretch[sharp], corners[sharp].tolist(), strict=True):
            if not found[index] or far - found[index][-1] >= 3 * _SIGHT:
                found[index].append(far)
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
