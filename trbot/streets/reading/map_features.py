"""Water, parks, buildings and railways. Whatever cannot be pieced together is left out."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely

from trbot.streets.contents import AREA_KINDS, FEATURE_KINDS, Shapes
from trbot.streets.geo import Bounds, Floats, LatLon
from trbot.streets.tag_rules.measures import Tags

_MOST_OF_A_KIND = 300_000
_OFFSHORE_DEGREES = 2e-5
_LOOSE_END_DEGREES = 0.003
_KINDS = {
    "natural": {"water": "water", "coastline": "coast", "wood": "park"},
    "waterway": {"riverbank": "water", "dock": "water", "river": "river", "canal": "river"},
    "landuse": dict.fromkeys(("forest", "grass", "meadow", "cemetery", "recreation_ground", "village_green"), "park")
    | {"reservoir": "water", "basin": "water"},
    "leisure": dict.fromkeys(("park", "garden", "common", "golf_course"), "park"),
    "railway": dict.fromkeys(("rail", "light_rail", "narrow_gauge"), "rail"),
}


def feature_kind(tags: Tags) -> str | None:
    """What to draw an element as; None if it is not drawn."""
    if tags.get("tunnel", "no") != "no" or tags.get("location") == "underground":
        return None
    if tags.get("building", "no") != "no":
        return "building"
    return next((kinds[tags[key]] for key, kinds in _KINDS.items() if tags.get(key) in kinds), None)


class MapFeatures:
    """Gathers the shapes for the map's backdrop, and those that nobody can walk across."""

    def __init__(self) -> None:
        self.member_ways: set[int] = set()
        self._shapes: dict[str, list[list[Floats]]] = {kind: [] for kind in (*FEATURE_KINDS, "coast")}
        self._multipolygons: list[tuple[str, list[int], list[int]]] = []
        self._members: dict[int, list[Floats]] = {}

    def expect_multipolygon(self, kind: str, outer: list[int], inner: list[int]) -> None:
        """Note an area whose outlines, given by way id, are still to come."""
        if kind in AREA_KINDS:
            self._multipolygons.append((kind, outer, inner))
            self.member_ways.update(outer, inner)

    def add_member(self, way: int, points: Sequence[LatLon | None]) -> None:
        """Keep a way's points, if a multipolygon needs them."""
        if way in self.member_ways:
            self._members[way] = list(_runs(points))

    def add_way(self, tags: Tags, points: Sequence[LatLon | None], *, closed: bool) -> None:
        """Keep a way, if its tags make it something to draw."""
        kind = feature_kind(tags)
        if kind is None or len(self._shapes[kind]) >= _MOST_OF_A_KIND:
            return
        if kind not in AREA_KINDS:
            runs = [[run] for run in _runs(points)]
            self._shapes[kind] += runs
            if tags.get("railway") == "rail" and tags.get("bridge", "no") == "no" and "service" not in tags:
                self._shapes["tracks"] += runs
        elif closed and len(ring := [point for point in points if point]) > 3:
            self._shapes[kind].append([np.array(ring if ring[0] == ring[-1] else [*ring, ring[0]])])

    def finish(self, bounds: Bounds) -> dict[str, Shapes]:
        """The shapes of each kind, with multipolygons and the sea pieced together."""
        frame = shapely.box(bounds.south, bounds.west, bounds.north, bounds.east)
        for kind, outer, inner in self._multipolygons:
            area = self._enclosed(outer).difference(self._enclosed(inner))
            if area.intersects(frame):
                self._shapes[kind] += _rings(area if kind == "building" else area.intersection(frame))
            elif kind == "water":  # its far bank is outside the extract, so draw the near one
                banks = [run for way in outer for run in self._members.get(way, [])]
                self._shapes["river"] += [[run] for run in banks if shapely.linestrings(run).intersects(frame)]
        coast = [run for (run,) in self._shapes["coast"]]
        sea = _sea(coast, frame)
        self._shapes["water"] += sea
        self._shapes["river"] += [] if sea else self._shapes["coast"]
        return {kind: _packed(self._shapes[kind]) for kind in FEATURE_KINDS}

    def _enclosed(self, ways: list[int]) -> shapely.Geometry:
        lines = [shapely.linestrings(run) for way in ways for run in self._members.get(way, [])]
        return shapely.union_all(_faces(lines))


def _runs(points: Sequence[LatLon | None]) -> Iterator[Floats]:
    for known, run in groupby(points, lambda point: point is not None):
        if known and len(line := list(run)) > 1:
            yield np.array(line)


def _faces(lines: list[shapely.Geometry]) -> list[shapely.Geometry]:
    return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines)))))


def _sea(coast: list[Floats], frame: shapely.Polygon) -> list[list[Floats]]:
    """The parts of the frame that have the coastline's right-hand side, which is the wet one."""
    if not coast:
        return []
    middles = np.concatenate([(run[1:] + run[:-1]) / 2 for run in coast])
    steps = np.concatenate([np.diff(run, axis=0) for run in coast])
    right = steps[:, ::-1] * (-1, 1) * _OFFSHORE_DEGREES / np.maximum(np.hypot(*steps.T), 1e-12)[:, None]
    sea = []
    shore = [shapely.linestrings(run) for run in coast]
    for face in _faces([frame.exterior, *(line.intersection(frame) for line in (*shore, *_to_frame(shore, frame)))]):
        wet, dry = (shapely.contains_xy(face, *(middles + side * right).T).sum() for side in (1, -1))
        if wet > 10 * dry:
            sea += _rings(face)
    return sea


def _to_frame(shore: list[shapely.Geometry], frame: shapely.Polygon) -> Iterator[shapely.Geometry]:
    """An extract cuts its coastline at the last node inside. These lines lead from each such end out of the frame."""
    for end in shapely.get_parts(shapely.MultiLineString(shore).boundary):
        line = shapely.shortest_line(end, frame.buffer(_OFFSHORE_DEGREES, join_style="mitre").exterior)
        if line.length < _LOOSE_END_DEGREES:
            yield line


def _rings(area: shapely.Geometry) -> list[list[Floats]]:
    polygons = [part for part in shapely.get_parts(area) if part.geom_type == "Polygon" and not part.is_empty]
    return [[np.array(ring.coords) for ring in (polygon.exterior, *polygon.interiors)] for polygon in polygons]


def _packed(shapes: list[list[Floats]]) -> Shapes:
    runs = [run for shape in shapes for run in shape]
    return Shapes(
        points=np.concatenate([np.empty((0, 2)), *runs]),
        starts=np.cumsum([0, *map(len, runs)]),
        holes=np.array([index > 0 for shape in shapes for index in range(len(shape))], dtype=np.int64),
    )
