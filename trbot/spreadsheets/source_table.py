"""Finding the table in a file: its sheet, its header and its rows of data."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, Grid, as_text, is_empty, plain, quoted, tidy
from trbot.spreadsheets.decoding import decode
from trbot.spreadsheets.delimited import header_merit, split_text
from trbot.spreadsheets.geojson_points import read_features
from trbot.spreadsheets.headers import HEADER_ROWS, HINT, KEYWORD, claims, grid_score, is_total, party_of, row_score
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.numbers import UNITS, is_number
from trbot.spreadsheets.workbook import XLS_MARK, ZIP_MARK, read_sheets
from trbot.streets import Town

MAX_COLUMNS = 500
_BRACKETS = "()[]"
_JSON_START = re.compile(r"(?:\s*+(?:```|//)[^\r\n]*+)*+\s*+(?=\{|\[\s*\{)")  # past a code fence or comments
_UNIT_CELLS = {*UNITS, "°", "deg", "degrees", "hh:mm", "h:mm", "hh:mm:ss", "h", "min", "wgs84", "text"}
_UNIT_CELLS |= {
    "m3",
    "l",
    "m",
    "cm",
    "mm",
    "km",
    "km/h",
    "s",
    "sec",
    "pcs",
    "%",
    "€",
    "$",
    "£",
    "eur",
    "usd",
    "yyyy-mm-dd",
}


@dataclass(frozen=True)
class SourceRow:
    """A row as a spreadsheet numbers it, from 1.

    It `spills` if it has more cells than the header, so that they may have slipped. It `continues` an earlier row's
    order if it was left blank but for its item.
    """

    number: int
    cells: list[Cell]
    spills: bool = False
    continues: bool = False


@dataclass(frozen=True)
class SourceTable:
    """Every row has a cell for each header. `separator` is empty unless the file is delimited text."""

    headers: list[str]
    rows: list[SourceRow]
    separator: str = ""

    def filled(self, column: int) -> list[Cell]:
        """The cells of a column that are not empty."""
        return [row.cells[column] for row in self.rows if not is_empty(row.cells[column])]


def read_table(content: bytes, dialogue: Dialogue, limit: int, what: str, town: Town | None) -> SourceTable:
    """The table in a file, whose kind is told from its content. More than `limit` rows of `what` are refused."""
    separator, first_row = "", 1
    if content.startswith((ZIP_MARK, XLS_MARK)):
        grid = _choose_sheet(read_sheets(content), dialogue)
    else:
        text = decode(content, dialogue, header_merit, town)
        if start := _JSON_START.match(text):
            grid, first_row = read_features(text[start.end() :].rstrip().rstrip("`")), 0  # row 1 is the first feature
        elif re.match(r"\s*(<[?!a-zA-Z]|%PDF)", text):
            raise InputError("it is a web page, XML or PDF, not a table. Save it from a spreadsheet as XLSX or CSV.")
        else:
            grid, separator = split_text(text)
    rows = [
        SourceRow(number, cells) for number, cells in enumerate(grid, first_row) if any(cell != "" for cell in cells)
    ]
    too_many = InputError(f"it has over {limit:,} rows of {what}, which is the limit. Split the file.")
    if len(rows) > 2 * limit:
        raise too_many
    tidied = [SourceRow(row.number, [tidy(cell) for cell in row.cells]) for row in rows]
    table = _find_table([row for row in tidied if not _is_filler(row.cells)], separator, dialogue)
    if len(table.rows) > limit:
        raise too_many
    return table


def require_whole_row(row: SourceRow, table: SourceTable) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    if row.spills:
        raise InputError(
            f"It has more cells than the header. Put quotes round any that holds {quoted(table.separator)}."
        )


def column_letters(index: int) -> str:
    """A column's name in a spreadsheet: 0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _choose_sheet(sheets: dict[str, Grid], dialogue: Dialogue) -> Grid:
    filled = {name: grid for name, grid in sheets.items() if len(grid) > 1}
    if len(filled) < 2:
        return next(iter(filled.values() or sheets.values()), [])
    likely = [name for name, grid in filled.items() if _lists_places(grid)]
    likely = likely or [name for name, grid in filled.items() if grid_score(grid) > 2 * HINT]
    options = {name: f"{name} ({len(grid)} rows)" for name, grid in filled.items()}
    evident = likely[0] if len(likely) == 1 else None
    chosen = dialogue.ask("sheet", "Which sheet should be read?", options, evident=evident)
    dialogue.notes.append(f'The sheet "{chosen}" was read.')
    return filled[chosen]


def _lists_places(grid: Grid) -> bool:
    for row in grid[:HEADER_ROWS]:
        roles = {role for cell in row if isinstance(cell, str) for role, score in claims(cell).items() if score >= HINT}
        if roles & {"lat", "latlon", "lonlat", "address"} and len(roles) > 1 and row_score(row) > KEYWORD + 1:
            return True
    return False


def _is_filler(cells: list[Cell]) -> bool:
    """An empty row, a ruled line, or the fence round text that was pasted from a chat."""
    return all(isinstance(cell, str) and re.fullmatch(r"[-=:_]*|```\w*", cell) for cell in cells)


