"""The places in a route where the truck could stop for the driver to deliver one parcel."""

from trbot.solver.kernel.jit import compiled, inlined, not_inlined
from trbot.solver.kernel.loads import unloaded_at
from trbot.solver.kernel.pricing import (
    begin_option,
    is_exact,
    is_hopeless,
    offer,
    price,
    reach_door,
    short_cut_gain,
    time_after,
)
from trbot.solver.kernel.records import EPSILON, FLEXIBLE, MOVING, NONE, WAITING, FleetData, Problem
from trbot.solver.kernel.working_memory import HANDOVER, LINKED, RELOAD, RouteEvent, Search


@inlined
def offer_handovers(
    problem: Problem, search: Search, first: int, last: int, stop: int, walk: float, visited: int
) -> None:
    """Price a round to the candidate alone, `walk` seconds from `stop`, in each gap from `first` to before `last`.

    Under the policy `moving`, the route's stops carry the stamp `visited`.
    """
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet, customer = problem.fleets[candidate.fleet], problem.customers[candidate.customer]
    service = customer.driver_service + walk
    candidate.kind, candidate.second_kind, candidate.stop, candidate.joins = HANDOVER, NONE, stop, 0
    legs_into, legs_from = problem.legs_into[fleet.roads + stop], problem.legs[fleet.roads + stop]
    is_visited, rate = search.stops[stop].stamp == visited, fleet.driving_price
    only_driving_counts = fleet.standing_price == 0 and route.penalty == 0
    for gap in range(first, last):
        before, after = events[gap], events[gap + 1]
        there, onward = legs_into[before.stop], legs_from[after.stop]
        driving = rate * there.driving + rate * onward.driving - rate * after.driving
        if only_driving_counts and candidate.entry_cost + driving >= search.status.to_beat:
            continue
        way, rest = there.time + walk, service + onward.time
        used = way + rest - after.leg
        # A first look, which leaves out that making others late may allow a later start.
        wages = fleet.standing_price * (before.span + way + rest + after.tail - route.paid_time)
        soonest = max(before.time + way, customer.earliest)
        late = max(0.0, max(soonest - customer.deadline, soonest + rest - after.latest) - route.hidden_time)
        least = candidate.entry_cost + driving + fleet.least_lateness_price * late + max(wages, 0.0) - EPSILON
        if is_hopeless(search, least, used) & (used >= 0):
            continue
        if not _is_allowed(problem, before, stop, after, is_visited):
            continue
        begin_option(search, route, driving)
        start = reach_door(problem, search, fleet, time_after(search, before) + way, before.span + way)
        gain = short_cut_gain(fleet, route, -used)
        cost = price(search, fleet, route, after, start + rest, before.span + way + rest) - gain
        if cost < search.status.to_beat and used <= before.kerb_slack:
            candidate.gap = gap
            exact = gain == 0 and is_exact(search, fleet, route, after, start + rest)
            offer(problem, search, cost, used, NONE, NONE, exact)


@compiled
def _is_allowed(problem: Problem, before: RouteEvent, stop: int, after: RouteEvent, is_visited: bool) -> bool:
    if after.link >= LINKED:
        return False
    if problem.policy == FLEXIBLE:
        return True
    if problem.policy == WAITING:
        return before.robots_away == 0 or stop == before.stop
    if problem.has_rounds and (stop in (before.stop, after.stop)):
        return False  # left to `offer_rounds`, as a stop has only one round
    if stop == before.stop:
        return before.kind <= HANDOVER
    if stop == after.stop:
        return after.kind >= HANDOVER
    return before.stop != after.stop and not is_visited


