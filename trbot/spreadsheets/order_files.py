"""Reading a file of orders or stops."""

import datetime
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from trbot.scenario import Scenario
from trbot.scenario.limits import MAX_STOPS
from trbot.scenario.places import Order, StopSite
from trbot.spreadsheets.column_matching import match_order_columns, match_stop_columns
from trbot.spreadsheets.column_memory import ColumnMemory
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.file_limits import MAX_ORDER_LINES
from trbot.spreadsheets.file_reading import Source, TableKind, how_to_answer, read_file, require_rows
from trbot.spreadsheets.imported import Imported, Question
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
    vehicle_depots: Mapping[str, str] | None = None,
    date: datetime.date | None = None,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
    memory: ColumnMemory | None = None,
) -> Imported[Order]:
    """Read orders from a path or from bytes. Only a file that cannot be read at all raises `InputError`.

    `town` finds addresses and rows off the map, `capacity_kg` those heavier than any truck, and `vehicle_names` the
    column that names the fleet's kinds. `vehicle_depots` has each kind's depot, by name, and `date` picks among weekly
    opening hours. `columns` maps a header to its role, or to None for no role. `answers` settle
    the questions of an earlier call, and `memory` holds what was confirmed for earlier files.
    """

    def build(roles: Roles, file_name: str) -> Imported[Order]:
        match_order_columns(roles, vehicle_names)
        return import_orders(roles, OrderOptions(file_name, town, gcj02, capacity_kg, date, vehicle_depots or {}))

    kind = TableKind("orders", ORDER_ROLES, MAX_ORDER_LINES, build)
    return read_file(source, kind, name=name, town=town, columns=columns, answers=answers, memory=memory)


def order_context(scenario: Scenario) -> dict[str, Any]:
    """The arguments of `read_orders` that a scenario's fleet and date give."""
    kinds = scenario.settings.kinds
    return {
        "capacity_kg": max(kind.truck_capacity_kg for kind in kinds),
        "vehicle_names": [kind.vehicle_name for kind in kinds],
        "vehicle_depots": {kind.vehicle_name: kind.depot_name or scenario.depots[0].name for kind in kinds},
        "date": scenario.settings.date,
    }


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
    A further column that is in doubt is passed over, with a warning. Anything else that the file does not settle
    raises `InputError`. Both name the `answers` to choose from.
    """
    settled, doubts = dict(answers or {}), list[Question]()
    while True:
        imported = read_orders(path, town=town, columns=columns, answers=settled, gcj02=gcj02)
        fallbacks = {question.key: question.fallback for question in imported.questions if question.fallback}
        if not fallbacks:
            return _loaded(imported, doubts)
        settled |= fallbacks
        doubts += [question for question in imported.questions if question.fallback]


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


def _loaded(imported: Imported[T], doubts: Sequence[Question] = ()) -> tuple[T, ...]:
    rows = require_rows(imported, _as_argument)
    for doubt in doubts:
        taken = f"The answer was taken to be {doubt.fallback!r}."
        warnings.warn(f"{imported.name}: {doubt.text} {taken} {how_to_answer(doubt, _as_argument)}", stacklevel=3)
    for bad_row in imported.bad_rows:
        warnings.warn(f"{imported.name}: {bad_row}", stacklevel=3)
    return rows


def _as_argument(key: str, answer: str) -> str:
    return f"answers={{{key!r}: {answer!r}}}"
