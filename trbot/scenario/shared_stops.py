"""On a large day, neighbouring doors share a door stop. The travel times grow with the square of the stops."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from operator import itemgetter

from trbot.scenario.places import Point
from trbot.streets import Kerb, Network

MOST_DOOR_STOPS = 2_000
_NEAREST_STOPS = 24

# For a door without a stop of its own: the door whose stop it shares, and the metres on foot from there.
SharedStops = dict[int, tuple[int, float]]


def share_door_stops(
    network: Network, doors: Mapping[int, tuple[Point, Kerb]], first: Collection[int], walk_max_m: float
) -> SharedStops:
    """Which doors give up their stop, so that `MOST_DOOR_STOPS` are left; or more, where `walk_max_m` needs them.

    The doors in `first` keep the stops that they would have if there were no others.
    """
    if len(doors) <= MOST_DOOR_STOPS or not walk_max_m:
        return {}
    earlier = {door: place for door, place in doors.items() if door in first}
    shared = share_door_stops(network, earlier, (), walk_max_m)
    if len(earlier) == len(doors):
        return shared
    numbers, (points, kerbs) = list(doors), zip(*doors.values(), strict=True)
    walks = network.kerb_walks(kerbs, points, walk_max_m, _NEAREST_STOPS)
    walks_to = {door: {door: walk_max_m} for door in doors if door not in earlier}  # its own stop is always allowed
    for stop, door, metres in walks.tolist():
        if numbers[int(door)] in walks_to and numbers[int(stop)] not in shared:
            walks_to[numbers[int(door)]][numbers[int(stop)]] = metres
    stops = _fewer_stops(walks_to, kept=earlier.keys() - shared.keys())
    return shared | {door: _nearest(walks, stops) for door, walks in walks_to.items() if door not in stops}


def _fewer_stops(walks_to: Mapping[int, Mapping[int, float]], kept: set[int]) -> set[int]:
    """Begin with a stop at every door, and each time drop the one whose loss adds least to the walks.

    `walks_to` holds each door's metres by stop.
    """
    stops, served = kept | walks_to.keys(), defaultdict(list, {door: [door] for door in walks_to})
    queue = [(0.0, stop) for stop in sorted(walks_to)]
    while queue and len(stops) > MOST_DOOR_STOPS:
        known, stop = heapq.heappop(queue)
        stops.remove(stop)
        moves = {door: _nearest(walks_to[door], stops) for door in served[stop]}
        added = sum(metres - walks_to[door][stop] for door, (_, metres) in moves.items())
        if added <= known:
            for door, (other, _) in moves.items():
                served[other].append(door)
            continue
        stops.add(stop)
        if added < math.inf:
            heapq.heappush(queue, (added, stop))
    return stops


def _nearest(walks: Mapping[int, float], stops: set[int]) -> tuple[int, float]:
    """The stop and the metres, which are infinite if there is none."""
    return min(((stop, m) for stop, m in walks.items() if stop in stops), key=itemgetter(1), default=(-1, math.inf))
