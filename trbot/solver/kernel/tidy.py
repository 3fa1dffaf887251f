"""Closing up a route from which customers were taken."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import take
from trbot.solver.kernel.random_numbers import below
from trbot.solver.kernel.records import ANCHOR, END, EPSILON, NONE, PASS, Problem, Search
from trbot.solver.kernel.stays import copy, write
from trbot.solver.kernel.timing import label_route, time_route


@compiled
def tidy(problem: Problem, search: Search, number: int, keep_anchors: bool, most_pooled: int) -> None:
    """Remove idle events, then take customers out until the route keeps its limits."""
    events, route = search.events[number], search.routes[number]
    while True:
        _remove_idle_events(problem, search, number, keep_anchors)
        time_route(problem, search, events, route, 0, route.length - 1)
        if route.end <= problem.shift and route.load <= problem.capacity:
            label_route(problem, search, events, route.length)
            return
        if search.status.pooled > most_pooled:
            search.status.broken = 1
            return
        keep_anchors = keep_anchors and route.end <= problem.shift
        if route.customers > 0:
            index = 1 + below(search, route.length - 2) if route.load > problem.capacity else route.length - 2
            while events[index].customer < 0:
                index = index - 1 if index > 1 else route.length - 2
            take(search, events[index].customer)


@compiled
def _remove_idle_events(problem: Problem, search: Search, number: int, keep_anchors: bool) -> None:
    events, route = search.events[number], search.routes[number]
    kept, busy = 1, False
    for index in range(1, route.length - 1):
        event = events[index]
        if event.customer >= 0 and search.parcels[event.customer].route != number:
            write(event, PASS, event.stop, ANCHOR if search.status.anchoring else NONE)
        if event.kind == PASS:
            before, after = events[kept - 1].stop, events[index + 1]
            anchored = keep_anchors and event.customer == ANCHOR
            if event.stop == before or event.stop == after.stop:
                continue
            if not anchored and not _is_on_the_way(problem, before, event.stop, after.stop):
                continue
            busy = busy or anchored
        busy = busy or event.kind != PASS
        copy(events[kept], event)
        kept += 1
    route.length = kept + 1 if busy else 2
    write(events[route.length - 1], END, problem.home, NONE)


@compiled
def _is_on_the_way(problem: Problem, before: int, stop: int, after: int) -> bool:
    """Whether driving through a stop is the only way, or a short cut."""
    direct, there, onward = problem.legs[before][after], problem.legs[before][stop], problem.legs[stop][after]
    if direct.time == math.inf:
        return True
    return problem.sparse and there.time + onward.time < direct.time - EPSILON


@compiled
def has_passes(search: Search, number: int) -> bool:
    events = search.events[number]
    index = 1
    while events[index].kind != PASS and events[index].kind != END:
        index += 1
    return events[index].kind == PASS
