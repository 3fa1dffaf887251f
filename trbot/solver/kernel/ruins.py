"""Shakes that only remove customers."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import list_as_removed, remove, remove_event
from trbot.solver.kernel.random_numbers import below, happens, uniform
from trbot.solver.kernel.records import Problem, Vector
from trbot.solver.kernel.stays import new_stamp, stay_end, stay_start
from trbot.solver.kernel.working_memory import LAUNCH, REJOIN, SKIPPED, Search


@compiled
def locate(search: Search, customer: int) -> int:
    """The index of a served customer's event: their handover, or at random their trip's launch or rejoin."""
    number, first = search.route_of[customer], search.parcels[customer].first
    events = search.events[number]
    index, step = (1, 1) if happens(search, 0.5) else (search.routes[number].length - 2, -1)
    while events[index].customer != first:
        index += step
    return index


@compiled
def remove_events(problem: Problem, search: Search, number: int, begin: int, end: int) -> None:
    """Remove the customers of a route's events from `begin` to before `end`."""
    for index in range(begin, end):
        remove_event(problem, search, search.events[number][index])


@compiled
def remove_robots_away(problem: Problem, search: Search, number: int, cut: int) -> None:
    """Remove the trips that are under way just before event `cut`."""
    events, stamp = search.events[number], new_stamp(search)
    away, index = events[cut - 1].robots_away, cut
    while away > 0:
        event = events[index]
        if event.kind == LAUNCH:
            search.parcels[event.customer].stamp = stamp
        elif event.kind == REJOIN and search.parcels[event.customer].stamp != stamp:
            remove_event(problem, search, event)
            away -= 1
        index += 1


@compiled
def remove_strings(problem: Problem, search: Search, seed: int, size: int) -> None:
    """Remove about `size` customers in runs of events near the seed, after Christiaens and Vanden Berghe (2020)."""
    status, parameters, hit = search.status, problem.parameters, new_stamp(search)
    goal = status.removed + size
    for rank in range(problem.neighbour_count):
        customer = problem.neighbours[seed][rank]
        number = search.route_of[customer]
        if number < 0 or (search.routes[number].stamp == hit and not happens(search, parameters.same_route_chance)):
            continue
        route = search.routes[number]
        route.stamp, inner = hit, route.length - 2
        longest = min(float(route.customers), parameters.longest_string, float(size))
        length = min(inner, 1 + int(uniform(search) * longest * (1 + inner / route.customers) / 2))
        spared = 0
        if length > 1 and happens(search, parameters.split_string_share):
            spared = below(search, inner - length + 1) if happens(search, 0.5) else min(inner - length, 1)
        begin = max(1, min(locate(search, customer) - below(search, length + spared), inner + 1 - length - spared))
        split = begin + 1 + below(search, length - 1)
        remove_events(problem, search, number, begin, split)
        remove_events(problem, search, number, split + spared, begin + length + spared)
        if status.removed >= goal:
            return


@compiled
def remove_nearest(problem: Problem, search: Search, nearest: Vector[int], seed: int, size: int) -> None:
    """Remove `size` of the first in `nearest`; half the time, only those whose window meets the seed's."""
    goal, centre = search.status.removed + size, problem.customers[seed]
    any_window, skip = happens(search, 0.5), 0.3 * uniform(search)
    for rank in range(problem.neighbour_count):
        if search.status.removed >= goal:
            return
        other = problem.customers[nearest[rank]]
        meets = other.earliest < min(centre.deadline, centre.latest)
        meets = meets and centre.earliest < min(other.deadline, other.latest)
        if (any_window or meets) and (rank == 0 or not happens(search, skip)):
            remove(problem, search, nearest[rank])


@compiled
def remove_stays(problem: Problem, search: Search, seed: int, size: int) -> None:
    """Remove about `size` customers in whole stays near the seed, so that the truck need not stop there."""
    goal = search.status.removed + size
    for rank in range(problem.neighbour_count):
        customer = problem.neighbours[seed][rank]
        number = search.route_of[customer]
        if number >= 0:
            events, index = search.events[number], locate(search, customer)
            begin = max(stay_start(events, index), index - 4 * size)
            remove_events(problem, search, number, begin, min(stay_end(events, index), index + 4 * size))
        if search.status.removed >= goal:
            return


@compiled
def remove_any(problem: Problem, search: Search, size: int) -> None:
    """Remove up to `size` customers, drawn from the whole solution."""
    for _ in range(size):
        remove(problem, search, search.members[below(search, search.status.members)])


@compiled
def retry_skipped(problem: Problem, search: Search, seed: int, size: int) -> None:
    """Give up to `size` optional customers near the seed, who were left out, another chance."""
    chance = 0.3 + 0.7 * uniform(search)
    for rank in range(problem.neighbour_count):
        customer = problem.neighbours[seed][rank]
        if size > 0 and search.route_of[customer] == SKIPPED and (rank == 0 or happens(search, chance)):
            list_as_removed(search, customer)
            search.status.skip_change -= problem.customers[customer].skip_cost
            size -= 1
