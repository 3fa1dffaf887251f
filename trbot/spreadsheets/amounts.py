"""Lengths of time, volumes, prices and counts, as people write them."""

import re

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, as_text, plain, quoted
from trbot.spreadsheets.numbers import amounts, is_number, parse_number
from trbot.spreadsheets.terms import Terms, Tokens, tokens

MINUTES_PER_UNIT = {"min": 1, "s": 1 / 60, "h": 60}
M3_PER_UNIT = {"m3": 1, "l": 0.001, "cm3": 1e-6, "ft3": 0.028316846592, "in3": 1.6387064e-5}
TIME_UNITS = {
    "min": Terms(
        "min, mins, minute, minutes, minuten, minutos, minuti, minuuttia, mn, m, мин, минут, минуты, 分钟, 分"
    ),
    "s": Terms("s, sec, secs, second, seconds, sek, sekunden, secondes, seg, segundos, secondi, сек, секунд, 秒"),
    "h": Terms("h, hr, hrs, hour, hours, std, stunden, heures, horas, ore, uur, ч, час, часов, часы, 小时"),
}
VOLUME_UNITS = {
    "cm3": Terms("cm3, ccm, cc, ml, см3, мл, 立方厘米"),
    "l": Terms("l, lt, ltr, litre, litres, liter, liters, litros, litri, litraa, dm3, л, литров, 升"),
    "ft3": Terms("ft3, cuft, cft, cubic feet, cubic ft"),
    "in3": Terms("in3, cu in, cubic inches"),
    "m3": Terms("m3, cbm, cubic metres, cubic meters, mc, м3, куб м, 立方米, 立方, 方"),
}
_CLOCK_FORM = re.compile(r"(?:1899-12-3[01][t ])?(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_NUMBER_AND_REST = re.compile(r"([\d.,' ]*\d)\s*(\D.*)?")
_CURRENCY = re.compile(r"^[^\d.,-]{1,4}|(?<=\d)[^\d]{1,5}$")


def unit_tokens(text: Cell) -> Tokens:
    """The words among which to look for a unit. The s of "Driver's break" is not one."""
    return tokens(re.sub(r"['’]s\b", "", as_text(text)))


def unit_named(text: Cell, units: dict[str, Terms]) -> str | None:
    """The first of the units that a header or a cell names."""
    return next((unit for unit, terms in units.items() if terms.occur_in(unit_tokens(text))), None)


def parse_minutes(cell: Cell, unit: str = "min", decimal: str | None = None) -> float:
    """Minutes, from "5", "90 s", "1h30", "0:05" or "PT5M". `unit` is that of a bare number: min, s or h."""
    text = plain(cell).removeprefix("pt").replace("'", "min")
    if clock := _CLOCK_FORM.fullmatch(text):
        minutes = 60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60
        return minutes / 60 if unit == "s" and not clock[3] else minutes  # 05:30 as minutes and seconds
    parts, total = amounts(cell if is_number(cell) else text), 0.0
    for number, word in parts:
        named = unit_named(word, TIME_UNITS) if word else unit if len(parts) == 1 else "min"
        if named is None or not is_number(number) or number.startswith("-"):
            break
        total += parse_number(number if isinstance(cell, str) else cell, decimal) * MINUTES_PER_UNIT[named]
    else:
        if parts:
            return round(total, 6)
    raise InputError(f"{quoted(cell)} is not a length of time. Write it like 5, 90 s or 1 h 30 min.")


def parse_volume(cell: Cell, unit: str = "m3", decimal: str | None = None) -> float:
    """Cubic metres. A unit in the cell counts before `unit`, which is a key of `M3_PER_UNIT`."""
    if is_number(cell) and (number := parse_number(cell, decimal)) >= 0:
        return round(number * M3_PER_UNIT[unit], 9)
    if (written := _NUMBER_AND_REST.fullmatch(plain(cell))) and (named := unit_named(written[2] or "", VOLUME_UNITS)):
        return round(parse_number(written[1], decimal) * M3_PER_UNIT[named], 9)
    raise InputError(f"{quoted(cell)} is not a volume. Write it like 0.05 m3 or 50 l.")


def parse_price(cell: Cell, decimal: str | None = None) -> float:
    """An amount of money, with or without its currency."""
    number = _CURRENCY.sub("", plain(cell)).strip() if isinstance(cell, str) else cell
    if not is_number(number) or (price := parse_number(number, decimal)) < 0:
        raise InputError(f"{quoted(cell)} is not a price. Write it like 7.50.")
    return price


def parse_count(cell: Cell, decimal: str | None = None) -> float:
    """How many, from "3", "3 pcs" or "x3"."""
    parts = amounts(plain(cell).removeprefix("x").strip())
    if len(parts) != 1 or not is_number(parts[0][0]) or parts[0][0].startswith("-"):
        raise InputError(f"{quoted(cell)} is not a quantity. Write it like 3.")
    return parse_number(parts[0][0] if isinstance(cell, str) else cell, decimal)
