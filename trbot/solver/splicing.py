"""Taking the better stretches of other plans into a plan of one route.

Two searches of one long route often serve the same customers in a row, each in its own way. Either way may be the
better one, stretch by stretch. (Möbius and others, 1999, do this for the travelling salesman.)
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any

import numpy as np

from trbot.solver.kernel.working_memory import REJOIN
from trbot.solver.solution import EventRoute, Solution
from trbot.solver.workers import Workers

_MOST_PIECES = 150  # of a route; its stretches are as many as their square


class _Stretches:
    """A route in pieces, which end wherever no robot is away. `spans` finds a row of pieces by its customers."""

    def __init__(self, route: EventRoute, keys: Any) -> None:
        steps = self.steps = route.steps
        kinds, customers = steps["kind"], steps["customer"]
        cuts = self.cuts = (np.flatnonzero(route.robots_away[:-1] == 0) + 1)[: _MOST_PIECES + 1]
        own = np.where(customers >= 0, keys[customers], 0)
        served = np.cumsum(own * (kinds != REJOIN))[cuts - 1].tolist()
        self._pieces = [0, *np.diff(np.cumsum(own * (steps["stop"] + 1))[cuts - 1]).tolist(), 0]
        self.spans = {served[end] - served[begin]: (begin, end) for begin, end in combinations(range(len(cuts)), 2)}

    def ends(self, key: int) -> list[int]:
        """Keys of four pieces with their stops: the one before the stretch, its first, its last, and the one after."""
        begin, end = self.spans[key]
        return self._pieces[begin : begin + 2] + self._pieces[end : end + 2]

    def place(self, key: int) -> slice:
        return slice(*self.cuts[list(self.spans[key])])


def splice(workers: Workers, host: Solution, donors: Iterable[Solution]) -> Solution:
    """The host with every stretch of a donor that makes it better. Plans of several routes are passed over."""
    if len(host.routes) != 1:
        return host
    keys = workers.random.integers(1, 2**36, len(workers.task.customers))
    own = _Stretches(host.routes[0], keys)
    for donor in donors:
        if len(donor.routes) != 1 or workers.spent >= 1:
            continue
        other, tried = _Stretches(donor.routes[0], keys), set[int]()
        while better := _first_better(workers, host, _variants(own, other, tried)):
            host, own = better, _Stretches(better.routes[0], keys)
    return host


def _variants(own: _Stretches, other: _Stretches, tried: set[int]) -> Iterator[Any]:
    """The steps of `own` with one stretch of `other`, either way round. A stretch must differ at both of its ends."""
    for key in sorted(own.spans.keys() & other.spans.keys() - tried, key=own.spans.__getitem__):
        tried.add(key)
        before, first, last, after = own.ends(key)
        for direction in (1, -1):
            other_before, other_first, other_last, other_after = other.ends(key)[::direction]
            # Without a neighbour in common, a stretch that both routes have would merely be turned round.
            is_new = before == other_before or after == other_after or (first != other_last and last != other_first)
            if is_new and first != other_first and last != other_last:
                place, stretch = own.place(key), other.steps[other.place(key)][::direction]
                yield np.hstack([own.steps[: place.start], stretch, own.steps[place.stop :]])


def _first_better(workers: Workers, host: Solution, variants: Iterator[Any]) -> Solution | None:
    for steps in variants:
        found = workers.complete([EventRoute(steps, host.routes[0].fleet)])
        if len(found.routes) == 1 and (found.unserved, found.cost + 1e-6) < host.rank:
            return found
    return None
