"""A route's times, start and cost, from one pass along its events. This is the kernel's statement of the rules."""

import math

from trbot.solver.kernel.doors import blame, require_start, serve, time_launch, time_round_handover
from trbot.solver.kernel.jit import compiled, inlined, not_inlined
from trbot.solver.kernel.loads import weigh_load
from trbot.solver.kernel.records import EPSILON, MARGIN, MOVING, NONE, FleetData, Problem, Vector
from trbot.solver.kernel.stay_order import first_robot_back, next_task
from trbot.solver.kernel.stays import copy, move_back, new_stamp, stay_end, stay_start
from trbot.solver.kernel.working_memory import (
    ANY_CUSTOMER,
    BREAK,
    HANDOVER,
    LAST_CUSTOMER,
    LAUNCH,
    LINKED,
    PASS,
    REJOIN,
    RELOAD,
    RouteEvent,
    RouteState,
    Search,
)

_SAVED_PAID_TIME = 0.01  # of its price


@compiled
def time_route(
    problem: Problem, search: Search, events: Vector[RouteEvent], route: RouteState, first: int, last: int
) -> None:
    """Time and price the events, putting the stays from event `first` to `last` in their best order on the way.

    If the route is illegal, `route.culprit` says whom to take out. A missing break only sets `route.needs_break`.
    """
    fleet = problem.fleets[route.fleet]
    if fleet.robots == 0 or problem.policy == MOVING or first > last:
        first = last = 0
    else:
        first, last = stay_start(events, first), stay_end(events, last) - 1
    _time_events(problem, search, events, route, first, last, fleet.opens)
    _choose_start(problem, fleet, route, fleet.opens, fleet.late_start != 0)
    if route.hidden_time > 0 and route.culprit == NONE and not search.status.skips_checks:
        # The two clocks do not give such a route's times at its real start, so a copy is timed from there.
        check = search.check_route
        if route.start > fleet.opens and problem.same_door_service < math.inf:
            route.start += EPSILON  # it may just end a wait at a shared door, which rounding must not bring back
        check.fleet, check.length = route.fleet, route.length
        for index in range(route.length):
            copy(search.check_events[index], events[index])
        _time_events(problem, search, search.check_events, check, 0, 0, route.start)
        _choose_start(problem, fleet, check, route.start, False)
        if not problem.parameters.checks_late:
            route.cost = check.cost
        route.discount, route.penalty = check.discount + (check.cost - route.cost), check.penalty
        route.culprit, route.needs_break = check.culprit, check.needs_break


@compiled
def duration(fleet: FleetData, end: float, span: float, slack: float) -> float:
    """How long a route lasts. A late start skips the waits for windows, as far as that adds no lateness."""
    return max(end - max(slack, fleet.opens), span) if fleet.late_start else end - fleet.opens


@compiled
def paid_time(fleet: FleetData, lasts: float) -> float:
    """The seconds that the search charges for a route. Paid time that is saved counts a little, to break ties."""
    return lasts if lasts >= fleet.paid else fleet.paid - _SAVED_PAID_TIME * (fleet.paid - lasts)


@compiled
def _time_events(
    problem: Problem, search: Search, events: Vector[RouteEvent], route: RouteState, first: int, last: int, clock: float
) -> None:
    fleet = problem.fleets[route.fleet]
    legs, roads, has_rounds = problem.legs, fleet.roads, problem.has_rounds
    clear_totals(route)
    route.start = clock
    if problem.has_loads and not problem.only_weight:
        clock = max(clock, weigh_load(problem, search, events, route, 0))
    stamp, span, driving, away, linked = new_stamp(search), 0.0, 0.0, 0, False
    events[0].time, events[0].span, events[0].robots_away = clock, 0.0, 0
    for index in range(1, route.length):
        event = events[index]
        leg = legs[roads + events[index - 1].stop][event.stop]
        event.leg, event.driving = leg.time, leg.driving
        clock, span, driving = clock + leg.time, span + leg.time, driving + leg.driving
        if first <= index < last and event.kind != PASS and events[index + 1].stop == event.stop and not linked:
            move_back(events, next_task(problem, search, fleet, events, index, clock, stamp), index)
        if event.kind == HANDOVER and has_rounds:
            clock, span = time_round_handover(problem, route, event, events[index + 1], linked, clock, span)
            linked = events[index + 1].link >= LINKED
        elif event.kind == HANDOVER:
            start, event.latest, event.limit = serve(problem, route, event.customer, clock, span)
            event.approach, event.work = 0.0, problem.customers[event.customer].driver_service
            clock, span = start + event.work, span + event.work
        elif event.kind == LAUNCH:
            clock, span = time_launch(problem, search, fleet, route, event, clock, span)
            search.parcels[event.customer].stamp, route.has_sorties, away = stamp, 1, away + 1
        elif event.kind == REJOIN:
            clock, span = _time_rejoin(problem, search, events, route, index, clock, span)
            away -= 1
        else:
            clock, span = _time_pause(problem, search, events, route, index, clock, span)
        event.time, event.span, event.robots_away = clock, span, away
    route.end, route.span, route.driving = clock, span, driving
    if problem.has_loads and problem.only_weight and (route.reloads > 0 or route.load > fleet.capacity):
        weigh_load(problem, search, events, route, 0)
    elif problem.only_weight:
        events[0].carried, events[0].volume = route.load, 0.0
        if route.load > fleet.capacity:
            route.culprit = ANY_CUSTOMER


