"""From a table's rows to orders. The good rows are kept, and each of the others is named with its cause."""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from trbot.errors import InputError
from trbot.scenario.limits import MAX_DAYS, MAX_ORDERS
from trbot.scenario.places import LeftOutKind, LeftOutRow, Order, OrderDay, Point
from trbot.spreadsheets.cells import as_text, is_empty
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.delivery_days import DeliveryDay, DeliveryDays, choose_day
from trbot.spreadsheets.imported import Imported, PlaceToCheck
from trbot.spreadsheets.line_items import grouped_lines, merged_cell, merged_rules, row_ids, with_order_cells
from trbot.spreadsheets.opening_days import with_the_days_hours
from trbot.spreadsheets.order_depots import kinds_allowed, settle_depots
from trbot.spreadsheets.order_rules import OrderRules
from trbot.spreadsheets.positions import Positions, address_of
from trbot.spreadsheets.roles import SIDE_ROLES
from trbot.spreadsheets.row_selection import depot_rows, exclusions
from trbot.spreadsheets.source_table import SourceRow, require_whole_row
from trbot.spreadsheets.weights import Weights, order_decimal_mark
from trbot.spreadsheets.windows import Windows
from trbot.streets import Town

# An order has no field for these, so they are carried through as the planner's own columns are.
_ALSO_CARRIED = (
    None,
    "postcode",
    "town",
    "day",
    "quantity",
    "status",
    "job_type",
    "note",
    "weekday",
    "depot_name",
    "dimensions",
    *SIDE_ROLES,
)


@dataclass(frozen=True)
class OrderOptions:
    """What reading orders needs beside the file: see `read_orders`."""

    name: str
    town: Town | None
    gcj02: bool
    capacity_kg: float | None
    date: datetime.date | None
    vehicle_depots: Mapping[str, str]


def import_orders(roles: Roles, options: OrderOptions) -> Imported[Order]:
    """The orders of the day to plan, those of the file's other days, and the rows that are left out."""
    rows = with_order_cells(roles.table.rows, roles)
    depots = depot_rows(rows, roles)
    rows = [row for row in rows if row not in depots]
    excluded = exclusions(rows, roles)
    rows, closed = with_the_days_hours(rows, roles, options.date)
    kinds, elsewhere = settle_depots([row for row in rows if row.number not in excluded], roles, options.vehicle_depots)
    excluded = closed | elsewhere | excluded
    reader = _OrderReader(rows, [row for row in rows if row.number not in excluded], roles, options, kinds)
    days = DeliveryDays(list(reader.records.values()), reader.windows)
    due = {row.number: [] if row.spills else days.of(reader.records[row.number]) for row in rows}
    chosen = choose_day(Counter(day for number in due.keys() - excluded for day in due[number]), roles.dialogue)

    today = [row for row in rows if chosen is None or not due[row.number] or chosen in due[row.number]]
    left_out = [reader.left_out(row, *excluded[row.number][:2]) for row in today if row.number in excluded]
    orders, faults = reader.orders([row for row in today if row.number not in excluded])
    if len(orders) > MAX_ORDERS:
        raise InputError(f"it has over {MAX_ORDERS:,} orders, which is the limit. Split the day by area or by time.")
    places_to_check = reader.places_to_check()
    other_days: tuple[OrderDay, ...] = ()
    if chosen:
        later = [row for row in rows if due[row.number] and chosen not in due[row.number]]
        left_out += [reader.left_out(row, "other_day", f"It is for {due[row.number][0].label}.") for row in later]
        real = [row for row in rows if row.number not in excluded or excluded[row.number].was_delivered]
        other_days = _other_days(reader, real, due, chosen)
        _note_days(roles, chosen, len(later), sum(not due[row.number] for row in today))
    return Imported(
        options.name,
        orders,
        left_out=tuple(sorted(left_out + faults, key=lambda row: row.row)),
        places_to_check=places_to_check,
        depot=reader.depot(depots),
        day=days.sure_date(chosen, list(reader.records.values())),
        other_days=other_days,
    )


