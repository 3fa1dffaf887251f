"""case.pdf: the verdict on one page, then the advised plan, the days, and the assumptions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from trbot.case import WAYS, Case
from trbot.report import case_panels as panels
from trbot.report import case_tables, case_words
from trbot.report.formatting import counted
from trbot.report.palette import LIGHT, mixed
from trbot.report.printed.case_drawings import ChartArea, draw_bars, draw_cash, draw_days, draw_tornado
from trbot.report.printed.document import BODY, BOTTOM, CELL, LEFT, NOTE, STRONG, WIDTH, Document, Style
from trbot.report.printed.fonts import fonts_for, fonts_for_plan
from trbot.report.printed.page_canvas import page_canvas
from trbot.report.printed.planmap import draw_map
from trbot.scenario import PlannedDay

_TILE_WIDTH, _GAP = 49, 3.5
_TILE = mixed(LIGHT.line, LIGHT.panel, 0.65)
_CAPTION, _TILE_NOTE = Style(8, True, LIGHT.muted), Style(7.5, colour=LIGHT.muted)
_ROW_SHARES = (0.21, 0.25, 0.2, 0.34)  # of the first page's free height
_MOST_CAUTIONS_IN_FRONT = 2
_MOST_DAYS_LISTED = 12


def print_case(case: Case) -> bytes:
    """The PDF of a case with at least one day. Long lists are cut short, so that it never passes four pages."""
    planned, scenario = case.planned(case.advised), case.scenario
    names = [scenario.name, scenario.town.name, case.currency, *(kind.vehicle_name for kind in scenario.settings.kinds)]
    pdf = Document(fonts_for([*names, *(day.label for day in case.days), *fonts_for_plan(planned).used]), scenario.name)
    pdf.set_title(f"{pdf.name}: are robots worth it?")
    _add_verdict(pdf, case)
    _add_advised_plan(pdf, case, planned)
    _add_days(pdf, case)
    _add_assumptions(pdf, case)
    return bytes(pdf.output())


def _add_verdict(pdf: Document, case: Case) -> None:
    date = f"{case.made_on.day} {case.made_on:%B %Y}" if case.made_on else ""
    pdf.new_page(f"Are robots worth it? · {date}")
    pdf.start_section("The verdict")
    pdf.put(date, LEFT, pdf.y, WIDTH, NOTE, "R")
    pdf.put(f"ARE ROBOTS WORTH IT? · {pdf.name}", LEFT, pdf.y, WIDTH - 40, Style(8.5, True, LIGHT.accent))
    pdf.put(case.verdict.headline, LEFT, pdf.y + 4.5, WIDTH, Style(22, True))
    pdf.y += 16
    pdf.paragraph(case.verdict.detail, Style(10.5, True), after=1)
    pdf.paragraph(case_words.advice(case), after=3)

    cautions = case_words.cautions(case)
    more = ["More cautions are on page 4."] if cautions[_MOST_CAUTIONS_IN_FRONT:] else []
    notes = [case_words.basis(case), case_words.leaning(case), *cautions[:_MOST_CAUTIONS_IN_FRONT], *more]
    foot = " ".join(filter(None, notes))
    free = BOTTOM - pdf.y - len(pdf.wrap(foot, WIDTH, CELL)) * CELL.leading - 1
    day, year, payback, tornado = (share * free - _GAP for share in _ROW_SHARES)
    ways, sources = partial(draw_bars, pdf, panels.way_bars(case)), partial(draw_bars, pdf, panels.source_bars(case))
    _add_row(pdf, panels.daily_headline(case), "Cost a day, by way of working", ways, day)
    _add_row(pdf, panels.yearly_headline(case), "Where a year's saving comes from", sources, year)
    _add_row(pdf, panels.payback_headline(case), "Cash in hand", partial(draw_cash, pdf, case), payback)
    _add_sensitivity(pdf, case, tornado)
    pdf.paragraph(foot, CELL)


def _add_row(
    pdf: Document, headline: panels.Headline, caption: str, draw: Callable[[ChartArea], None], height: float
) -> None:
    """A headline figure on a tile, and its chart beside it."""
    top = _begin_tile(pdf, headline.label, height)
    pdf.put(headline.figure, LEFT + 3, top + 6.5, _TILE_WIDTH - 6, Style(19, True))
    pdf.y = top + 16.5
    for note in headline.notes:
        pdf.paragraph(note, _TILE_NOTE, x=LEFT + 3, width=_TILE_WIDTH - 6, after=0.8)
    draw(_chart_area(pdf, caption, top, height))
    pdf.y = top + height + _GAP


def _add_sensitivity(pdf: Document, case: Case, height: float) -> None:
    if not case.factors:
        pdf.paragraph("The assumptions were not varied, so there is no tornado chart and no break-even.", STRONG)
        return
    top = _begin_tile(pdf, "Break-evens", height)
    found = panels.break_evens(case) or [("Not looked for", "the case was stopped first")]
    pitch = min(9.5, (height - 8) / len(found))
    for place, (label, text) in enumerate(found):
        pdf.put(label, LEFT + 3, top + 7.5 + place * pitch, _TILE_WIDTH - 6, _TILE_NOTE)
        pdf.put(text, LEFT + 3, top + 10.7 + place * pitch, _TILE_WIDTH - 6, Style(8, True))
    draw_tornado(pdf, case, _chart_area(pdf, panels.tornado_caption(case), top, height))
    pdf.y = top + height + _GAP


def _begin_tile(pdf: Document, label: str, height: float) -> float:
    pdf.block(LEFT, pdf.y, _TILE_WIDTH, height, _TILE, radius=1.5)
    pdf.put(label, LEFT + 3, pdf.y + 2.2, _TILE_WIDTH - 6, _CAPTION)
    return pdf.y


def _chart_area(pdf: Document, caption: str, top: float, height: float) -> ChartArea:
    x, width = LEFT + _TILE_WIDTH + 5, WIDTH - _TILE_WIDTH - 5
    pdf.put(caption, x, top + 2.2, width, _CAPTION)
    return ChartArea(x, top + 7, width, height - 7)


def _add_advised_plan(pdf: Document, case: Case, planned: PlannedDay) -> None:
    result = case.days[0].way(case.advised)
    pdf.new_page()
    pdf.heading(f"The advised plan: {WAYS['best' if result.robots_used else 'drivers'].lower()}, on your own day")
    pdf.paragraph(case_words.plan_sentence(case, case.advised), after=3)
    with page_canvas(pdf, WIDTH, BOTTOM - pdf.y - 9) as canvas:
        draw_map(canvas, planned, None)
    pdf.credit()


def _add_days(pdf: Document, case: Case) -> None:
    pdf.new_page()
    pdf.heading(f"The ways of working, as means over {counted(len(case.days), 'day')}")
    pdf.add_table(case_tables.ways_table(case), [2, 1.3, 1.1, 0.8, 0.8, 1.3, 0.9])
    pdf.paragraph(case_words.counts_sentence(case), NOTE)
    pdf.heading("The saving, day by day")
    pdf.paragraph(f"{case_words.basis(case)} The grey band is the 95% interval of the mean.", NOTE)
    draw_days(pdf, case, ChartArea(LEFT, pdf.y, WIDTH, 52))
    pdf.y += 55
    table = case_tables.days_table(case)
    rows = tuple((pdf.faces.printable(str(row[0]), 16), *row[1:]) for row in table.rows[:_MOST_DAYS_LISTED])
    pdf.add_table(replace(table, rows=rows), [1.4, 0.8, 1.3, 1.3, 1.2, 1.1, 1.1, 0.8])
    if table.rows[_MOST_DAYS_LISTED:]:
        pdf.paragraph(f"These are the first {_MOST_DAYS_LISTED} days. compare.csv has them all.", NOTE)


def _add_assumptions(pdf: Document, case: Case) -> None:
    pdf.new_page()
    pdf.heading("What it assumes")
    rows = case_tables.assumed_table(case).text_rows()
    per_column, width = (len(rows) + 1) // 2, (WIDTH - 8) / 2
    for line in range(per_column):
        for x, (label, value, whose) in zip((LEFT, LEFT + WIDTH - width), rows[line::per_column], strict=False):
            pdf.put(label, x, pdf.y + 0.7, 44, Style(8))
            pdf.put(pdf.faces.printable(value, 36), x + 44, pdf.y + 0.7, width - 62, Style(8, whose == "yours"), "R")
            pdf.put(whose, x + width - 16, pdf.y + 0.8, 16, _TILE_NOTE, "R")
            pdf.rule(x=x, width=width)
        pdf.y += 5.2
    warnings = [*filter(None, [case_words.leaning(case)]), *case_words.cautions(case)]
    for title, notes in (("Cautions", warnings), ("How it was worked out", case_words.method(case))):
        if notes:
            pdf.heading(title, needs=0)
        for note in notes:
            pdf.paragraph(note, BODY if len(warnings) < 6 else CELL, after=1.2)
