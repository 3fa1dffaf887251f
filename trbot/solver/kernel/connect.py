"""The truck's way between stops that no road links, through stops that its route has not used."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.random_numbers import happens, uniform
from trbot.solver.kernel.records import NONE, Problem
from trbot.solver.kernel.stays import mark_stops, move_back, new_stamp, write
from trbot.solver.kernel.working_memory import PASS, Search

_NOISE = 0.3  # a grid has many equally short ways, and each should get its turn
_SHORT_CUT_CHANCE = 0.2


@compiled
def connect(problem: Problem, search: Search, number: int) -> None:
    """Fill the route's holes with passes, or mark the iteration as broken. Some other legs look for a short cut."""
    events, route, used = search.events[number], search.routes[number], mark_stops(search, number)
    roads, index = problem.fleets[route.fleet].roads, 1
    while index < route.length:
        origin, goal = events[index - 1].stop, events[index].stop
        tries_short_cut = problem.short_cuts and origin != goal and not search.status.adopting
        if problem.legs[roads + origin][goal].time == math.inf or (
            tries_short_cut and happens(search, _SHORT_CUT_CHANCE)
        ):
            found = _find_way(problem, search, roads, origin, goal, used)
            stop = search.stops[goal].previous
            while found and stop != origin and route.length < problem.width:
                write(events[route.length], PASS, stop, NONE)
                move_back(events, route.length, index)
                route.length += 1
                search.stops[stop].stamp = used
                stop = search.stops[stop].previous
            if not found or stop != origin:
                search.status.broken = 1
                return
        index += 1


@compiled
def _find_way(problem: Problem, search: Search, roads: int, origin: int, goal: int, used: int) -> bool:
    """Dijkstra's method, with noise, as compiled code cannot call SciPy. `previous` leads back from the goal."""
    stops, frontier, reached = search.stops, search.frontier, new_stamp(search)
    # The quickest way to an unserved customer may use up the stops that the way back needs.
    at_random = search.status.retried == 1 and happens(search, 0.5)
    stops[origin].distance, frontier[0], waiting = 0.0, origin, 1
    while waiting > 0:
        nearest = 0
        for index in range(1, waiting):
            if stops[frontier[index]].distance < stops[frontier[nearest]].distance:
                nearest = index
        here = frontier[nearest]
        if here == goal:
            return True
        waiting -= 1
        frontier[nearest] = frontier[waiting]
        links, legs, link = problem.linked_stops[roads + here], problem.legs[roads + here], 0
        while links[link] != NONE:
            there, note = links[link], stops[links[link]]
            link += 1
            if note.stamp == used and there != goal:
                continue
            if note.reached != reached:
                note.reached, note.distance, frontier[waiting] = reached, math.inf, there
                waiting += 1
            distance = stops[here].distance + _noisy_time(search, legs[there].time, at_random)
            if distance < note.distance:
                note.distance, note.previous = distance, here
    return False


@compiled
def _noisy_time(search: Search, time: float, at_random: bool) -> float:
    draw = uniform(search)
    return draw * draw * draw * draw if at_random else time * (1 + _NOISE * draw)
