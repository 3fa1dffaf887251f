"""The PDF report: summary, what-if charts, timeline, orders in trouble, assumptions, and a sheet for each truck."""

from collections.abc import Sequence

from trbot.report.assumptions import LIMITS, assumption_table
from trbot.report.formatting import money
from trbot.report.printed.document import BOTTOM, CELL, LEFT, NOTE, STRONG, WIDTH, Document, Style
from trbot.report.printed.drawing import drawing, image
from trbot.report.printed.driver import add_driver_sheet
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.printed.summary import add_summary
from trbot.report.printed.sweep_pages import chart_height, draw_sweep
from trbot.report.printed.timeline_page import FRAME_MM, LANE_MM, draw_gantt
from trbot.report.study_tables import comparison_table, conclusions, sweep_title
from trbot.report.tables import late_table, truck_table, unserved_table
from trbot.report.timeline import lanes
from trbot.report.tours import tours
from trbot.scenario import PlannedDay
from trbot.streets import ATTRIBUTION
from trbot.study import Comparison, Sweep

_SETTING_ROW = 5.4


def report_pdf(planned: PlannedDay, truck: int | None, sweeps: Sequence[Sweep], comparison: Comparison | None) -> bytes:
    """The whole report, or one truck's sheet alone."""
    pdf = Document(fonts_for_plan(planned), planned.scenario.name)
    if truck is None:
        comparison = comparison if comparison and comparison.modes else None
        add_summary(pdf, planned, comparison)
        pdf.new_page("Details")
        _add_studies(pdf, planned, [sweep for sweep in sweeps if sweep.points], comparison)
        _add_timeline(pdf, planned)
        _add_trouble(pdf, planned)
        _add_assumptions(pdf, planned)
    for tour in tours(planned, truck):
        add_driver_sheet(pdf, planned, tour)
    return bytes(pdf.output())


def _add_studies(pdf: Document, planned: PlannedDay, sweeps: list[Sweep], comparison: Comparison | None) -> None:
    if comparison:
        table = comparison_table(comparison)
        pdf.heading(table.title)
        pdf.add_table(table, [2, 1.1, 1, 1, 1, 1, 1, 1, 1.1])
    for sweep in sweeps:
        pdf.heading(f"What if: {sweep_title(sweep).lower()}", needs=chart_height(sweep) + 16)
        with drawing(pdf.faces, WIDTH, chart_height(sweep)) as figure:
            figure.set_layout_engine("constrained")
            draw_sweep(figure, sweep, pdf.faces)
            pdf.picture(image(figure))
        for number, sentence in enumerate(conclusions(sweep, planned)):
            pdf.paragraph(sentence, NOTE if number else STRONG)


def _add_timeline(pdf: Document, planned: PlannedDay) -> None:
    rows = lanes(planned)
    if not rows:
        return
    crew = min(planned.instance.fleet.robots_per_truck + 1, 30)
    pdf.heading("Timeline", needs=FRAME_MM + LANE_MM * crew + 1)
    while rows:
        if pdf.make_room(FRAME_MM + LANE_MM * crew + 1):
            pdf.paragraph("Timeline, continued", STRONG)
        fitting = int((BOTTOM - pdf.y - FRAME_MM - 0.5) / LANE_MM) // crew * crew  # a truck stays with its robots
        part, rows = rows[:fitting], rows[fitting:]
        with drawing(pdf.faces, WIDTH, FRAME_MM + LANE_MM * len(part)) as figure:
            draw_gantt(figure, planned, part)
            pdf.picture(image(figure))
    table = truck_table(planned)
    pdf.heading(table.title)
    pdf.add_table(table, [0.6] + [1] * (len(table.columns) - 1))


def _add_trouble(pdf: Document, planned: PlannedDay) -> None:
    unserved, late = unserved_table(planned), late_table(planned)
    if not unserved.rows and not late.rows:
        pdf.heading("Late and unserved orders", needs=8)
        pdf.paragraph("None. Every order is delivered on time.")
    for table, shares in ((unserved, [38, 18, 23, 83]), (late, [38, 22, 17, 17, 68])):
        if table.rows:
            ids = max(pdf.width_of(pdf.faces.printable(row[0]), CELL) for row in table.text_rows())
            pdf.heading(f"{table.title} ({len(table.rows):,})")
            pdf.add_table(table, [min(max(1.35 * ids + 4, 18), 62), *shares])
    if late.rows:
        settings = planned.scenario.settings
        price = money(settings.lateness_hour_cost, settings.currency)
        pdf.paragraph(
            f"The plan accepts lateness, at {price} an hour, where it found no cheaper way to be on time.", NOTE
        )


def _add_assumptions(pdf: Document, planned: PlannedDay) -> None:
    """In two columns; the closed streets, which may be many, come below."""
    *settings, closed = assumption_table(planned).text_rows()
    per_column, width = (len(settings) + 1) // 2, (WIDTH - 10) / 2
    pdf.heading("Assumptions", needs=per_column * _SETTING_ROW + 28)
    for row in range(per_column):
        for x, (label, value) in zip((LEFT, LEFT + WIDTH - width), settings[row::per_column], strict=False):
            taken = pdf.width_of(label, CELL) + 3
            pdf.put(label, x, pdf.y + 0.8, taken, NOTE)
            pdf.put(pdf.faces.printable(value, 60), x + taken, pdf.y + 0.8, width - taken, Style(CELL.size), "R")
            pdf.rule(x=x, width=width)
        pdf.y += _SETTING_ROW
    pdf.y += 3
    notes = [f"{': '.join(closed)}.", *planned.day.notes, *planned.scenario.town.notes, *LIMITS, pdf.faces.hint]
    for note in filter(None, [*notes, f"Map data {ATTRIBUTION}."]):
        pdf.paragraph(note, NOTE, after=0.4)
