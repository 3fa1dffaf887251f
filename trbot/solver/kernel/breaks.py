"""Placing the driver's break. The search does not move it: a route that needs one gets it when it is scheduled."""

import math

from trbot.solver.kernel.jit import compiled, not_inlined
from trbot.solver.kernel.labels import label_route
from trbot.solver.kernel.records import MARGIN, MOVING, NONE, FleetData, Problem, Vector
from trbot.solver.kernel.stays import move_back, write
from trbot.solver.kernel.timing import duration, paid_time, time_route
from trbot.solver.kernel.working_memory import BREAK, LAST_CUSTOMER, LINKED, RouteEvent, RouteState, Search


@compiled
def schedule_route(
    problem: Problem, search: Search, events: Vector[RouteEvent], route: RouteState, first: int, last: int
) -> None:
    """Time and price a route as `time_route` does, adding a break if it needs one."""
    for _ in range(2):
        time_route(problem, search, events, route, first, last)
        if not route.needs_break or route.culprit != NONE:
            return
        if not _add_break(problem, search, events, route):
            break
        first, last = 1, 0
    route.culprit = _customer_at(events, route.length, problem.fleets[route.fleet].break_latest)


@not_inlined
def _add_break(problem: Problem, search: Search, events: Vector[RouteEvent], route: RouteState) -> bool:
    """Put the break where it costs least; of equal places the first, which leaves most room before its latest time."""
    fleet, least, place, stop = problem.fleets[route.fleet], math.inf, NONE, NONE
    label_route(problem, search, events, route)
    for gap in range(route.length - 1):
        before, after = events[gap], events[gap + 1]
        if before.time > fleet.break_latest + MARGIN:
            break
        leaving = before.stop != after.stop
        for side in range(1 + leaving):
            in_order = after.kind > BREAK if side else before.kind < BREAK and (leaving or after.kind > BREAK)
            if after.link < LINKED and (in_order or problem.policy != MOVING):
                cost = _break_cost(fleet, route, before, after, after.leg * side, leaving and side == 1)
                if cost < least - MARGIN:
                    least, place, stop = cost, gap + 1, after.stop if side else before.stop
    if place == NONE:
        return False
    write(events[route.length], BREAK, stop, NONE)
    move_back(events, route.length, place)
    route.length += 1
    return True


@compiled
def _break_cost(
    fleet: FleetData, route: RouteState, before: RouteEvent, after: RouteEvent, drive: float, arrived: bool
) -> float:
    """What the route's time and added lateness cost with the break `drive` seconds after `before`."""
    start = max(before.time + drive, fleet.break_earliest)
    arrival = start + fleet.break_time + after.leg - drive
    span = before.span + fleet.break_time + after.leg
    end, pushed = max(route.end, arrival + after.tail), max(0.0, arrival - after.latest)
    slack = min(route.slack, after.latest + pushed - span, fleet.break_latest - before.span - drive)
    lasts = duration(fleet, end, max(route.span, span + after.tail), slack)
    kerb_slack = after.kerb_slack + after.work if arrived else before.kerb_slack
    if start > fleet.break_latest + MARGIN or arrival > after.limit or end > fleet.shift or lasts > fleet.longest:
        return math.inf
    if fleet.break_time > kerb_slack + MARGIN:
        return math.inf
    # Waiting for the break's own time may keep a robot waiting too, which only a full timing shows.
    risk = 1e9 if start - before.time - drive + fleet.break_time > kerb_slack + MARGIN else 0.0
    lateness_price = max(fleet.least_lateness_price, fleet.lateness_price)
    return fleet.standing_price * paid_time(fleet, lasts) + lateness_price * pushed + risk


@compiled
def _customer_at(events: Vector[RouteEvent], length: int, time: float) -> int:
    """The first customer whose event ends after this time."""
    for index in range(1, length):
        if events[index].time > time and events[index].customer >= 0:
            return events[index].customer
    return LAST_CUSTOMER
