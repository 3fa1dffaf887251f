"""Moving orders by hand. Each move gives a preview and changes nothing; the previewed scenario pins what was moved."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from trbot.editing.finding import order_numbers, slot_for, trucks_by_order, trucks_of
from trbot.editing.pinning import keeping_door_stops
from trbot.editing.previews import Preview, preview_of, refused
from trbot.editing.promises import promises_of
from trbot.editing.refilling import Routes, best_refill, mended, served_by, taken_out
from trbot.errors import InputError
from trbot.model.assemble import assemble_plan
from trbot.model.decisions import TruckSlot
from trbot.scenario import Day, Pin, PlannedDay, Scenario, TruckId
from trbot.scenario.explanations import explained, truck_obstacle
from trbot.scenario.pins import truck_at
from trbot.scenario.preparing import with_decisions


@dataclass(frozen=True, eq=False)
class TruckOption:
    """What moving an order to this truck would do. Its `current` truck has no `preview`."""

    truck: TruckId
    current: bool
    preview: Preview | None
    text: str


def move_to_truck(planned: PlannedDay, ids: Iterable[str], truck: TruckId) -> Preview:
    """Put these orders on this truck, each where it costs least, by its driver or its robots."""
    scenario, slot = planned.scenario, slot_for(planned.scenario, truck)
    numbers, trucks = order_numbers(scenario, ids), trucks_by_order(planned)
    carriers = {pin.order: pin.by for pin in scenario.pins}
    has_robots = planned.instance.fleets[slot[0]].robots_per_truck
    carriers = {name: by for name, by in carriers.items() if has_robots or by != "robot"}
    pins = [Pin(name, truck, carriers.get(name, "any")) for name in _ids(scenario, numbers)]
    moving = [number for number in numbers if trucks.get(number) != slot]
    label = f"Move {_named(scenario, numbers)} to {truck.label}"
    return _moved(label, planned, _with_pins(scenario, pins), moving, [slot])


def give_to(planned: PlannedDay, ids: Iterable[str], carrier: Literal["driver", "robot"]) -> Preview:
    """Have these orders delivered by the "driver" or by a "robot" of the truck that each is on."""
    if carrier not in ("driver", "robot"):
        raise InputError(f'An order can be given to the "driver" or to a "robot", not to {carrier!r}.')
    scenario, trucks = planned.scenario, trucks_by_order(planned)
    numbers = order_numbers(scenario, ids)
    label = f"Give {_named(scenario, numbers)} to {'the driver' if carrier == 'driver' else 'a robot'}"
    for number in numbers:
        order = scenario.orders[number]
        if number not in trucks:
            return refused(label, f"Order {order.id} is on no truck. Move it to one first.")
        if order.delivered_by not in ("any", carrier):
            return refused(label, f"Order {order.id} is marked {order.delivered_by} only.")
        if carrier == "robot" and not planned.instance.fleets[trucks[number][0]].robots_per_truck:
            return refused(label, f"{truck_at(scenario.settings, trucks[number]).label} carries no robots.")
    pins = [Pin(scenario.orders[n].id, truck_at(scenario.settings, trucks[n]), carrier) for n in numbers]
    by_robot = {sortie.customer for route in planned.plan.routes for sortie in route.sorties}
    moving = [number for number in numbers if (number in by_robot) != (carrier == "robot")]
    return _moved(label, planned, _with_pins(scenario, pins), moving, {trucks[number] for number in moving})


def leave_out(planned: PlannedDay, ids: Iterable[str]) -> Preview:
    """Take these orders off their trucks, and keep them off. A courier takes those that have a price for one."""
    scenario = planned.scenario
    numbers = order_numbers(scenario, ids)
    names = frozenset(_ids(scenario, numbers))
    pins = [pin for pin in scenario.pins if pin.order not in names]
    changed = replace(scenario, pins=pins, held_back=scenario.held_back | names)
    return _moved(f"Leave out {_named(scenario, numbers)}", planned, changed, numbers, [])


def bring_back(planned: PlannedDay, ids: Iterable[str]) -> Preview:
    """Put orders that are on no truck where they cost least. The planner chose no truck, so they are not pinned."""
    scenario, served = planned.scenario, trucks_by_order(planned)
    numbers = order_numbers(scenario, ids)
    changed = replace(scenario, held_back=scenario.held_back.difference(_ids(scenario, numbers)))
    trucks = {slot_for(scenario, truck) for truck in trucks_of(scenario)} - _locked(planned)
    missing = [number for number in numbers if number not in served]
    return _moved(f"Bring back {_named(scenario, numbers)}", planned, changed, missing, trucks)


def why_this_truck(planned: PlannedDay, order_id: str) -> list[TruckOption]:
    """What moving the order to each truck would do: its own, then the best first. One idle truck stands for a kind."""
    scenario, trucks = planned.scenario, trucks_by_order(planned)
    (number,), in_use = order_numbers(scenario, [order_id]), set(trucks.values())
    idle_kinds, options = set(), []
    for truck in trucks_of(scenario):
        slot = slot_for(scenario, truck)
        if slot == trucks.get(number):
            options.append(TruckOption(truck, True, None, "It is on this truck now."))
        elif slot in in_use or slot[0] not in idle_kinds:
            idle_kinds |= set() if slot in in_use else {slot[0]}
            preview = move_to_truck(planned, [order_id], truck)
            options.append(TruckOption(truck, False, preview, preview.text))
    return sorted(options, key=lambda o: (bool(p.refusal), p.late_orders, p.money) if (p := o.preview) else ())


def _moved(
    label: str, before: PlannedDay, scenario: Scenario, moving: Sequence[int], trucks: Iterable[TruckSlot]
) -> Preview:
    """Take the `moving` orders off their routes, and put those that `scenario` does not hold back on these `trucks`."""
    trucks, was_on = set(trucks), trucks_by_order(before)
    if moving and (locked := _locked(before) & {*trucks, *(was_on[n] for n in moving if n in was_on)}):
        return refused(label, f"{truck_at(scenario.settings, min(locked)).label}'s route is locked. Unlock it first.")
    day = with_decisions(before.day, keeping_door_stops(before.scenario, scenario))
    promises, pending = promises_of(before, day), {*moving} - day.instance.directions.held_back
    routes = mended(day.instance, taken_out(promises.routes, moving), promises)
    if pending:
        routes = best_refill(day.instance, routes, pending, trucks, promises)
    if left := sorted(pending.union(was_on.keys() - {*moving}) - served_by(routes)):
        return refused(label, _obstacle(day, routes, left, pending, was_on))
    return preview_of(label, before, day, routes, moving)


def _obstacle(day: Day, routes: Routes, left: Sequence[int], pending: set[int], was_on: dict[int, TruckSlot]) -> str:
    """Why the first of those who are `left` without a place has none."""
    number = min(left, key=lambda number: number not in pending)
    name = day.scenario.orders[number].id
    if slot := day.instance.directions.pinned.get(number) or was_on.get(number):
        reason = truck_obstacle(day, list(routes.values()), number, slot)
    else:
        plan = assemble_plan(day.instance, routes.values())
        reason = next(entry.reason for entry in explained(day, plan) if entry.customer == number)
    if number not in pending:
        return f"Order {name} would lose its place. {reason}"
    if len(pending) == 1:
        return reason
    return f"Only {len(pending.difference(left)):,} of the {len(pending):,} orders fit. Order {name}: {reason}"


def _locked(planned: PlannedDay) -> set[TruckSlot]:
    """The trucks with a lock, whether or not their routes could be kept as they were."""
    return {slot for lock in planned.scenario.locks if (slot := lock.truck.slot_in(planned.scenario.settings))}


def _with_pins(scenario: Scenario, pins: Sequence[Pin]) -> Scenario:
    held_back = scenario.held_back.difference(pin.order for pin in pins)
    return replace(scenario, pins=(*scenario.pins, *pins), held_back=held_back)


def _ids(scenario: Scenario, numbers: Sequence[int]) -> list[str]:
    return [scenario.orders[number].id for number in numbers]


def _named(scenario: Scenario, numbers: Sequence[int]) -> str:
    return f"order {scenario.orders[numbers[0]].id}" if len(numbers) == 1 else f"{len(numbers):,} orders"
