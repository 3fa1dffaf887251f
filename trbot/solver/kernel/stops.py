"""Shakes that change where a truck stops. Greedy insertion never opens a stop that pays only for several customers."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import touch
from trbot.solver.kernel.random_numbers import below, happens, skewed_below, uniform
from trbot.solver.kernel.records import MOVING, NONE, Problem
from trbot.solver.kernel.ruins import locate, remove_events
from trbot.solver.kernel.stays import mark_stops, stay_end, stay_start
from trbot.solver.kernel.stretches import detour
from trbot.solver.kernel.working_memory import HANDOVER, MAY_LINK, Search

_NEAR = 8


@compiled
def stop_near(problem: Problem, search: Search, number: int) -> int:
    """A stop, drawn at random, from which a robot or the driver could serve this customer; or NONE."""
    customer = problem.customers[number]
    if customer.walk_stops > 1 and (customer.near_stops == 0 or happens(search, 0.3)):
        return problem.walk_stops[number][skewed_below(search, customer.walk_stops)]
    if customer.near_stops == 0 or (customer.door != NONE and problem.sparse and happens(search, 0.5)):
        return customer.door
    return problem.near_stops[number][skewed_below(search, min(customer.near_stops, _NEAR))]


@compiled
def stop_beside(problem: Problem, search: Search, stop: int) -> int:
    """Another stop that robots can use, drawn from the nearest; or NONE."""
    return problem.stop_neighbours[stop][skewed_below(search, problem.stop_neighbour_count)]


@compiled
def open_stop(problem: Problem, search: Search, number: int, stop: int, seed: int) -> None:
    """Add an anchor at this stop, where the detour is short and the seed's window is near."""
    events, customer = search.events[number], problem.customers[seed]
    row = problem.fleets[search.routes[number].fleet].roads + stop
    best, cut = math.inf, 1
    for index in range(1, search.routes[number].length):
        before, after = events[index - 1], events[index]
        if before.stop != after.stop:
            longer = problem.legs_into[row][before.stop].time + problem.legs[row][after.stop].time - after.leg
            early_by = customer.earliest - after.time if number == search.route_of[seed] else 0.0
            amiss = max(0.0, before.time - min(customer.deadline, customer.latest), early_by)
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
    touch(problem, search, number)
    is_whole = events[begin - 1].stop != events[begin].stop != events[end].stop
    _make_way(problem, search, number, stop, events[begin].stop if is_whole else NONE)
    for moved in range(begin, end):
        events[moved].stop = stop


@compiled
def _make_way(problem: Problem, search: Search, number: int, stop: int, freed: int) -> None:
    """Where a truck may not come back, move its stay at `stop` to an unused stop nearby, or to the `freed` one."""
    if problem.policy != MOVING or not happens(search, problem.parameters.make_way_chance):
        return
    events, used = search.events[number], mark_stops(search, number)
    if search.stops[stop].stamp != used or stop == events[0].stop:
        return
    instead = freed
    for rank in range(problem.stop_neighbour_count):
        beside = problem.stop_neighbours[stop][rank]
        if beside != NONE and (beside == freed or search.stops[beside].stamp != used) and happens(search, 0.7):
            instead = beside
            break
    for index in range(1, search.routes[number].length - 1 if instead != NONE else 0):
        if events[index].stop == stop:
            events[index].stop = instead


@compiled
def move_parking(problem: Problem, search: Search, seed: int, other: int) -> None:
    """Park elsewhere for the seed's stay, perhaps together with the next or the last stay.

    The rounds either keep their order, or are removed and grow again from an anchor at the new stop.
    """
    number, index = search.route_of[seed], locate(search, seed)
    events, last = search.events[number], search.routes[number].length - 1
    customer = other if other != NONE and happens(search, 0.3) else seed
    begin, end = stay_start(events, index), stay_end(events, index)
    if problem.customers[customer].walk_stops == 0 or begin == 0 or end > last:
        return
    stop = problem.walk_stops[customer][skewed_below(search, problem.customers[customer].walk_stops)]
    side = below(search, 4)
    if side == 0 and stay_start(events, begin - 1) > 0:
        begin = stay_start(events, begin - 1)
    elif side == 1 and stay_end(events, end) <= last:
        end = stay_end(events, end)
    if happens(search, 0.5):
        remove_events(problem, search, number, begin, end)
        detour(problem, search, number, begin, end, stop, NONE)
        return
    touch(problem, search, number)
    for moved in range(begin, end):
        events[moved].stop, events[moved].link = stop, MAY_LINK


@compiled
def swap_customers(problem: Problem, search: Search, seed: int, other: int) -> None:
    """Each takes the other's place with a truck's robot or driver. A lone handover's stay follows it to its door."""
    one, two = search.route_of[seed], search.route_of[other]
    seed, other = search.parcels[seed].first, search.parcels[other].first
    touch(problem, search, one)
    touch(problem, search, two)
    if problem.has_trips:
        _swap_followers(search, seed, other)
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
            is_alone = not problem.has_rounds or end - begin == 1
            if event.kind == HANDOVER and door != NONE and begin > 0 and end <= last and is_alone:
                for moved in range(begin, end):
                    events[moved].stop = door


@compiled
def _swap_followers(search: Search, seed: int, other: int) -> None:
    parcels = search.parcels
    parcels[seed].next, parcels[other].next = parcels[other].next, parcels[seed].next
    for step in range(2):
        first = member = other if step else seed
        while member != NONE:
            parcels[member].first, member = first, parcels[member].next
