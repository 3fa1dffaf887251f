"""A truck's stops, and changing their order by hand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from trbot.editing.finding import routes_by_truck, slot_for
from trbot.editing.pinning import with_lock
from trbot.editing.plan_differences import NOTICEABLE_SHIFT
from trbot.editing.previews import Preview, preview_of, refused
from trbot.editing.promises import promises_of
from trbot.editing.rearranging import rearranged
from trbot.errors import InputError
from trbot.model import Route
from trbot.model.route_edits import stays_of
from trbot.model.rules import timed_if_valid
from trbot.model.schedule import schedule_route
from trbot.scenario import Day, PlannedDay, Point, TruckId
from trbot.scenario.clock import MINUTE
from trbot.scenario.directing import fault_in_words
from trbot.scenario.preparing import with_decisions


@dataclass(frozen=True)
class RouteStop:
    """One stay of a truck. It gets there at the time `arrive`, and the `orders` with these ids leave it there."""

    stop_id: str
    name: str
    arrive: str
    orders: tuple[str, ...]
    point: Point


def route_stops(planned: PlannedDay, route: Route) -> tuple[RouteStop, ...]:
    """The stays between leaving the depot and being back, a reload among them."""
    timed, day, stops = schedule_route(planned.instance, route), planned.day, []
    leaves_at = {job.customer: job.launch for job in route.sorties} | {j.customer: j.visit for j in route.handovers}
    for stay in stays_of(route)[1:-1]:
        site, arrive = day.sites[route.visits[stay[0]]], day.clock(timed.visits[stay[0]].arrive)
        orders = tuple(day.scenario.orders[number].id for number, visit in leaves_at.items() if visit in stay)
        stops.append(RouteStop(site.id, site.label, arrive, orders, site.point))
    return tuple(stops)


def move_stop(planned: PlannedDay, truck: TruckId, position: int, new_position: int) -> Preview:
    """Move one of a truck's stops to another place among them. Both count from 0."""
    order = list(range(len(stays_of(_route(planned, truck))[1:-1])))
    if position not in order or new_position not in order:
        raise InputError(f"{truck.label} has {len(order)} stops. Choose a place among them.")
    order.insert(new_position, order.pop(position))
    return reorder_stops(planned, truck, order)


def reorder_stops(planned: PlannedDay, truck: TruckId, order: Sequence[int]) -> Preview:
    """Drive to a truck's stops in this order of their present positions, and lock the route so that it stays so.

    Each order leaves the truck at the same stop. The robots' trips, the start and the break change if they must.
    """
    route, instance, label = _route(planned, truck), planned.instance, f"Reorder the stops of {truck.label}"
    stays = stays_of(route)
    if sorted(order) != list(range(len(stays[1:-1]))):
        raise InputError(f"List each of the {len(stays[1:-1])} stops of {truck.label} once, counting from 0.")
    new_stays = [stays[0], *(stays[position + 1] for position in order), stays[-1]] if order else stays
    best = rearranged(instance, route, new_stays, promises_of(planned, planned.day))
    if not timed_if_valid(instance, best):
        return refused(label, _refusal(planned.day, truck, best))
    day = with_decisions(planned.day, with_lock(planned.day, best))
    preview = preview_of(label, planned, day, routes_by_truck(planned) | {slot_for(planned.scenario, truck): best})
    return replace(preview, text=f"{preview.text} The route is then locked.")


def _route(planned: PlannedDay, truck: TruckId) -> Route:
    if (route := routes_by_truck(planned).get(slot_for(planned.scenario, truck))) is None:
        raise InputError(f"{truck.label} has no route in this plan. Move an order to it first.")
    return route


def _refusal(day: Day, truck: TruckId, route: Route) -> str:
    """The rule that the route breaks, and the longest wait for a window in it, which is the usual cause."""
    instance, timed = day.instance, schedule_route(day.instance, route)
    fault, shift_end = fault_in_words(instance, route), instance.fleets[route.fleet].shift
    if shift_end is not None and shift_end < timed.end < math.inf:
        fault = f"{truck.label} would be back at {day.clock(timed.end)}, and its shift ends at {day.clock(shift_end)}"
    waits = [
        (activity.end - activity.start, day.scenario.orders[activity.customer].id)
        for activity in timed.activities
        if activity.kind in ("hold", "door_wait") and activity.customer is not None
    ]
    seconds, order = max(waits, default=(0, ""))
    cause = f" It would wait {seconds / MINUTE:,.0f} min for the window of order {order}."
    return f"In that order, {fault}.{cause if seconds > NOTICEABLE_SHIFT else ''}"
