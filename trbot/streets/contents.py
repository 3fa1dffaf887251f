"""Everything that is kept of an extract."""

import datetime
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from trbot.streets.addresses import Address
from trbot.streets.geo import Bounds, Floats, Ints
from trbot.streets.ways import Ways

LineKind = Literal["major", "minor", "footway", "rail", "river"]
AreaKind = Literal["water", "park", "building"]
LINE_KINDS: tuple[LineKind, ...] = get_args(LineKind)
AREA_KINDS: tuple[AreaKind, ...] = get_args(AreaKind)
FEATURE_KINDS = ("rail", "river", *AREA_KINDS, "tracks")  # tracks: the railways that cannot be walked across

PER_DEGREE = 10**7  # OpenStreetMap's own precision


@dataclass(frozen=True)
class Restriction:
    """A turn restriction. It goes by way of either one node or some ways, all given by OpenStreetMap id."""

    tags: dict[str, str]
    from_ways: list[int]
    via_node: int | None
    via_ways: list[int]
    to_ways: list[int]


@dataclass(frozen=True, eq=False)
class Shapes:
    """Lines or rings, end to end. A ring marked as a hole belongs to the last ring that is not."""

    points: Floats
    starts: Ints
    holes: Ints

    def split(self) -> list[Floats]:
        """Each line or ring as its own array of (lat, lon)."""
        return np.split(self.points, self.starts[1:-1]) if len(self.holes) else []


@dataclass(frozen=True, eq=False)
class Contents:
    """A town's data, as it is stored."""

    bounds: Bounds
    left_hand: bool
    notes: list[str]
    ways: Ways
    truck_edges: Ints  # directed, with one-way streets obeyed
    foot_edges: Ints  # each stands for both directions
    node_tags: dict[int, dict[str, str]]
    border_nodes: Ints  # where the extract ends and the street may go on
    restrictions: list[Restriction]
    addresses: list[Address]
    other_names: dict[str, str]  # of streets, each to the main name
    parking: Floats
    features: dict[str, Shapes]
    place_names: dict[str, str]  # each name of a town to its main one, and each name of a district to ""
    old_rules: bool = False  # saved in version 1, so its tags are read as they were then
    read_on: datetime.date | None = None  # the day on which it was loaded, if any of its rules names a year
