"""The loads of a route: what is taken on at its start and at each reload."""

import math

from trbot.solver.kernel.doors import blame
from trbot.solver.kernel.jit import compiled, not_inlined
from trbot.solver.kernel.records import MOVING, NONE, Problem, Vector
from trbot.solver.kernel.stays import delete
from trbot.solver.kernel.working_memory import ANCHOR, END, HANDOVER, LAUNCH, RELOAD, RouteEvent, RouteState, Search


@compiled
def load_end(events: Vector[RouteEvent], first: int) -> int:
    """The RELOAD or END that follows the load which is taken on at event `first`."""
    index = first + 1
    while events[index].kind != RELOAD and events[index].kind != END:
        index += 1
    return index


@compiled
def unloaded_at(problem: Problem, search: Search, event: RouteEvent) -> tuple[float, float, float]:
    """The weight, volume and latest release of the parcels that leave the truck at an event; release -1 if none do."""
    weight, volume, release = 0.0, 0.0, -1.0
    number = event.customer if event.kind == HANDOVER or event.kind == LAUNCH else NONE
    while number != NONE:
        customer = problem.customers[number]
        weight, volume, release = weight + customer.weight, volume + customer.volume, max(release, customer.release)
        number = search.parcels[number].next if event.kind == LAUNCH else NONE
    return weight, volume, release


@not_inlined
def weigh_load(problem: Problem, search: Search, events: Vector[RouteEvent], route: RouteState, first: int) -> float:
    """Label event `first` with its load's weight and volume, and return when the load is released; -1 if empty."""
    fleet, weight, volume, release, index = problem.fleets[route.fleet], 0.0, 0.0, -1.0, first + 1
    while events[index].kind != RELOAD and events[index].kind != END:
        more_weight, more_volume, later = unloaded_at(problem, search, events[index])
        weight, volume, release = weight + more_weight, volume + more_volume, max(release, later)
        if later >= 0 and (weight > fleet.capacity or volume > fleet.volume):
            blame(route, events[index].customer)
        index += 1
    events[first].carried, events[first].volume = weight, volume
    return release


@compiled
def drop_spare_reloads(problem: Problem, search: Search, number: int, keep_anchors: bool, merge: bool) -> bool:
    """Drop each reload beside an empty load, or with `merge` between two that fit together. True if any went."""
    events, route = search.events[number], search.routes[number]
    fleet, length, first = problem.fleets[route.fleet], route.length, 0
    release, reload = weigh_load(problem, search, events, search.check_route, 0), load_end(events, 0)
    while events[reload].kind == RELOAD:
        later = weigh_load(problem, search, events, search.check_route, reload)
        fits = events[first].carried + events[reload].carried <= fleet.capacity
        fits = fits and events[first].volume + events[reload].volume <= fleet.volume
        spare = min(release, later) < 0 or (merge and fits and later <= max(release, fleet.opens))
        if not keep_anchors:
            events[reload].customer = NONE
        if spare and events[reload].customer != ANCHOR and _can_skip(problem, events, route, reload):
            route.length = delete(events, route.length, reload)
            release = weigh_load(problem, search, events, search.check_route, first)
        else:
            first, release = reload, later
        reload = load_end(events, first)
    return route.length < length


@compiled
def _can_skip(problem: Problem, events: Vector[RouteEvent], route: RouteState, reload: int) -> bool:
    """Under `moving` only a reload lets the truck call at the depot again, which may also be its only way on."""
    fleet, before, after = problem.fleets[route.fleet], events[reload - 1], events[reload + 1]
    if problem.policy != MOVING or after.kind == RELOAD:
        return True
    return after.stop != fleet.depot and problem.legs[fleet.roads + before.stop][after.stop].time < math.inf
