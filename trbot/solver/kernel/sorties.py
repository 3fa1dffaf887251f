"""The places in a route where a robot could leave with one parcel and come back."""

import math

from trbot.solver.kernel.jit import compiled, inlined, not_inlined
from trbot.solver.kernel.labels import is_launch_chance
from trbot.solver.kernel.pricing import (
    begin_option,
    is_exact,
    is_hopeless,
    offer,
    pass_on,
    price,
    reach_door,
    short_cut_gain,
    time_after,
)
from trbot.solver.kernel.records import EPSILON, MARGIN, MOVING, NONE, WAITING, FleetData, Problem
from trbot.solver.kernel.robot_waits import least_wait_cost, next_launch_gap, weigh_robot_waits
from trbot.solver.kernel.working_memory import END, LAUNCH, REJOIN, RouteEvent, RouteState, Search

_THIS_STOP, _NEXT_STOP = -2, -1  # choices of stop; from 0 on, the rank of a new one


@not_inlined
def offer_sorties(problem: Problem, search: Search, first: int, last: int, visited: int, new_stops: int) -> None:
    """Price each sortie to the candidate that leaves in a gap from `first` to before `last`.

    It leaves and rejoins at stops of the route, or at up to `new_stops` others. Under the policy `moving`, the route's
    stops carry the stamp `visited`.
    """
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet = problem.fleets[candidate.fleet]
    candidate.kind, candidate.second_kind, candidate.robot_share = LAUNCH, REJOIN, 1 / fleet.robots
    weigh_robot_waits(problem, search, fleet, route)
    gap = next_launch_gap(problem, search, first, last)
    while gap < last:
        _offer_launches(problem, search, gap, is_launch_chance(fleet, events, gap), visited, new_stops)
        gap = next_launch_gap(problem, search, gap + 1, last)


@inlined
def _offer_launches(
    problem: Problem, search: Search, gap: int, worth_a_look: bool, visited: int, new_stops: int
) -> None:
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet, moving = problem.fleets[candidate.fleet], problem.policy == MOVING
    before, after = events[gap], events[gap + 1]
    candidate.gap, leaving = gap, before.stop != after.stop
    for choice in range(_THIS_STOP, new_stops if leaving else _NEXT_STOP):
        if choice == _THIS_STOP:
            stop, allowed = before.stop, leaving if moving else worth_a_look
        elif choice == _NEXT_STOP:
            stop, allowed = after.stop, not moving
        else:
            stop = _new_stop(problem, fleet, candidate.customer, before.stop, choice)
            if stop == NONE:
                break
            allowed = stop != before.stop and stop != after.stop and search.stops[stop].stamp != visited
        if allowed and _launch(problem, search, fleet, route, before, stop, after):
            _offer_rejoins(problem, search, visited, new_stops)


@compiled
def _new_stop(problem: Problem, fleet: FleetData, customer: int, origin: int, rank: int) -> int:
    """The customer's nearest stops; but where roads are few, the truck can rarely drive straight to one of those."""
    if problem.few_links:
        return problem.linked_stops[fleet.roads + origin][rank]
    return problem.near_stops[customer][rank] if rank < problem.customers[customer].near_stops else NONE