@compiled
def clear_totals(route: RouteState) -> None:
    """Make ready to count a route's customers in."""
    route.customers = route.reloads = route.has_break = route.has_sorties = 0
    route.hidden_time = route.late_price = 0.0
    route.load = route.robot_travel = route.lateness = route.penalty = route.least_start = 0.0
    route.slack, route.culprit = math.inf, NONE


@inlined
def _time_rejoin(
    problem: Problem,
    search: Search,
    events: Vector[RouteEvent],
    route: RouteState,
    index: int,
    clock: float,
    span: float,
) -> tuple[float, float]:
    fleet, event = problem.fleets[route.fleet], events[index]
    if fleet.rejoin_time > 0 and events[index + 1].kind == REJOIN:
        move_back(events, first_robot_back(problem, search, fleet, events, index), index)
    trip = search.parcels[event.customer]
    back = problem.robot_legs[trip.last][event.stop].back * fleet.robot_pace
    event.approach, event.work = back, fleet.rejoin_time
    route.robot_travel += trip.travel + back
    if problem.has_trips and trip.travel + back > fleet.robot_range:
        blame(route, event.customer if trip.travel == math.inf else trip.last)
    if fleet.rejoin_time > 0 or fleet.robot_wait < math.inf:
        _check_meeting(search, fleet, events, route, index)
    return max(clock, trip.done + back) + event.work, max(span, trip.done_span + back) + event.work


@not_inlined
def _check_meeting(search: Search, fleet: FleetData, events: Vector[RouteEvent], route: RouteState, index: int) -> None:
    """Bound the route's start so that this robot's wait at the kerb is short enough; and note a change of order."""
    event, trip = events[index], search.parcels[events[index].customer]
    back, back_span, first = trip.done + event.approach, trip.done_span + event.approach, index
    in_a_row = fleet.rejoin_time > 0
    while first > 0 and events[first - 1].stop == event.stop:
        first -= 1
        earlier = events[first]
        if earlier.kind == LAUNCH and earlier.customer == event.customer:
            return
        in_a_row = in_a_row and earlier.kind == REJOIN
        if in_a_row:
            other = search.parcels[earlier.customer]
            if other.done + earlier.approach > back or other.done_span + earlier.approach > back_span:
                route.hidden_time += fleet.rejoin_time
    if event.stop == fleet.home and events[first - 1].stop == fleet.depot:
        first = stay_start(events, first - 1)  # to the model, the truck has not moved
    if first == 0:
        return
    parked, parked_span = events[first - 1].time + events[first].leg, events[first - 1].span + events[first].leg
    if parked - back > fleet.robot_wait + MARGIN:
        require_start(route, parked - fleet.robot_wait - back_span, event.customer)
    if parked_span - back_span > fleet.robot_wait + MARGIN:
        route.slack = min(route.slack, back + fleet.robot_wait - parked_span)
        if route.slack < max(route.least_start, route.start) - MARGIN:
            blame(route, event.customer)


@compiled
def _time_pause(
    problem: Problem,
    search: Search,
    events: Vector[RouteEvent],
    route: RouteState,
    index: int,
    clock: float,
    span: float,
) -> tuple[float, float]:
    """Time an event that has no customer."""
    fleet, event = problem.fleets[route.fleet], events[index]
    event.approach, event.work, event.latest, event.limit = 0.0, 0.0, math.inf, math.inf
    if event.kind == RELOAD:
        clock, event.work = max(clock, weigh_load(problem, search, events, route, index)), fleet.reload_time
        route.reloads += 1
    elif event.kind == BREAK:
        if clock > fleet.break_latest + MARGIN:
            blame(route, LAST_CUSTOMER)
        clock, event.work, route.has_break = max(clock, fleet.break_earliest), fleet.break_time, 1
        event.latest = event.limit = fleet.break_latest
        route.slack = min(route.slack, fleet.break_latest - span)
    return clock + event.work, span + event.work


@inlined
def _choose_start(problem: Problem, fleet: FleetData, route: RouteState, soonest: float, may_wait: bool) -> None:
    """Start at `soonest`, or as much later as shortens the route or is needed. Then check its end, and price it."""
    lasts = duration(fleet, route.end, route.span, route.slack) if may_wait else route.end - soonest
    route.start = max(soonest, route.end - lasts) if may_wait else soonest
    latest_start = max(soonest, min(route.slack, fleet.shift - route.span)) if may_wait else soonest
    if route.least_start > route.start + EPSILON:
        route.start = route.least_start
        if route.start > latest_start:
            blame(route, route.waits_most)
    if route.end > fleet.shift or lasts > fleet.longest:
        blame(route, LAST_CUSTOMER)
    route.needs_break = 0
    if route.start + lasts > fleet.break_latest + MARGIN and route.start < fleet.break_earliest and not route.has_break:
        if fleet.break_earliest <= latest_start:
            route.start = fleet.break_earliest
        else:
            route.needs_break = route.length > 2
    route.penalty += fleet.lateness_price * route.lateness
    if route.length == 2:
        route.paid_time = route.cost = route.discount = 0.0
        route.culprit = NONE
        return
    route.paid_time = paid_time(fleet, lasts)
    route.discount = fleet.standing_price * max(0.0, fleet.paid - route.paid_time)
    running = fleet.driving_price * route.driving + fleet.standing_price * route.paid_time
    overload = problem.overload_price * max(0.0, route.load - fleet.free_load)
    route.cost = fleet.fixed_price + (running + fleet.robot_price * route.robot_travel) + (route.penalty + overload)
