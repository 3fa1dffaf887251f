"""Closing a street to robots closes its pavements too, even where they are mapped as ways of their own."""

import functools

import numpy as np
import shapely

from trbot.streets.closures import Closure
from trbot.streets.geo import Flags
from trbot.streets.snapped import NOWHERE
from trbot.streets.tag_rules.pedestrian_rules import FOOTWAYS
from trbot.streets.tag_rules.truck_rules import is_road
from trbot.streets.town import Town

_REACH_METRES = 16
_LEAST_SHARE = 0.5


@functools.lru_cache(maxsize=256)
def shut_footways(town: Town, closure: Closure) -> Flags:
    """The edges of the footway graph that a closure shuts."""
    edges, ways = town.footways, town.contents.ways
    spans = town.closed_spans(closure)
    shut: Flags = np.logical_or.reduce([np.zeros(len(edges), dtype=bool), *map(edges.overlapping, spans)])
    if not spans or not is_road(ways.tags(int(ways.way_of[spans[0][0]]))):
        return shut
    street = shapely.LineString(ways.flat[ways.vertices(spans)])
    beside = street.buffer(_REACH_METRES, cap_style="flat")
    is_pavement = np.array([_may_be_pavement(tags) for tags in ways.tag_sets])[edges.tag_index]
    for edge in _edges_near(town, is_pavement, beside):
        line = shapely.LineString(ways.flat[edges.first[edge] : edges.last[edge] + 1])
        alongside = sum(_length_along(street, part) for part in shapely.get_parts(line.intersection(beside)))
        # Crossings and the pavements of side streets come close too, but do not run along the street.
        shut[edge] |= alongside > _LEAST_SHARE * min(line.length, street.length)
    return shut


def _may_be_pavement(tags: dict[str, str]) -> bool:
    return tags["highway"] in FOOTWAYS and tags.get("footway") != "crossing" and tags.get("tunnel", "no") == "no"


def _edges_near(town: Town, chosen: Flags, area: shapely.Polygon) -> list[int]:
    flat = town.contents.ways.flat
    edge_of = town.footways.by_segment(chosen)[:-1]
    west, south, east, north = area.bounds
    low, high = np.minimum(flat[:-1], flat[1:]), np.maximum(flat[:-1], flat[1:])
    near = (edge_of != NOWHERE) & (low <= (east, north)).all(axis=1) & (high >= (west, south)).all(axis=1)
    return list(np.unique(edge_of[near]).tolist())


def _length_along(street: shapely.LineString, part: shapely.Geometry) -> float:
    if part.is_empty:
        return 0
    return float(np.ptp(shapely.line_locate_point(street, shapely.points(shapely.get_coordinates(part)))))
