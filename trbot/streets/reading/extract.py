"""Gathers what trbot needs from a stream of OpenStreetMap elements, whatever file they came from."""

import sys
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from trbot.streets.addresses import Address, interpolated
from trbot.streets.contents import Restriction
from trbot.streets.geo import Bounds, LatLon
from trbot.streets.reading.map_features import MapFeatures, feature_kind
from trbot.streets.tag_rules.measures import CLASS_SPEEDS_KMH, Tags
from trbot.streets.tag_rules.pedestrian_rules import FOOTWAYS
from trbot.streets.tag_rules.truck_rules import is_crossing, with_delivery_access
from trbot.streets.town_limits import MAX_AREA_KM2, MAX_STREET_POINTS, TooLargeError

Member = tuple[str, int, str]  # "n", "w" or "r"; id; role

# An element with none of these keys is of no interest.
NODE_KEYS = (
    *("barrier", "highway", "kerb", "ford", "access", "vehicle", "motor_vehicle", "motorcar", "goods", "hgv"),
    *("maxheight", "maxweight", "maxwidth", "amenity", "addr:housenumber", "place"),
    *("crossing", "foot", "kerb:height", "step_count", "railway"),
    *(f"{key}:conditional" for key in ("access", "foot", "vehicle", "motor_vehicle", "motorcar", "goods", "hgv")),
)
WAY_KEYS = (
    *("highway", "building", "natural", "waterway", "landuse", "leisure", "railway", "amenity"),
    *("addr:housenumber", "addr:interpolation"),
)

TOWN_REACH_M = 10_000  # a town's node may lie this far from an address in it

# Tags that the rules read, by the part before the first colon.
_RULE_KEYS = frozenset(
    """access area barrier bridge conveying driving_side entrance foot footway ford goods hgv highway indoor junction
    kerb level location locked maxgcweight maxheight maxlength maxspeed maxweight maxweightrating maxwidth
    motor_vehicle motorcar motorroad oneway parking sac_scale segregated service sidewalk smoothness surface tunnel
    vehicle wheelchair width zone crossing height incline mtb step_count""".split()  # noqa: SIM905
)
_HOUSE_ROLES = ("house", "address")
TOWNS = frozenset({"city", "town", "village"})
_NAME_KEYS = frozenset({"name", "alt_name", "official_name", "short_name"})
_RESTRICTION_KEYS = ("restriction", "except", "type")
_MARKED_NODES = frozenset({"traffic_signals", "turning_circle", "turning_loop", "mini_roundabout", "elevator", "steps"})
_NO_RULE_ALONE = frozenset({"highway", "level", "wheelchair", "entrance", "crossing", "height"})
_NOT_STREET_LEVEL = frozenset({"underground", "multi-storey", "rooftop", "garage_boxes", "carports", "sheds"})

_SMALLER_AREA = "Load it with your orders, so that it is cropped to them, or use an extract of a smaller area."


@dataclass(frozen=True)
class Road:
    """A way, or the part of one that the extract has."""

    id: int
    nodes: list[int]
    points: list[LatLon]
    name: str
    tags: dict[str, str]


