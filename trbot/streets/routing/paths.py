"""Putting a leg together from the pieces of street that it passes over."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from trbot.streets.geo import Floats, LatLon
from trbot.streets.places import Path, Stretch
from trbot.streets.ways import MM, Edges


class PathBuilder:
    """Each step says when it ends, so a wait at a junction slows the segment after it."""

    def __init__(self, start: LatLon) -> None:
        self._points: list[Floats] = [np.array([start])]
        self._times: list[Floats] = [np.zeros(1)]
        self._stretches: list[tuple[str, int]] = []

    def follow(self, edges: Edges, edge: int, offsets_mm: tuple[int, int], seconds: tuple[float, float]) -> None:
        start, end = (edges.position(edge, offset) for offset in offsets_mm)
        if start != end:
            passed = edges.ways.between(start, end)[1:]
            self._points.append(edges.ways.points_at(passed))
            self._times.append(seconds[0] + (seconds[1] - seconds[0]) * (passed - start) / (end - start))
            self._stretches.append((edges.name(edge), abs(end - start)))

    def cross(self, point: LatLon, length_mm: int, seconds: float) -> None:
        """Go straight to a point off the streets."""
        if length_mm:
            self._points.append(np.array([point]))
            self._times.append(np.array([seconds]))
            self._stretches.append(("", length_mm))

    def finish(self, seconds: float) -> Path:
        standing = len(self._points) == 1
        points, times = np.concatenate(self._points * (1 + standing)), np.concatenate(self._times * (1 + standing))
        times[-1] = seconds
        total_mm = sum(length for _, length in self._stretches)
        return Path(points, np.minimum(times, seconds), total_mm / MM, tuple(_merged(self._stretches)))


def _merged(stretches: list[tuple[str, int]]) -> Iterable[Stretch]:
    for name, run in groupby(stretches, lambda stretch: stretch[0]):
        yield Stretch(name, sum(length for _, length in run) / MM)
