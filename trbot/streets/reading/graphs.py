"""Builds the directed truck graph and the separate footway graph, with NetworkX and OSMnx."""

import gc
from collections.abc import Callable
from operator import itemgetter

import networkx as nx
import numpy as np
import osmnx as ox

from trbot.streets.geo import Ints
from trbot.streets.tag_rules import pedestrian_rules, truck_rules
from trbot.streets.ways import MM, Ways

_WAYS_AT_ONCE = 2_000  # NetworkX takes some kilobytes a segment, so a large town goes through it in parts


def truck_edges(ways: Ways, breaks: set[int], progress: Callable[[float], None]) -> Ints:
    """An edge for each direction in which traffic runs. No edge runs through a node in `breaks`."""
    directions = [truck_rules.sides(tags) if truck_rules.is_road(tags) else () for tags in ways.tag_sets]
    forward = np.flatnonzero(ways.segments_where("forward" in sides for sides in directions))
    backward = np.flatnonzero(ways.segments_where("backward" in sides for sides in directions))
    return _edges(ways, np.concatenate([forward[:, None] + (0, 1), backward[:, None] + (1, 0)]), breaks, progress)


def foot_edges(ways: Ways, breaks: set[int], progress: Callable[[float], None]) -> Ints:
    """One edge stands for both directions, since nobody on the pavement heeds one-way rules."""
    walkable = np.flatnonzero(ways.segments_where(map(pedestrian_rules.driver_may_walk, ways.tag_sets)))
    return _edges(ways, walkable[:, None] + (0, 1), breaks, progress)


def _edges(ways: Ways, segments: Ints, breaks: set[int], progress: Callable[[float], None]) -> Ints:
    """Merge runs of segments into edges from junction to junction, and note each segment's length in `ways`."""
    vertices = np.unique(segments)
    # A node that ends a way, or is on ways twice, must stay: every edge then lies within one way.
    ids, uses = np.unique(ways.nodes[vertices], return_counts=True)
    way_ends = np.intersect1d(vertices, np.concatenate([ways.starts[:-1], ways.starts[1:] - 1]))
    kept = breaks.union(ids[uses > 1].tolist(), ways.nodes[way_ends].tolist())
    batch = ways.way_of[segments[:, 0]] // _WAYS_AT_ONCE
    edges = []
    for part in np.unique(batch).tolist():
        progress(part * _WAYS_AT_ONCE / len(ways.ids))
        edges += _simplified(ways, segments[batch == part], kept)
        gc.collect(0)  # a NetworkX graph refers to itself
    return np.array(sorted(half for edge in edges for half in _without_loop(ways, *edge)), np.int64).reshape(-1, 2)


def _simplified(ways: Ways, segments: Ints, kept: set[int]) -> list[tuple[int, int]]:
    graph = ox.distance.add_edge_lengths(_graph(ways, segments, kept))
    for _, _, data in graph.edges(data=True):
        ways.steps_mm[min(data["first"], data["last"])] = max(round(data.pop("length") * MM), 1)
    ends = {"first": itemgetter(0), "last": itemgetter(-1)}
    graph = ox.simplify_graph(graph, node_attrs_include=["keep"], remove_rings=False, edge_attr_aggs=ends)
    return [(data["first"], data["last"]) for _, _, data in graph.edges(data=True)]


def _graph(ways: Ways, segments: Ints, kept: set[int]) -> "nx.MultiDiGraph[int]":
    vertices = np.unique(segments)
    graph: nx.MultiDiGraph[int] = nx.MultiDiGraph(crs=ox.settings.default_crs)
    graph.add_nodes_from(
        (node, {"y": lat, "x": lon, "keep": node in kept or None})
        for node, (lat, lon) in zip(ways.nodes[vertices].tolist(), ways.points[vertices].tolist(), strict=True)
    )
    for (first, last), (tail, head) in zip(segments.tolist(), ways.nodes[segments].tolist(), strict=True):
        graph.add_edge(tail, head, first=first, last=last)
    return graph


def _without_loop(ways: Ways, first: int, last: int) -> list[tuple[int, int]]:
    """An edge that ends where it starts is cut in two, so that a truck can drive round it from a stop on it."""
    middle = (first + last) // 2
    return [(first, middle), (middle, last)] if ways.nodes[first] == ways.nodes[last] else [(first, last)]
