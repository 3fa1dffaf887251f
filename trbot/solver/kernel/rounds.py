"""The places in a route where the driver could walk to a customer from a stop that the truck makes anyway."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.links import link_time, walk_to_next
from trbot.solver.kernel.pricing import begin_option, is_exact, offer, price, reach_door, short_cut_gain, time_after
from trbot.solver.kernel.records import MOVING, NONE, WAITING, WALK_OUT, Problem
from trbot.solver.kernel.working_memory import (
    HANDOVER,
    JOINS_AFTER,
    JOINS_BEFORE,
    LINKED,
    SAME_DOOR,
    RouteEvent,
    Search,
)

_JOINS_BOTH = JOINS_BEFORE | JOINS_AFTER


@compiled
def offer_rounds(problem: Problem, search: Search, first: int, last: int) -> None:
    """Price the candidate within each round, at its ends, between two rounds, and alone from each stay."""
    candidate = search.candidate
    events, number = search.events[candidate.route], candidate.customer
    candidate.kind, candidate.second_kind = HANDOVER, NONE
    walk = link_time(problem, WALK_OUT, events[first].stop, number)
    for gap in range(first, last):
        before, after = events[gap], events[gap + 1]
        leaving, candidate.gap = before.stop != after.stop, gap
        for side in range(1 + leaving):
            stop = after.stop if side else before.stop
            if side:
                walk = link_time(problem, WALK_OUT, stop, number)
            if walk == math.inf and after.link < LINKED:
                continue
            if problem.policy == WAITING and before.robots_away > 0 and side:
                continue
            beside = JOINS_BEFORE * int(before.kind == HANDOVER and not side)
            beside += JOINS_AFTER * int(after.kind == HANDOVER and stop == after.stop)
            for joins in range(_JOINS_BOTH if after.link >= LINKED else 0, _JOINS_BOTH + 1):
                if joins & beside == joins and _is_in_order(problem, before, stop, after, joins == beside):
                    candidate.stop, candidate.joins = stop, joins
                    _offer_handover(problem, search, before, after, walk)


@compiled
def _is_in_order(problem: Problem, before: RouteEvent, stop: int, after: RouteEvent, joins_all: bool) -> bool:
    """Under `moving` a stop has one round, which comes before all else there."""
    if problem.policy != MOVING:
        return True
    in_order = (stop != before.stop or before.kind <= HANDOVER) and (stop != after.stop or after.kind >= HANDOVER)
    return joins_all and in_order


@compiled
def _offer_handover(problem: Problem, search: Search, before: RouteEvent, after: RouteEvent, walk: float) -> None:
    candidate = search.candidate
    number, stop, route = candidate.customer, candidate.stop, search.routes[candidate.route]
    fleet, customer, within = problem.fleets[candidate.fleet], problem.customers[number], after.link >= LINKED
    way, onward = walk + after.leg * (stop != before.stop), walk + after.leg * (stop == before.stop)
    carried, same_door = customer.weight, False
    if candidate.joins & JOINS_BEFORE:
        way, same_door = walk_to_next(problem, stop, before.customer, number)
        if way == math.inf:
            return
        carried += before.carried
        way -= 0.0 if within else link_time(problem, WALK_OUT, stop, before.customer)
    if candidate.joins & JOINS_AFTER:
        onward, same_as_next = walk_to_next(problem, stop, number, after.customer)
        if onward == math.inf or same_as_next != (after.link == SAME_DOOR):
            return  # the next service would change; behind one door, the place after it is as good
        carried += 0.0 if within else after.carried
        onward -= after.approach
    if candidate.joins and carried > fleet.carry:
        return
    begin_option(search, route, 0.0)
    arrival, service = time_after(search, before) + way, customer.driver_service
    start = reach_door(problem, search, fleet, arrival, before.span + way)
    if same_door:
        service = min(service, problem.same_door_service)
        candidate.exact &= start == arrival
    rest = service + onward
    used = way + rest - after.leg
    gain = short_cut_gain(fleet, route, -used)
    cost = price(search, fleet, route, after, start + rest, before.span + way + rest) - gain
    kerb_slack = before.kerb_slack if stop == before.stop else after.kerb_slack + after.work
    if cost < search.status.to_beat and used <= kerb_slack:
        exact = gain == 0 and is_exact(search, fleet, route, after, start + rest)
        offer(problem, search, cost, used, NONE, NONE, exact)
