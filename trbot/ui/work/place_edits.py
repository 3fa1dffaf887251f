"""Editing the depot, orders, stops and closures, whether by a click, a form or a table's cell."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from trbot.errors import InputError
from trbot.scenario import (
    Order,
    Point,
    Scenario,
    StopSite,
    add_order,
    add_stop,
    change_order,
    change_stop,
    parse_clock,
    parse_point,
    parse_weight,
    remove_order,
    remove_stop,
    scatter_orders,
    with_stops,
)
from trbot.scenario.layout import suggested_stops
from trbot.spreadsheets.coordinates import from_gcj02
from trbot.streets import Closure
from trbot.ui.work.workspace import Workspace

Kind = Literal["depot", "order", "stop", "closure"]


@dataclass(frozen=True)
class Ref:
    """Names a thing on the map, and goes on naming it while others come and go."""

    kind: Kind
    id: str = ""

    def __str__(self) -> str:
        return f"{self.kind} {self.id}" if self.kind in ("order", "stop") else f"the {self.kind}"


DEPOT = Ref("depot")


def closure_ref(closure: Closure) -> Ref:
    return Ref("closure", f"{closure.way}/{closure.start}/{closure.end}")


def has_gcj02(scenario: Scenario) -> bool:
    """Whether Chinese map services shift the coordinates of this town."""
    return from_gcj02(scenario.depot) != scenario.depot


def add(workspace: Workspace, kind: Kind, point: Point, **fields: Any) -> Ref:
    """A new order or stop. There is one depot, so that one moves."""
    with workspace.lock:
        if kind == "order":
            workspace.edit("adding an order", lambda scenario: add_order(scenario, point, **fields))
            return Ref(kind, workspace.scenario.orders[-1].id)
        if kind == "stop":
            workspace.edit("adding a stop", lambda scenario: add_stop(scenario, point, **fields))
            return Ref(kind, workspace.scenario.stops[-1].id)
        move(workspace, DEPOT, point)
        return DEPOT


def add_typed(workspace: Workspace, kind: Kind, where: str, *, gcj02: bool = False) -> Ref:
    fields = _position(where, workspace.scenario, gcj02, with_address=kind == "order")
    return add(workspace, kind, (fields.pop("lat"), fields.pop("lon")), **fields)


def move(workspace: Workspace, ref: Ref, point: Point) -> None:
    workspace.edit(f"moving {ref}", lambda scenario: _changed(scenario, ref, {"lat": point[0], "lon": point[1]}))


def change(workspace: Workspace, cells: Mapping[Ref, Mapping[str, Any]], *, gcj02: bool = False) -> None:
    """Apply typed values, all or none. Their keys are those of `_READERS`, or a field's own name."""

    def apply(scenario: Scenario) -> Scenario:
        for ref, typed in cells.items():
            scenario = _changed(scenario, ref, _read(typed, ref, scenario, gcj02))
        return scenario

    workspace.edit(f"editing {next(iter(cells)) if len(cells) == 1 else 'the table'}", apply)


def delete(workspace: Workspace, ref: Ref) -> None:
    if ref.kind == "closure":
        workspace.edit("reopening a street", lambda scenario: _changed_closure(scenario, ref, lambda closure: []))
    elif ref.kind == "depot":
        raise InputError("Every day needs a depot. Drag it to another place instead.")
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
    def apply(scenario: Scenario) -> Scenario:
        base = replace(scenario, orders=()) if instead else scenario
        return replace(base, orders=(*base.orders, *scatter_orders(base, count, seed=seed, windows=windows)))

    workspace.edit("scattering orders", apply)


def take_orders(workspace: Workspace, orders: Sequence[Order], *, instead: bool, **scenario_changes: Any) -> None:
    """Take imported orders in place of those there, or beside them. `scenario_changes` join the same undo step."""

    def apply(scenario: Scenario) -> Scenario:
        if instead:
            return replace(scenario, orders=orders, stop_demand=(), driver_orders=frozenset(), **scenario_changes)
        return replace(scenario, orders=(*scenario.orders, *orders), **scenario_changes)

    workspace.edit("importing orders", apply)


def take_stops(workspace: Workspace, stops: Sequence[StopSite], *, instead: bool) -> None:
    workspace.edit("importing stops", lambda now: with_stops(now, stops if instead else (*now.stops, *stops)))


def clear_orders(workspace: Workspace) -> None:
    workspace.edit("deleting all orders", lambda scenario: replace(scenario, orders=()))


def suggest_afresh(workspace: Workspace) -> None:
    workspace.edit("suggesting stops", lambda scenario: replace(scenario, stops=(), stop_demand=()))


def _changed(scenario: Scenario, ref: Ref, fields: Mapping[str, Any]) -> Scenario:
    if ref.kind == "order":
        return change_order(scenario, ref.id, **fields)
    if ref.kind == "stop":
        return change_stop(scenario, ref.id, **fields)
    if ref.kind == "closure":
        return _changed_closure(scenario, ref, lambda closure: [replace(closure, **fields)])
    point = fields.get("lat", scenario.depot[0]), fields.get("lon", scenario.depot[1])
    return replace(scenario, depot=point, depot_flipped=fields.get("flipped", scenario.depot_flipped))


def _changed_closure(scenario: Scenario, ref: Ref, become: Callable[[Closure], list[Closure]]) -> Scenario:
    closures = [new for old in scenario.closures for new in (become(old) if closure_ref(old) == ref else [old])]
    return replace(scenario, closures=closures)


_READERS: dict[str, Callable[[str], object]] = {
    "id": str.strip,
    "name": str.strip,
    "weight_kg": parse_weight,
    "earliest": parse_clock,
    "deadline": parse_clock,
}


def _read(typed: Mapping[str, Any], ref: Ref, scenario: Scenario, gcj02: bool) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in typed.items():
        if name == "where":
            fields |= _position(value or "", scenario, gcj02, with_address=ref.kind == "order")
        else:
            fields[name] = _READERS[name](value or "") if name in _READERS else value
    return fields


def _position(text: str, scenario: Scenario, gcj02: bool, *, with_address: bool) -> dict[str, Any]:
    if not text.strip():
        raise InputError("Type an address, or a latitude and a longitude such as 60.1699, 24.9384.")
    lat, lon = parse_point(text, scenario.town, gcj02)
    try:
        parse_point(text)
    except InputError:  # so it was an address
        return {"lat": lat, "lon": lon} | ({"address": text.strip()} if with_address else {})
    return {"lat": lat, "lon": lon}
