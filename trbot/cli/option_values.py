"""Reading the text of a day's options. An error begins with the option's name."""

import difflib
import math
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from trbot.cli.day_options import DayOptions
from trbot.errors import InputError
from trbot.scenario import DEPOT_FIELDS, SETTINGS, Depot, Point
from trbot.spreadsheets import parse_point
from trbot.spreadsheets.typed_fields import parse_depot, parse_field
from trbot.streets import Closure, Town
from trbot.streets.closures import ClosedTo, Direction

_BEARINGS = {"northbound": 0, "eastbound": 90, "southbound": 180, "westbound": 270}
_CLOSED_TO: dict[frozenset[str], ClosedTo] = {frozenset({"trucks"}): "trucks", frozenset({"robots"}): "robots"}
_CLOSURE_WORDS = re.compile(rf"\b(?:trucks|robots|{'|'.join(_BEARINGS)})\b", re.IGNORECASE)
_ALONG_THE_STREET = 0.4  # the cosine of the widest angle between a street and the direction named for it


def tell(message: str) -> None:
    """Print a warning on stderr."""
    print("trbot:", message, file=sys.stderr)


@contextmanager
def naming(option: str) -> Iterator[None]:
    """Put the option's name before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{option}: {error}") from error


def pairs(option: str, given: list[str] | None) -> Iterator[tuple[str, str]]:
    """The name, as it is written in Python, and the value of each NAME=VALUE."""
    for name, value in _split(option, given):
        yield name.casefold().replace("-", "_"), value


def setting_changes(options: DayOptions) -> dict[str, Any]:
    """The checked value of each setting that `--set` or an option of its own gives, by name."""
    named = {
        ("--trucks", "trucks"): options.trucks,
        ("--robots", "robots_per_truck"): options.robots,
        ("--stops", "stop_count"): None if stops_file(options) else options.stops,
        ("--policy", "policy"): options.policy,
        ("--driver", "driver_delivers"): options.driver,
        ("--start", "start"): options.start,
        ("--date", "date"): options.date,
    }
    texts = {(f"--set {name}", name): text for name, text in pairs("--set", options.settings)} | named
    changes = {}
    for (option, name), text in texts.items():
        if name not in SETTINGS:
            likely = difflib.get_close_matches(name, SETTINGS) or SETTINGS
            raise InputError(f'--set: There is no setting "{name}". Try {", ".join(likely)}.')
        if text is not None:
            with naming(option):
                changes[name] = parse_field(SETTINGS[name], str(text))
    return changes


def stops_file(options: DayOptions) -> Path | None:
    """The file that `--stops` names, unless it gives a count."""
    stops = options.stops
    return None if stops is None or re.fullmatch(r"\s*[-+]?[\d.]+\s*", stops) else Path(stops)


def point_of(option: str, text: str, options: DayOptions, town: Town | None = None) -> Point:
    """(lat, lon) from coordinates; or, with a town, from an address too."""
    with naming(option):
        return parse_point(text, town, options.gcj02)


def depot_approach(options: DayOptions) -> dict[str, float | None]:
    """The fields of a `Depot` that `--depot-approach` gives. A figure that is left out is estimated."""
    if options.depot_approach is None:
        return {}
    with naming("--depot-approach"):
        minutes, _, km = options.depot_approach.partition(";" if ";" in options.depot_approach else ",")
        if options.depot_approach.count(",") > 1 and ";" not in options.depot_approach:
            raise InputError("Give the minutes and the kilometres, such as 20,12.5.")
        return {
            name: parse_field(DEPOT_FIELDS[name], text)
            for name, text in (("approach_min", minutes), ("approach_km", km))
        }


def other_depots(options: DayOptions, town: Town) -> list[Depot]:
    """The depots of `--other-depot`."""
    given = list(_split("--other-depot", options.other_depots))
    with naming("--other-depot"):
        return [Depot(name, *parse_depot(place, town, options.gcj02)) for name, place in given]


def closure_of(text: str, options: DayOptions, town: Town) -> Closure:
    """From a point and some words, such as "60.17,24.94 trucks northbound"."""
    words = {word.casefold() for word in _CLOSURE_WORDS.findall(text)}
    point = point_of("--close", _CLOSURE_WORDS.sub("", text).strip(" ,;"), options, town)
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


def _split(option: str, given: list[str] | None) -> Iterator[tuple[str, str]]:
    for pair in given or ():
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise InputError(f'{option} takes a name, "=" and a value, not "{pair}". See --help.')
        yield name.strip(), value.strip()
