"""Numbers and weights, with any country's decimal and thousands marks."""

import math
import re
from collections.abc import Iterable

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, plain, quoted

KG_PER_UNIT = {"kg": 1, "g": 0.001, "t": 1000, "lb": 0.45359237, "oz": 0.028349523125, "jin": 0.5}
UNIT_LABELS = {"kg": "kilograms", "g": "grams", "t": "tonnes", "lb": "pounds", "oz": "ounces", "jin": "jin (500 g)"}
_SPELLINGS = {
    "kg": "kg kgs kgm kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos 千克 公斤 кг",
    "g": "g gr grs gram grams gramm gramme grammes gramos gramas grammi 克 г гр",
    "t": "t ton tons tonne tonnes tonnen toneladas 吨 噸 т",
    "lb": "lb lbs pound pounds 磅",
    "oz": "oz ounce ounces 盎司",
    "jin": "jin 斤 市斤",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}

# Trade codes, which count only in a column of units: in a header, "to" is a word.
UNIT_CODES = UNITS | {"to": "t", "tne": "t", "grm": "g", "lbr": "lb", "onz": "oz"}

_SIMPLE = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?")
_GROUPED = re.compile(
    r"(?P<whole>[-+]?[1-9]\d{0,2}(?P<mark>[., '])\d{3}((?P=mark)\d{3})*)((?!(?P=mark))[.,](?P<part>\d+))?"
)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_AMOUNT = re.compile(r"([-+]?[\d.,][\d.,' ]*(?:e[-+]?\d+)?)\s*([^\W\d]*)\.?\s*")


def parse_number(cell: Cell, decimal: str | None = None) -> float:
    """The cell's number. One such as 1,250 is refused unless `decimal` gives the decimal mark, "." or ","."""
    text = plain(cell)
    if isinstance(cell, str) and _EITHER_WAY.fullmatch(text):
        if decimal is None:
            small, large = re.sub("[.,]", ".", text), re.sub("[.,]", "", text)
            raise InputError(f"{quoted(cell)} could be {float(small):g} or {large}. Write {large}, or {small}0.")
        text = text.replace("," if decimal == "." else ".", "")
    if _SIMPLE.fullmatch(text):
        value = float(text.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(text):
        value = float(f"{grouped['whole'].replace(grouped['mark'], '')}.{grouped['part'] or 0}")
    else:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{quoted(cell)} is not a number. Write it like 2.5.")
    return value


def is_number(cell: Cell) -> bool:
    """Whether the cell holds one number and nothing else."""
    return bool(_SIMPLE.fullmatch(text := plain(cell)) or _GROUPED.fullmatch(text))


def is_ambiguous(cell: Cell) -> bool:
    """Whether the cell holds a number such as 1,250, whose mark may be a decimal or a thousands mark."""
    return isinstance(cell, str) and any(_EITHER_WAY.fullmatch(number) for number, _ in amounts(cell))


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove."""
    marks = set()
    for number in (number for cell in cells if isinstance(cell, str) for number, _ in amounts(cell)):
        if _EITHER_WAY.fullmatch(number):
            continue
        grouped = _GROUPED.fullmatch(number)
        if grouped and grouped["mark"] in ".,":
            marks.add("," if grouped["mark"] == "." else ".")
        elif grouped or _SIMPLE.fullmatch(number):
            marks.update(re.findall("[.,]", number))
    return marks


def amounts(cell: Cell) -> list[tuple[str, str]]:
    """Each number in a cell with the word after it, as in "2 lb 4 oz". Empty if it holds anything else."""
    text, found, position = plain(cell), [], 0
    while match := _AMOUNT.match(text, position):
        found.append((match[1].strip(), match[2]))
        position = match.end()
    return found if position == len(text) else []


def parse_weight(cell: Cell, unit: str = "kg", decimal: str | None = None) -> float:
    """Kilograms. A unit in the cell counts before `unit`."""
    parts = amounts(cell)
    if not parts or not all(is_number(number) and (word or len(parts) == 1) for number, word in parts):
        raise InputError(f"The weight {quoted(cell)} is not a number. Write it like 2.5 or 2.5 kg.")
    total = 0.0
    for number, word in parts:
        if word and word not in UNITS:
            raise InputError(f"The weight {quoted(cell)} has an unknown unit. Use {', '.join(KG_PER_UNIT)}.")
        value = parse_number(number if isinstance(cell, str) else cell, decimal)
        if value < 0:
            raise InputError(f"The weight {quoted(cell)} is negative. Give the parcel's weight.")
        total += value * KG_PER_UNIT[UNITS[word] if word else unit]
    return round(total, 9)
