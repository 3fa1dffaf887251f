"""One edit at a time, as on the map. Each gives a new scenario, and moves no other place."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from trbot.errors import InputError
from trbot.scenario.definition import Scenario
from trbot.scenario.layout import locate, suggested_stops
from trbot.scenario.pins import TruckId
from trbot.scenario.places import Depot, Order, Point, StopSite, numbered_ids
from trbot.scenario.vehicles import VehicleKind, name_key

Place = TypeVar("Place", Order, StopSite)
T = TypeVar("T")


def add_order(scenario: Scenario, point: Point, **fields: Any) -> Scenario:
    """Add an order at the end. `fields` are those of `Order`."""
    taken = {order.id for order in scenario.orders}.union(*(lock.orders for lock in scenario.locks))
    order = replace(Order(next(numbered_ids("N", taken)), *point), **fields)
    return replace(scenario, orders=(*scenario.orders, order))


def change_order(scenario: Scenario, order_id: str, /, **fields: Any) -> Scenario:
    """Change an order's fields. One that moves loses its old address, and is no longer approximate."""
    old = _find(scenario.orders, order_id, "order")
    new = replace(old, **fields)
    if new.point != old.point:
        new = replace(new, address=fields.get("address", ""), approximate=fields.get("approximate", ""))
    return replace(
        scenario,
        orders=[new if order is old else order for order in scenario.orders],
        driver_orders=frozenset(new.id if name == old.id else name for name in scenario.driver_orders),
        held_back=frozenset(new.id if name == old.id else name for name in scenario.held_back),
        pins=[replace(pin, order=new.id) if pin.order == old.id else pin for pin in scenario.pins],
        locks=[
            replace(lock, orders=[new.id if name == old.id else name for name in lock.orders])
            for lock in scenario.locks
        ],
    )


def remove_order(scenario: Scenario, order_id: str) -> Scenario:
    """Take an order out."""
    old = _find(scenario.orders, order_id, "order")
    return replace(scenario, orders=[order for order in scenario.orders if order is not old])


def without_pins(scenario: Scenario) -> Scenario:
    """The scenario with no pins, no locks and no order held back."""
    return replace(scenario, pins=(), locks=(), held_back=frozenset())


def with_stops(scenario: Scenario, stops: Sequence[StopSite]) -> Scenario:
    """Use these stops and no others."""
    return _with_count(scenario, stops, len(stops))


def add_stop(scenario: Scenario, point: Point, **fields: Any) -> Scenario:
    """The new stop comes last. The suggested stops become the planner's own, so that they stay where they are."""
    stops, in_use = _as_own(scenario)
    new = replace(StopSite(next(numbered_ids("S", {stop.id for stop in stops})), *point), **fields)
    return _with_count(scenario, [*stops, new], len(in_use) + 1)


def change_stop(scenario: Scenario, stop_id: str, /, **fields: Any) -> Scenario:
    """Change a stop's fields. The suggested stops become the planner's own."""
    stops, in_use = _as_own(scenario)
    old = _find(stops, stop_id, "stop")
    return _with_count(scenario, [replace(old, **fields) if stop is old else stop for stop in stops], len(in_use))


def remove_stop(scenario: Scenario, stop_id: str) -> Scenario:
    """Take a stop out. The suggested stops become the planner's own."""
    stops, in_use = _as_own(scenario)
    old = _find(stops, stop_id, "stop")
    return _with_count(scenario, [stop for stop in stops if stop is not old], len(in_use - {stop_id}))


def with_depots(scenario: Scenario, depots: Sequence[Depot], kinds: Sequence[VehicleKind] | None = None) -> Scenario:
    """Use these depots, of which the first is the main one; and this fleet table with them, if one is given."""
    if not depots:
        raise InputError("A day needs a depot. Move this one instead of removing it.")
    main, *others = depots
    return replace(
        scenario,
        settings=scenario.settings if kinds is None else scenario.settings.with_kinds(kinds),
        depot=main.point,
        depot_flipped=main.flipped,
        depot_name=main.name,
        depot_approach_min=main.approach_min,
        depot_approach_km=main.approach_km,
        depot_confirmed=main.confirmed,
        other_depots=others,
    )


def add_depot(scenario: Scenario, point: Point, **fields: Any) -> Scenario:
    """Add a depot at the end. `fields` are those of `Depot`. No truck starts there until a kind names it."""
    name = next(numbered_ids("Depot ", {depot.name for depot in scenario.depots}, first=2))
    return with_depots(scenario, [*scenario.depots, replace(Depot(name, *point), **fields)])


