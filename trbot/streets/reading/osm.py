"""Reads .osm.pbf and .osm files, through osmium."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import osmium

from trbot.errors import InputError
from trbot.streets.geo import Bounds, LatLon
from trbot.streets.reading.cropping import IDS_AT_ONCE, elements, members_of, point_of, read_cropped
from trbot.streets.reading.extract import NODE_KEYS, WAY_KEYS, Extract, require_area
from trbot.streets.reading.unpack import damaged, pbf_parts
from trbot.streets.town_limits import MEGABYTE

_COUNT_EVERY = 20_000
_ELEMENTS_IN_A_CITY = 500_000
_PART_BYTES = 2 * MEGABYTE
_LONGEST_WAY_M = 10_000
_LONGEST_BUILDING_M = 300
_TRUST_HEADER_FROM_BYTES = 20 * MEGABYTE  # a smaller file is quickly read, and judged by its streets
_POINT_IN_WAY = re.compile(rb'<nd ref="\d+" lat=')
_DELETED = re.compile(rb"<(node|way|relation)\s+id=.(-?\d+).\s[^>]*?action=.delete")


def read_osm(content: bytes, kind: str, name: str, extract: Extract, progress: Callable[[float], None]) -> None:
    """Add a file's elements to `extract`. `progress` hears now and then roughly what share is done, and may raise."""
    try:
        _Reader(content, kind, name, extract, progress).read()
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise damaged(name, error) from error


class _Reader:
    """Makes a pass for each kind of element, since Overpass and editors write them in any order."""

    def __init__(
        self, content: bytes, kind: str, name: str, extract: Extract, progress: Callable[[float], None]
    ) -> None:
        self._progress, self._count = progress, 0
        self._name, self._is_large = name, len(content) > _TRUST_HEADER_FROM_BYTES
        self._buffer = osmium.io.FileBuffer(content, kind)
        self._extract = extract
        self._reach = extract.crop.grown(_LONGEST_WAY_M) if extract.crop else None
        self._near = extract.crop.grown(_LONGEST_BUILDING_M) if extract.crop else None
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locations.ignore_errors()
        self._parts = pbf_parts(content, name, _PART_BYTES) if kind == "pbf" else []
        # Ways may hold their own points, as after Overpass's `out geom`. A look-up by node would wipe those out.
        has_points = _ways_hold_points(self._parts) if kind == "pbf" else _POINT_IN_WAY.search(content)
        self._locating = [] if has_points else [self._locations]
        # An editor's file keeps what was deleted in it, and marks it so.
        edited = kind == "osm" and b"JOSM" in content[:1000]
        self._deleted = {(m[1][:1].decode(), int(m[2])) for m in _DELETED.finditer(content)} if edited else set()

    def read(self) -> None:
        extract = self._extract
        box = osmium.FileProcessor(self._buffer, osmium.osm.NOTHING).header.box()
        if box.valid():
            extract.bounds = Bounds(box.bottom_left.lat, box.bottom_left.lon, box.top_right.lat, box.top_right.lon)
            if self._is_large and not extract.crop:
                require_area(extract.bounds, self._name)
        if extract.crop and self._parts and self._locating:
            read_cropped(self._parts, extract.crop, extract, self._progress)
        else:
            self._read_all()

    def _read_all(self) -> None:
        extract = self._extract
        for relation in self._each(osmium.osm.RELATION, osmium.filter.KeyFilter("type")):
            if relation.tags["type"].startswith(("restriction", "multipolygon", "associatedStreet", "street")):
                extract.add_relation(relation.id, dict(relation.tags), members_of(relation))
        for node in self._each(osmium.osm.NODE, self._locations, osmium.filter.KeyFilter(*NODE_KEYS)):
            if (point := point_of(node.location)) and not self._is_far(point, node, "addr:housenumber"):
                extract.add_node(node.id, point, dict(node.tags))
        members = extract.member_ways
        for way in self._each(osmium.osm.WAY, osmium.filter.KeyFilter(*WAY_KEYS), *self._locating):
            members.discard(way.id)
            self._add_way(way)
        if members:
            by_id = [osmium.filter.IdFilter(members)] if 0 < min(members) <= max(members) < IDS_AT_ONCE else []
            for way in self._each(osmium.osm.WAY, *by_id, *self._locating):
                if way.id in members:
                    self._add_way(way)

    def _each(self, entities: Any, *filters: Any) -> Iterator[Any]:
        for element in elements(self._buffer, entities, *filters):
            self._count += 1
            if self._count % _COUNT_EVERY == 0:
                self._progress(self._count / (self._count + _ELEMENTS_IN_A_CITY))  # a file does not say how many
            if not (self._deleted and (element.type_str(), element.id) in self._deleted):
                yield element

    def _is_far(self, point: LatLon | None, element: Any, small_if_tagged: str) -> bool:
        """A quick test that spares reading most of a large extract. A long way may start far outside the crop."""
        if not (point and self._near and self._reach) or self._near.contains(*point):
            return False
        return not self._reach.contains(*point) or small_if_tagged in element.tags

    def _add_way(self, way: Any) -> None:
        nodes = way.nodes
        if len(nodes) < 2 or (self._near and self._is_far(point_of(nodes[0].location), way, "building")):
            return
        refs, points = [], []
        for node in nodes:
            refs.append(node.ref)
            points.append(point_of(node.location) if node.ref >= 0 else self._new_nodes.get(node.ref))
        self._extract.add_way(way.id, refs, points, dict(way.tags))

    @cached_property
    def _new_nodes(self) -> dict[int, LatLon | None]:
        """Nodes drawn in an editor have negative ids, which osmium's index leaves out."""
        return {node.id: point_of(node.location) for node in self._each(osmium.osm.NODE) if node.id < 0}


def _ways_hold_points(parts: list[bytes]) -> bool:
    """Judged by one way. The last parts of a file have the ways."""
    for part in reversed(parts):
        for way in elements(osmium.io.FileBuffer(part, "pbf"), osmium.osm.WAY):
            if any(node.location.valid() for node in way.nodes):
                return True
            if "highway" in way.tags:
                return False
    return False
