"""The fastest legal drive between two kerbs."""

import functools
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from trbot.streets.closures import Closure
from trbot.streets.geo import Flags, Floats, Ints
from trbot.streets.profiles import TruckProfile
from trbot.streets.routing.distance_table import DistanceTable, distances, sparse_graph, trace_back
from trbot.streets.routing.leg_paths import Pieces, path_over
from trbot.streets.routing.turns import MS, legal_turns, node_rules
from trbot.streets.snapped import Kerb, Path
from trbot.streets.tag_rules.truck_rules import Access, Side, is_road, may_stop, speed_limit_kmh, way_access
from trbot.streets.town import Town

_SIDES: tuple[Side, Side] = ("backward", "forward")


@functools.lru_cache(maxsize=4)
def truck_graph(town: Town, truck: TruckProfile, closures: tuple[Closure, ...]) -> "TruckGraph":
    return TruckGraph(town, truck, closures)


@functools.lru_cache(maxsize=4)
def _edge_rules(town: Town, truck: TruckProfile) -> tuple[Ints, Ints, Flags, Ints]:
    """Each edge's `Access`, driving time and whether a truck may stop on it; and each node's `Access`."""
    roads, tag_sets = town.roads, town.contents.ways.tag_sets
    rules = np.zeros((len(tag_sets), len(_SIDES), 3))
    for index, tags in enumerate(tag_sets):
        for number, side in enumerate(_SIDES if is_road(tags) else ()):
            stopping = may_stop(tags, side, truck, left_hand=town.left_hand)
            rules[index, number] = way_access(tags, side, truck), speed_limit_kmh(tags, side, truck), stopping
    access, kmh, stopping_allowed = rules[roads.tag_index, roads.forward.astype(int)].T
    time_ms = np.ceil(roads.length_mm * 3.6 / (kmh * truck.traffic_factor)).astype(np.int64)
    return access.astype(np.int64), time_ms, stopping_allowed.astype(bool), node_rules(town, truck)


class TruckGraph:
    """Searches go from edge to edge, not from node to node, so that they know the heading and can price each turn."""

    def __init__(self, town: Town, truck: TruckProfile, closures: tuple[Closure, ...]) -> None:
        self.roads = roads = town.roads
        access, self._time_ms, stopping_allowed, at_nodes = _edge_rules(town, truck)
        self.shut_by = {closure: _shut_edges(town, closure) for closure in closures}
        is_open = np.logical_and.reduce([access != Access.SHUT, *(~shut for shut in self.shut_by.values())])
        self._turns = turns = legal_turns(town, truck, is_open, at_nodes)
        self._states = len(turns.edge_of)
        # A stop in the middle of a restriction would make the truck forget where it came from.
        self.may_stop = is_open & stopping_allowed & ~np.isin(np.arange(len(roads)), turns.edge_of[len(roads) :])
        self.part = self._parts(np.ones(len(turns.before), dtype=bool))[: len(roads)]
        self._is_through = (access == Access.OPEN) & (at_nodes[roads.tail] != Access.LOCAL)
        self._table = DistanceTable(self._measure)

    def _parts(self, moves: Flags) -> Ints:
        """A label for each state. A truck can drive to and fro between states with the same label."""
        before, after = self._turns.before[moves], self._turns.after[moves]
        graph = sparse_graph(before, after, np.ones(len(before)), self._states)
        return np.asarray(connected_components(graph, connection="strong")[1], dtype=np.int64)

    @cached_property
    def _graph(self) -> csr_array:
        """Each state, then each state again as one in which the truck is still leaving its stop.

        Outside the core of through roads lie streets for access only. A leg may use them to reach the core, and after
        it has left the core, but never as a short cut in between.
        """
        turns, states = self._turns, self._states
        through = self._is_through[turns.edge_of]
        parts = self._parts(through[turns.before] & through[turns.after])
        in_core = parts == np.bincount(parts, self.roads.length_mm[turns.edge_of] * through).argmax()
        from_core, to_core = in_core[turns.before], in_core[turns.after]
        onward, still_leaving = from_core | ~to_core, ~from_core & ~to_core
        weights = self._time_ms[turns.edge_of[turns.before]] + turns.cost_ms
        return sparse_graph(
            np.concatenate([turns.before[onward], turns.before + states, turns.before[still_leaving] + states]),
            np.concatenate([turns.after[onward], turns.after, turns.after[still_leaving] + states]),
            np.concatenate([weights[onward], weights, weights[still_leaving]]),
            2 * states,
        )

    @cached_property
    def _reversed(self) -> csr_array:
        return self._graph.T.tocsr()

    def _measure(self, sources: Ints, targets: Ints) -> Floats:
        """From the start of one edge to the start of another, by way of at least one turn."""
        if len(sources) <= 2 * len(targets):
            return distances(self._graph, sources + self._states, targets)
        return distances(self._reversed, targets, sources + self._states).T

    def seconds_between_edges(self, sources: Ints, targets: Ints) -> Floats:
        """From the start of each source edge to the start of each target edge."""
        return self._measure(sources, targets) / MS

    def _ms_along(self, kerbs: Sequence[Kerb]) -> tuple[Ints, Ints, Ints]:
        edges = np.array([kerb.edge for kerb in kerbs], dtype=np.int64)
        offsets = np.array([kerb.offset_mm for kerb in kerbs], dtype=np.int64)
        return edges, offsets, self._time_ms[edges] * offsets // self.roads.length_mm[edges]

    def seconds(self, kerbs: Sequence[Kerb]) -> Floats:
        edges, offsets, along_ms = self._ms_along(kerbs)
        times = self._table.between(edges, edges)
        times[(edges[:, None] == edges) & (offsets[:, None] <= offsets)] = 0
        times += along_ms
        times -= along_ms[:, None]
        times /= MS
        return times

    def path(self, start: Kerb, end: Kerb) -> Path | None:
        _, _, (start_ms, end_ms) = self._ms_along([start, end])
        if start.edge == end.edge and start.offset_mm <= end.offset_mm:
            edges, entered_ms = np.array([start.edge]), np.zeros(1)
        elif np.isfinite(limit := self._table.peek(start.edge, end.edge)):
            edges, entered_ms = self._fastest(start.edge, end.edge, limit)
        else:
            return None
        offsets, times = (whole[edges, None] * (0, 1) for whole in (self.roads.length_mm, self._time_ms))
        offsets[0, 0], offsets[-1, 1], times[0, 0], times[-1, 1] = start.offset_mm, end.offset_mm, start_ms, end_ms
        seconds = (entered_ms[:, None] + times - start_ms) / MS
        ends = (start.lat, start.lon), (end.lat, end.lon)
        return path_over(self.roads, Pieces(edges, offsets, seconds), ends, seconds[-1, 1])

    def _fastest(self, source: int, target: int, limit_ms: float) -> tuple[Ints, Floats]:
        """Each edge of the fastest drive, and the time at which it is entered."""
        times, previous = dijkstra(self._graph, indices=source + self._states, limit=limit_ms, return_predecessors=True)
        states = np.array(trace_back(previous, target))
        return self._turns.edge_of[states % self._states], times[states]


def _shut_edges(town: Town, closure: Closure) -> Flags:
    roads = town.roads
    shut = np.zeros(len(roads), dtype=bool)
    for first, last in town.closed_spans(closure):
        forward = roads.forward == (first < last)
        directions = {"both": True, "forward": forward, "backward": ~forward}
        shut |= roads.overlapping((first, last)) & directions[closure.direction]
    return shut