class Extract:
    """Add the relations first: they say which untagged ways are wanted."""

    def __init__(self, crop: Bounds | None = None) -> None:
        self.crop = crop
        self.bounds: Bounds | None = None
        self.roads: list[Road] = []
        self.node_tags: dict[int, dict[str, str]] = {}
        self.border_nodes: set[int] = set()
        self.restrictions: list[Restriction] = []
        self.addresses: list[Address] = []
        self.other_names: dict[str, str] = {}
        self.place_names: dict[str, str] = {}
        self.parking: list[LatLon] = []
        self.features = MapFeatures()
        self.notes: list[str] = []
        self._street_of_house: dict[tuple[str, int], str] = {}
        self._houses: dict[int, Address] = {}  # by node
        self._tags_by_outline: dict[int, Tags] = {}
        self._relation_by_outline: dict[int, int] = {}
        self._street_points = 0
        self.roads_seen = self.roads_without_points = 0

    def add_relation(self, relation: int, tags: Tags, members: Sequence[Member]) -> None:
        """Take in a turn restriction, a street's houses or a multipolygon; ignore any other relation."""

        def ids(kind: str, *roles: str) -> list[int]:
            return [ref for member_kind, ref, role in members if member_kind == kind and role in roles]

        kind = tags.get("type", "")
        if kind.startswith("restriction"):
            rules = {key: _tidied(value) for key, value in tags.items() if key.startswith(_RESTRICTION_KEYS)}
            via_node = next(iter(ids("n", "via")), None)
            self.restrictions.append(Restriction(rules, ids("w", "from"), via_node, ids("w", "via"), ids("w", "to")))
        elif kind in ("associatedStreet", "street") and "name" in tags:
            self._street_of_house |= {(of, ref): tags["name"] for of, ref, role in members if role in _HOUSE_ROLES}
        elif kind == "multipolygon" and (outer := ids("w", "outer", "")):
            if drawn := feature_kind(tags):
                self.features.expect_multipolygon(drawn, outer, ids("w", "inner"))
            if "addr:housenumber" in tags or _is_parking(tags):
                self._tags_by_outline[outer[0]] = tags
                self._relation_by_outline[outer[0]] = relation

    @property
    def member_ways(self) -> set[int]:
        """The ways that the relations need, whatever their tags."""
        return self.features.member_ways | self._tags_by_outline.keys()

    def add_node(self, node: int, point: LatLon, tags: Tags) -> None:
        """Take in a node's address, and any tags that the road rules read."""
        self._add_place(("n", node), point, tags)
        rules = _rule_tags(tags)
        is_crossed = is_crossing(rules) or tags.get("railway") in ("crossing", "tram_crossing")
        is_marked = rules.get("highway") in _MARKED_NODES or (is_crossed and rules.get("wheelchair") == "no")
        if is_marked or any(key.partition(":")[0] not in _NO_RULE_ALONE for key in rules):
            self.node_tags[node] = rules
        if "place" in tags and (not self.crop or self.crop.contains(*point) or tags["place"] in TOWNS):
            self.add_place_names(tags)

    def add_place_names(self, tags: Tags) -> None:
        """Take in the names of a town or a district, so that an address in it is known to be local."""
        self.place_names |= dict.fromkeys(_names(tags), tags.get("name", "") if tags["place"] in TOWNS else "")

    def add_way(self, way: int, nodes: Sequence[int], points: Sequence[LatLon | None], tags: Tags) -> None:
        """A point is None where the way runs past the extract's edge."""
        known = [point for point in points if point]
        self.features.add_member(way, points)
        if "highway" in tags:
            self.roads_seen += 1
            self.roads_without_points += len(known) < 2
        if not known or (self.crop and not any(self.crop.contains(*point) for point in known)):
            return
        if (kind := _tidied(tags.get("highway", ""))) in CLASS_SPEEDS_KMH or kind in FOOTWAYS:
            self._add_road(way, nodes, points, tags)
            return
        if "addr:interpolation" in tags and len(known) == len(points):
            self._add_houses_along(nodes, known, tags["addr:interpolation"])
        self.features.add_way(tags, points, closed=nodes[0] == nodes[-1])
        corners = set(known)
        centre = sum(lat for lat, _ in corners) / len(corners), sum(lon for _, lon in corners) / len(corners)
        is_outline = "addr:housenumber" not in tags and way in self._relation_by_outline
        self._add_place(
            ("r", self._relation_by_outline[way]) if is_outline else ("w", way),
            centre,
            {**self._tags_by_outline.get(way, {}), **tags},
        )

    def _add_road(self, way: int, nodes: Sequence[int], points: Sequence[LatLon | None], tags: Tags) -> None:
        name = unicodedata.normalize("NFC", tags.get("name") or tags.get("ref", ""))
        rules = with_delivery_access(_rule_tags(tags))
        self.other_names |= {other: name for other in _names(tags) if name and other != name}
        vertices = [next(repeats) for _, repeats in groupby(zip(nodes, points, strict=True), lambda vertex: vertex[0])]
        for _, run in groupby(vertices, lambda vertex: vertex[1] is None):
            part = [(node, point) for node, point in run if point]
            if len(part) < 2:
                self.border_nodes.update(node for node, _ in part)
                continue
            road = Road(way, [node for node, _ in part], [point for _, point in part], name, rules)
            self.border_nodes |= {road.nodes[0], road.nodes[-1]} - {nodes[0], nodes[-1]}
            self.roads.append(road)
            self._street_points += len(part)
        if self._street_points > MAX_STREET_POINTS:
            raise TooLargeError(f"The streets have over {MAX_STREET_POINTS:,} points, the limit. {_SMALLER_AREA}")

    def _add_houses_along(self, nodes: Sequence[int], points: list[LatLon], scheme: str) -> None:
        numbered = [(index, self._houses[node]) for index, node in enumerate(nodes) if node in self._houses]
        for (start, first), (end, last) in pairwise(numbered):
            self.addresses += interpolated(first, last, np.array(points[start : end + 1]), scheme)

    def _add_place(self, element: tuple[str, int], point: LatLon, tags: Tags) -> None:
        if self.crop and not self.crop.contains(*point):
            return
        if _is_parking(tags):
            self.parking.append(point)
        street = tags.get("addr:street") or tags.get("addr:place") or self._street_of_house.get(element)
        if street and (number := tags.get("addr:housenumber")):
            city, postcode = tags.get("addr:city", ""), tags.get("addr:postcode", "")
            self.addresses.append(Address(street, number, round(point[0], 7), round(point[1], 7), city, postcode))
            if element[0] == "n":
                self._houses[element[1]] = self.addresses[-1]


def require_area(bounds: Bounds, name: str) -> None:
    """Refuse a map that is beyond the limit."""
    if (area := bounds.area_km2) > MAX_AREA_KM2:
        raise TooLargeError(f"{name} covers {area:,.0f} km², and the limit is {MAX_AREA_KM2:,}. {_SMALLER_AREA}")


def _names(tags: Tags) -> list[str]:
    """An element's names, in every language."""
    keys = (key for key in tags if key.partition(":")[0] in _NAME_KEYS and "etymology" not in key)
    return [name for key in keys for name in tags[key].split(";")]


def _rule_tags(tags: Tags) -> dict[str, str]:
    return {sys.intern(key): _tidied(value) for key, value in tags.items() if key.partition(":")[0] in _RULE_KEYS}


def _tidied(value: str) -> str:
    """A mapper's `Private ` is as private as `private`."""
    return sys.intern(unicodedata.normalize("NFKC", value).strip().lower())


def _is_parking(tags: Tags) -> bool:
    return (
        tags.get("amenity") in ("parking", "loading_dock")
        and tags.get("parking") not in _NOT_STREET_LEVEL
        and tags.get("access", "yes") in ("yes", "public", "permissive", "delivery", "destination")
    )
