"""Where a door or a kerb joins the footways. The gap between is crossed in a straight line, so it must be clear."""

import functools
from dataclasses import replace

import numpy as np
import shapely

from trbot.streets.geo import Flags, Floats, distance_text
from trbot.streets.snapped import NOWHERE, Door, PlaceProblem
from trbot.streets.tag_rules.truck_rules import MAIN_ROADS, is_at_ground_level
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_SNAP_METRES
from trbot.streets.ways import Landings, SegmentIndex

_ALWAYS_CLEAR_METRES = 10  # a map is no more exact than this
_FRONTAGE_METRES = 40  # from the pavement to the middle of a large building


def joins_of(town: Town, chosen: Flags) -> "Joins":
    """Snapping to the chosen edges of the footways, from a cache."""
    return _joins_of(town, chosen.tobytes())


@functools.lru_cache(maxsize=8)
def _joins_of(town: Town, chosen: bytes) -> "Joins":
    return Joins(town, np.frombuffer(chosen, dtype=bool))


class Joins:
    """Snaps points to some edges of the footway graph. It is false if there are none."""

    def __init__(self, town: Town, chosen: Flags) -> None:
        self._town = town
        self.edge_of_segment = town.footways.by_segment(chosen)
        self.index = SegmentIndex(town.contents.ways, self.edge_of_segment != NOWHERE)

    def __bool__(self) -> bool:
        return len(self.index) > 0

    def nearest(self, points: Floats) -> list[Door]:
        """The nearest spot to each point, however far away and whatever lies between."""
        return self._doors(points, self.index.nearest(points))

    def nearest_in_reach(self, points: Floats) -> list[Door]:
        """The nearest spot that is not across water, a railway or a motorway. With none such, it has a problem."""
        doors = self.nearest(points)
        landed = np.array([(door.lat, door.lon) for door in doors]).reshape(-1, 2)
        for number in np.flatnonzero(is_blocked(self._town, points, landed)):
            if doors[number].metres <= MAX_SNAP_METRES:
                doors[number] = self._nearest_clear(points[number]) or _across_an_obstacle(doors[number])
        return doors

    def all_within(self, points: Floats, metres: float) -> list[list[Door]]:
        """For each point, the nearest spot on every edge within so many metres, the nearest first."""
        owners, landings = self.index.around_each(points, metres)
        spots: list[dict[int, Door]] = [{} for _ in points]
        doors = self._doors(points[owners], landings)
        for index in np.argsort(landings.metres, kind="stable").tolist():
            spots[owners[index]].setdefault(doors[index].edge, doors[index])
        return [list(by_edge.values()) for by_edge in spots]

    def _nearest_clear(self, point: Floats) -> Door | None:
        landings = self.index.around(point, MAX_SNAP_METRES)
        starts = np.tile(point, (len(landings.points), 1))
        clear = np.flatnonzero(~is_blocked(self._town, starts, landings.points))
        return self._doors(starts, landings)[clear[landings.metres[clear].argmin()]] if len(clear) else None

    def _doors(self, points: Floats, landings: Landings) -> list[Door]:
        edges = self.edge_of_segment[landings.segment]
        offsets = landings.along_mm - self._town.contents.ways.along_mm[self._town.footways.first[edges]]
        columns = points, landings.points, landings.metres.round(3), edges, offsets
        return [
            Door((lat, lon), at_lat, at_lon, metres, None, edge, offset)
            for (lat, lon), (at_lat, at_lon), metres, edge, offset in zip(*(c.tolist() for c in columns), strict=True)
        ]


def _across_an_obstacle(door: Door) -> Door:
    message = (
        f"Water, a railway or a motorway lies between this and the footway {distance_text(door.metres)} away. "
        "Check the position."
    )
    return replace(door, problem=PlaceProblem("cut_off", message))


def is_blocked(town: Town, starts: Floats, ends: Floats) -> Flags:
    """Whether each straight line crosses water, a railway or a motorway."""
    lines = town.contents.ways.plane.flatten(np.stack([starts, ends], axis=1))
    long = np.flatnonzero(np.hypot(*(lines[:, 1] - lines[:, 0]).T) > _ALWAYS_CLEAR_METRES)
    blocked = np.zeros(len(lines), dtype=bool)
    if len(long):
        blocked[long[_obstacles(town).query(shapely.linestrings(lines[long]), "crosses")[0]]] = True
    return blocked


def has_own_approach(town: Town, door: Door) -> bool:
    """Whether a door far from its spot lies by another way, such as steps or a private drive, that leads to it."""
    if door.metres <= _FRONTAGE_METRES or not len(index := _approaches(town)):
        return False
    return bool(index.nearest(np.array([door.point])).metres[0] < door.metres / 2)


@functools.lru_cache(maxsize=4)
def _approaches(town: Town) -> SegmentIndex:
    ways = town.contents.ways
    leads_to_doors = (tags["highway"] not in MAIN_ROADS and tags.get("tunnel") != "yes" for tags in ways.tag_sets)
    return SegmentIndex(ways, ways.segments_where(leads_to_doors))


@functools.lru_cache(maxsize=4)
def _obstacles(town: Town) -> shapely.STRtree:
    ways = town.contents.ways
    motorways = ways.segments_where(
        (tags["highway"] == "motorway" or tags.get("motorroad") == "yes") and is_at_ground_level(tags)
        for tags in ways.tag_sets
    )
    segments = [ways.points[np.flatnonzero(motorways)[:, None] + (0, 1)]]
    for kind in ("water", "river", "tracks"):
        shapes = town.contents.features[kind]
        starts = np.delete(np.arange(len(shapes.points)), shapes.starts[1:] - 1)
        segments.append(shapes.points[starts[:, None] + (0, 1)])
    return shapely.STRtree(shapely.linestrings(ways.plane.flatten(np.concatenate(segments))))
