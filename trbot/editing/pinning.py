"""Pinning orders and locking routes as the plan has them. Each gives the same routes with a new scenario."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from trbot.editing.finding import order_numbers, routes_by_truck, slot_for, trucks_by_order
from trbot.errors import InputError
from trbot.model import Route
from trbot.model.decisions import slot_of
from trbot.scenario import Day, Pin, PlannedDay, RouteRecord, Scenario, TruckId, without_pins
from trbot.scenario.pins import truck_at
from trbot.scenario.preparing import with_decisions
from trbot.scenario.route_records import record_of
from trbot.scenario.vehicles import name_key


def pin_orders(planned: PlannedDay, ids: Iterable[str]) -> PlannedDay:
    """Pin these orders to the trucks that they are on."""
    scenario, trucks, pins = planned.scenario, trucks_by_order(planned), []
    carriers = {pin.order: pin.by for pin in scenario.pins}
    for number in order_numbers(scenario, ids):
        name = scenario.orders[number].id
        if number not in trucks:
            raise InputError(f"Order {name} is on no truck. Move it to one, which pins it.")
        pins.append(Pin(name, truck_at(scenario.settings, trucks[number]), carriers.get(name, "any")))
    return _decided(planned, replace(scenario, pins=(*scenario.pins, *pins)))


def unpin_orders(planned: PlannedDay, ids: Iterable[str]) -> PlannedDay:
    """Let the search choose these orders' trucks and carriers again."""
    scenario = planned.scenario
    names = {scenario.orders[number].id for number in order_numbers(scenario, ids)}
    return _decided(planned, replace(scenario, pins=[pin for pin in scenario.pins if pin.order not in names]))


def lock_route(planned: PlannedDay, truck: TruckId) -> PlannedDay:
    """Keep this truck's route exactly as it is: its orders, its stops and its start."""
    if (route := routes_by_truck(planned).get(slot_for(planned.scenario, truck))) is None:
        raise InputError(f"{truck.label} has no route to lock. Move an order to it first.")
    return _decided(planned, with_lock(planned.day, route))


def unlock_route(planned: PlannedDay, truck: TruckId) -> PlannedDay:
    """Let the search change this truck's route again. Its orders' own pins stay."""
    return _decided(planned, replace(planned.scenario, locks=_other_locks(planned.scenario, truck)))


def release_all(planned: PlannedDay) -> PlannedDay:
    """Take off every pin and lock. Orders that were left out by hand stay out."""
    return _decided(planned, replace(without_pins(planned.scenario), held_back=planned.scenario.held_back))


def with_lock(day: Day, route: Route) -> Scenario:
    """The day's scenario with this route locked, in place of any lock on its truck or its orders."""
    scenario, record = day.scenario, record_of(day.instance, day.scenario.settings, route)
    others = [lock for lock in _other_locks(scenario, record.truck) if not {*lock.orders} & {*record.orders}]
    pinned = day.instance.directions.pinned
    shut_out = {
        scenario.orders[c].id for c, slot in pinned.items() if slot == slot_of(route) and c not in route.customers
    }
    if shut_out:
        raise InputError(f"Order {min(shut_out)} is pinned to {record.truck.label} and is not on it. Unpin it first.")
    return replace(scenario, locks=(*others, record))


def keeping_door_stops(before: Scenario, after: Scenario) -> Scenario:
    """`after`, in which the driver may still deliver whatever `before` gave them, so that no route loses a stop."""
    given = {pin.order for pin in before.pins if pin.by == "driver"}
    released = given.difference(pin.order for pin in after.pins if pin.by == "driver")
    return replace(after, driver_orders=after.driver_orders | released) if released else after


def _other_locks(scenario: Scenario, truck: TruckId) -> Sequence[RouteRecord]:
    return [lock for lock in scenario.locks if name_key(lock.truck.label) != name_key(truck.label)]


def _decided(planned: PlannedDay, scenario: Scenario) -> PlannedDay:
    return PlannedDay(with_decisions(planned.day, keeping_door_stops(planned.scenario, scenario)), planned.plan)
