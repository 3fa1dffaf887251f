"""A file's weights, once its decimal mark and its unit are settled."""

import re
from statistics import median

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted, words
from trbot.spreadsheets.headers import unit_in
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.numbers import (
    UNIT_LABELS,
    UNITS,
    amounts,
    decimal_marks,
    is_ambiguous,
    is_number,
    parse_number,
    parse_weight,
)
from trbot.spreadsheets.positions import Record

DEFAULT_KG = 1.0
_PROBABLY_GRAMS = 200  # the median of weights with no unit
_OTHER_UNITS = {"#", "mg", "dag", "dkg", "hg", "st", "stone", "stones", "cwt", "mt"}
_NOT_UNITS = {"gross", "net", "total", "brutto", "netto", "brut", "approx", "optional", "required"}


class Weights:
    def __init__(self, records: list[Record], header: str | None, separator: str, dialogue: Dialogue) -> None:
        cells = [record["weight"] for record in records if not is_empty(record.get("weight", ""))]
        self._absent = not cells
        if self._absent:
            dialogue.notes.append(f"The file gives no weights, so each parcel counts as {DEFAULT_KG:g} kg.")
        self._decimal = _decimal_mark(cells, records, separator, dialogue)
        unmarked = [
            record["weight"]
            for record in records
            if is_number(record.get("weight", "")) and is_empty(record.get("weight_unit", ""))
        ]
        self.unit = self._unit(header or "", cells, unmarked, dialogue) if unmarked else None

    def read(self, record: Record) -> float:
        if self._absent:
            return DEFAULT_KG
        if is_empty(record["weight"]):
            raise InputError("Its weight is missing. Fill it in.")
        unit = record.get("weight_unit", "")
        if not is_empty(unit) and plain(unit) not in UNITS:
            raise InputError(f"{quoted(unit)} is not a unit of weight. Use {', '.join(UNIT_LABELS)}.")
        return parse_weight(record["weight"], UNITS.get(plain(unit)) or self.unit or "kg", self._decimal)

    def _unit(self, header: str, cells: list[Cell], unmarked: list[Cell], dialogue: Dialogue) -> str:
        """The unit of the cells that name none."""
        evident = unit_in(header)
        if evident is None:
            in_cells = {UNITS[word] for cell in cells for _, word in amounts(cell) if word in UNITS}
            in_brackets = {word for part in re.findall(r"[(\[（](.*?)[)\]）]", header) for word in words(part)}
            typical = median(_size(cell, self._decimal) for cell in unmarked)
            names_no_other = in_brackets <= _NOT_UNITS and _OTHER_UNITS.isdisjoint(words(header))
            if in_cells <= {"kg"} and names_no_other and typical < _PROBABLY_GRAMS:
                evident = "kg"
        text = f"In what unit are the weights in {quoted(header)}, such as {quoted(unmarked[0])}?"
        return dialogue.ask("weight_unit", text, UNIT_LABELS, evident=evident)


def _size(cell: Cell, decimal: str | None) -> float:
    try:
        return parse_number(cell, decimal)
    except InputError:
        return 0


def _decimal_mark(cells: list[Cell], records: list[Record], separator: str, dialogue: Dialogue) -> str | None:
    """What 1,250 means: told by the other weights, else by the coordinates, else by the separator."""
    doubtful = next((cell for cell in cells if is_ambiguous(cell)), None)
    if doubtful is None:
        return None
    marks = decimal_marks(cells) or decimal_marks(record.get(role, "") for record in records for role in ("lat", "lon"))
    if not marks and separator == "," and "." in plain(doubtful):
        marks = {"."}
    # Coordinates pasted from a map keep their points in any country, so they prove nothing beside semicolons.
    if separator == ";" and marks == {"."} and not decimal_marks(cells) and "," in plain(doubtful):
        marks = set()
    options = {"point": "A point: 1.250 is 1¼ and 1,250 is 1250", "comma": "A comma: 1,250 is 1¼ and 1.250 is 1250"}
    evident = {".": "point", ",": "comma"}[marks.pop()] if len(marks) == 1 else None
    text = f"The weight {quoted(doubtful)} can be read in two ways. Which is the decimal mark?"
    return "." if dialogue.ask("decimal", text, options, evident=evident) == "point" else ","
