"""Taking a route from one day to another, whose stops and orders may have come, gone or moved."""

from dataclasses import replace

import numpy as np

from trbot.model import Instance, Route
from trbot.model.carrying import fitted_to_fleet
from trbot.model.decisions import TruckSlot, slot_of
from trbot.model.route_edits import with_customers_mapped, with_visits, without_idle_visits
from trbot.scenario.pins import RouteRecord, truck_at
from trbot.scenario.places import Point
from trbot.scenario.settings import Settings
from trbot.streets import metres_between

_SAME_KERB_M = 2
_SAME_DOOR_STOP_M = 150  # a closure may move a door's kerb; further away, it is the door that has moved


def record_of(instance: Instance, settings: Settings, route: Route) -> RouteRecord:
    """The route by the names and places of what it serves."""
    stops, customers = [instance.stops[stop] for stop in route.visits], route.customers
    local = with_customers_mapped(route, {customer: position for position, customer in enumerate(customers)})
    return RouteRecord(
        truck=truck_at(settings, slot_of(route)),
        route=replace(local, visits=tuple(range(len(stops))), fleet=0, truck=None),
        orders=[instance.customers[customer].id for customer in customers],
        stops=[stop.id for stop in stops],
        points=[(stop.lat or 0.0, stop.lon or 0.0) for stop in stops],
    )


class RouteRestorer:
    """Finds recorded stops and orders in one instance."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._customers = {customer.id: number for number, customer in enumerate(instance.customers)}
        self._stops = {stop.id: number for number, stop in enumerate(instance.stops)}
        self._points = np.array([(stop.lat, stop.lon) for stop in instance.stops], dtype=float)
        self._is_door = np.array([stop.extra.get("kind") == "door" for stop in instance.stops])

    def customers_of(self, record: RouteRecord) -> dict[int, int]:
        """For each of the record's orders that the day still has, its number in the instance."""
        return {place: self._customers[name] for place, name in enumerate(record.orders) if name in self._customers}

    def restored(self, record: RouteRecord, slot: TruckSlot) -> Route:
        """The route for this truck, less the orders and stops that are gone. The rules are not checked."""
        fleet, last = self._instance.fleets[slot[0]], len(record.stops) - 1
        stops = [self._stop(*place) for place in zip(record.stops, record.points, strict=True)]
        for visit in (0, *record.route.reloads, last):
            stops[visit] = fleet.depot
        route = with_customers_mapped(record.route, self.customers_of(record))
        route = replace(route, visits=tuple(stop or 0 for stop in stops), fleet=slot[0], truck=slot[1])
        route = with_visits(route, [visit for visit, stop in enumerate(stops) if stop is not None])
        is_whole = len(route.customers) == len(record.orders)
        return fitted_to_fleet(route if is_whole else without_idle_visits(route), fleet)

    def _stop(self, name: str, point: Point) -> int | None:
        """A door stop is named after an order, which may be gone, so its place counts for more than its name."""
        named = self._stops.get(name)
        if named is not None and not self._is_door[named]:
            return named
        metres = metres_between(self._points, np.broadcast_to(point, self._points.shape))
        if named is not None and metres[named] < _SAME_DOOR_STOP_M:
            return named
        nearest = int(np.lexsort((~self._is_door, metres.round()))[0])
        return nearest if metres[nearest] < _SAME_KERB_M else None
