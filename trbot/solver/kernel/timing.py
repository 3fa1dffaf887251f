"""A route's times, cost and labels. A schedule is a longest path, so one pass each way gives them all."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.records import (
    END,
    HANDOVER,
    LAUNCH,
    MOVING,
    NONE,
    PASS,
    REJOIN,
    Event,
    Problem,
    Route,
    Row,
    Search,
)
from trbot.solver.kernel.stays import move_back, new_stamp, stay_end, stay_start


@compiled
def time_route(problem: Problem, search: Search, events: Row[Event], route: Route, first: int, last: int) -> None:
    """Time and price the events, putting the stays from `first` to `last` in their best order on the way."""
    if problem.robots == 0 or problem.policy == MOVING:
        first = last = 0
    else:
        first, last = stay_start(events, first), stay_end(events, last) - 1
    legs, trips, customers, parcels = problem.legs, problem.trips, problem.customers, search.parcels
    stamp, slack, out, served = new_stamp(search), math.inf, 0, 0
    clock = span = toll = travel = lateness = load = 0.0
    for index in range(1, route.length):
        event = events[index]
        leg = legs[events[index - 1].stop][event.stop]
        event.leg, event.toll = leg.time, leg.toll
        clock, span, toll = clock + leg.time, span + leg.time, toll + leg.toll
        if first <= index < last and event.kind != PASS and events[index + 1].stop == event.stop:
            move_back(events, _next_task(problem, search, events, index, clock, out, stamp), index)
        if event.kind == REJOIN:
            parcel, back = parcels[event.customer], trips[event.customer][event.stop].back
            clock, span = max(clock, parcel.done + back), max(span, parcel.done_span + back)
            travel, out = travel + back, out - 1
        elif event.kind == LAUNCH or event.kind == HANDOVER:
            customer = customers[event.customer]
            way = trips[event.customer][event.stop].out if event.kind == LAUNCH else 0.0
            start = max(clock + way, customer.earliest)
            event.latest = due = max(start, customer.deadline)
            lateness += max(0.0, start - customer.deadline)
            slack, load, served = min(slack, due - span - way), load + customer.weight, served + 1
            if event.kind == LAUNCH:
                parcel = parcels[event.customer]
                parcel.done, parcel.done_span = start + customer.robot_service, span + way + customer.robot_service
                parcel.stamp, travel, out = stamp, travel + way, out + 1
            else:
                clock, span = start + customer.driver_service, span + customer.driver_service
        event.time, event.span, event.out = clock, span, out
    route.customers, route.load, route.end, route.span, route.slack = served, load, clock, span, slack
    route.duration = duration(problem, clock, span, slack)
    running = toll + problem.standing_price * route.duration + problem.robot_price * travel
    fines = problem.lateness_price * lateness + problem.load_price * max(0.0, load - problem.free_load)
    route.cost = problem.truck_price + running + fines if route.length > 2 else 0.0


@compiled
def duration(problem: Problem, end: float, span: float, slack: float) -> float:
    """A late start skips the waits for windows, as far as that makes nobody later than their deadline."""
    return max(end - max(slack, 0.0), span) if problem.late_start else end


@compiled
def _next_task(
    problem: Problem, search: Search, events: Row[Event], index: int, clock: float, out: int, stamp: int
) -> int:
    """Launches and handovers keep their own orders. A launch takes the first robot that is back."""
    stop, launch, handover, rejoin, ready = events[index].stop, NONE, NONE, NONE, math.inf
    for ahead in range(index, index + 2 * problem.robots + 3):
        event = events[ahead]
        if event.stop != stop or event.kind == END:
            break
        if event.kind == LAUNCH and launch == NONE:
            if out < problem.robots:
                return ahead
            launch = ahead
        elif event.kind == HANDOVER and handover == NONE and launch == NONE:
            handover = ahead
        elif event.kind == REJOIN and search.parcels[event.customer].stamp == stamp:
            back = search.parcels[event.customer].done + problem.trips[event.customer][stop].back
            if back < ready:
                rejoin, ready = ahead, back
    if handover != NONE and (ready > clock or launch == NONE):
        return handover
    return index if rejoin == NONE else rejoin


@compiled
def label_route(problem: Problem, search: Search, events: Row[Event], length: int) -> None:
    """Give each event its `tail` and `latest`, once after each `time_route`, which left the due times in `latest`."""
    trips, customers, parcels = problem.trips, problem.customers, search.parcels
    tail, latest = 0.0, math.inf
    for step in range(1, length):
        event = events[length - step]
        if event.kind == HANDOVER:
            service = customers[event.customer].driver_service
            tail, latest = tail + service, min(event.latest, latest - service)
        elif event.kind == REJOIN:
            parcel, back = parcels[event.customer], trips[event.customer][event.stop].back
            parcel.tail, parcel.latest = tail + back, latest - back
        elif event.kind == LAUNCH:
            parcel, way = parcels[event.customer], trips[event.customer][event.stop].out
            service = customers[event.customer].robot_service
            tail = max(tail, way + service + parcel.tail)
            latest = min(latest, min(event.latest, parcel.latest - service) - way)
        event.tail, event.latest = tail, latest
        tail, latest = tail + event.leg, latest - event.leg
