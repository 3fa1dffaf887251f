"""Reading the fleet table: a row for each kind of vehicle, and a column for any of its declared settings."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from trbot.errors import InputError
from trbot.scenario.clock import DAY, HOUR
from trbot.scenario.definition import Scenario
from trbot.scenario.edits import with_depots
from trbot.scenario.places import Depot, LeftOutRow, Point, unused_id
from trbot.scenario.vehicles import KIND_FIELDS, MAX_KINDS, VehicleKind, name_key
from trbot.spreadsheets.amounts import parse_minutes, parse_price
from trbot.spreadsheets.cells import Cell, as_text, is_empty, plain, quoted
from trbot.spreadsheets.column_contents import is_pair, is_span, passes
from trbot.spreadsheets.column_memory import ColumnMemory
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.file_reading import Source, TableKind, read_file
from trbot.spreadsheets.fleet_columns import (
    FLEET_FIELDS,
    FLEET_ROLES,
    match_fleet_columns,
    unit_factor,
    why_out_of_service,
)
from trbot.spreadsheets.imported import Imported
from trbot.spreadsheets.meanings import parse_yes_no
from trbot.spreadsheets.numbers import is_number, parse_number
from trbot.spreadsheets.source_table import require_whole_row
from trbot.spreadsheets.times import parse_span
from trbot.spreadsheets.typed import parse_clock, parse_point
from trbot.spreadsheets.typed_fields import number_text, parse_depot, parse_field, typed_form
from trbot.spreadsheets.weights import decimal_mark
from trbot.streets import Town

FleetRow = dict[str, Any]  # settings by name, each in its own unit, and "depot" for a depot's (lat, lon)

_MOST_ROWS = 1000  # a table may list each vehicle
_NUMBER_AND_UNIT = re.compile(r"(-?[\d.,' ]*\d)\s*([^\d\s].*)?")
_SHIFT_ENDS = ("start", "shift_end")
_TEMPLATE = (
    VehicleKind(vehicle_name="Van", trucks=2, truck_volume_m3=8),
    VehicleKind(vehicle_name="Small van", trucks=1, truck_capacity_kg=200, truck_volume_m3=3, robots_per_truck=0),
)


def read_fleet(
    source: Source,
    *,
    name: str | None = None,
    town: Town | None = None,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
    memory: ColumnMemory | None = None,
) -> Imported[FleetRow]:
    """Read a fleet table, with the options of `read_orders`. Each row has only the settings whose cells are filled."""
    kind = TableKind("vehicles", FLEET_ROLES, _MOST_ROWS, lambda roles, file: _import_fleet(roles, file, town, gcj02))
    return read_file(source, kind, name=name, town=town, columns=columns, answers=answers, memory=memory)


def with_fleet(scenario: Scenario, rows: Sequence[FleetRow]) -> Scenario:
    """The scenario with these kinds in place of its own. What a row leaves out is as in the scenario's first kind.

    A depot that the rows place is added or moved. The first replaces a main depot that the planner has not confirmed.
    """
    depots, kinds = list(scenario.depots), []
    for row in rows:
        settings = {name: value for name, value in row.items() if name in KIND_FIELDS}
        settings["depot_name"] = _depot_name(row, depots)
        kinds.append(replace(scenario.settings.kinds[0], **settings))
    for kind in kinds:
        if kind.depot_name and name_key(kind.depot_name) not in {name_key(depot.name) for depot in depots}:
            raise InputError(
                f"The depot {quoted(kind.depot_name)} has no place. Add a column of its address or coordinates."
            )
    return with_depots(scenario, depots, kinds)


def fleet_template() -> bytes:
    """A CSV file with two kinds, and a column for each setting that the fleet's form shows unfolded."""
    specs = [spec for spec in KIND_FIELDS.values() if not spec.advanced or spec.type == "text"]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*(spec.name for spec in specs), "depot_address"])
    writer.writerows([*(typed_form(spec, getattr(kind, spec.name)) for spec in specs), ""] for kind in _TEMPLATE)
    return text.getvalue().encode("utf-8-sig")


def _depot_name(row: FleetRow, depots: list[Depot]) -> str:
    """The name of the row's depot, which is put into `depots` if the row places it."""
    name, point = str(row.get("depot_name", "")), row.get("depot")
    same = [
        at
        for at, depot in enumerate(depots)
        if (name_key(depot.name) == name_key(name) if name else point in (None, depot.point))
    ]
    changes: dict[str, Any] = {field: row[field] for field in ("approach_min", "approach_km") if field in row}
    if point is not None:
        changes |= {"lat": point[0], "lon": point[1], "confirmed": True}
        if not same and not depots[0].confirmed:
            same, changes["name"] = [0], name or depots[0].name
        elif not same:
            depots.append(
                Depot(name or unused_id(f"Depot {len(depots) + 1}", {depot.name for depot in depots}), *point)
            )
            same = [len(depots) - 1]
    if not same:
        return name
    depots[same[0]] = replace(depots[same[0]], **changes)
    return depots[same[0]].name if same[0] else ""


def _import_fleet(roles: Roles, name: str, town: Town | None, gcj02: bool) -> Imported[FleetRow]:
    match_fleet_columns(roles)
    numeric = [role for role, spec in FLEET_FIELDS.items() if spec.type == "number"]
    cells = [cell for column in roles.columns(*numeric) for cell in roles.table.filled(column)]
    decimal = decimal_mark(cells, [], roles.table.separator, roles.dialogue)
    kinds, left_out = [], []
    for row in roles.table.rows:
        record = {role: cell for role, cell in roles.record(row).items() if not _is_blank(role, cell)}
        kind_name = as_text(record.get("vehicle_name", ""))
        if cause := why_out_of_service(row, roles):
            left_out.append(LeftOutRow(name, row.number, kind_name, cause, "status"))
            continue
        try:
            require_whole_row(row, roles.table)
            kinds.append(_settings(record, roles, decimal) | _depot(record, town, gcj02))
        except InputError as error:
            left_out.append(LeftOutRow(name, row.number, kind_name, str(error)))
    return Imported(name, tuple(_named(_counted(kinds, roles))), left_out=tuple(left_out))


