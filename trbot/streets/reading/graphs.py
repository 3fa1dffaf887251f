"""Builds the directed truck graph and the separate footway graph, with NetworkX and OSMnx."""

from collections.abc import Iterable
from operator import itemgetter

import networkx as nx
import numpy as np
import osmnx as ox

from trbot.streets.geo import Ints
from trbot.streets.rules import trucks, walkers
from trbot.streets.ways import MM, Ways


def truck_edges(ways: Ways, breaks: set[int]) -> Ints:
    """An edge for each direction in which traffic runs. No edge runs through a node in `breaks`."""
    directions = [trucks.sides(tags) if trucks.is_road(tags) else () for tags in ways.tag_sets]
    forward = _segments(ways, ["forward" in sides for sides in directions])
    backward = _segments(ways, ["backward" in sides for sides in directions])
    return _simplified(ways, [*((at, at + 1) for at in forward), *((at + 1, at) for at in backward)], breaks)


def foot_edges(ways: Ways, breaks: set[int]) -> Ints:
    """One edge stands for both directions, since nobody on the pavement heeds one-way rules."""
    walkable = _segments(ways, map(walkers.driver_may_walk, ways.tag_sets))
    return _simplified(ways, [(at, at + 1) for at in walkable], breaks)


def _segments(ways: Ways, chosen_tag_sets: Iterable[bool]) -> list[int]:
    chosen = np.fromiter(chosen_tag_sets, dtype=bool)[ways.tag_index[ways.way_of]]
    chosen[ways.starts[1:] - 1] = False
    return list(np.flatnonzero(chosen).tolist())


def _simplified(ways: Ways, segments: list[tuple[int, int]], breaks: set[int]) -> Ints:
    """Merge runs of segments into edges from junction to junction, and note each segment's length in `ways`."""
    if not segments:
        return np.empty((0, 2), dtype=np.int64)
    graph = ox.distance.add_edge_lengths(_graph(ways, segments, breaks))
    for _, _, data in graph.edges(data=True):
        ways.steps_mm[min(data["first"], data["last"])] = max(round(data.pop("length") * MM), 1)
    ends = {"first": itemgetter(0), "last": itemgetter(-1)}
    graph = ox.simplify_graph(graph, node_attrs_include=["keep"], remove_rings=False, edge_attr_aggs=ends)
    return np.array(sorted((data["first"], data["last"]) for _, _, data in graph.edges(data=True)), dtype=np.int64)


def _graph(ways: Ways, segments: list[tuple[int, int]], breaks: set[int]) -> "nx.MultiDiGraph[int]":
    nodes, points = ways.nodes.tolist(), ways.points.tolist()
    vertices = np.unique(segments)
    # A node that ends a way, or is on ways twice, must stay: every edge then lies within one way.
    ids, uses = np.unique(ways.nodes[vertices], return_counts=True)
    way_ends = np.intersect1d(vertices, np.concatenate([ways.starts[:-1], ways.starts[1:] - 1]))
    kept = breaks.union(ids[uses > 1].tolist(), ways.nodes[way_ends].tolist())
    graph: nx.MultiDiGraph[int] = nx.MultiDiGraph(crs=ox.settings.default_crs)
    graph.add_nodes_from(
        (nodes[at], {"y": points[at][0], "x": points[at][1], "keep": nodes[at] in kept or None})
        for at in vertices.tolist()
    )
    for first, last in segments:
        graph.add_edge(nodes[first], nodes[last], first=first, last=last)
    return graph
