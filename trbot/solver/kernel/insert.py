"""Putting one customer in the cheapest place."""

import math

from trbot.solver.kernel.breaks import schedule_route
from trbot.solver.kernel.fleet_choice import has_spare_truck, idle_route, set_fleet
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import touch
from trbot.solver.kernel.labels import label_route
from trbot.solver.kernel.records import NONE, Problem, Vector
from trbot.solver.kernel.scan import scan_route
from trbot.solver.kernel.stays import copy, new_stamp, write
from trbot.solver.kernel.trips import join_trip, leave_trip
from trbot.solver.kernel.working_memory import (
    APART,
    HANDOVER,
    JOINS_AFTER,
    JOINS_BEFORE,
    MAY_LINK,
    RELOAD,
    Option,
    RouteEvent,
    Search,
)

_FEW_ROUTES = 3
_SHORTLISTS, _MOST_SHORTLISTS = 2, 30  # timed in full for one customer; the most if they would otherwise be unserved


@compiled
def insert(problem: Problem, search: Search, customer: int, allowance: float, thorough: bool, idle_stops: int) -> bool:
    """Serve the customer for less than `allowance`, and say whether that could be done.

    Only the routes of their neighbours are tried, and an idle truck with `idle_stops` stops; `thorough` goes on to all
    routes if none of those will do.
    """
    status, choice, size = search.status, search.choice, problem.parameters.shortlist_size
    search.candidate.customer, search.parcels[customer].next = customer, NONE
    status.allowance, status.tried_up_to, choice.score = allowance, -math.inf, math.inf
    for _ in range(_MOST_SHORTLISTS if thorough else _SHORTLISTS):
        status.to_beat, status.shortlisted = allowance, 0
        _scan_routes(problem, search, thorough, idle_stops)
        _try_shortlist(problem, search, customer)
        if choice.score < math.inf or status.shortlisted < size or not problem.often_bounded:
            break
        status.tried_up_to = search.shortlist[size - 1].score
    if thorough and status.shortlisted == size and (status.adopting or choice.score == math.inf):
        # Low bounds on options that proved illegal or late may have kept an idle truck off every shortlist.
        status.to_beat, status.shortlisted, status.tried_up_to = choice.score, 0, -math.inf
        _scan_idle_trucks(problem, search, idle_stops)
        _try_shortlist(problem, search, customer)
    if choice.score < math.inf:
        _apply(problem, search, customer)
    return choice.score < math.inf


@compiled
def _scan_routes(problem: Problem, search: Search, thorough: bool, idle_stops: int) -> None:
    status, scanned = search.status, new_stamp(search)
    neighbours = problem.neighbours[search.candidate.customer]
    near = min(problem.neighbour_count, problem.parameters.near_customers) if status.trucks > _FEW_ROUTES else 0
    weight, count = problem.customers[search.candidate.customer].weight, 0
    for index in range(near + status.touched):
        number = search.touched[index - near] if index >= near else search.route_of[neighbours[index]]
        # No branches here: the processor could not predict them.
        route = search.routes[max(number, 0)]
        is_new = (number >= 0) & (route.length > 2) & (route.stamp != scanned)
        route.stamp, search.nearby[count] = scanned if is_new else route.stamp, number
        count += is_new & (route.load + weight <= problem.most_load)
    for index in range(count):
        scan_route(problem, search, search.nearby[index], status.new_stops)
    if near == 0 or (thorough and search.choice.score == math.inf):
        for number in range(status.trucks):
            if search.routes[number].length > 2 and search.routes[number].stamp != scanned:
                scan_route(problem, search, number, status.new_stops)
    _scan_idle_trucks(problem, search, idle_stops)


@compiled
def _scan_idle_trucks(problem: Problem, search: Search, idle_stops: int) -> None:
    status, idle = search.status, idle_route(search)
    for fleet in range(problem.fleet_count if idle != NONE else 0):
        if problem.fleet_count > 1:
            if problem.fleets[fleet].fixed_price >= status.to_beat or not has_spare_truck(search, fleet):
                continue
            set_fleet(problem, search, idle, fleet)
        scan_route(problem, search, idle, idle_stops)


