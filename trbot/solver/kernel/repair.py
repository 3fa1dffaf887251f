"""Making any row of events a route that can be timed, by removing the customers who no longer fit."""

import math

from trbot.solver.kernel.connect import connect
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import remove, remove_event
from trbot.solver.kernel.records import MOVING, NONE, WAITING, FleetData, Problem
from trbot.solver.kernel.stays import copy, move_back, new_stamp, write
from trbot.solver.kernel.working_memory import BREAK, HANDOVER, LAUNCH, PASS, REJOIN, RELOAD, RouteEvent, Search


@compiled
def repair(problem: Problem, search: Search, number: int) -> None:
    """Remove whoever breaks a rule of this route that does not depend on times or loads. `compact` must follow."""
    if problem.fleet_count > 1 or problem.has_loads or problem.has_limits or search.status.adopting:
        _fit_to_fleet(problem, search, number)
    if problem.policy == MOVING:
        _remove_second_visits(problem, search, number)
    _pair_up(problem, search, number)
    if problem.policy == MOVING:
        _sort_stays(search, number)
    _check_sorties(problem, search, number)
    if problem.sparse:
        connect(problem, search, number)


@compiled
def _fit_to_fleet(problem: Problem, search: Search, number: int) -> None:
    """Events may come from another fleet's route, with its depot, its reloads and its break."""
    events, route = search.events[number], search.routes[number]
    fleet, reloads, breaks, kept = problem.fleets[route.fleet], 0, 0, 1
    from_depot, to_depot = problem.legs[fleet.roads + fleet.depot], problem.legs_into[fleet.roads + fleet.depot]
    at_home = route.length - 1
    while events[at_home - 1].stop >= problem.first_home and events[at_home - 1].kind != RELOAD:
        at_home -= 1
    for index in range(1, route.length):
        event = events[index]
        if event.stop >= problem.first_home:
            event.stop = fleet.home if index >= at_home else fleet.depot
        if event.kind == RELOAD:
            event.stop, reloads = fleet.depot, reloads + 1
        breaks += event.kind == BREAK
        surplus = event.kind == BREAK and (breaks > 1 or fleet.break_latest == math.inf)
        if surplus or (event.kind == RELOAD and reloads > fleet.reloads):
            write(event, PASS, event.stop, NONE)
        if not problem.sparse and from_depot[event.stop].time + to_depot[event.stop].time == math.inf:
            remove_event(problem, search, event)
        else:
            copy(events[kept], event)
            kept += 1
    route.length = kept


@compiled
def _remove_second_visits(problem: Problem, search: Search, number: int) -> None:
    events, route, stamp = search.events[number], search.routes[number], new_stamp(search)
    search.stops[events[0].stop].stamp, kept = stamp, 1
    for index in range(1, route.length):
        event = events[index]
        if event.stop == events[kept - 1].stop or search.stops[event.stop].stamp != stamp or event.kind == RELOAD:
            search.stops[event.stop].stamp = stamp
            copy(events[kept], event)
            kept += 1
        else:
            remove_event(problem, search, event)
    route.length = kept


@compiled
def _pair_up(problem: Problem, search: Search, number: int) -> None:
    """A robot's first event is its launch and the second its rejoin, even in a stretch that was reversed."""
    events, stamp, stay = search.events[number], new_stamp(search), 0
    for index in range(1, search.routes[number].length - 1):
        event = events[index]
        stay += event.stop != events[index - 1].stop
        if event.customer < 0:
            continue
        _claim(problem, search, number, event.customer)
        parcel = search.parcels[event.customer]
        if event.kind == HANDOVER:
            if not problem.has_rounds and event.stop != problem.customers[event.customer].door:
                remove(problem, search, event.customer)
        elif parcel.stamp != stamp:
            event.kind, parcel.stamp, parcel.launch_stay, parcel.rejoin_stay = LAUNCH, stamp, stay, NONE
        else:
            event.kind, parcel.rejoin_stay, parcel.rejoin_stop = REJOIN, stay, event.stop


@compiled
def _claim(problem: Problem, search: Search, number: int, customer: int) -> None:
    """Put a customer and the others on their trip on this route, or remove those whom its fleet may not serve."""
    while customer != NONE:
        if search.route_of[customer] >= 0:
            search.route_of[customer] = number
            if problem.fleet_count > 1 and not problem.may_serve[customer][search.routes[number].fleet]:
                remove(problem, search, customer)
        customer = search.parcels[customer].next if problem.has_trips else NONE


@compiled
def _sort_stays(search: Search, number: int) -> None:
    events = search.events[number]
    for index in range(2, search.routes[number].length - 1):
        target = index
        while events[target - 1].stop == events[index].stop and events[target - 1].kind > events[index].kind:
            target -= 1
        move_back(events, index, target)


@compiled
def _check_sorties(problem: Problem, search: Search, number: int) -> None:
    events, fleet, away = search.events[number], problem.fleets[search.routes[number].fleet], 0
    for index in range(1, search.routes[number].length - 1):
        event = events[index]
        if event.kind < REJOIN:
            continue
        if search.route_of[event.customer] < 0 or not _is_legal_trip(problem, search, fleet, event, away):
            remove_event(problem, search, event)
        else:
            away += 1 if event.kind == LAUNCH else -1


@compiled
def _is_legal_trip(problem: Problem, search: Search, fleet: FleetData, event: RouteEvent, away: int) -> bool:
    trip = search.parcels[event.customer]
    stays_put = trip.launch_stay == trip.rejoin_stay
    if trip.rejoin_stay == NONE or problem.policy == (MOVING if stays_put else WAITING):
        return False
    if event.kind == REJOIN:
        return True
    last, count, weight = event.customer, 1, problem.customers[event.customer].weight
    while problem.has_trips and search.parcels[last].next != NONE:
        last = search.parcels[last].next
        count, weight = count + 1, weight + problem.customers[last].weight
    travel = problem.robot_legs[event.customer][event.stop].outward + problem.robot_legs[last][trip.rejoin_stop].back
    fits = count <= fleet.robot_parcels and weight <= fleet.robot_payload
    return away < fleet.robots and fits and travel * fleet.robot_pace <= fleet.robot_range
