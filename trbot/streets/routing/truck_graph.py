"""The fastest legal drive between two kerbs."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from trbot.streets.closures import Closure
from trbot.streets.geo import Flags, Floats, Ints
from trbot.streets.profiles import TruckProfile
from trbot.streets.routing.contraction import ContractedGraph, is_worth_contracting
from trbot.streets.routing.distance_table import DistanceTable, distances, sparse_graph, trace_back
from trbot.streets.routing.leg_paths import Pieces, paths_over
from trbot.streets.routing.turns import MS, legal_turns, node_rules
from trbot.streets.snapped import Kerb, Path
from trbot.streets.tag_rules.truck_rules import (
    Access,
    Side,
    is_road,
    is_signed_for_access,
    may_stop,
    speed_limit_kmh,
    way_access,
)
from trbot.streets.town import Town

_SIDES: tuple[Side, Side] = ("backward", "forward")
_ACCESS_PENALTY_MS = 2**40  # beyond any drive, and small enough that sums stay exact in a float


@functools.lru_cache(maxsize=8)
def truck_graph(town: Town, truck: TruckProfile, closures: tuple[Closure, ...]) -> "TruckGraph":
    """The graph, from a cache that also keeps the times measured on it."""
    return TruckGraph(town, truck, closures)


@dataclass(frozen=True)
class _EdgeRules:
    access: Ints
    time_ms: Ints
    may_stop: Flags
    is_signed_for_access: Flags
    node_access: Ints  # per node


@dataclass(frozen=True)
class _DriveTree:
    source: int
    limit_ms: float
    times: Floats
    previous: Ints


@functools.lru_cache(maxsize=8)
def _edge_rules(town: Town, truck: TruckProfile) -> _EdgeRules:
    roads, tag_sets, context = town.roads, town.contents.ways.tag_sets, town.rule_context(truck)
    rules = np.zeros((len(tag_sets), len(_SIDES), 4))
    for index, tags in enumerate(tag_sets):
        for number, side in enumerate(_SIDES if is_road(tags) else ()):
            access = way_access(tags, side, context)
            signed = access == Access.LOCAL and is_signed_for_access(tags, side, context)
            stopping = may_stop(tags, side, context, left_hand=town.left_hand)
            rules[index, number] = access, speed_limit_kmh(tags, side, context), stopping, signed
    accesses, kmh, stopping_allowed, is_signed = rules[roads.tag_index, roads.forward.astype(int)].T
    time_ms = np.ceil(roads.length_mm * 3.6 / (kmh * truck.traffic_factor)).astype(np.int64)
    return _EdgeRules(accesses.astype(np.int64), time_ms, stopping_allowed > 0, is_signed > 0, node_rules(town, truck))


class TruckGraph:
    """Searches go from edge to edge, not from node to node, so that they know the heading and can price each turn."""

    def __init__(self, town: Town, truck: TruckProfile, closures: tuple[Closure, ...]) -> None:
        self.roads = roads = town.roads
        rules = _edge_rules(town, truck)
        self._has_old_rules, self._time_ms = town.has_old_rules, rules.time_ms
        self.is_signed_for_access = rules.is_signed_for_access
        self._is_through = (rules.access == Access.OPEN) & (rules.node_access[roads.tail] != Access.LOCAL)
        self.shut_by = {closure: _shut_edges(town, closure) for closure in closures}
        is_open = np.logical_and.reduce([rules.access != Access.SHUT, *(~shut for shut in self.shut_by.values())])
        self._turns = turns = legal_turns(town, truck, is_open, rules.node_access, self._is_through)
        self._states = len(turns.edge_of)
        # A stop in the middle of a restriction would make the truck forget where it came from.
        self.may_stop = is_open & rules.may_stop & ~np.isin(np.arange(len(roads)), turns.edge_of[len(roads) :])
        self._may_stand = (rules.access != Access.SHUT) & rules.may_stop
        self.part = self._parts(np.ones(len(turns.before), dtype=bool))[: len(roads)]
        self._table = DistanceTable(self._measure)
        self._last_tree: _DriveTree | None = None

    def _parts(self, moves: Flags) -> Ints:
        """A label for each state. A truck can drive to and fro between states with the same label."""
        before, after = self._turns.before[moves], self._turns.after[moves]
        graph = sparse_graph(before, after, np.ones(len(before)), self._states)
        return np.asarray(connected_components(graph, connection="strong")[1], dtype=np.int64)

    @cached_property
    def _graph(self) -> csr_array:
        """A node for each state, then one for each state as the start of a leg.

        Driving out of a street for access only costs more than any detour. So a leg uses such a street only if it
        begins or ends there, or has no other way.
        """
        turns, states = self._turns, self._states
        from_edge, to_edge = turns.edge_of[turns.before], turns.edge_of[turns.after]
        weights = self._time_ms[from_edge] + turns.cost_ms
        if self._has_old_rules:
            return self._version_1_graph(weights)
        street = self._access_streets()
        weights = weights + _ACCESS_PENALTY_MS * (~self._is_through[from_edge] & (street[from_edge] != street[to_edge]))
        tails = np.concatenate([turns.before, turns.before + states])
        return sparse_graph(tails, np.tile(turns.after, 2), np.tile(weights, 2), 2 * states)

    def _access_streets(self) -> Ints:
        """A label for each edge: 0 on through roads, 1 on driveways and the like, and one for each signed street."""
        by_name = 2 + np.unique(self.roads.ways.names, return_inverse=True)[1][self.roads.way]
        return np.select([self._is_through, self.is_signed_for_access], [0, by_name], 1)

    def _version_1_graph(self, weights: Ints) -> csr_array:
        """Here a leg may use any street before it reaches the core of through roads, and after it has left it."""
        turns, states = self._turns, self._states
        through = self._is_through[turns.edge_of]
        parts = self._parts(through[turns.before] & through[turns.after])
        in_core = parts == np.bincount(parts, self.roads.length_mm[turns.edge_of] * through).argmax()
        from_core, to_core = in_core[turns.before], in_core[turns.after]
        onward, still_leaving = from_core | ~to_core, ~from_core & ~to_core
        return sparse_graph(
            np.concatenate([turns.before[onward], turns.before + states, turns.before[still_leaving] + states]),
            np.concatenate([turns.after[onward], turns.after, turns.after[still_leaving] + states]),
            np.concatenate([weights[onward], weights, weights[still_leaving]]),
            2 * states,
        )

    @cached_property
    def _reversed(self) -> csr_array:
        return self._graph.T.tocsr()

    @cached_property
    def _contracted(self) -> ContractedGraph:
        return ContractedGraph(self._graph)

    def _measure(self, sources: Ints, targets: Ints) -> Floats:
        """From the start of one edge to the start of another, by way of at least one turn."""
        if is_worth_contracting(self._graph, min(len(sources), len(targets))):
            return self._contracted.distances(self._graph[sources + self._states], targets)
        if len(sources) <= 2 * len(targets):
            return distances(self._graph, sources + self._states, targets)
        return distances(self._reversed, targets, sources + self._states).T

    def seconds_between_edges(self, sources: Ints, targets: Ints) -> Floats:
        """From the start of each source edge to the start of each target edge."""
        return _without_penalties(self._measure(sources, targets)) / MS

    def _ms_along(self, kerbs: Sequence[Kerb]) -> tuple[Ints, Ints, Ints]:
        edges = np.array([kerb.edge for kerb in kerbs], dtype=np.int64)
        offsets = np.array([kerb.offset_mm for kerb in kerbs], dtype=np.int64)
        return edges, offsets, self._time_ms[edges] * offsets // self.roads.length_mm[edges]

    def seconds(self, kerbs: Sequence[Kerb]) -> Floats:
        """The drive from each kerb to each; infinite where there is no way."""
        edges, offsets, along_ms = self._ms_along(kerbs)
        times = _without_penalties(self._table.between(edges, edges))
        times[(edges[:, None] == edges) & (offsets[:, None] <= offsets)] = 0
        # Only a kerb that was snapped for another truck can be one where this truck may not stand.
        barred = np.flatnonzero(~self._may_stand[edges])
        times[barred], times[:, barred] = np.inf, np.inf
        times += along_ms
        times -= along_ms[:, None]
        times /= MS
        return times

    def path(self, start: Kerb, end: Kerb) -> Path | None:
        """The drive that `seconds` timed; None if there is no way."""
        _, _, (start_ms, end_ms) = self._ms_along([start, end])
        if start.edge == end.edge and start.offset_mm <= end.offset_mm:
            edges, entered_ms = np.array([start.edge]), np.zeros(1)
        elif np.isfinite(limit := self._table.peek(start.edge, np.array([end.edge]))[0]):
            edges, entered_ms = self._fastest(start.edge, end.edge, limit)
        else:
            return None
        offsets, times = (whole[edges, None] * (0, 1) for whole in (self.roads.length_mm, self._time_ms))
        offsets[0, 0], offsets[-1, 1], times[0, 0], times[-1, 1] = start.offset_mm, end.offset_mm, start_ms, end_ms
        seconds = (entered_ms[:, None] + times - start_ms) / MS
        pieces = Pieces(edges, offsets, seconds, np.array([len(edges)]))
        ends = np.array([[(start.lat, start.lon), (end.lat, end.lon)]])
        return paths_over(self.roads, pieces, ends, seconds[-1:, 1], np.zeros((1, 2), dtype=np.int64))[0]

    def _fastest(self, source: int, target: int, limit_ms: float) -> tuple[Ints, Floats]:
        """Each edge of the fastest drive, and the time at which it is entered.

        The last search is kept, so that the longest drive from a kerb, if asked for first, serves for the others.
        """
        tree = self._last_tree
        if tree is None or tree.source != source or tree.limit_ms < limit_ms:
            found = dijkstra(self._graph, indices=source + self._states, limit=limit_ms, return_predecessors=True)
            tree = self._last_tree = _DriveTree(source, limit_ms, *found)
        states = np.array(trace_back(tree.previous, target))
        return self._turns.edge_of[states % self._states], _without_penalties(tree.times[states])


def _without_penalties(lengths: Floats) -> Floats:
    """Milliseconds of driving, from lengths in the graph. Changes the array in place."""
    return np.fmod(lengths, _ACCESS_PENALTY_MS, out=lengths, where=(lengths >= _ACCESS_PENALTY_MS) & (lengths < np.inf))


def _shut_edges(town: Town, closure: Closure) -> Flags:
    roads = town.roads
    shut = np.zeros(len(roads), dtype=bool)
    for first, last in town.closed_spans(closure):
        forward = roads.forward == (first < last)
        directions = {"both": True, "forward": forward, "backward": ~forward}
        shut |= roads.overlapping((first, last)) & directions[closure.direction]
    return shut
