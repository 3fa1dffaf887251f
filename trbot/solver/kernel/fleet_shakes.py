"""Shakes that change a route's kind of vehicle, or its reloads."""

from trbot.solver.kernel.fleet_choice import has_spare_truck, idle_route, set_fleet
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import remove_event, touch
from trbot.solver.kernel.random_numbers import below, happens
from trbot.solver.kernel.records import NONE, Problem
from trbot.solver.kernel.ruins import locate, remove_events, remove_robots_away
from trbot.solver.kernel.stays import move_back, write
from trbot.solver.kernel.stretches import cut_beside, exchange
from trbot.solver.kernel.working_memory import ANCHOR, PASS, RELOAD, Search

_SMALL_ROUTE = 15
_NEAR_A_RELOAD = 4  # events


@compiled
def spare_fleet(problem: Problem, search: Search, customer: int) -> int:
    """A fleet, drawn at random, that has a spare truck and may serve the customer; or NONE."""
    first = below(search, problem.fleet_count)
    for step in range(problem.fleet_count):
        fleet = (first + step) % problem.fleet_count
        if problem.may_serve[customer][fleet] and has_spare_truck(search, fleet):
            return fleet
    return NONE


@compiled
def change_fleet(problem: Problem, search: Search, seed: int, other: int) -> None:
    """Give the seed's route to another fleet: to a spare truck, or in exchange for the truck of another route."""
    number = search.route_of[seed]
    own = search.routes[number].fleet
    wanted = (own + 1 + below(search, problem.fleet_count - 1)) % problem.fleet_count
    neighbour = NONE if other == NONE else search.route_of[other]
    if not has_spare_truck(search, wanted) or happens(search, 0.3):
        partner = _route_of_fleet(search, wanted)
        if partner == NONE:
            return
        touch(problem, search, partner)
        set_fleet(problem, search, partner, own)
    elif neighbour not in (NONE, number) and search.routes[neighbour].customers <= _SMALL_ROUTE:
        # A larger truck pays only if it saves another.
        is_larger = problem.fleets[wanted].capacity > problem.fleets[own].capacity
        if is_larger and happens(search, 0.7):
            remove_events(problem, search, neighbour, 1, search.routes[neighbour].length)
    search.status.upgrading = 0
    excess = search.routes[number].load - problem.fleets[wanted].capacity * (problem.fleets[wanted].reloads + 1)
    if excess > 0:
        _remove_weight(problem, search, number, locate(search, seed), excess)
    touch(problem, search, number)
    set_fleet(problem, search, number, wanted)


@compiled
def _remove_weight(problem: Problem, search: Search, number: int, index: int, weight: float) -> None:
    """Remove customers in a row from event `index` on, so that another truck can take them together."""
    events, inner = search.events[number], search.routes[number].length - 2
    for step in range(inner):
        event = events[1 + (index - 1 + step) % inner]
        if weight > 0 and event.customer >= 0 and search.route_of[event.customer] >= 0:
            weight -= problem.customers[event.customer].weight
            remove_event(problem, search, event)


@compiled
def split_route(problem: Problem, search: Search, seed: int) -> None:
    """Hand the seed's route, from their stay on, to a spare truck: two small trucks may cost less than a large one."""
    number, idle, fleet = search.route_of[seed], idle_route(search), spare_fleet(problem, search, seed)
    if idle != NONE and fleet != NONE:
        set_fleet(problem, search, idle, fleet)
        cut = cut_beside(search, number, locate(search, seed), False)
        exchange(problem, search, number, cut, search.routes[number].length - 1, idle, 1, 1, False)
        search.status.trimming, search.status.upgrading = 1, 0


@compiled
def _route_of_fleet(search: Search, fleet: int) -> int:
    chosen, seen = NONE, 0
    for number in range(search.status.trucks):
        if search.routes[number].fleet == fleet and search.routes[number].length > 2:
            seen += 1
            if below(search, seen) == 0:
                chosen = number
    return chosen


@compiled
def add_reload(problem: Problem, search: Search, seed: int) -> None:
    """Reload beside the seed's stay, or within it at the depot.

    A route that has no reload to spare, and half the others, give one up.
    """
    number = search.route_of[seed]
    events, route = search.events[number], search.routes[number]
    fleet = problem.fleets[route.fleet]
    if fleet.reloads == 0 or route.length >= problem.width:
        return
    index = locate(search, seed)
    cut = cut_beside(search, number, index, happens(search, 0.5))
    if events[index].stop in (fleet.depot, fleet.home):
        cut = index + below(search, 2)
    touch(problem, search, number)
    if happens(search, problem.parameters.clear_cut_chance):
        remove_robots_away(problem, search, number, cut)
    if route.reloads == fleet.reloads or (route.reloads > 0 and happens(search, 0.5)):
        write(events[_nearest_reload(search, number, index)], PASS, fleet.depot, NONE)
    write(events[route.length], RELOAD, fleet.depot, ANCHOR)
    move_back(events, route.length, cut)
    route.length += 1


@compiled
def drop_reload(problem: Problem, search: Search, seed: int) -> None:
    """Leave out the reload nearest to the seed, and remove the customers beside it."""
    number = search.route_of[seed]
    events, route = search.events[number], search.routes[number]
    if route.reloads > 0:
        index = _nearest_reload(search, number, locate(search, seed))
        touch(problem, search, number)
        write(events[index], PASS, events[index].stop, NONE)
        end = min(route.length - 1, index + 1 + below(search, _NEAR_A_RELOAD))
        remove_events(problem, search, number, max(1, index - below(search, _NEAR_A_RELOAD)), end)


@compiled
def _nearest_reload(search: Search, number: int, index: int) -> int:
    nearest = NONE
    for reload in range(1, search.routes[number].length - 1):
        if search.events[number][reload].kind == RELOAD and (nearest == NONE or reload - index < index - nearest):
            nearest = reload
    return nearest
