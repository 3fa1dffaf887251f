"""Ways from stop to stop along the links that `truck_time` allows."""

import heapq
import math
from collections.abc import Container
from functools import cache

import numpy as np
from scipy.sparse import csgraph

from trbot.model.instance import DEPOT, Instance, Matrix


class Roads:
    def __init__(self, instance: Instance) -> None:
        self._times = instance.truck_time
        self._graph = csgraph.csgraph_from_dense(instance.truck_time, null_value=np.inf)
        self.times_from = cache(self._times_from)
        self._links = cache(self._links_from)
        self.usable = np.isfinite(self.times_from(DEPOT) + csgraph.dijkstra(self._graph.T, indices=DEPOT))

    def way(self, origin: int, target: int, avoid: Container[int] = ()) -> tuple[int, ...] | None:
        """The stops after `origin`, up to `target`: the direct link, else the quickest chain that skips `avoid`."""
        if origin == target or math.isfinite(self._times[origin, target]):
            return (target,)
        pending: list[tuple[float, int, tuple[int, ...]]] = [(0, origin, ())]
        settled = set()
        while pending:
            clock, here, passed = heapq.heappop(pending)
            if here == target:
                return passed
            if here not in settled:
                settled.add(here)
                for there, drive in self._links(here):
                    if there == target or not (there in settled or there in avoid):
                        heapq.heappush(pending, (clock + drive, there, (*passed, there)))
        return None

    def _times_from(self, stop: int) -> Matrix:
        return np.asarray(csgraph.dijkstra(self._graph, indices=stop))

    def _links_from(self, stop: int) -> list[tuple[int, float]]:
        return [(there, drive) for there, drive in enumerate(self._times[stop].tolist()) if math.isfinite(drive)]


def nearest_stops(instance: Instance, roads: Roads) -> list[int | None]:
    """For each customer, the stop of the shortest round trip; None where a robot cannot carry or get there."""
    fleet = instance.fleet
    trips = np.where(roads.usable[:, None], instance.robot_out + instance.robot_back.T, np.inf)
    payload = math.inf if fleet.robot_payload is None else fleet.robot_payload
    return [
        int(trip.argmin()) if fleet.robots_per_truck and customer.weight <= payload and trip.min() < math.inf else None
        for customer, trip in zip(instance.customers, trips.T, strict=True)
    ]
