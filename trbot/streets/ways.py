"""A town's streets as arrays.

Every way's vertices lie end to end in one table. So an edge of either graph is a pair of rows (first, last), which run
backwards if it goes against its way, and a segment is known by the row at which it starts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from trbot.streets.geo import Bounds, Flags, Floats, Ints, Plane, metres_between, ranges
from trbot.streets.snapped import NOWHERE

MM = 1000


@dataclass(frozen=True, eq=False)
class Ways:
    """A way that leaves the extract and comes back is in here once for each part, under the same id."""

    points: Floats  # per vertex
    nodes: Ints  # per vertex: its OpenStreetMap id
    steps_mm: Ints  # per vertex: the distance to the next
    starts: Ints  # per way: its first vertex; then the number of vertices
    ids: Ints  # per way
    tag_index: Ints  # per way, into `tag_sets`
    names: list[str]  # per way
    tag_sets: list[dict[str, str]]

    @cached_property
    def along_mm(self) -> Ints:
        """A position for every vertex that rises through the whole table."""
        return np.cumsum(self.steps_mm) - self.steps_mm

    @cached_property
    def way_of(self) -> Ints:
        """For every vertex, the index of its way."""
        return np.repeat(np.arange(len(self.ids)), np.diff(self.starts))

    @cached_property
    def plane(self) -> Plane:
        """The flat map on which this town is measured."""
        return Plane(Bounds.around(self.points).centre)

    @cached_property
    def flat(self) -> Floats:
        """Every vertex in metres on `plane`."""
        return self.plane.flatten(self.points)

    def tags(self, way: int) -> dict[str, str]:
        """The tags of a way, by its index."""
        return self.tag_sets[int(self.tag_index[way])]

    def points_at(self, along_mm: Ints) -> Floats:
        """The (lat, lon) at each of some positions along the ways."""
        before = np.clip(np.searchsorted(self.along_mm, along_mm, side="right") - 1, 0, len(self.points) - 2)
        share = (along_mm - self.along_mm[before]) / self.steps_mm[before]
        return np.asarray(self.points[before] + share[:, None] * (self.points[before + 1] - self.points[before]))

    def samples(self, segments: Ints, apart_mm: int) -> tuple[Floats, Ints]:
        """Points along some segments, both ends included and at most so far apart; and where each one's begin."""
        counts = self.steps_mm[segments] // apart_mm + 2
        share = ranges(np.zeros_like(counts), counts) / np.repeat(counts - 1, counts)
        start, end = (np.repeat(self.points[rows], counts, axis=0) for rows in (segments, segments + 1))
        return start + share[:, None] * (end - start), np.cumsum(counts) - counts

    def vertices(self, spans: Sequence[tuple[int, int]]) -> Ints:
        """The rows along some (first, last) pairs that follow one another."""
        runs = (np.arange(first, last, 1 if first < last else -1) for first, last in spans)
        return np.concatenate([*runs, [spans[-1][1]]])

    def segments_where(self, chosen_tag_sets: Iterable[bool]) -> Flags:
        """For every row, whether a segment starts there on a way with one of the chosen sets of tags."""
        chosen = np.fromiter(chosen_tag_sets, dtype=bool)[self.tag_index[self.way_of]]
        chosen[self.starts[1:] - 1] = False
        return chosen


class Edges:
    """The edges of one graph. `tail` and `head` index `nodes`."""

    def __init__(self, ways: Ways, pairs: Ints) -> None:
        self.ways = ways
        self.first, self.last = pairs[:, 0], pairs[:, 1]
        self.forward: Flags = self.first < self.last
        self.way = ways.way_of[self.first]
        self.tag_index = ways.tag_index[self.way]
        self.length_mm = np.abs(ways.along_mm[self.last] - ways.along_mm[self.first])
        self.nodes, ends = np.unique(ways.nodes[pairs], return_inverse=True)
        self.tail, self.head = ends.reshape(-1, 2).T

    def __len__(self) -> int:
        return len(self.first)

    def positions(self, edges: Ints, offsets_mm: Ints) -> Ints:
        """From offsets along some edges to positions along the ways."""
        return self.ways.along_mm[self.first[edges]] + np.where(self.forward[edges], offsets_mm, -offsets_mm)

    def name(self, edge: int) -> str:
        """The name of an edge's street; empty if it has none."""
        return self.ways.names[int(self.way[edge])]

    def by_segment(self, chosen: Flags) -> Ints:
        """For every segment of the town, the chosen edge that covers it, or NOWHERE."""
        edges = np.flatnonzero(chosen)
        counts = np.abs(self.last - self.first)[edges]
        covering = np.full(len(self.ways.points), NOWHERE)
        covering[ranges(np.minimum(self.first, self.last)[edges], counts)] = np.repeat(edges, counts)
        return covering

    def overlapping(self, span: tuple[int, int]) -> Flags:
        """For every edge, whether it shares a segment with a (first, last) pair of vertices."""
        return (np.minimum(self.first, self.last) < max(span)) & (np.maximum(self.first, self.last) > min(span))


@dataclass(frozen=True)
class Landings:
    """The nearest point on a street, for each of several points."""

    segment: Ints
    along_mm: Ints
    points: Floats
    metres: Floats


class SegmentIndex:
    """Finds the nearest point on a chosen set of segments."""

    def __init__(self, ways: Ways, chosen: Flags) -> None:
        self._ways = ways
        self._segments = np.flatnonzero(chosen)
        ends = np.stack([ways.flat[self._segments], ways.flat[self._segments + 1]], axis=1)
        self._tree = shapely.STRtree(shapely.linestrings(ends))

    def __len__(self) -> int:
        return len(self._segments)

    def nearest(self, points: Floats) -> Landings:
        """The nearest point on any segment, for each (lat, lon)."""
        return self._land(points, self._tree.nearest(shapely.points(self._ways.plane.flatten(points))))

    def around(self, point: Floats, metres: float) -> Landings:
        """The nearest point on every segment within so many metres of one point."""
        found = self._tree.query(shapely.points(self._ways.plane.flatten(point)), "dwithin", metres)
        return self._land(np.tile(point, (len(found), 1)), np.sort(found))

    def around_each(self, points: Floats, metres: float) -> tuple[Ints, Landings]:
        """As `around` for several points; first the index of the point that each landing belongs to."""
        owners, found = self._tree.query(shapely.points(self._ways.plane.flatten(points)), "dwithin", metres)
        return owners, self._land(points[owners], found)

    def _land(self, points: Floats, found: Ints) -> Landings:
        ways, segment = self._ways, self._segments[found]
        start, step = ways.flat[segment], ways.flat[segment + 1] - ways.flat[segment]
        along = ((ways.plane.flatten(points) - start) * step).sum(axis=1)
        share = np.clip(along / np.maximum((step**2).sum(axis=1), 1e-12), 0, 1)
        along_mm = ways.along_mm[segment] + np.rint(share * ways.steps_mm[segment]).astype(np.int64)
        landed = ways.points_at(along_mm)
        return Landings(segment, along_mm, landed, metres_between(points, landed))

    def within(self, points: Floats, metres: float) -> Flags:
        """For each (lat, lon), whether a segment lies within so many metres."""
        near = np.zeros(len(points), dtype=bool)
        near[self._tree.query(shapely.points(self._ways.plane.flatten(points)), "dwithin", metres)[0]] = True
        return near
