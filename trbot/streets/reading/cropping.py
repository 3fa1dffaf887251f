"""Reads one area out of a large .osm.pbf. Osmium picks the elements, so that Python sees only those of the area.

Osmium has no filter by place. But it can list every node's position in a file, from which NumPy picks the ids that
osmium then filters by.
"""

import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.osm import NODE, RELATION, WAY

from trbot.errors import TrbotError
from trbot.streets.geo import Bounds, Ints, LatLon
from trbot.streets.reading.extract import NODE_KEYS, TOWN_REACH_M, TOWNS, Extract, Member
from trbot.streets.town_limits import MEGABYTE

Way = tuple[int, list[int], list[LatLon | None], dict[str, str]]  # as `Extract.add_way` takes it

_INDEX_ENTRY = np.dtype([("id", "=u8"), ("lon", "=i4"), ("lat", "=i4")])
_INDEX_GROWTH = 4  # the index's size over the file's, at most
_PER_DEGREE = 10**7
# A filter takes a bit for every id in its range, and node ids run past 10¹⁰. So they are taken 512 MB at a time.
IDS_AT_ONCE = 2**32


def read_cropped(parts: list[bytes], crop: Bounds, extract: Extract, progress: Callable[[float], None]) -> None:
    """`parts` are the file in pieces, each a PBF file itself. `progress` hears the share done after each."""
    with tempfile.TemporaryDirectory(prefix="trbot-", ignore_cleanup_errors=True) as folder:
        # Osmium maps the index into memory, and would crash on a full disk.
        needed = _INDEX_GROWTH * sum(map(len, parts)) + 20 * MEGABYTE
        if shutil.disk_usage(folder).free < needed:
            raise TrbotError(
                f"Cropping needs {needed // MEGABYTE:,} MB in {Path(folder).parent}. Free some space there."
            )
        _Cropper(parts, crop, Path(folder) / "nodes", progress).read(extract)


def elements(content: Any, entities: Any, *filters: Any) -> Iterator[Any]:
    """The elements of some kinds that pass every filter. Each is valid only until the next is read."""
    processor: Any = osmium.FileProcessor(content, entities)
    for step in filters:
        processor = processor.with_filter(step)
    return (element for element in processor if element.visible)


def point_of(location: Any) -> LatLon | None:
    """An osmium location as (lat, lon); None for a node that the file lacks."""
    return (location.lat, location.lon) if location.valid() else None


def members_of(relation: Any) -> list[Member]:
    """As `Extract.add_relation` takes them."""
    return [(member.type, member.ref, member.role) for member in relation.members]


