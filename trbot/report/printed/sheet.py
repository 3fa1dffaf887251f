"""A map's place on the paper. Everything on it is measured in points, from its lower left corner."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from numpy.typing import ArrayLike

from trbot.streets import Bounds
from trbot.streets.geo import Floats, Plane

Box = tuple[float, float, float, float]  # left, bottom, right, top

_MARGIN = 16
_FINEST = 0.5  # metres to a point
_SHALLOW = 0.6  # the sine of an angle at which two lines would meet too far away
_TURNS = [eighth * math.pi / 4 for eighth in (1, 3, -1, -3, 0, 4, 2, -2)]


class Sheet:
    """Shows `bounds` as large as fits, north up, and keeps track of the room that labels have taken."""

    def __init__(self, axes: Axes, bounds: Bounds) -> None:
        self.axes = axes
        self.size = np.array(axes.bbox.size) * 72 / axes.figure.dpi
        self._plane = Plane(bounds.centre)
        extent = 2 * self._plane.flatten((bounds.north, bounds.east))
        self.metres_per_point = max(float(np.max(extent / (self.size - 2 * _MARGIN))), _FINEST)
        self._taken = np.empty((0, 4))
        axes.set(xlim=(0, self.size[0]), ylim=(0, self.size[1]), xticks=[], yticks=[])
        axes.set_autoscale_on(False)

    def place(self, points: ArrayLike) -> Floats:
        """From (lat, lon) to the paper."""
        return np.asarray(self._plane.flatten(points) / self.metres_per_point + self.size / 2)

    def in_sight(self, shapes: Sequence[Floats]) -> list[int]:
        """Which of these lines or rings of (lat, lon) reach into the map."""
        if not shapes:
            return []
        starts = np.cumsum([0, *map(len, shapes[:-1])])
        points = self.place(np.concatenate(shapes))
        seen = (np.maximum.reduceat(points, starts) >= 0) & (np.minimum.reduceat(points, starts) <= self.size)
        return [int(index) for index in np.flatnonzero(seen.all(axis=1))]

    def beside(self, points: ArrayLike, changes: Sequence[tuple[int, float]]) -> Floats:
        """A line on the paper, moved to the right of its direction: from each of these points on, by so much."""
        placed, sides = self.place(points), []
        for (first, aside), (last, _) in pairwise([*changes, (len(placed), 0)]):
            run = shapely.LineString(placed[first : last + 1]).simplify(0.3 + abs(aside) / 3, preserve_topology=False)
            corners = [complex(*corner) for corner in run.coords]
            sides += [_side(start, end, aside) for start, end in pairwise(corners) if start != end]
        if not sides:
            return placed
        line = [sides[0].start, *(corner for pair in pairwise(sides) for corner in _joint(*pair)), sides[-1].end]
        return np.array([(corner.real, corner.imag) for corner in line])

    def stroke(self, lines: Sequence[Floats], colour: str, width: float, layer: float, **style: Any) -> None:
        """Draw lines that are already on the paper, `width` points thick. A higher `layer` lies on top."""
        looks = {"capstyle": "round", "joinstyle": "round", "zorder": layer, **style}
        self.axes.add_collection(LineCollection(lines, colors=colour, linewidths=width, **looks), autolim=False)

    def take(self, *boxes: Box) -> None:
        """Keep later labels out of these boxes."""
        self._taken = np.vstack([self._taken, *boxes])

    def is_free(self, box: Box) -> bool:
        """Whether a label in this box lies on the map and covers nothing that was taken."""
        inside = min(box[:2]) >= 2 and bool(np.all(box[2:] <= self.size - 2))
        return inside and not overlaps(box, self._taken)


class _Side(NamedTuple):
    """A straight piece of line, already moved aside. `way` is its direction, of length 1."""

    start: complex
    end: complex
    way: complex
    aside: float


def _side(start: complex, end: complex, aside: float) -> _Side:
    way = (end - start) / abs(end - start)
    return _Side(start - 1j * way * aside, end - 1j * way * aside, way, aside)


def _joint(before: _Side, after: _Side) -> list[complex]:
    """Where two sides meet. On a straight that is halfway between their ends, and a hairpin needs both."""
    turn = after.way / before.way
    if abs(turn.imag) < _SHALLOW:
        return [(before.end + after.start) / 2] if turn.real > 0 else [before.end, after.start]
    return [before.end + before.way * (after.aside - turn.real * before.aside) / turn.imag]


def overlaps(box: Box, others: Floats) -> bool:
    """Whether the box meets any of `others`, an n × 4 array of boxes."""
    return bool(np.any((others[:, :2] < box[2:]).all(axis=1) & (others[:, 2:] > box[:2]).all(axis=1)))


def box_around(point: Floats, width: float, height: float) -> Box:
    """The box of this size with `point` in its middle."""
    return point[0] - width / 2, point[1] - height / 2, point[0] + width / 2, point[1] + height / 2


def spots_around(point: Floats, width: float, height: float, gaps: Sequence[float]) -> Iterator[Floats]:
    """Where a label of this size could stand, so many points clear of `point`."""
    for gap in gaps:
        for turn in _TURNS:
            way = np.array([math.cos(turn), math.sin(turn)])
            yield point + np.sign(way.round(3)) * (width / 2, height / 2) + gap * way


def text_width(text: str, size: float, weight: str = "normal") -> float:
    """The width in points of text set in `size` points."""
    font = FontProperties(size=size, weight=weight)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])
