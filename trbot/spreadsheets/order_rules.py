"""The rules of each order: who delivers it, in which vehicle, its time at the door, volume, priority and courier."""

import re
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any

from trbot.errors import InputError
from trbot.scenario.vehicles import name_key
from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.amounts import TIME_UNITS, VOLUME_UNITS, parse_minutes, parse_price, parse_volume, unit_named
from trbot.spreadsheets.cells import Cell, as_text, is_empty, quoted
from trbot.spreadsheets.column_contents import passes
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.dimensions import Dimensions
from trbot.spreadsheets.imported import NO_COLUMN
from trbot.spreadsheets.meanings import parse_carrier, parse_in_person, parse_priority, parse_yes_no, waives_a_person
from trbot.spreadsheets.numbers import is_number, parse_number
from trbot.spreadsheets.order_notes import asks_for_a_person, mentions_a_time, noted_times
from trbot.spreadsheets.source_table import SourceRow
from trbot.spreadsheets.terms import Terms, tokens
from trbot.spreadsheets.weights import Weights
from trbot.spreadsheets.windows import closed_span, overlap, window_fields

_ANY_VEHICLE = Terms("any, all, either, alle, egal, tous, todos, cualquiera, tutti, kaikki, любой, 不限, 任意")
_USUAL_CALL_MIN = (1, 60)  # the median of door times with no unit that are taken for minutes
_TIME_LABELS = {"min": "minutes", "s": "seconds", "h": "hours", NO_COLUMN: "Do not use the column"}
_VOLUME_LABELS = {
    "m3": "cubic metres",
    "l": "litres",
    "cm3": "cubic centimetres",
    "ft3": "cubic feet",
    "in3": "cubic inches",
    NO_COLUMN: "Do not use the column",
}


