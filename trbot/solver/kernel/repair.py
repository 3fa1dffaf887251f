"""Making any row of events a legal route, by taking out the customers who no longer fit."""

from trbot.solver.kernel.connect import connect
from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.journal import take
from trbot.solver.kernel.records import HANDOVER, LAUNCH, MOVING, NONE, PASS, REJOIN, WAITING, Problem, Search
from trbot.solver.kernel.stays import copy, move_back, new_stamp


@compiled
def mend(problem: Problem, search: Search, number: int) -> None:
    if problem.policy == MOVING:
        _remove_second_visits(search, number)
    _pair_up(problem, search, number)
    if problem.policy == MOVING:
        _sort_stays(search, number)
    _check_sorties(problem, search, number)
    if problem.sparse:
        connect(problem, search, number)


@compiled
def _remove_second_visits(search: Search, number: int) -> None:
    events, route, stamp = search.events[number], search.routes[number], new_stamp(search)
    search.stops[0].stamp, kept = stamp, 1
    for index in range(1, route.length):
        event = events[index]
        if event.stop == events[kept - 1].stop or search.stops[event.stop].stamp != stamp:
            search.stops[event.stop].stamp = stamp
            copy(events[kept], event)
            kept += 1
        elif event.customer >= 0:
            take(search, event.customer)
    route.length = kept


@compiled
def _pair_up(problem: Problem, search: Search, number: int) -> None:
    """A robot's first event is its launch and the second its rejoin, even in a stretch that was reversed."""
    events, stamp, stay = search.events[number], new_stamp(search), 0
    for index in range(1, search.routes[number].length - 1):
        event = events[index]
        stay += event.stop != events[index - 1].stop
        if event.kind == PASS:
            continue
        parcel = search.parcels[event.customer]
        if parcel.route >= 0:
            parcel.route = number
        if event.kind == HANDOVER:
            if event.stop != problem.customers[event.customer].door:
                take(search, event.customer)
        elif parcel.stamp != stamp:
            event.kind, parcel.stamp, parcel.launch_stay, parcel.rejoin_stay = LAUNCH, stamp, stay, NONE
        else:
            event.kind, parcel.rejoin_stay, parcel.rejoin_stop = REJOIN, stay, event.stop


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
    events, out = search.events[number], 0
    for index in range(1, search.routes[number].length - 1):
        event = events[index]
        if event.kind < REJOIN or search.parcels[event.customer].route < 0:
            continue
        if not _can_fly(problem, search, event.customer, event.stop, event.kind == LAUNCH, out):
            take(search, event.customer)
        else:
            out += 1 if event.kind == LAUNCH else -1


@compiled
def _can_fly(problem: Problem, search: Search, customer: int, stop: int, launching: bool, out: int) -> bool:
    parcel, trips = search.parcels[customer], problem.trips[customer]
    stays_put = parcel.launch_stay == parcel.rejoin_stay
    if parcel.rejoin_stay == NONE or problem.policy == (MOVING if stays_put else WAITING):
        return False
    if not launching:
        return True
    return out < problem.robots and trips[stop].out + trips[parcel.rejoin_stop].back <= problem.robot_range
