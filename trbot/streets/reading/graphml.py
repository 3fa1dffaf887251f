"""Reads a graph saved by OSMnx, and turns its edges back into ways."""

import itertools
import math
from collections import Counter
from typing import Any

import networkx as nx
import osmnx as ox

from trbot.errors import InputError
from trbot.streets.geo import LatLon, require_point
from trbot.streets.reading.extract import Extract
from trbot.streets.reading.unpack import damaged
from trbot.streets.tag_rules.measures import CLASS_SPEEDS_KMH
from trbot.streets.tag_rules.pedestrian_rules import FOOTWAYS
from trbot.streets.tag_rules.truck_rules import PERMITTED

_FIRST_NEW_ID = 2**50  # above any id in OpenStreetMap


def read_graphml(content: bytes, name: str, extract: Extract) -> None:
    """Add the streets of a graph that OSMnx saved to `extract`. `name` is the file's, for messages."""
    try:
        graph = ox.load_graphml(graphml_str=content)  # type: ignore[arg-type]  # bytes keep the declared encoding
        if not graph.is_directed():
            raise InputError(
                f"{name} is an undirected graph, which has lost its one-way streets. Save the directed one."
            )
        if ox.projection.is_projected(graph.graph["crs"]):
            graph = ox.projection.project_graph(graph, to_latlong=True)
        _add_graph(graph, extract)
    except InputError:
        raise
    except SyntaxError as error:
        raise damaged(name, error) from error
    except Exception as error:  # the libraries raise all sorts on a graph that is not theirs
        raise InputError(
            f"{name} is not a street graph as OSMnx saves it. Write it with osmnx.save_graphml."
        ) from error


def _add_graph(graph: "nx.MultiDiGraph[int]", extract: Extract) -> None:
    points = {node: (float(data["y"]), float(data["x"])) for node, data in graph.nodes(data=True)}
    for node, data in graph.nodes(data=True):
        require_point(*points[node])
        extract.add_node(node, points[node], _tags(data))
    lines = [(u, v, _bends(data, points[u], points[v]), data) for u, v, data in graph.edges(data=True)]
    present = {(u, v, bends) for u, v, bends, _ in lines}
    done: set[tuple[int, int, tuple[LatLon, ...]]] = set()
    streets_at: Counter[int] = Counter()
    new_ids = itertools.count(_FIRST_NEW_ID)
    for way, (u, v, bends, data) in enumerate(lines, start=1):
        if (v, u, bends[::-1]) not in done:
            done.add((u, v, bends))
            streets_at.update((u, v))
            tags = _tags(data) | {"oneway": "no" if (v, u, bends[::-1]) in present else "yes"}
            extract.add_way(way, [u, *(next(new_ids) for _ in bends), v], [points[u], *bends, points[v]], tags)
    extract.border_nodes |= {n for n, data in graph.nodes(data=True) if data.get("street_count", 0) > streets_at[n]}
    extract.notes.append(
        "A GraphML file has no turn restrictions, and seldom barriers or size limits, so routes cannot obey those. "
        "An .osm.pbf extract has them."
    )
    has_footways = any(road.tags["highway"] in FOOTWAYS for road in extract.roads)
    if has_footways and all(road.tags["oneway"] == "no" for road in extract.roads):
        extract.notes.append("This graph has no one-way streets. If it was saved as a walking network, they were lost.")


def _bends(data: dict[str, Any], start: LatLon, end: LatLon) -> tuple[LatLon, ...]:
    if "geometry" not in data:
        return ()
    line = [(round(lat, 7), round(lon, 7)) for lon, lat, *_ in data["geometry"].coords]
    for point in line:
        require_point(*point)
    return tuple(line[-2:0:-1] if math.dist(line[0], end) < math.dist(line[0], start) else line[1:-1])


def _tags(data: dict[str, Any]) -> dict[str, str]:
    return {key: _strictest(key, value) if isinstance(value, list) else str(value) for key, value in data.items()}


def _strictest(key: str, merged: list[Any]) -> str:
    """OSMnx lists the values of all the ways that it merged into one edge. The edge is as bad as the worst."""
    values = sorted(map(str, merged))
    if key == "highway":
        return min(values, key=lambda kind: (kind != "steps", "motorway" not in kind, CLASS_SPEEDS_KMH.get(kind, 0)))
    if key.startswith("max"):
        return ";".join(values)
    if key in ("bridge", "tunnel"):
        return min(values, key=lambda value: value == "no")
    return min(values, key=lambda value: (value in PERMITTED, value in ("destination", "delivery")))