def change_depot(scenario: Scenario, index: int, /, **fields: Any) -> Scenario:
    """Change a depot's fields. Its kinds of vehicle follow a new name.

    Moving it confirms it, and forgets the minutes and kilometres that were given for its old place.
    """
    depots = list(scenario.depots)
    old = _at(depots, index, "depot")
    if (new := replace(old, **fields)).point != old.point:
        new = replace(new, **{"approach_min": None, "approach_km": None, "confirmed": True, **fields})
    depots[index] = new
    kinds = [
        replace(kind, depot_name=new.name) if kind.depot_name and scenario.depot_of(kind) == index else kind
        for kind in scenario.settings.kinds
    ]
    return with_depots(scenario, depots, kinds)


def remove_depot(scenario: Scenario, index: int) -> Scenario:
    """Take a depot out. Its kinds of vehicle move to the main depot."""
    old = _at(scenario.depots, index, "depot")
    kinds = [
        replace(kind, depot_name="") if scenario.depot_of(kind) == index else kind for kind in scenario.settings.kinds
    ]
    return with_depots(scenario, [depot for depot in scenario.depots if depot is not old], kinds)


def add_kind(scenario: Scenario, **fields: Any) -> Scenario:
    """Add a kind of vehicle at the end: one truck like those of the first kind, but for `fields`."""
    kinds = scenario.settings.kinds
    name = next(numbered_ids("Kind ", {kind.vehicle_name for kind in kinds}, first=2))
    new = replace(kinds[0], **{"vehicle_name": name, "trucks": 1, **fields})
    return with_depots(scenario, scenario.depots, [*kinds, new])


def change_kind(scenario: Scenario, index: int, /, **fields: Any) -> Scenario:
    """Change a kind's fields. Orders, pins and locks that name it follow a new name."""
    kinds = list(scenario.settings.kinds)
    old = _at(kinds, index, "kind of vehicle")
    kinds[index] = new = replace(old, **fields)
    if new.vehicle_name != old.vehicle_name:
        renamed = {name_key(old.vehicle_name): new.vehicle_name}
        scenario = replace(
            scenario,
            orders=_with_kinds_renamed(scenario.orders, renamed),
            other_days=[day._replace(orders=_with_kinds_renamed(day.orders, renamed)) for day in scenario.other_days],
            pins=[replace(pin, truck=_truck_renamed(pin.truck, renamed)) for pin in scenario.pins],
            locks=[replace(lock, truck=_truck_renamed(lock.truck, renamed)) for lock in scenario.locks],
        )
    return with_depots(scenario, scenario.depots, kinds)


def remove_kind(scenario: Scenario, index: int) -> Scenario:
    """Take a kind of vehicle out. Orders that only it may take are then unserved, with that reason."""
    old = _at(scenario.settings.kinds, index, "kind of vehicle")
    return with_depots(scenario, scenario.depots, [kind for kind in scenario.settings.kinds if kind is not old])


def _with_kinds_renamed(orders: Sequence[Order], renamed: dict[str, str]) -> tuple[Order, ...]:
    return tuple(
        replace(order, vehicles=[renamed.get(name_key(name), name) for name in order.vehicles])
        if order.vehicles
        else order
        for order in orders
    )


def _truck_renamed(truck: TruckId, renamed: dict[str, str]) -> TruckId:
    return replace(truck, kind=renamed.get(name_key(truck.kind), truck.kind))


def _at(entries: Sequence[T], index: int, what: str) -> T:
    if not 0 <= index < len(entries):
        raise InputError(f"There is no {what} number {index + 1}. It may have been deleted.")
    return entries[index]


def _as_own(scenario: Scenario) -> tuple[list[StopSite], set[str]]:
    """The planner's stops with the suggested ones after them, and the ids of those in use."""
    return [*scenario.stops, *suggested_stops(scenario)], {site.id for site in locate(scenario).stops}


def _with_count(scenario: Scenario, stops: Sequence[StopSite], count: int) -> Scenario:
    return replace(scenario, stops=stops, settings=replace(scenario.settings, stop_count=count))


def _find(places: Sequence[Place], place_id: str, kind: str) -> Place:
    for place in places:
        if place.id == place_id:
            return place
    raise InputError(f"There is no {kind} {place_id}. It may have been deleted or renamed.")
