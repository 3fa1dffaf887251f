"""From the options in `Inputs` to a scenario."""

import difflib
import math
import re
import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

from trbot.cli.inputs import Inputs
from trbot.errors import InputError
from trbot.model import Plan
from trbot.scenario import (
    DRIVER_MODES,
    RANGES,
    ColumnReading,
    Imported,
    Point,
    Scenario,
    Settings,
    demo_scenario,
    open_scenario,
    parse_clock,
    parse_number,
    parse_point,
    read_orders,
    read_stops,
    require_rows,
    surroundings,
    with_stops,
)
from trbot.streets import MAX_DOWNLOAD_KM2, Bounds, Closure, Place, Town, download_town, load_town, search_places
from trbot.streets.closures import ClosedTo, Direction
from trbot.streets.loading import CROP_MARGIN_M

Progress = Callable[[str, float], None] | None
T = TypeVar("T")

_SOURCES = "a scenario file, --demo, --streets FILE, --place NAME, --radius KM or --rectangle S,W,N,E"
_BEARINGS = {"northbound": 0, "eastbound": 90, "southbound": 180, "westbound": 270}
_CLOSED_TO: dict[frozenset[str], ClosedTo] = {frozenset({"trucks"}): "trucks", frozenset({"robots"}): "robots"}
_CLOSURE_WORDS = re.compile(rf"\b(?:trucks|robots|{'|'.join(_BEARINGS)})\b", re.IGNORECASE)
_ALONG_THE_STREET = 0.4  # the cosine of the widest angle between a street and the direction named for it
_SWITCHES = {"yes": True, "true": True, "on": True, "1": True, "no": False, "false": False, "off": False, "0": False}


def load_scenario(inputs: Inputs, progress: Progress) -> tuple[Scenario, Plan | None]:
    changes = _setting_changes(inputs)  # first, so that a slip need not wait for the map to load
    scenario, plan = _base(inputs, progress)
    town, settings = scenario.town, replace(scenario.settings, **changes)
    if inputs.depot is not None:
        scenario = replace(scenario, depot=_point("--depot", inputs.depot, inputs, town), depot_flipped=False)
    if inputs.orders:
        imported = read_orders(inputs.orders, town=town, capacity_kg=settings.truck_capacity_kg, **_for_orders(inputs))
        scenario = replace(scenario, orders=_accepted(imported, "--answer"), stop_demand=())
    closures = [_closure(text, inputs, town) for text in inputs.closures or ()]
    scenario = replace(scenario, settings=settings, closures=(*scenario.closures, *closures))
    if path := _stops_file(inputs):
        stops = _accepted(read_stops(path, town=town, **_for_stops(inputs)), "--stop-answer")
        scenario = replace(scenario, stops=stops) if "stop_count" in changes else with_stops(scenario, stops)
    return scenario, plan


def tell(message: str) -> None:
    print("trbot:", message, file=sys.stderr)


def _base(inputs: Inputs, progress: Progress) -> tuple[Scenario, Plan | None]:
    demo = inputs.demo or inputs.demo_town is not None
    given = [inputs.scenario, demo, inputs.streets, inputs.place or inputs.radius, inputs.rectangle]
    if sum(map(bool, given)) != 1:
        raise InputError(f"Say where to plan with {'only ' if any(given) else ''}one of {_SOURCES}.")
    if inputs.centre and (inputs.place or not inputs.radius):
        raise InputError("--centre goes with --radius, and not with --place.")
    if inputs.scenario:
        return open_scenario(inputs.scenario)
    if demo:
        return demo_scenario(inputs.demo_town or "helsinki"), None
    if not inputs.orders or not inputs.depot:
        raise InputError(
            f"A map needs {'--depot LAT,LON' if inputs.orders else '--orders FILE and --depot LAT,LON'} too."
        )
    around = _surroundings(inputs)
    if inputs.streets:
        town = load_town(inputs.streets, around=around, progress=progress)
    else:
        area, name = _area(inputs, around)
        town = download_town(area, name=name, progress=progress)
    for note in town.notes:
        tell(note)
    return Scenario(town, town.bounds.centre), None


def _area(inputs: Inputs, around: Bounds | None) -> tuple[Bounds | Place, str | None]:
    """What to download, and its name if it has one."""
    if inputs.rectangle:
        with _naming("--rectangle"):
            sides = inputs.rectangle.split(";" if ";" in inputs.rectangle else ",")
            if len(sides) != 4:
                raise InputError("Give four numbers: south, west, north, east.")
            return Bounds(*(parse_number(side.replace(",", "."), ".") for side in sides)), None
    if not inputs.place:
        option, text = ("--centre", inputs.centre) if inputs.centre else ("--depot", inputs.depot or "")
        return Bounds.around([_point(option, text, inputs)], _radius_metres(inputs)), None
    if not (places := search_places(inputs.place)):
        raise InputError(f'No place called "{inputs.place}" was found. Check the spelling, or add its country.')
    # Of several places with one name, the orders show which is meant.
    near = [place for place in places if around and place.bounds.contains(*around.centre)]
    place = (near or places)[0]
    name = place.name.partition(",")[0]
    if inputs.radius:
        return Bounds.around([(place.lat, place.lon)], _radius_metres(inputs)), name
    if around and near and place.bounds.area_km2 > MAX_DOWNLOAD_KM2:
        print(f"{name} covers {place.bounds.area_km2:,.0f} km², so only the orders' surroundings are downloaded.")
        return around.grown(CROP_MARGIN_M), name
    return place, name


