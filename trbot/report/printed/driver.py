"""A truck's sheet: its map, what to load, then every drive, stop and task in order."""

from typing import NamedTuple

from trbot.report.formatting import hours
from trbot.report.key_figures import tour_headline
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.notices import day_label
from trbot.report.order_words import position_text
from trbot.report.palette import LIGHT, ink_on, mixed, truck_colour
from trbot.report.printed.document import (
    BOLD_CELL,
    BOTTOM,
    CELL,
    HEADING,
    LEFT,
    NO_BREAK,
    NOTE,
    SUBHEADING,
    WIDTH,
    Document,
    Style,
    row_height,
)
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.printed.loading_lists import LONGEST_ID, add_loading_lists, first_list_height
from trbot.report.printed.page_canvas import page_canvas
from trbot.report.printed.planmap import draw_map
from trbot.report.sheet_stops import SheetStop, sheet_stops
from trbot.report.task_rows import TaskRow
from trbot.report.tours import Tour, tours
from trbot.scenario import PlannedDay

_MAP_HEIGHTS = (100, 165)
_BAND, _ROW_GAP = 6.4, 0.55
_INDENT = 10
_ID_WIDTHS = (17, 40)
_TITLES = ("", "Time", "Task", "Parcel", "Customer", "Door's position", "Note")
_LONGEST_NAME = 70


class _LaidOutRow(NamedTuple):
    """Wrapped cells, with the width and the style of each."""

    cells: list[list[str]]
    widths: tuple[float, ...]
    styles: list[Style]


def drivers_pdf(planned: PlannedDay, truck: int | None) -> bytes:
    """A sheet for each truck, or that of one."""
    pdf = Document(fonts_for_plan(planned), planned.scenario.name)
    pdf.set_title(f"{pdf.name}: drivers' sheets")
    for tour in tours(planned, truck):
        _add_sheet(pdf, planned, tour)
    if not pdf.pages:
        pdf.new_page()
        pdf.paragraph("No truck leaves.")
    return bytes(pdf.output())


def _add_sheet(pdf: Document, planned: PlannedDay, tour: Tour) -> None:
    """Starts on a page of its own, so that it can be handed over alone."""
    _add_title(pdf, planned, tour)
    ids = [pdf.faces.printable(drop.order.id, LONGEST_ID) for drop in tour.drops]
    narrowest, widest = _ID_WIDTHS
    id_width = min(max([narrowest, *(pdf.width_of(each, BOLD_CELL) + 4 for each in ids)]), widest)
    _add_map(pdf, planned, tour, keep_free=first_list_height(tour, id_width) + 4)
    add_loading_lists(pdf, planned.day, tour, id_width)
    rest = 101 - id_width
    widths = (_INDENT - 3, 14, 27, id_width, 0.51 * rest, 31, 0.49 * rest)
    pdf.subheading(f"Route of {tour.label}", needs=45)
    _add_titles(pdf, widths)
    for stop in sheet_stops(planned, tour):
        _add_stop(pdf, tour, stop, widths)


def _add_title(pdf: Document, planned: PlannedDay, tour: Tour) -> None:
    pdf.new_page(f"{tour.label}: driver's sheet")
    pdf.start_section(pdf.faces.printable(tour.label))
    pdf.block(LEFT, pdf.y + 1, 2.2, 18, truck_colour(tour.number), radius=0.6)
    pdf.put(tour.label, LEFT + 5, pdf.y, WIDTH - 5, Style(20, True))
    pdf.y += 9.7
    paid = f"{hours(tour.times.duration)} worked, {hours(tour.paid_seconds)} paid"
    facts = " · ".join([day_label(planned), f"from {tour.calls[0].site.label}", paid])
    pdf.paragraph(tour_headline(planned, tour), Style(10.5), x=LEFT + 5, width=WIDTH - 5, after=0.3)
    pdf.paragraph(facts, Style(9.5, colour=LIGHT.muted), x=LEFT + 5, width=WIDTH - 5, after=3)


