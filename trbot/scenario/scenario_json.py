"""A scenario, less its town, as the dictionary that its file holds. Format version 1."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from trbot.errors import InputError
from trbot.model.documents import Document
from trbot.model.fields import require_whole, shown
from trbot.scenario.definition import Scenario
from trbot.scenario.limits import MAX_ORDERS, MAX_STOPS, require_count
from trbot.scenario.places import Order, StopSite, checked_point
from trbot.scenario.settings import Settings
from trbot.streets import Closure, Town

FORMAT = "trbot-scenario"
VERSION = 1
_MAX_CLOSURES = 100_000


def scenario_to_dict(scenario: Scenario) -> Document:
    return {
        "format": FORMAT,
        "version": VERSION,
        "name": scenario.name,
        "depot": list(scenario.depot),
        "depot_flipped": scenario.depot_flipped,
        "settings": asdict(scenario.settings),
        "orders": [{**vars(order), "extra": dict(order.extra)} for order in scenario.orders],
        "stops": [asdict(stop) for stop in scenario.stops],
        "closures": [asdict(closure) for closure in scenario.closures],
        "driver_orders": sorted(scenario.driver_orders),
        "stop_demand": [list(point) for point in scenario.stop_demand],
    }


def scenario_from_dict(document: object, town: Town) -> Scenario:
    """A key that is absent takes its default, and one that is unknown is passed over."""
    document = require_readable(document)
    demand = _list(document, "stop_demand", MAX_ORDERS)
    return Scenario(
        town,
        checked_point(document.get("depot", ()), "The depot"),
        [_built(Order, entry, "An order") for entry in _list(document, "orders", MAX_ORDERS)],
        stops_in(document, "stops"),
        closures=[_built(Closure, entry, "A closure") for entry in _list(document, "closures", _MAX_CLOSURES)],
        settings=_built(Settings, document.get("settings", {}), "settings"),
        name=str(document.get("name", "")),
        depot_flipped=bool(document.get("depot_flipped")),
        driver_orders=frozenset(map(str, _list(document, "driver_orders", MAX_ORDERS))),
        stop_demand=tuple(checked_point(point, "A point of stop_demand") for point in demand),
    )


def stops_in(document: Document, key: str) -> list[StopSite]:
    return [_built(StopSite, entry, "A stop") for entry in _list(document, key, MAX_STOPS)]


def require_readable(document: object) -> Document:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("It is not a trbot scenario, or is damaged. Choose a file that trbot saved.")
    require_whole(document.get("version"), "Its version", low=1)
    if document["version"] > VERSION:
        raise InputError(
            f"It was saved by a newer trbot (format version {document['version']}; this one reads up to {VERSION}). "
            "Upgrade trbot."
        )
    return document


def _list(document: Document, key: str, limit: int) -> list[Any]:
    entries = document.get(key, [])
    if not isinstance(entries, list):
        raise InputError(f"{key} must be a list, not {shown(entries)}.")
    require_count(len(entries), limit, key)
    return entries


def _built(kind: Any, entry: object, what: str) -> Any:
    if not isinstance(entry, Mapping):
        raise InputError(f"{what} must be an object in braces, not {shown(entry)}.")
    try:
        return kind(**{field.name: entry[field.name] for field in fields(kind) if field.name in entry})
    except TypeError as error:
        raise InputError(f"{what} lacks a field that it needs: {shown(entry)}.") from error
