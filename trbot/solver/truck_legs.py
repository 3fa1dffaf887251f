"""The truck's legs as the search sees them."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import DEPOT, Instance, Matrix

_FEW_STOPS = 40  # up to here, looking for short cuts in a complete matrix costs nothing


class TruckLegs:
    """Where a truck may repeat stops, a leg is the quickest way, and `between` lists the stops on it."""

    def __init__(self, instance: Instance, usable: NDArray[np.bool_]) -> None:
        self.usable = usable
        self.driving = instance.truck_time.copy()
        self.times = self.driving + instance.fleet.stop_time
        self.times[:, DEPOT] = self.driving[:, DEPOT]
        for matrix in (self.driving, self.times):
            matrix[~usable] = matrix[:, ~usable] = np.inf
            np.fill_diagonal(matrix, 0)
        self._complete = np.count_nonzero(np.isfinite(self.times[usable])) == np.count_nonzero(usable) ** 2
        self.sparse = instance.policy == "moving" and not self._complete
        self._previous: NDArray[np.int32] | None = None
        if instance.policy != "moving" and (not self._complete or len(usable) <= _FEW_STOPS):
            self._take_quickest_ways()

    @cached_property
    def distances(self) -> Matrix:
        """The time from stop to stop, by any way."""
        return _quickest_ways(self.times)[0] if self.sparse else self.times

    def between(self, origin: int, goal: int) -> list[int]:
        stops: list[int] = []
        while self._previous is not None and goal != origin and (goal := int(self._previous[origin, goal])) != origin:
            stops.insert(0, goal)
        return stops

    def _take_quickest_ways(self) -> None:
        self.times, previous = _quickest_ways(self.times)
        self._previous = previous
        origins, goals = np.nonzero(np.isfinite(self.times))
        driving = np.where(np.isfinite(self.times), 0, np.inf)
        here = goals
        while (going := here != origins).any():
            origins, goals, here = origins[going], goals[going], here[going]
            before = previous[origins, here]
            driving[origins, goals] += self.driving[before, here]
            here = before
        self.driving = driving


def _quickest_ways(legs: Matrix) -> tuple[Matrix, NDArray[np.int32]]:
    """The times between all stops, and the last stop but one on each way."""
    if len(legs) > 4 * _FEW_STOPS:
        from scipy.sparse import csgraph  # slow to import, and few instances need it

        times, previous = csgraph.dijkstra(csgraph.csgraph_from_dense(legs, np.inf), return_predecessors=True)
        return times, previous
    times = legs.copy()
    previous = np.repeat(np.arange(len(legs), dtype=np.int32)[:, None], len(legs), axis=1)
    for stop in range(len(legs)):
        through = times[:, stop, None] + times[stop]
        shorter = through < times - 1e-7
        times, previous = np.where(shorter, through, times), np.where(shorter, previous[stop], previous)
    return times, previous
