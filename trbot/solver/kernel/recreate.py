"""Putting the pool's customers back, one by one, each in the cheapest place."""

import math

from trbot.solver.kernel.insert import insert
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import cost_change
from trbot.solver.kernel.random_numbers import below, uniform
from trbot.solver.kernel.records import EPSILON, Problem, Search
from trbot.solver.kernel.tidy import has_passes, tidy


@compiled
def rebuild(problem: Problem, search: Search, tolerance: float, idle_stops: int) -> bool:
    """Say whether the plan now serves more, or as many for at most `tolerance` more. Gives up as soon as it cannot."""
    status = search.status
    _sort_pool(problem, search)
    for index in range(status.pooled):
        room = tolerance - cost_change(search) if status.failed == status.retried else math.inf
        if not insert(problem, search, search.pool[index], room, idle_stops):
            status.failed += 1
            if status.failed > status.retried:
                return False
    for index in range(status.touched):
        number = search.touched[index]
        # A price that was only a guess can hide an overlong route, which `tidy` cuts back.
        if has_passes(search, number) or search.routes[number].end > problem.shift:
            pooled = status.pooled
            tidy(problem, search, number, False, pooled + problem.width)
            status.failed += status.pooled - pooled
    if status.failed == status.retried:
        return cost_change(search) <= tolerance
    return status.failed < status.retried


@compiled
def _sort_pool(problem: Problem, search: Search) -> None:
    pool, parcels, order = search.pool, search.parcels, below(search, 12)
    for index in range(search.status.pooled):
        number, customer = pool[index], problem.customers[pool[index]]
        priority = uniform(search)
        if order < 2 and problem.capacity < math.inf:
            priority -= customer.weight * 1e6
        elif order < 4:
            priority = -customer.shortest_back * (1 + priority) if customer.near_stops else -customer.remoteness
        elif order < 5:
            priority = customer.remoteness * (1 + 0.1 * priority)
        elif order < 7:
            priority = customer.earliest + min(customer.deadline, 1e9) - priority * min(customer.shortest_back, 1.0)
        elif order < 7 + problem.tuning.packing:
            priority = (customer.weight + EPSILON) * (1 + priority) / (customer.remoteness + EPSILON)
        parcels[number].priority = priority
        place = index
        while place > 0 and parcels[pool[place - 1]].priority > priority:
            pool[place] = pool[place - 1]
            place -= 1
        pool[place] = number
