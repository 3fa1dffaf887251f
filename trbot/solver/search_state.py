"""One worker's search: the kernel's working memory, and solutions going in and out of it."""

import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from trbot.solver.kernel import working_memory as memory
from trbot.solver.kernel.anneal import advance
from trbot.solver.kernel.records import NONE, Problem, new_records
from trbot.solver.kernel.working_memory import ABSENT, END, LAUNCH, PASS, UNSERVED, Search
from trbot.solver.neighbours import Indices
from trbot.solver.problem import Task
from trbot.solver.solution import FURTHER_DOOR, STEP, EventRoute, Solution

_STEP_FIELDS = list(STEP.names or ())
_SPARE_EVENTS = 2  # beyond a route's width, for a break


@dataclass(frozen=True)
class SearchJob:
    """Plan the `members`, starting from these routes, with at most so many `trucks`, and so many of each fleet.

    The temperature falls from `hot` to `cold`. The search begins under the `relaxation`, if there is one, and is then
    reheated.
    """

    routes: tuple[EventRoute, ...]
    members: Indices
    trucks: int
    fleet_limits: Indices
    hot: float = 1
    cold: float = 1
    relaxation: Problem | None = None
    variant: Problem | None = None  # searched from first to last, in place of the task's own


class SearchState:
    def __init__(self, task: Task) -> None:
        self._true_problem = self._problem = task.problem
        self._fleets = task.fleets
        self._search: Any = _make_search(task)
        self._status: Any = self._search.status
        self.iteration_seconds = 1e-3  # an estimate, which starts cautious

    def adopt(self, job: SearchJob, seed: int, *, serve_optional: bool = False) -> None:
        """Start from the job's routes, repaired, with its other members inserted.

        The smallest routes make way where trucks lack. With `serve_optional`, no skip cost is too low.
        """
        search, status = self._search, self._status
        self._problem = job.relaxation or job.variant or self._true_problem
        status.random, status.trucks, status.members = seed, job.trucks, len(job.members)
        search.members[: len(job.members)], search.fleet_limits[:] = job.members, job.fleet_limits
        parcels = search.parcels
        search.route_of[:], parcels["next"], parcels["first"] = ABSENT, NONE, np.arange(len(parcels))
        search.route_of[job.members] = UNSERVED
        search.routes["length"], search.routes["fleet"] = 2, 0
        ends = [(PASS, self._fleets[0].depot, NONE, 0), (END, self._fleets[0].home, NONE, 0)]
        search.events[: job.trucks, :2][_STEP_FIELDS] = np.array(ends, STEP)
        for number, route in enumerate(self._that_fit(job)):
            self._write(number, route)
        advance(self._problem, search, True, 0.0, len(job.members) if serve_optional else 0, 0.0, 0.0)

    def anneal(self, first: float, count: int, total: float, hot: float, cold: float) -> None:
        """Run iterations `first` to `first + count` of `total`, over which the temperature falls from hot to cold."""
        began = time.perf_counter()
        advance(self._problem, self._search, False, float(first), count, float(hot), math.log(cold / hot) / total)
        weight = count / (count + 10)
        self.iteration_seconds += weight * ((time.perf_counter() - began) / count - self.iteration_seconds)

    @property
    def best_figures(self) -> tuple[int, float, float]:
        """The best solution's unserved, cost and penalty, without copying it out."""
        return int(self._status.best_unserved), float(self._status.best_cost), float(self._status.best_penalty)

    def best(self) -> Solution:
        """The best solution since the last `adopt`."""
        search, status = self._search, self._status
        routes = self._read(search.best_events, search.best_routes, search.parcels["best_next"])
        return Solution(routes, int(status.best_unserved), max(0.0, float(status.best_skip_cost)))

    def current(self) -> Solution:
        """The solution that the search has come to."""
        search, status = self._search, self._status
        routes = self._read(search.events, search.routes, search.parcels["next"])
        return Solution(routes, int(status.unserved), max(0.0, float(status.skip_cost)))

    def _that_fit(self, job: SearchJob) -> list[EventRoute]:
        """The job's routes, largest first. One whose fleet has no truck left gets another fleet's, if there is one."""
        spare, kept, homeless = job.fleet_limits.copy(), [], []
        for route in sorted(job.routes, key=lambda route: -len(route.customers)):
            if np.count_nonzero(route.steps["kind"] != FURTHER_DOOR) > self._problem.width:
                continue
            if spare[route.fleet] > 0:
                spare[route.fleet] -= 1
                kept.append(route)
            else:
                homeless.append(route)
        for route in homeless:
            if spare[fleet := int(spare.argmax())] > 0:
                spare[fleet] -= 1
                kept.append(EventRoute(route.steps, fleet))
        return kept[: job.trucks]

    def _write(self, number: int, route: EventRoute) -> None:
        search, steps = self._search, route.steps
        further, customers = steps["kind"] == FURTHER_DOOR, steps["customer"]
        search.route_of[customers[customers >= 0]] = number
        for index in np.flatnonzero(further):
            search.parcels["next"][customers[index - 1]] = customers[index]
            search.parcels["first"][customers[index]] = search.parcels["first"][customers[index - 1]]
        events = steps[~further]
        events["stop"][0] = self._fleets[route.fleet].depot
        search.routes["length"][number], search.routes["fleet"][number] = len(events), route.fleet
        search.events[number, : len(events)][_STEP_FIELDS] = events

    def _read(self, events: Any, routes: Any, following: Indices) -> tuple[EventRoute, ...]:
        routes, all_steps, found = routes[: self._status.trucks], events[_STEP_FIELDS], []
        figures = routes[["length", "fleet", "cost", "discount", "start", "penalty"]]
        for number in np.flatnonzero(routes["customers"]):
            length, fleet, cost, discount, start, penalty = figures[number].item()
            steps = all_steps[number, :length].astype(STEP)
            steps = _with_further_doors(steps, following) if self._problem.has_trips else steps
            found.append(EventRoute(steps, fleet, cost + discount, start, penalty))
        return tuple(found)


