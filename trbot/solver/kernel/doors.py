"""Timing what happens at doors: one service, one handover of a round, and one robot's trip.

Each function takes the driver's two clocks, `clock` and `span` (see `RouteEvent`), and adds what it finds to the
route's totals. A route that starts at time s reaches each point at max(clock, s + span).
"""

import math

from trbot.solver.kernel.jit import compiled, inlined, not_inlined
from trbot.solver.kernel.links import link_time, walk_to_next
from trbot.solver.kernel.records import (
    MARGIN,
    MOVING,
    NONE,
    ROBOT_BETWEEN,
    WALK_OUT,
    CustomerData,
    FleetData,
    Problem,
)
from trbot.solver.kernel.working_memory import (
    APART,
    HANDOVER,
    LINKED,
    MAY_LINK,
    SAME_DOOR,
    RouteEvent,
    RouteState,
    Search,
)


@compiled
def blame(route: RouteState, customer: int) -> None:
    """Mark the route as illegal because of this customer, unless it is already."""
    if route.culprit == NONE:
        route.culprit = customer


@compiled
def require_start(route: RouteState, start: float, customer: int) -> None:
    """Note that this customer's robot waits too long unless the route starts at `start` or later."""
    if start > route.least_start:
        route.least_start, route.waits_most = start, customer


@inlined
def opening(problem: Problem, customer: CustomerData, arrival: float) -> tuple[float, float]:
    """When a service can start after this arrival, and until when it could without a further wait."""
    start = max(arrival, customer.earliest)
    if not problem.has_limits:
        return start, math.inf
    for index in range(customer.first_closed, customer.last_closed):
        closed = problem.closed[index]
        if start <= closed.closes + MARGIN:
            return start, min(max(start, closed.closes), customer.latest)
        start = max(start, closed.reopens)
    return start, customer.latest


@inlined
def serve(problem: Problem, route: RouteState, number: int, arrival: float, span: float) -> tuple[float, float, float]:
    """Count a customer in. Returns when the service starts, the latest start that costs no more, and the hard limit."""
    customer = problem.customers[number]
    start, limit = opening(problem, customer, arrival)
    due = min(max(start, customer.deadline), limit)
    if start > limit:
        blame(route, number)
    elif start > customer.deadline:
        if customer.lateness_price < 0:
            route.lateness += start - customer.deadline
            route.late_price += problem.fleets[route.fleet].lateness_price
        else:
            route.late_price += customer.lateness_price
            route.penalty += customer.lateness_price * (start - customer.deadline)
    route.slack = min(route.slack, due - span)
    route.load += customer.weight
    route.customers += 1
    return start, due, limit


@compiled
def service_behind_same_door(problem: Problem, route: RouteState, service: float, waited: bool) -> float:
    """A further parcel is handed over sooner, unless it had to wait, which a later start of the route may change."""
    if waited:
        route.hidden_time += max(0.0, service - problem.same_door_service)
        return service
    return min(service, problem.same_door_service)


@not_inlined
def time_round_handover(
    problem: Problem, route: RouteState, event: RouteEvent, after: RouteEvent, linked: bool, clock: float, span: float
) -> tuple[float, float]:
    """Walk to a door and serve it; then link `after` to it if that can be done, or else walk back to the truck."""
    number, customer = event.customer, problem.customers[event.customer]
    if not linked:
        event.link = APART if event.link == APART else MAY_LINK
        event.approach, event.carried = link_time(problem, WALK_OUT, event.stop, number), customer.weight
    arrival, service = clock + event.approach, customer.driver_service
    start, event.latest, event.limit = serve(problem, route, number, arrival, span + event.approach)
    if event.link == SAME_DOOR:
        service = service_behind_same_door(problem, route, service, start > arrival)
    if not _link_next(problem, route, event, after):
        service += link_time(problem, WALK_OUT, event.stop, number)
    event.work = event.approach + service
    if event.work == math.inf:
        blame(route, number)
    return start + service, span + event.work


@compiled
def _link_next(problem: Problem, route: RouteState, event: RouteEvent, after: RouteEvent) -> bool:
    wanted, after.link = after.link, MAY_LINK
    if after.kind != HANDOVER or after.stop != event.stop:
        return False
    walk, same_door = walk_to_next(problem, event.stop, event.customer, after.customer)
    carried = event.carried + problem.customers[after.customer].weight
    too_heavy = carried > problem.fleets[route.fleet].carry
    if problem.policy == MOVING:
        if too_heavy:
            blame(route, after.customer)
    elif walk == math.inf:
        return False
    elif too_heavy or wanted == APART:
        after.link = APART
        return False
    after.link, after.approach, after.carried = SAME_DOOR if same_door else LINKED, walk, carried
    return True


@inlined
def time_launch(
    problem: Problem, search: Search, fleet: FleetData, route: RouteState, event: RouteEvent, clock: float, span: float
) -> tuple[float, float]:
    """Launch a robot and follow it to its last door, noting the trip's times in its first customer's `Parcel`."""
    number, trip = event.customer, search.parcels[event.customer]
    customer = problem.customers[number]
    outward = problem.robot_legs[number][event.stop].outward * fleet.robot_pace
    clock, span = clock + fleet.launch_time, span + fleet.launch_time
    start, event.latest, limit = serve(problem, route, number, clock + outward, span + outward)
    if problem.has_limits:
        event.limit = limit
    event.work, event.approach = fleet.launch_time, fleet.launch_time + outward
    trip.done, trip.done_span = start + customer.robot_service, span + outward + customer.robot_service
    trip.trip_time, trip.travel, trip.last = customer.robot_service, outward, number
    if problem.has_trips:
        event.carried = customer.weight
        _time_further_doors(problem, search, fleet, route, event)
    if start - outward - fleet.robot_wait > clock:
        clock = start - outward - fleet.robot_wait
    return clock, span


@not_inlined
def _time_further_doors(
    problem: Problem, search: Search, fleet: FleetData, route: RouteState, launch: RouteEvent
) -> None:
    trip = search.parcels[launch.customer]
    number = trip.next
    while number != NONE:
        leg = link_time(problem, ROBOT_BETWEEN, trip.last, number) * fleet.robot_pace
        if leg == math.inf:
            blame(route, number)
        arrival, span, service = trip.done + leg, trip.done_span + leg, problem.customers[number].robot_service
        start, due, limit = serve(problem, route, number, arrival, span)
        if start - arrival > fleet.robot_wait + MARGIN:
            require_start(route, start - fleet.robot_wait - span, number)
        if leg == 0 and problem.same_door_service < service:
            service = service_behind_same_door(problem, route, service, start > arrival)
        launch.latest = min(launch.latest, due - trip.trip_time - leg)
        launch.limit = min(launch.limit, limit - trip.trip_time - leg)
        launch.carried += problem.customers[number].weight
        trip.done, trip.done_span, trip.last = start + service, span + service, number
        trip.trip_time, trip.travel = trip.trip_time + leg + service, trip.travel + leg
        number = search.parcels[number].next
