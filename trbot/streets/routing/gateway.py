"""Where trucks from a depot outside the map enter the town, and where they leave it."""

import functools
from dataclasses import dataclass

import numpy as np
import shapely

from trbot.streets.geo import Flags, Floats, Ints, LatLon, metres_between, require_point
from trbot.streets.profiles import TruckProfile
from trbot.streets.routing.kerbs import Kerbs, kerbside_points
from trbot.streets.routing.reach import depot_kerbs
from trbot.streets.routing.truck_graph import TruckGraph, truck_graph
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_SNAP_METRES

# Our assumptions about the roads beyond the map.
DETOUR_FACTOR = 1.3
APPROACH_KMH = 40

_EDGE_BAND_METRES = 250
_TOWN_SAMPLES = 9


@dataclass(frozen=True)
class Gateway:
    """A depot snapped at `entry` faces the way into town, and one at `exit` the way out.

    `km` and `minutes` estimate the drive between the depot and the town's edge, one way, from the distance.
    """

    entry: LatLon
    exit: LatLon
    km: float
    minutes: float


@functools.lru_cache(maxsize=32)
def find_gateway(town: Town, truck: TruckProfile, depot: LatLon) -> Gateway | None:
    """The places near the map's edge that make the drive from `depot` into town, and back, the quickest.

    None if the depot needs none, being on the map or beside one of its streets; or if this truck can use no street.
    """
    require_point(*depot)
    kerbs, graph = depot_kerbs(town, truck), truck_graph(town, truck, ())
    if town.bounds.contains(*depot) or not len(kerbs.index):
        return None
    if kerbs.index.nearest(np.array([depot])).metres[0] <= MAX_SNAP_METRES:
        return None
    roads = town.roads
    main_part = np.bincount(graph.part, roads.length_mm * kerbs.usable).argmax()
    edges = np.flatnonzero(kerbs.usable & (graph.part == main_part))
    middles = town.contents.ways.points_at(roads.positions(edges, roads.length_mm[edges] // 2))
    outside_km = metres_between(depot, middles) * DETOUR_FACTOR / 1000
    outside_seconds = np.where(_near_the_edge(town, middles), outside_km / APPROACH_KMH * 3600, np.inf)
    inward, outward = _seconds_inside(graph, edges)
    best = [int((outside_seconds + inside).argmin()) for inside in (inward, outward)]
    way_in, way_out = (_point_on(town, int(edges[index]), middles[index]) for index in best)
    km = float(outside_km[best].mean())
    return Gateway(way_in, way_out, round(km, 1), round(km / APPROACH_KMH * 60, 1))


def _near_the_edge(town: Town, points: Floats) -> Flags:
    """Only there may the estimate take over from real streets, or it would fly over the town's slow ones."""
    plane, bounds = town.contents.ways.plane, town.bounds
    flat, (low, high) = plane.flatten(points), plane.flatten([(bounds.south, bounds.west), (bounds.north, bounds.east)])
    outline = shapely.MultiPoint(np.clip(flat, low, high)).convex_hull
    if outline.geom_type != "Polygon":
        return np.ones(len(points), dtype=bool)
    return np.asarray(shapely.distance(outline.boundary, shapely.points(np.clip(flat, low, high))) <= _EDGE_BAND_METRES)


def _seconds_inside(graph: TruckGraph, edges: Ints) -> tuple[Floats, Floats]:
    """The mean drive from each edge to some streets all over town, and the mean drive back."""
    samples = edges[np.linspace(0, len(edges) - 1, _TOWN_SAMPLES).astype(np.int64)]
    return graph.seconds_between_edges(edges, samples).mean(axis=1), graph.seconds_between_edges(samples, edges).mean(0)


def _point_on(town: Town, edge: int, middle: Floats) -> LatLon:
    """A point that snaps to this edge, in its direction."""
    only = Kerbs(town, np.arange(len(town.roads)) == edge)
    lat, lon = kerbside_points(town, only.snap(middle[None]))[0].tolist()
    return lat, lon
