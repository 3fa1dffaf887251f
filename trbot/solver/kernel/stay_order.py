"""The order of the tasks within one stay, chosen while a route is timed."""

import math

from trbot.solver.kernel.doors import opening
from trbot.solver.kernel.jit import compiled, not_inlined
from trbot.solver.kernel.records import NONE, FleetData, Problem, Vector
from trbot.solver.kernel.working_memory import BREAK, END, HANDOVER, LAUNCH, REJOIN, RELOAD, RouteEvent, Search


@not_inlined
def next_task(
    problem: Problem, search: Search, fleet: FleetData, events: Vector[RouteEvent], index: int, clock: float, stamp: int
) -> int:
    """Which event from `index` on the driver should see to now. Robots that were launched carry the `stamp`.

    Launches and handovers keep their own orders. A launch comes first, with the first robot that is back.
    """
    stop, launch, handover, rejoin, ready = events[index].stop, NONE, NONE, NONE, math.inf
    for ahead in range(index, index + 2 * fleet.robots + 3):
        event = events[ahead]
        if event.stop != stop or event.kind == END or event.kind == RELOAD or event.kind == BREAK:
            break
        if fleet.launches_delay and (event.kind == HANDOVER or _is_held_back(problem, fleet, event, clock)):
            break
        if event.kind == LAUNCH and launch == NONE:
            if events[index - 1].robots_away < fleet.robots:
                return ahead
            launch = ahead
        elif event.kind == HANDOVER and handover == NONE and launch == NONE:
            handover = ahead
        elif event.kind == REJOIN and search.parcels[event.customer].stamp == stamp:
            back = _back_at(problem, search, fleet, event)
            if back < ready:
                rejoin, ready = ahead, back
    if handover != NONE and (ready > clock or launch == NONE):
        return handover
    return index if rejoin == NONE else rejoin


@not_inlined
def first_robot_back(problem: Problem, search: Search, fleet: FleetData, events: Vector[RouteEvent], index: int) -> int:
    """Of the rejoins in a row from `index`, the one whose robot comes first: the model takes them in that order."""
    first, ahead, soonest = index, index + 1, _back_at(problem, search, fleet, events[index])
    while events[ahead].kind == REJOIN and events[ahead].stop == events[index].stop:
        back = _back_at(problem, search, fleet, events[ahead])
        first, soonest = ahead if back < soonest else first, min(back, soonest)
        ahead += 1
    return first


@compiled
def _back_at(problem: Problem, search: Search, fleet: FleetData, rejoin: RouteEvent) -> float:
    trip = search.parcels[rejoin.customer]
    return trip.done + problem.robot_legs[trip.last][rejoin.stop].back * fleet.robot_pace


@compiled
def _is_held_back(problem: Problem, fleet: FleetData, event: RouteEvent, clock: float) -> bool:
    if event.kind != LAUNCH:
        return False
    arrival = clock + fleet.launch_time + problem.robot_legs[event.customer][event.stop].outward * fleet.robot_pace
    return opening(problem, problem.customers[event.customer], arrival)[0] - arrival > fleet.robot_wait
