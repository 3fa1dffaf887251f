"""Pricing an insertion in O(1) from a route's labels, and keeping the best options.

A price is what timing the route with the new events in place would add to its cost. It is exact where `is_exact` says
so. Otherwise it is a lower bound, and the option goes on the shortlist, to be timed in full. Both hold for
the route's other events in their present order: putting a stay in order may then save more.
"""

import math

from trbot.solver.kernel.doors import opening
from trbot.solver.kernel.jit import compiled, inlined
from trbot.solver.kernel.random_numbers import happens
from trbot.solver.kernel.records import EPSILON, MARGIN, FleetData, Problem
from trbot.solver.kernel.timing import duration, paid_time
from trbot.solver.kernel.working_memory import Option, RouteEvent, RouteState, Search


@compiled
def time_after(search: Search, event: RouteEvent) -> float:
    """When an event ends, once the truck has waited for the candidate's release."""
    return max(event.time, search.candidate.released_start + event.span)


@compiled
def gaps_in_time(problem: Problem, search: Search, first: int, last: int) -> tuple[int, int]:
    """Narrow the gaps from `first` to before `last` to those that the candidate's own window leaves a chance.

    Returns the first in which the driver could serve them, and one past the last from which anyone could.
    """
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet, customer = problem.fleets[candidate.fleet], problem.customers[candidate.customer]
    spare = search.status.to_beat - candidate.entry_cost + fleet.standing_price * max(0.0, route.paid_time - route.span)
    own_price = fleet.lateness_price if customer.lateness_price < 0 else customer.lateness_price
    too_late, too_soon = customer.latest, -math.inf
    if own_price > 0:
        too_late = min(too_late, customer.deadline + route.hidden_time + spare / own_price)
    if fleet.least_lateness_price > 0:
        too_soon = customer.earliest - route.hidden_time - spare / fleet.least_lateness_price
    while last > first and events[last - 1].time - events[last - 1].work > too_late:
        last -= 1
    while first < last and (events[first + 1].latest < too_soon or events[first + 1].limit < customer.earliest):
        first += 1
    return first, last


@compiled
def is_hopeless(search: Search, least_cost: float, least_used: float) -> bool:
    """Whether `offer` would pass over an option that costs, and uses, at least so much."""
    least_score = least_cost + search.status.time_weight * least_used
    return (least_cost >= search.status.to_beat) | (least_score >= search.choice.score)


@compiled
def begin_option(search: Search, route: RouteState, cost: float) -> None:
    """Begin to price an option, which so far adds this cost and leaves the route's times as they are."""
    candidate = search.candidate
    candidate.cost, candidate.exact = candidate.entry_cost + cost, candidate.route_exact
    candidate.end, candidate.pushed = candidate.released_end, candidate.released_push
    candidate.span, candidate.slack = route.span, route.slack


@inlined
def reach_door(problem: Problem, search: Search, fleet: FleetData, arrival: float, span: float) -> float:
    """Add the candidate's own lateness to the option, and return when their service starts; infinite if too late."""
    candidate = search.candidate
    customer = problem.customers[candidate.customer]
    start, limit = opening(problem, customer, arrival)
    if start > customer.deadline:
        price = fleet.lateness_price if customer.lateness_price < 0 else customer.lateness_price
        candidate.cost += price * max(0.0, start - customer.deadline - candidate.hidden_time)
    candidate.slack = min(candidate.slack, min(max(start, customer.deadline), limit) - span)
    return start if start <= limit else math.inf


@compiled
def pass_on(search: Search, after: RouteEvent, arrival: float, span: float) -> None:
    """Note in the option that the truck now comes to the event `after` at this time."""
    candidate = search.candidate
    candidate.end = max(candidate.end, arrival + after.tail) if arrival <= after.limit else math.inf
    candidate.span = max(candidate.span, span + after.tail)
    candidate.slack = min(candidate.slack, after.latest - span)
    candidate.pushed = max(candidate.pushed, arrival - after.latest)


@inlined
def price(search: Search, fleet: FleetData, route: RouteState, after: RouteEvent, arrival: float, span: float) -> float:
    """What the option costs if the truck then comes to the event `after` at this time; infinite if it may not."""
    candidate = search.candidate
    end = max(candidate.end, arrival + after.tail)
    if end > fleet.shift or arrival > after.limit:
        return math.inf
    pushed = max(candidate.pushed, arrival - after.latest)
    # Whoever is made late no longer holds a late start back by as much.
    slack = min(candidate.slack, after.latest - span) + pushed
    span = max(candidate.span, span + after.tail)
    lasts = duration(fleet, end, span, slack)
    if fleet.has_terms:
        if fleet.late_start and end > fleet.break_latest and not route.has_break:
            lasts = span  # a new break may make others late too
        if lasts > fleet.longest:
            return math.inf
        lasts = paid_time(fleet, lasts)
    lateness = fleet.least_lateness_price * max(0.0, pushed - candidate.hidden_time)
    return candidate.cost + fleet.standing_price * (lasts - route.paid_time) + lateness


@compiled
def short_cut_gain(fleet: FleetData, route: RouteState, saved: float) -> float:
    """The most that a route can gain where an option gets the truck on `saved` seconds sooner. Labels see only delays.

    It may both end that much sooner and start that much later.
    """
    if saved <= MARGIN:
        return 0.0
    return 2 * saved * fleet.standing_price + min(route.penalty, saved * route.late_price)


@compiled
def is_exact(search: Search, fleet: FleetData, route: RouteState, after: RouteEvent, arrival: float) -> bool:
    """Whether `price` is exact: the option makes nobody else late, and does not make the route need a break."""
    candidate = search.candidate
    if not route.has_break and max(candidate.end, arrival + after.tail) > fleet.break_latest:
        return False
    return candidate.exact != 0 and max(candidate.pushed, arrival - after.latest) <= EPSILON


@compiled
def offer(problem: Problem, search: Search, cost: float, used: float, gap: int, stop: int, exact: bool) -> None:
    """Keep the option in `search.choice` if it is the best so far, or on the shortlist if its price is a bound.

    `gap` and `stop` place its second event. Its score adds a weight on the time that it `used`, which breaks ties.
    """
    status, shortlist, size = search.status, search.shortlist, problem.parameters.shortlist_size
    score = cost + status.time_weight * used
    if score >= search.choice.score or happens(search, status.blink):
        return
    if exact:
        _fill(search, search.choice, score, cost, gap, stop)
        status.to_beat = min(status.to_beat, score)
    elif score > status.tried_up_to:
        place = status.shortlisted
        while place > 0 and shortlist[place - 1].score > score:
            shortlist[place] = shortlist[place - 1]
            place -= 1
        _fill(search, shortlist[place], score, cost, gap, stop)
        status.shortlisted = min(status.shortlisted + 1, size)
        if problem.often_bounded and status.shortlisted == size:
            status.to_beat = min(status.to_beat, shortlist[size - 1].score)


@compiled
def _fill(search: Search, option: Option, score: float, cost: float, gap: int, stop: int) -> None:
    candidate = search.candidate
    option.score, option.cost, option.route, option.fleet = score, cost, candidate.route, candidate.fleet
    option.kind, option.gap, option.stop = candidate.kind, candidate.gap, candidate.stop
    option.second_kind, option.second_gap, option.second_stop = candidate.second_kind, gap, stop
    option.joins, option.previous = candidate.joins, candidate.previous
