"""Editing depots, orders, stops and closures, whether by a click, a form or a table's cell."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from trbot.demo import demo_scenario
from trbot.editing import without_pins
from trbot.errors import InputError
from trbot.scenario import (
    Order,
    Point,
    Scenario,
    StopSite,
    add_depot,
    add_order,
    add_stop,
    change_depot,
    change_order,
    change_stop,
    remove_depot,
    remove_order,
    remove_stop,
    scatter_orders,
    with_stops,
)
from trbot.scenario.layout import suggested_stops
from trbot.spreadsheets.coordinates import from_gcj02
from trbot.streets import Closure
from trbot.ui.work.place_ref import Kind, Ref, closure_ref, depot_ref
from trbot.ui.work.remarks import is_demo
from trbot.ui.work.typed_places import read_fields, read_position
from trbot.ui.work.workspace import Workspace

_BY_HAND = ("pins", "locks", "held_back")  # these outlast a new file for the same day


def has_gcj02(scenario: Scenario) -> bool:
    """Whether Chinese map services shift the coordinates of this town."""
    return from_gcj02(scenario.town.bounds.centre) != scenario.town.bounds.centre


def add(workspace: Workspace, kind: Kind, point: Point, **fields: Any) -> Ref:
    """Add an order, a stop or a depot at (lat, lon), and return its name."""
    with workspace.lock:
        if kind == "order":
            workspace.edit("adding an order", lambda scenario: add_order(scenario, point, **fields))
            return Ref(kind, workspace.scenario.orders[-1].id)
        if kind == "stop":
            workspace.edit("adding a stop", lambda scenario: add_stop(scenario, point, **fields))
            return Ref(kind, workspace.scenario.stops[-1].id)
        workspace.edit("adding a depot", lambda scenario: add_depot(scenario, point, **fields))
        return depot_ref(len(workspace.scenario.depots) - 1)


def add_typed(workspace: Workspace, kind: Kind, where: str, *, gcj02: bool = False) -> Ref:
    """Add a place at a typed address or typed coordinates, and return its name."""
    fields = read_position(where, kind, workspace.scenario, gcj02)
    return add(workspace, kind, (fields.pop("lat"), fields.pop("lon")), **fields)


def move(workspace: Workspace, ref: Ref, point: Point) -> None:
    """Move an order, a stop or a depot to (lat, lon)."""
    workspace.edit(f"moving {ref}", lambda scenario: _changed(scenario, ref, {"lat": point[0], "lon": point[1]}))


def change(workspace: Workspace, cells: Mapping[Ref, Mapping[str, Any]], *, gcj02: bool = False) -> None:
    """Apply typed values to places, all or none. `read_fields` says how they are read."""

    def apply(scenario: Scenario) -> Scenario:
        for ref, typed in cells.items():
            scenario = _changed(scenario, ref, read_fields(typed, ref, scenario, gcj02))
        return scenario

    workspace.edit(f"editing {next(iter(cells)) if len(cells) == 1 else 'the table'}", apply)


def confirm(workspace: Workspace, ref: Ref) -> None:
    """Take the planner's word that a depot which trbot placed, or an order placed approximately, is right."""
    fields: dict[str, Any] = {"confirmed": True} if ref.kind == "depot" else {"approximate": ""}
    workspace.edit(f"confirming {ref}", lambda scenario: _changed(scenario, ref, fields), keeps_plan=True)


def delete(workspace: Workspace, ref: Ref) -> None:
    """Delete a place, or reopen a street. The last depot is refused."""
    if ref.kind == "closure":
        workspace.edit("reopening a street", lambda scenario: _changed_closure(scenario, ref, lambda closure: []))
    elif ref.kind == "depot":
        workspace.edit("deleting a depot", lambda scenario: remove_depot(scenario, int(ref.id)))
    else:
        remove = remove_order if ref.kind == "order" else remove_stop
        workspace.edit(f"deleting {ref}", lambda scenario: remove(scenario, ref.id))


