"""Using a plan as the start for an instance that may have changed since."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trbot.model import Instance, Plan, Route
from trbot.model.instance import DEPOT
from trbot.solver.kernel.records import END, HANDOVER, LAUNCH, NONE, PASS, REJOIN
from trbot.solver.problem import Task
from trbot.solver.solution import STEP, EventRoute


def from_plan(task: Task, plan: Plan) -> list[EventRoute]:
    """What is left of a plan in an instance that may have changed. The kernel mends the rest."""
    instance = task.instance
    stops = _match(plan.stop_ids, [stop.id for stop in instance.stops])
    own_numbers = np.argsort(task.stops).tolist()
    stops = {old: own_numbers[new] for old, new in stops.items() if task.roads.usable[own_numbers[new]]}
    members = set(task.members.tolist())
    matched = _match(plan.customer_ids, [customer.id for customer in instance.customers])
    pending = {old: new for old, new in matched.items() if new in members}
    return [_to_tour(task, route, stops, pending) for route in plan.routes]


def carry_over(instance: Instance, plan: Plan) -> list[Route] | None:
    """The plan's routes with this instance's indices, less the customers who are gone; None if a stop is."""
    stops = _match(plan.stop_ids, [stop.id for stop in instance.stops])
    customers = _match(plan.customer_ids, [customer.id for customer in instance.customers])
    if any(stop not in stops for route in plan.routes for stop in route.visits):
        return None
    return [
        Route(
            tuple(stops[stop] for stop in route.visits),
            tuple(replace(job, customer=customers[job.customer]) for job in route.sorties if job.customer in customers),
            tuple(
                replace(job, customer=customers[job.customer]) for job in route.handovers if job.customer in customers
            ),
            route.start,
        )
        for route in plan.routes
    ]


def _match(old_ids: Sequence[str], new_ids: Sequence[str]) -> dict[int, int]:
    """Old index to new: by id, and by position where the plan has no ids."""
    if not old_ids:
        return {index: index for index in range(len(new_ids))}
    places: dict[str, list[int]] = {}
    for index, name in enumerate(new_ids):
        places.setdefault(name, []).append(index)
    return {index: places[name].pop(0) for index, name in enumerate(old_ids) if places.get(name)}


def _to_tour(task: Task, route: Route, stops: dict[int, int], pending: dict[int, int]) -> EventRoute:
    """Customers leave `pending` as they are placed, so that nobody is placed twice."""
    marks = [(visit, PASS, NONE) for visit in range(len(route.visits))] if task.problem.sparse else []
    marks += [(job.visit, HANDOVER, pending.pop(job.customer)) for job in route.handovers if job.customer in pending]
    for sortie in route.sorties:
        if sortie.customer in pending:
            customer = pending.pop(sortie.customer)
            marks += [(sortie.launch, LAUNCH, customer), (sortie.rejoin, REJOIN, customer)]
    places = {visit: stops[stop] for visit, stop in enumerate(route.visits) if stop in stops}
    places |= {0: DEPOT, len(route.visits) - 1: task.problem.home if task.instance.policy == "moving" else DEPOT}
    marks.sort(key=lambda mark: mark[:2])
    steps = [(kind, places[visit], customer) for visit, kind, customer in marks if visit in places]
    return EventRoute(np.array([(PASS, DEPOT, NONE), *steps, (END, task.problem.home, NONE)], dtype=STEP))