class _Cropper:
    def __init__(self, parts: list[bytes], crop: Bounds, index: Path, progress: Callable[[float], None]) -> None:
        self._parts = [osmium.io.FileBuffer(part, "pbf") for part in parts]
        self._crop, self._index, self._progress = crop, index, progress
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map(f"sparse_file_array,{index}"))
        self._locations.ignore_errors()

    def read(self, extract: Extract) -> None:
        inside, id_ranges = self._index_nodes(extract)
        # Nodes come first in all but hand-made files, so the rest are soon found.
        later = [part for part in self._each(self._parts, 0.3, 0.35) if next(elements(part, WAY | RELATION), None)]
        ways = self._ways_through(inside, later)
        self._add_relations(ways.keys(), later, extract)
        # A street may run far out of the area, and a barrier on it counts there too.
        on_streets = [node for _, nodes, _, tags in ways.values() if "highway" in tags for node in nodes]
        self._add_nodes(np.union1d(inside, np.array(on_streets, dtype=np.int64)), id_ranges, extract)
        if missing := [way for way in extract.member_ways if way not in ways and 0 < way < IDS_AT_ONCE]:
            filters = osmium.filter.IdFilter(missing), self._locations
            ways |= {
                way.id: _copied(way) for part in self._each(later, 0.9, 1) for way in elements(part, WAY, *filters)
            }
        for way in sorted(ways):
            if len(ways[way][1]) > 1:
                extract.add_way(*ways[way])

    def _each(self, parts: list[Any], from_share: float, to_share: float) -> Iterator[Any]:
        for number, part in enumerate(parts):
            self._progress(from_share + (to_share - from_share) * number / len(parts))
            yield part

    def _index_nodes(self, extract: Extract) -> tuple[Ints, list[tuple[int, int]]]:
        """The ids of the nodes in the area, and each part's lowest and highest id. Notes the towns nearby too."""
        towns, reach = osmium.filter.TagFilter(*(("place", kind) for kind in TOWNS)), self._crop.grown(TOWN_REACH_M)
        inside, id_ranges, indexed = [], [], 0
        for part in self._each(self._parts, 0, 0.3):
            for node in elements(part, NODE, self._locations, towns):
                if (point := point_of(node.location)) and reach.contains(*point):
                    extract.add_place_names(dict(node.tags))
            new = np.fromfile(self._index, _INDEX_ENTRY, offset=indexed * _INDEX_ENTRY.itemsize)
            new = new[new["id"] > 0]  # the file grows in steps
            indexed += len(new)
            lat, lon, crop = new["lat"] / _PER_DEGREE, new["lon"] / _PER_DEGREE, self._crop
            inside.append(
                new["id"][(lat >= crop.south) & (lat <= crop.north) & (lon >= crop.west) & (lon <= crop.east)]
            )
            id_ranges.append((int(new["id"].min()), int(new["id"].max())) if len(new) else (0, -1))
        return np.sort(np.concatenate(inside).astype(np.int64)), id_ranges

    def _ways_through(self, nodes: Ints, parts: list[Any]) -> dict[int, Way]:
        ways: dict[int, Way] = {}
        bands = _in_bands(nodes)
        for number, band in enumerate(bands):
            tracker = osmium.IdTracker()
            for node in band:
                tracker.add_node(node)
            filters = tracker.contains_filter(), self._locations
            for part in self._each(parts, *(0.35 + 0.35 * done / len(bands) for done in (number, number + 1))):
                ways |= {way.id: _copied(way) for way in elements(part, WAY, *filters) if way.id not in ways}
            del tracker, filters
        return ways

    def _add_relations(self, ways: Iterable[int], parts: list[Any], extract: Extract) -> None:
        tracker = osmium.IdTracker()
        for way in ways:
            if 0 < way < IDS_AT_ONCE:
                tracker.add_way(way)
        of_houses = osmium.filter.TagFilter(("type", "associatedStreet"))  # its street may lie outside the area
        for part in self._each(parts, 0.7, 0.8):
            for wanted in (tracker.contains_filter(), of_houses):
                for relation in elements(part, RELATION, wanted):
                    extract.add_relation(relation.id, dict(relation.tags), members_of(relation))

    def _add_nodes(self, nodes: Ints, id_ranges: list[tuple[int, int]], extract: Extract) -> None:
        for part, (lowest, highest) in zip(self._each(self._parts, 0.8, 0.9), id_ranges, strict=True):
            for band in _in_bands(nodes[(nodes >= lowest) & (nodes <= highest)]):
                for node in elements(part, NODE, osmium.filter.IdFilter(band), osmium.filter.KeyFilter(*NODE_KEYS)):
                    if point := point_of(node.location):
                        extract.add_node(node.id, point, dict(node.tags))


def _in_bands(sorted_ids: Ints) -> list[list[int]]:
    cuts = np.flatnonzero(np.diff(sorted_ids // IDS_AT_ONCE)) + 1
    return [band.tolist() for band in np.split(sorted_ids, cuts) if len(band)]


def _copied(way: Any) -> Way:
    nodes, points = [], []
    for node in way.nodes:
        nodes.append(node.ref)
        points.append(point_of(node.location))
    return way.id, nodes, points, dict(way.tags)
