"""Closing up a route from which customers were removed, and cutting it back until it is legal."""

import math

from trbot.solver.kernel.breaks import schedule_route
from trbot.solver.kernel.fleet_choice import cheapest_twin
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import remove
from trbot.solver.kernel.labels import label_route
from trbot.solver.kernel.loads import drop_spare_reloads
from trbot.solver.kernel.random_numbers import below
from trbot.solver.kernel.records import EPSILON, NONE, FleetData, Problem
from trbot.solver.kernel.stays import copy, write
from trbot.solver.kernel.working_memory import (
    ANCHOR,
    ANY_CUSTOMER,
    BREAK,
    END,
    LAUNCH,
    PASS,
    REJOIN,
    RELOAD,
    RouteEvent,
    Search,
)


@compiled
def compact(problem: Problem, search: Search, number: int, keep_anchors: bool, most_removed: int) -> None:
    """Delete the events that serve nobody, then remove customers until the route is legal, and label it.

    Once more than `most_removed` customers are out, it gives up and marks the iteration as broken.
    """
    events, route, status = search.events[number], search.routes[number], search.status
    keep_break, trimming = not status.moving_breaks, status.trimming != 0 or not keep_anchors
    while True:
        fleet = problem.fleets[route.fleet]
        if problem.has_trips:
            _close_up_trips(search, number)
        _delete_idle_events(problem, search, number, keep_anchors, keep_break)
        if fleet.reloads > 0:
            search.check_route.fleet = route.fleet
            if drop_spare_reloads(problem, search, number, keep_anchors, trimming):
                continue
        schedule_route(problem, search, events, route, 0, route.length - 1)
        if fleet.twin != route.fleet and (trimming or route.culprit == ANY_CUSTOMER) and route.length > 2:
            twin = cheapest_twin(problem, search, number, 0.0)
            if twin not in (NONE, route.fleet):
                route.fleet = twin
                continue
        if keep_break and route.has_break and (route.culprit != NONE or _may_skip_break(fleet, route.start, route.end)):
            keep_break = False
            continue
        if route.culprit == NONE:
            label_route(problem, search, events, route)
            return
        if status.removed > most_removed:
            status.broken = 1
            return
        keep_anchors = keep_anchors and route.end <= fleet.shift and route.customers > 0
        if route.customers > 0:
            remove(problem, search, _culprit(search, number))


@compiled
def _may_skip_break(fleet: FleetData, start: float, end: float) -> bool:
    return start >= fleet.break_earliest - fleet.break_time or end - fleet.break_time <= fleet.break_latest


@compiled
def _culprit(search: Search, number: int) -> int:
    events, route = search.events[number], search.routes[number]
    if route.culprit >= 0:
        return route.culprit
    index = 1 + below(search, route.length - 2) if route.culprit == ANY_CUSTOMER else route.length - 2
    while events[index].customer < 0:
        index = index - 1 if index > 1 else route.length - 2
    return events[index].customer


@compiled
def _close_up_trips(search: Search, number: int) -> None:
    """Unlink the removed customers from their trips, and name each trip's events after the first who is left."""
    events, parcels = search.events[number], search.parcels
    for index in range(1, search.routes[number].length - 1):
        event = events[index]
        if event.kind == REJOIN:
            event.customer = parcels[event.customer].first
        elif event.kind == LAUNCH:
            first, last, customer = NONE, NONE, event.customer
            while customer != NONE:
                if search.route_of[customer] == number:
                    if first == NONE:
                        first = customer
                    else:
                        parcels[last].next = customer
                    parcels[customer].first, last = first, customer
                customer = parcels[customer].next
            if first == NONE:
                parcels[event.customer].first = event.customer
            else:
                parcels[last].next, parcels[event.customer].first, event.customer = NONE, first, first


@compiled
def _delete_idle_events(problem: Problem, search: Search, number: int, keep_anchors: bool, keep_break: bool) -> None:
    events, route = search.events[number], search.routes[number]
    fleet, kept, busy = problem.fleets[route.fleet], 1, False
    for index in range(1, route.length - 1):
        event = events[index]
        if event.customer >= 0 and search.route_of[event.customer] != number:
            write(event, PASS, event.stop, ANCHOR if search.status.anchoring else NONE)
        elif event.kind == BREAK:
            before, after = events[kept - 1], events[index + 1]
            if not keep_break or not (before.stop == event.stop or _stays_for(search, number, event.stop, after)):
                write(event, PASS, event.stop, NONE)
        anchored = keep_anchors and event.customer == ANCHOR
        if event.kind == PASS:
            origin, goal = events[kept - 1].stop, events[index + 1].stop
            if event.stop == origin or event.stop == goal:
                continue
            if not anchored and not _is_on_the_way(problem, fleet, origin, event.stop, goal):
                continue
        busy = busy or event.customer >= 0 or (anchored and event.kind != RELOAD)
        copy(events[kept], event)
        kept += 1
    route.length = kept + 1 if busy else 2
    write(events[route.length - 1], END, fleet.home, NONE)


@compiled
def _stays_for(search: Search, number: int, stop: int, event: RouteEvent) -> bool:
    """Whether this event will keep the truck at the stop."""
    is_alive = event.kind == END or (event.customer >= 0 and search.route_of[event.customer] == number)
    return is_alive and event.stop == stop


@compiled
def _is_on_the_way(problem: Problem, fleet: FleetData, origin: int, stop: int, goal: int) -> bool:
    """Whether driving through a stop is the only way, or a short cut."""
    legs = problem.legs[fleet.roads + origin]
    if legs[goal].time == math.inf:
        return True
    return problem.sparse and legs[stop].time + problem.legs[fleet.roads + stop][goal].time < legs[goal].time - EPSILON


@compiled
def needs_compacting(problem: Problem, search: Search, number: int) -> bool:
    """Whether a recreated route is illegal, or may have a stop, a reload or a size of truck that it can do without."""
    events, route = search.events[number], search.routes[number]
    if route.culprit != NONE:
        return True
    has_twins = route.length > 2 and problem.fleets[route.fleet].twin != route.fleet
    if has_twins and cheapest_twin(problem, search, number, 0.0) != route.fleet:
        return True
    index = 1
    while events[index].kind != PASS and events[index].kind != RELOAD and events[index].kind != END:
        index += 1
    return events[index].kind != END
