"""The manager's report: summary, studies, orders in trouble, timeline, fleet and assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from trbot.case import Case
from trbot.report import case_tables
from trbot.report.assumptions import CHARGING, LIMITS, assumption_table
from trbot.report.formatting import counted, money
from trbot.report.printed.document import CELL, LEFT, NO_BREAK, NOTE, STRONG, WIDTH, Document, Style
from trbot.report.printed.drawing import drawing, image
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.printed.summary import add_summary
from trbot.report.printed.sweep_pages import chart_height, draw_sweep
from trbot.report.printed.timeline_page import add_timeline
from trbot.report.problem_lists import AT_RISK_TITLE, problem_tables
from trbot.report.study_tables import conclusions, sweep_title
from trbot.report.table import Table
from trbot.report.tables import robot_table, truck_table
from trbot.scenario import PlannedDay
from trbot.study import Sweep

_SETTING_ROW = 4.3
_MOST_ROWS = 30  # of one table; the workbook has them all
_MOST_AT_RISK = 10
_TRUCK_COLUMNS = {  # with their relative widths
    "Vehicle": 1.7,
    "Depot": 1.5,
    "Leaves": 1.05,
    "Back": 1.05,
    "By robot": 0.8,
    "By driver": 0.85,
    "Loads": 0.8,
    "Break at": 1.05,
    "Drives (km)": 0.9,
    "Worked (h)": 1,
    "Paid (h)": 0.8,
    "Overtime risk (%)": 1.15,
}


def report_pdf(planned: PlannedDay, sweeps: Sequence[Sweep], comparison: Case | None) -> bytes:
    """A few pages, however large the day: long lists are cut short, and the workbook has them whole."""
    pdf = Document(fonts_for_plan(planned), planned.scenario.name)
    add_summary(pdf, planned)
    pdf.new_page("Details")
    _add_studies(pdf, planned, [sweep for sweep in sweeps if sweep.points], comparison)
    _add_problems(pdf, planned)
    add_timeline(pdf, planned)
    _add_fleet(pdf, planned)
    _add_assumptions(pdf, planned)
    return bytes(pdf.output())


def _add_studies(pdf: Document, planned: PlannedDay, sweeps: list[Sweep], comparison: Case | None) -> None:
    if comparison and (table := case_tables.ways_table(comparison)).rows:
        pdf.heading(table.title)
        pdf.add_table(table, [2.6] + [1] * (len(table.columns) - 1))
        for number, sentence in enumerate(case_tables.conclusions(comparison, planned)):
            pdf.paragraph(sentence, NOTE if number else STRONG)
    for sweep in sweeps:
        pdf.heading(f"What if: {sweep_title(sweep).lower()}", needs=chart_height(sweep) + 16)
        with drawing(pdf.faces, WIDTH, chart_height(sweep)) as figure:
            figure.set_layout_engine("constrained")
            draw_sweep(figure, sweep, pdf.faces)
            pdf.picture(image(figure))
        for number, sentence in enumerate(conclusions(sweep, planned)):
            pdf.paragraph(sentence, NOTE if number else STRONG)


def _add_fleet(pdf: Document, planned: PlannedDay) -> None:
    trucks, robots = truck_table(planned), robot_table(planned)
    others = len(trucks.rows[_MOST_ROWS:])
    if trucks.rows:
        (cost,) = (column.title for column in trucks.columns if column.kind == "money")
        table = trucks.only(*_TRUCK_COLUMNS, cost).filled()
        pdf.heading(table.title)
        shares = [_TRUCK_COLUMNS.get(column.title, 1.2) for column in table.columns]
        pdf.add_table(replace(table, rows=table.rows[:_MOST_ROWS]), shares)
        more = f"And {counted(others, 'more truck')}, which schedule.xlsx lists. " * bool(others)
        pdf.paragraph(f"{more}Each truck's map, load, turns and tasks are in drivers.pdf.", NOTE)
    if robots.rows and others:
        longest = max(row[0] for row in robots.only("Distance (km)").rows if isinstance(row[0], float))
        pdf.paragraph(f"A robot travels up to {longest:.2f} km in the day; schedule.xlsx lists each. {CHARGING}", NOTE)
    elif robots.rows:
        pdf.subheading("Each robot's distance for the day", needs=12)
        for label, rows in groupby(robots.only("Vehicle", "Robot", "Distance (km)").text_rows(), key=itemgetter(0)):
            distances = " · ".join(f"robot {robot}: {km} km".replace(" ", NO_BREAK) for _, robot, km in rows)
            pdf.paragraph(f"{label} – {distances}", CELL, after=0.4)
        pdf.paragraph(CHARGING, NOTE)


def _add_problems(pdf: Document, planned: PlannedDay) -> None:
    tables, settings = problem_tables(planned), planned.scenario.settings
    if planned.target_note:
        pdf.heading("The on-time target is missed", needs=12)
        pdf.paragraph(planned.target_note)
    if not tables:
        pdf.heading("Late and unserved orders", needs=8)
        pdf.paragraph("None. Every order is delivered on time, and none is at risk.")
    for table in tables:
        most = _MOST_AT_RISK if table.title == AT_RISK_TITLE else _MOST_ROWS
        shown = replace(table, rows=table.rows[:most]).filled()
        pdf.heading(f"{table.title} ({len(table.rows):,})", needs=16)
        pdf.add_table(shown, _shares(pdf, shown))
        if others := len(table.rows[most:]):
            pdf.paragraph(f"And {counted(others, 'more row')}, which schedule.xlsx lists.", NOTE)
    if planned.money.lateness_penalty:
        price = money(settings.lateness_hour_cost, settings.currency)
        pdf.paragraph(f"Lateness is accepted, at {price} an hour, where no cheaper way to be on time was found.", NOTE)


def _shares(pdf: Document, table: Table) -> list[float]:
    """Column widths from their contents. Long text gets the room that the others leave, and wraps."""
    widths = []
    for column, texts in zip(table.columns, zip(*table.text_rows(), strict=True), strict=True):
        longest = max(pdf.width_of(pdf.faces.printable(text), CELL) for text in (*texts, *column.title.split()))
        widths.append(min(longest + 5, 90 if column.title == "Why" else 50))
    spare = WIDTH - 10 - sum(widths)
    return [*widths[:-1], widths[-1] + spare] if spare < 0 and widths[-1] + spare > 45 else widths


def _add_assumptions(pdf: Document, planned: PlannedDay) -> None:
    """In two columns; the closed streets, which may be many, come below."""
    *settings, closed = assumption_table(planned).text_rows()
    per_column, width, small = (len(settings) + 1) // 2, (WIDTH - 8) / 2, Style(8)
    pdf.heading("Assumptions", needs=min(per_column * _SETTING_ROW, 150))
    for row in range(per_column):
        pdf.make_room(_SETTING_ROW)
        for x, (label, value) in zip((LEFT, LEFT + WIDTH - width), settings[row::per_column], strict=False):
            taken = min(pdf.width_of(pdf.faces.printable(label), small) + 3, 0.7 * width)
            pdf.put(label, x, pdf.y + 0.4, taken - 2, Style(8, colour=NOTE.colour))
            pdf.put(pdf.faces.printable(value, 70), x + taken, pdf.y + 0.4, width - taken, small, "R")
            pdf.rule(x=x, width=width)
        pdf.y += _SETTING_ROW
    pdf.y += 3
    notes = [f"{': '.join(closed)}.", *planned.day.notes, *planned.scenario.town.notes, *LIMITS]
    for note in filter(None, [*notes, pdf.faces.hint]):
        pdf.paragraph(note, NOTE, after=0.4)
    pdf.credit()
