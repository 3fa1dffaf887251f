"""Reading a file of orders or stops."""

import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from trbot.errors import InputError
from trbot.scenario.limits import MAX_FILE_BYTES, MAX_ORDERS, MAX_STOPS, read_limited
from trbot.scenario.places import Order, StopSite
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.imported import ORDER_ROLES, STOP_ROLES, Dialogue, Imported, Question, UnsettledError
from trbot.spreadsheets.rows import Rows
from trbot.spreadsheets.source_table import read_table
from trbot.streets import Town

ORDER_SUFFIXES = ("csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods", "geojson", "json")
Source = str | Path | bytes
T = TypeVar("T")

_KINDS = {"orders": (ORDER_ROLES, MAX_ORDERS), "stops": (STOP_ROLES, MAX_STOPS)}
_OPTIONS_SHOWN = 8


def read_orders(
    source: Source,
    *,
    name: str | None = None,
    town: Town | None = None,
    capacity_kg: float | None = None,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
) -> Imported[Order]:
    """Read orders from a path or from bytes. Only a file that cannot be read at all raises `InputError`.

    `town` finds addresses and rows off the map, and `capacity_kg` those heavier than any truck.
    `columns` maps a header to its role, or to None for no role. `answers` settle the questions of an earlier call.
    """
    return _read(source, name, "orders", town, columns, answers, lambda rows: rows.orders(town, gcj02, capacity_kg))


def read_stops(
    source: Source,
    *,
    name: str | None = None,
    town: Town | None = None,
    columns: Mapping[str, str | None] | None = None,
    answers: Mapping[str, str] | None = None,
    gcj02: bool = False,
) -> Imported[StopSite]:
    """Read stops, with the options of `read_orders`."""
    return _read(source, name, "stops", town, columns, answers, lambda rows: rows.stops(town, gcj02))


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


def require_rows(imported: Imported[T], spell: Callable[[str, str], str]) -> tuple[T, ...]:
    """The rows, for callers who cannot hold a dialogue. `spell(key, answer)` says how to give an answer."""
    for question in imported.questions:
        raise InputError(f"{imported.name}: {question.text} {_how_to_answer(question, spell)}")
    if not imported.rows:
        first = f" {imported.bad_rows[0]}" if imported.bad_rows else ""
        raise InputError(f"{imported.name}: none of its rows can be used.{first}")
    return imported.rows


def _how_to_answer(question: Question, spell: Callable[[str, str], str]) -> str:
    ways = [f"{spell(question.key, answer)} ({label})" for answer, label in question.options.items()]
    if len(ways) > _OPTIONS_SHOWN:
        return f"Add one such as {', '.join(ways[:3])}; the others are {', '.join(list(question.options)[3:])}."
    return f"Add {' or '.join(ways)}."


def _loaded(imported: Imported[T]) -> tuple[T, ...]:
    rows = require_rows(imported, lambda key, answer: f"answers={{{key!r}: {answer!r}}}")
    for bad_row in imported.bad_rows:
        warnings.warn(f"{imported.name}: {bad_row}", stacklevel=3)
    return rows


def _read(
    source: Source,
    name: str | None,
    what: str,
    town: Town | None,
    columns: Mapping[str, str | None] | None,
    answers: Mapping[str, str] | None,
    build: Callable[[Rows], tuple[T, ...]],
) -> Imported[T]:
    name = name or ("The file" if isinstance(source, bytes) else Path(source).name)
    content = read_limited(source, name, MAX_FILE_BYTES, f"Keep one day's {what} only.")
    (labels, limit), dialogue = _KINDS[what], Dialogue(answers or {})
    rows: Rows | None = None
    good: tuple[T, ...] = ()
    questions: tuple[Question, ...] = ()
    try:
        table = read_table(content, dialogue, limit, what, town)
        roles = Roles(table, labels, dialogue)
        rows = Rows(table, roles.of, dialogue)
        roles.assign(columns or {})
        good = build(rows)
    except UnsettledError as unsettled:
        questions = (unsettled.question,)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    return Imported(
        name=name,
        rows=good,
        columns=rows.describe_columns() if rows else (),
        questions=questions,
        bad_rows=tuple(rows.bad) if rows else (),
        notes=tuple(dialogue.notes),
        choices=tuple(dialogue.choices),
    )
