"""Finding the nearest place where a truck may stand, and which way it faces there."""

import functools
from dataclasses import replace

import numpy as np

from trbot.streets.geo import Flags, Floats, Ints, bearing, metres_between
from trbot.streets.routing.footways import footway_graph
from trbot.streets.routing.passable import Passable
from trbot.streets.snapped import NOWHERE, Kerb
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_LAUNCH_METRES
from trbot.streets.ways import MM, SegmentIndex

_CLEAR_OF_JUNCTION_MM = 5 * MM
_ON_THE_LINE_METRES = 0.05
_KERBSIDE_METRES = 2
_SAMPLE_MM = 10 * MM


class Kerbs:
    """The kerbs of some edges of the truck graph."""

    def __init__(self, town: Town, usable: Flags, segments: Flags | None = None) -> None:
        self._town = town
        self.usable = usable
        roads = town.roads
        self._with_way, self._against_way = (roads.by_segment(usable & (roads.forward == way)) for way in (True, False))
        covered = (self._with_way != NOWHERE) | (self._against_way != NOWHERE)
        self.segments: Flags = covered if segments is None else covered & segments

    @functools.cached_property
    def index(self) -> SegmentIndex:
        """Finds the nearest of the segments that have such a kerb."""
        return SegmentIndex(self._town.contents.ways, self.segments)

    def snap(
        self, points: Floats, *, flipped: bool = False, facing: Floats | None = None, preferred: Flags | None = None
    ) -> list[Kerb]:
        """The truck faces so that it has the point (or `facing`) on its kerb side, where it has the choice.

        If only one of the two directions is `preferred`, it has none.
        """
        ways, roads = self._town.contents.ways, self._town.roads
        landings = self.index.nearest(points)
        segment = landings.segment
        with_way, against_way = self._with_way[segment], self._against_way[segment]
        rank = np.append(1 + (self.usable if preferred is None else preferred), 0)  # NOWHERE picks the last
        can_flip = rank[with_way] == rank[against_way]
        step = ways.flat[segment + 1] - ways.flat[segment]
        towards = ways.plane.flatten(points if facing is None else facing) - ways.flat[segment]
        leftwards = step[:, 0] * towards[:, 1] - step[:, 1] * towards[:, 0]
        on_far_side = (-leftwards if self._town.left_hand else leftwards) > _ON_THE_LINE_METRES * np.hypot(*step.T)
        forward = np.where(can_flip, on_far_side == flipped, rank[with_way] > rank[against_way])
        edges = np.where(forward, with_way, against_way)

        margin = np.minimum(_CLEAR_OF_JUNCTION_MM, roads.length_mm[edges] // 2)
        start = ways.along_mm[roads.first[edges]]
        offsets = np.clip(np.abs(landings.along_mm - start), margin, roads.length_mm[edges] - margin)
        positions = start + np.where(forward, offsets, -offsets)
        landed = ways.points_at(positions)
        columns = landed, metres_between(points, landed), self._headings(positions, forward), can_flip, edges, offsets
        return [
            Kerb(lat, lon, metres, heading, roads.name(edge), flips, edge=edge, offset_mm=offset)
            for (lat, lon), metres, heading, flips, edge, offset in zip(*(c.tolist() for c in columns), strict=True)
        ]

    def _headings(self, positions: Ints, forward: Flags) -> Floats:
        ways = self._town.contents.ways
        segment = np.minimum(np.searchsorted(ways.along_mm, positions, side="right") - 1, len(ways.points) - 2)
        return bearing((ways.flat[segment + 1] - ways.flat[segment]) * np.where(forward, 1, -1)[:, None])


def kerbside_points(town: Town, kerbs: list[Kerb]) -> Floats:
    """For each kerb a (lat, lon) a little towards the pavement, which snaps again to the same place and heading."""
    plane = town.contents.ways.plane
    sideways = np.radians([kerb.heading + (-90 if town.left_hand else 90) for kerb in kerbs])
    shift = _KERBSIDE_METRES * np.column_stack([np.sin(sideways), np.cos(sideways)])
    return plane.lift(plane.flatten([(kerb.lat, kerb.lon) for kerb in kerbs]) + shift).round(7)


def with_launches(town: Town, for_robots: Passable, kerbs: list[Kerb]) -> list[Kerb]:
    """Add to each kerb the spot where its robots join the footways, if one is near."""
    joins = footway_graph(town, for_robots, ()).joins
    if not kerbs or not joins:
        return kerbs
    launches = joins.nearest(np.array([(kerb.lat, kerb.lon) for kerb in kerbs]))
    return [
        replace(kerb, launch=launch) if launch.metres <= MAX_LAUNCH_METRES else kerb
        for kerb, launch in zip(kerbs, launches, strict=True)
    ]


@functools.lru_cache(maxsize=4)
def launch_edges(town: Town, for_robots: Passable) -> Ints:
    """For each segment of road, an edge of the footways that robots can reach from all along it; or NOWHERE."""
    ways, roads = town.contents.ways, town.roads
    joins = footway_graph(town, for_robots, ()).joins
    edges = joins.edge_of_segment.copy()
    others = np.flatnonzero((roads.by_segment(np.ones(len(roads), dtype=bool)) != NOWHERE) & (edges == NOWHERE))
    if not len(others) or not joins:
        return edges
    samples, starts = ways.samples(others, _SAMPLE_MM)
    near = joins.index.within(samples, MAX_LAUNCH_METRES - _SAMPLE_MM / MM / 2)
    served = others[np.logical_and.reduceat(near, starts)]
    middles = (ways.points[served] + ways.points[served + 1]) / 2
    edges[served] = joins.edge_of_segment[joins.index.nearest(middles).segment]
    return edges
