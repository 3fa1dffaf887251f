"""A scenario, less its town, as the dictionary that its file holds. Writes format version 2, and reads 1 and 2."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields
from typing import Any

from trbot.errors import InputError
from trbot.model import Plan
from trbot.model.documents import Document, plan_from_dict, plan_to_dict
from trbot.model.fields import require_whole, shown
from trbot.scenario.definition import Scenario
from trbot.scenario.limits import MAX_DAYS, MAX_DEPOTS, MAX_ORDERS, MAX_STOPS, require_count
from trbot.scenario.migration import VERSION_1_SETTINGS
from trbot.scenario.pins import Pin, RouteRecord, TruckId
from trbot.scenario.places import MAIN_DEPOT, Depot, LeftOutRow, Order, OrderDay, StopSite, checked_point
from trbot.scenario.settings import SETTINGS, Settings
from trbot.scenario.vehicles import MAX_KINDS, VehicleKind
from trbot.streets import Closure, Town

FORMAT = "trbot-scenario"
VERSION = 2
_MAX_CLOSURES = 100_000
_MAX_LEFT_OUT = 1 << 21


def scenario_to_dict(scenario: Scenario) -> Document:
    """Everything but the town, in the types that JSON has."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "name": scenario.name,
        "depot": list(scenario.depot),
        "depot_flipped": scenario.depot_flipped,
        "depot_name": scenario.depot_name,
        "depot_approach_min": scenario.depot_approach_min,
        "depot_approach_km": scenario.depot_approach_km,
        "depot_confirmed": scenario.depot_confirmed,
        "other_depots": [asdict(depot) for depot in scenario.other_depots],
        "settings": _settings_to_dict(scenario.settings),
        "predates_rules": scenario.predates_rules,
        "orders": _orders_to_list(scenario.orders),
        "stops": [asdict(stop) for stop in scenario.stops],
        "closures": [asdict(closure) for closure in scenario.closures],
        "driver_orders": sorted(scenario.driver_orders),
        "stop_demand": [list(point) for point in scenario.stop_demand],
        "left_out": [asdict(row) for row in scenario.left_out],
        "other_days": [{"label": label, "orders": _orders_to_list(orders)} for label, orders in scenario.other_days],
        "pins": [asdict(pin) for pin in scenario.pins],
        "locks": [_lock_to_dict(lock) for lock in scenario.locks],
        "held_back": sorted(scenario.held_back),
    }


def scenario_from_dict(document: object, town: Town) -> Scenario:
    """The reverse of `scenario_to_dict`. An unknown key is passed over.

    An absent key takes its default, except that in version 1 the rules that it did not have are off.
    """
    document = require_readable(document)
    is_version_1, demand = document["version"] == 1, _list(document, "stop_demand", MAX_ORDERS)
    return Scenario(
        town,
        checked_point(document.get("depot", ()), "The depot"),
        _records(Order, document, "orders", MAX_ORDERS),
        stops_in(document, "stops"),
        closures=_records(Closure, document, "closures", _MAX_CLOSURES),
        settings=_settings(document.get("settings", {}), VERSION_1_SETTINGS if is_version_1 else {}),
        name=str(document.get("name", "")),
        depot_flipped=bool(document.get("depot_flipped")),
        driver_orders=frozenset(map(str, _list(document, "driver_orders", MAX_ORDERS))),
        stop_demand=tuple(checked_point(point, "A point of stop_demand") for point in demand),
        depot_name=document.get("depot_name", MAIN_DEPOT),
        depot_approach_min=document.get("depot_approach_min"),
        depot_approach_km=document.get("depot_approach_km"),
        depot_confirmed=bool(document.get("depot_confirmed", True)),
        other_depots=_records(Depot, document, "other_depots", MAX_DEPOTS),
        left_out=_records(LeftOutRow, document, "left_out", _MAX_LEFT_OUT),
        other_days=[_other_day(entry) for entry in _list(document, "other_days", MAX_DAYS)],
        predates_rules=is_version_1 or bool(document.get("predates_rules")),
        pins=[_record(Pin, _with_truck(entry, "pins"), "A pin") for entry in _list(document, "pins", MAX_ORDERS)],
        locks=[_lock(entry) for entry in _list(document, "locks", MAX_ORDERS)],
        held_back=frozenset(map(str, _list(document, "held_back", MAX_ORDERS))),
    )


