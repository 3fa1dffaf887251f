"""The shortest way along the footways, for a robot or for a driver on foot."""

import functools
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from trbot.streets.closures import Closure
from trbot.streets.geo import Flags, Floats, Ints
from trbot.streets.routing.contraction import ContractedGraph, is_worth_contracting
from trbot.streets.routing.distance_table import DistanceTable, distances, sparse_graph, trace_back
from trbot.streets.routing.joins import Joins, joins_of
from trbot.streets.routing.leg_paths import Pieces, paths_over
from trbot.streets.routing.passable import Passable
from trbot.streets.routing.pavements import shut_footways
from trbot.streets.snapped import NOWHERE, Door, Path
from trbot.streets.tag_rules.truck_rules import is_at_ground_level, is_road
from trbot.streets.town import Town
from trbot.streets.ways import MM

# A network smaller than this is stray pavement, unless it has a street in it or the whole town is that small.
_SMALLEST_NETWORK_MM = 2_000 * MM
_SHORTEST_STREET_MM = 100 * MM
_FIRST_SEARCH_MM = 500 * MM


@functools.lru_cache(maxsize=8)
def footway_graph(town: Town, passable: Passable, closures: tuple[Closure, ...]) -> "FootwayGraph":
    """The graph, from a cache that also keeps the distances measured on it."""
    return FootwayGraph(town, passable, closures)