def _is_blank(role: str, cell: Cell) -> bool:
    return is_empty(cell) and not (plain(cell) == "none" and role in KIND_FIELDS and KIND_FIELDS[role].optional)


def _settings(record: Record, roles: Roles, decimal: str | None) -> FleetRow:
    cells = dict(record)
    if passes(cells.get("depot_name", ""), is_pair):
        del cells["depot_name"]
    row = _shift(cells)
    for name in [role for role in cells if role in FLEET_FIELDS]:
        spec, cell = FLEET_FIELDS[name], cells[name]
        try:
            text = _typed(name, cell, roles.header(name), decimal, row.get("start", KIND_FIELDS["start"].default))
        except InputError as error:
            raise InputError(f"{spec.label}: {error}") from error
        row[name] = parse_field(spec, text)
    replace(
        VehicleKind(), **{name: value for name, value in row.items() if name in KIND_FIELDS}
    )  # checks them together
    return row


def _shift(cells: dict[str, Cell]) -> FleetRow:
    """The shift's start and length, where the row gives clock times. Those cells are taken out of `cells`."""
    opens, closes = (parse_clock(cells.pop(role, "")) for role in _SHIFT_ENDS)
    if not is_number(cells.get("shift_h", 0.0)) and passes(cells["shift_h"], is_span):
        opens, closes = (moment.seconds if moment else None for moment in parse_span(cells.pop("shift_h")))
    if closes is not None and opens is None:
        raise InputError("Its shift has an end but no start. Give both.")
    row: FleetRow = {} if opens is None else {"start": opens % DAY}
    if opens is not None and closes is not None:
        row["shift_h"] = ((closes - opens) % DAY or DAY) / HOUR  # it may end after midnight
    return row


def _typed(name: str, cell: Cell, header: str, decimal: str | None, shift_start: float) -> str:
    """The cell as it would be typed into the setting's field, in the setting's own unit."""
    spec = FLEET_FIELDS[name]
    if spec.type == "switch":
        return "yes" if parse_yes_no(cell) else "no"
    if spec.type not in ("number", "whole") or not re.search(r"\d", plain(cell)):
        return "".join(filter(str.isprintable, as_text(cell)))
    if spec.unit.startswith("{currency}"):
        return number_text(parse_price(re.sub(r"\s*/\s*\w+$", "", cell) if isinstance(cell, str) else cell, decimal))
    if spec.unit in ("min", "h") and not is_number(cell):
        minutes = parse_minutes(cell, decimal=decimal)
        if name in ("break_from_h", "break_by_h") and ":" in plain(cell) and minutes * 60 >= shift_start:
            minutes -= shift_start / 60  # a time of day
        return number_text(minutes / (60 if spec.unit == "h" else 1))
    written = _NUMBER_AND_UNIT.fullmatch(plain(cell))
    if is_number(cell) or not written:
        return number_text(parse_number(cell, decimal) * (unit_factor(header, spec.unit) or 1))
    if (factor := unit_factor(written[2] or "", spec.unit)) is None:
        raise InputError(f"{quoted(cell)} is not a number{f' of {spec.unit}' if spec.unit else ''}.")
    return number_text(parse_number(written[1], decimal) * factor)


def _depot(record: Record, town: Town | None, gcj02: bool) -> dict[str, Point]:
    """The depot's place. A depot's name that is an address, or a pair of coordinates, gives it too."""

    def place(cell: Cell) -> Point:
        return parse_depot(as_text(cell), town, gcj02) if town else parse_point(as_text(cell), None, gcj02)

    if "lat" in record or "lon" in record:
        return {"depot": place(f"{as_text(record.get('lat', ''))}; {as_text(record.get('lon', ''))}")}
    if "latlon" in record or "address" in record:
        return {"depot": place(record.get("latlon") or record["address"])}
    name = record.get("depot_name", "")
    return (
        {"depot": place(name)}
        if passes(name, is_pair) or (re.search(r"\d", as_text(name)) and passes(name, place))
        else {}
    )


def _counted(rows: list[FleetRow], roles: Roles) -> list[FleetRow]:
    """In a table with no counts, each row is one vehicle, and rows that are alike are one kind."""
    if "trucks" not in roles:
        roles.dialogue.note("The table gives no counts, so each row is one vehicle.")
        ignored = {"vehicle_name": ""} if len(rows) > MAX_KINDS else {}
        alike: dict[str, FleetRow] = {}
        for row in rows:
            alike.setdefault(repr(row | ignored), row | {"trucks": 0})["trucks"] += 1
        rows = list(alike.values())
    if len(rows) > MAX_KINDS:
        raise InputError(
            f"it has {len(rows)} kinds of vehicle, and the limit is {MAX_KINDS}. Join those that are nearly alike."
        )
    return rows


def _named(rows: list[FleetRow]) -> list[FleetRow]:
    taken: set[str] = set()
    for number, row in enumerate(rows, 1):
        name = row.get("vehicle_name") or f"Kind {number}"
        row["vehicle_name"] = f"{name} ({number})" if name_key(name) in taken else name
        taken.add(name_key(row["vehicle_name"]))
    return rows
