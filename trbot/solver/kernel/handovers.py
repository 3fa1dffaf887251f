"""The places in a route where the driver could deliver a parcel."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.options import bar, begin, is_exact, offer, price
from trbot.solver.kernel.records import FLEXIBLE, HANDOVER, NONE, WAITING, Event, Problem, Search


@compiled
def offer_handovers(problem: Problem, search: Search, visited: int) -> None:
    """For the flight's customer and route, whose stops carry the stamp `visited` under the policy `moving`."""
    flight = search.flight
    events, route, customer = (
        search.events[flight.route],
        search.routes[flight.route],
        problem.customers[flight.customer],
    )
    door = flight.stop = customer.door
    legs_into, legs_from = problem.legs_into[door], problem.legs[door]
    for gap in range(route.length - 1):
        before, after = events[gap], events[gap + 1]
        there, onward = legs_into[before.stop], legs_from[after.stop]
        toll = there.toll + onward.toll - after.toll
        if toll >= bar(search) or not _is_allowed(problem, before, door, after, search.stops[door].stamp == visited):
            continue
        start = begin(problem, search, route, before, there.time, toll)
        rest = customer.driver_service + onward.time
        cost = price(problem, search, route, after, start + rest, before.span + there.time + rest)
        if cost < bar(search):
            flight.gap = gap
            used = there.time + rest - after.leg
            offer(problem, search, cost, used, NONE, NONE, is_exact(search, after, start + rest))


@compiled
def _is_allowed(problem: Problem, before: Event, door: int, after: Event, visited: bool) -> bool:
    if problem.policy == FLEXIBLE:
        return True
    if problem.policy == WAITING:
        return before.out == 0 or door == before.stop
    if door == before.stop:
        return before.kind <= HANDOVER
    if door == after.stop:
        return after.kind >= HANDOVER
    return before.stop != after.stop and not visited
