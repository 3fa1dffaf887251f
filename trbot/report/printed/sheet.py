"""A map's place on the paper. Everything on it is measured in points, from its lower left corner."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from trbot.report.printed.canvas import Box, Canvas, Pen, TownPatch
from trbot.streets import Bounds
from trbot.streets.geo import Floats, LatLon, Plane

Spot = Floats | tuple[float, float]

_MARGIN = 16
_FINEST = 0.5  # metres to a point
_SHALLOW = 0.6  # the sine of an angle at which two lines would meet too far away
_CELL = 40  # points
_WAYS = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]
_CORNER_SIDES = np.repeat([(1, 1), (-1, 1), (-1, -1), (1, -1)], 5, axis=0)
_CORNER_TURNS = np.radians([90 * corner + 22.5 * step for corner in range(4) for step in range(5)])
_CORNER_ARCS = np.column_stack([np.cos(_CORNER_TURNS), np.sin(_CORNER_TURNS)])


class Sheet:
    """Shows `bounds` as large as fits, north up, and keeps track of the room that labels have taken.

    `origin` is the town's centre, from which its patches are measured.
    """

    def __init__(self, canvas: Canvas, bounds: Bounds, origin: LatLon) -> None:
        self.canvas, self.size = canvas, canvas.size
        self._plane = Plane(origin)
        south_west, north_east = self._plane.flatten([(bounds.south, bounds.west), (bounds.north, bounds.east)])
        self.metres_per_point = max(float(np.max((north_east - south_west) / (self.size - 2 * _MARGIN))), _FINEST)
        self._shift = self.size / 2 - (south_west + north_east) / 2 / self.metres_per_point
        self._width, self._height = self.size.tolist()
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def place(self, points: ArrayLike) -> Floats:
        """From (lat, lon) to the paper."""
        return np.asarray(self._plane.flatten(points) / self.metres_per_point + self._shift)

    def draw_patches(self, patches: Sequence[TownPatch], ink: Pen | str, layer: float) -> None:
        """Draw those that reach into the map with a pen, or fill them with a colour."""
        sight = tuple((np.append(-self._shift, self.size - self._shift) * self.metres_per_point).tolist())
        if seen := [patch for patch in patches if _overlap(patch.box, sight)]:
            self.canvas.patches(seen, 1 / self.metres_per_point, self._shift, ink, layer)

    def beside(self, points: ArrayLike, changes: Sequence[tuple[int, float]]) -> Floats:
        """A line on the paper, moved to the right of its direction: from each of these points on, by so much."""
        placed, sides = self.place(points), []
        for (first, aside), (last, _) in pairwise([*changes, (len(placed), 0)]):
            sides += _sides_of([placed[first : last + 1]], aside)[0]
        return _line_along(sides) if sides else placed

    def all_beside(self, lines: Sequence[Floats], aside: float) -> list[Floats]:
        """Many lines, all moved by the same. One of no length is left out."""
        placed = [self.place(line) for line in lines]
        return [_line_along(sides) for sides in _sides_of(placed, aside) if sides] if lines else []

    def take(self, *boxes: Box) -> None:
        """Keep later labels out of these boxes."""
        for box in boxes:
            for cell in _cells(box):
                self._taken[cell].append(box)

    def is_free(self, box: Box) -> bool:
        """Whether a label in this box lies on the map and covers nothing that was taken."""
        inside = box[0] >= 2 and box[1] >= 2 and box[2] <= self._width - 2 and box[3] <= self._height - 2
        return inside and not any(_overlap(box, other) for cell in _cells(box) for other in self._taken[cell])

    def find_room(self, point: Floats, size: tuple[float, float], gaps: Sequence[float | None]) -> Floats | None:
        """Take the first free place for a label, so many points clear of `point`, or on it for a gap of None."""
        for spot in _spots_around(point, *size, gaps):
            if self.is_free(box := box_around(spot, *size)):
                self.take(box)
                return np.array(spot)
        return None


class _Side(NamedTuple):
    """A straight piece of line, already moved aside. `way` is its direction, of length 1."""

    start: complex
    end: complex
    way: complex
    aside: float


def _side(start: complex, end: complex, aside: float) -> _Side:
    way = (end - start) / abs(end - start)
    return _Side(start - 1j * way * aside, end - 1j * way * aside, way, aside)


def _sides_of(lines: Sequence[Floats], aside: float) -> list[list[_Side]]:
    """Each line's straight pieces, without the bends that are too small to draw."""
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    shapes = shapely.linestrings(np.concatenate(lines), indices=owners)
    simple = shapely.simplify(shapes, 0.3 + abs(aside) / 3, preserve_topology=False)
    corners = iter(shapely.get_coordinates(simple).view(complex).ravel().tolist())
    return [
        [_side(start, end, aside) for start, end in pairwise(islice(corners, count)) if start != end]
        for count in shapely.get_num_coordinates(simple).tolist()
    ]


def _line_along(sides: list[_Side]) -> Floats:
    line = [sides[0].start, *(corner for pair in pairwise(sides) for corner in _joint(*pair)), sides[-1].end]
    return np.array(line).view(float).reshape(-1, 2)


def _joint(before: _Side, after: _Side) -> list[complex]:
    """Where two sides meet. On a straight that is halfway between their ends, and a hairpin needs both."""
    turn = after.way / before.way
    if abs(turn.imag) < _SHALLOW:
        return [(before.end + after.start) / 2] if turn.real > 0 else [before.end, after.start]
    return [before.end + before.way * (after.aside - turn.real * before.aside) / turn.imag]


def box_around(point: Spot, width: float, height: float) -> Box:
    """The box of this size with `point` in its middle."""
    x, y = float(point[0]), float(point[1])
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def rounded_box(middle: Floats, width: float, height: float, radius: float) -> Floats:
    """The outline of a box with round corners."""
    return np.asarray(middle + _CORNER_SIDES * (width / 2 - radius, height / 2 - radius) + radius * _CORNER_ARCS)


def _overlap(box: Box, other: Box) -> bool:
    return box[0] < other[2] and other[0] < box[2] and box[1] < other[3] and other[1] < box[3]


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    left, bottom, right, top = box
    return product(
        range(int(left // _CELL), int(right // _CELL) + 1), range(int(bottom // _CELL), int(top // _CELL) + 1)
    )


def _spots_around(point: Floats, width: float, height: float, gaps: Sequence[float | None]) -> Iterator[Spot]:
    x, y = point.tolist()
    for gap in gaps:
        if gap is None:
            yield x, y
            continue
        for across, up in _WAYS:
            reach = gap / math.hypot(across, up)
            yield x + across * (width / 2 + reach), y + up * (height / 2 + reach)
