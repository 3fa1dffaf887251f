"""The schedule as an Excel workbook, with real time and number cells."""

import io
import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import xlsxwriter

from trbot.case import Case
from trbot.report import case_tables
from trbot.report.assumptions import CHARGING, LIMITS, assumption_table
from trbot.report.formatting import DECIMALS, Kind
from trbot.report.key_figures import UNITS, Figure, key_figures
from trbot.report.notices import day_label, notices
from trbot.report.order_tables import order_table
from trbot.report.palette import LIGHT
from trbot.report.problem_lists import problem_tables
from trbot.report.study_tables import conclusions, sweep_table
from trbot.report.table import Cell, Table, titled
from trbot.report.tables import cost_table, load_table, robot_table, stop_table, task_table, truck_table
from trbot.report.text import one_line
from trbot.scenario import PlannedDay
from trbot.scenario.clock import DAY
from trbot.study import Sweep

_WIDEST, _PAGE_WIDTH = 50, 170  # characters
_A4 = 9
_LINE, _TALLEST = 15, 409  # points; Excel allows no taller row
_LONGEST_CELL = 32_000
_TROUBLE = {"Status": ("Late", "Unserved"), "Outlook": ("Tight", "At risk", "Late")}
_LOOKS: dict[str, dict[str, Any]] = {
    "cell": {"text_wrap": True, "valign": "top"},
    "title": {"bold": True, "font_size": 15},
    "section": {"bold": True, "font_size": 12},
    "note": {"font_color": LIGHT.muted},
    "warning": {"bold": True, "font_color": LIGHT.bad},
    "trouble": {"bold": True, "valign": "top", "font_color": LIGHT.bad},
    "heading": {"bold": True, "font_color": LIGHT.panel, "bg_color": LIGHT.ink, "valign": "top"},
}