@compiled
def _try_shortlist(problem: Problem, search: Search, customer: int) -> None:
    """Time in full the few options whose bound beats the best price known."""
    for index in range(search.status.shortlisted):
        option = search.shortlist[index]
        if option.score >= search.choice.score:
            return
        cost = timed_price(problem, search, customer, option, True)
        option.score += cost - option.cost
        if cost < search.status.allowance and option.score < search.choice.score:
            _choose(search.choice, option)


@compiled
def timed_price(problem: Problem, search: Search, customer: int, option: Option, reorder: bool) -> float:
    """What an option adds to its route's cost, by timing a copy in full; infinite if the route would be illegal."""
    trial, route = search.trial_route, search.routes[option.route]
    trial.fleet = option.fleet
    trial.length = _splice(problem, search, search.trial_events, option, customer, 0)
    first = option.gap + 1
    schedule_route(problem, search, search.trial_events, trial, first, _last_change(option) if reorder else 0)
    if option.kind == NONE:
        leave_trip(search, option.previous, customer)
    return trial.cost - route.cost if trial.culprit == NONE else math.inf


@compiled
def _choose(choice: Option, option: Option) -> None:
    choice.score, choice.route, choice.fleet = option.score, option.route, option.fleet
    choice.kind, choice.gap, choice.stop = option.kind, option.gap, option.stop
    choice.second_kind, choice.second_gap, choice.second_stop = (
        option.second_kind,
        option.second_gap,
        option.second_stop,
    )
    choice.joins, choice.previous = option.joins, option.previous


@compiled
def _apply(problem: Problem, search: Search, customer: int) -> None:
    option = search.choice
    events, route = search.events[option.route], search.routes[option.route]
    touch(problem, search, option.route)
    route.length, route.fleet = _splice(problem, search, events, option, customer, option.gap + 1), option.fleet
    search.route_of[customer] = option.route
    first = member = events[option.gap + 1].customer if option.kind == NONE else customer
    while member != NONE:
        search.parcels[member].first, member = first, search.parcels[member].next
    schedule_route(problem, search, events, route, option.gap + 1, _last_change(option))
    label_route(problem, search, events, route)


@compiled
def _last_change(option: Option) -> int:
    return option.second_gap + 1 if option.kind == NONE else max(option.gap + 1, option.second_gap + 2)


@compiled
def _splice(
    problem: Problem, search: Search, events: Vector[RouteEvent], option: Option, customer: int, first: int
) -> int:
    """Copy the option's route into `events` from event `first` on, with the customer in it. Returns the new length."""
    source, length = search.events[option.route], search.routes[option.route].length
    one, two = int(option.kind != NONE), int(option.second_kind != NONE)
    for index in range(length - 1, first - 1, -1):
        copy(events[index + one * (index > option.gap) + two * (index > option.second_gap)], source[index])
    place = option.gap + 1
    if one:
        write(events[place], option.kind, option.stop, NONE if option.kind == RELOAD else customer)
    else:
        leader = join_trip(search, events[place].customer, option.previous, customer)
        events[place].customer = events[option.second_gap + 1].customer = leader
    if two:
        kind = option.second_kind
        write(events[option.second_gap + 2], kind, option.second_stop, NONE if kind == RELOAD else customer)
    if problem.has_rounds and HANDOVER in (option.kind, option.second_kind):
        place += option.kind != HANDOVER
        _set_link(events[place - 1], events[place], option.joins & JOINS_BEFORE)
        _set_link(events[place], events[place + 1], option.joins & JOINS_AFTER)
    length += one + two
    events[0].stop, events[length - 1].stop = problem.fleets[option.fleet].depot, problem.fleets[option.fleet].home
    return length


@compiled
def _set_link(before: RouteEvent, event: RouteEvent, joined: int) -> None:
    both_handovers = before.kind == HANDOVER and event.kind == HANDOVER and before.stop == event.stop
    event.link = APART if both_handovers and not joined else MAY_LINK
