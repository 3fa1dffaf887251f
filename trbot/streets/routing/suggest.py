"""Choosing stops that shorten the robots' trips.

This is a p-median, solved greedily: each stop is the one that shortens the trips most, given those before it. That
makes every list of suggestions begin with every shorter one.
"""

import functools
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from trbot.streets.geo import Flags, Floats, LatLon
from trbot.streets.routing.kerbs import Kerbs, kerbside_points
from trbot.streets.routing.reach import Reachability
from trbot.streets.snapped import Door, Kerb
from trbot.streets.tag_rules.truck_rules import has_kerbside_parking, is_back_way
from trbot.streets.town_limits import MAX_STOPS
from trbot.streets.ways import MM

_NO_WAY_MM = 100_000 * MM
_PARKING_BONUS_MM = 30 * MM  # a stop by mapped parking wins even if every trip from it is this much longer
_PARKING_METRES = 40
_APART_METRES = 25
_SURROUNDINGS_METRES = 400
_MOST_BY_DOORS = 1_200
_MOST_ON_GRID = 1_200
_MOST_BY_PARKING = 300


@functools.lru_cache(maxsize=8)
def suggestions(reach: Reachability, doors: tuple[Door, ...], existing: tuple[Kerb, ...]) -> tuple[LatLon, ...]:
    """Every suggestion there is room for, best first."""
    if not doors or not len(reach.usual.stops.index):
        return ()
    plane = reach.town.contents.ways.plane
    points, kerbs, by_parking = _candidates(reach, plane.flatten([door.point for door in doors]))
    if not kerbs:
        return ()
    lengths = _lengths(reach, kerbs, doors)
    lengths += _PARKING_BONUS_MM * ~by_parking[:, None]
    places = plane.flatten([(kerb.lat, kerb.lon) for kerb in kerbs])
    free = np.ones(len(kerbs), dtype=bool)
    for kerb in existing:
        free &= np.hypot(*(places - plane.flatten((kerb.lat, kerb.lon))).T) > _APART_METRES
    chosen = []
    for index in _greedy(lengths, _lengths(reach, existing, doors), free):
        chosen.append((float(points[index, 0]), float(points[index, 1])))
        free &= np.hypot(*(places - places[index]).T) > _APART_METRES
        if len(chosen) == MAX_STOPS:
            break
    return tuple(chosen)


def ranking(reach: Reachability, kerbs: Sequence[Kerb], doors: Sequence[Door]) -> list[int]:
    """Every index into `kerbs`, in the order in which they shorten the trips most; those with a problem last."""
    free = np.array([kerb.problem is None for kerb in kerbs], dtype=bool)
    useful = list(_greedy(_lengths(reach, kerbs, doors), _lengths(reach, [reach.depot], doors), free))
    return useful + sorted(set(range(len(kerbs))) - set(useful), key=lambda index: (bool(kerbs[index].problem), index))


def _lengths(reach: Reachability, kerbs: Sequence[Kerb], doors: Sequence[Door]) -> Floats:
    launches = {row: kerb.launch for row, kerb in enumerate(kerbs) if kerb.launch and not kerb.problem}
    measured = reach.robots.millimetres(list(launches.values()), doors, once=True)
    np.minimum(measured, _NO_WAY_MM, out=measured)
    if len(launches) == len(kerbs):
        return measured
    lengths = np.full((len(kerbs), len(doors)), float(_NO_WAY_MM))
    lengths[list(launches)] = measured
    return lengths


def _greedy(lengths: Floats, taken: Floats, free: Flags) -> Iterator[int]:
    """Rows of `lengths` in order of what they add. The caller may strike rows off `free` between picks.

    Once no row shortens any trip, it starts again with the rows that are left. That gives each door a second stop
    nearby, for a robot to rejoin at.
    """
    shortest = taken.min(axis=0, initial=_NO_WAY_MM)
    for _ in range(len(lengths)):
        rows = np.flatnonzero(free)
        left = lengths.T.take(rows, axis=1)  # a row for each door, as doors are what each pick changes
        gains = np.array([np.maximum(shortest - lengths[row], 0).sum() for row in rows])
        while (useful := gains * free[rows]).any():
            best = int(useful.argmax())
            free[rows[best]] = False
            yield int(rows[best])
            helped = np.flatnonzero(left[:, best] < shortest)
            before, after = shortest[helped, None], left[helped, best, None]
            gains -= _lost(left[helped], before, after)
            shortest[helped] = after[:, 0]
        if (shortest == _NO_WAY_MM).all():
            return
        shortest = np.full_like(shortest, _NO_WAY_MM)


def _lost(lengths: Floats, before: Floats, after: Floats) -> Floats:
    """How much less each row gains once some doors' trips fall from `before` to `after`. Spoils `lengths`."""
    return np.asarray(before.sum() - np.clip(lengths, after, before, out=lengths).sum(axis=0))


def _candidates(reach: Reachability, doors: Floats) -> tuple[Floats, list[Kerb], Flags]:
    """Legal stops by the doors, by mapped parking and between: the points, their kerbs, and which have parking."""
    ways = reach.town.contents.ways
    near_doors = shapely.STRtree(shapely.points(doors))

    def nearby(places: Floats) -> Floats:
        return np.asarray(
            places[near_doors.query_nearest(shapely.points(places), _SURROUNDINGS_METRES, all_matches=False)[0]]
        )

    kerbside = _public_kerbs(reach)
    if not kerbside.segments.any():
        return np.empty((0, 2)), [], np.empty(0, dtype=bool)
    parking = _thinned(nearby(ways.plane.flatten(reach.town.contents.parking)), _MOST_BY_PARKING)
    along, starts = ways.samples(np.flatnonzero(kerbside.segments), _APART_METRES * MM)
    between = np.delete((along[:-1] + along[1:]) / 2, starts[1:] - 1, axis=0)  # the ends may be junctions
    grid = _thinned(nearby(ways.plane.flatten(between)), min(_MOST_ON_GRID, 400 + len(doors)))
    kerbs = kerbside.snap(ways.plane.lift(np.concatenate([parking, _thinned(doors, _MOST_BY_DOORS), grid])))
    in_a_bay = np.array([has_kerbside_parking(tags) for tags in ways.tag_sets])[reach.town.roads.tag_index]
    by_parking = in_a_bay[[kerb.edge for kerb in kerbs]]
    by_parking[: len(parking)] |= np.array([kerb.metres for kerb in kerbs[: len(parking)]]) <= _PARKING_METRES

    points = kerbside_points(reach.town, kerbs)
    return points, reach.snap_stops(points), by_parking


@functools.lru_cache(maxsize=4)
def _public_kerbs(reach: Reachability) -> Kerbs:
    """A planner may put a stop in a driveway, an alley or a street signed for access, but none is suggested there."""
    out_back = np.array([is_back_way(tags) for tags in reach.town.contents.ways.tag_sets])[reach.town.roads.tag_index]
    public = reach.stops.usable & ~out_back
    unsigned = public & ~reach.trucks.is_signed_for_access
    return Kerbs(
        reach.town, public if reach.town.has_old_rules or not unsigned.any() else unsigned, reach.stops.segments
    )


def _thinned(places: Floats, most: int) -> Floats:
    """At most so many places, spread evenly: the first in each cell of the finest grid that will do."""
    cell = _APART_METRES / 2
    while len(kept := np.unique((places // cell) @ (1, 1e7), return_index=True)[1]) > most:
        cell *= 1.25
    return places[np.sort(kept)]