def schedule_xlsx(planned: PlannedDay, sweeps: Sequence[Sweep] = (), comparison: Case | None = None) -> bytes:
    """The workbook's bytes: a sheet for each table, the summary, any studies, and the assumptions."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": one_line(planned.scenario.name, 200)})
        book = _Book(workbook)
        for table in (order_table(planned), stop_table(planned), task_table(planned), truck_table(planned)):
            book.add_table(table.title, table)
        book.add_table("Loads", load_table(planned))
        if (robots := robot_table(planned)).rows:
            book.add_table(robots.title, robots, CHARGING)
        for table in problem_tables(planned):
            book.add_table(table.title, table)
        book.add_summary(planned)
        if comparison:
            verdict = case_tables.conclusions(comparison, planned)
            book.add_table("Robots or drivers", case_tables.ways_table(comparison), *verdict)
        for number, sweep in enumerate(sweeps, 1):
            book.add_table(f"What if {number}", sweep_table(sweep), *conclusions(sweep, planned))
        book.add_table("Assumptions", assumption_table(planned), *LIMITS)
    return buffer.getvalue()


class _Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.style = cache(self._new_style)

    def add_table(self, name: str, table: Table, *notes: str) -> None:
        sheet = self._add_sheet(name)
        self._write_table(sheet, 0, table)
        widths, lines = [], np.ones(len(table.rows), dtype=int)
        for index, column in enumerate(table.columns):
            cells = [row[index] for row in table.rows]
            texts = {cell: column.text(cell) for cell in set(cells)}
            widths.append(min(max(map(_width, [column.title, *texts.values()])) + 4, _WIDEST))
            sheet.set_column(index, index, widths[-1])
            counts = {cell: _line_count(cell, widths[-1]) if isinstance(cell, str) else 1 for cell in texts}
            lines = np.maximum(lines, [counts[cell] for cell in cells])
        sheet.set_row(0, 2 * _LINE)  # the filter buttons sit below the headings
        for row, count in enumerate(lines.tolist(), 1):
            _fit_row(sheet, row, count)
        for row, note in enumerate(notes, len(table.rows) + 2):
            sheet.merge_range(row, 0, row, len(widths) - 1, "")
            self._write(sheet, row, 0, note)
            _fit_row(sheet, row, _line_count(note, sum(widths)))
        sheet.fit_to_pages(math.ceil(sum(widths) / _PAGE_WIDTH), 0)
        sheet.repeat_columns(0)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)

    def add_summary(self, planned: PlannedDay) -> None:
        sheet = self._add_sheet("Summary")
        sheet.set_column(0, 0, 30)
        sheet.set_column(1, 3, 16)
        sheet.set_column(4, 4, 70)
        self._write(sheet, 0, 0, planned.scenario.name, look="title")
        self._write(sheet, 1, 0, day_label(planned), look="note")
        warnings = [*notices(planned), *filter(None, [planned.target_note])]
        for row, warning in enumerate(warnings, 2):
            self._write(sheet, row, 0, warning, look="warning")
        figures, top = list(key_figures(planned).values()), len(warnings) + 3
        for row, figure in enumerate(figures, top):
            self._write(sheet, row, 0, titled(figure.label, _unit(figure)))
            self._write(sheet, row, 1, figure.value, figure.kind)
            self._write(sheet, row, 2, figure.note, look="note")
        costs = cost_table(planned)
        self._write(sheet, top + len(figures) + 1, 0, costs.title, look="section")
        self._write_table(sheet, top + len(figures) + 2, costs)

    def _add_sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        return sheet

    def _write_table(self, sheet: Any, top: int, table: Table) -> None:
        for index, column in enumerate(table.columns):
            self._write(sheet, top, index, column.title, column.kind, "heading")
            for row, cells in enumerate(table.rows, top + 1):
                trouble = cells[index] in _TROUBLE.get(column.title, ())
                self._write(sheet, row, index, cells[index], column.kind, "trouble" if trouble else "cell")

    def _write(self, sheet: Any, row: int, column: int, cell: Cell, kind: Kind = "text", look: str = "cell") -> None:
        if cell is None or cell == "":
            return
        if isinstance(cell, str) or not math.isfinite(cell):
            _write_text(sheet, row, column, str(cell)[:_LONGEST_CELL], self.style(look, kind, "@"))
        else:
            value = cell / DAY if kind == "clock" else cell
            sheet.write_number(row, column, value, self.style(look, kind, _number_format(cell, kind)))

    def _new_style(self, look: str, kind: Kind, number_format: str) -> Any:
        """Only text is indented: LibreOffice draws indented numbers ragged."""
        place = {"align": "left", "indent": 1} if kind in ("text", "any") else {"align": "right"}
        return self.workbook.add_format({**place, **_LOOKS[look], "num_format": number_format})


def _fit_row(sheet: Any, row: int, lines: int) -> None:
    """Not every spreadsheet program makes room for wrapped text by itself."""
    if lines > 1:
        sheet.set_row(row, min(lines * _LINE, _TALLEST))


def _line_count(text: str, width: int) -> int:
    """Words that wrap leave about a fifth of each line empty."""
    lengths = map(_width, text.splitlines())
    return sum(1 if length <= width - 4 else math.ceil(length / (0.8 * width)) for length in lengths)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Never a formula or a link, which `write` would make of some text."""
    if not text.isprintable():
        text = "\n".join(one_line(line) for line in text.splitlines())
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own rich-text XML
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _number_format(value: float, kind: Kind) -> str:
    if kind == "clock":
        return "hh:mm" + (f'" +{value // DAY:.0f}"' if value >= DAY else "")
    return _plain_format(kind)


@cache
def _plain_format(kind: Kind) -> str:
    if kind in ("kg", "m3", "any"):
        return "General"
    return ("#,##0." + "0" * DECIMALS[kind]).rstrip(".")


def _unit(figure: Figure) -> str:
    return figure.currency if figure.kind == "money" else UNITS.get(figure.kind, "")


def _width(text: str) -> int:
    """In characters, of which a Chinese one takes two."""
    return len(text) if text.isascii() else len(text) + sum(letter >= "\u2e80" for letter in text)
