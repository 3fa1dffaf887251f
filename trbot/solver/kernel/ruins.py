"""Shakes that only take customers out."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import take
from trbot.solver.kernel.random_numbers import below, happens, uniform
from trbot.solver.kernel.records import LAUNCH, REJOIN, Problem, Row, Search
from trbot.solver.kernel.stays import new_stamp, stay_end, stay_start


@compiled
def locate(search: Search, customer: int) -> int:
    """One of a served customer's events, at random."""
    number = search.parcels[customer].route
    events = search.events[number]
    index, step = (1, 1) if happens(search, 0.5) else (search.routes[number].length - 2, -1)
    while events[index].customer != customer:
        index += step
    return index


@compiled
def take_events(search: Search, number: int, begin: int, end: int) -> None:
    events = search.events[number]
    for index in range(begin, end):
        if events[index].customer >= 0:
            take(search, events[index].customer)


@compiled
def take_away_robots(search: Search, number: int, cut: int) -> None:
    """Take the sorties that are under way just before event `cut`."""
    events, stamp = search.events[number], new_stamp(search)
    away, index = events[cut - 1].out, cut
    while away > 0:
        event = events[index]
        if event.kind == LAUNCH:
            search.parcels[event.customer].stamp = stamp
        elif event.kind == REJOIN and search.parcels[event.customer].stamp != stamp:
            take(search, event.customer)
            away -= 1
        index += 1


@compiled
def take_strings(problem: Problem, search: Search, seed: int, size: int) -> None:
    """Runs of events round the seed and its neighbours, after Christiaens and Vanden Berghe (2020)."""
    status, tuning, hit = search.status, problem.tuning, new_stamp(search)
    goal = status.pooled + size
    for rank in range(problem.neighbour_count):
        customer = problem.neighbours[seed][rank]
        number = search.parcels[customer].route
        if number < 0 or (search.routes[number].stamp == hit and not happens(search, tuning.same_route_chance)):
            continue
        route = search.routes[number]
        route.stamp, inner = hit, route.length - 2
        longest = min(float(route.customers), tuning.longest_string, float(size))
        length = min(inner, 1 + int(uniform(search) * longest * (1 + inner / route.customers) / 2))
        spared = 0
        if length > 1 and happens(search, tuning.split_string_share):
            spared = below(search, inner - length + 1) if happens(search, 0.5) else min(inner - length, 1)
        begin = max(1, min(locate(search, customer) - below(search, length + spared), inner + 1 - length - spared))
        split = begin + 1 + below(search, length - 1)
        take_events(search, number, begin, split)
        take_events(search, number, split + spared, begin + length + spared)
        if status.pooled >= goal:
            return


@compiled
def take_nearest(problem: Problem, search: Search, nearest: Row[int], seed: int, size: int) -> None:
    """The first of `nearest`; half the time, only those whose window meets the seed's."""
    goal, centre = search.status.pooled + size, problem.customers[seed]
    any_window, skip = happens(search, 0.5), 0.3 * uniform(search)
    for rank in range(problem.neighbour_count):
        if search.status.pooled >= goal:
            return
        other = problem.customers[nearest[rank]]
        meets = other.earliest < centre.deadline and centre.earliest < other.deadline
        if (any_window or meets) and (rank == 0 or not happens(search, skip)):
            take(search, nearest[rank])


@compiled
def take_stays(problem: Problem, search: Search, seed: int, size: int) -> None:
    """Whole stays, so that the truck need not stop there."""
    goal = search.status.pooled + size
    for rank in range(problem.neighbour_count):
        customer = problem.neighbours[seed][rank]
        number = search.parcels[customer].route
        if number >= 0:
            events, index = search.events[number], locate(search, customer)
            begin = max(stay_start(events, index), index - 4 * size)
            take_events(search, number, begin, min(stay_end(events, index), index + 4 * size))
        if search.status.pooled >= goal:
            return


@compiled
def take_any(search: Search, size: int) -> None:
    for _ in range(size):
        take(search, search.members[below(search, search.status.members)])