def _with_further_doors(events: Any, following: Indices) -> Any:
    steps = []
    for kind, stop, customer, link in events.tolist():
        steps.append((kind, stop, customer, link))
        door = customer
        while kind == LAUNCH and (door := int(following[door])) != NONE:
            steps.append((FURTHER_DOOR, stop, door, link))
    return np.array(steps, STEP)


def _make_search(task: Task) -> Search:
    trucks, width = task.trucks, task.problem.width + _SPARE_EVENTS
    customers, stops = len(task.instance.customers), len(task.stops)

    def numbers(count: int) -> Any:
        return np.zeros(count, dtype=np.int64)

    def events(*shape: int) -> Any:
        """The labels of rules that are off are never written, and must limit nothing."""
        made = new_records(memory.RouteEvent, *shape)
        made["limit"] = made["kerb_slack"] = np.inf
        return made

    return Search(
        status=new_records(memory.Status, 1)[0],
        events=events(trucks, width),
        routes=new_records(memory.RouteState, trucks),
        old_events=new_records(memory.RouteEvent, trucks, width),
        old_routes=new_records(memory.RouteState, trucks),
        best_events=new_records(memory.RouteEvent, trucks, width),
        best_routes=new_records(memory.RouteState, trucks),
        trial_events=events(width),
        trial_route=new_records(memory.RouteState, 1)[0],
        check_events=events(width),
        check_route=new_records(memory.RouteState, 1)[0],
        spare_trucks=numbers(len(task.fleets)),
        fleet_limits=numbers(len(task.fleets)),
        route_of=numbers(customers),
        parcels=new_records(memory.Parcel, customers),
        stops=new_records(memory.StopNote, stops),
        members=numbers(customers),
        unserved=numbers(customers),
        removed=numbers(2 * customers),
        touched=numbers(trucks),
        nearby=numbers(trucks + 1),
        frontier=numbers(stops),
        candidate=new_records(memory.Candidate, 1)[0],
        choice=new_records(memory.Option, 1)[0],
        shortlist=new_records(memory.Option, task.problem.parameters.shortlist_size + 1),
    )
