"""Shakes that cut routes between stays and join the pieces anew. The journal's copies supply the pieces."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import touch
from trbot.solver.kernel.random_numbers import below, happens, skewed_below
from trbot.solver.kernel.records import NONE, Problem
from trbot.solver.kernel.ruins import locate, remove_events, remove_robots_away
from trbot.solver.kernel.stays import copy, stay_end, stay_start, write
from trbot.solver.kernel.working_memory import ANCHOR, MAY_LINK, PASS, Search

_LONGEST_STRETCH = 8  # stays


@compiled
def reverse_or_swap_tails(problem: Problem, search: Search, seed: int, other: int) -> None:
    """Make the truck go from the seed's stay to the other's."""
    one, two, after = search.route_of[seed], search.route_of[other], happens(search, 0.5)
    cut = cut_beside(search, one, locate(search, seed), after)
    other_cut = cut_beside(search, two, locate(search, other), after == (one == two))
    if one != two:
        exchange(
            problem,
            search,
            one,
            cut,
            search.routes[one].length - 1,
            two,
            other_cut,
            search.routes[two].length - 1,
            False,
        )
        return
    if happens(search, 0.15):
        other_cut = cut_beside(search, one, 0 if happens(search, 0.5) else search.routes[one].length - 1, after)
    begin, end = min(cut, other_cut), max(cut, other_cut)
    _replace(problem, search, one, begin, end, one, begin, end, True)


@compiled
def move_stretch(problem: Problem, search: Search, seed: int, other: int) -> None:
    """Move a few stays from the seed's to beside the other's; between trucks, perhaps for some in return."""
    one, two, backwards = search.route_of[seed], search.route_of[other], happens(search, 0.5)
    begin = cut_beside(search, one, locate(search, seed), False)
    end = _skip_stays(search, one, begin, 1 + skewed_below(search, _LONGEST_STRETCH))
    target = cut_beside(search, two, locate(search, other), not backwards)
    if one != two:
        target_end = _skip_stays(search, two, target, skewed_below(search, _LONGEST_STRETCH))
        exchange(problem, search, one, begin, end, two, target, target_end, backwards)
    elif target < begin or target > end:
        first, middle, last = (target, begin, end) if target < begin else (begin, end, target)
        _cut_twice(problem, search, one, first, last)
        _clear(problem, search, one, middle)
        search.routes[one].length = first
        _append(problem, search, one, one, middle, last, backwards and target < begin)
        _append(problem, search, one, one, first, middle, backwards and target > end)
        _append(problem, search, one, one, last, search.old_routes[one].length, False)


@compiled
def reroute(problem: Problem, search: Search, number: int, index: int, stop: int, second_stop: int) -> None:
    """Leave out some stays near event `index`, and drive through the given stops instead."""
    begin = cut_beside(search, number, max(0, index - below(search, 2 * problem.most_robots + 3)), happens(search, 0.5))
    end = _skip_stays(search, number, begin, below(search, _LONGEST_STRETCH))
    remove_events(problem, search, number, begin, end)
    detour(problem, search, number, begin, end, stop, second_stop)


@compiled
def detour(problem: Problem, search: Search, number: int, begin: int, end: int, stop: int, second_stop: int) -> None:
    """Replace the events from `begin` to before `end` by anchors at up to two stops."""
    _cut_twice(problem, search, number, begin, end)
    events, route = search.events[number], search.routes[number]
    route.length = begin
    for step in range(2):
        via = second_stop if step else stop
        if via != NONE and route.length < problem.width:
            write(events[route.length], PASS, via, ANCHOR)
            route.length += 1
    _append(problem, search, number, number, end, search.old_routes[number].length, False)


@compiled
def cut_beside(search: Search, number: int, index: int, after: bool) -> int:
    """The event that follows a cut just before or after this one's stay, and between the depot's two stays."""
    begin, end = stay_start(search.events[number], index), stay_end(search.events[number], index)
    return end if begin == 0 or (after and end < search.routes[number].length) else begin


@compiled
def _skip_stays(search: Search, number: int, cut: int, stays: int) -> int:
    for _ in range(stays):
        cut = cut_beside(search, number, cut, True)
    return cut


@compiled
def exchange(
    problem: Problem,
    search: Search,
    one: int,
    begin: int,
    end: int,
    two: int,
    other_begin: int,
    other_end: int,
    backwards: bool,
) -> None:
    """Swap the events `begin` to before `end` of one route for those of another; the first may go `backwards`."""
    _cut_twice(problem, search, two, other_begin, other_end)
    _replace(problem, search, one, begin, end, two, other_begin, other_end, False)
    search.routes[two].length = other_begin
    _append(problem, search, two, one, begin, end, backwards)
    _append(problem, search, two, two, other_end, search.old_routes[two].length, False)


@compiled
def _replace(
    problem: Problem,
    search: Search,
    number: int,
    begin: int,
    end: int,
    source: int,
    other_begin: int,
    other_end: int,
    backwards: bool,
) -> None:
    _cut_twice(problem, search, number, begin, end)
    search.routes[number].length = begin
    _append(problem, search, number, source, other_begin, other_end, backwards)
    _append(problem, search, number, number, end, search.old_routes[number].length, False)


@compiled
def _cut_twice(problem: Problem, search: Search, number: int, begin: int, end: int) -> None:
    touch(problem, search, number)
    _clear(problem, search, number, begin)
    _clear(problem, search, number, end)


@compiled
def _clear(problem: Problem, search: Search, number: int, cut: int) -> None:
    """Robots that are away at a cut seldom suit the new route."""
    if happens(search, problem.parameters.clear_cut_chance):
        remove_robots_away(problem, search, number, cut)


@compiled
def _append(problem: Problem, search: Search, number: int, source: int, begin: int, end: int, backwards: bool) -> None:
    events, route, pieces = search.events[number], search.routes[number], search.old_events[source]
    if route.length + end - begin > problem.width:
        search.status.broken = 1
        return
    for step in range(end - begin):
        copy(events[route.length + step], pieces[end - 1 - step if backwards else begin + step])
        if backwards:
            events[route.length + step].link = MAY_LINK
    route.length += end - begin
