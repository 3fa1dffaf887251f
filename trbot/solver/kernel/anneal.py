"""The search loop: shake, rebuild, and accept as in simulated annealing."""

import math

from trbot.solver.kernel.jit import compiled, entry
from trbot.solver.kernel.journal import add_to_pool, commit, touch, undo
from trbot.solver.kernel.pointers import by_reference
from trbot.solver.kernel.random_numbers import happens, uniform
from trbot.solver.kernel.records import EPSILON, MOVING, NONE, UNSERVED, Problem, Search
from trbot.solver.kernel.recreate import rebuild
from trbot.solver.kernel.repair import mend
from trbot.solver.kernel.ruins import take_events
from trbot.solver.kernel.shakes import shake
from trbot.solver.kernel.tidy import tidy

_MOST_POOLED = 60
_ALL_STOPS = 60


@entry
def advance(
    problem: Problem, search: Search, adopt: bool, first: float, count: int, hot: float, cooling: float
) -> None:
    """Either adopt the routes that Python wrote, or run `count` iterations; number i has `hot * exp(cooling * i)`."""
    shared, own = by_reference(problem), by_reference(search)
    for step in range(1 if adopt else count):
        before = own.status.cost
        if adopt:
            _take_over(shared, own)
        else:
            _pick_habits(shared, own)
            shake(shared, own)
        for index in range(own.status.touched):
            if not own.status.broken:
                tidy(shared, own, own.touched[index], True, own.status.members if adopt else _MOST_POOLED)
        tolerance = -hot * math.exp(cooling * (first + step)) * math.log(uniform(own))
        idle_stops = _ALL_STOPS if adopt else shared.tuning.new_stops
        if adopt:
            # As no failure can be one too many, the rebuild goes on to the end.
            own.status.retried = own.status.members + 1
        accepted = not own.status.broken and rebuild(shared, own, tolerance, idle_stops)
        if adopt:
            own.status.retried = 0
        if accepted:
            commit(own)
        else:
            undo(own)
        own.status.stalled = 0 if own.status.cost < before - EPSILON else own.status.stalled + 1


@compiled
def _pick_habits(problem: Problem, search: Search) -> None:
    """Vary how greedy the rebuild is: no one way suits every part of a plan."""
    status, tuning = search.status, problem.tuning
    status.blink = tuning.blink
    status.thrift = tuning.thrift * max(0.0, 3 * uniform(search) - 1)
    status.anchoring = problem.robots > 0 and happens(search, tuning.anchor_share)
    status.rippling = problem.robots > 1 and problem.policy != MOVING and happens(search, tuning.ripple_share)
    status.new_stops = tuning.new_stops if happens(search, tuning.new_stop_share) else 1


@compiled
def _take_over(problem: Problem, search: Search) -> None:
    status = search.status
    status.blink, status.thrift, status.new_stops = 0.0, problem.tuning.thrift, problem.tuning.new_stops
    status.anchoring = status.rippling = status.unserved = status.stalled = 0
    status.best_unserved, status.idle = status.members + 1, NONE
    for index in range(status.members):
        if search.parcels[search.members[index]].route == UNSERVED:
            add_to_pool(search, search.members[index])
    for number in range(status.trucks):
        touch(search, number)
        mend(problem, search, number)
        if status.broken:
            take_events(search, number, 1, search.routes[number].length)
            status.broken = 0
