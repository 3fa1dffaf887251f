"""Reads an Overpass reply in JSON, from `out body` or `out geom`."""

import json
from typing import Any

from trbot.errors import InputError
from trbot.streets.geo import Bounds, LatLon
from trbot.streets.reading.extract import Extract
from trbot.streets.reading.unpack import KINDS_READ, damaged

_LARGEST_ID = 2**62


def read_overpass(content: bytes, name: str, extract: Extract) -> None:
    """Add the reply's elements to `extract`. `name` is the file's, for messages."""
    try:
        reply = json.loads(content)
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not in UTF-8, as JSON must be. Save it again as UTF-8.") from error
    except (ValueError, RecursionError) as error:
        raise damaged(name, error) from error
    if not isinstance(reply, dict) or "elements" not in reply:
        raise InputError(f"{name} is JSON, but not a reply from Overpass: it has no elements. {KINDS_READ}")
    require_complete(str(reply.get("remark", "")), name)
    try:
        _add_elements(reply, extract)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise damaged(name, "an element is not as Overpass writes it") from error


def require_complete(remark: str, name: str) -> None:
    """Overpass reports a failure in a remark, after whatever part of the map it had sent by then."""
    if "error" in remark.lower() or "timed out" in remark.lower():
        said = " ".join(remark.split())[:160]
        raise InputError(f"{name} is only part of a map, as Overpass gave up ({said}). Download a smaller area.")


def _add_elements(reply: dict[str, Any], extract: Extract) -> None:
    if box := reply.get("bounds"):
        extract.bounds = Bounds(box["minlat"], box["minlon"], box["maxlat"], box["maxlon"])
    found: dict[str, dict[int, Any]] = {"node": {}, "way": {}, "relation": {}}
    for element in reply["elements"]:
        # An element may come twice: once with its tags, and once bare as part of another.
        same_kind = found.get(element["type"])
        if same_kind is None and element.keys() & {"lat", "nodes", "members"}:  # areas and counts have none of these
            raise ValueError(element["type"])
        if same_kind is not None and ("tags" in element or _id(element["id"]) not in same_kind):
            same_kind[_id(element["id"])] = element
    for number, relation in found["relation"].items():
        members = [(m["type"][0], _id(m["ref"]), m["role"]) for m in relation.get("members", [])]
        extract.add_relation(number, _tags(relation), members)
    points = {node: _point(element) for node, element in found["node"].items()}
    for node, element in found["node"].items():
        if "tags" in element and (point := points[node]):
            extract.add_node(node, point, _tags(element))
    for way, element in found["way"].items():
        nodes = [_id(node) for node in element.get("nodes", [])]
        line = [_point(at) for at in element["geometry"]] if "geometry" in element else list(map(points.get, nodes))
        if len(nodes) > 1:
            extract.add_way(way, nodes, line, _tags(element))


def _id(value: Any) -> int:
    if abs(int(value)) > _LARGEST_ID:
        raise ValueError(value)
    return int(value)


def _tags(element: dict[str, Any]) -> dict[str, str]:
    return {key: str(value) for key, value in (element.get("tags") or {}).items()}


def _point(element: dict[str, Any] | None) -> LatLon | None:
    if not element or "lat" not in element:
        return None
    lat, lon = float(element["lat"]), float(element["lon"])
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError(lat, lon)
    return lat, lon
