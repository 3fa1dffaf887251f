"""Shakes that change where a truck stops. Greedy insertion never opens a stop that pays only for several customers."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import touch
from trbot.solver.kernel.random_numbers import early, happens, uniform
from trbot.solver.kernel.records import HANDOVER, NONE, Problem, Search
from trbot.solver.kernel.stays import stay_end, stay_start
from trbot.solver.kernel.stretches import detour

_NEAR = 8


@compiled
def stop_near(problem: Problem, search: Search, customer: int) -> int:
    choices, door = problem.customers[customer].near_stops, problem.customers[customer].door
    if choices == 0 or (door != NONE and problem.sparse and happens(search, 0.5)):
        return door
    return problem.near_stops[customer][early(search, min(choices, _NEAR))]


@compiled
def open_stop(problem: Problem, search: Search, number: int, stop: int, seed: int) -> None:
    """Add a stop where the detour is short and the seed's window is near."""
    events, customer = search.events[number], problem.customers[seed]
    best, cut = math.inf, 1
    for index in range(1, search.routes[number].length):
        before, after = events[index - 1], events[index]
        if before.stop != after.stop:
            longer = problem.legs_into[stop][before.stop].time + problem.legs[stop][after.stop].time - after.leg
            early_by = customer.earliest - after.time if number == search.parcels[seed].route else 0.0
            amiss = max(0.0, before.time - customer.deadline, early_by)
            score = (longer + 0.2 * amiss + 1e-6) * (1 + uniform(search))
            if score < best:
                best, cut = score, index
    detour(problem, search, number, cut, cut, stop, NONE)


@compiled
def move_stay(problem: Problem, search: Search, number: int, index: int, stop: int) -> None:
    """Move the stay of event `index` to another stop, or split it and move one part."""
    events, last = search.events[number], search.routes[number].length - 1
    begin, end = stay_start(events, index), stay_end(events, index)
    if begin == 0 or end > last or happens(search, 0.3):
        if begin == 0 or (end <= last and happens(search, 0.5)):
            begin = index
            while (
                begin > 1
                and events[begin - 1].stop == events[begin].stop
                and events[begin - 1].kind == events[begin].kind
            ):
                begin -= 1
        else:
            end = index + 1
            while events[end].stop == events[index].stop and events[end].kind == events[index].kind:
                end += 1
    touch(search, number)
    for moved in range(begin, end):
        events[moved].stop = stop


@compiled
def stop_beside(problem: Problem, search: Search, stop: int) -> int:
    return problem.stop_neighbours[stop][early(search, problem.stop_neighbour_count)]


@compiled
def swap_customers(problem: Problem, search: Search, seed: int, other: int) -> None:
    """Each takes the other's truck, robot or driver. A stay follows its handover to the new door."""
    one, two = search.parcels[seed].route, search.parcels[other].route
    touch(search, one)
    touch(search, two)
    for step in range(1 if one == two else 2):
        number = two if step else one
        events, last = search.events[number], search.routes[number].length - 1
        for index in range(1, last):
            event = events[index]
            if event.customer != seed and event.customer != other:
                continue
            event.customer = seed + other - event.customer
            door = problem.customers[event.customer].door
            begin, end = stay_start(events, index), stay_end(events, index)
            if event.kind == HANDOVER and door != NONE and begin > 0 and end <= last:
                for moved in range(begin, end):
                    events[moved].stop = door
