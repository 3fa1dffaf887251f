"""One edit at a time, as on the map. Each gives a new scenario, and moves no other place."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from trbot.errors import InputError
from trbot.scenario.definition import Scenario
from trbot.scenario.layout import locate, suggested_stops
from trbot.scenario.places import Order, Point, StopSite, numbered_ids

Place = TypeVar("Place", Order, StopSite)


def add_order(scenario: Scenario, point: Point, **fields: Any) -> Scenario:
    """The new order comes last."""
    taken = {order.id for order in scenario.orders}
    order = replace(Order(next(numbered_ids("N", taken)), *point), **fields)
    return replace(scenario, orders=(*scenario.orders, order))


def change_order(scenario: Scenario, order_id: str, /, **fields: Any) -> Scenario:
    """An order that moves loses its old address, unless a new one is given."""
    old = _find(scenario.orders, order_id, "order")
    new = replace(old, **fields)
    if new.point != old.point and "address" not in fields:
        new = replace(new, address="")
    return replace(
        scenario,
        orders=[new if order is old else order for order in scenario.orders],
        driver_orders=frozenset(new.id if name == old.id else name for name in scenario.driver_orders),
    )


def remove_order(scenario: Scenario, order_id: str) -> Scenario:
    old = _find(scenario.orders, order_id, "order")
    return replace(scenario, orders=[order for order in scenario.orders if order is not old])


def with_stops(scenario: Scenario, stops: Sequence[StopSite]) -> Scenario:
    """Use these stops and no others."""
    return _with_count(scenario, stops, len(stops))


def add_stop(scenario: Scenario, point: Point, **fields: Any) -> Scenario:
    """The new stop comes last. The suggested stops become the planner's own, so that they stay where they are."""
    stops, in_use = _pinned(scenario)
    new = replace(StopSite(next(numbered_ids("S", {stop.id for stop in stops})), *point), **fields)
    return _with_count(scenario, [*stops, new], len(in_use) + 1)


def change_stop(scenario: Scenario, stop_id: str, /, **fields: Any) -> Scenario:
    stops, in_use = _pinned(scenario)
    old = _find(stops, stop_id, "stop")
    return _with_count(scenario, [replace(old, **fields) if stop is old else stop for stop in stops], len(in_use))


def remove_stop(scenario: Scenario, stop_id: str) -> Scenario:
    stops, in_use = _pinned(scenario)
    old = _find(stops, stop_id, "stop")
    return _with_count(scenario, [stop for stop in stops if stop is not old], len(in_use - {stop_id}))


def _pinned(scenario: Scenario) -> tuple[list[StopSite], set[str]]:
    """The planner's stops with the suggested ones after them, and the ids of those in use."""
    return [*scenario.stops, *suggested_stops(scenario)], {site.id for site in locate(scenario).stops}


def _with_count(scenario: Scenario, stops: Sequence[StopSite], count: int) -> Scenario:
    return replace(scenario, stops=stops, settings=replace(scenario.settings, stop_count=count))


def _find(places: Sequence[Place], place_id: str, kind: str) -> Place:
    for place in places:
        if place.id == place_id:
            return place
    raise InputError(f"There is no {kind} {place_id}. It may have been deleted or renamed.")
