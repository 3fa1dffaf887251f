"""Which fleet drives a route."""

import math

from trbot.solver.kernel.jit import compiled, not_inlined
from trbot.solver.kernel.labels import label_route
from trbot.solver.kernel.records import NONE, Problem
from trbot.solver.kernel.timing import time_route
from trbot.solver.kernel.working_memory import Search


@compiled
def idle_route(search: Search) -> int:
    """A route with no events but its start and end, or NONE."""
    status = search.status
    if status.idle == NONE or search.routes[status.idle].length > 2:
        for number in range(status.trucks):
            if search.routes[number].length == 2:
                status.idle = number
                return number
        status.idle = NONE
    return status.idle


@compiled
def has_spare_truck(search: Search, fleet: int) -> bool:
    """Whether a fleet has a truck left, after what this iteration has done so far."""
    spare = search.spare_trucks[fleet]
    for index in range(search.status.touched):
        old, new = search.old_routes[search.touched[index]], search.routes[search.touched[index]]
        spare += int(old.fleet == fleet and old.length > 2) - int(new.fleet == fleet and new.length > 2)
    return spare > 0


@not_inlined
def set_fleet(problem: Problem, search: Search, number: int, fleet: int) -> None:
    """Give a route to a fleet. An idle route is then ready for use; any other needs `repair` and `compact`."""
    events, route = search.events[number], search.routes[number]
    route.fleet = fleet
    events[0].stop, events[route.length - 1].stop = problem.fleets[fleet].depot, problem.fleets[fleet].home
    if route.length == 2:
        time_route(problem, search, events, route, 1, 0)
        label_route(problem, search, events, route)


@compiled
def twin_cost(problem: Problem, search: Search, number: int, twin: int) -> float:
    """What a route costs more on a twin of its fleet."""
    route = search.routes[number]
    old, new = problem.fleets[route.fleet], problem.fleets[twin]
    return new.fixed_price - old.fixed_price + (new.driving_price - old.driving_price) * route.driving


@not_inlined
def cheapest_twin(problem: Problem, search: Search, number: int, more_weight: float) -> int:
    """Of a route's fleet and those of its twins that have a spare truck, the cheapest that can take so much more.

    NONE if none can. Twins never reload, so the route is one load.
    """
    route = search.routes[number]
    weight, twin = route.load + more_weight, problem.fleets[route.fleet].twin
    best, least = (route.fleet, 0.0) if weight <= problem.fleets[route.fleet].capacity else (NONE, math.inf)
    while twin != route.fleet:
        if weight <= problem.fleets[twin].capacity:
            cost = twin_cost(problem, search, number, twin)
            if cost < least and has_spare_truck(search, twin):
                best, least = twin, cost
        twin = problem.fleets[twin].twin
    return best