@inlined
def _launch(
    problem: Problem,
    search: Search,
    fleet: FleetData,
    route: RouteState,
    before: RouteEvent,
    stop: int,
    after: RouteEvent,
) -> bool:
    """Begin an option with a launch at this stop, and say whether it could still be the cheapest."""
    candidate = search.candidate
    customer = problem.customers[candidate.customer]
    outward = problem.robot_legs[candidate.customer][stop].outward * fleet.robot_pace
    shortest_back = customer.shortest_back * fleet.robot_pace
    if outward + shortest_back > fleet.robot_range:
        return False
    there = problem.legs_into[fleet.roads + stop][before.stop]
    if there.time > fleet.shift:
        return False
    rate, way = fleet.driving_price, there.time + fleet.launch_time
    back_in = way + outward + customer.robot_service + shortest_back
    wait = least_wait_cost(search, fleet, route, before, before.time + back_in, before.span + back_in)
    if candidate.entry_cost + wait >= search.status.to_beat:
        return False
    begin_option(search, route, rate * there.driving - rate * after.driving + fleet.robot_price * outward)
    clock, span = time_after(search, before) + way, before.span + way
    start = reach_door(problem, search, fleet, time_after(search, before) + (way + outward), span + outward)
    if start == math.inf:
        return False
    if fleet.robot_wait < math.inf:
        clock, candidate.exact = max(clock, start - outward - fleet.robot_wait), 0
    candidate.stop, candidate.outward, candidate.used = stop, outward, way - after.leg
    candidate.launched = candidate.clock = candidate.parked = clock
    candidate.clock_span = candidate.parked_span = span
    candidate.done, candidate.done_span = start + customer.robot_service, span + outward + customer.robot_service
    onward = problem.legs[fleet.roads + stop][after.stop]
    if onward.time > fleet.shift:
        return True
    if stop != after.stop and candidate.used + onward.time > before.kerb_slack:
        return False
    least = fleet.driving_price * onward.driving + fleet.robot_price * shortest_back
    least += price(search, fleet, route, after, clock + onward.time, span + onward.time)
    if clock + onward.time > after.latest:  # a later start is no reason to make others late
        least = max(
            least,
            candidate.cost + fleet.least_lateness_price * (clock + onward.time - after.latest - route.hidden_time),
        )
    robot_time = candidate.done + shortest_back - clock
    return not is_hopeless(search, least, candidate.used + onward.time + robot_time * candidate.robot_share)


@not_inlined
def _offer_rejoins(problem: Problem, search: Search, visited: int, new_stops: int) -> None:
    """Follow the truck from the launch for as long as it can spare the robot, and price a rejoin in each gap."""
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet, moving = problem.fleets[candidate.fleet], problem.policy == MOVING
    here, kind, drives, delayed = candidate.stop, LAUNCH, 0, False
    for gap in range(candidate.gap, route.length - 1):
        after = events[gap + 1]
        leaving, last_chance = here != after.stop, after.robots_away >= fleet.robots or after.kind == END
        candidate.direct = -candidate.used if gap == candidate.gap else after.leg
        may_drive = leaving and problem.policy != WAITING
        for choice in range(_THIS_STOP, new_stops if may_drive else _NEXT_STOP):
            if choice == _THIS_STOP:
                stop = here
                allowed = kind <= REJOIN and (leaving or after.kind >= LAUNCH) if moving else leaving or last_chance
            elif choice == _NEXT_STOP:
                stop, allowed = after.stop, after.kind >= LAUNCH if moving else last_chance
            else:
                stop = _new_stop(problem, fleet, candidate.customer, here, choice)
                if stop == NONE:
                    break
                fresh = search.stops[stop].stamp != visited and not (moving and stop == candidate.stop)
                allowed = fresh and stop != here and stop != after.stop
            if allowed:
                _offer_rejoin(problem, search, fleet, route, gap, here, stop, after)
        drives += leaving
        if last_chance or (leaving and not may_drive) or drives > problem.parameters.longest_sortie:
            return
        leg = problem.legs[fleet.roads + here][after.stop]
        candidate.clock, candidate.clock_span = candidate.clock + leg.time, candidate.clock_span + leg.time
        if leaving:
            candidate.parked, candidate.parked_span = candidate.clock, candidate.clock_span
        if gap == candidate.gap:
            if leg.time > fleet.shift:
                return
            pass_on(search, after, candidate.clock, candidate.clock_span)
            gain = short_cut_gain(fleet, route, -candidate.used - leg.time)
            candidate.cost -= gain
            candidate.exact &= gain == 0
            delayed = candidate.used + leg.time > EPSILON or candidate.released_start > -math.inf
        # The option's cost and time leave out the leg across the gap under study.
        candidate.cost += fleet.driving_price * leg.driving
        candidate.cost -= fleet.driving_price * events[gap + 2].driving
        candidate.used = candidate.used + leg.time - events[gap + 2].leg
        _follow(search, after, delayed)
        here, kind = after.stop, after.kind


