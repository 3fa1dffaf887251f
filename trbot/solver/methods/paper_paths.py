"""The paths of a truck in the paper's VNS, and those that its move on stops can reach."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np

from trbot.model.instance import DEPOT, Instance
from trbot.solver.methods.paper_trips import END, Numbers
from trbot.solver.methods.roads import Roads

Indices = tuple[int, ...]

PARKED = (DEPOT, DEPOT)
_EARLIER_PATHS = 32  # remembered with their neighbours, beside those that the trucks drive now


def visits_in(row: Numbers) -> Indices:
    """The path in one row of `TruckPaths.near`."""
    return tuple(stop for stop in row.tolist() if stop != END)


class TruckPaths:
    """Paths from the depot to the depot that pass no stop twice. Long work is cut short once `over()`."""

    def __init__(self, instance: Instance, over: Callable[[], bool]) -> None:
        self.roads, self._over = Roads(instance), over
        self.near = lru_cache(instance.fleet.trucks + _EARLIER_PATHS)(self._near)

    def through(self, stops: Indices) -> Indices | None:
        """The path through these stops in order, if there is one."""
        visits = [DEPOT]
        for stop in (*stops, None):
            if stop not in visits:
                path = self.roads.path(visits[-1], stop or DEPOT, avoid=visits)
                if path is None:
                    return None
                visits += path
        return tuple(visits)

    def nearest_first(self, wanted: set[int]) -> Indices:
        """A path through these stops, but for any from which the truck could not get home."""
        stops: Indices = ()
        visits: Indices = PARKED
        wanted = wanted - {DEPOT}
        while wanted:
            drive = self.roads.times_from(stops[-1] if stops else DEPOT)
            stop = min(sorted(wanted), key=lambda stop: drive[stop])
            wanted.remove(stop)
            if longer := self.through((*stops, stop)):
                stops, visits = (*stops, stop), longer
        return visits

    def _near(self, visits: Indices) -> Numbers:
        """In rows: this path, and then all that differ from it by stops removed, a stop inserted, or one replaced."""
        found = {visits: None}
        for stops in self._edited(self._made_for(visits)):
            if self._over():
                break
            if path := self.through(stops):
                found[path] = None
        longest = max(map(len, found))
        return np.array([path + (END,) * (longest - len(path)) for path in found], np.int64)

    def _made_for(self, visits: Indices) -> Indices:
        """The stops of a path, but for those that only lie on the way between others."""
        stops = visits[1:-1]
        for stop in visits[1:-1]:
            if self.through(fewer := tuple(other for other in stops if other != stop)) == visits:
                stops = fewer
        return stops

    def _edited(self, stops: Indices) -> Iterator[Indices]:
        for first, beyond in combinations(range(len(stops) + 1), 2):
            yield stops[:first] + stops[beyond:]
        for stop in np.flatnonzero(self.roads.usable).tolist()[1:]:
            for at in range(len(stops) + 1) if stop not in stops else ():
                yield (*stops[:at], stop, *stops[at:])
                yield (*stops[:at], stop, *stops[at + 1 :])
