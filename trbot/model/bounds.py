"""Lower bounds on what it takes one fleet to reach each customer, in seconds. No plan can beat them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import TOLERANCE, Fleet, Instance, Matrix

Mask = NDArray[np.bool_]
_BLOCK = 256  # rows or columns at a time, which keeps the temporary arrays of a large day small
_QUICK_PASSES = 4


@dataclass(frozen=True)
class DepotTimes:
    """For each stop: the least seconds from the depot until the truck is parked `there`, and from there `home`."""

    there: Matrix
    home: Matrix


@dataclass(frozen=True)
class DoorTimes:
    """For each customer: the least seconds from the depot to the door, from the door home, and for both.

    `trip` is the least travel of a robot's trip. Infinity means no way through.
    """

    there: Matrix
    home: Matrix
    both: Matrix
    trip: Matrix


def depot_times(roads: Matrix, fleet: Fleet) -> DepotTimes:
    """The fastest ways between a fleet's depot and every stop, parking at each stop on the way."""
    parking = np.full(len(roads), float(fleet.stop_time))
    parking[fleet.depot] = 0
    there = _shortest_times(roads, parking, fleet.depot)
    # Backwards, a path pays for parking at the stop that it really leaves from.
    return DepotTimes(there, _shortest_times(roads.T, parking, fleet.depot) - parking)


def _shortest_times(roads: Matrix, parking: Matrix, origin: int) -> Matrix:
    """A matrix of fastest paths settles in a pass or two, which spares `trbot solve` the import of scipy."""
    times = np.full(len(roads), np.inf)
    times[origin] = 0
    changed = np.array([origin])
    for _ in range(_QUICK_PASSES):
        before = times.copy()
        for first in range(0, len(changed), _BLOCK):
            rows = changed[first : first + _BLOCK]
            np.minimum(times, (times[rows, None] + roads[rows]).min(axis=0) + parking, out=times)
        if not len(changed := np.flatnonzero(times < before)):
            return times
    from scipy.sparse import csgraph, csr_array

    rows, columns = np.nonzero(np.isfinite(roads))
    graph = csr_array((roads[rows, columns] + parking[columns], (rows, columns)), shape=roads.shape)
    return np.asarray(csgraph.dijkstra(graph, indices=origin))


def driver_approach(instance: Instance, truck: DepotTimes) -> DoorTimes:
    """The bounds for a delivery on foot, from any stop or as part of any round."""
    doors = [(c.door_stop, number, 0) for number, c in enumerate(instance.customers) if c.door_stop is not None]
    walks = np.vstack([instance.walk_out, np.reshape(doors, (-1, 3))])
    stops, customers = walks[:, :2].T.astype(np.intp)
    there, home = np.full((2, len(instance.customers)), np.inf)
    usable = np.isfinite(truck.there + truck.home)
    for least, driving in ((there, truck.there), (home, truck.home)):
        np.minimum.at(least, customers, np.where(usable, driving, np.inf)[stops] + walks[:, 2])
        np.minimum(least, _by_way_of_others(least, instance.walk_between, len(least)), out=least)
    return DoorTimes(there, home, there + home, np.where(np.isfinite(there + home), 0, np.inf))


def robot_approach(instance: Instance, fleet: Fleet, truck: DepotTimes) -> DoorTimes:
    """The bounds for a delivery by robot, alone or on a trip of several doors. Handling is included."""
    stops = np.flatnonzero(np.isfinite(truck.there + truck.home))
    count = len(instance.customers)
    alone, ends = np.empty((4, count)), np.empty((4, count))
    there, home = truck.there[stops, None] + fleet.launch_time, truck.home[stops, None] + fleet.rejoin_time
    chained = fleet.robot_parcels > 1 and len(instance.robot_between) > 0
    for first in range(0, count, _BLOCK):
        block = slice(first, first + _BLOCK)
        out, back = instance.robot_out[stops, block], instance.robot_back[block][:, stops].T
        open_stops = np.isfinite(out).any(axis=1) | np.isfinite(back).any(axis=1) | (stops == fleet.depot)
        out, back = out[open_stops] * fleet.robot_pace, back[open_stops] * fleet.robot_pace
        legs = (out, back, there[open_stops], home[open_stops])
        alone[:, block] = _single_trips(instance, fleet, *legs, at_depot=stops[open_stops] == fleet.depot)
        if chained:
            ends[:, block] = [times.min(axis=0) for times in (out, back, out + legs[2], back + legs[3])]
    return DoorTimes(*(np.minimum(alone, _chained_trips(instance, fleet, ends)) if chained else alone))


def _single_trips(
    instance: Instance, fleet: Fleet, out: Matrix, back: Matrix, there: Matrix, home: Matrix, *, at_depot: Mask
) -> list[Matrix]:
    """The fields of `DoorTimes` for trips to one door. `out` and `back` are stops × customers."""
    limit = (np.inf if fleet.robot_range is None else fleet.robot_range) + TOLERANCE
    if instance.policy == "waiting":
        through_out = through_back = out + back
    else:
        through_out, through_back = out + back.min(axis=0), back + out.min(axis=0)
    trip = through_out.min(axis=0)
    if instance.policy == "moving":  # only the depot is visited twice
        nearest = (np.arange(len(out))[:, None] == out.argmin(axis=0)) & ~at_depot[:, None]
        from_nearest = out.min(axis=0) + np.where(nearest, np.inf, back).min(axis=0)
        trip = np.minimum(from_nearest, np.where(nearest, np.inf, through_out).min(axis=0))
    to_door = np.where(through_out <= limit, there + out, np.inf)
    from_door = np.where(through_back <= limit, back + home, np.inf)
    least_to, least_from = to_door.min(axis=0), from_door.min(axis=0)
    both = (to_door + from_door).min(axis=0) if instance.policy == "waiting" else least_to + least_from
    return [least_to, least_from, both, trip]


def _chained_trips(instance: Instance, fleet: Fleet, ends: Matrix) -> Matrix:
    """The fields of `DoorTimes` for trips that pass another door before or after, whatever the policy and range."""
    links = instance.robot_between * (1, 1, fleet.robot_pace)
    by_others = np.array([_by_way_of_others(times, links, fleet.robot_parcels - 1) for times in ends])
    out, back, there, home = np.minimum(ends, by_others)
    trip = np.minimum(by_others[0] + back, out + by_others[1])
    unlinked = np.where(np.isinf(trip), np.inf, 0)
    return np.array([there + unlinked, home + unlinked, there + home + unlinked, trip])


def _by_way_of_others(direct: Matrix, links: Matrix, most_links: int) -> Matrix:
    """Each customer's least time over one to `most_links` links from another, who takes `direct` seconds to reach."""
    pairs = links[:, :2].astype(np.intp)
    origins, targets, seconds = pairs.ravel(), pairs[:, ::-1].ravel(), links[:, 2].repeat(2)
    least = np.full(len(direct), np.inf)
    for _ in range(most_links):
        before = least.copy()
        np.minimum.at(least, targets, np.minimum(direct, before)[origins] + seconds)
        if np.array_equal(least, before):
            break
    return least
