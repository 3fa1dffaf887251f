"""Reading what is typed for a place into the fields of its record."""

import re
from collections.abc import Mapping
from typing import Any

from trbot.errors import InputError
from trbot.scenario import DEPOT_FIELDS, ORDER_FIELDS, Order, Scenario
from trbot.scenario.clock import DAY
from trbot.scenario.vehicles import name_key
from trbot.spreadsheets.coordinates import parse_pair
from trbot.spreadsheets.typed import parse_point
from trbot.spreadsheets.typed_fields import parse_depot, parse_field
from trbot.ui.work.place_ref import Kind, Ref

_SPECS = {"order": ORDER_FIELDS, "depot": DEPOT_FIELDS}
_OUTSIDE_HINT = "For a depot outside the map, type its latitude and longitude."


def read_fields(typed: Mapping[str, Any], ref: Ref, scenario: Scenario, gcj02: bool) -> dict[str, Any]:
    """The new values of a place's fields. `typed` holds text or ready values by field, and its position as "where"."""
    fields: dict[str, Any] = {}
    for name, value in typed.items():
        spec = _SPECS.get(ref.kind, {}).get(name)
        if name == "where":
            fields |= read_position(value or "", ref.kind, scenario, gcj02)
        elif spec and spec.advanced and value in (None, ""):  # an empty cell switches an order's rule off
            fields[name] = spec.default
        elif spec and (value is None or isinstance(value, str)):
            fields[name] = parse_field(spec, value or "", scenario.settings.currency)
        else:
            fields[name] = (value or "").strip() if name in ("id", "name") else value
    order = next((order for order in scenario.orders if order.id == ref.id), None) if ref.kind == "order" else None
    if order:
        _check_kinds(fields.get("vehicles", ()), order, scenario)
        if scenario.settings.day_end > DAY and fields.keys() & {"earliest", "deadline"}:
            fields |= _night_window(fields.get("earliest", order.earliest), fields.get("deadline", order.deadline))
    return fields


def read_position(text: str, kind: Kind, scenario: Scenario, gcj02: bool) -> dict[str, Any]:
    """`lat` and `lon` from coordinates or an address, and for an order its address. Only a depot may be off the map."""
    if not (text := text.strip()):
        raise InputError("Type an address, or a latitude and a longitude such as 60.1699, 24.9384.")
    if _is_address(text):
        return _find_address(text, kind, scenario)
    lat, lon = (parse_depot if kind == "depot" else parse_point)(text, scenario.town, gcj02)
    return {"lat": lat, "lon": lon}


def _is_address(text: str) -> bool:
    try:
        parse_pair(text)
    except InputError:
        return bool(re.search(r"[^\W\d]{2}", text))
    return False


def _find_address(text: str, kind: Kind, scenario: Scenario) -> dict[str, Any]:
    try:
        match = scenario.town.match_address(text)
    except InputError as error:
        if kind == "depot":
            raise InputError(f"{error} {_OUTSIDE_HINT}") from error
        raise
    position = {"lat": match.address.lat, "lon": match.address.lon}
    if kind == "order":
        return position | {"address": text, "approximate": match.reason}
    # A depot's or a stop's record has no place for a doubt, so it is put to the planner now.
    if match.reason:
        near = f"{match.address.lat:.6f}, {match.address.lon:.6f}"
        raise InputError(f"{match.reason} To take that place, type {near}.")
    return position


def _check_kinds(names: tuple[str, ...], order: Order, scenario: Scenario) -> None:
    kinds = [kind.vehicle_name for kind in scenario.settings.kinds]
    known = {name_key(name) for name in (*kinds, *order.vehicles)}
    for name in names:
        if name_key(name) not in known:
            raise InputError(f'No kind of vehicle is called "{name}". The fleet has: {", ".join(kinds)}.')


def _night_window(earliest: float | None, deadline: float | None) -> dict[str, float]:
    """On a night shift, a window runs from its start to the next time that the clock shows its end."""
    if earliest is None or deadline is None or 0 <= deadline - earliest <= DAY:
        return {}
    return {"earliest": earliest % DAY, "deadline": earliest % DAY + (deadline - earliest) % DAY}