@compiled
def _follow(search: Search, event: RouteEvent, delayed: bool) -> None:
    """Move the option's clocks past an event. A detour may also have delayed the robot that rejoins here."""
    candidate = search.candidate
    candidate.clock = max(candidate.clock + event.work, event.time)
    candidate.clock_span = max(candidate.clock_span + event.work, event.span)
    if delayed and event.kind == REJOIN:
        candidate.exact = 0


@inlined
def _offer_rejoin(
    problem: Problem,
    search: Search,
    fleet: FleetData,
    route: RouteState,
    gap: int,
    here: int,
    stop: int,
    after: RouteEvent,
) -> None:
    candidate = search.candidate
    before = search.events[candidate.route][gap]
    back = problem.robot_legs[candidate.customer][stop].back * fleet.robot_pace
    if candidate.outward + back > fleet.robot_range:
        return
    there, onward = problem.legs_into[fleet.roads + stop][here], problem.legs[fleet.roads + stop][after.stop]
    ready, ready_span = candidate.clock + there.time, candidate.clock_span + there.time
    wait, wait_span = max(0.0, candidate.done + back - ready), max(0.0, candidate.done_span + back - ready_span)
    rest = fleet.rejoin_time + onward.time
    running = fleet.driving_price * there.driving + fleet.driving_price * onward.driving + fleet.robot_price * back
    arrival, span, exact = ready + rest, ready_span + rest, True
    if there.time + rest < candidate.direct:
        gain = short_cut_gain(fleet, route, candidate.direct - there.time - rest)
        running, exact = running - gain, gain == 0
    if fleet.rejoin_time > 0 and stop == here and gap > candidate.gap and before.kind == REJOIN:
        # Robots are taken in as they come, so this one may be while the driver waits for another.
        arrival, span = arrival - fleet.rejoin_time * (wait == 0), span - fleet.rejoin_time * (wait_span == 0)
        exact = False
    cost = running + price(search, fleet, route, after, arrival + wait, span + wait_span)
    # The launch that follows need not wait for this robot, as the stay will be put in order: guess, and try it.
    may_reorder = after.kind == LAUNCH and search.status.reordering != 0 and wait > 0 and stop == after.stop == here
    if cost >= search.status.to_beat and not may_reorder:
        return
    if fleet.robot_wait < math.inf and _keeps_a_robot_waiting(
        search, fleet, before, here, stop, after, there.time, back
    ):
        return
    used = candidate.used + there.time + rest + (ready + wait - candidate.launched) * candidate.robot_share
    if cost < search.status.to_beat:
        offer(problem, search, cost, used, gap, stop, exact and is_exact(search, fleet, route, after, arrival + wait))
    if may_reorder:
        share = candidate.robot_share
        cost = running + price(search, fleet, route, after, arrival + wait * share, span + wait_span * share)
        if cost < search.status.to_beat:
            offer(problem, search, cost, used, gap, stop, False)


@compiled
def _keeps_a_robot_waiting(
    search: Search,
    fleet: FleetData,
    before: RouteEvent,
    here: int,
    stop: int,
    after: RouteEvent,
    drive: float,
    back: float,
) -> bool:
    """Whether this rejoin leaves its robot, or another that is away, too long at a kerb at any start."""
    candidate = search.candidate
    ready, ready_span = candidate.clock + drive, candidate.clock_span + drive
    parked, parked_span = (candidate.parked, candidate.parked_span) if stop == here else (ready, ready_span)
    if min(parked - candidate.done, parked_span - candidate.done_span) - back > fleet.robot_wait + MARGIN:
        return True
    wait = max(0.0, min(candidate.done - ready, candidate.done_span - ready_span) + back)
    return stop != after.stop and wait + fleet.rejoin_time > before.kerb_slack
