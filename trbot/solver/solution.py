"""Plans in the kernel's terms, and their translation to the model's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trbot.model import Handover, Route
from trbot.model.assemble import number_robots
from trbot.model.instance import DEPOT
from trbot.solver.kernel.records import HANDOVER, LAUNCH, PASS, REJOIN
from trbot.solver.neighbours import Indices
from trbot.solver.problem import Task

STEP = np.dtype([("kind", np.int64), ("stop", np.int64), ("customer", np.int64)])


@dataclass(frozen=True)
class EventRoute:
    """One truck's events."""

    steps: NDArray[np.void]
    cost: float = 0
    start: float = 0

    @property
    def customers(self) -> Indices:
        kinds = self.steps["kind"]
        return np.asarray(self.steps["customer"][(kinds == LAUNCH) | (kinds == HANDOVER)])


@dataclass(frozen=True)
class Solution:
    """`unserved` counts only customers that the search was asked to plan."""

    tours: tuple[EventRoute, ...] = ()
    unserved: int = 0

    @property
    def cost(self) -> float:
        return sum(tour.cost for tour in self.tours)

    @property
    def rank(self) -> tuple[int, float]:
        return self.unserved, self.cost


def join(drafts: Sequence[Solution]) -> Solution:
    return Solution(tuple(tour for draft in drafts for tour in draft.tours), sum(draft.unserved for draft in drafts))


def to_route(task: Task, tour: EventRoute) -> Route:
    """A visit is handovers, then rejoins, then launches; an event out of that order begins another."""
    visits, handovers, launches, trips = [DEPOT], [], {}, []
    last_stop, last_kind = DEPOT, PASS
    for kind, stop, customer in tour.steps[1:].tolist():
        if stop != last_stop or kind < last_kind:
            place = DEPOT if stop == task.problem.home else stop
            visits += [*task.roads.between(visits[-1], place), place]
        last_stop, last_kind = stop, kind
        if kind == HANDOVER:
            handovers.append(Handover(customer, len(visits) - 1))
        elif kind == LAUNCH:
            launches[customer] = len(visits) - 1
        elif kind == REJOIN:
            trips.append((customer, launches[customer], len(visits) - 1))
    return Route(tuple(task.stops[visits].tolist()), number_robots(trips), tuple(handovers), tour.start)
