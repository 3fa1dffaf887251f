"""Where a driver parks for a door, and the walk from there."""

import functools
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import dijkstra

from trbot.streets.geo import Floats, Ints, LatLon, distance_text
from trbot.streets.routing.joins import is_blocked
from trbot.streets.routing.reach import NO_DEPOT, Reachability, too_far
from trbot.streets.snapped import Door, DoorStop, Kerb, PlaceProblem
from trbot.streets.town_limits import MAX_SNAP_METRES, MAX_WALK_METRES
from trbot.streets.ways import MM

AT_THE_KERB_METRES = 25  # nothing that blocks a walk fits between a door and a kerb this close
PAVEMENT_METRES = 12
_YARD_METRES = 100
_NO_PATH = PlaceProblem("cut_off", "No path leads here from a street where a truck may stop. Move this closer to one.")


@functools.lru_cache(maxsize=4)
def walks_of(reach: Reachability) -> "Walks":
    """From a cache, which also keeps the walks already found."""
    return Walks(reach)


class Walks:
    """A driver walks straight to a door beside the street, and along the footways to any other.

    The nearest kerb as the crow flies may lie across a river, so those others park at the nearest one on foot.
    """

    def __init__(self, reach: Reachability) -> None:
        self._reach = reach
        self._usual = reach.usual.on_foot
        self._graph = reach.on_foot
        self._on_foot = functools.lru_cache(maxsize=10_000)(self._park_and_walk)

    def door_stops(self, points: Floats) -> list[DoorStop]:
        """For each (lat, lon), where the driver parks and how they walk from there."""
        parking = self._reach.parking
        if not len(parking.index):
            problem = self._reach.depot.problem if self._reach.usual.depot.problem is None else NO_DEPOT
            return [_refused(Kerb(lat, lon, 0), problem or NO_DEPOT) for lat, lon in points.tolist()]
        kerbs = parking.snap(points)
        stops = [_straight(kerb, (lat, lon)) for kerb, (lat, lon) in zip(kerbs, points.tolist(), strict=True)]
        further = [index for index, stop in enumerate(stops) if stop.walk_metres > AT_THE_KERB_METRES]
        if further and self._usual.joins:
            landed = np.array([stops[index].walk[0] for index in further])
            blocked = is_blocked(self._reach.town, points[further], landed).tolist()
            doors = self._usual.joins.nearest_in_reach(points[further])
            for index, door, is_across in zip(further, doors, blocked, strict=True):
                stops[index] = self._from_afar(stops[index], door, is_across)
        return [
            _refused(stop.kerb, too_far(stop.walk_metres, "street that a truck can reach and stop in"))
            if len(stop.walk) == 2 and stop.walk_metres > MAX_SNAP_METRES
            else stop
            for stop in stops
        ]

    def _from_afar(self, straight: DoorStop, door: Door, is_across: bool) -> DoorStop:
        """`is_across` says that the straight walk would cross an obstacle."""
        if door.problem or door.metres > MAX_SNAP_METRES:
            too_far_anyway = straight.walk_metres > MAX_SNAP_METRES
            return _refused(straight.kerb, _NO_PATH) if is_across and not too_far_anyway else straight
        if not is_across and straight.walk_metres <= door.metres + PAVEMENT_METRES:
            return straight
        on_foot = self._on_foot(door, straight.kerb)
        # Maps miss many a short path across a yard, and a driver will find it. A closure is no such gap in the map.
        across_a_yard = not is_across and straight.walk_metres <= _YARD_METRES
        if on_foot.problem and across_a_yard and walks_of(self._reach.usual)._on_foot(door, straight.kerb).problem:
            return straight
        return on_foot

    @cached_property
    def _nearest_kerbs(self) -> tuple[Floats, Ints, Floats]:
        """For each node of the footways: how far it is to a node by a kerb, which node that is, and where it lies."""
        graph, ways = self._graph, self._reach.town.contents.ways
        vertices = np.column_stack([graph.edges.first, graph.edges.last])
        points = np.zeros((graph.graph.shape[0], 2))
        points[graph.ends] = ways.points[vertices]
        nodes = np.unique(graph.ends[graph.is_open & self._usual.joinable])
        by_a_kerb = nodes[self._reach.parking.index.within(points[nodes], PAVEMENT_METRES)]
        if not len(by_a_kerb):
            return np.full(len(points), np.inf), np.zeros(len(points), dtype=np.int64), points
        lengths, _, sources = dijkstra(graph.graph, indices=by_a_kerb, min_only=True, return_predecessors=True)
        return lengths, sources, points

    def _park_and_walk(self, door: Door, nearest: Kerb) -> DoorStop:
        graph = self._graph
        lengths, sources, points = self._nearest_kerbs
        ends = graph.ends[door.edge]
        either_way = lengths[ends] + (door.offset_mm, graph.edges.length_mm[door.edge] - door.offset_mm)
        if np.isinf(either_way.min()) or not graph.is_open[door.edge]:
            return _refused(nearest, self._no_way(door, np.inf))
        target = np.array([door.point])
        (by_node,) = self._reach.parking.snap(points[sources[ends[[either_way.argmin()]]]], facing=target)
        walks = []
        for kerb in (by_node, nearest):
            (start,) = self._usual.joins.nearest(np.array([(kerb.lat, kerb.lon)]))
            if start.metres <= AT_THE_KERB_METRES and (path := graph.path(start, door, 1, within_m=MAX_WALK_METRES)):
                walk = tuple((lat, lon) for lat, lon in path.points.tolist())
                walks.append(DoorStop(kerb, path.metres, walk))
        if not walks:
            return _refused(nearest, self._no_way(door, either_way.min() / MM + door.metres))
        return min(walks, key=lambda stop: stop.walk_metres)

    def _no_way(self, door: Door, metres: float) -> PlaceProblem:
        reach = self._reach
        if reach.closures:
            (usually,) = walks_of(reach.usual).door_stops(np.array([door.point]))
            if usually.problem is None:
                return reach.cut_off_for_trucks(usually.kerb.edge)
        if np.isinf(metres):
            return _NO_PATH
        walk = distance_text(max(metres, MAX_WALK_METRES))
        return PlaceProblem("too_far", f"This is a walk of {walk} or more from where a truck may stop. Move it closer.")


def _straight(kerb: Kerb, door: LatLon) -> DoorStop:
    return DoorStop(kerb, round(kerb.metres, 3), ((kerb.lat, kerb.lon), door))


def _refused(kerb: Kerb, problem: PlaceProblem) -> DoorStop:
    return DoorStop(replace(kerb, problem=problem), kerb.metres, ())
