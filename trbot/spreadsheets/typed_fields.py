"""A declared value as text and back: the same on a form, in the editor and after `--set`."""

import datetime
import re
from collections.abc import Callable
from typing import Any

from trbot.errors import InputError
from trbot.model.fields import shown
from trbot.scenario.clock import DAY, LATEST, MINUTE, format_clock
from trbot.scenario.declaration import FieldSpec, TimeSpan
from trbot.scenario.places import Point
from trbot.spreadsheets.numbers import parse_number, parse_weight
from trbot.spreadsheets.typed import parse_clock, parse_point, parse_window
from trbot.streets import Town

_SWITCHES = {"yes": True, "true": True, "on": True, "1": True, "no": False, "false": False, "off": False, "0": False}
_NOTHING = ("", "none", "null", "off", "-")
# A depot further from the map than this is taken for swapped, if swapping brings it this many times nearer.
_NEAR_M, _FAR_LIKELIER = 50_000, 5


def parse_field(spec: FieldSpec, text: str, currency: str = "") -> Any:
    """The checked value that a typed text means. It may carry its unit. An error names the field by its label."""
    text = text.strip()
    if spec.optional and text.casefold() in (*_NOTHING, spec.none_label):
        return None
    try:
        value = _number(spec, text, currency) if spec.type in ("whole", "number") else _READERS[spec.type](spec, text)
    except InputError as error:
        raise InputError(f"{spec.label}: {error}") from error
    is_off = spec.optional and value == 0
    if spec.type in ("whole", "number") and not is_off and not spec.low <= value <= spec.high:
        bounds = f"from {spec.low:,.16g} to {spec.high:,.16g} {spec.unit.format(currency=currency)}".strip()
        raise InputError(f"{spec.label} must be {bounds}, not {text}.")
    return spec.checked(value, spec.label)


def parse_depot(text: str, town: Town, gcj02: bool = False) -> Point:
    """A depot's (lat, lon), from an address on the map or from coordinates, which may lie outside it."""
    try:
        return parse_point(text, town, gcj02)
    except InputError as refusal:
        try:
            lat, lon = parse_point(text, None, gcj02)
        except InputError:
            raise refusal from None
    if town.bounds.metres_outside(lon, lat) * _FAR_LIKELIER < town.bounds.metres_outside(lat, lon) > _NEAR_M:
        raise InputError(f"Its latitude and longitude ({lat:g}, {lon:g}) look swapped. Put the latitude first.")
    return lat, lon


def typed_form(spec: FieldSpec, value: Any) -> str:
    """Text without a unit, which `parse_field` reads back as the same value. Times are to the minute."""
    if value is None:
        return ""
    if spec.type in ("whole", "number"):
        return number_text(value)
    return str(value) if spec.type in ("choice", "date") else spec.text(value)


def number_text(value: float) -> str:
    """A number written so that no country reads it otherwise."""
    text = f"{value:.12g}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text  # 1.125 could also mean 1125


def _number(spec: FieldSpec, text: str, currency: str) -> float:
    unit = spec.unit.format(currency=currency)
    bare = text.removesuffix(unit).removesuffix(unit.removeprefix(currency))
    if not (bare := bare.removeprefix(currency).removesuffix(currency).strip()):
        raise InputError("Give a number.")
    return parse_weight(text) if unit == "kg" and not text.startswith("-") else parse_number(bare)


def _clock(spec: FieldSpec, text: str) -> float:
    bare = re.sub(r"\s+\+1$", "", text)
    seconds = parse_clock(bare)
    if seconds is None or (seconds := seconds + (DAY if bare != text else 0)) > spec.high:
        latest = format_clock(min(spec.high, LATEST) // MINUTE * MINUTE)
        raise InputError(f"Give a time of day, such as 08:00, up to {latest}.")
    return seconds


def _spans(spec: FieldSpec, text: str) -> list[TimeSpan]:
    spans = []
    for part in filter(None, map(str.strip, re.split(r"[,;&]|\band\b", text))):
        sides = part.split("-")
        begins, ends = (
            [_clock(spec, side) for side in sides] if "+1" in part and len(sides) == 2 else parse_window(part)
        )
        if begins is None or ends is None:
            raise InputError(f"{shown(part)} needs a start and an end, such as 12:00-13:00.")
        spans.append((begins, ends))
    return spans


def _choice(spec: FieldSpec, text: str) -> str:
    by_label = {label.casefold(): value for value, label in spec.choices.items()}
    return by_label.get(text.casefold(), re.sub(r"\b[-\s]+\b", "_", text.casefold()))


def _date(spec: FieldSpec, text: str) -> datetime.date | str:
    """Dates with slashes are refused: countries differ on whether the day or the month comes first."""
    if text.casefold() in ("today", "tomorrow"):
        return datetime.date.today() + datetime.timedelta(days=text.casefold() == "tomorrow")
    if dotted := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", text):
        return f"{dotted[3]}-{dotted[2]:0>2}-{dotted[1]:0>2}"
    return text


_READERS: dict[str, Callable[[FieldSpec, str], Any]] = {
    "clock": _clock,
    "spans": _spans,
    "choice": _choice,
    "date": _date,
    "switch": lambda spec, text: _SWITCHES.get(text.casefold(), text),
    "names": lambda spec, text: re.split(r"[,;]", text),
    "text": lambda spec, text: text,
}
