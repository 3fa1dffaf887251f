"""Putting the removed customers back, one by one, each in the cheapest place."""

import math

from trbot.solver.kernel.breaks import schedule_route
from trbot.solver.kernel.compact import compact, needs_compacting
from trbot.solver.kernel.insert import insert
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import cost_change, touch
from trbot.solver.kernel.labels import label_route
from trbot.solver.kernel.random_numbers import below, uniform
from trbot.solver.kernel.records import EPSILON, NO_LIMIT, NONE, Problem
from trbot.solver.kernel.stays import move_back, stay_start, write
from trbot.solver.kernel.working_memory import RELOAD, Search


@compiled
def recreate(problem: Problem, search: Search, tolerance: float, idle_stops: int) -> bool:
    """Say whether the solution now serves more, or as many for at most `tolerance` more. Gives up once it cannot."""
    status = search.status
    _sort_removed(problem, search)
    for index in range(status.removed):
        allowance = tolerance - cost_change(search) if status.failed == status.retried else math.inf
        served = _put_back(problem, search, search.removed[index], allowance, idle_stops)
        if not served and not _is_acceptable(search, tolerance):
            return False
        status.one_carrier -= 1
    for index in range(status.touched):
        # A price that was only a guess can hide an illegal route, which is cut back.
        if needs_compacting(problem, search, search.touched[index]):
            _settle(problem, search, search.touched[index])
    if status.skips_checks and _is_acceptable(search, tolerance):
        status.skips_checks = 0
        for index in range(status.touched):
            if search.routes[search.touched[index]].hidden_time > 0:
                _settle(problem, search, search.touched[index])
    return _is_acceptable(search, tolerance)


@compiled
def _settle(problem: Problem, search: Search, number: int) -> None:
    """Compact a recreated route. Whoever must leave it stays out."""
    status, removed = search.status, search.status.removed
    status.moving_breaks = 0
    compact(problem, search, number, False, removed + status.members)
    for ejected in range(removed, status.removed):
        _leave_out(problem, search, search.removed[ejected])


@compiled
def _is_acceptable(search: Search, tolerance: float) -> bool:
    if search.status.failed == search.status.retried:
        return cost_change(search) <= tolerance
    return search.status.failed < search.status.retried


@compiled
def _put_back(problem: Problem, search: Search, customer: int, allowance: float, idle_stops: int) -> bool:
    """Insert a customer, or else leave them out and return False. An optional one must be worth their skip cost."""
    status, skip_cost, thorough = search.status, problem.customers[customer].skip_cost, allowance == math.inf
    if skip_cost < math.inf:
        status.forced -= 1
        if status.forced < 0:
            allowance = min(allowance, skip_cost * status.eagerness)
    for attempt in range(2):
        if insert(problem, search, customer, allowance, thorough, idle_stops):
            return True
        if attempt or not thorough:
            break
        may_upgrade, status.upgrading = problem.fleet_count > 1 and not status.upgrading, 1
        if not (problem.has_loads and _add_last_loads(problem, search, customer)) and not may_upgrade:
            break
    _leave_out(problem, search, customer)
    return False


@compiled
def _leave_out(problem: Problem, search: Search, customer: int) -> None:
    if problem.customers[customer].skip_cost < math.inf:
        search.status.skip_change += problem.customers[customer].skip_cost
    else:
        search.status.failed += 1


@compiled
def _add_last_loads(problem: Problem, search: Search, customer: int) -> bool:
    """End each route that may reload with an empty load: a sortie is not priced together with a new reload."""
    added = False
    for number in range(search.status.trucks if problem.customers[customer].near_stops > 0 else 0):
        events, route = search.events[number], search.routes[number]
        fleet, place = problem.fleets[route.fleet], stay_start(events, route.length - 1)
        if not 2 < route.length < problem.width or route.reloads >= fleet.reloads or events[place - 1].kind == RELOAD:
            continue
        if route.culprit == NONE and problem.may_serve[customer][route.fleet] and events[place - 1].robots_away == 0:
            touch(problem, search, number)
            write(events[route.length], RELOAD, fleet.depot, NONE)
            move_back(events, route.length, place)
            route.length += 1
            schedule_route(problem, search, events, route, 1, 0)
            label_route(problem, search, events, route)
            added = True
    return added


@compiled
def _sort_removed(problem: Problem, search: Search) -> None:
    """Order the removed customers by one of several rules, drawn at random."""
    removed, parcels, order = search.removed, search.parcels, below(search, 12)
    if problem.parameters.heavy_first > 0 and (
        search.status.adopting or uniform(search) < problem.parameters.heavy_first
    ):
        order = 0
    by_worth = problem.has_optional and (search.status.adopting or below(search, 4) == 0)
    for index in range(search.status.removed):
        number, customer = removed[index], problem.customers[removed[index]]
        priority = uniform(search)
        if by_worth:
            priority = -min(customer.skip_cost, NO_LIMIT) * (1 + 0.5 * priority)
        elif search.status.adopting and problem.parameters.builds_by_area:
            priority += problem.near_stops[number][0] if customer.near_stops else customer.door
        elif order < 2 and (problem.fleets[0].capacity < math.inf or problem.parameters.heavy_first > 0):
            priority -= customer.weight * 1e6
        elif order < 4:
            priority = -customer.shortest_back * (1 + priority) if customer.near_stops else -customer.remoteness
        elif order < 5:
            priority = customer.remoteness * (1 + 0.1 * priority)
        elif order < 7:
            due = min(customer.deadline, customer.latest, 1e9)
            priority = customer.earliest + due - priority * min(customer.shortest_back, 1.0)
        elif order < 7 + problem.parameters.packing:
            priority = (customer.weight + EPSILON) * (1 + priority) / (customer.remoteness + EPSILON)
        parcels[number].priority = priority
        place = index
        while place > 0 and parcels[removed[place - 1]].priority > priority:
            removed[place] = removed[place - 1]
            place -= 1
        removed[place] = number
