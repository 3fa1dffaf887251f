"""A file's weights, once its decimal mark, its unit and the part of its quantities are settled."""

import re
from statistics import median

from trbot.errors import InputError
from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.amounts import parse_count
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted, words
from trbot.spreadsheets.column_contents import passes
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.headers import unit_in
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.numbers import (
    UNIT_CODES,
    UNIT_LABELS,
    UNITS,
    amounts,
    decimal_marks,
    is_ambiguous,
    is_number,
    parse_number,
    parse_weight,
)
from trbot.spreadsheets.terms import Terms, tokens

DEFAULT_KG = 1.0
# Bounds on the median of weights with no unit, beyond which they may be tonnes or grams.
_PROBABLY_TONNES, _PROBABLY_GRAMS = 0.4, 200
_OTHER_UNITS = {"#", "mg", "dag", "dkg", "hg", "st", "stone", "stones", "cwt", "mt", "tan"}
_NOT_UNITS = {"gross", "net", "total", "brutto", "netto", "brut", "approx", "optional", "required", "each"}
_ITEM_WEIGHTS = ("0.1", "0.5", "1", "2", "5", "10", "20", "500")
_OF_THE_ORDER = Terms("order, shipment, consignment, sendungs*, auftrags*, commande, pedido, заказа, 订单")
_MEASURED = ("weight", "more_weight", "volume", "quantity", "door_time", "courier_cost")


class Weights:
    """Reads the weights of rows. `is_per_item` says that they are multiplied by the quantity."""

    def __init__(self, records: list[Record], roles: Roles, decimal: str | None) -> None:
        self._dialogue, self._decimal, self._header = roles.dialogue, decimal, roles.header("weight")
        self.absent = not roles.is_filled("weight", "ounces")
        has_several = any(passes(record.get("quantity", ""), self._is_several) for record in records)
        if self.absent:
            self._item_kg = self._assumed_item_weight(roles) if has_several else None
            self.is_per_item = self._item_kg is not None
            each = f"item counts as {self._item_kg:g}" if self._item_kg else f"parcel counts as {DEFAULT_KG:g}"
            roles.dialogue.note(f"The file gives no weights, so each {each} kg.")
            return
        self._unit = self._settle_unit(records)
        self._first_named = next((unit for record in records if (unit := _unit_of(record))), None)
        self._more_units = {column: unit_in(roles.headers[column]) for column in roles.columns("more_weight")}
        self.is_per_item = has_several and self._settle_per_item(roles)
        roles.notes["weight"] = f"in {UNIT_LABELS[self._unit]}" if self._unit else "in each row's own unit"
        if self._unit and not unit_in(self._header) and "weight_unit" not in self._dialogue.answers:
            roles.notes["weight"] = f"taken as {UNIT_LABELS[self._unit]}"
            roles.dialogue.note(f"{quoted(self._header)} names no unit, and is {roles.notes['weight']}.")
        if "quantity" in roles:
            roles.notes["quantity"] = "times the weight" if self.is_per_item else "not multiplied"

    @property
    def is_imperial(self) -> bool:
        """Whether the file weighs in pounds or ounces."""
        return not self.absent and (self._unit or self._first_named) in ("lb", "oz")

    def count(self, record: Record) -> float:
        """The row's quantity, or 1 if it has none."""
        return 1.0 if is_empty(cell := record.get("quantity", "")) else parse_count(cell, self._decimal)

    def read(self, record: Record) -> float:
        """The row's kilograms."""
        times = self.count(record) if self.is_per_item else 1
        if self.absent:
            return round((self._item_kg or DEFAULT_KG) * times, 9)
        weight, ounces, unit = (record.get(role, "") for role in ("weight", "ounces", "weight_unit"))
        more = [(record[f"more_weight {column}"], own) for column, own in self._more_units.items()]
        if is_empty(weight) and is_empty(ounces) and all(is_empty(cell) for cell, _ in more):
            raise InputError("Its weight is missing. Fill it in.")
        if not is_empty(unit) and plain(unit) not in UNIT_CODES:
            raise InputError(f"{quoted(unit)} is not a unit of weight. Use {', '.join(UNIT_LABELS)}.")
        usual = UNIT_CODES.get(plain(unit)) or self._unit or "kg"
        parts = (weight, usual), (ounces, "oz"), *((cell, own or usual) for cell, own in more)
        return round(times * sum(parse_weight(*part, self._decimal) for part in parts if not is_empty(part[0])), 9)

    def repeats_the_total(self, orders: list[list[Record]]) -> bool:
        """Whether each line of an order gives the weight of the whole order, and not its own."""
        if self.absent or self.is_per_item:
            return not self.is_per_item
        weights = [[line["weight"] for line in lines if not is_empty(line.get("weight", ""))] for lines in orders]
        repeated = [cells for cells in weights if len(cells) > 1]
        if not repeated or any(len(set(cells)) > 1 for cells in repeated):
            return False
        header = tokens(self._header)
        evident = (
            "order" if _OF_THE_ORDER.occur_in(header) else "line" if qualifiers.PER_ITEM.occur_in(header) else None
        )
        options = {"order": "The whole order: count it once", "line": "That line: add them up"}
        text = f"An order's lines all have one weight, such as {quoted(repeated[0][0])}. What is it the weight of?"
        return self._dialogue.ask("line_weight", text, options, evident=evident) == "order"

    def _is_several(self, cell: Cell) -> bool:
        return parse_count(cell, self._decimal) not in (0, 1)

    def _assumed_item_weight(self, roles: Roles) -> float | None:
        options = {"none": f"Count each order as {DEFAULT_KG:g} kg, whatever its quantity"}
        options |= {kilograms: f"{kilograms} kg" for kilograms in _ITEM_WEIGHTS}
        text = (
            f"The file has quantities in {quoted(roles.header('quantity'))}, but no weights. What does one item weigh?"
        )
        answer = self._dialogue.put("item_kg", text, options, fallback="none")
        return None if answer in (None, "none") else float(answer or 0)

    def _settle_per_item(self, roles: Roles) -> bool:
        header, counted = tokens(self._header), roles.header("quantity")
        per_item, in_all = qualifiers.PER_ITEM.occur_in(header), qualifiers.IN_ALL.occur_in(header)
        evident = "item" if per_item and not in_all else "row" if in_all and not per_item else None
        if not per_item and qualifiers.PACKAGES.occur_in(tokens(counted)) and not qualifiers.PACKAGES.occur_in(header):
            evident = "row"
        options = {"item": "Of one item: multiply it by the quantity", "row": "Of the whole row"}
        text = f"The rows have a quantity in {quoted(counted)}. What is {quoted(self._header)} the weight of?"
        return self._dialogue.put("weight_per", text, options, evident=evident, fallback="row") == "item"

    def _settle_unit(self, records: list[Record]) -> str | None:
        """The unit of the cells that name none. None if every cell does."""
        cells = [(record.get("weight", ""), record.get("weight_unit", "")) for record in records]
        unmarked = [weight for weight, unit in cells if is_number(weight) and is_empty(unit)]
        if not unmarked:
            return None
        evident = unit_in(self._header)
        if evident is None:
            named = {UNITS[word] for weight, _ in cells for _, word in amounts(weight) if word in UNITS}
            named |= {UNIT_CODES.get(plain(unit), "kg") for _, unit in cells}
            evident = "kg" if named <= {"kg"} and self._could_be_kilograms(unmarked) else None
        text = f"In what unit are the weights in {quoted(self._header)}, such as {quoted(unmarked[0])}?"
        return self._dialogue.put("weight_unit", text, UNIT_LABELS, evident=evident)

    def _could_be_kilograms(self, cells: list[Cell]) -> bool:
        in_brackets = {word for part in re.findall(r"[(\[（](.*?)[)\]）]", self._header) for word in words(part)}
        if not in_brackets <= _NOT_UNITS or not _OTHER_UNITS.isdisjoint(words(self._header)):
            return False
        sizes = [
            parse_number(cell, self._decimal)
            for cell in cells
            if passes(cell, lambda c: parse_number(c, self._decimal))
        ]
        return not sizes or (median(sizes) < _PROBABLY_GRAMS and (median(sizes) > _PROBABLY_TONNES or max(sizes) >= 1))


