"""Going through every way in which one route could serve the candidate customer."""

import math

from trbot.solver.kernel.fleet_choice import cheapest_twin, twin_cost
from trbot.solver.kernel.handovers import offer_handovers, offer_reloads
from trbot.solver.kernel.jit import compiled, inlined, not_inlined
from trbot.solver.kernel.links import link_time
from trbot.solver.kernel.loads import load_end
from trbot.solver.kernel.pricing import gaps_in_time, short_cut_gain
from trbot.solver.kernel.random_numbers import below
from trbot.solver.kernel.records import MOVING, NONE, WALK_OUT, Problem
from trbot.solver.kernel.rounds import offer_rounds
from trbot.solver.kernel.sorties import offer_sorties
from trbot.solver.kernel.stays import mark_stops
from trbot.solver.kernel.trips import offer_trips
from trbot.solver.kernel.working_memory import BY_DRIVER, BY_ROBOT, Search

_FEW_GAPS = 12


@inlined
def scan_route(problem: Problem, search: Search, number: int, new_stops: int) -> None:
    """Offer each option in this route, trying up to `new_stops` stops that it does not have yet."""
    route = search.routes[number]
    if _choose_fleet(problem, search, number) and route.culprit == NONE and route.length + 2 <= problem.width:
        _scan_loads(problem, search, number, new_stops)


@not_inlined
def _scan_loads(problem: Problem, search: Search, number: int, new_stops: int) -> None:
    candidate, route = search.candidate, search.routes[number]
    customer = problem.customers[candidate.customer]
    fleet, events = problem.fleets[candidate.fleet], search.events[number]
    candidate.route, candidate.hidden_time = number, route.hidden_time
    candidate.entry_cost -= short_cut_gain(fleet, route, route.hidden_time)
    candidate.route_exact = route.hidden_time == 0 and not (route.has_sorties and fleet.robot_wait < math.inf)
    visited, first = mark_stops(search, number) if problem.policy == MOVING else NONE, 0
    while first < route.length - 1:
        last = load_end(events, first) if route.reloads else route.length - 1
        fits = events[first].carried + customer.weight <= fleet.capacity
        fits = _wait_for_release(problem, search, first) and fits
        if fits and events[first].volume + customer.volume <= fleet.volume:
            _scan_load(problem, search, first, last, visited, new_stops)
            fits = candidate.released_start == -math.inf
        else:
            fits = False
        if not fits and route.reloads < fleet.reloads and customer.door != NONE:
            candidate.released_end, candidate.released_push = route.end, 0.0
            offer_reloads(problem, search, first, last, visited)
        first = last


@inlined
def _choose_fleet(problem: Problem, search: Search, number: int) -> bool:
    """Set the candidate's fleet and entry cost: the route's own fleet, or a larger twin. False if none will do."""
    candidate, route = search.candidate, search.routes[number]
    weight, fleet = problem.customers[candidate.customer].weight, problem.fleets[route.fleet]
    candidate.fleet, candidate.entry_cost = route.fleet, fleet.fixed_price if route.length == 2 else 0.0
    if route.load + weight > fleet.capacity and fleet.reloads == 0:
        if fleet.twin == route.fleet or route.length == 2 or not search.status.upgrading:
            return False
        candidate.fleet = cheapest_twin(problem, search, number, weight)
        if candidate.fleet == NONE:
            return False
        candidate.entry_cost = twin_cost(problem, search, number, candidate.fleet)
    if problem.overload_price > 0:
        overload = max(0.0, route.load + weight - problem.fleets[candidate.fleet].free_load)
        candidate.entry_cost += problem.overload_price * (overload - max(0.0, route.load - fleet.free_load))
    if problem.fleet_count == 1:
        return True
    return problem.may_serve[candidate.customer][candidate.fleet] != 0 and candidate.entry_cost < search.status.to_beat


@compiled
def _wait_for_release(problem: Problem, search: Search, first: int) -> bool:
    """Note how the candidate's release delays the load taken on at event `first`. False if that is too long."""
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    candidate.released_start, candidate.released_end, candidate.released_push = -math.inf, route.end, 0.0
    load, after = events[first], events[first + 1]
    loaded = problem.customers[candidate.customer].release + (load.work if first else 0.0)
    if loaded <= load.time:
        return True
    if load.robots_away == 0:  # else later spans may hold a wait for a robot, which this delay would shorten
        candidate.released_start = loaded - load.span
    candidate.released_end = max(route.end, loaded + after.leg + after.tail)
    candidate.released_push = max(0.0, loaded + after.leg - after.latest)
    candidate.route_exact &= load.robots_away == 0
    return loaded + after.leg <= after.limit


@compiled
def _scan_load(problem: Problem, search: Search, first: int, last: int, visited: int, new_stops: int) -> None:
    number, status = search.candidate.customer, search.status
    customer, fleet = problem.customers[number], problem.fleets[search.candidate.fleet]
    by_robot = fleet.robots > 0 and customer.weight <= fleet.robot_payload
    carrier = status.carrier if status.one_carrier > 0 and by_robot and customer.near_stops > 0 else NONE
    on_foot, end = first, last
    if last - first > _FEW_GAPS and (customer.earliest > 0 or min(customer.deadline, customer.latest) < math.inf):
        on_foot, end = gaps_in_time(problem, search, first, last)
    if carrier != BY_ROBOT or customer.door == NONE:
        if problem.has_rounds:
            _offer_walks(problem, search, max(first, on_foot - 1), end, visited, new_stops)
        elif customer.door != NONE:
            offer_handovers(problem, search, on_foot, end, customer.door, 0.0, visited)
    if by_robot and (carrier != BY_DRIVER or customer.door == NONE):
        if fleet.robot_parcels > 1:
            offer_trips(problem, search, first, last)
        if customer.near_stops > 0:
            offer_sorties(problem, search, first, end, visited, new_stops)


@not_inlined
def _offer_walks(problem: Problem, search: Search, first: int, last: int, visited: int, new_stops: int) -> None:
    """Parking anew elsewhere than at the nearest stop seldom pays, so where there are many, only a few are tried."""
    number = search.candidate.customer
    choices = problem.customers[number].walk_stops
    offer_rounds(problem, search, first, last)
    many = choices > new_stops
    for rank in range((new_stops + 1) // 2 if many else choices):
        stop = problem.walk_stops[number][1 + below(search, choices - 1) if many and rank > 0 else rank]
        offer_handovers(problem, search, first, last, stop, link_time(problem, WALK_OUT, stop, number), visited)
