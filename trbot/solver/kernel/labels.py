"""The backward labels of a route, from which an insertion is priced in O(1). A schedule is a longest path."""

import math

from trbot.solver.kernel.jit import compiled, inlined, not_inlined
from trbot.solver.kernel.records import MOVING, FleetData, Problem, Vector
from trbot.solver.kernel.stays import stay_start
from trbot.solver.kernel.working_memory import LAUNCH, LINKED, REJOIN, RELOAD, RouteEvent, RouteState, Search


@compiled
def label_route(problem: Problem, search: Search, events: Vector[RouteEvent], route: RouteState) -> None:
    """Label the events, once after each `time_route`, which left each door's own times in `latest` and `limit`."""
    parcels, tail, latest = search.parcels, 0.0, math.inf
    for step in range(1, route.length):
        event = events[route.length - step]
        tail, latest = tail + event.work, latest - event.work
        if event.kind == REJOIN:
            trip = parcels[event.customer]
            trip.tail, trip.latest = tail + event.approach, latest - event.approach
        elif event.kind == LAUNCH:
            trip = parcels[event.customer]
            tail = max(tail, event.approach + trip.trip_time + trip.tail)
            latest = min(latest, min(event.latest, trip.latest - trip.trip_time) - event.approach)
        else:
            latest = min(latest, event.latest - event.approach)
        event.tail, event.latest = tail, latest
        tail, latest = tail + event.leg, latest - event.leg
    if problem.fleets[route.fleet].robots > 0:
        _label_launch_gaps(problem, problem.fleets[route.fleet], events, route.length)
    if problem.has_limits:
        _label_limits(search, events, route.length)
    if problem.has_rounds:
        for index in range(route.length - 2, 1, -1):
            if events[index].link >= LINKED:
                events[index - 1].carried = events[index].carried
    if problem.has_kerb_limit:
        _label_kerb_slack(search, problem.fleets[route.fleet], events, route)


@not_inlined
def _label_launch_gaps(problem: Problem, fleet: FleetData, events: Vector[RouteEvent], length: int) -> None:
    """Chain the gaps in which `offer_sorties` may try a launch, and note for each when its robot is needed again."""
    needed = open_gap = events[length - 1].launch_gap = length - 1
    for gap in range(length - 2, -1, -1):
        before, after = events[gap], events[gap + 1]
        before.robot_tail, before.robot_latest = events[needed].tail, events[needed].latest
        all_away = before.robots_away >= fleet.robots
        within_stay = (problem.policy != MOVING) & is_launch_chance(fleet, events, gap)
        is_open = (not all_away) & (after.link < LINKED) & ((before.stop != after.stop) | within_stay)
        needed, open_gap = gap if all_away else needed, gap if is_open else open_gap
        before.launch_gap = open_gap


@inlined
def is_launch_chance(fleet: FleetData, events: Vector[RouteEvent], gap: int) -> bool:
    """Within a stay only the first chance to launch is worth a look, unless launching holds the driver up."""
    is_first = (gap == 0) | (events[gap].kind == RELOAD) | (events[max(gap - 1, 0)].robots_away >= fleet.robots)
    return is_first | (fleet.launches_delay != 0)


@compiled
def _label_limits(search: Search, events: Vector[RouteEvent], length: int) -> None:
    limit = math.inf
    for step in range(1, length):
        event = events[length - step]
        limit -= event.work
        if event.kind == REJOIN:
            search.parcels[event.customer].latest = limit - event.approach
        elif event.kind == LAUNCH:
            trip = search.parcels[event.customer]
            limit = min(limit, min(event.limit, trip.latest - trip.trip_time) - event.approach)
        else:
            limit = min(limit, event.limit - event.approach)
        event.limit = limit
        limit -= event.leg


@not_inlined
def _label_kerb_slack(search: Search, fleet: FleetData, events: Vector[RouteEvent], route: RouteState) -> None:
    """Go back from each meeting to its launch. Where the truck waits on the way, a delay before that is made up."""
    for index in range(route.length):
        events[index].kerb_slack = math.inf
    if fleet.robot_wait == math.inf or not route.has_sorties:
        return
    for rejoin in range(2, route.length):
        if events[rejoin].kind != REJOIN:
            continue
        number, arrival = events[rejoin].customer, stay_start(events, rejoin)
        launch = rejoin - 1
        while events[launch].customer != number:
            launch -= 1
        trip, leeway = search.parcels[number], events[rejoin].approach + fleet.robot_wait
        way = events[arrival].leg
        for index in range(arrival - 1, launch - 1, -1):
            event = events[index]
            slack = max(trip.done - event.time, trip.done_span - event.span) + leeway - way
            event.kerb_slack = min(event.kerb_slack, slack)
            way += event.work + event.leg