class FootwayGraph:
    """The footways that are open to robots, or to drivers. A spot is an edge and an offset along it, as one number."""

    def __init__(self, town: Town, passable: Passable, closures: tuple[Closure, ...]) -> None:
        self._town = town
        self.edges = edges = town.footways
        self._ways = town.contents.ways
        self.shut_by = {closure: shut_footways(town, closure) for closure in closures}
        usable = np.frombuffer(passable.open_tag_sets, dtype=bool)[edges.tag_index]
        self.is_open: Flags = np.logical_and.reduce([usable, *(~shut for shut in self.shut_by.values())])

        # At a barrier every edge gets a node of its own, so that none leads through.
        ends = np.column_stack([edges.tail, edges.head])
        barred = np.isin(edges.nodes, list(passable.barred_nodes))[ends]
        ends[barred] = len(edges.nodes) + np.arange(barred.sum())
        self.ends: Ints = ends
        self._size = len(edges.nodes) + int(barred.sum())
        self._pairs, self._shortest = self._shortest_links()
        self.graph = sparse_graph(*np.divmod(self._pairs, self._size), edges.length_mm[self._shortest], self._size)
        self.part: Ints = connected_components(self.graph, directed=False)[1][ends[:, 0]]  # per edge
        self._table = DistanceTable(self._measure)

    def _shortest_links(self) -> tuple[Ints, Ints]:
        """Each linked pair of nodes, as one number, and the shortest edge between them."""
        edges = np.flatnonzero(self.is_open)
        edges = edges[np.argsort(self.edges.length_mm[edges], kind="stable")]
        tail, head = self.ends[edges].T
        both_ways = np.column_stack([tail * self._size + head, head * self._size + tail]).ravel()
        pairs, first = np.unique(both_ways, return_index=True)
        return pairs, edges[first // 2]

    @cached_property
    def joinable(self) -> Flags:
        """The edges that a door or a stop may join: at ground level, and on a network that leads somewhere."""
        tag_sets, tag_index = self._ways.tag_sets, self.edges.tag_index
        is_street = np.array([is_road(tags) and tags["highway"] != "service" for tags in tag_sets])[tag_index]
        sizes = np.bincount(self.part, self.edges.length_mm * self.is_open, minlength=1)
        streets = np.bincount(self.part, self.edges.length_mm * (self.is_open & is_street), minlength=1)
        sizeable = (sizes >= min(_SMALLEST_NETWORK_MM, sizes.max() / 2)) | (streets >= _SHORTEST_STREET_MM)
        on_the_ground = np.array([is_at_ground_level(tags) for tags in tag_sets])[tag_index]
        return np.asarray(self.is_open & sizeable[self.part] & on_the_ground)

    @cached_property
    def joins(self) -> Joins:
        """Snaps points to the joinable edges."""
        return joins_of(self._town, self.joinable)

    def millimetres(self, starts: Sequence[Door], ends: Sequence[Door], *, once: bool = False) -> Floats:
        """From each start's own point to each end's, gaps included. With `once`, they are not wanted again."""
        between = self._table.once_between if once else self._table.between
        lengths = between(self._spots(starts), self._spots(ends))
        lengths += np.array([gap_mm(door) for door in starts])[:, None]
        lengths += np.array([gap_mm(door) for door in ends])
        return lengths

    def _spots(self, doors: Sequence[Door]) -> Ints:
        return np.array([door.offset_mm * len(self.edges) + door.edge for door in doors], dtype=np.int64)

    def _exits(self, spots: Ints) -> tuple[Ints, Ints, Ints]:
        """Each spot's edge, that edge's two nodes, and how far they are."""
        offsets, edges = np.divmod(spots, len(self.edges))
        return edges, self.ends[edges], np.column_stack([offsets, self.edges.length_mm[edges] - offsets])

    def _with_sources(self, spots: Ints) -> csr_array:
        """The graph with one more node for each spot, which leads to the two ends of its edge."""
        _, nodes, lengths = self._exits(spots)
        graph, size = self.graph, self._size + len(spots)
        rows = np.concatenate([graph.indptr, graph.nnz + 2 * np.arange(1, len(spots) + 1)]).astype(np.int32)
        heads = np.concatenate([graph.indices, nodes.ravel()]).astype(np.int32)
        return csr_array((np.concatenate([graph.data, lengths.ravel()]), heads, rows), (size, size))

    @cached_property
    def _contracted(self) -> ContractedGraph:
        return ContractedGraph(self.graph)

    def _measure(self, sources: Ints, targets: Ints) -> Floats:
        if len(sources) > len(targets):
            return self._measure(targets, sources).T
        source_edges, _, source_lengths = self._exits(sources)
        edges, nodes, lengths = self._exits(targets)
        graph, (ends, columns) = self._with_sources(sources), np.unique(nodes.ravel(), return_inverse=True)
        if is_worth_contracting(self.graph, len(sources)):
            to_ends = self._contracted.distances(graph[self._size :], ends)
        else:
            to_ends = distances(graph, self._size + np.arange(len(sources)), ends)
        result = np.empty((len(sources), len(targets)))
        for row, to_each in zip(result, to_ends, strict=True):
            by_an_end = to_each[columns] + lengths.ravel()
            np.minimum(by_an_end[::2], by_an_end[1::2], out=row)
        rows, columns = np.nonzero(source_edges[:, None] == edges)
        result[rows, columns] = np.minimum(result[rows, columns], np.abs(source_lengths[rows, 0] - lengths[columns, 0]))
        return result

    def path(self, start: Door, end: Door, metres_per_second: float, *, within_m: float | None = None) -> Path | None:
        """The shortest way between two doors; None if there is none, or none `within_m`."""
        return self.paths(start, [end], metres_per_second, within_m=within_m)[0]

    def paths(
        self, start: Door, ends: Sequence[Door], metres_per_second: float, *, within_m: float | None = None
    ) -> list[Path | None]:
        """As `path` to each of the `ends`, with one search."""
        ways = self._ways_to(start, ends, within_m)
        if not ways:
            return [None] * len(ends)
        reached = [ends[index] for index in ways]
        edges, offsets, counts = self._edges_along(start, reached, list(ways.values()))
        pace, gaps = MM * metres_per_second, np.array([(gap_mm(start), gap_mm(end)) for end in reached])
        lengths, lasts = np.abs(offsets[:, 1] - offsets[:, 0]), np.cumsum(counts) - 1
        done_mm = np.cumsum(lengths)
        done_mm += (gaps[:, 0] - np.append(0, done_mm[lasts[:-1]])).repeat(counts)
        pieces = Pieces(edges, offsets, np.column_stack([done_mm - lengths, done_mm]) / pace, counts)
        points = np.array([(start.point, end.point) for end in reached])
        paths = paths_over(self.edges, pieces, points, (done_mm[lasts] + gaps[:, 1]) / pace, gaps)
        return list(map(dict(zip(ways, paths, strict=True)).get, range(len(ends))))

    def shortest_path(self, start: Door, ends: Sequence[Door], metres_per_second: float) -> Path | None:
        """The way to the nearest of `ends`; None if there is none. It searches no further than it must."""
        ends = [end for end in ends if self.is_open[end.edge] and self.part[end.edge] == self.part[start.edge]]
        if not ends or not self.is_open[start.edge]:
            return None
        graph, (edges, nodes, lengths) = self._with_sources(self._spots([start])), self._exits(self._spots(ends))
        along_edge = np.where(edges == start.edge, np.abs(lengths[:, 0] - start.offset_mm), np.inf)
        gaps, limit = np.array([gap_mm(end) for end in ends]), _FIRST_SEARCH_MM
        while True:
            by_a_node = (dijkstra(graph, indices=self._size, limit=limit)[nodes] + lengths).min(axis=1)
            totals = np.minimum(by_a_node, along_edge) + gaps
            if totals.min() <= limit:
                within_m = (totals.min() + gap_mm(start) + 1) / MM
                return self.path(start, ends[int(totals.argmin())], metres_per_second, within_m=within_m)
            limit *= 4

    def _ways_to(self, start: Door, ends: Sequence[Door], within_m: float | None) -> dict[int, list[int]]:
        """By the index of each end that is reached, the nodes on the way: none if it keeps to the start's edge."""
        source, spots = self._spots([start]), self._spots(ends)
        edges, nodes, lengths = self._exits(spots)
        if within_m is None:
            limits = self._table.peek(int(source[0]), spots)
        else:
            limits = within_m * MM - gap_mm(start) - np.array([gap_mm(end) for end in ends])
        possible = (limits >= 0) & (limits < np.inf) & self.is_open[edges] & self.is_open[start.edge]
        if not possible.any():
            return {}
        graph, limit = self._with_sources(source), limits[possible].max()
        found, previous = dijkstra(graph, indices=self._size, limit=limit, return_predecessors=True)
        by_each_end = found[nodes] + lengths
        by_a_node, last_nodes = by_each_end.min(axis=1), nodes[np.arange(len(ends)), by_each_end.argmin(axis=1)]
        direct = (edges == start.edge) & (np.abs(lengths[:, 0] - start.offset_mm) <= np.minimum(by_a_node, limits))
        return {
            index: [] if direct[index] else trace_back(previous, int(last_nodes[index]))[1:]
            for index in np.flatnonzero(possible & (direct | (by_a_node <= limits))).tolist()
        }

    def _edges_along(self, start: Door, ends: Sequence[Door], ways: list[list[int]]) -> tuple[Ints, Ints, Ints]:
        """The edges of each way in turn, the offsets at which each is joined and left, and how many each way has."""
        counts = np.array([len(nodes) + 1 for nodes in ways])
        lasts = np.cumsum(counts) - 1
        firsts = lasts + 1 - counts
        after = np.array([node for nodes in ways for node in (*nodes, NOWHERE)])
        before = np.roll(after, 1)
        edges, inner = np.full(len(after), start.edge), (before != NOWHERE) & (after != NOWHERE)
        edges[inner] = self._shortest[self._pairs.searchsorted(before[inner] * self._size + after[inner])]
        edges[lasts] = [end.edge for end in ends]
        given = np.zeros(len(edges), dtype=np.int64)
        given[firsts], given[lasts] = start.offset_mm, [end.offset_mm for end in ends]
        (tails, heads), whole = self.ends[edges].T, self.edges.length_mm[edges]
        # Both ends of a loop are one node, and the nearer one is taken.
        at_head = (tails == heads) & (2 * given > whole)
        offsets = whole[:, None] * (np.column_stack([before != tails, after != tails]) | at_head[:, None])
        offsets[firsts, 0], offsets[lasts, 1] = start.offset_mm, given[lasts]
        return edges, offsets, counts


def gap_mm(door: Door) -> int:
    """The straight line between a door and the footway."""
    return round(door.metres * MM)
