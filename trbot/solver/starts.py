"""Using a plan as the start of a search, for an instance that may have changed since."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trbot.model import Instance, Plan, Route
from trbot.model.carrying import match_plan
from trbot.solver.kernel.records import MOVING, NONE
from trbot.solver.kernel.working_memory import APART, BREAK, END, HANDOVER, LAUNCH, MAY_LINK, PASS, REJOIN, RELOAD
from trbot.solver.problem import Task
from trbot.solver.solution import FURTHER_DOOR, STEP, EventRoute


def from_plan(task: Task, plan: Plan) -> list[EventRoute]:
    """What is left of a plan in the task's instance. The kernel repairs the rest."""
    matching, numbers = match_plan(task.instance, plan), task.own_numbers.tolist()
    members = set(task.members.tolist())
    pending = {old: new for old, new in matching.customers.items() if new in members}
    routes = []
    for route in plan.routes:
        fleet = matching.fleets.get(route.fleet, 0)
        stops = {old: numbers[new] for old, new in matching.stops.items() if task.legs[fleet].usable[numbers[new]]}
        routes.append(_to_events(task, route, fleet, stops, pending))
    return routes


def keep_truck_numbers(instance: Instance, routes: Sequence[Route], start: Plan) -> list[Route]:
    """Give each route the truck that served most of its customers in `start`, where that is free and of its fleet."""
    matching = match_plan(instance, start)
    truck_of = {
        matching.customers[customer]: (matching.fleets.get(route.fleet), route.truck)
        for route in start.routes
        for customer in route.customers
        if customer in matching.customers and route.truck is not None
    }
    shared = Counter(
        (index, truck_of.get(customer)) for index, route in enumerate(routes) for customer in route.customers
    )
    numbered, taken = list(routes), set()
    for (index, truck), _ in shared.most_common():
        route = numbered[index]
        is_free = truck not in taken and route.truck is None
        if truck and is_free and truck[0] == route.fleet and truck[1] < instance.fleets[route.fleet].trucks:
            numbered[index] = replace(route, truck=truck[1])
            taken.add(truck)
    return numbered


def _to_events(task: Task, route: Route, fleet: int, stops: dict[int, int], pending: dict[int, int]) -> EventRoute:
    """Customers leave `pending` as they are placed, so that nobody is placed twice."""
    depot, home, last = int(task.fleets[fleet].depot), int(task.fleets[fleet].home), len(route.visits) - 1
    places = {visit: stops[stop] for visit, stop in enumerate(route.visits) if stop in stops}
    places |= dict.fromkeys((0, *route.reloads), depot) | {last: home if task.problem.policy == MOVING else depot}
    # Each mark is a visit, a place in the visit's order, and the step's kind, customer and link.
    marks = [(visit, PASS, PASS, NONE, MAY_LINK) for visit in range(last + 1)] if task.problem.sparse else []
    marks += [(visit, RELOAD, RELOAD, NONE, MAY_LINK) for visit in route.reloads]
    marks += [] if route.break_visit is None else [(route.break_visit, BREAK, BREAK, NONE, MAY_LINK)]
    for visit, customers in route.rounds.items():
        kept = [pending.pop(customer) for customer in customers if customer in pending]
        marks += [(visit, HANDOVER, HANDOVER, each, MAY_LINK if rank else APART) for rank, each in enumerate(kept)]
    for (launch, rejoin, _), customers in route.trips.items():
        if launch in places and rejoin in places:
            kept = [pending.pop(customer) for customer in customers if customer in pending]
            kept = kept if task.problem.has_trips else kept[:1]
            marks += [
                (launch, LAUNCH, FURTHER_DOOR if rank else LAUNCH, each, MAY_LINK) for rank, each in enumerate(kept)
            ]
            marks += [(rejoin, REJOIN, REJOIN, each, MAY_LINK) for each in kept[:1]]
    marks.sort(key=lambda mark: mark[:2])
    steps = [(kind, places[visit], customer, link) for visit, _, kind, customer, link in marks if visit in places]
    return EventRoute(np.array([(PASS, depot, NONE, MAY_LINK), *steps, (END, home, NONE, MAY_LINK)], STEP), fleet)
