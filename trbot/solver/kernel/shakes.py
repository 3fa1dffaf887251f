"""The neighbourhoods of the search, and the choice among them."""

from trbot.solver.kernel.fleet_choice import idle_route, set_fleet
from trbot.solver.kernel.fleet_shakes import add_reload, change_fleet, drop_reload, spare_fleet, split_route
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import list_as_removed
from trbot.solver.kernel.random_numbers import below, happens, skewed_below, uniform
from trbot.solver.kernel.records import NONE, Problem
from trbot.solver.kernel.repair import repair
from trbot.solver.kernel.ruins import (
    locate,
    remove_any,
    remove_events,
    remove_nearest,
    remove_stays,
    remove_strings,
    retry_skipped,
)
from trbot.solver.kernel.stops import move_parking, move_stay, open_stop, stop_beside, stop_near, swap_customers
from trbot.solver.kernel.stretches import move_stretch, reroute, reverse_or_swap_tails
from trbot.solver.kernel.working_memory import Search

SHAKES = range(16)
STRINGS, NEAREST, STAYS, ANY, ROUTE, OPEN_STOP, REROUTE, MOVE_STAY, SWAP, REVERSE, MOVE_STRETCH = SHAKES[:11]
MOVE_PARKING, CHANGE_FLEET, SPLIT_ROUTE, ADD_RELOAD, DROP_RELOAD = SHAKES[11:]
_STRONGEST = 2.0  # times the usual size
_PARTNERS = 16
_SMALL_ROUTE = 25
_ELSEWHERE = 0.6


@compiled
def shake(problem: Problem, search: Search) -> None:
    """Disturb the solution round a random customer, the seed, in a neighbourhood drawn at fixed odds.

    While the search finds no gain, the size of the ruin cycles from the usual to twice that.
    """
    status, parameters = search.status, problem.parameters
    kind, draw = 0, uniform(search)
    while problem.shake_odds[kind] < draw:
        kind += 1
    strength = 1 + (_STRONGEST - 1) * (status.stalled / parameters.patience % 1)
    size = 1 + int(uniform(search) * strength * min(parameters.ruin_size, 0.6 * status.members + 1))
    seed = _pick_seed(search)
    served = seed if search.route_of[seed] >= 0 else _served_neighbour(problem, search, seed, 1)
    if kind >= OPEN_STOP:
        _change_path(problem, search, kind, seed, served, int(size * parameters.follow_up_size * 2 * uniform(search)))
    elif kind == STRINGS:
        remove_strings(problem, search, seed, size)
    elif kind == STAYS:
        remove_stays(problem, search, seed, (size + 1) // 2)
    elif kind == ANY:
        remove_any(problem, search, (size + 1) // 2)
    else:
        number, centre = NONE if served == NONE else search.route_of[served], seed
        if kind == ROUTE and number != NONE and search.routes[number].customers <= _SMALL_ROUTE:
            remove_events(problem, search, number, 1, search.routes[number].length)
            # The other trucks may have to make room far from here.
            if happens(search, _ELSEWHERE):
                centre = search.members[below(search, status.members)]
        remove_nearest(problem, search, problem.neighbours[centre], centre, size)
    if problem.has_optional:
        retry_skipped(problem, search, seed, 1 + below(search, int(parameters.ruin_size)))


@compiled
def _pick_seed(search: Search) -> int:
    """Half the time an unserved customer, if there is one, who then gets another try."""
    status = search.status
    if status.unserved == 0 or happens(search, 0.5):
        return search.members[below(search, status.members)]
    index, last = below(search, status.unserved), status.unserved - 1
    search.unserved[index], search.unserved[last] = search.unserved[last], search.unserved[index]
    status.retried = 1
    list_as_removed(search, search.unserved[last])
    return search.unserved[last]


@compiled
def _served_neighbour(problem: Problem, search: Search, seed: int, first: int) -> int:
    for rank in range(first, problem.neighbour_count):
        if search.route_of[problem.neighbours[seed][rank]] >= 0:
            return problem.neighbours[seed][rank]
    return NONE


@compiled
def _change_path(problem: Problem, search: Search, kind: int, seed: int, served: int, size: int) -> None:
    """Change where trucks drive, repair their routes, and remove `size` customers who may gain from the change."""
    rank = 1 + skewed_below(search, min(_PARTNERS, problem.neighbour_count - 1))
    other, nearest = _served_neighbour(problem, search, seed, rank), problem.neighbours[seed]
    if kind <= REROUTE:
        stop = _add_stop(problem, search, kind, seed, other if happens(search, 0.3) else served)
        nearest, size = nearest if stop == NONE else problem.stop_customers[stop], 2 * size + 1
    elif served == NONE:
        return
    elif kind == MOVE_STAY:
        number, index = search.route_of[served], locate(search, served)
        here = search.events[number][index].stop
        stop = stop_beside(problem, search, here) if happens(search, 0.5) else stop_near(problem, search, seed)
        if stop != NONE:
            move_stay(problem, search, number, index, stop)
            nearest = problem.stop_customers[stop]
    elif kind == MOVE_PARKING:
        move_parking(problem, search, served, other)
    elif kind == CHANGE_FLEET:
        change_fleet(problem, search, served, other)
    elif kind == SPLIT_ROUTE:
        split_route(problem, search, served)
    elif kind == ADD_RELOAD:
        add_reload(problem, search, served)
    elif kind == DROP_RELOAD:
        drop_reload(problem, search, served)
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
            repair(problem, search, search.touched[index])
    remove_nearest(problem, search, nearest, seed, size)


@compiled
def _add_stop(problem: Problem, search: Search, kind: int, seed: int, host: int) -> int:
    """Send the host's truck, or an idle one, to a stop near the seed. Returns that stop, or NONE."""
    number, idle = NONE if host == NONE else search.route_of[host], idle_route(search)
    if idle != NONE and (number == NONE or happens(search, 0.1 if search.status.retried == 0 else 0.5)):
        number, host = idle, NONE
        if problem.fleet_count > 1:
            fleet = spare_fleet(problem, search, seed)
            if fleet == NONE:
                return NONE
            set_fleet(problem, search, idle, fleet)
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
