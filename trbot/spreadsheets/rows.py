"""From a table's rows to orders or stops. The good rows are kept, and each bad one is named with its cause."""

import re
from collections.abc import Callable, Mapping
from typing import TypeVar

from trbot.errors import InputError
from trbot.scenario.places import Order, StopSite, unused_id
from trbot.spreadsheets.cells import Cell, as_text, is_empty, plain, quoted
from trbot.spreadsheets.imported import BadRow, ColumnReading, Dialogue
from trbot.spreadsheets.numbers import UNIT_LABELS
from trbot.spreadsheets.positions import Positions, Record, address_of
from trbot.spreadsheets.source_table import SourceRow, SourceTable, column_letters
from trbot.spreadsheets.weights import Weights
from trbot.spreadsheets.windows import Windows
from trbot.streets import Town

T = TypeVar("T")
_SAMPLES = 3
_ALSO_CARRIED = ("postcode", "town", "day")  # an order has no field for these
_YES = {"1", "1.0", "true", "yes", "y", "x", "ja", "oui", "si", "sí", "sim", "kyllä", "wahr", "vrai", "да", "是"}
_NO = {"0", "0.0", "false", "no", "n", "nein", "nee", "non", "não", "ei", "falsch", "faux", "нет", "否"}


class Rows:
    """`roles` maps each role to its column."""

    def __init__(self, table: SourceTable, roles: Mapping[str, int], dialogue: Dialogue) -> None:
        self.bad: list[BadRow] = []
        self._table, self._roles, self._dialogue = table, roles, dialogue
        self._notes: dict[str | None, str] = {None: "carried through"}

    def orders(self, town: Town | None, gcj02: bool, capacity_kg: float | None) -> tuple[Order, ...]:
        records = [self._record(row) for row in self._table.rows if not row.spills]
        headers = {role: self._table.headers[column] for role, column in self._roles.items()}
        positions = Positions(records, town, gcj02, self._dialogue)
        weights = Weights(records, headers.get("weight"), self._table.separator, self._dialogue)
        windows = Windows(records, [headers.get(role, "") for role in ("earliest", "deadline")], self._dialogue)
        self._notes["weight"] = f"in {UNIT_LABELS[weights.unit]}" if weights.unit else "in each row's own unit"
        used = {column for role, column in self._roles.items() if role not in _ALSO_CARRIED}
        own_columns = [column for column in self._shown_columns() if column not in used]

        def order(order_id: str, row: SourceRow, record: Record) -> Order:
            point, weight = positions.read(record), weights.read(record)
            if capacity_kg is not None and weight > capacity_kg:
                raise InputError(
                    f"It is heavier than any truck ({weight:,g} kg against {capacity_kg:,g} kg). "
                    "Check the weight, split the order, or raise the trucks' capacity."
                )
            extra = {self._table.headers[column]: row.cells[column] for column in own_columns}
            return Order(order_id, *point, weight, *windows.read(record), _name(record), address_of(record), extra)

        today = [row for row in self._table.rows if not windows.is_for_another_day(self._record(row))]
        if others := len(self._table.rows) - len(today):
            self._dialogue.notes.append(f"{others} row(s) for other days were left out.")
        return self._good(today, order)

    def stops(self, town: Town | None, gcj02: bool) -> tuple[StopSite, ...]:
        positions = Positions([self._record(row) for row in self._table.rows], town, gcj02, self._dialogue)
        self._notes[None] = "not used"

        def stop(stop_id: str, row: SourceRow, record: Record) -> StopSite:
            return StopSite(stop_id, *positions.read(record), _is_yes(record.get("flipped", "")), _name(record))

        return self._good(self._table.rows, stop)

    def describe_columns(self) -> tuple[ColumnReading, ...]:
        role_at = {column: role for role, column in self._roles.items()}
        return tuple(
            ColumnReading(
                header=self._table.headers[column],
                role=role_at.get(column),
                samples=tuple(as_text(cell) for cell in self._table.filled(column)[:_SAMPLES]),
                note=self._notes.get(role_at.get(column), ""),
            )
            for column in self._shown_columns()
        )

    def _shown_columns(self) -> list[int]:
        """All but those with neither a header nor a value."""
        return [
            column
            for column, header in enumerate(self._table.headers)
            if header != f"Column {column_letters(column)}" or self._table.filled(column)
        ]

    def _record(self, row: SourceRow) -> Record:
        return {role: row.cells[column] for role, column in self._roles.items()}

    def _good(self, rows: list[SourceRow], build: Callable[[str, SourceRow, Record], T]) -> tuple[T, ...]:
        given = [as_text(self._record(row).get("id", "")) for row in rows]
        if all(re.fullmatch(r"(\d+\.0)?", given_id) for given_id in given):  # whole numbers, as pandas exports them
            given = [given_id.removesuffix(".0") for given_id in given]
        taken, first_in, good = set(given), dict[str, int](), []
        for count, (row, given_id) in enumerate(zip(rows, given, strict=True), 1):
            made_up = f"Row {row.number}" if "id" in self._roles else str(count)
            place_id = unused_id(made_up, taken) if given_id in ("", "-") else given_id
            try:
                if row.spills:
                    separator = quoted(self._table.separator)
                    raise InputError(f"It has more cells than the header. Put quotes round any that holds {separator}.")
                if place_id in first_in:
                    raise InputError(f"Its id repeats that of row {first_in[place_id]}. Give each row its own.")
                good.append(build(place_id, row, self._record(row)))
                first_in[place_id] = row.number
            except InputError as error:
                self.bad.append(BadRow(row.number, given_id, str(error)))
        return tuple(good)


def _name(record: Record) -> str:
    return as_text(record.get("name", ""))


def _is_yes(cell: Cell) -> bool:
    if not is_empty(cell) and plain(cell) not in _YES | _NO:
        raise InputError(f"{quoted(cell)} does not say whether the stop is flipped. Write yes or no.")
    return plain(cell) in _YES
