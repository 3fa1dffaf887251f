"""The search loop: shake, recreate, and accept as in simulated annealing."""

import math

from trbot.solver.kernel.compact import compact
from trbot.solver.kernel.jit import compiled, entry
from trbot.solver.kernel.journal import commit, count_spare_trucks, list_as_removed, touch, undo
from trbot.solver.kernel.pointers import by_reference
from trbot.solver.kernel.random_numbers import below, happens, uniform
from trbot.solver.kernel.records import EPSILON, MOVING, NONE, Problem
from trbot.solver.kernel.recreate import recreate
from trbot.solver.kernel.repair import repair
from trbot.solver.kernel.ruins import remove_events
from trbot.solver.kernel.shakes import shake
from trbot.solver.kernel.working_memory import BY_DRIVER, BY_ROBOT, UNSERVED, Search

_MOST_REMOVED = 60
_ALL_STOPS = 60


@entry
def advance(
    problem: Problem, search: Search, adopt: bool, first: float, count: int, hot: float, cooling: float
) -> None:
    """Run `count` iterations, numbered from `first`, of which number i has the temperature `hot * exp(cooling * i)`.

    With `adopt`, instead repair the routes that Python wrote and insert the missing customers, the first `count`
    optional ones whatever they cost.
    """
    shared, own = by_reference(problem), by_reference(search)
    status = own.status
    for step in range(1 if adopt else count):
        before, status.skips_checks = status.cost, shared.parameters.checks_late
        if adopt:
            _take_over(shared, own, count)
        else:
            _vary_insertion(shared, own)
            shake(shared, own)
        for index in range(status.touched):
            if not status.broken:
                compact(shared, own, own.touched[index], True, status.members if adopt else _MOST_REMOVED)
        tolerance = -hot * math.exp(cooling * (first + step)) * math.log(uniform(own))
        idle_stops = _ALL_STOPS if adopt else shared.parameters.new_stops
        if adopt:
            # As no failure can be one too many, `recreate` goes on to the end.
            status.retried = 2 * status.members + 1
        accepted = not status.broken and recreate(shared, own, tolerance, idle_stops)
        if adopt:
            status.retried = 0
        if accepted:
            commit(shared, own)
        else:
            undo(shared, own)
        status.stalled = 0 if status.cost < before - EPSILON else status.stalled + 1


@compiled
def _vary_insertion(problem: Problem, search: Search) -> None:
    """Draw how this iteration inserts its customers: no one way suits every part of a plan."""
    status, parameters = search.status, problem.parameters
    status.adopting, status.blink = 0, parameters.blink
    status.time_weight = parameters.time_weight * max(0.0, 3 * uniform(search) - 1)
    status.anchoring = (problem.most_robots > 0 or problem.has_rounds) and happens(search, parameters.anchor_share)
    may_reorder = problem.most_robots > 1 and problem.policy != MOVING
    status.reordering = may_reorder and happens(search, parameters.reorder_share)
    status.new_stops = parameters.new_stops if happens(search, parameters.new_stop_share) else 1
    status.moving_breaks = problem.has_limits and happens(search, 0.5)
    status.trimming = (problem.has_loads or problem.fleet_count > 1) and happens(search, 0.5)
    status.upgrading = problem.fleet_count > 1 and happens(search, parameters.upgrade_share)
    status.one_carrier, status.forced, status.eagerness = 0, 0, 1.0
    # A round or a trip may pay only for several doors, and so may a detour to optional customers.
    if parameters.carrier_share > 0 and happens(search, parameters.carrier_share):
        status.carrier, status.one_carrier = BY_ROBOT if happens(search, 0.5) else BY_DRIVER, 1 + below(search, 3)
    if problem.has_optional and happens(search, parameters.eager_share):
        status.forced, status.eagerness = below(search, 3), 1 + uniform(search) * uniform(search)


@compiled
def _take_over(problem: Problem, search: Search, forced: int) -> None:
    status, parameters = search.status, problem.parameters
    status.blink, status.time_weight, status.new_stops = 0.0, parameters.time_weight, parameters.new_stops
    status.anchoring = status.reordering = status.moving_breaks = status.trimming = status.upgrading = 0
    status.one_carrier = 0
    status.adopting, status.forced, status.eagerness = 1, forced, 1.0
    status.unserved, status.stalled, status.skip_cost = 0, 0, 0.0
    status.best_unserved, status.idle = status.members + 1, NONE
    count_spare_trucks(problem, search)
    for index in range(status.members):
        if search.route_of[search.members[index]] == UNSERVED:
            list_as_removed(search, search.members[index])
    for number in range(status.trucks):
        touch(problem, search, number)
        repair(problem, search, number)
        if status.broken:
            remove_events(problem, search, number, 1, search.routes[number].length)
            status.broken = 0
