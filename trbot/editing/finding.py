"""Finding orders, trucks and routes by the names that a planner uses."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from trbot.errors import InputError
from trbot.model import Route
from trbot.model.decisions import TruckSlot, slot_of
from trbot.scenario import Order, PlannedDay, Scenario, TruckId


def find_orders(scenario: Scenario, text: str, limit: int = 20) -> list[Order]:
    """The orders whose id, name or address hold every word of `text`, whatever their case and accents.

    An order with just that id comes first, and then those in which the words are whole words.
    """
    words, found = _words(text), []
    for order in scenario.orders if words else ():
        own = _words(f"{order.id} {order.name} {order.address}")
        if all(word in " ".join(own) for word in words):
            found.append(((_words(order.id) != words, sum(word not in own for word in words)), order))
    return [order for _, order in sorted(found, key=lambda entry: entry[0])[:limit]]


def trucks_of(scenario: Scenario) -> list[TruckId]:
    """Every truck of the fleet, whether or not a plan uses it."""
    return [TruckId(kind.vehicle_name, truck + 1) for kind in scenario.settings.kinds for truck in range(kind.trucks)]


def order_numbers(scenario: Scenario, ids: Iterable[str]) -> list[int]:
    """The positions of the orders with these ids, or with this one id. An unknown id raises `InputError`."""
    numbers = {order.id: number for number, order in enumerate(scenario.orders)}
    wanted = [ids] if isinstance(ids, str) else list(dict.fromkeys(ids))
    if not wanted:
        raise InputError("No order is chosen. Choose at least one.")
    if unknown := [name for name in wanted if name not in numbers]:
        raise InputError(f"There is no order {unknown[0]}. It may have been deleted or renamed.")
    return [numbers[name] for name in wanted]


def slot_for(scenario: Scenario, truck: TruckId) -> TruckSlot:
    """The truck's fleet and number in the instance. One that the fleet lacks raises `InputError`."""
    if (slot := truck.slot_in(scenario.settings)) is None:
        raise InputError(f"The fleet has no {truck.label}. Choose another truck, or add one.")
    return slot


def routes_by_truck(planned: PlannedDay) -> dict[TruckSlot, Route]:
    """The plan's routes, each with its truck's number and its start, which an old plan's file may lack."""
    pairs = zip(planned.plan.routes, planned.schedule.routes, strict=True)
    routes = [replace(route, truck=timed.truck, start=timed.start, start_unset=False) for route, timed in pairs]
    return {slot_of(route): route for route in routes}


def trucks_by_order(planned: PlannedDay) -> dict[int, TruckSlot]:
    """The truck of each order that is served, by the order's position."""
    return {number: slot for slot, route in routes_by_truck(planned).items() for number in route.customers}


def _words(text: str) -> list[str]:
    letters = (letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter))
    return "".join(letters).replace(",", " ").split()
