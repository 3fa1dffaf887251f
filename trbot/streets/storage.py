"""A town as bytes: a zip of one JSON header and some tables of whole numbers. Nothing in it can run.

Scenario files hold these bytes, so every later release must go on reading each version. A version also fixes
how its tags are read, since a stored plan must keep its travel times: see `RuleContext.old_rules`.
"""

import datetime
import io
import json
import zipfile
import zlib
from dataclasses import asdict, astuple
from typing import Any

import numpy as np

from trbot.errors import InputError
from trbot.streets.addresses import Address
from trbot.streets.contents import FEATURE_KINDS, PER_DEGREE, Contents, Restriction, Shapes
from trbot.streets.geo import Bounds, Floats, Ints, require_point
from trbot.streets.tag_rules.truck_rules import is_road
from trbot.streets.town_limits import MAX_PARSED_BYTES, MAX_STREET_POINTS, MAX_UNPACKED_BYTES, TooLargeError
from trbot.streets.ways import Ways

FORMAT = "trbot-town"
VERSION = 2
_HEADER = "town.json"
_INTEGER = np.dtype("<i8")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, TypeError, ValueError, RuntimeError)


def pack(name: str, contents: Contents) -> bytes:
    """The same town always gives the same bytes."""
    ways = contents.ways
    header = {
        "format": FORMAT,
        "version": 1 if contents.old_rules else VERSION,
        "name": name,
        "bounds": astuple(contents.bounds),
        "left_hand": contents.left_hand,
        "notes": contents.notes,
        "names": ways.names,
        "tag_sets": ways.tag_sets,
        "node_tags": contents.node_tags,
        "restrictions": [asdict(restriction) for restriction in contents.restrictions],
        "addresses": [list(vars(address).values()) for address in contents.addresses],
        "other_names": contents.other_names,
        "place_names": contents.place_names,
    }
    if contents.read_on:
        header["read_on"] = contents.read_on.isoformat()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        members = {_HEADER: json.dumps(header).encode()}
        members |= {name: _as_steps(table) for name, table in _tables(contents).items()}
        for member, content in members.items():
            archive.writestr(zipfile.ZipInfo(member), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _tables(contents: Contents) -> dict[str, Ints]:
    ways = contents.ways
    tables = {name: getattr(ways, name) for name in ("nodes", "steps_mm", "starts", "ids", "tag_index")}
    tables |= {name: getattr(contents, name) for name in ("truck_edges", "foot_edges", "border_nodes")}
    tables |= {"points": _whole(ways.points), "parking": _whole(contents.parking)}
    for kind, shapes in contents.features.items():
        tables |= {
            f"{kind}.points": _whole(shapes.points),
            f"{kind}.starts": shapes.starts,
            f"{kind}.holes": shapes.holes,
        }
    return tables


def _whole(points: Floats) -> Ints:
    return np.rint(points * PER_DEGREE).astype(np.int64)


def _as_steps(table: Ints) -> bytes:
    """Each row less the one before, which compresses far better."""
    return np.diff(table, axis=0, prepend=0).astype(_INTEGER).tobytes()


def unpack(content: bytes) -> tuple[str, Contents]:
    """A town's name and contents. Raises `InputError` if the bytes are damaged or from a newer release."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            too_large = sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES // 2
            if too_large or archive.getinfo(_HEADER).file_size > MAX_PARSED_BYTES:
                raise TooLargeError("The saved town unpacks to more than any real one. Load its streets again.")
            header = json.loads(_member(archive, _HEADER))
            _require(header["format"] == FORMAT)
            if header["version"] > VERSION:
                raise _NewerError("The town was saved by a newer trbot. Upgrade trbot to open it.")
            contents = _contents(header, archive)
            _check(contents)
            return str(header["name"]), contents
    except (TooLargeError, _NewerError):
        raise
    except (*_DAMAGE, AttributeError) as error:
        raise InputError("The saved town is damaged. Load its streets again.") from error


class _NewerError(InputError):
    pass


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size)  # never more than was declared and checked


def _contents(header: dict[str, Any], archive: zipfile.ZipFile) -> Contents:
    def table(name: str, *row: int) -> Ints:
        return np.frombuffer(_member(archive, name), _INTEGER).reshape(-1, *row).cumsum(axis=0)

    def points(name: str) -> Floats:
        degrees = table(name, 2) / PER_DEGREE
        _require((np.abs(degrees) <= (90, 180)).all())
        return degrees

    columns = (table(name) for name in ("nodes", "steps_mm", "starts", "ids", "tag_index"))
    nodes, steps_mm, starts, ids, tag_index = columns
    return Contents(
        bounds=Bounds(*header["bounds"]),
        left_hand=bool(header["left_hand"]),
        notes=header["notes"],
        ways=Ways(points("points"), nodes, steps_mm, starts, ids, tag_index, header["names"], header["tag_sets"]),
        truck_edges=table("truck_edges", 2),
        foot_edges=table("foot_edges", 2),
        node_tags={int(node): tags for node, tags in header["node_tags"].items()},
        border_nodes=table("border_nodes"),
        restrictions=[Restriction(**fields) for fields in header["restrictions"]],
        addresses=[Address(*fields) for fields in header["addresses"]],
        other_names=header["other_names"],
        parking=points("parking"),
        features={
            kind: Shapes(points(f"{kind}.points"), table(f"{kind}.starts"), table(f"{kind}.holes"))
            for kind in FEATURE_KINDS
        },
        place_names=header.get("place_names", {}),
        old_rules=header["version"] == 1,
        read_on=datetime.date.fromisoformat(header["read_on"]) if "read_on" in header else None,
    )


def _check(contents: Contents) -> None:
    """The zip's checksums catch accidents; this catches a file that was put together wrongly."""
    ways = contents.ways
    _require(0 < len(ways.points) == len(ways.nodes) == len(ways.steps_mm) <= MAX_STREET_POINTS)
    _require(len(ways.ids) == len(ways.tag_index) == len(ways.names) == len(ways.starts) - 1)
    _require((ways.steps_mm > 0).all() and _all_below(ways.tag_index, len(ways.tag_sets)))
    _require(all("highway" in tags for tags in ways.tag_sets))
    runs: list[Ways | Shapes] = [ways, *contents.features.values()]
    for run in runs:
        _require(run.starts[0] == 0 and run.starts[-1] == len(run.points) and (np.diff(run.starts) > 1).all())
    for shapes in contents.features.values():
        _require(len(shapes.holes) == len(shapes.starts) - 1 and not shapes.holes[:1].any())
    for edges in (contents.truck_edges, contents.foot_edges):
        _require(_all_below(edges, len(ways.points)) and (edges[:, 0] != edges[:, 1]).all())
        _require((ways.way_of[edges[:, 0]] == ways.way_of[edges[:, 1]]).all())
    road_tags = np.unique(ways.tag_index[ways.way_of[contents.truck_edges]])
    _require(len(road_tags) > 0 and all(is_road(ways.tag_sets[index]) for index in road_tags))
    _check_text(contents)


def _check_text(contents: Contents) -> None:
    texts = [*contents.notes, *contents.ways.names, *contents.other_names.values(), *contents.place_names.values()]
    for tags in (*contents.ways.tag_sets, *contents.node_tags.values(), *(r.tags for r in contents.restrictions)):
        texts += tags.values()
    for address in contents.addresses:
        texts += address.street, address.number, address.city, address.postcode
        require_point(address.lat, address.lon)
    _require(all(isinstance(text, str) for text in texts))
    for rule in contents.restrictions:
        _require(all(isinstance(i, int) for i in (*rule.from_ways, *rule.via_ways, *rule.to_ways, rule.via_node or 0)))


def _all_below(indices: Ints, count: int) -> bool:
    return bool(((indices >= 0) & (indices < count)).all())


def _require(condition: bool | np.bool_) -> None:
    if not condition:
        raise ValueError("inconsistent tables")
