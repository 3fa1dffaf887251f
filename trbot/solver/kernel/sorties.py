"""The places in a route where a robot could leave with a parcel and come back."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.options import bar, begin, is_exact, offer, pass_on, price
from trbot.solver.kernel.records import (
    END,
    EPSILON,
    HANDOVER,
    LAUNCH,
    MOVING,
    NONE,
    REJOIN,
    WAITING,
    Event,
    Problem,
    Route,
    Search,
)


@compiled
def offer_sorties(problem: Problem, search: Search, visited: int, new_stops: int) -> None:
    """For the flight's customer and route, at the stops that it has and at up to `new_stops` others."""
    flight = search.flight
    events, route = search.events[flight.route], search.routes[flight.route]
    moving = problem.policy == MOVING
    for gap in range(route.length - 1):
        before, after = events[gap], events[gap + 1]
        if before.out >= problem.robots:
            continue
        flight.gap, leaving = gap, before.stop != after.stop
        # Within a stay, only the first chance to launch is worth a look.
        first_chance = gap == 0 or events[gap - 1].out >= problem.robots
        for choice in range(-2, new_stops if leaving else -1):
            if choice == -2:
                stop, allowed = before.stop, leaving if moving else first_chance
            elif choice == -1:
                stop, allowed = after.stop, not moving
            else:
                stop = _new_stop(problem, flight.customer, before.stop, choice)
                if stop == NONE:
                    break
                allowed = stop != before.stop and stop != after.stop and search.stops[stop].stamp != visited
            if allowed and _launch(problem, search, route, before, stop, after):
                _offer_rejoins(problem, search, visited, new_stops)


@compiled
def _new_stop(problem: Problem, customer: int, origin: int, rank: int) -> int:
    """The customer's nearest stops; but where roads are few, the truck can rarely drive straight to one of those."""
    if problem.few_links:
        return problem.links[origin][rank]
    return problem.near_stops[customer][rank] if rank < problem.customers[customer].near_stops else NONE


@compiled
def _launch(problem: Problem, search: Search, route: Route, before: Event, stop: int, after: Event) -> bool:
    """Start the flight at this stop, and say whether it could still win."""
    flight = search.flight
    customer, out = problem.customers[flight.customer], problem.trips[flight.customer][stop].out
    if out + customer.shortest_back > problem.robot_range:
        return False
    there = problem.legs_into[stop][before.stop]
    if there.time > problem.shift:
        return False
    toll = there.toll - after.toll + problem.robot_price * out
    start = begin(problem, search, route, before, there.time + out, toll)
    flight.stop, flight.out, flight.used = stop, out, there.time - after.leg
    flight.launched = flight.clock = before.time + there.time
    flight.clock_span = before.span + there.time
    flight.done, flight.done_span = start + customer.robot_service, flight.clock_span + out + customer.robot_service
    onward = problem.legs[stop][after.stop]
    if onward.time > problem.shift:
        return True
    least = onward.toll + problem.robot_price * customer.shortest_back
    least += price(problem, search, route, after, flight.clock + onward.time, flight.clock_span + onward.time)
    return least < bar(search)


@compiled
def _offer_rejoins(problem: Problem, search: Search, visited: int, new_stops: int) -> None:
    """Follow the truck from the launch for as long as it can spare the robot."""
    flight = search.flight
    events, route = search.events[flight.route], search.routes[flight.route]
    moving = problem.policy == MOVING
    here, kind, drives, delayed = flight.stop, LAUNCH, 0, False
    for gap in range(flight.gap, route.length - 1):
        after = events[gap + 1]
        leaving, last_chance = here != after.stop, after.out >= problem.robots or after.kind == END
        may_drive = leaving and problem.policy != WAITING
        for choice in range(-2, new_stops if may_drive else -1):
            if choice == -2:
                stop = here
                allowed = kind <= REJOIN and (leaving or after.kind >= LAUNCH) if moving else leaving or last_chance
            elif choice == -1:
                stop, allowed = after.stop, after.kind >= LAUNCH if moving else last_chance
            else:
                stop = _new_stop(problem, flight.customer, here, choice)
                if stop == NONE:
                    break
                fresh = search.stops[stop].stamp != visited and not (moving and stop == flight.stop)
                allowed = fresh and stop != here and stop != after.stop
            if allowed:
                _offer_rejoin(problem, search, route, gap, here, stop, after)
        drives += leaving
        if last_chance or (leaving and not may_drive) or drives > problem.tuning.longest_flight:
            return
        leg = problem.legs[here][after.stop]
        flight.clock, flight.clock_span = flight.clock + leg.time, flight.clock_span + leg.time
        if gap == flight.gap:
            if leg.time > problem.shift:
                return
            flight.cost, flight.used = flight.cost + leg.toll, flight.used + leg.time
            pass_on(search, after, flight.clock, flight.clock_span)
            delayed = flight.used > EPSILON
        # The flight's cost and time leave out the leg across the gap under study.
        else:
            flight.cost, flight.used = flight.cost + after.toll, flight.used + after.leg
        flight.cost, flight.used = flight.cost - events[gap + 2].toll, flight.used - events[gap + 2].leg
        _follow(problem, search, after, delayed)
        here, kind = after.stop, after.kind


@compiled
def _follow(problem: Problem, search: Search, event: Event, delayed: bool) -> None:
    """Move the flight's clocks past an event. A detour may also have delayed the robot that rejoins here."""
    flight = search.flight
    service = problem.customers[event.customer].driver_service if event.kind == HANDOVER else 0.0
    flight.clock = max(flight.clock + service, event.time)
    flight.clock_span = max(flight.clock_span + service, event.span)
    if delayed and event.kind == REJOIN:
        flight.exact = 0


@compiled
def _offer_rejoin(problem: Problem, search: Search, route: Route, gap: int, here: int, stop: int, after: Event) -> None:
    flight = search.flight
    back = problem.trips[flight.customer][stop].back
    there, onward = problem.legs_into[stop][here], problem.legs[stop][after.stop]
    if flight.out + back > problem.robot_range:
        return
    running = there.toll + onward.toll + problem.robot_price * back
    parked, parked_span = flight.clock + there.time, flight.clock_span + there.time
    wait, wait_span = max(0.0, flight.done + back - parked), max(0.0, flight.done_span + back - parked_span)
    arrive, span = parked + onward.time, parked_span + onward.time
    cost = running + price(problem, search, route, after, arrive + wait, span + wait_span)
    used = flight.used + there.time + onward.time + (parked + wait - flight.launched) / problem.robots
    if cost < bar(search):
        offer(problem, search, cost, used, gap, stop, is_exact(search, after, arrive + wait))
    # The launch that follows need not wait for this robot, as the stay will be put in order: guess, and try it.
    if search.status.rippling and wait > 0 and after.kind == LAUNCH and stop == after.stop == here:
        share = 1 / problem.robots
        cost = running + price(problem, search, route, after, arrive + wait * share, span + wait_span * share)
        if cost < bar(search):
            offer(problem, search, cost, used, gap, stop, False)
