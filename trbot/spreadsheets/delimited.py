"""CSV, TSV and their kin, as a grid of cells."""

import csv
import io
import re
from collections import Counter

from trbot.errors import InputError
from trbot.spreadsheets.cells import Grid
from trbot.spreadsheets.file_limits import MAX_CELLS, MAX_ROWS
from trbot.spreadsheets.headers import HEADER_ROWS, NAME, grid_score

SEPARATORS = ("\t", ";", ",", "|", "，", "；")
_DECLARED = re.compile(r'"?sep=(.)"?[ \t]*(?=\r|\n)', re.IGNORECASE)
_SAMPLE = 1 << 16


def header_merit(text: str) -> int:
    return max(grid_score(_head(text, separator)) for separator in SEPARATORS)


def split_text(text: str) -> tuple[Grid, str]:
    """The rows, and the separator that they were split on."""
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda separator: _fit(_head(text, separator)))
        if separator not in text[:_SAMPLE] and grid_score(_head(text, " ")) >= 2 * NAME:
            separator, text = " ", re.sub(r"(?m)^ +| +(?=\r?$)", "", text)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS or text.count(separator) > MAX_CELLS:
        raise InputError(f"it has over {MAX_ROWS:,} lines or {MAX_CELLS:,} cells. Keep one day's orders only.")
    return _rows(text, separator), separator


def _head(text: str, separator: str) -> Grid:
    return _rows(text[:_SAMPLE], separator)[: 2 * HEADER_ROWS] if separator in text[:_SAMPLE] else _lines(text)


def _lines(text: str) -> Grid:
    return [[line] for line in text[:_SAMPLE].splitlines()[:HEADER_ROWS]]


def _fit(grid: Grid) -> tuple[int, int]:
    """The right separator shows the most headers, and then the most rows of one width."""
    widths = Counter(len(row) for row in grid if len(row) > 1)
    return grid_score(grid), max(widths.values(), default=0)


def _rows(text: str, separator: str) -> Grid:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
        if not any(_swallowed(row, separator) for row in rows):
            return [list(row) for row in rows]
    except csv.Error:
        pass
    # A quote that is never closed would swallow the rows below it, so take each line on its own.
    try:
        lines = re.split(r"\r\n|\r|\n", text)
        return [list(next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])) for line in lines]
    except csv.Error as error:
        raise InputError(f"it is not a table ({error}). Save the orders as CSV or XLSX.") from error


def _swallowed(row: list[str], separator: str) -> bool:
    """Does a quoted cell hold a line with as many separators as a whole row?"""
    later_lines = (line for cell in row if "\n" in cell or "\r" in cell for line in cell.splitlines()[1:])
    return any(line.count(separator) >= max(2, len(row) - 1) for line in later_lines)
