"""Finding the stays in a row of events, and moving events within it."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.records import Vector
from trbot.solver.kernel.working_memory import END, MAY_LINK, RouteEvent, Search


@compiled
def new_stamp(search: Search) -> int:
    """A mark that nothing carries yet, which saves clearing old ones."""
    search.status.stamp += 1
    return search.status.stamp


@compiled
def stay_start(events: Vector[RouteEvent], index: int) -> int:
    """The first event of the stay that event `index` is in."""
    while index > 0 and events[index - 1].stop == events[index].stop:
        index -= 1
    return index


@compiled
def stay_end(events: Vector[RouteEvent], index: int) -> int:
    """One past the last event of the stay that event `index` is in."""
    while events[index].kind != END and events[index + 1].stop == events[index].stop:
        index += 1
    return index + 1


@compiled
def mark_stops(search: Search, number: int) -> int:
    """Stamp the stops that a route visits, and return the stamp."""
    stamp, events, stops = new_stamp(search), search.events[number], search.stops
    for index in range(search.routes[number].length):
        stops[events[index].stop].stamp = stamp
    return stamp


@compiled
def write(event: RouteEvent, kind: int, stop: int, customer: int) -> None:
    """Make this a new event, as yet without labels."""
    event.kind, event.stop, event.customer, event.link = kind, stop, customer, MAY_LINK


@compiled
def copy(event: RouteEvent, source: RouteEvent) -> None:
    """Copy an event but for its labels, which the next timing renews."""
    event.kind, event.stop, event.customer, event.link = source.kind, source.stop, source.customer, source.link


@compiled
def move_back(events: Vector[RouteEvent], index: int, target: int) -> None:
    """Move event `index` to the earlier place `target`, and those between up by one."""
    kind, stop, customer, link = events[index].kind, events[index].stop, events[index].customer, events[index].link
    while index > target:
        copy(events[index], events[index - 1])
        index -= 1
    write(events[target], kind, stop, customer)
    events[target].link = link


@compiled
def delete(events: Vector[RouteEvent], length: int, index: int) -> int:
    """Remove event `index` from a row of `length`, and return the new length."""
    for later in range(index + 1, length):
        copy(events[later - 1], events[later])
    return length - 1
