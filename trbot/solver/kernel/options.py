"""Pricing an insertion in O(1) from a route's labels, and keeping the best ones.

The price is exact unless the insertion makes others late. Then it is a bound, and the option is `doubtful`.
"""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.random_numbers import happens
from trbot.solver.kernel.records import EPSILON, Event, Option, Problem, Route, Search
from trbot.solver.kernel.timing import duration


@compiled
def bar(search: Search) -> float:
    """An option must cost less than this to matter."""
    return min(search.choice.score, search.status.room)


@compiled
def begin(problem: Problem, search: Search, route: Route, before: Event, way: float, toll: float) -> float:
    """Start a flight that reaches the door `way` seconds after `before`. Returns when the service starts."""
    flight = search.flight
    customer = problem.customers[flight.customer]
    start = max(before.time + way, customer.earliest)
    flight.cost = flight.entry_fee + toll + problem.lateness_price * max(0.0, start - customer.deadline)
    flight.end, flight.span, flight.pushed, flight.exact = route.end, route.span, 0.0, 1
    flight.slack = min(route.slack, max(start, customer.deadline) - before.span - way)
    return start


@compiled
def pass_on(search: Search, after: Event, arrive: float, span: float) -> None:
    """Note in the flight that the truck now comes to `after` at this time."""
    flight = search.flight
    flight.end, flight.span = max(flight.end, arrive + after.tail), max(flight.span, span + after.tail)
    flight.slack, flight.pushed = min(flight.slack, after.latest - span), max(flight.pushed, arrive - after.latest)


@compiled
def price(problem: Problem, search: Search, route: Route, after: Event, arrive: float, span: float) -> float:
    """What the flight costs if the truck then comes to `after` at this time."""
    flight = search.flight
    end = max(flight.end, arrive + after.tail)
    if end > problem.shift:
        return math.inf
    longer = duration(problem, end, max(flight.span, span + after.tail), min(flight.slack, after.latest - span))
    pushed = max(flight.pushed, arrive - after.latest)
    return flight.cost + problem.standing_price * (longer - route.duration) + problem.lateness_price * pushed


@compiled
def is_exact(search: Search, after: Event, arrive: float) -> bool:
    return search.flight.exact != 0 and max(search.flight.pushed, arrive - after.latest) <= EPSILON


@compiled
def offer(problem: Problem, search: Search, cost: float, used: float, gap: int, stop: int, exact: bool) -> None:
    """Consider the flight, ending in a rejoin in `gap`. Of equal options, thrift prefers one that `used` less time."""
    status, doubtful = search.status, search.doubtful
    score = cost + status.thrift * used
    if score >= search.choice.score or happens(search, status.blink):
        return
    if exact:
        _fill(search, search.choice, score, cost, gap, stop)
        return
    place = status.doubtful
    while place > 0 and doubtful[place - 1].score > score:
        doubtful[place] = doubtful[place - 1]
        place -= 1
    _fill(search, doubtful[place], score, cost, gap, stop)
    status.doubtful = min(status.doubtful + 1, problem.tuning.trials)


@compiled
def _fill(search: Search, option: Option, score: float, cost: float, gap: int, stop: int) -> None:
    option.score, option.cost, option.rejoin_gap, option.rejoin_stop = score, cost, gap, stop
    option.route, option.gap, option.stop = search.flight.route, search.flight.gap, search.flight.stop
