"""An iteration changes the plan in place. The journal keeps what it takes to undo that."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.records import EPSILON, TAKEN, UNSERVED, Event, Row, Search


@compiled
def touch(search: Search, route: int) -> None:
    """Call before changing a route."""
    if not search.routes[route].touched:
        search.old_routes[route] = search.routes[route]
        _copy_events(search.old_events[route], search.events[route], search.routes[route].length)
        search.routes[route].touched = 1
        search.touched[search.status.touched] = route
        search.status.touched += 1


@compiled
def take(search: Search, customer: int) -> None:
    """Move a customer from their route to the pool. `tidy` then removes their events."""
    if search.parcels[customer].route >= 0:
        touch(search, search.parcels[customer].route)
        add_to_pool(search, customer)


@compiled
def add_to_pool(search: Search, customer: int) -> None:
    search.parcels[customer].route = TAKEN
    search.pool[search.status.pooled] = customer
    search.status.pooled += 1


@compiled
def cost_change(search: Search) -> float:
    change = 0.0
    for index in range(search.status.touched):
        route = search.touched[index]
        change += search.routes[route].cost - search.old_routes[route].cost
    return change


@compiled
def undo(search: Search) -> None:
    for index in range(search.status.pooled):
        search.parcels[search.pool[index]].route = UNSERVED
    for index in range(search.status.touched):
        route = search.touched[index]
        search.routes[route] = search.old_routes[route]
        events, length = search.events[route], search.routes[route].length
        _copy_events(events, search.old_events[route], length)
        for position in range(1, length - 1):
            if events[position].customer >= 0:
                search.parcels[events[position].customer].route = route
    _close(search)


@compiled
def commit(search: Search) -> None:
    """Keep the change, and save the plan if it is the best so far."""
    status = search.status
    status.unserved -= status.retried
    for index in range(status.pooled):
        if search.parcels[search.pool[index]].route == TAKEN:
            search.parcels[search.pool[index]].route = UNSERVED
            search.unserved[status.unserved] = search.pool[index]
            status.unserved += 1
    for index in range(status.touched):
        route = search.routes[search.touched[index]]
        route.touched, route.unsaved = 0, 1
    status.cost = 0.0
    for index in range(status.trucks):
        status.cost += search.routes[index].cost
    cheaper = status.unserved == status.best_unserved and status.cost < status.best_cost * (1 - EPSILON)
    if cheaper or status.unserved < status.best_unserved:
        _save_best(search)
    _close(search)


@compiled
def _save_best(search: Search) -> None:
    search.status.best_cost, search.status.best_unserved = search.status.cost, search.status.unserved
    for route in range(search.status.trucks):
        if search.routes[route].unsaved:
            search.routes[route].unsaved = 0
            search.best_routes[route] = search.routes[route]
            _copy_events(search.best_events[route], search.events[route], search.routes[route].length)


@compiled
def _close(search: Search) -> None:
    status = search.status
    status.touched = status.pooled = status.retried = status.failed = status.broken = 0


@compiled
def _copy_events(events: Row[Event], source: Row[Event], length: int) -> None:
    for index in range(length):
        events[index] = source[index]