def _unit_of(record: Record) -> str | None:
    in_cell = (UNITS.get(word) for _, word in amounts(record.get("weight", "")))
    return UNIT_CODES.get(plain(record.get("weight_unit", ""))) or next(in_cell, None)


def decimal_mark(cells: list[Cell], coordinates: list[Cell], separator: str, dialogue: Dialogue) -> str | None:
    """What 1,250 means, "." or ",": told by the other numbers, else by the coordinates, else by the separator."""
    doubtful = next((cell for cell in cells if is_ambiguous(cell)), None)
    if doubtful is None:
        return None
    marks = decimal_marks(cells) or decimal_marks(coordinates)
    if not marks and separator == "," and "." in plain(doubtful):
        marks = {"."}
    # Coordinates pasted from a map keep their points in any country, so they prove nothing beside semicolons.
    if separator == ";" and marks == {"."} and not decimal_marks(cells) and "," in plain(doubtful):
        marks = set()
    options = {"point": "A point: 1.250 is 1¼ and 1,250 is 1250", "comma": "A comma: 1,250 is 1¼ and 1.250 is 1250"}
    evident = {".": "point", ",": "comma"}[marks.pop()] if len(marks) == 1 else None
    text = f"The number {quoted(doubtful)} can be read in two ways. Which is the decimal mark?"
    return "." if dialogue.ask("decimal", text, options, evident=evident) == "point" else ","


def order_decimal_mark(roles: Roles) -> str | None:
    """The decimal mark of an order file's weights and other amounts, if any of them needs it."""
    cells, coordinates = (
        [cell for column in roles.columns(*group) for cell in roles.table.filled(column)]
        for group in (_MEASURED, ("lat", "lon"))
    )
    return decimal_mark(cells, coordinates, roles.table.separator, roles.dialogue)
