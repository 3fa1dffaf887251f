"""A fleet's legs from stop to stop, as the search sees them."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import Matrix

_FEW_STOPS = 40  # up to here, looking for short cuts in a complete matrix costs nothing
_VERY_FEW_STOPS = 12  # beyond, a complete matrix keeps the shakes and restarts that sparse legs cannot have
_SHORT_CUT = 0.98  # of the direct leg, at most: a smaller gain may be rounding


class TruckLegs:
    """The seconds of each leg: `times` with parking, and `driving` without. Unusable stops have no legs.

    Where a truck may repeat stops, a leg is the quickest way, and `between` lists the stops on it. Where it may not
    and roads are missing or have `short_cuts`, the legs are `sparse`, and the kernel finds the ways.
    """

    def __init__(
        self, driving: Matrix, stop_time: float, depot: int, usable: NDArray[np.bool_], *, may_repeat_stops: bool
    ) -> None:
        self.usable, self.driving, self.times = usable, driving, driving + stop_time
        self.times[:, depot] = driving[:, depot]
        for matrix in (self.driving, self.times):
            matrix[~usable] = matrix[:, ~usable] = np.inf
            np.fill_diagonal(matrix, 0)
        complete = np.count_nonzero(np.isfinite(self.times)[usable]) == np.count_nonzero(usable) ** 2
        is_small = len(usable) <= (_VERY_FEW_STOPS if complete else _FEW_STOPS)
        self.short_cuts = not may_repeat_stops and is_small and _has_short_cuts(self.times)
        self.sparse = self.short_cuts or not (may_repeat_stops or complete)
        self._previous: NDArray[np.int32] | None = None
        if may_repeat_stops and (not complete or len(usable) <= _FEW_STOPS):
            self._take_quickest_ways()

    @cached_property
    def distances(self) -> Matrix:
        """The time from stop to stop, by any way."""
        return _quickest_ways(self.times)[0] if self.sparse else self.times

    def between(self, origin: int, goal: int) -> list[int]:
        """The stops that the leg from `origin` to `goal` passes through."""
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


def _has_short_cuts(legs: Matrix) -> bool:
    """Whether some road is slower than a way through other stops."""
    quickest = legs
    for stop in range(len(legs)):
        quickest = np.minimum(quickest, quickest[:, stop, None] + quickest[stop])
    return bool((np.isfinite(legs) & (quickest < legs * _SHORT_CUT)).any())


def _quickest_ways(legs: Matrix) -> tuple[Matrix, NDArray[np.int32]]:
    """The times between all stops, and the last stop but one on each way."""
    from scipy.sparse import csgraph  # slow to import, and most large instances do without

    graph = csgraph.csgraph_from_dense(legs, np.inf)
    method = "D" if len(legs) > 4 * _FEW_STOPS else "FW"
    times, previous = csgraph.shortest_path(graph, method, return_predecessors=True)
    return times, previous