def stops_in(document: Document, key: str) -> list[StopSite]:
    """The stops that a scenario's document lists under `key`."""
    return _records(StopSite, document, key, MAX_STOPS)


def require_readable(document: object) -> Document:
    """The document itself, if it is a scenario in a version that this release reads."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("It is not a trbot scenario, or is damaged. Choose a file that trbot saved.")
    require_whole(document.get("version"), "Its version", low=1)
    if document["version"] > VERSION:
        raise InputError(
            f"It was saved by a newer trbot (format version {document['version']}; this one reads up to {VERSION}). "
            "Upgrade trbot."
        )
    return document


def _settings_to_dict(settings: Settings) -> Document:
    """Every setting is written, so that a later change of a default leaves the file's meaning alone."""
    values = {name: spec.checked(getattr(settings, name)) for name, spec in SETTINGS.items()}
    date = settings.date and settings.date.isoformat()
    return values | {"date": date, "other_kinds": [asdict(kind) for kind in settings.other_kinds]}


def _settings(entry: object, absent: Mapping[str, Any]) -> Settings:
    values = _mapping(entry, "settings")
    other_kinds = _records(VehicleKind, values, "other_kinds", MAX_KINDS)
    settings: Settings = _record(Settings, {**absent, **values, "other_kinds": other_kinds}, "settings")
    return settings


def _orders_to_list(orders: Iterable[Order]) -> list[Document]:
    """Only what differs from an order's defaults, since most orders use few of the attributes."""
    defaults = {entry.name: entry.default for entry in fields(Order)}
    return [
        {name: value for name, value in vars(order).items() if value != defaults[name]} | {"extra": dict(order.extra)}
        for order in orders
    ]


def _lock_to_dict(lock: RouteRecord) -> Document:
    route = plan_to_dict(Plan((lock.route,)))["routes"][0]
    places = {"orders": list(lock.orders), "stops": list(lock.stops), "points": [list(point) for point in lock.points]}
    return {"truck": asdict(lock.truck), "route": route, **places}


def _lock(entry: object) -> RouteRecord:
    values = _with_truck(entry, "locks")
    (route,) = plan_from_dict(plan_to_dict(Plan(())) | {"routes": [values.get("route")]}).routes
    lock: RouteRecord = _record(RouteRecord, values | {"route": route}, "A locked route")
    return lock


def _with_truck(entry: object, key: str) -> dict[str, Any]:
    values = _mapping(entry, f"An entry of {key}")
    return {**values, "truck": _record(TruckId, values.get("truck"), f"A truck in {key}")}


def _other_day(entry: object) -> OrderDay:
    day = _mapping(entry, "An entry of other_days")
    return OrderDay(day.get("label", ""), tuple(_records(Order, day, "orders", MAX_ORDERS)))


def _list(document: Mapping[str, Any], key: str, limit: int) -> list[Any]:
    entries = document.get(key, [])
    if not isinstance(entries, list):
        raise InputError(f"{key} must be a list, not {shown(entries)}.")
    require_count(len(entries), limit, key)
    return entries


def _mapping(entry: object, what: str) -> Mapping[str, Any]:
    if not isinstance(entry, Mapping):
        raise InputError(f"{what} must be an object in braces, not {shown(entry)}.")
    return entry


def _records(record_type: Any, document: Mapping[str, Any], key: str, limit: int) -> list[Any]:
    return [_record(record_type, entry, f"An entry of {key}") for entry in _list(document, key, limit)]


def _record(record_type: Any, entry: object, what: str) -> Any:
    values = _mapping(entry, what)
    try:
        return record_type(**{field.name: values[field.name] for field in fields(record_type) if field.name in values})
    except TypeError as error:
        raise InputError(f"{what} lacks a field that it needs: {shown(entry)}.") from error
