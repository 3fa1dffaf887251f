"""Putting one customer in the cheapest place."""

import math

from trbot.solver.kernel.handovers import offer_handovers
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import touch
from trbot.solver.kernel.records import HANDOVER, LAUNCH, MOVING, NONE, REJOIN, Event, Option, Problem, Row, Search
from trbot.solver.kernel.sorties import offer_sorties
from trbot.solver.kernel.stays import copy, mark_stops, new_stamp, write
from trbot.solver.kernel.timing import label_route, time_route

_FEW_ROUTES = 3


@compiled
def insert(problem: Problem, search: Search, customer: int, room: float, idle_stops: int) -> bool:
    """Serve the customer for less than `room` if that can be done. An idle truck tries `idle_stops` stops."""
    status, choice = search.status, search.choice
    search.flight.customer, status.room, status.doubtful, choice.score = customer, room, 0, math.inf
    scanned = new_stamp(search)
    near = min(problem.neighbour_count, problem.tuning.near_customers) if status.trucks > _FEW_ROUTES else 0
    for index in range(near + status.touched):
        route = (
            search.touched[index - near] if index >= near else search.parcels[problem.neighbours[customer][index]].route
        )
        if route >= 0 and search.routes[route].length > 2:
            _scan(problem, search, route, scanned, status.new_stops)
    idle = idle_route(search)
    if near == 0 or (room == math.inf and choice.score == math.inf):
        for route in range(status.trucks):
            if search.routes[route].length > 2:
                _scan(problem, search, route, scanned, status.new_stops)
    if idle != NONE:
        _scan(problem, search, idle, scanned, idle_stops)
    _try_doubtful(problem, search, customer)
    if choice.score == math.inf:
        return False
    _apply(problem, search, customer)
    return True


@compiled
def idle_route(search: Search) -> int:
    status = search.status
    if status.idle == NONE or search.routes[status.idle].length > 2:
        for route in range(status.trucks):
            if search.routes[route].length == 2:
                status.idle = route
                return route
        status.idle = NONE
    return status.idle


@compiled
def _scan(problem: Problem, search: Search, number: int, scanned: int, new_stops: int) -> None:
    route, customer = search.routes[number], problem.customers[search.flight.customer]
    if route.stamp == scanned or route.load + customer.weight > problem.capacity or route.length + 2 > problem.width:
        return
    route.stamp, search.flight.route = scanned, number
    overload = min(customer.weight, max(0.0, route.load + customer.weight - problem.free_load))
    search.flight.entry_fee = problem.load_price * overload + (problem.truck_price if route.length == 2 else 0.0)
    visited = mark_stops(search, number) if problem.policy == MOVING else NONE
    if customer.door != NONE:
        offer_handovers(problem, search, visited)
    if customer.near_stops > 0:
        offer_sorties(problem, search, visited, new_stops)


@compiled
def _try_doubtful(problem: Problem, search: Search, customer: int) -> None:
    """Time in full the few options whose bound beats the best price known."""
    trial = search.trial_route
    for index in range(search.status.doubtful):
        option = search.doubtful[index]
        if option.score >= search.choice.score:
            return
        route = search.routes[option.route]
        trial.length = _splice(search.trial_events, search.events[option.route], route.length, option, customer, 0)
        time_route(problem, search, search.trial_events, trial, option.gap + 1, _last_change(option))
        cost = trial.cost - route.cost
        option.score += cost - option.cost
        if trial.end <= problem.shift and cost < search.status.room and option.score < search.choice.score:
            _choose(search.choice, option)


@compiled
def _choose(choice: Option, option: Option) -> None:
    choice.score, choice.route, choice.gap, choice.stop = option.score, option.route, option.gap, option.stop
    choice.rejoin_gap, choice.rejoin_stop = option.rejoin_gap, option.rejoin_stop


@compiled
def _apply(problem: Problem, search: Search, customer: int) -> None:
    option = search.choice
    events, route = search.events[option.route], search.routes[option.route]
    touch(search, option.route)
    route.length = _splice(events, events, route.length, option, customer, option.gap + 1)
    time_route(problem, search, events, route, option.gap + 1, _last_change(option))
    label_route(problem, search, events, route.length)
    search.parcels[customer].route = option.route


@compiled
def _last_change(option: Option) -> int:
    return max(option.gap + 1, option.rejoin_gap + 2)


@compiled
def _splice(events: Row[Event], source: Row[Event], length: int, option: Option, customer: int, first: int) -> int:
    """Copy `source` from `first` on, with the option's events in it. Returns the new length."""
    sortie = option.rejoin_gap != NONE
    index = length - 1
    while index >= first:
        shift = int(index > option.gap) + int(sortie and index > option.rejoin_gap)
        copy(events[index + shift], source[index])
        index -= 1
    write(events[option.gap + 1], LAUNCH if sortie else HANDOVER, option.stop, customer)
    if sortie:
        write(events[option.rejoin_gap + 2], REJOIN, option.rejoin_stop, customer)
    return length + 1 + sortie