def _find_table(rows: list[SourceRow], separator: str, dialogue: Dialogue) -> SourceTable:
    if not rows:
        raise InputError("it is empty. Export it again, or start from the template.")
    header, below = _find_header(rows)
    if below and _is_units(below[0].cells):
        units, below = below[0].cells, below[1:]
        header = [
            f"{name} ({as_text(unit).strip(_BRACKETS)})" if not is_empty(unit) else name
            for name, unit in _paired(header, units)
        ]
    data = []
    for row in below:
        if _is_total(row.cells):
            dialogue.notes.append(f"Row {row.number} holds totals and was left out.")
        elif row.cells != header and not _is_comment(row.cells):
            data.append(row)
    if not data:
        raise InputError("it has a header but no rows below it. Export it again.")
    width = len(header) if separator and any(header) else max(len(row.cells) for row in rows)
    if width > MAX_COLUMNS:
        raise InputError(f"it has over {MAX_COLUMNS} columns. Delete those that are not needed.")
    padded = [
        SourceRow(row.number, _padded(row.cells, width), any(cell != "" for cell in row.cells[width:])) for row in data
    ]
    return SourceTable(_unique(_padded(header, width)), padded, separator)


def _find_header(rows: list[SourceRow]) -> tuple[list[Cell], list[SourceRow]]:
    head = rows[:HEADER_ROWS]
    widest = max(_count(row.cells) for row in head)
    scores = [row_score(row.cells) if _may_be_header(row.cells, widest) else -1 for row in head]
    at = scores.index(max(scores))
    if scores[at] <= HINT:
        # No known header: it is the first full row, unless that holds numbers.
        at = next(index for index, row in enumerate(head) if _count(row.cells) > widest / 2)
        if not _may_be_header(head[at].cells, widest):
            return [], rows[at:]
    header = head[at].cells
    for upper in (at - 1, at):
        if 0 <= upper < len(head) - 1 and not any(re.search(r"\d", as_text(cell)) for cell in head[upper + 1].cells):
            top, low = head[upper].cells, head[upper + 1].cells
            merged = max(_merged(top, low, grouped=True), _merged(top, low, grouped=False), key=row_score)
            if _names_parties(top):
                return _merged(top, low, grouped=True), rows[upper + 2 :]
            if _count(top) > 1 and row_score(merged) > row_score(header):
                return merged, rows[upper + 2 :]
    return header, rows[at + 1 :]


def _may_be_header(cells: list[Cell], widest: int) -> bool:
    numbers = sum(is_number(cell) for cell in cells[:MAX_COLUMNS])
    return numbers <= _count(cells) / 5 and (_count(cells) > 1 or widest <= 2)


def _merged(upper: list[Cell], lower: list[Cell], *, grouped: bool) -> list[Cell]:
    """A header in two rows. If `grouped`, an upper cell spans those to its right, as "Window" over "From" and "To"."""
    merged: list[Cell] = []
    group: Cell = ""
    for top, low in _paired(upper, lower):
        group = top or group
        if top and plain(low) in _UNIT_CELLS:
            merged.append(f"{top} ({low})")
        else:
            merged.append(f"{group} {low}".strip() if grouped and low else low or top)
    return merged


def _names_parties(cells: list[Cell]) -> bool:
    """Whether a row above the header tells the sender's columns from the recipient's."""
    texts = [cell for cell in cells[:MAX_COLUMNS] if isinstance(cell, str) and cell]
    parties = set(map(party_of, texts))
    is_the_header = any(claims(text).get(role, 0) >= KEYWORD for text in texts for role in ("address", "lat", "latlon"))
    return "recipient" in parties and bool(parties & {"sender", "payer"}) and not is_the_header


def _paired(first: list[Cell], second: list[Cell]) -> list[tuple[Cell, Cell]]:
    return list(zip_longest(first, second, fillvalue=""))


def _is_units(cells: list[Cell]) -> bool:
    return all(is_empty(cell) or plain(cell).strip(_BRACKETS) in _UNIT_CELLS for cell in cells)


def _is_total(cells: list[Cell]) -> bool:
    """A word such as "Total" and then only numbers."""
    texts = [cell for cell in cells if not is_empty(cell) and not is_number(cell)]
    first = next(cell for cell in cells if cell != "")
    return len(texts) == 1 and texts[0] == first and is_total(first)


def _is_comment(cells: list[Cell]) -> bool:
    return _count(cells) == 1 and as_text(cells[0]).startswith("# ")


def _count(cells: list[Cell]) -> int:
    return sum(cell != "" for cell in cells)


def _padded(cells: list[Cell], width: int) -> list[Cell]:
    return [*cells[:width], *[""] * (width - len(cells))]


def _unique(header: list[Cell]) -> list[str]:
    names: list[str] = []
    for index, cell in enumerate(header):
        name = as_text(cell) or f"Column {column_letters(index)}"
        while name in names:
            name = f"{name} ({column_letters(index)})"
        names.append(name)
    return names
