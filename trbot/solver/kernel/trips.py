"""The places on a route's trips where a robot could take one more parcel."""

import math

from trbot.solver.kernel.doors import time_launch
from trbot.solver.kernel.jit import compiled, not_inlined
from trbot.solver.kernel.links import link_time
from trbot.solver.kernel.pricing import begin_option, is_exact, offer, pass_on, price, short_cut_gain, time_after
from trbot.solver.kernel.records import NONE, ROBOT_BETWEEN, Problem
from trbot.solver.kernel.stays import write
from trbot.solver.kernel.timing import clear_totals
from trbot.solver.kernel.working_memory import LAUNCH, Search


@compiled
def join_trip(search: Search, first: int, previous: int, customer: int) -> int:
    """Put a customer behind `previous` on the trip of `first`, or ahead of all. Returns the trip's first customer."""
    parcels = search.parcels
    if previous == NONE:
        parcels[customer].next = first
        return customer
    parcels[customer].next, parcels[previous].next = parcels[previous].next, customer
    return first


@compiled
def leave_trip(search: Search, previous: int, customer: int) -> None:
    """Undo `join_trip`."""
    if previous != NONE:
        search.parcels[previous].next = search.parcels[customer].next
    search.parcels[customer].next = NONE


@not_inlined
def offer_trips(problem: Problem, search: Search, first: int, last: int) -> None:
    """Price the candidate at each place on each trip that is launched between events `first` and `last`."""
    candidate, parcels = search.candidate, search.parcels
    events, fleet, number = search.events[candidate.route], problem.fleets[candidate.fleet], candidate.customer
    for index in range(first + 1, last):
        launch = events[index]
        if launch.kind != LAUNCH or launch.carried + problem.customers[number].weight > fleet.robot_payload:
            continue
        count, following = 0, launch.customer
        while following != NONE:
            count, following = count + 1, parcels[following].next
        previous, following, from_previous = NONE, launch.customer, True
        for _ in range(count + 1 if count < fleet.robot_parcels else 0):
            to_following = following == NONE or link_time(problem, ROBOT_BETWEEN, number, following) < math.inf
            if from_previous and to_following:
                _offer_door(problem, search, index, previous)
            previous, from_previous = following, to_following
            following = NONE if following == NONE else parcels[following].next


@compiled
def _offer_door(problem: Problem, search: Search, index: int, previous: int) -> None:
    """Time the trip that is launched at event `index` as it is, and then with the candidate."""
    candidate, totals = search.candidate, search.check_route
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet, first, meeting = problem.fleets[candidate.fleet], events[index].customer, index + 1
    while events[meeting].customer != first:
        meeting += 1
    rejoin, after = events[meeting], events[index + 1]
    _, _, old_cost, old_back, _ = _time_trip(problem, search, index, first, rejoin.stop)
    new_first = join_trip(search, first, previous, candidate.customer)
    clock, span, new_cost, back, back_span = _time_trip(problem, search, index, new_first, rejoin.stop)
    leave_trip(search, previous, candidate.customer)
    if totals.culprit != NONE or not new_cost < math.inf or totals.least_start > min(route.slack, totals.slack):
        return
    begin_option(search, route, new_cost - old_cost - route.hidden_time * totals.late_price)
    candidate.slack = min(candidate.slack, totals.slack)
    pass_on(search, after, clock + after.leg, span + after.leg)
    gain = short_cut_gain(fleet, route, old_back - back)
    cost = price(search, fleet, route, rejoin, back, back_span) - gain
    if cost < search.status.to_beat:
        candidate.kind, candidate.second_kind, candidate.gap, candidate.previous = NONE, NONE, index - 1, previous
        exact = gain == 0 and totals.hidden_time == 0 and totals.lateness + totals.penalty == 0
        exact = exact and is_exact(search, fleet, route, rejoin, back)
        offer(problem, search, cost, (back - old_back) / fleet.robots, meeting - 1, NONE, exact)


@compiled
def _time_trip(
    problem: Problem, search: Search, index: int, first: int, rejoin_stop: int
) -> tuple[float, float, float, float, float]:
    """The driver's two clocks after the launch, the trip's own cost, and the robot's two clocks when it is back."""
    events, fleet = search.events[search.candidate.route], problem.fleets[search.candidate.fleet]
    totals, launch, trip, leg = search.check_route, search.check_events[0], search.parcels[first], events[index].leg
    clear_totals(totals)
    totals.fleet = search.candidate.fleet
    write(launch, LAUNCH, events[index].stop, first)
    clock, span = time_after(search, events[index - 1]) + leg, events[index - 1].span + leg
    clock, span = time_launch(problem, search, fleet, totals, launch, clock, span)
    back = problem.robot_legs[trip.last][rejoin_stop].back * fleet.robot_pace
    cost = fleet.robot_price * (trip.travel + back) + fleet.lateness_price * totals.lateness + totals.penalty
    return (
        clock,
        span,
        cost if trip.travel + back <= fleet.robot_range else math.inf,
        trip.done + back,
        trip.done_span + back,
    )
