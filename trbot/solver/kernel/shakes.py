"""The neighbourhoods of the search, and the choice among them."""

from trbot.solver.kernel.insert import idle_route
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import add_to_pool
from trbot.solver.kernel.random_numbers import below, early, happens, uniform
from trbot.solver.kernel.records import NONE, Problem, Search
from trbot.solver.kernel.repair import mend
from trbot.solver.kernel.ruins import locate, take_any, take_events, take_nearest, take_stays, take_strings
from trbot.solver.kernel.stops import move_stay, open_stop, stop_beside, stop_near, swap_customers
from trbot.solver.kernel.stretches import move_stretch, reroute, reverse_or_swap_tails

SHAKES = range(11)
STRINGS, NEAREST, STAYS, ANY, ROUTE, OPEN_STOP, REROUTE, MOVE_STAY, SWAP, REVERSE, MOVE_STRETCH = SHAKES
_STRONGEST = 2.0  # times the usual size
_PARTNERS = 16
_SMALL_ROUTE = 25
_ELSEWHERE = 0.6


@compiled
def shake(problem: Problem, search: Search) -> None:
    """Disturb the plan round a random customer, and harder the longer the search has stalled."""
    status, tuning = search.status, problem.tuning
    kind, draw = 0, uniform(search)
    while problem.shake_odds[kind] < draw:
        kind += 1
    strength = 1 + (_STRONGEST - 1) * (status.stalled / tuning.patience % 1)
    size = 1 + int(uniform(search) * strength * min(tuning.ruin_size, 0.6 * status.members + 1))
    seed = _pick_seed(search)
    served = seed if search.parcels[seed].route >= 0 else _served_neighbour(problem, search, seed, 1)
    if kind >= OPEN_STOP:
        _change_path(problem, search, kind, seed, served, int(size * tuning.follow_up_size * 2 * uniform(search)))
    elif kind == STRINGS:
        take_strings(problem, search, seed, size)
    elif kind == STAYS:
        take_stays(problem, search, seed, (size + 1) // 2)
    elif kind == ANY:
        take_any(search, (size + 1) // 2)
    else:
        number = NONE if served == NONE else search.parcels[served].route
        if kind == ROUTE and number != NONE and search.routes[number].customers <= _SMALL_ROUTE:
            take_events(search, number, 1, search.routes[number].length)
            # The other trucks may have to make room far from here.
            if happens(search, _ELSEWHERE):
                seed = search.members[below(search, status.members)]
        take_nearest(problem, search, problem.neighbours[seed], seed, size)


@compiled
def _pick_seed(search: Search) -> int:
    """Half the time an unserved customer, if there is one, who then gets another try."""
    status = search.status
    if status.unserved == 0 or happens(search, 0.5):
        return search.members[below(search, status.members)]
    index, last = below(search, status.unserved), status.unserved - 1
    search.unserved[index], search.unserved[last] = search.unserved[last], search.unserved[index]
    status.retried = 1
    add_to_pool(search, search.unserved[last])
    return search.unserved[last]


@compiled
def _served_neighbour(problem: Problem, search: Search, seed: int, first: int) -> int:
    for rank in range(first, problem.neighbour_count):
        if search.parcels[problem.neighbours[seed][rank]].route >= 0:
            return problem.neighbours[seed][rank]
    return NONE


@compiled
def _change_path(problem: Problem, search: Search, kind: int, seed: int, served: int, size: int) -> None:
    other = _served_neighbour(problem, search, seed, 1 + early(search, min(_PARTNERS, problem.neighbour_count - 1)))
    nearest = problem.neighbours[seed]
    if kind <= REROUTE:
        stop = _add_stop(problem, search, kind, seed, other if happens(search, 0.3) else served)
        nearest, size = nearest if stop == NONE else problem.stop_customers[stop], 2 * size + 1
    elif served == NONE:
        return
    elif kind == MOVE_STAY:
        number, index = search.parcels[served].route, locate(search, served)
        here = search.events[number][index].stop
        stop = stop_beside(problem, search, here) if happens(search, 0.5) else stop_near(problem, search, seed)
        if stop != NONE:
            move_stay(problem, search, number, index, stop)
            nearest = problem.stop_customers[stop]
    elif other in (NONE, served):
        return
    elif kind == SWAP:
        swap_customers(problem, search, served, other)
    elif kind == REVERSE:
        reverse_or_swap_tails(problem, search, served, other)
    else:
        move_stretch(problem, search, served, other)
    for index in range(search.status.touched):
        if not search.status.broken:
            mend(problem, search, search.touched[index])
    take_nearest(problem, search, nearest, seed, size)


@compiled
def _add_stop(problem: Problem, search: Search, kind: int, seed: int, host: int) -> int:
    """Send the host's truck, or an idle one, to a stop near the seed."""
    number, idle = NONE if host == NONE else search.parcels[host].route, idle_route(search)
    if idle != NONE and (number == NONE or happens(search, 0.1 if search.status.retried == 0 else 0.5)):
        number, host = idle, NONE
    stop = stop_near(problem, search, seed)
    if number == NONE or stop == NONE:
        return NONE
    if kind == OPEN_STOP:
        open_stop(problem, search, number, stop, seed)
        return stop
    second = NONE
    if happens(search, 0.4):
        second = stop_near(problem, search, search.members[below(search, search.status.members)])
    first = NONE if happens(search, 0.15) else stop
    if happens(search, 0.5):
        first, second = second, first
    reroute(problem, search, number, 0 if host == NONE else locate(search, host), first, second)
    return stop