class _OrderReader:
    """Builds orders from rows. What the file leaves open is settled from the `planned` rows alone."""

    def __init__(
        self,
        rows: list[SourceRow],
        planned: list[SourceRow],
        roles: Roles,
        options: OrderOptions,
        depot_kinds: Mapping[int, tuple[str, ...]],
    ) -> None:
        self._depot_kinds = depot_kinds
        self._roles, self._options, self._ids = roles, options, row_ids(rows, roles)
        self.records = {row.number: roles.record(row) for row in rows}
        sound = [row for row in planned if not row.spills]
        records = [self.records[row.number] for row in sound]
        self._positions = Positions(records, options.town, options.gcj02, roles.dialogue)
        decimal = order_decimal_mark(roles)
        self._weights = Weights(records, roles, decimal)
        self.windows = Windows(records, roles, self._positions.somewhere)
        self._rules = OrderRules(records, roles, self._weights, decimal)
        self._own_columns = [column for column in roles.shown() if roles.role_of(column) in _ALSO_CARRIED]
        self._weighs_once: bool | None = None

    def orders(self, rows: list[SourceRow]) -> tuple[tuple[Order, ...], list[LeftOutRow]]:
        """The orders of one day's rows, and the rows that are at fault."""
        groups = grouped_lines(rows, self._ids, self._roles, lambda row: self._positions.spot(self.records[row.number]))
        if self._weighs_once is None:
            self._settle_lines([lines for lines in groups if len(lines) > 1])
        orders, faults, first_rows = [], [], dict[str, int]()
        for lines in groups:
            order_id = self._ids[lines[0].number]
            try:
                require_whole_row(lines[0], self._roles.table)
                if order_id in first_rows:
                    raise InputError(f"Its id repeats that of row {first_rows[order_id]}. Give each row its own.")
                orders.append(self._order(order_id, lines))
                first_rows[order_id] = lines[0].number
            except InputError as error:
                faults += [self.left_out(line, "fault", str(error)) for line in lines]
        return tuple(orders), faults

    def left_out(self, row: SourceRow, kind: LeftOutKind, cause: str) -> LeftOutRow:
        """The record of a row that is not planned."""
        has_id = not is_empty(self.records[row.number].get("id", ""))
        return LeftOutRow(self._options.name, row.number, self._ids[row.number] if has_id else "", cause, kind)

    def places_to_check(self) -> tuple[PlaceToCheck, ...]:
        """The addresses so far that were refused, or placed only approximately."""
        return tuple(self._positions.to_check)

    def depot(self, rows: list[SourceRow]) -> Point | None:
        """The place of the first of the rows that stand for the depot."""
        if not rows:
            return None
        numbers = ", ".join(str(row.number) for row in rows[:10])
        self._roles.dialogue.note(f"Row {numbers} gives the depot, and is no order.")
        try:
            return self._positions.read_depot(self._roles.record(rows[0]))
        except InputError as error:
            self._roles.dialogue.note(f"The depot in row {rows[0].number} could not be placed. {error}")
            return None

    def _settle_lines(self, groups: list[list[SourceRow]]) -> None:
        self._weighs_once = self._weights.repeats_the_total(
            [[self.records[row.number] for row in lines] for lines in groups]
        )
        if groups:
            self._roles.dialogue.note(
                f"{sum(map(len, groups))} rows that share their ids were joined into {len(groups)} order(s)."
            )

    def _order(self, order_id: str, lines: list[SourceRow]) -> Order:
        records = [self.records[line.number] for line in lines]
        first = records[0]
        point, approximate = self._positions.read(first, lines[0].number, order_id)
        weight = self._weight(lines, records)
        rules = merged_rules(
            [
                self._rules.with_noted_times(self.windows.read(record), record) | self._rules.read(line, record)
                for line, record in zip(lines, records, strict=True)
            ]
        )
        if kinds := self._depot_kinds.get(lines[0].number):
            rules["vehicles"] = kinds_allowed(kinds, rules.get("vehicles", ()))
        capacity = self._options.capacity_kg
        if capacity is not None and weight > capacity and "courier_cost" not in rules:
            raise InputError(
                f"It is heavier than any truck ({weight:,g} kg against {capacity:,g} kg). "
                "Check the weight, split the order, or raise the trucks' capacity."
            )
        extra = {
            self._roles.headers[column]: merged_cell(
                [line.cells[column] for line in lines], is_per_line=self._roles.role_of(column) == "quantity"
            )
            for column in self._own_columns
        }
        name, surname = (as_text(first.get(role, "")) for role in ("name", "surname"))
        name = name if name.endswith(surname) else f"{name} {surname}".strip()
        details: dict[str, Any] = {
            "name": name,
            "address": address_of(first),
            "extra": extra,
            "approximate": approximate,
        }
        return Order(order_id, point[0], point[1], weight, **details, **rules)

    def _weight(self, lines: list[SourceRow], records: list[Record]) -> float:
        weighed = [record for record in records if not is_empty(record.get("weight", ""))]
        if self._weighs_once:
            return self._weights.read((weighed or records)[0])
        # Where only an order's first line has its address, only that one may have its weight.
        is_on_first_line = (
            len(weighed) == 1 and all(line.continues for line in lines[1:]) and not self._weights.is_per_item
        )
        return round(sum(map(self._weights.read, weighed if is_on_first_line else records)), 9)


def _other_days(
    reader: _OrderReader, rows: list[SourceRow], due: dict[int, list[DeliveryDay]], chosen: DeliveryDay
) -> tuple[OrderDay, ...]:
    by_day: dict[DeliveryDay, list[SourceRow]] = {}
    for row in rows:
        for day in set(due[row.number]) - {chosen}:
            by_day.setdefault(day, []).append(row)
    in_order = sorted(by_day, key=lambda day: day[:2])[:MAX_DAYS]
    days = (OrderDay(day.label, reader.orders(by_day[day])[0]) for day in in_order)
    return tuple(day for day in days if 0 < len(day.orders) <= MAX_ORDERS)


def _note_days(roles: Roles, chosen: DeliveryDay, later: int, undated: int) -> None:
    if later:
        roles.dialogue.note(f"Only {chosen.label} is planned: {later} row(s) are for other days.")
    if later and undated:
        roles.dialogue.note(f"{undated} row(s) name no day, and are planned on this one.")
