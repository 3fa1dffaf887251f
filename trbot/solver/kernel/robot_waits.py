"""Ruling out launches cheaply. On a busy route, most would leave the truck waiting for the robot soon after."""

from trbot.solver.kernel.jit import compiled, inlined
from trbot.solver.kernel.records import FleetData, Problem
from trbot.solver.kernel.working_memory import RouteEvent, RouteState, Search

_LONG_ROUTE = 30  # events
_SHARED_WAIT = 2  # times its even share


@compiled
def weigh_robot_waits(problem: Problem, search: Search, fleet: FleetData, route: RouteState) -> None:
    """Set what a second's wait for the candidate's robot costs at least, in wages and in lateness.

    Short cuts can make up for a wait, and a short route is quickly searched in full, so there it counts for nothing.
    """
    candidate = search.candidate
    weight = 0.0 if route.length < _LONG_ROUTE or problem.sparse else 1.0
    if search.status.reordering:  # putting a stay in order may spread the wait over several robots
        weight *= min(1.0, _SHARED_WAIT / fleet.robots)
    candidate.wait_wages, candidate.wait_lateness = weight * fleet.standing_price, weight * fleet.least_lateness_price


@inlined
def least_wait_cost(
    search: Search, fleet: FleetData, route: RouteState, before: RouteEvent, back: float, back_span: float
) -> float:
    """What it costs at least to wait for a robot that leaves after this event and is back at this time."""
    lasts = (back_span if fleet.late_start else back - fleet.opens) + before.robot_tail
    wages = search.candidate.wait_wages * (lasts - route.paid_time)
    lateness = search.candidate.wait_lateness * (back - before.robot_latest - route.hidden_time)
    return (wages if wages > 0 else 0.0) + (lateness if lateness > 0 else 0.0)


@inlined
def next_launch_gap(problem: Problem, search: Search, first: int, last: int) -> int:
    """The first gap from `first` on in which the candidate's shortest sortie might pay, or else `last`."""
    candidate = search.candidate
    events, route = search.events[candidate.route], search.routes[candidate.route]
    fleet, customer = problem.fleets[candidate.fleet], problem.customers[candidate.customer]
    outward = customer.shortest_out * fleet.robot_pace
    rest = customer.robot_service + customer.shortest_back * fleet.robot_pace
    to_beat = search.status.to_beat - candidate.entry_cost
    gap = events[first].launch_gap
    while gap < last:
        before = events[gap]
        arrival = before.time + outward
        back = (max(customer.earliest, arrival)) + rest
        if least_wait_cost(search, fleet, route, before, back, before.span + outward + rest) < to_beat:
            return gap
        gap = events[gap + 1].launch_gap
    return last