def toggle_street(workspace: Workspace, point: Point, within_metres: float) -> Ref | None:
    """Close the street at a point, or reopen it. Returns the new closure."""
    with workspace.lock:
        street = workspace.scenario.town.street_at(*point, within_m=within_metres)
        if street is None:
            raise InputError("There is no street there. Click right on the street, or zoom in first.")
        ref = closure_ref(street.closure())
        if any(map(street.is_closed_by, workspace.scenario.closures)):
            delete(workspace, ref)
            return None
        # Suggested stops depend on the closures. Made the planner's own, they stay where they are.
        stops = (*workspace.scenario.stops, *suggested_stops(workspace.scenario))
        closures = (*workspace.scenario.closures, street.closure())
        workspace.edit("closing a street", lambda scenario: replace(scenario, stops=stops, closures=closures))
        return ref


def scatter(workspace: Workspace, count: int, *, instead: bool, windows: bool, seed: int) -> None:
    """Add `count` made-up orders, in place of those there or beside them."""

    def apply(scenario: Scenario) -> Scenario:
        base = _without_orders(scenario) if instead else scenario
        return replace(base, orders=(*base.orders, *scatter_orders(base, count, seed=seed, windows=windows)))

    workspace.edit("scattering orders", apply)


def take_orders(workspace: Workspace, orders: Sequence[Order], *, instead: bool, **scenario_changes: Any) -> None:
    """Take imported orders in place of those there, or beside them. `scenario_changes` join the same undo step."""

    def apply(scenario: Scenario) -> Scenario:
        if instead:
            known = {(order.id, order.point) for order in scenario.orders}
            is_same_day = 2 * sum((order.id, order.point) in known for order in orders) >= len(orders)
            ties = {name: getattr(scenario, name) for name in _BY_HAND if is_same_day}
            if is_demo(scenario) and scenario.depot == demo_scenario().depot and not is_same_day:
                ties["depot_confirmed"] = False  # the made-up day's depot is not the planner's
            return replace(_without_orders(scenario), orders=orders, **ties | scenario_changes)
        return replace(scenario, orders=(*scenario.orders, *orders), **scenario_changes)

    workspace.edit("importing orders", apply)


def take_stops(workspace: Workspace, stops: Sequence[StopSite], *, instead: bool) -> None:
    """Take imported stops in place of the planner's own, or beside them."""
    workspace.edit("importing stops", lambda now: with_stops(now, stops if instead else (*now.stops, *stops)))


def clear_orders(workspace: Workspace) -> None:
    """Delete every order."""
    workspace.edit("deleting all orders", _without_orders)


def suggest_afresh(workspace: Workspace) -> None:
    """Drop the planner's own stops, so that all are suggested."""
    workspace.edit("suggesting stops", lambda scenario: replace(scenario, stops=(), stop_demand=()))


def _without_orders(scenario: Scenario) -> Scenario:
    """The rows that were left out of the order file, and its other days and the pins go with its orders."""
    return replace(
        without_pins(scenario), orders=(), left_out=(), other_days=(), stop_demand=(), driver_orders=frozenset()
    )


def _changed(scenario: Scenario, ref: Ref, fields: Mapping[str, Any]) -> Scenario:
    if ref.kind == "order":
        return change_order(scenario, ref.id, **fields)
    if ref.kind == "stop":
        return change_stop(scenario, ref.id, **fields)
    if ref.kind == "closure":
        return _changed_closure(scenario, ref, lambda closure: [replace(closure, **fields)])
    # The drive that was typed for a depot outlasts a move: its card opens with it, for the planner to correct.
    index = int(ref.id)
    if index < len(scenario.depots):
        depot = scenario.depots[index]
        fields = {"approach_min": depot.approach_min, "approach_km": depot.approach_km, **fields}
    return change_depot(scenario, index, **fields)


def _changed_closure(scenario: Scenario, ref: Ref, become: Callable[[Closure], list[Closure]]) -> Scenario:
    closures = [new for old in scenario.closures for new in (become(old) if closure_ref(old) == ref else [old])]
    return replace(scenario, closures=closures)
