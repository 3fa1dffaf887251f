"""A town: its streets, what stands along them, and what a click on them means."""

import hashlib
from functools import cached_property

import numpy as np

from trbot.streets import storage
from trbot.streets.addresses import Address, AddressMatch
from trbot.streets.blocks import Blocks, Span
from trbot.streets.closures import Closure, Street
from trbot.streets.contents import AreaKind, Contents, LineKind
from trbot.streets.geo import Bounds, Floats, Ints, bearing, require_point
from trbot.streets.geocoding.address_book import AddressBook
from trbot.streets.profiles import TruckProfile
from trbot.streets.snapped import NOWHERE
from trbot.streets.tag_rules.conditions import RuleContext
from trbot.streets.tag_rules.pedestrian_rules import FOOTWAYS
from trbot.streets.tag_rules.truck_rules import MAIN_ROADS, is_road, sides
from trbot.streets.ways import Edges, SegmentIndex

_OLD_RULES_NOTE = (
    "These streets were saved by an earlier trbot and keep its road rules, so that stored plans stay as they were. "
    "Load them again for the rules on dates, kerbs, slopes and fast roads."
)
_PREFER_ROAD_METRES = 6  # a click between a road and its pavement means the road


class Town:
    """Immutable, and equal to any town with the same bytes. Get one from `load_town` or `download_town`."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self.name, self.contents = storage.unpack(content)
        self.key = hashlib.sha256(content).hexdigest()[:24]

    @classmethod
    def from_bytes(cls, content: bytes) -> "Town":
        """Open what `to_bytes` gave, in any version. Raises `InputError` if it is damaged."""
        return cls(content)

    @classmethod
    def from_contents(cls, name: str, contents: Contents) -> "Town":
        """Goes through the bytes, so that a town is the same to the last digit when it is opened again."""
        return cls(storage.pack(name, contents))

    def to_bytes(self) -> bytes:
        """The town as it is stored in a scenario file."""
        return self._content

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Town) and other.key == self.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Town({self.name!r}, {self.bounds.area_km2:.1f} km²)"

    def __reduce__(self) -> tuple[type["Town"], tuple[bytes]]:
        """A town that is sent to a cluster's workers goes without its indexes."""
        return Town, (self._content,)

    @property
    def bounds(self) -> Bounds:
        """The area that the map covers in full. Long streets may run past it."""
        return self.contents.bounds

    @property
    def notes(self) -> tuple[str, ...]:
        """What the planner should know about this map, such as that it has no footways."""
        return (*self.contents.notes, *[_OLD_RULES_NOTE] * self.has_old_rules)

    @property
    def has_old_rules(self) -> bool:
        """Whether it was saved in version 1, and so keeps the road rules and travel times that it had then."""
        return self.contents.old_rules

    def rule_context(self, truck: TruckProfile) -> RuleContext:
        """What the road rules need in order to read this town's tags for a truck and its shift."""
        return RuleContext(truck, self.bounds.centre, self.has_old_rules, self.contents.read_on)

    @property
    def left_hand(self) -> bool:
        """Whether traffic keeps left."""
        return self.contents.left_hand

    @cached_property
    def roads(self) -> Edges:
        """The directed edges that some truck may drive."""
        return Edges(self.contents.ways, self.contents.truck_edges)

    @cached_property
    def footways(self) -> Edges:
        """The edges that can be walked, each in both directions."""
        return Edges(self.contents.ways, self.contents.foot_edges)

    def lines(self, kind: LineKind) -> list[Floats]:
        """Polylines to draw, each n × 2."""
        if kind in self.contents.features:
            return self.contents.features[kind].split()
        ways = self.contents.ways
        chosen = np.array([_line_kind(tags) == kind for tags in ways.tag_sets])[ways.tag_index]
        return [ways.points[ways.starts[way] : ways.starts[way + 1]] for way in np.flatnonzero(chosen)]

    def areas(self, kind: AreaKind) -> list[list[Floats]]:
        """Polygons to draw, each its outer ring and then its holes."""
        shapes = self.contents.features[kind]
        polygons: list[list[Floats]] = []
        for ring, is_hole in zip(shapes.split(), shapes.holes, strict=True):
            if not is_hole:
                polygons.append([])
            polygons[-1].append(ring)
        return polygons

    @property
    def addresses(self) -> tuple[Address, ...]:
        """Every address on the map. A building has one for each shop in it."""
        return tuple(self.contents.addresses)

    def find_address(self, text: str) -> Address:
        """The place that `match_address` gives, without saying whether it is exact."""
        return self.match_address(text).address

    def match_address(self, text: str, *, town_name: str = "", postcode: str = "") -> AddressMatch:
        """Where a typed address lies: exactly, or roughly with the reason.

        The town and the postcode may be in `text` or apart. Raises `AddressError`, with the nearest candidates, if
        the map does not settle it.
        """
        return self._address_book.match(text, town_name=town_name, postcode=postcode)

    @cached_property
    def _address_book(self) -> AddressBook:
        contents = self.contents
        return AddressBook(
            contents.addresses, contents.ways.names, contents.other_names, contents.place_names, self.name
        )

    @cached_property
    def building_centres(self) -> Floats:
        """Each building's (lat, lon), n × 2."""
        return np.array([rings[0][:-1].mean(axis=0) for rings in self.areas("building")]).reshape(-1, 2)

    def street_points(self, count: int, seed: int = 0) -> Floats:
        """Random points along the town's ordinary streets, for a map with neither addresses nor buildings."""
        ways = self.contents.ways
        kinds = [tags["highway"] for tags in ways.tag_sets]
        ordinary = np.array([kind not in MAIN_ROADS and kind != "service" for kind in kinds])[self.roads.tag_index]
        segments = np.flatnonzero(self.roads.by_segment(ordinary | (not ordinary.any())) != NOWHERE)
        random = np.random.default_rng(seed)
        chosen = random.choice(segments, count, p=ways.steps_mm[segments] / ways.steps_mm[segments].sum())
        return ways.points_at(ways.along_mm[chosen] + random.integers(ways.steps_mm[chosen]))

    def street_at(self, lat: float, lon: float, within_m: float = 40) -> Street | None:
        """The street that a click here would close. Any click between the same two junctions gives the same one."""
        require_point(lat, lon)
        found = []
        for edges, covering, index in self._clickable:
            landing = index.nearest(np.array([(lat, lon)]))
            if landing.metres[0] <= within_m:
                edge = covering[landing.segment[0]]
                first, last = sorted((int(edges.first[edge]), int(edges.last[edge])))
                found.append((landing.metres[0] - _PREFER_ROAD_METRES * (edges is self.roads), (first, last)))
        if not found:
            return None
        return self._street(min((min(span), max(span)) for span in self._block(min(found)[1])))

    @cached_property
    def _clickable(self) -> list[tuple[Edges, Ints, SegmentIndex]]:
        indexes = []
        for edges in filter(len, (self.roads, self.footways)):
            covering = edges.by_segment(np.ones(len(edges), dtype=bool))
            indexes.append((edges, covering, SegmentIndex(self.contents.ways, covering != NOWHERE)))
        return indexes

    def street_of(self, closure: Closure) -> Street | None:
        """The street that a closure shuts; None if it is not in this town."""
        span = self._span_of(closure)
        return self._street(span) if span else None

    def closed_spans(self, closure: Closure) -> list[Span]:
        """The pieces of way that a closure shuts, end to end in its forward direction."""
        span = self._span_of(closure)
        return self._block(span) if span else []

    def _span_of(self, closure: Closure) -> Span | None:
        ways = self.contents.ways
        for way in np.flatnonzero(ways.ids == closure.way):
            first = None
            for vertex in range(ways.starts[way], ways.starts[way + 1]):
                if first is not None and ways.nodes[vertex] == closure.end:
                    return first, vertex
                if ways.nodes[vertex] == closure.start:
                    first = vertex
        return None

    def _block(self, span: Span) -> list[Span]:
        ways = self.contents.ways
        return self._blocks.through(span) if is_road(ways.tags(int(ways.way_of[span[0]]))) else [span]

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self.roads)

    def _street(self, span: Span) -> Street:
        ways, block = self.contents.ways, self._block(span)
        way, vertices = int(ways.way_of[span[0]]), ways.vertices(block)
        for_trucks = is_road(ways.tags(way))
        return Street(
            way=int(ways.ids[way]),
            start=int(ways.nodes[span[0]]),
            end=int(ways.nodes[span[1]]),
            name=ways.names[way] or f"Unnamed {'road' if for_trucks else 'footway'}",
            points=tuple((lat, lon) for lat, lon in ways.points[vertices].tolist()),
            heading=float(bearing(ways.flat[vertices[-1]] - ways.flat[vertices[0]])),
            for_trucks=for_trucks,
            one_way=for_trucks and all(len(sides(ways.tags(int(ways.way_of[first])))) == 1 for first, _ in block),
        )


def _line_kind(tags: dict[str, str]) -> LineKind:
    if tags["highway"] in FOOTWAYS:
        return "footway"
    return "major" if tags["highway"] in MAIN_ROADS else "minor"