@not_inlined
def offer_reloads(problem: Problem, search: Search, first: int, last: int, visited: int) -> None:
    """Price cutting the load from event `first` to `last` in two, with the candidate's door just beside the reload."""
    candidate = search.candidate
    events, fleet = search.events[candidate.route], problem.fleets[candidate.fleet]
    customer, load = problem.customers[candidate.customer], events[first]
    if problem.policy == MOVING and search.stops[customer.door].stamp == visited:
        return
    weight = volume = 0.0
    ready = events[first - 1].time + load.leg if first else fleet.opens
    for gap in range(first, last):
        before, after = events[gap], events[gap + 1]
        more_weight, more_volume, release = unloaded_at(problem, search, before)
        weight, volume, ready = weight + more_weight, volume + more_volume, max(ready, release)
        # The first part no longer waits for the release of the second.
        sooner = load.time - load.work - ready
        if before.robots_away > 0 or after.link >= LINKED or (problem.policy == MOVING and before.stop == after.stop):
            continue
        candidate.gap = gap
        if gap > first and _fits(problem, fleet, candidate.customer, load.carried - weight, load.volume - volume):
            _offer_after_reload(problem, search, fleet, before, after, sooner)
        if gap + 1 < last and _fits(problem, fleet, candidate.customer, weight, volume):
            _offer_before_reload(problem, search, fleet, before, after, sooner)


@compiled
def _fits(problem: Problem, fleet: FleetData, number: int, weight: float, volume: float) -> bool:
    customer = problem.customers[number]
    return weight + customer.weight <= fleet.capacity and volume + customer.volume <= fleet.volume


@compiled
def _offer_after_reload(
    problem: Problem, search: Search, fleet: FleetData, before: RouteEvent, after: RouteEvent, sooner: float
) -> None:
    candidate = search.candidate
    route, customer = search.routes[candidate.route], problem.customers[candidate.customer]
    legs, door = problem.legs, customer.door
    there, outward = legs[fleet.roads + before.stop][fleet.depot], legs[fleet.roads + fleet.depot][door]
    onward = legs[fleet.roads + door][after.stop]
    begin_option(
        search, route, fleet.driving_price * (there.driving + outward.driving + onward.driving - after.driving)
    )
    candidate.end, candidate.pushed = route.end, 0.0  # the release holds up only the new load
    way, rest = fleet.reload_time + outward.time + customer.door_walk, customer.driver_service + customer.door_walk
    span = before.span + there.time + way
    start = reach_door(problem, search, fleet, max(before.time - sooner + there.time, customer.release) + way, span)
    used = there.time + way + rest + onward.time - after.leg
    cost = price(search, fleet, route, after, start + rest + onward.time, span + rest + onward.time)
    cost -= short_cut_gain(fleet, route, max(sooner, sooner - used))
    if cost < search.status.to_beat:
        candidate.kind, candidate.stop, candidate.second_kind, candidate.joins = RELOAD, fleet.depot, HANDOVER, 0
        offer(problem, search, cost, used, candidate.gap, door, False)


@compiled
def _offer_before_reload(
    problem: Problem, search: Search, fleet: FleetData, before: RouteEvent, after: RouteEvent, sooner: float
) -> None:
    candidate = search.candidate
    route, customer = search.routes[candidate.route], problem.customers[candidate.customer]
    legs, door = problem.legs, customer.door
    there, back = legs[fleet.roads + before.stop][door], legs[fleet.roads + door][fleet.depot]
    onward = legs[fleet.roads + fleet.depot][after.stop]
    begin_option(search, route, fleet.driving_price * (there.driving + back.driving + onward.driving - after.driving))
    way = there.time + customer.door_walk
    rest = customer.driver_service + customer.door_walk + back.time + fleet.reload_time + onward.time
    clock = max(before.time - sooner, candidate.released_start + before.span)
    start = reach_door(problem, search, fleet, clock + way, before.span + way)
    cost = price(search, fleet, route, after, start + rest, before.span + way + rest)
    cost -= short_cut_gain(fleet, route, sooner + max(0.0, after.leg - way - rest))
    if cost < search.status.to_beat:
        candidate.kind, candidate.stop, candidate.second_kind, candidate.joins = HANDOVER, door, RELOAD, 0
        offer(problem, search, cost, way + rest - after.leg, candidate.gap, fleet.depot, False)
