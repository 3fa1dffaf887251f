"""What the map on the screen and the printed map share: street names, lanes, line widths and what to frame."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np
import shapely

from trbot.report.text import one_line
from trbot.report.tours import Tour, per_plan, tours
from trbot.scenario import PlannedDay, Site
from trbot.streets import Bounds, LineKind, Path, Town, metres_between
from trbot.streets.geo import Floats, Plane

Lanes = list[tuple[int, int]]  # from each of these points of a drive on, it keeps to this lane

# For each kind of line: its colour in the theme, its width in metres, and its least width in pixels.
LINE_LOOKS: dict[LineKind, tuple[str, float, float]] = {
    "river": ("water", 8, 1.2),
    "rail": ("rail", 1.2, 0.5),
    "footway": ("footway", 1.3, 0.4),
    "minor": ("road", 7, 0.9),
    "major": ("major", 12, 1.8),
}

_LANES = 4  # trucks that can be drawn side by side on one side of a street
_SHORTEST_LANE = 50  # metres for which a change of lane is worth drawing
_STRAIGHT_METRES = 7  # a name may stray this far from a bending street
_SHORTEST_METRES = 35
_LONGEST_NAME = 40


@dataclass(frozen=True)
class NameSpot:
    """A straight stretch on which a street's name could be written. `ends` is 2 × 2."""

    name: str
    ends: Floats
    metres: float


@lru_cache(maxsize=4)
def named_roads(town: Town) -> dict[str, shapely.MultiLineString]:
    """Each street's lines by its name, in metres east and north of the town's centre."""
    ways, plane = town.contents.ways, Plane(town.bounds.centre)
    pieces = defaultdict(list)
    for way in np.unique(town.roads.way):
        if ways.names[way]:
            pieces[ways.names[way]].append(plane.flatten(ways.points[ways.starts[way] : ways.starts[way + 1]]))
    return {name: shapely.MultiLineString(lines) for name, lines in pieces.items()}


@lru_cache(maxsize=4)
def name_spots(town: Town) -> list[NameSpot]:
    """Every place for a street's name, the longest first."""
    roads = named_roads(town)
    streets = shapely.simplify(shapely.line_merge(np.array(list(roads.values()), dtype=object)), _STRAIGHT_METRES)
    parts, street_of = shapely.get_parts(streets, return_index=True)
    corners, part_of = shapely.get_coordinates(parts, return_index=True)
    lengths = np.hypot(*np.diff(corners, axis=0).T) * (np.diff(part_of) == 0)
    names, points = [one_line(name, _LONGEST_NAME) for name in roads], Plane(town.bounds.centre).lift(corners)
    return [
        NameSpot(names[street_of[part_of[index]]], points[index : index + 2], float(lengths[index]))
        for index in np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths >= _SHORTEST_METRES)]
    ]


@lru_cache(maxsize=4)
def name_ends(town: Town) -> Floats:
    """The ends of all `name_spots`, n × 2 × 2."""
    return np.reshape([spot.ends for spot in name_spots(town)], (-1, 2, 2))


def drive_lanes(used: Sequence[Tour]) -> dict[Path, Lanes]:
    """A truck is drawn next to the middle of the street, or further out where trucks before it go the same way."""
    sharing: dict[object, list[int]] = defaultdict(list)
    lanes: dict[Path, Lanes] = {}
    for tour in used:
        for drive in (leg.path for leg in tour.legs if leg.kind == "route"):
            ranks = []
            for piece in pairwise((drive.points @ (1, 1j)).tolist()):
                trucks = sharing[piece]
                if not trucks or trucks[-1] != tour.number:
                    trucks.append(tour.number)
                ranks.append((len(trucks) - 1) % _LANES)
            lanes[drive] = _steadied(ranks, metres_between(drive.points[:-1], drive.points[1:]))
    return lanes


def _steadied(ranks: list[int], metres: Floats) -> Lanes:
    lanes: Lanes = []
    first = 0
    for lane, run in groupby(ranks):
        last = first + len(list(run))
        if metres[first:last].sum() >= _SHORTEST_LANE and (not lanes or lanes[-1][1] != lane):
            lanes.append((first if lanes else 0, lane))
        first = last
    return lanes or [(0, max(ranks))]


def tallness(bounds: Bounds) -> float:
    """Height over width, on the ground."""
    east, north = Plane(bounds.centre).flatten((bounds.north, bounds.east))
    return float(north / max(east, 1))


def shown_depots(planned: PlannedDay, truck: int | None = None) -> tuple[Site, ...]:
    """Every depot, or that of one truck."""
    return planned.day.depots if truck is None else (tours(planned, truck)[0].calls[0].site,)


def plan_bounds(planned: PlannedDay, truck: int | None = None) -> Bounds:
    """Around the routes and the orders. A depot or an unserved order far outside the town is left out."""
    known = _known_bounds(planned)
    if truck not in known:
        known[truck] = _bounds_of(planned, truck)
    return known[truck]


@per_plan
def _known_bounds(planned: PlannedDay) -> dict[int | None, Bounds]:
    return {}


def _bounds_of(planned: PlannedDay, truck: int | None) -> Bounds:
    town, used = planned.scenario.town, tours(planned, truck)
    points = [np.array([(depot.kerb.lat, depot.kerb.lon) for depot in shown_depots(planned, truck)])]
    for tour in used:
        points += [leg.path.points for leg in tour.legs if leg.kind == "route"]
        points += [leg.path.points for subtour in tour.subtours for leg in subtour.legs]
    if truck is None:
        points += [np.array([order.point]) for order in planned.scenario.orders if town.bounds.contains(*order.point)]
    return Bounds.around(np.concatenate(points), margin_m=30) if len(points) > 1 else town.bounds
