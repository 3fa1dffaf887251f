"""Finding one's way in a row of events, and moving events within it."""

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.records import END, Event, Row, Search


@compiled
def new_stamp(search: Search) -> int:
    """A mark that nothing carries yet, which saves clearing old ones."""
    search.status.stamp += 1
    return search.status.stamp


@compiled
def stay_start(events: Row[Event], index: int) -> int:
    while index > 0 and events[index - 1].stop == events[index].stop:
        index -= 1
    return index


@compiled
def stay_end(events: Row[Event], index: int) -> int:
    """One past the stay's last event."""
    while events[index].kind != END and events[index + 1].stop == events[index].stop:
        index += 1
    return index + 1


@compiled
def mark_stops(search: Search, route: int) -> int:
    """Stamp the stops that a route visits."""
    stamp, events, stops = new_stamp(search), search.events[route], search.stops
    for index in range(search.routes[route].length):
        stops[events[index].stop].stamp = stamp
    return stamp


@compiled
def write(event: Event, kind: int, stop: int, customer: int) -> None:
    event.kind, event.stop, event.customer = kind, stop, customer


@compiled
def copy(event: Event, source: Event) -> None:
    """Leaves out the labels, which the next timing renews."""
    write(event, source.kind, source.stop, source.customer)


@compiled
def move_back(events: Row[Event], index: int, target: int) -> None:
    kind, stop, customer = events[index].kind, events[index].stop, events[index].customer
    while index > target:
        copy(events[index], events[index - 1])
        index -= 1
    write(events[target], kind, stop, customer)
