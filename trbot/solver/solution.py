"""Plans in the kernel's terms, which Python passes between searches, and their translation to the model's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trbot.model import Handover, Route
from trbot.model.assemble import number_robots
from trbot.solver.kernel.records import MOVING, NONE
from trbot.solver.kernel.working_memory import BREAK, HANDOVER, LAUNCH, LINKED, PASS, REJOIN, RELOAD
from trbot.solver.neighbours import Indices
from trbot.solver.problem import Task

STEP = np.dtype([("kind", np.int64), ("stop", np.int64), ("customer", np.int64), ("link", np.int64)])
FURTHER_DOOR = 7  # a kind of step that is no event: one more customer on the trip of the LAUNCH before it


@dataclass(frozen=True)
class EventRoute:
    """One truck's events as `steps`. `penalty` is the part of its cost that is for lateness."""

    steps: NDArray[np.void]
    fleet: int = 0
    cost: float = 0
    start: float = 0
    penalty: float = 0

    @property
    def customers(self) -> Indices:
        """Who is served, in the order in which their parcels leave the truck."""
        kinds = self.steps["kind"]
        return np.asarray(self.steps["customer"][(kinds == LAUNCH) | (kinds == HANDOVER) | (kinds == FURTHER_DOOR)])

    @property
    def robots_away(self) -> Indices:
        """After each step."""
        kinds = self.steps["kind"]
        return np.cumsum((kinds == LAUNCH).astype(np.int64) - (kinds == REJOIN))


@dataclass(frozen=True)
class Solution:
    """Routes for some customers. Of those left out, `unserved` have no skip cost, and the others cost `skip_cost`."""

    routes: tuple[EventRoute, ...] = ()
    unserved: int = 0
    skip_cost: float = 0

    @property
    def cost(self) -> float:
        return sum(route.cost for route in self.routes) + self.skip_cost

    @property
    def lateness(self) -> float:
        """The part of the cost that is for lateness."""
        return sum(route.penalty for route in self.routes)

    @property
    def penalty(self) -> float:
        """The part of the cost that is for lateness and for skipped customers."""
        return self.lateness + self.skip_cost

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return self.unserved, self.cost


def join(parts: Sequence[Solution]) -> Solution:
    """One solution from those for different customers."""
    routes = tuple(route for part in parts for route in part.routes)
    return Solution(routes, sum(part.unserved for part in parts), sum(part.skip_cost for part in parts))


def keep_customers(route: EventRoute, kept: NDArray[np.bool_]) -> EventRoute:
    """The route with only the customers who are `kept`. The truck still passes the others' stops."""
    steps, renamed, leader = route.steps.copy(), {}, None
    for step in steps:
        kind, customer = step["kind"], int(step["customer"])
        if kind == LAUNCH:
            leader = None if kept[customer] else customer
        elif kind == FURTHER_DOOR and leader is not None and kept[customer]:
            step["kind"], renamed[leader], leader = LAUNCH, customer, None
        elif kind == REJOIN:
            step["customer"] = customer = renamed.get(customer, customer)
        if customer >= 0 and not kept[customer]:
            step["kind"], step["customer"] = kind if kind == FURTHER_DOOR else PASS, NONE
    return EventRoute(steps[(steps["kind"] != FURTHER_DOOR) | (steps["customer"] != NONE)], route.fleet)


def to_route(task: Task, route: EventRoute) -> Route:
    """The model's route. An event that does not keep a visit's order, and each new round, begins another visit."""
    depot, legs = int(task.fleets[route.fleet].depot), task.legs[route.fleet]
    one_round = not task.problem.has_rounds or task.problem.policy == MOVING
    visits, handovers, reloads, break_visit = [depot], [], [], None
    doors: dict[int, list[int]] = {}
    launches, rejoins, last_stop, last_kind = {}, {}, depot, PASS
    for kind, stop, customer, link in route.steps[1:].tolist():
        if kind == FURTHER_DOOR:
            doors[next(reversed(doors))].append(customer)
            continue
        new_round = kind == last_kind == HANDOVER and link < LINKED and not one_round
        if stop != last_stop or kind < last_kind or kind == RELOAD or new_round:
            place = depot if stop >= task.problem.first_home else stop
            visits += [*legs.between(visits[-1], place), place]
        last_stop, last_kind, visit = stop, kind, len(visits) - 1
        if kind == HANDOVER:
            handovers.append(Handover(customer, visit))
        elif kind == LAUNCH:
            launches[customer], doors[customer] = visit, [customer]
        elif kind == REJOIN:
            rejoins[customer] = visit
        elif kind == RELOAD:
            reloads.append(visit)
        elif kind == BREAK:
            break_visit = visit
    # Where the order of launches does not matter, they are listed as their robots come back.
    firsts = launches if task.fleets[route.fleet].launches_delay else rejoins
    sorties = number_robots((doors[first], launches[first], rejoins[first]) for first in firsts)
    stops = tuple(task.stops[visits].tolist())
    return Route(stops, sorties, tuple(handovers), route.start, route.fleet, tuple(reloads), break_visit)
