"""Paths from stop to stop along the links that `truck_time` allows, for the paper's VNS and its dispatch rule."""

import math
from collections.abc import Collection
from functools import cache, lru_cache

import numpy as np
from scipy.sparse import csgraph

from trbot.model.instance import DEPOT, Instance, Matrix

REMEMBERED = 1 << 15  # results in each cache


class Roads:
    """`usable[stop]` is true if a truck can get there from the depot, and back."""

    def __init__(self, instance: Instance) -> None:
        self._times = instance.truck_time
        self._forward = csgraph.csgraph_from_dense(self._times, null_value=np.inf)
        self._backward = self._forward.T.tocsr()
        self.times_from = cache(self._times_from)
        self._quickest = lru_cache(REMEMBERED)(self._quickest_path)
        self.usable = np.isfinite(self.times_from(DEPOT) + csgraph.dijkstra(self._backward, indices=DEPOT))

    def path(self, origin: int, target: int, avoid: Collection[int] = ()) -> tuple[int, ...] | None:
        """The stops after `origin`, up to `target`: the direct link, else the quickest path that skips `avoid`."""
        if origin == target or math.isfinite(self._times[origin, target]):
            return (target,)
        closed: frozenset[int] = frozenset()  # only stops that are in the way, so that the cache has the answer
        while stops := self._quickest(origin, target, closed):
            if not (in_the_way := {stop for stop in stops[:-1] if stop in avoid}):
                return stops
            closed |= in_the_way
        return None

    def _times_from(self, stop: int) -> Matrix:
        """The least driving seconds from this stop to each."""
        return np.asarray(csgraph.dijkstra(self._forward, indices=stop))

    def _quickest_path(self, origin: int, target: int, avoid: frozenset[int]) -> tuple[int, ...] | None:
        """Of equally quick paths, of which a grid has many, the one through the lowest-numbered stops."""
        is_open = np.ones(len(self._times), bool)
        is_open[list(avoid)] = False
        graph = self._backward.copy()
        graph.data[~is_open[graph.indices]] = np.inf
        remaining, onward = csgraph.dijkstra(graph, indices=target, return_predecessors=True)
        if math.isinf(remaining[origin]):
            return None
        stops = [origin]
        while (here := stops[-1]) != target:
            is_next = (self._times[here] + remaining == remaining[here]) & (remaining < remaining[here])
            is_next[onward[here]] = True
            stops.append(int(is_next.argmax()))
        return tuple(stops[1:])


def nearest_stops(instance: Instance, roads: Roads) -> list[int | None]:
    """For each customer, the stop of the shortest round trip; None where a robot cannot carry or get there."""
    fleet = instance.fleet
    trips = np.where(roads.usable[:, None], instance.robot_out + instance.robot_back.T, np.inf)
    payload = math.inf if fleet.robot_payload is None else fleet.robot_payload
    return [
        int(trip.argmin()) if fleet.robots_per_truck and customer.weight <= payload and trip.min() < math.inf else None
        for customer, trip in zip(instance.customers, trips.T, strict=True)
    ]
