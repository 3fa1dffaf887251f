"""Orders that take up several rows, one for each item."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from trbot.errors import InputError
from trbot.scenario.places import Point, unused_id
from trbot.spreadsheets.cells import Cell, as_text, is_empty, plain, words
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.headers import is_total
from trbot.spreadsheets.roles import PLACE_ROLES, SIDE_ROLES
from trbot.spreadsheets.source_table import SourceRow

_OF_THE_LINE = ("weight", "ounces", "more_weight", "quantity", "volume", "dimensions", *SIDE_ROLES)
_LARGEST_OF = ("door_min", "priority", "ready", "courier_cost")


def with_order_cells(rows: list[SourceRow], roles: Roles) -> list[SourceRow]:
    """The rows, with each order's cells copied into its further lines, which shops leave blank."""
    if "id" not in roles:
        return rows
    (id_column,), place = roles.columns("id"), roles.columns(*PLACE_ROLES)
    shared = set(roles.columns(*roles.labels)) - set(roles.columns(*_OF_THE_LINE))
    filled: list[SourceRow] = []
    first_lines: dict[Cell, SourceRow] = {}
    for row in rows:
        given_id = row.cells[id_column]
        if not all(is_empty(row.cells[column]) for column in place):
            first_lines.setdefault(given_id, row)
            head = None
        elif is_empty(given_id):
            head = filled[-1] if filled and _names_only_an_item(row, roles) else None
        else:
            head = first_lines.get(given_id)
        if head and not row.spills and not is_empty(head.cells[id_column]):
            cells = [head.cells[at] if at in shared and is_empty(cell) else cell for at, cell in enumerate(row.cells)]
            filled.append(replace(row, cells=cells, continues=True))
        else:
            filled.append(row)
    return filled


def row_ids(rows: list[SourceRow], roles: Roles) -> dict[int, str]:
    """The id of each row, by its number. One that has none is numbered, or named for its row."""
    given = [as_text(row.cells[roles.columns("id")[0]]) if "id" in roles else "" for row in rows]
    if all(re.fullmatch(r"(\d+\.0)?", given_id) for given_id in given):  # whole numbers, as pandas exports them
        given = [given_id.removesuffix(".0") for given_id in given]
    taken, ids = set(given), {}
    for count, (row, given_id) in enumerate(zip(rows, given, strict=True), 1):
        made_up = f"Row {row.number}" if "id" in roles else str(count)
        ids[row.number] = unused_id(made_up, taken) if given_id in ("", "-") else given_id
    return ids


def grouped_lines(
    rows: list[SourceRow], ids: Mapping[int, str], roles: Roles, spot_of: Callable[[SourceRow], Point | None]
) -> list[list[SourceRow]]:
    """The rows of each order: those with one id and one place. A row that only repeats another stands apart.

    Where an id has several wordings of its place, `spot_of` tells which of them are the same.
    """
    place = roles.columns(*PLACE_ROLES)
    worded = {row.number: (ids[row.number], *(_place_text(row.cells[column]) for column in place)) for row in rows}
    wordings = Counter(key[0] for key in set(worded.values()))
    groups: dict[tuple[object, ...], list[SourceRow]] = {}
    seen = set()
    for row in rows:
        stands_apart = row.spills or (tuple(row.cells) in seen and not row.continues)
        spot = spot_of(row) if wordings[ids[row.number]] > 1 else None
        key = (row.number,) if stands_apart else (ids[row.number], spot) if spot else worded[row.number]
        groups.setdefault(key, []).append(row)
        seen.add(tuple(row.cells))
    return list(groups.values())


def merged_rules(lines: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The arguments of `Order` from those of its lines: volumes add up, and the strictest rule holds."""
    merged: dict[str, Any] = {}
    for name in dict.fromkeys(name for line in lines for name in line):
        values = [line[name] for line in lines if line.get(name) not in (None, ())]
        if name == "volume_m3":
            merged[name] = round(sum(values), 9)
        elif values and name in _LARGEST_OF:
            merged[name] = max(values)
        elif len(set(values)) > 1:
            what = "times" if name not in ("vehicles", "delivered_by") else "rules on who delivers it"
            raise InputError(
                f"Its rows share an id, but have different {what}. Make them agree, or give each its own id."
            )
        elif values:
            merged[name] = values[0]
    return merged


def merged_cell(cells: list[Cell], *, is_per_line: bool) -> Cell:
    """What the lines of an order have in one of the planner's own columns."""
    filled = [cell for cell in (cells if is_per_line else dict.fromkeys(cells)) if cell != ""]
    return "; ".join(map(as_text, filled)) if len(filled) > 1 else (filled or cells)[0]


def _place_text(cell: Cell) -> str:
    """The same for "Main St. 3" and "main st 3"."""
    return " ".join(words(plain(cell))) if re.search(r"[^\W\d]", plain(cell)) else plain(cell)


def _names_only_an_item(row: SourceRow, roles: Roles) -> bool:
    """A row of totals has amounts too, but no text of its own."""
    has_amount = any(not is_empty(row.cells[column]) for column in roles.columns(*_OF_THE_LINE))
    has_name = any(not is_empty(row.cells[column]) for column in roles.columns("name"))
    texts = [
        cell for at, cell in enumerate(row.cells) if roles.role_of(at) is None and re.search(r"[^\W\d]{3}", plain(cell))
    ]
    return has_amount and not has_name and bool(texts) and not any(map(is_total, texts))