def _radius_metres(inputs: Inputs) -> float:
    with _naming("--radius"):
        if not (metres := 1000 * parse_number((inputs.radius or "").casefold().removesuffix("km"))) > 0:
            raise InputError("Give a distance in kilometres, above 0.")
    return metres


def _surroundings(inputs: Inputs) -> Bounds | None:
    """The rectangle round the depot, orders and stops. The files are read here first, so that they fail early."""
    files: list[Imported[Any]] = [read_orders(inputs.orders or "", **_for_orders(inputs))]
    if path := _stops_file(inputs):
        files.append(read_stops(path, **_for_stops(inputs)))
    try:
        depot = _point("--depot", inputs.depot or "", inputs)
    except InputError:
        if not re.search(r"[^\W\d]{2}", inputs.depot or ""):
            raise
        depot = None  # an address, which only the map can place
    return surroundings(files, depot)


def _point(option: str, text: str, inputs: Inputs, town: Town | None = None) -> Point:
    with _naming(option):
        return parse_point(text, town, inputs.gcj02)


def _closure(text: str, inputs: Inputs, town: Town) -> Closure:
    """From a point and some words, such as "60.17,24.94 trucks northbound"."""
    words = {word.casefold() for word in _CLOSURE_WORDS.findall(text)}
    point = _point("--close", _CLOSURE_WORDS.sub("", text).strip(" ,;"), inputs, town)
    if not (street := town.street_at(*point)):
        raise InputError(f"--close: There is no street at {text}. Give a point on the street to close.")
    closed_to = _CLOSED_TO.get(frozenset(words & {"trucks", "robots"}), "both")
    direction: Direction = "both"
    for word in words & _BEARINGS.keys():
        along = math.cos(math.radians(street.heading - _BEARINGS[word]))
        if abs(along) < _ALONG_THE_STREET or direction != "both":
            raise InputError(f"--close: {street.name} does not run {word} here. Give one of its two directions.")
        direction = "forward" if along > 0 else "backward"
    print(f"Closed: {', '.join([street.name, *sorted(words)])}")
    return street.closure(direction, closed_to)


def _stops_file(inputs: Inputs) -> Path | None:
    return None if inputs.stops is None or re.fullmatch(r"\s*[-+]?[\d.]+\s*", inputs.stops) else Path(inputs.stops)


def _for_orders(inputs: Inputs) -> dict[str, Any]:
    answers = dict(_pairs("--answer", inputs.answers))
    return {"columns": _columns("--column", inputs.columns), "answers": answers, "gcj02": inputs.gcj02}


def _for_stops(inputs: Inputs) -> dict[str, Any]:
    answers = dict(_pairs("--stop-answer", inputs.stop_answers))
    return {"columns": _columns("--stop-column", inputs.stop_columns), "answers": answers, "gcj02": inputs.gcj02}


def _columns(option: str, given: list[str] | None) -> dict[str, str | None]:
    return {header: None if role == "none" else role for role, header in _pairs(option, given)}


def _pairs(option: str, given: list[str] | None) -> Iterator[tuple[str, str]]:
    for pair in given or ():
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise InputError(f'{option} takes a name, "=" and a value, not "{pair}". See --help.')
        yield name.strip().casefold().replace("-", "_"), value.strip()


def _accepted(imported: Imported[T], option: str) -> tuple[T, ...]:
    causes = {re.sub(r'".*"|[\d.,]+', "", bad_row.cause) for bad_row in imported.bad_rows}
    if imported.rows or len(causes) > 1:  # if every row fails in one way, the error's own line says it all
        for line in (*imported.notes, *imported.bad_rows):
            tell(f"{imported.name}: {line}")
    rows = require_rows(imported, lambda key, answer: f"{option} {shlex.quote(f'{key}={answer}')}")
    if imported.bad_rows:
        tell(f"{imported.name}: {len(imported.bad_rows)} row(s) left out, {len(rows)} kept.")
    print(f"Read {imported.name}: {', '.join(map(_reading, imported.columns))}")
    return rows


def _reading(column: ColumnReading) -> str:
    role = f" as {column.role}" if column.role not in (None, column.header) else ""
    return f"{column.header}{role}{f' ({column.note})' if column.note else ''}"


def _setting_changes(inputs: Inputs) -> dict[str, Any]:
    named = {
        ("--trucks", "trucks"): inputs.trucks,
        ("--robots", "robots_per_truck"): inputs.robots,
        ("--stops", "stop_count"): None if _stops_file(inputs) else inputs.stops,
        ("--policy", "policy"): inputs.policy,
        ("--driver", "driver_delivers"): inputs.driver,
        ("--start", "start"): inputs.start,
    }
    changes: dict[str, Any] = {}
    for (option, name), text in [
        *((("--set", name), text) for name, text in _pairs("--set", inputs.settings)),
        *named.items(),
    ]:
        if text is not None:
            with _naming(option):
                changes[name] = _setting(name, str(text))
                Settings(**changes)
    return changes


def _setting(name: str, text: str) -> object:
    names = [field.name for field in fields(Settings)]
    if name not in names:
        likely = difflib.get_close_matches(name, names) or names
        raise InputError(f'There is no setting "{name}". Try {", ".join(likely)}.')
    if name == "start":
        if (start := parse_clock(text)) is None:
            raise InputError("Give a time of day, such as 08:00.")
        return start
    if name in RANGES:
        number = parse_number(text)
        return int(number) if number.is_integer() else number
    if isinstance(getattr(Settings, name), bool):
        return _SWITCHES.get(text.casefold(), text)
    modes = {label: mode for mode, label in DRIVER_MODES.items()}
    return text if name == "currency" else modes.get(text.casefold(), text.casefold())


@contextmanager
def _naming(option: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{option}: {error}") from error
