"""The dispatch rule that the paper compares against: serve each customer from the nearest stop, and wait there.

Whichever truck is free first takes the customer whom it can serve soonest. It parks at that customer's stop, and its
other robots set off at the same time for others who belong to that stop. The driver takes what a robot cannot.
"""

import threading
from dataclasses import dataclass, field, replace

from trbot.model import Handover, Instance, Plan, Route, Sortie
from trbot.model.assemble import assemble_plan
from trbot.model.instance import DEPOT, within
from trbot.model.schedule import schedule_route
from trbot.solver.methods.coverage import BASIC_RULES, require_known_rules
from trbot.solver.methods.roads import Roads, nearest_stops
from trbot.solver.result import Result
from trbot.solver.run_control import OnProgress, RunControl

NOTE = (
    "The rule parks the truck until its robots are back, which this instance's policy 'moving' forbids. "
    "The plan was made and checked under 'waiting': use it as a baseline, not as a plan for this instance."
)


def as_waiting(instance: Instance) -> Instance:
    """The instance that the rule plans, and that its plan must be checked against."""
    return replace(instance, policy="waiting")


def run(
    instance: Instance,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int = 1,
    start: Plan | None = None,
    progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Apply the rule once. It does not search, so the limits, the seed and the start change nothing."""
    require_known_rules(instance, "rule", BASIC_RULES)
    control, waiting = RunControl(None, progress, stop), as_waiting(instance)
    return control.result(waiting, assemble_plan(waiting, _Dispatcher(waiting).routes()))


@dataclass(frozen=True)
class _Assignment:
    """A customer, and the stop from which a robot or the driver is to serve them."""

    customer: int
    stop: int
    by_robot: bool


@dataclass
class _DispatchedTruck:
    """`route` ends where the truck stands, not yet at the depot."""

    route: Route = field(default_factory=lambda: Route((DEPOT,)))
    free_at: float = 0
    load: float = 0
    refused: set[int] = field(default_factory=set)


class _Dispatcher:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._roads = Roads(instance)
        jobs = (self._job(number, stop) for number, stop in enumerate(nearest_stops(instance, self._roads)))
        self._open = [job for job in jobs if job]

    def routes(self) -> list[Route]:
        """Dispatch until every customer is served or no truck can take more."""
        trucks = [_DispatchedTruck() for _ in range(min(self._instance.fleet.trucks, len(self._open)))]
        working = list(trucks)
        while working and self._open:
            truck = min(working, key=lambda truck: truck.free_at)
            if not self._dispatch(truck):
                working = [other for other in working if other is not truck]
        return [self._homeward(truck.route) for truck in trucks]

    def _job(self, number: int, stop: int | None) -> _Assignment | None:
        instance, door = self._instance, self._instance.customers[number].door_stop
        if stop is not None:
            trip = instance.robot_out[stop, number] + instance.robot_back[number, stop]
            if within(trip, instance.fleet.robot_range):
                return _Assignment(number, stop, by_robot=True)
        return _Assignment(number, door, by_robot=False) if door is not None and self._roads.usable[door] else None

    def _dispatch(self, truck: _DispatchedTruck) -> bool:
        """Give the truck its next batch of deliveries, which set off together; false if it can take no more."""
        batch: list[_Assignment] = []
        route = truck.route
        for job in self._queue(truck):
            if batch and not self._joins(job, batch):
                continue
            longer = self._extended(truck.route, [*batch, job])
            if self._fits(longer):
                batch.append(job)
                route = longer
            elif not batch:
                truck.refused.add(job.customer)
        timed = schedule_route(self._instance, route)
        truck.route, truck.free_at, truck.load = route, timed.end, timed.load
        self._open = [job for job in self._open if job not in batch]
        return bool(batch)

    def _queue(self, truck: _DispatchedTruck) -> list[_Assignment]:
        """The jobs that the truck has room for, by when it could start each, then by deadline."""
        customers, drive = self._instance.customers, self._roads.times_from(truck.route.visits[-1])

        def urgency(job: _Assignment) -> tuple[float, float]:
            customer = customers[job.customer]
            deadline = float("inf") if customer.deadline is None else customer.deadline
            return max(truck.free_at + drive[job.stop], customer.earliest), deadline

        jobs = [job for job in self._open if job.customer not in truck.refused]
        capacity = self._instance.fleet.capacity
        return sorted(
            (job for job in jobs if within(truck.load + customers[job.customer].weight, capacity)), key=urgency
        )

    def _joins(self, job: _Assignment, batch: list[_Assignment]) -> bool:
        """A spare robot goes along, unless its customer's window opens later and would hold the truck up."""
        first, customers = batch[0], self._instance.customers
        together = job.by_robot and first.by_robot and job.stop == first.stop
        is_open = customers[job.customer].earliest <= customers[first.customer].earliest
        return together and is_open and len(batch) < self._instance.fleet.robots_per_truck

    def _extended(self, route: Route, batch: list[_Assignment]) -> Route:
        visits = self._driven(route.visits, batch[0].stop)
        here = len(visits) - 1
        if not batch[0].by_robot:
            return Route(visits, route.sorties, (*route.handovers, Handover(batch[0].customer, here)))
        sorties = (Sortie(job.customer, robot, here, here + 1) for robot, job in enumerate(batch))
        return Route((*visits, visits[-1]), (*route.sorties, *sorties), route.handovers)

    def _driven(self, visits: tuple[int, ...], stop: int) -> tuple[int, ...]:
        return visits if visits[-1] == stop else (*visits, *(self._roads.path(visits[-1], stop) or ()))

    def _homeward(self, route: Route) -> Route:
        visits = self._driven(route.visits, DEPOT)
        return replace(route, visits=visits if len(visits) > 1 else (DEPOT, DEPOT))

    def _fits(self, route: Route) -> bool:
        timed, fleet = schedule_route(self._instance, self._homeward(route)), self._instance.fleet
        return within(timed.load, fleet.capacity) and within(timed.end, fleet.shift)
