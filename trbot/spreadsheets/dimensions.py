"""A parcel's volume from its length, width and height."""

import math
import re
from contextlib import suppress
from statistics import median

from trbot.errors import InputError
from trbot.spreadsheets.amounts import unit_named
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.imported import NO_COLUMN
from trbot.spreadsheets.numbers import parse_number
from trbot.spreadsheets.roles import SIDE_ROLES
from trbot.spreadsheets.terms import Terms

_UNITS = {
    "mm": Terms("mm, мм, 毫米"),
    "cm": Terms("cm, cms, см, 厘米"),
    "m": Terms("m, metres, meters, м, 米"),
    "ft": Terms("ft, feet"),
    "in": Terms("in, inch, inches"),
}
_METRES = {"mm": 0.001, "cm": 0.01, "m": 1, "ft": 0.3048, "in": 0.0254}
_LABELS = {"mm": "millimetres", "cm": "centimetres", "m": "metres", "ft": "feet", "in": "inches"}
_USUAL_SIDE = (4, 100)  # the median of sides with no unit that are taken for centimetres or inches
_SIDE = re.compile(r"""(\d+(?:[.,]\d+)?)\s*([^\W\d]*|")\.?""")
_TIMES = re.compile(r"\s*[x×х*]\s*")


def sides_in(cell: Cell) -> list[tuple[float, str | None]]:
    """Each length of "40", "40 cm" or "40x30x20 cm", with its unit if one is written. Empty for any other cell."""
    parts = [_SIDE.fullmatch(part) for part in _TIMES.split(plain(cell))]
    sides = [(part[1], part[2].replace('"', "in")) for part in parts if part]
    if len(sides) < len(parts) or any(word and not unit_named(word, _UNITS) for _, word in sides):
        return []
    return [
        (parse_number(number.replace(",", "."), "."), unit_named(word or sides[-1][1], _UNITS))
        for number, word in sides
    ]


class Dimensions:
    """Reads the volumes of rows from their sides, once the unit is settled. `is_imperial` tells of the weights."""

    def __init__(self, records: list[Record], roles: Roles, *, is_imperial: bool) -> None:
        bare: list[float] = []
        for record in records:
            with suppress(InputError):
                bare += [length for length, unit in _sides(record) if length and unit is None]
        self._unit = _settle_unit(bare, roles, is_imperial) if bare else "cm"

    def volume_m3(self, record: Record) -> float | None:
        """The volume of one item of the row, if it gives its sides."""
        if self._unit == NO_COLUMN or not (sides := _sides(record)):
            return None
        return round(math.prod(length * _METRES[unit or self._unit] for length, unit in sides), 9)


def _sides(record: Record) -> list[tuple[float, str | None]]:
    """All three sides, or none: a row with a gap has no volume."""
    cells = [record.get(role, "") for role in SIDE_ROLES]
    cells = [record.get("dimensions", "")] if any(map(is_empty, cells)) else cells
    if is_empty(cells[0]):
        return []
    if len(sides := [side for cell in cells for side in sides_in(cell)]) != len(SIDE_ROLES):
        shown = " x ".join(map(plain, cells))
        raise InputError(f"{quoted(shown)} is not the size of a parcel. Write it like 40 x 30 x 20 cm.")
    own_unit = unit_named(record.get("length_unit", ""), _UNITS)
    return [(length, unit or own_unit) for length, unit in sides]


def _settle_unit(lengths: list[float], roles: Roles, is_imperial: bool) -> str:
    header = roles.header("length") or roles.header("dimensions")
    named = unit_named(header, _UNITS)
    is_usual = _USUAL_SIDE[0] <= median(lengths) <= _USUAL_SIDE[1]
    evident = named or (("in" if is_imperial else "cm") if is_usual else None)
    text = f"In what unit are the sizes in {quoted(header)}, such as {lengths[0]:g}?"
    options = _LABELS | {NO_COLUMN: "Do not use the sizes"}
    unit = roles.dialogue.put("size_unit", text, options, evident=evident, fallback=NO_COLUMN) or NO_COLUMN
    how = "not used" if unit == NO_COLUMN else f"{'in' if named else 'taken as'} {_LABELS[unit]}"
    roles.notes |= dict.fromkeys((*SIDE_ROLES, "dimensions"), how)
    if not named and unit != NO_COLUMN:
        roles.dialogue.note(f"The parcels' sizes name no unit, and are {how} for their volumes.")
    return unit
