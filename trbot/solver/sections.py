"""Searching one long route as if its sections were routes of their own, each with a fixed first and last stop.

An iteration takes time in proportion to the routes that it touches, and one route cannot be shared between workers.
Where no rule looks at the time of day, a route costs the sum of its sections.
"""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from trbot.solver.kernel.records import MOVING, NO_LIMIT, NONE
from trbot.solver.kernel.working_memory import END, LAUNCH, MAY_LINK, PASS
from trbot.solver.problem import Task
from trbot.solver.solution import STEP, EventRoute, Solution

_FEWEST_CUSTOMERS, _IN_A_SECTION = 200, 50


def suits_sections(task: Task, solution: Solution) -> bool:
    """Whether this is one long route, in which a change leaves the cost and the legality of the rest alone."""
    if len(solution.routes) != 1 or solution.unserved or len(task.members) < _FEWEST_CUSTOMERS:
        return False
    problem, fleet, customers = task.problem, task.fleets[0], task.customers
    has_times = customers["earliest"].any() or np.isfinite(customers["deadline"]).any() or problem.has_limits
    has_terms = fleet.has_terms or fleet.shift < NO_LIMIT or np.isfinite(fleet.robot_wait)
    has_chains = problem.has_rounds or problem.has_trips or problem.has_loads or problem.has_optional
    # Where a truck may not come back, sections compete for every stop that is not one customer's own.
    doors = customers["door"][task.members]
    shares_stops = problem.policy == MOVING and (problem.sparse or len(set(doors.tolist()) - {NONE}) < len(doors))
    return problem.fleet_count == 1 and not (has_times or has_terms or has_chains or shares_stops)


class Sections:
    """A `task` with a fleet of one truck for each section. Its home is a copy of the next one's depot."""

    def __init__(self, whole: Task) -> None:
        problem: Any = whole.problem
        count = len(whole.members) // _IN_A_SECTION
        self._home = problem.first_home
        places = np.append(np.arange(self._home), np.full(count, self._home))
        fleets = np.repeat(whole.fleets, count)
        fleets["home"], fleets["twin"] = self._home + np.arange(count), np.arange(count)
        fleets["fixed_price"] = 0
        self._whole, self._ends = problem, places[self._home :].copy()
        own = problem._replace(
            fleet_count=count,
            fleets=fleets,
            may_serve=np.repeat(problem.may_serve, count, axis=1),
            legs=np.ascontiguousarray(problem.legs[np.ix_(places, places)]),
            legs_into=np.ascontiguousarray(problem.legs_into[np.ix_(places, places)]),
            robot_legs=np.ascontiguousarray(problem.robot_legs[:, places]),
            stop_customers=problem.stop_customers[places],
            stop_neighbours=problem.stop_neighbours[places],
        )
        self.task = replace(whole, problem=own, stops=whole.stops[places], fleet_limits=np.ones(count, np.int64))

    def cut(self, solution: Solution, random: np.random.Generator) -> Solution | None:
        """Cut the one route anew, where no robot is away, and set the task's depots and homes. None if that fails."""
        if len(solution.routes) != 1:
            return None
        steps, count = solution.routes[0].steps, len(self._ends)
        kinds, stops, away = steps["kind"], steps["stop"], solution.routes[0].robots_away
        may_cut = np.flatnonzero((away[:-1] == 0) & ((kinds[1:] == LAUNCH) | (stops[1:] != stops[:-1]))) + 1
        if len(may_cut) < count:
            return None
        wanted = (np.arange(1, count) + random.uniform(-0.5, 0.5)) * len(steps) / count
        cuts = [1, *may_cut[np.searchsorted(may_cut, wanted).clip(max=len(may_cut) - 1)].tolist(), len(steps) - 1]
        if min(np.diff(cuts)) <= 0 or stops[cuts[-2] - 1] == self._home:
            return None
        self._ends[:-1] = stops[np.array(cuts[1:-1]) - 1]
        self._move_homes()
        routes = []
        for number, (begin, end) in enumerate(pairwise(cuts)):
            inner, home = steps[begin:end].copy(), self._home + number
            inner["stop"][np.cumprod(inner["stop"][::-1] == self._ends[number])[::-1] > 0] = home
            first, last = np.array([(PASS, stops[begin - 1], NONE, MAY_LINK), (END, home, NONE, MAY_LINK)], STEP)
            routes.append(EventRoute(np.hstack([first, inner, last]), number))
        return Solution(tuple(routes))

    def join(self, solution: Solution) -> EventRoute:
        """One route again, for the kernel to repair and time: two sections may have taken the same stop."""
        routes = sorted(solution.routes, key=lambda route: route.fleet)
        steps = np.hstack([*(route.steps[:-1] for route in routes), routes[-1].steps[-1:]])
        at_home = steps["stop"] >= self._home
        steps["stop"][at_home] = self._ends[steps["stop"][at_home] - self._home]
        steps["stop"][-1] = self._home
        return EventRoute(steps)

    def _move_homes(self) -> None:
        own: Any = self.task.problem
        home, places = self._home, np.append(np.arange(self._home), self._ends)
        own.fleets["depot"][1:] = self._ends[:-1]
        own.legs[:, home:] = self._whole.legs[np.ix_(places, self._ends)]
        own.legs[home:] = self._whole.legs[np.ix_(self._ends, places)]
        own.legs_into[:, home:], own.legs_into[home:] = own.legs[home:].T, own.legs[:, home:].T
        own.robot_legs[:, home:] = self._whole.robot_legs[:, self._ends]
