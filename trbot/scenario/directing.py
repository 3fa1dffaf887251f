"""From a scenario's pins and locks to an instance's directions, with a note for each that cannot be kept."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trbot.model import Instance, Route
from trbot.model.decisions import Directions, TruckSlot
from trbot.model.rules import route_fault
from trbot.scenario.definition import Scenario
from trbot.scenario.pins import RouteRecord
from trbot.scenario.route_records import RouteRestorer


def directions_of(scenario: Scenario, instance: Instance) -> tuple[Directions, tuple[str, ...]]:
    """The directions for the scenario's instance, and the notes.

    What names a truck that the fleet lacks is set aside until it is back. A locked route that no longer keeps the
    rules becomes a pin for each of its orders.
    """
    if not (scenario.pins or scenario.locks or scenario.held_back):
        return Directions(), ()
    numbers, settings = {order.id: number for number, order in enumerate(scenario.orders)}, scenario.settings
    pins = [(numbers[pin.order], slot, pin.by) for pin in scenario.pins if (slot := pin.truck.slot_in(settings))]
    for_robots = {number: slot for number, slot, by in pins if by == "robot"}
    directions = Directions(
        pinned={number: slot for number, slot, _ in pins},
        by_driver=frozenset(number for number, _, by in pins if by == "driver"),
        by_robot=frozenset(n for n, slot in for_robots.items() if instance.fleets[slot[0]].robots_per_truck),
        held_back=frozenset(numbers[name] for name in scenario.held_back),
    )
    notes = list(_missing_trucks(scenario))
    if lacking := len(for_robots) - len(directions.by_robot):
        notes.append(f"{_orders(lacking)} given to a robot, on a truck that now has none. The driver may deliver.")
    directions, lock_notes = _with_locks(directions, scenario, instance)
    return directions, (*notes, *lock_notes)


def fault_in_words(instance: Instance, route: Route) -> str:
    """The first rule that the route breaks, as a phrase that names orders and stops. Empty if it breaks none."""
    fault = re.sub(
        r"\bstop (\d+)", lambda found: f"stop {instance.stops[int(found[1])].id}", route_fault(instance, route)
    )
    return re.sub(r"\bcustomer (\d+)", lambda found: f"order {instance.customers[int(found[1])].id}", fault)


def _with_locks(directions: Directions, scenario: Scenario, instance: Instance) -> tuple[Directions, list[str]]:
    restorer, notes = RouteRestorer(instance), []
    for record in scenario.locks:
        if (slot := record.truck.slot_in(scenario.settings)) is None:
            continue
        customers, route = list(restorer.customers_of(record).values()), restorer.restored(record, slot)
        if fault := _lock_fault(directions, instance, route, customers):
            notes.append(_broken_lock(record, fault))
            directions = replace(directions, pinned={**dict.fromkeys(customers, slot), **directions.pinned})
        else:
            directions = replace(directions, locked=(*directions.locked, route))
    return directions, notes


def _lock_fault(directions: Directions, instance: Instance, route: Route, customers: Sequence[int]) -> str:
    slot: TruckSlot = route.fleet, route.truck or 0
    if len(route.customers) < len(customers):
        return "one of its stops is gone"
    if directions.misplaced(route) or any(to == slot and c not in customers for c, to in directions.pinned.items()):
        return "a pin goes against it"
    return fault_in_words(instance, route)


def _broken_lock(record: RouteRecord, fault: str) -> str:
    label = record.truck.label
    return f"{label}'s locked route cannot be driven as it is: {fault}. Its orders stay on {label}, in a new route."


def _missing_trucks(scenario: Scenario) -> Iterator[str]:
    settings, known = scenario.settings, {order.id for order in scenario.orders}
    waiting = Counter(pin.truck for pin in scenario.pins if not pin.truck.slot_in(settings))
    waiting |= {lock.truck: len(known & {*lock.orders}) for lock in scenario.locks if not lock.truck.slot_in(settings)}
    for truck, count in waiting.items():
        yield f"{_orders(count)} pinned to {truck.label}, which the fleet lacks. Until it is back, any truck will do."


def _orders(count: int) -> str:
    return "1 order is" if count == 1 else f"{count:,} orders are"
