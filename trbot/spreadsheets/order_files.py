"""Reading a file of orders or stops."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from trbot.scenario.limits import MAX_STOPS
from trbot.scenario.places import Order, StopSite
from trbot.spreadsheets.column_matching import match_order_columns, match_stop_columns
from trbot.spreadsheets.column_memory import ColumnMemory
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.file_limits import MAX_ORDER_LINES
from trbot.spreadsheets.file_reading import Source, TableKind, read_file, require_rows
from trbot.spreadsheets.imported import Imported
from trbot.spreadsheets.order_rows import OrderOptions, import_orders
from trbot.spreadsheets.roles import ORDER_ROLES, STOP_ROLES
from trbot.spreadsheets.stop_rows import import_stops
from trbot.streets import Town

T = TypeVar("T")


def read_orders(
    source: Source,
    *,
    name: str | None = None,
    town: Town | None = None,
    capacity_kg: float | None = None,
    vehicle_names: Sequence[str] | None = None,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
    memory: ColumnMemory | None = None,
) -> Imported[Order]:
    """Read orders from a path or from bytes. Only a file that cannot be read at all raises `InputError`.

    `town` finds addresses and rows off the map, `capacity_kg` those heavier than any truck, and `vehicle_names` the
    column that names the fleet's kinds. `columns` maps a header to its role, or to None for no role. `answers` settle
    the questions of an earlier call, and `memory` holds what was confirmed for earlier files.
    """

    def build(roles: Roles, file_name: str) -> Imported[Order]:
        match_order_columns(roles, vehicle_names)
        return import_orders(roles, OrderOptions(file_name, town, gcj02, capacity_kg))

    kind = TableKind("orders", ORDER_ROLES, MAX_ORDER_LINES, build)
    return read_file(source, kind, name=name, town=town, columns=columns, answers=answers, memory=memory)


def read_stops(
    source: Source,
    *,
    name: str | None = None,
    town: Town | None = None,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
    memory: ColumnMemory | None = None,
) -> Imported[StopSite]:
    """Read stops, with the options of `read_orders`."""

    def build(roles: Roles, file_name: str) -> Imported[StopSite]:
        match_stop_columns(roles)
        return import_stops(roles, file_name, town, gcj02)

    kind = TableKind("stops", STOP_ROLES, MAX_STOPS, build)
    return read_file(source, kind, name=name, town=town, columns=columns, answers=answers, memory=memory)


def load_orders(
    path: str | Path,
    town: Town | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
) -> tuple[Order, ...]:
    """The orders of a CSV, TSV, XLSX, XLS, ODS or GeoJSON file, with a warning for each row that is left out.

    With a `town`, addresses are looked up and rows off its map are left out. `columns` maps a header to its role.
    What the file does not settle raises `InputError`, which names the `answers` to choose from.
    """
    return _loaded(read_orders(path, town=town, columns=columns, answers=answers, gcj02=gcj02))


def load_stops(
    path: str | Path,
    town: Town | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
) -> tuple[StopSite, ...]:
    """The stops of a file, read as `load_orders` reads orders."""
    return _loaded(read_stops(path, town=town, columns=columns, answers=answers, gcj02=gcj02))


def _loaded(imported: Imported[T]) -> tuple[T, ...]:
    rows = require_rows(imported, lambda key, answer: f"answers={{{key!r}: {answer!r}}}")
    for bad_row in imported.bad_rows:
        warnings.warn(f"{imported.name}: {bad_row}", stacklevel=3)
    return rows
