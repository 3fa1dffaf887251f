"""One worker's search: the kernel's working space, and plans going in and out of it."""

import math
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from trbot.model.instance import DEPOT
from trbot.solver.kernel import records
from trbot.solver.kernel.anneal import advance
from trbot.solver.kernel.records import ABSENT, END, NONE, PASS, UNSERVED, Problem, Search, new_records
from trbot.solver.neighbours import Indices
from trbot.solver.problem import Task
from trbot.solver.solution import STEP, EventRoute, Solution


class SearchState:
    def __init__(self, task: Task) -> None:
        self._true_problem = self._problem = task.problem
        self._search: Any = _make_search(task)
        self._status: Any = self._search.status
        self.iteration_seconds = 1e-3  # an estimate, which starts cautious

    def adopt(
        self, tours: Sequence[EventRoute], members: Indices, trucks: int, seed: int, slant: Problem | None = None
    ) -> None:
        """Start from these tours, mended, with the other members inserted. The smallest make way if trucks lack."""
        search, status = self._search, self._status
        self._problem = slant or self._true_problem
        fitting = [tour for tour in tours if len(tour.steps) <= self._problem.width]
        kept = sorted(fitting, key=lambda tour: -len(tour.customers))[:trucks]
        status.random, status.trucks, status.members = seed, trucks, len(members)
        search.members[: len(members)] = members
        places = search.parcels["route"]
        places[:], places[members] = ABSENT, UNSERVED
        search.routes["length"] = 2
        for name, first, last in (("kind", PASS, END), ("stop", DEPOT, self._problem.home), ("customer", NONE, NONE)):
            search.events[name][:trucks, :2] = first, last
        for number, tour in enumerate(kept):
            search.routes["length"][number] = len(tour.steps)
            search.events[number, : len(tour.steps)][list(STEP.names or ())] = tour.steps
            places[tour.steps["customer"][tour.steps["customer"] >= 0]] = number
        advance(self._problem, search, True, 0.0, 0, 0.0, 0.0)

    def anneal(self, first: float, count: int, total: float, hot: float, cold: float) -> None:
        """Run iterations `first` to `first + count` of `total`, over which the temperature falls from hot to cold."""
        began = time.perf_counter()
        advance(self._problem, self._search, False, float(first), count, hot, math.log(cold / hot) / total)
        weight = count / (count + 10)
        self.iteration_seconds += weight * ((time.perf_counter() - began) / count - self.iteration_seconds)

    @property
    def best_rank(self) -> tuple[int, float]:
        return int(self._status.best_unserved), float(self._status.best_cost)

    def best(self) -> Solution:
        return self._draft(self._search.best_events, self._search.best_routes, self._status.best_unserved)

    def current(self) -> Solution:
        return self._draft(self._search.events, self._search.routes, self._status.unserved)

    def _draft(self, events: Any, routes: Any, unserved: int) -> Solution:
        routes = routes[: self._status.trucks]
        lengths, costs, starts = routes["length"], routes["cost"], routes["end"] - routes["duration"]
        steps = events[list(STEP.names or ())]
        tours = tuple(
            EventRoute(
                steps[number, : lengths[number]].astype(STEP), float(costs[number]), max(0.0, float(starts[number]))
            )
            for number in np.flatnonzero(routes["customers"])
        )
        return Solution(tours, int(unserved))


def _make_search(task: Task) -> Search:
    trucks, width = task.trucks, task.problem.width
    customers, stops = len(task.instance.customers), task.problem.home + 1

    def numbers(count: int) -> Any:
        return np.zeros(count, dtype=np.int64)

    return Search(
        status=new_records(records.Status, 1)[0],
        events=new_records(records.Event, trucks, width),
        routes=new_records(records.Route, trucks),
        old_events=new_records(records.Event, trucks, width),
        old_routes=new_records(records.Route, trucks),
        best_events=new_records(records.Event, trucks, width),
        best_routes=new_records(records.Route, trucks),
        trial_events=new_records(records.Event, width),
        trial_route=new_records(records.Route, 1)[0],
        parcels=new_records(records.Parcel, customers),
        stops=new_records(records.StopNote, stops),
        members=numbers(customers),
        unserved=numbers(customers),
        pool=numbers(2 * customers),
        touched=numbers(trucks),
        frontier=numbers(stops),
        flight=new_records(records.Flight, 1)[0],
        choice=new_records(records.Option, 1)[0],
        doubtful=new_records(records.Option, task.problem.tuning.trials + 1),
    )