class OrderRules:
    """Reads the rules of rows, once the file's units and its order of priorities are settled."""

    def __init__(self, records: list[Record], roles: Roles, weights: Weights, decimal: str | None) -> None:
        self._roles, self._dialogue, self._weights, self._decimal = roles, roles.dialogue, weights, decimal
        door_unit, volume_unit = self._door_unit(records), self._volume_unit(records)
        self._readers: dict[str, tuple[str, Callable[[Cell], Any]]] = {
            "door_time": ("door_min", lambda cell: parse_minutes(cell, door_unit, decimal)),
            "volume": ("volume_m3", lambda cell: parse_volume(cell, volume_unit, decimal)),
            "courier_cost": ("courier_cost", lambda cell: parse_price(cell, decimal) or None),
            "priority": ("priority", self._priority_reader(records)),
            "vehicles": ("vehicles", vehicle_list),
        }
        for role, unit in (("door_time", door_unit), ("volume", volume_unit)):
            if unit == NO_COLUMN:
                del self._readers[role]
        self._dimensions = Dimensions(records, roles, is_imperial=weights.is_imperial)
        volume = tokens(roles.header("volume") or roles.header("length") or roles.header("dimensions"))
        is_per_item = qualifiers.PER_ITEM.occur_in(volume) or weights.is_per_item
        self._volume_per_item = is_per_item and not qualifiers.IN_ALL.occur_in(volume)
        self._keeps_noted_times = self._settle_notes(records)
        for header in filter(waives_a_person, (roles.headers[column] for column in roles.columns("driver_only"))):
            self._dialogue.note(f"Orders with a no under {quoted(header)} go by a driver only; the rest need not.")

    def read(self, row: SourceRow, record: Record) -> dict[str, Any]:
        """The row's rules, as arguments of `Order`."""
        rules = {
            name: read(record[role])
            for role, (name, read) in self._readers.items()
            if not is_empty(record.get(role, ""))
        }
        if "volume_m3" not in rules and (volume := self._dimensions.volume_m3(record)):
            rules["volume_m3"] = volume
        if self._volume_per_item and "volume_m3" in rules:
            rules["volume_m3"] *= self._weights.count(record)
        carrier = self._carrier(row, record)
        return rules if carrier == "any" else rules | {"delivered_by": carrier}

    def with_noted_times(self, times: dict[str, Any], record: Record) -> dict[str, Any]:
        """The times of a row, as `Windows.read` gives them, narrowed by those in its notes."""
        if not self._keeps_noted_times:
            return times
        noted = noted_times(record["note"])
        own = [(times["earliest"], times["deadline"]), *times["more_windows"]] if "earliest" in times else []
        closed = (*times.get("closed", ()), *map(closed_span, noted.closed))
        return times | window_fields(overlap(own, noted.windows)) | {"closed": closed}

    def _carrier(self, row: SourceRow, record: Record) -> str:
        carriers = {parse_carrier(record.get("delivered_by", ""))} - {"any"}
        headers = self._roles.headers
        in_person = [parse_in_person(row.cells[at], headers[at]) for at in self._roles.columns("driver_only")]
        allowed = record.get("robot_allowed", "")
        if (
            any(in_person)
            or asks_for_a_person(record.get("note", ""))
            or not (is_empty(allowed) or parse_yes_no(allowed))
        ):
            carriers.add("driver")
        if parse_yes_no(record.get("robot_only", "")):
            carriers.add("robot")
        if len(carriers) > 1:
            raise InputError("It is marked both for a driver only and for a robot only. Keep one of the two.")
        return carriers.pop() if carriers else "any"

    def _bare_numbers(self, records: list[Record], role: str) -> list[float]:
        cells = (record.get(role, "") for record in records)
        return [
            parse_number(cell, self._decimal) for cell in cells if is_number(cell) and passes(cell, self._is_not_zero)
        ]

    def _is_not_zero(self, cell: Cell) -> bool:
        return parse_number(cell, self._decimal) != 0

    def _door_unit(self, records: list[Record]) -> str:
        header, numbers = self._roles.header("door_time"), self._bare_numbers(records, "door_time")
        evident = unit_named(header, TIME_UNITS)
        if not numbers:
            return evident or "min"
        if evident is None and _USUAL_CALL_MIN[0] <= median(numbers) < _USUAL_CALL_MIN[1]:
            evident = "min"
        text = f"In what unit are the times in {quoted(header)}, such as {numbers[0]:g}?"
        unit = self._dialogue.put("door_unit", text, _TIME_LABELS, evident=evident, fallback=NO_COLUMN) or "min"
        self._roles.notes["door_time"] = "not used" if unit == NO_COLUMN else f"in {_TIME_LABELS[unit]}"
        return unit

    def _volume_unit(self, records: list[Record]) -> str:
        header, numbers = self._roles.header("volume"), self._bare_numbers(records, "volume")
        if not numbers:
            return "m3"
        text = f"In what unit are the volumes in {quoted(header)}, such as {numbers[0]:g}?"
        evident = unit_named(header, VOLUME_UNITS) or ("m3" if max(numbers) < 1 else None)
        unit = self._dialogue.put("volume_unit", text, _VOLUME_LABELS, evident=evident, fallback=NO_COLUMN) or "m3"
        self._roles.notes["volume"] = "not used" if unit == NO_COLUMN else f"in {_VOLUME_LABELS[unit]}"
        return unit

    def _priority_reader(self, records: list[Record]) -> Callable[[Cell], int]:
        """Numbers count up in some systems and down in others."""
        cells = [record.get("priority", "") for record in records]
        numbers = {parse_priority(cell) for cell in cells if is_number(cell) and passes(cell, _is_priority)}
        if not numbers or numbers <= {0, 1}:
            return parse_priority
        if len(numbers) == 1 and not any(map(is_empty, cells)):
            return lambda cell: 0 if is_number(cell) else parse_priority(cell)
        low, high = min(numbers), max(numbers)
        options = {"low": f"The lowest: {low} comes first", "high": f"The highest: {high} comes first"}
        text = f"Which number in {quoted(self._roles.header('priority'))} is the most important?"
        answer = self._dialogue.put(
            "priority_first", text, options | {NO_COLUMN: "Do not use the column"}, fallback=NO_COLUMN
        )
        if answer == NO_COLUMN:
            self._roles.notes["priority"] = "not used"
            return lambda cell: 0
        if answer == "high":
            self._roles.notes["priority"] = "highest first"
            return parse_priority
        self._roles.notes["priority"] = "lowest first"
        lowest = high + any(map(is_empty, cells))  # a row with no number comes last
        return lambda cell: lowest - parse_priority(cell) if is_number(cell) else parse_priority(cell)

    def _settle_notes(self, records: list[Record]) -> bool:
        notes = [record["note"] for record in records if not is_empty(record.get("note", ""))]
        if in_person := list(filter(asks_for_a_person, notes)):
            self._dialogue.note(f"Orders with a note such as {quoted(in_person[0])} go by a driver only.")
        timed = list(filter(mentions_a_time, notes))
        if unread := [note for note in timed if not any(noted_times(note))]:
            self._dialogue.note(
                f"{len(unread)} note(s) such as {quoted(unread[0])} name a time that is not planned for."
            )
        if not (read := [note for note in timed if any(noted_times(note))]):
            return False
        options = {"keep": "Yes, as windows or closed hours", "ignore": "No, they are only notes"}
        text = f"{len(read)} note(s) such as {quoted(read[0])} name times. Should the plan keep to them?"
        return self._dialogue.put("note_times", text, options, fallback="ignore") == "keep"


def vehicle_list(cell: Cell) -> tuple[str, ...]:
    """The kinds of vehicle that a cell names. Empty if any will do."""
    names = (name.strip() for name in re.split(r"[;,|/、]| or ", as_text(cell)))
    return () if _ANY_VEHICLE.match(tokens(cell)) else tuple(filter(None, names))


def names_known_vehicles(cell: Cell, vehicle_names: Sequence[str]) -> bool:
    """Whether the cell allows any vehicle, or one of these kinds."""
    named = set(map(name_key, vehicle_list(cell)))
    return not named or not named.isdisjoint(map(name_key, vehicle_names))


def _is_priority(cell: Cell) -> bool:
    return parse_priority(cell) is not None