def _add_map(pdf: Document, planned: PlannedDay, tour: Tour, keep_free: float) -> None:
    """Leaves this much of the page free, if the map can still be read then."""
    lowest, highest = _MAP_HEIGHTS
    height = min(WIDTH * tallness(plan_bounds(planned, tour.number)), highest, BOTTOM - pdf.y - keep_free)
    with page_canvas(pdf, WIDTH, max(height, lowest)) as canvas:
        draw_map(canvas, planned, tour.number)


def _add_titles(pdf: Document, widths: tuple[float, ...]) -> None:
    pdf.row([[title] for title in _TITLES], widths, [HEADING] * len(widths), "L" * len(widths))


def _add_stop(pdf: Document, tour: Tour, stop: SheetStop, widths: tuple[float, ...]) -> None:
    def make_room(height: float, continued: str) -> None:
        if pdf.make_room(height):
            pdf.paragraph(f"{continued}: continued", SUBHEADING)
            _add_titles(pdf, widths)

    rows = [_laid_out(pdf, row, widths) for row in stop.rows]
    directions = "  ".join([stop.drive, *(f"›  {turn}".replace(" ", NO_BREAK) for turn in stop.turns)])
    lines = pdf.wrap(directions, WIDTH - _INDENT, CELL)
    first_rows = sum(row_height(row.cells, _ROW_GAP) for row in rows[:2])
    make_room(min(len(lines), 20) * CELL.leading + 3 + _BAND + first_rows, tour.label)
    if directions:
        pdf.y += 1.3
        pdf.put_lines(lines, CELL, LEFT + _INDENT, WIDTH - _INDENT)
        pdf.y += 1.3
    _add_band(pdf, tour, stop)
    for cells, its_widths, styles in rows:
        make_room(row_height(cells, _ROW_GAP), f"{tour.label} · {stop.call.label.lower()}")
        pdf.tick_box(LEFT + 2.8, pdf.y + 1.05)
        pdf.row(cells, its_widths, styles, "L" * len(cells), _ROW_GAP)
        pdf.rule(x=LEFT + widths[0] + 1, width=WIDTH - widths[0] - 1)


def _laid_out(pdf: Document, row: TaskRow, widths: tuple[float, ...]) -> _LaidOutRow:
    """A task with a time of its own is bold, and a compartment under its robot is not."""
    texts, styles = ["", row.time, row.task], [CELL, CELL, BOLD_CELL if row.time else CELL]
    if row.parcel:
        texts += [row.parcel, row.customer, row.position, row.note]
        return _LaidOutRow(pdf.wrapped(texts, widths), widths, [*styles, BOLD_CELL, CELL, NOTE, NOTE])
    across = (*widths[:3], sum(widths[3:]))
    return _LaidOutRow(pdf.wrapped([*texts, row.note], across), across, [*styles, CELL])


def _add_band(pdf: Document, tour: Tour, stop: SheetStop) -> None:
    call = stop.call
    colour = truck_colour(tour.number) if call.number else LIGHT.ink
    pdf.make_room(_BAND)
    pdf.block(LEFT, pdf.y, WIDTH, _BAND, mixed(colour, LIGHT.panel, 0.9))
    pdf.block(LEFT, pdf.y, 8.5, _BAND, colour)
    pdf.put(str(call.number or "D"), LEFT, pdf.y + 0.9, 8.5, Style(10, True, ink_on(colour)), "C")
    place = pdf.faces.printable(stop.place, _LONGEST_NAME)
    taken = min(pdf.width_of(place, Style(10, True)), 62) + 3
    where = " · ".join(filter(None, [stop.near, position_text(call.point)]))
    pdf.put(place, LEFT + _INDENT + 0.1, pdf.y + 0.9, taken - 2.9, Style(10, True))
    pdf.put(where, LEFT + _INDENT + taken, pdf.y + 1.4, 122 - taken, NOTE)
    pdf.put("     ".join(stop.times), LEFT + WIDTH - 46, pdf.y + 1, 44, Style(9.5, True), "R")
    pdf.y += _BAND
