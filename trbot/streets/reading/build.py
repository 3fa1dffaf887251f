"""From a file's bytes to the contents of a town."""

import datetime
import html
import re
from collections.abc import Callable

import numpy as np

from trbot.errors import InputError
from trbot.streets.contents import Contents
from trbot.streets.geo import Bounds, Flags, Floats
from trbot.streets.reading import graphs
from trbot.streets.reading.driving_side import keeps_left
from trbot.streets.reading.extract import Extract, Road, require_area
from trbot.streets.reading.graphml import read_graphml
from trbot.streets.reading.osm import read_osm
from trbot.streets.reading.overpass import read_overpass, require_complete
from trbot.streets.reading.unpack import Kind, unpacked
from trbot.streets.tag_rules.pedestrian_rules import FOOTWAYS
from trbot.streets.tag_rules.timed_rules import names_a_year
from trbot.streets.tag_rules.truck_rules import is_road
from trbot.streets.town_limits import MEGABYTE
from trbot.streets.ways import Ways

_TAIL_BYTES = MEGABYTE // 100
_MOST_ROADS_LOST = 0.2


def build_contents(content: bytes, name: str, crop: Bounds | None, progress: Callable[[str, float], None]) -> Contents:
    """Read a street file, or its part within `crop`. `progress` hears a message and the share done, and may raise."""

    def while_reading(share: float) -> None:
        progress("Cropping the map" if crop else "Reading the streets", 0.02 + 0.58 * share)

    while_reading(0)
    extract = _read(*unpacked(content, name), name, crop, while_reading)
    if not any(is_road(road.tags) for road in extract.roads):
        where = "around the orders. Check that they lie in this town" if crop else "in it. Choose another area"
        raise InputError(f"{name} has no roads that a truck could drive {where}.")
    ways = _ways(sorted(extract.roads, key=lambda road: road.id))
    bounds = _bounds(ways.points, crop, extract.bounds)
    require_area(bounds, name)

    on_streets, way_ids = set(ways.nodes.tolist()), set(ways.ids.tolist())
    node_tags = {node: tags for node, tags in sorted(extract.node_tags.items()) if node in on_streets}
    restrictions = [rule for rule in extract.restrictions if way_ids.intersection(rule.from_ways)]
    via_nodes = {rule.via_node for rule in restrictions if rule.via_node is not None}
    truck_edges = graphs.truck_edges(
        ways, via_nodes.union(node_tags), lambda share: progress("Building the truck network", 0.6 + 0.15 * share)
    )
    if not len(truck_edges):
        raise InputError(f"{name} has no road with a usable direction of travel. Choose another area.")
    # Breaking footways where roads break lets one closure shut the same stretch in both.
    foot_edges = graphs.foot_edges(
        ways,
        set(ways.nodes[truck_edges].ravel().tolist()).union(node_tags),
        lambda share: progress("Building the robot network", 0.75 + 0.15 * share),
    )
    progress("Drawing the town", 0.9)
    outside = ways.nodes[~_inside(ways.points, bounds)]
    every_tag_set = (*ways.tag_sets, *node_tags.values(), *(rule.tags for rule in restrictions))
    return Contents(
        bounds=bounds,
        left_hand=keeps_left(ways, bounds.centre),
        notes=_notes(extract, ways),
        ways=ways,
        truck_edges=truck_edges,
        foot_edges=foot_edges,
        node_tags=node_tags,
        border_nodes=np.union1d(outside, np.array(list(extract.border_nodes), dtype=np.int64)),
        restrictions=restrictions,
        addresses=extract.addresses,
        other_names=extract.other_names,
        parking=np.array(extract.parking).reshape(-1, 2),
        features=extract.features.finish(bounds),
        place_names=dict(sorted(extract.place_names.items())),
        read_on=datetime.date.today() if any(map(names_a_year, every_tag_set)) else None,
    )


def _read(kind: Kind, content: bytes, name: str, crop: Bounds | None, progress: Callable[[float], None]) -> Extract:
    extract = Extract(crop)
    if kind == "json":
        read_overpass(content, name, extract)
    elif kind == "graphml":
        read_graphml(content, name, extract)
    else:
        if kind == "osm" and (remark := re.search(rb"<remark>([^<]*)", content[-_TAIL_BYTES:])):
            require_complete(html.unescape(remark[1].decode(errors="replace")), name)
        read_osm(content, kind, name, extract, progress)
    return extract


def _ways(roads: list[Road]) -> Ways:
    tag_sets: dict[tuple[tuple[str, str], ...], int] = {}
    tag_index = [tag_sets.setdefault(tuple(sorted(road.tags.items())), len(tag_sets)) for road in roads]
    starts = np.cumsum([0, *(len(road.nodes) for road in roads)])
    return Ways(
        points=np.array([point for road in roads for point in road.points]).round(7),
        nodes=np.array([node for road in roads for node in road.nodes], dtype=np.int64),
        steps_mm=np.ones(starts[-1], dtype=np.int64),  # measured as the graphs are built
        starts=starts,
        ids=np.array([road.id for road in roads], dtype=np.int64),
        tag_index=np.array(tag_index, dtype=np.int64),
        names=[road.name for road in roads],
        tag_sets=[dict(tags) for tags in tag_sets],
    )


def _bounds(points: Floats, crop: Bounds | None, declared: Bounds | None) -> Bounds:
    """The area that the map covers in full. Long ways stick out of it, and a file's own claim may be wrong."""
    bounds = Bounds.around(points)
    if crop:
        bounds = _overlap(bounds, crop)
    if declared and _inside(points, declared)[_inside(points, bounds)].mean() > 0.5:
        bounds = _overlap(bounds, declared)
    return bounds


def _overlap(a: Bounds, b: Bounds) -> Bounds:
    return Bounds(max(a.south, b.south), max(a.west, b.west), min(a.north, b.north), min(a.east, b.east))


def _inside(points: Floats, bounds: Bounds) -> Flags:
    return np.asarray(((points >= (bounds.south, bounds.west)) & (points <= (bounds.north, bounds.east))).all(axis=1))


def _notes(extract: Extract, ways: Ways) -> list[str]:
    notes = list(extract.notes)
    if not any(tags["highway"] in FOOTWAYS for tags in ways.tag_sets):
        notes.append("This map has no footways, so robots use the streets.")
    if extract.roads_without_points > _MOST_ROADS_LOST * extract.roads_seen:
        notes.append(
            f"{extract.roads_without_points:,} of the file's {extract.roads_seen:,} streets and paths are left out, "
            "as it lacks their points. Export it again with the nodes of every way."
        )
    if extract.crop:
        notes.append("The map was cropped to the orders' surroundings. Load it again if you add orders further out.")
    return notes
