"""An iteration changes the solution in place. The journal keeps what it takes to undo that, and the best solution."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.records import EPSILON, NONE, Problem, Vector
from trbot.solver.kernel.working_memory import HANDOVER, LAUNCH, REMOVED, SKIPPED, UNSERVED, RouteEvent, Search


@compiled
def touch(problem: Problem, search: Search, number: int) -> None:
    """Keep a copy of a route. Call this before changing it."""
    route = search.routes[number]
    if not route.touched:
        search.old_routes[number] = route
        _copy_events(search.old_events[number], search.events[number], route.length)
        route.touched = 1
        search.touched[search.status.touched] = number
        search.status.touched += 1
        if problem.has_trips:
            _save_trips(search, number, False)


@compiled
def remove(problem: Problem, search: Search, customer: int) -> None:
    """Take a customer off their route, if they are on one. `compact` then deletes their events."""
    if search.route_of[customer] >= 0:
        touch(problem, search, search.route_of[customer])
        list_as_removed(search, customer)


@compiled
def remove_event(problem: Problem, search: Search, event: RouteEvent) -> None:
    """Take off everyone who depends on this event: its customer, and the others on their trip."""
    customer = event.customer
    while customer >= 0:
        remove(problem, search, customer)
        customer = search.parcels[customer].next if problem.has_trips else NONE


@compiled
def list_as_removed(search: Search, customer: int) -> None:
    """Add a customer to those whom `recreate` is to insert."""
    search.route_of[customer] = REMOVED
    search.removed[search.status.removed] = customer
    search.status.removed += 1


@compiled
def cost_change(search: Search) -> float:
    """What the iteration has added to the cost so far."""
    change = search.status.skip_change
    for index in range(search.status.touched):
        number = search.touched[index]
        change += search.routes[number].cost - search.old_routes[number].cost
    return change


@compiled
def undo(problem: Problem, search: Search) -> None:
    """Go back to the solution from before this iteration."""
    for index in range(search.status.removed):
        customer = search.removed[index]
        search.route_of[customer] = _when_left_out(problem, customer)
    for index in range(search.status.touched):
        number = search.touched[index]
        search.routes[number] = search.old_routes[number]
        events, length = search.events[number], search.routes[number].length
        _copy_events(events, search.old_events[number], length)
        for position in range(1, length - 1):
            if events[position].customer >= 0:
                search.route_of[events[position].customer] = number
                if problem.has_trips:
                    _restore_trip(search, events[position], number)
    _end_iteration(search)


@compiled
def commit(problem: Problem, search: Search) -> None:
    """Keep the change, and save the solution if it is the best so far."""
    status = search.status
    status.unserved -= status.retried
    for index in range(status.removed):
        customer = search.removed[index]
        if search.route_of[customer] == REMOVED:
            search.route_of[customer] = _when_left_out(problem, customer)
            if search.route_of[customer] == UNSERVED:
                search.unserved[status.unserved] = customer
                status.unserved += 1
    for index in range(status.touched):
        route = search.routes[search.touched[index]]
        route.touched, route.unsaved = 0, 1
    status.skip_cost += status.skip_change
    cost = 0.0
    for number in range(status.trucks):
        cost += search.routes[number].cost + search.routes[number].discount
    status.cost = cost + status.skip_cost
    count_spare_trucks(problem, search)
    cheaper = status.unserved == status.best_unserved and status.cost < status.best_cost * (1 - EPSILON)
    if cheaper or status.unserved < status.best_unserved:
        _save_best(problem, search)
    _end_iteration(search)


@compiled
def count_spare_trucks(problem: Problem, search: Search) -> None:
    """Renew `search.spare_trucks`. With one fleet, the number of routes is limit enough."""
    if problem.fleet_count > 1:
        for fleet in range(problem.fleet_count):
            search.spare_trucks[fleet] = search.fleet_limits[fleet]
        for number in range(search.status.trucks):
            search.spare_trucks[search.routes[number].fleet] -= search.routes[number].length > 2


@compiled
def _when_left_out(problem: Problem, customer: int) -> int:
    return SKIPPED if problem.has_optional and problem.customers[customer].skip_cost < math.inf else UNSERVED


@compiled
def _save_best(problem: Problem, search: Search) -> None:
    search.status.best_cost, search.status.best_unserved = search.status.cost, search.status.unserved
    search.status.best_skip_cost = search.status.best_penalty = search.status.skip_cost
    for number in range(search.status.trucks):
        search.status.best_penalty += search.routes[number].penalty
        if search.routes[number].unsaved:
            search.routes[number].unsaved = 0
            search.best_routes[number] = search.routes[number]
            _copy_events(search.best_events[number], search.events[number], search.routes[number].length)
            if problem.has_trips:
                _save_trips(search, number, True)


@compiled
def _save_trips(search: Search, number: int, as_best: bool) -> None:
    events = search.events[number]
    for index in range(1, search.routes[number].length):
        customer = events[index].customer if events[index].kind == LAUNCH else NONE
        while customer != NONE:
            parcel = search.parcels[customer]
            if as_best:
                parcel.best_next = parcel.next
            else:
                parcel.old_next = parcel.next
            customer = parcel.next


@compiled
def _restore_trip(search: Search, event: RouteEvent, number: int) -> None:
    """Put back who follows the event's customer. A REJOIN comes after its LAUNCH, which has seen to that."""
    if event.kind == LAUNCH:
        customer = event.customer
        while customer != NONE:
            parcel = search.parcels[customer]
            search.route_of[customer], parcel.first, parcel.next = number, event.customer, parcel.old_next
            customer = parcel.next
    elif event.kind == HANDOVER:
        search.parcels[event.customer].first, search.parcels[event.customer].next = event.customer, NONE


@compiled
def _end_iteration(search: Search) -> None:
    status = search.status
    status.touched = status.removed = status.retried = status.failed = status.broken = 0
    status.skip_change = 0.0


@compiled
def _copy_events(events: Vector[RouteEvent], source: Vector[RouteEvent], length: int) -> None:
    for index in range(length):
        events[index] = source[index]
