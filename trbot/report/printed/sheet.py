"""A map's place on the paper. Everything on it is measured in points, from its lower left corner."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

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
_SHARP = 0.6  # one plus the cosine of a turn, below which its corner is cut off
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

    def beside(self, points: ArrayLike, aside: float) -> Floats:
        """A line on the paper, moved `aside` points to the right of its direction."""
        line = shapely.simplify(shapely.LineString(self.place(points)), 0.3 + abs(aside) / 3, preserve_topology=False)
        corners: Floats = shapely.get_coordinates(line)
        if len(corners) < 2:
            return self.place(points)
        steps = np.diff(corners, axis=0)
        normals = steps[:, ::-1] * (1, -1) / np.maximum(np.hypot(*steps.T), 1e-9)[:, None]
        before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
        openness = 1 + (before * after).sum(axis=1, keepdims=True)
        mitre = (before + after) / np.maximum(openness, _SHARP)
        shifts = np.stack([np.where(openness < _SHARP, normal, mitre) for normal in (before, after)], axis=1)
        return np.asarray((corners[:, None] + aside * shifts).reshape(-1, 2))

    def stroke(self, lines: Sequence[Floats], colour: str, width: float, layer: float, **style: Any) -> None:
        looks = {"capstyle": "round", "joinstyle": "round", "zorder": layer, **style}
        self.axes.add_collection(LineCollection(lines, colors=colour, linewidths=width, **looks), autolim=False)

    def take(self, *boxes: Box) -> None:
        self._taken = np.vstack([self._taken, *boxes])

    def is_free(self, box: Box) -> bool:
        inside = min(box[:2]) >= 2 and bool(np.all(box[2:] <= self.size - 2))
        return inside and not overlaps(box, self._taken)


def overlaps(box: Box, others: Floats) -> bool:
    return bool(np.any((others[:, :2] < box[2:]).all(axis=1) & (others[:, 2:] > box[:2]).all(axis=1)))


def box_around(point: Floats, width: float, height: float) -> Box:
    return point[0] - width / 2, point[1] - height / 2, point[0] + width / 2, point[1] + height / 2


def spots_around(point: Floats, width: float, height: float, gaps: Sequence[float]) -> Iterator[Floats]:
    """Where a label of this size could stand, so many points clear of `point`."""
    for gap in gaps:
        for turn in _TURNS:
            way = np.array([math.cos(turn), math.sin(turn)])
            yield point + np.sign(way.round(3)) * (width / 2, height / 2) + gap * way


def text_width(text: str, size: float, weight: str = "normal") -> float:
    font = FontProperties(size=size, weight=weight)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])
