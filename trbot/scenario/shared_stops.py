"""On a large day, neighbouring doors share a door stop. The travel times grow with the square of the stops."""

import heapq
from collections.abc import Collection, Mapping

import numpy as np

from trbot.model.instance import Matrix
from trbot.scenario.places import Point
from trbot.streets import Kerb, Network

MOST_DOOR_STOPS = 2_000
_NEAREST_STOPS = 24
_WALK_STEP_M = 25

# For a door without a stop of its own: the door whose stop it shares, and the metres on foot from there.
SharedStops = dict[int, tuple[int, float]]


def share_door_stops(
    network: Network, doors: Mapping[int, tuple[Point, Kerb]], first: Collection[int], walk_max_m: float
) -> SharedStops:
    """The shortest walks that leave `MOST_DOOR_STOPS`, or else the fewest stops that `walk_max_m` allows.

    The doors in `first` keep the stops that they would have if there were no others.
    """
    if len(doors) <= MOST_DOOR_STOPS or not walk_max_m:
        return {}
    earlier = {door: place for door, place in doors.items() if door in first}
    shared = share_door_stops(network, earlier, (), walk_max_m)
    if len(earlier) == len(doors):
        return shared
    numbers, (points, kerbs) = np.array(list(doors)), zip(*doors.values(), strict=True)
    walks = network.kerb_walks(kerbs, points, walk_max_m, _NEAREST_STOPS)
    walks[:, :2] = numbers[walks[:, :2].astype(int)]
    kept, waiting = earlier.keys() - shared.keys(), doors.keys() - earlier.keys()
    for metres in (*range(_WALK_STEP_M, int(walk_max_m), _WALK_STEP_M), walk_max_m):
        if len(stops := _covering_stops(walks[walks[:, 2] <= metres], kept, waiting)) <= MOST_DOOR_STOPS:
            break
    nearest_last = walks[np.argsort(-walks[:, 2], kind="stable")].tolist()
    without = waiting - stops
    return shared | {int(door): (int(at), m) for at, door, m in nearest_last if at in stops and door in without}


def _covering_stops(walks: Matrix, kept: set[int], waiting: set[int]) -> set[int]:
    """Add to the `kept` stops until every `waiting` door has a walk from one: each time, the one that serves most."""
    serves = {door: {door} for door in kept | waiting}
    for stop, door in walks[:, :2].astype(int).tolist():
        serves.get(stop, set()).add(door)
    stops, unserved = set(kept), waiting.difference(*(serves[stop] for stop in kept))
    queue = sorted((-len(serves[stop]), stop) for stop in waiting)
    while unserved:
        promised, stop = heapq.heappop(queue)
        if len(gained := serves[stop] & unserved) == -promised:
            stops.add(stop)
            unserved -= gained
        elif gained:
            heapq.heappush(queue, (-len(gained), stop))
    return stops
