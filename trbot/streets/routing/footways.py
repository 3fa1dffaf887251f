"""The shortest way along the footways, for a robot or for a driver on foot."""

import functools
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from trbot.streets.closures import Closure
from trbot.streets.geo import Flags, Floats, Ints
from trbot.streets.routing.distance_table import DistanceTable, distances, sparse_graph, trace_back
from trbot.streets.routing.joins import Joins, joins_of
from trbot.streets.routing.leg_paths import Pieces, path_over
from trbot.streets.routing.passable import Passable
from trbot.streets.routing.pavements import shut_footways
from trbot.streets.snapped import Door, Path
from trbot.streets.tag_rules.truck_rules import is_at_ground_level, is_road
from trbot.streets.town import Town
from trbot.streets.ways import MM

# A network smaller than this is stray pavement, unless it has a street in it or the whole town is that small.
_SMALLEST_NETWORK_MM = 2_000 * MM
_SHORTEST_STREET_MM = 100 * MM
_FIRST_SEARCH_MM = 500 * MM
_KEPT_NODES = 3_000_000  # in all the search trees that a graph keeps, at 12 bytes each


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
        self._kept_tree = functools.lru_cache(maxsize=_KEPT_NODES // max(self._size, 1))(self._tree)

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

    def millimetres(self, starts: Sequence[Door], ends: Sequence[Door]) -> Floats:
        """From each start's own point to each end's, gaps included."""
        lengths = self._table.between(self._spots(starts), self._spots(ends))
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

    def _measure(self, sources: Ints, targets: Ints) -> Floats:
        if len(sources) > len(targets):
            return self._measure(targets, sources).T
        source_edges, _, source_lengths = self._exits(sources)
        edges, nodes, lengths = self._exits(targets)
        to_nodes = distances(self._with_sources(sources), self._size + np.arange(len(sources)), nodes.ravel())
        to_nodes += lengths.ravel()
        result = np.minimum(to_nodes[:, ::2], to_nodes[:, 1::2])
        rows, columns = np.nonzero(source_edges[:, None] == edges)
        result[rows, columns] = np.minimum(result[rows, columns], np.abs(source_lengths[rows, 0] - lengths[columns, 0]))
        return result

    def path(self, start: Door, end: Door, metres_per_second: float, *, within_m: float | None = None) -> Path | None:
        """The shortest way between two doors; None if there is none, or none `within_m`."""
        if not (found := self._edges_between(start, end, within_m)):
            return None
        edges, offsets = found
        pace, gaps = MM * metres_per_second, (gap_mm(start), gap_mm(end))
        lengths = np.abs(offsets[:, 1] - offsets[:, 0])
        done_mm = gaps[0] + np.cumsum(lengths)
        pieces = Pieces(edges, offsets, np.column_stack([done_mm - lengths, done_mm]) / pace)
        return path_over(self.edges, pieces, (start.point, end.point), (done_mm[-1] + gaps[1]) / pace, gaps)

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

    def _tree(self, spot: int, limit_mm: float) -> tuple[Floats, Ints]:
        """Each node's distance from a spot, and the node before it on the way, as far as the limit."""
        graph = self._with_sources(np.array([spot]))
        found, previous = dijkstra(graph, indices=self._size, limit=limit_mm, return_predecessors=True)
        return found, previous

    def _edges_between(self, start: Door, end: Door, within_m: float | None) -> tuple[Ints, Ints] | None:
        """Each edge of the way, and the offsets at which it is joined and left."""
        spots = self._spots([start, end])
        limit = self._table.peek(*spots) if within_m is None else within_m * MM - gap_mm(start) - gap_mm(end)
        if not (0 <= limit < np.inf and self.is_open[start.edge] and self.is_open[end.edge]):
            return None
        _, nodes, lengths = self._exits(spots)
        if within_m is None:  # from a stop: many trips share it, so search to a round limit and keep the tree
            found, previous = self._kept_tree(int(spots[0]), 1 << int(max(limit, _FIRST_SEARCH_MM)).bit_length())
        else:
            found, previous = self._tree(int(spots[0]), limit)
        by_a_node = (found[nodes[1]] + lengths[1]).min()
        if start.edge == end.edge and abs(start.offset_mm - end.offset_mm) <= min(by_a_node, limit):
            return np.array([start.edge]), np.array([[start.offset_mm, end.offset_mm]])
        if by_a_node > limit:
            return None
        entry = int(np.argmin(found[nodes[1]] + lengths[1]))
        passed = np.array(trace_back(previous, nodes[1, entry])[1:])
        way_out = np.argmin(np.where(nodes[0] == passed[0], lengths[0], np.inf))
        inner = self._shortest[self._pairs.searchsorted(passed[:-1] * self._size + passed[1:])]
        edges = np.concatenate([[start.edge], inner, [end.edge]])
        forward = np.concatenate([[way_out == 1], self.ends[inner, 0] == passed[:-1], [entry == 0]])
        offsets = self.edges.length_mm[edges, None] * np.column_stack([~forward, forward])
        offsets[0, 0], offsets[-1, 1] = start.offset_mm, end.offset_mm
        return edges, offsets


def gap_mm(door: Door) -> int:
    """The straight line between a door and the footway."""
    return round(door.metres * MM)
