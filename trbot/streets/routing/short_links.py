"""Distances along the footways between places that are near each other, without a full matrix."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from trbot.streets.geo import Floats, Ints, ranges
from trbot.streets.routing.distance_table import sparse_graph
from trbot.streets.routing.footways import FootwayGraph, gap_mm
from trbot.streets.snapped import Door
from trbot.streets.ways import MM

Access = Sequence[Door]  # the spots at which one place joins the footways; none if it cannot

_SOURCES_AT_ONCE = 128
_FIRST_LIMITS_METRES = (100, 300, 900)


def short_links(
    footways: FootwayGraph, sources: Sequence[Access], targets: Sequence[Access], within_m: float, nearest: int | None
) -> Iterator[tuple[Ints, Floats]]:
    """Yield, a batch at a time, some indices into `sources` and the metres from each of those to every target.

    Beyond `within_m` the distance is infinite, and beyond a source's `nearest` targets it may be. A batch lies close
    together, so that it searches only its own part of the town.
    """
    usable = np.array([index for index, spots in enumerate(sources) if spots], dtype=np.int64)
    if not len(usable) or not any(targets):
        return
    graph = _with_places(footways, sources, targets)
    first_target = graph.shape[0] - len(targets)
    first_source = first_target - len(sources)
    in_clusters = usable[KDTree([sources[index][0].point for index in usable]).indices]
    for batch in np.array_split(in_clusters, -(-len(usable) // _SOURCES_AT_ONCE)):
        metres, unsettled = np.full((len(batch), len(targets)), np.inf), np.arange(len(batch))
        for limit_m in _limits(within_m, nearest):
            metres[unsettled] = _metres_to_targets(graph, first_source + batch[unsettled], first_target, limit_m)
            if not len(unsettled := np.flatnonzero(np.isfinite(metres).sum(axis=1) < (nearest or 0))):
                break
        yield batch, metres


def _limits(within_m: float, nearest: int | None) -> list[float]:
    """Where only the nearest are wanted, a short search mostly finds enough."""
    return [*(limit for limit in _FIRST_LIMITS_METRES if nearest is not None and limit < within_m), within_m]


def _metres_to_targets(graph: csr_array, sources: Ints, first_target: int, limit_m: float) -> Floats:
    near = np.flatnonzero(np.isfinite(dijkstra(graph, indices=sources, limit=limit_m * MM, min_only=True)))
    lengths = dijkstra(graph[near][:, near], indices=near.searchsorted(sources), limit=limit_m * MM)
    reached = near >= first_target
    metres = np.full((len(sources), graph.shape[0] - first_target), np.inf)
    metres[:, near[reached] - first_target] = lengths[:, reached] / MM
    return metres


def pairs_within(batches: Iterator[tuple[Ints, Floats]], nearest: int | None) -> Floats:
    """Rows of [source, target, metres] for the finite distances; with `nearest`, only so many for each source."""
    rows = [np.empty((0, 3))]
    for sources, metres in batches:
        if nearest is not None and nearest < metres.shape[1]:
            np.put_along_axis(metres, np.argpartition(metres, nearest, axis=1)[:, nearest:], np.inf, axis=1)
        row, target = np.nonzero(np.isfinite(metres))
        rows.append(np.column_stack([sources[row], target, metres[row, target]]))
    return np.concatenate(rows)


def links_between(footways: FootwayGraph, doors: Sequence[Access], within_m: float, nearest: int | None) -> Floats:
    """Rows of [i, j, metres] with i < j, sorted. Doors at one point are 0 m apart, and no others are.

    `nearest` counts points, not doors, so that many parcels for one door do not hide its neighbours.
    """
    doors_at: dict[tuple[float, float], list[int]] = {}
    for index, spots in enumerate(doors):
        if spots:
            doors_at.setdefault(spots[0].point, []).append(index)
    groups = list(doors_at.values())
    distinct = [doors[group[0]] for group in groups]
    with_itself = None if nearest is None else nearest + 1

    def batches() -> Iterator[tuple[Ints, Floats]]:
        for sources, metres in short_links(footways, distinct, distinct, within_m, with_itself):
            np.maximum(metres, 1 / MM, out=metres)
            metres[np.arange(len(sources)), sources] = 0
            yield sources, metres

    links = _for_each_door(pairs_within(batches(), with_itself), groups)
    links[:, :2].sort(axis=1)
    links = links[links[:, 0] < links[:, 1]]
    return np.asarray(links[np.unique(links[:, 0] * len(doors) + links[:, 1], return_index=True)[1]])


def _for_each_door(links: Floats, groups: list[list[int]]) -> Floats:
    """Repeat each link between two groups for every pair of their members."""
    sizes = np.array([len(group) for group in groups], dtype=np.int64)
    members = np.array([index for group in groups for index in group], dtype=np.int64)
    for column in (0, 1):
        group = links[:, column].astype(np.int64)
        links = np.repeat(links, sizes[group], axis=0)
        links[:, column] = members[ranges((np.cumsum(sizes) - sizes)[group], sizes[group])]
    return links


def _with_places(footways: FootwayGraph, sources: Sequence[Access], targets: Sequence[Access]) -> csr_array:
    """The graph, then a node for each spot, each source and each target. No way leads through a source or a target."""
    spots = [(place, spot) for place, access in enumerate((*sources, *targets)) for spot in access]
    place, edge, offset, gap = np.array([(p, s.edge, s.offset_mm, gap_mm(s)) for p, s in spots], dtype=np.int64).T
    order = np.lexsort((offset, edge))
    order = order[footways.is_open[edge[order]]]
    place, edge, offset, gap = place[order], edge[order], offset[order], gap[order]

    streets = footways.graph.tocoo()
    node = streets.shape[0] + np.arange(len(edge))
    place_node = streets.shape[0] + len(edge) + place
    # The spots on one edge form a chain from its tail to its head.
    is_first, is_last = np.diff(edge, prepend=-1) != 0, np.diff(edge, append=-1) != 0
    before = np.concatenate([np.where(is_first, footways.ends[edge, 0], node - 1), node[is_last]])
    after = np.concatenate([node, footways.ends[edge[is_last], 1]])
    to_head = (footways.edges.length_mm[edge] - offset)[is_last]
    steps = np.concatenate([np.where(is_first, offset, np.diff(offset, prepend=0)), to_head])
    is_source = place < len(sources)
    return sparse_graph(
        np.concatenate([streets.row, before, after, np.where(is_source, place_node, node)]),
        np.concatenate([streets.col, after, before, np.where(is_source, node, place_node)]),
        np.concatenate([streets.data, steps, steps, gap]),
        streets.shape[0] + len(edge) + len(sources) + len(targets),
    )
