"""A truck's sheet: its map, what to load, then every drive, stop and task in order."""

from typing import NamedTuple

from trbot.report.directions import landmark, steps
from trbot.report.formatting import hours, kilometres, minutes
from trbot.report.key_figures import tour_headline
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.notices import approach_text, day_label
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
from trbot.report.printed.drawing import drawing, image
from trbot.report.printed.loading_lists import LONGEST_ID, add_loading_lists, first_list_height
from trbot.report.printed.planmap import draw_map
from trbot.report.printed.task_rows import TaskRow, task_rows
from trbot.report.text import one_line
from trbot.report.tours import Call, TimedLeg, Tour
from trbot.scenario import Day, PlannedDay

_MAP_HEIGHTS = (100, 165)
_BAND, _ROW_GAP = 6.4, 0.55
_INDENT = 10
_NO_DRIVE = 10  # metres
_ID_WIDTHS = (17, 40)
_TITLES = ("", "Time", "Task", "Parcel", "Customer", "Door's position", "Note")
_LONGEST_NAME = 70


class _LaidOutRow(NamedTuple):
    """Wrapped cells, with the width and the style of each."""

    cells: list[list[str]]
    widths: tuple[float, ...]
    styles: list[Style]


def add_driver_sheet(pdf: Document, planned: PlannedDay, tour: Tour) -> None:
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
    for call in tour.calls:
        _add_call(pdf, planned, tour, call, widths)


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
    with drawing(pdf.faces, WIDTH, max(height, lowest)) as figure:
        draw_map(figure, planned, tour.number)
        pdf.picture(image(figure))


def _add_titles(pdf: Document, widths: tuple[float, ...]) -> None:
    pdf.row([[title] for title in _TITLES], widths, [HEADING] * len(widths), "L" * len(widths))


def _add_call(pdf: Document, planned: PlannedDay, tour: Tour, call: Call, widths: tuple[float, ...]) -> None:
    def make_room(height: float, continued: str) -> None:
        if pdf.make_room(height):
            pdf.paragraph(f"{continued}, continued", SUBHEADING)
            _add_titles(pdf, widths)

    rows = [_laid_out(pdf, row, widths) for row in task_rows(planned, tour, call)]
    directions = _directions(tour, call)
    lines = len(pdf.wrap(directions, WIDTH - _INDENT, CELL))
    first_rows = sum(row_height(row.cells, _ROW_GAP) for row in rows[:2])
    make_room(min(lines, 20) * CELL.leading + 3 + _BAND + first_rows, tour.label)
    if directions:
        pdf.y += 1.3
        pdf.paragraph(directions, CELL, x=LEFT + _INDENT, width=WIDTH - _INDENT, after=1.3)
    _add_band(pdf, planned.day, tour, call)
    for cells, its_widths, styles in rows:
        make_room(row_height(cells, _ROW_GAP), f"{tour.label}, {call.label.lower()}")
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


def _directions(tour: Tour, call: Call) -> str:
    if call.drive is None:
        return ""
    if call.drive.metres < _NO_DRIVE:
        return "The next stop is within a few metres."
    parts = [part for leg in call.legs for part in _leg_steps(tour, call, leg)]
    way = "  ".join(f"›  {part}".replace(" ", NO_BREAK) for part in parts)
    return f"Drive {kilometres(call.drive.metres)}, {minutes(call.drive.seconds)}  {way}"


def _leg_steps(tour: Tour, call: Call, leg: TimedLeg) -> list[str]:
    """The map has no streets for the way to and from a depot outside it."""
    if leg.kind == "route":
        return [str(step) for step in steps(leg.path)]
    if call.site.approach and leg is call.legs[-1]:
        return [f"leave the map for {call.site.label}: {approach_text(call.site)}"]
    depot = tour.calls[tour.calls.index(call) - 1].site
    edge = f"{depot.kerb.street or 'the edge of the map'} at {position_text((depot.kerb.lat, depot.kerb.lon))}"
    return [f"to {edge}: {approach_text(depot)}"]


def _add_band(pdf: Document, day: Day, tour: Tour, call: Call) -> None:
    colour = truck_colour(tour.number) if call.number else LIGHT.ink
    pdf.make_room(_BAND)
    pdf.block(LEFT, pdf.y, WIDTH, _BAND, mixed(colour, LIGHT.panel, 0.9), radius=1)
    pdf.block(LEFT, pdf.y, 8.5, _BAND, colour, radius=1)
    pdf.put(str(call.number or "D"), LEFT, pdf.y + 0.9, 8.5, Style(10, True, ink_on(colour)), "C")
    place = call.place if call.number else ", ".join(dict.fromkeys([call.site.label, call.place]))
    place, near = pdf.faces.printable(place, _LONGEST_NAME), landmark(day.scenario.town, call)
    taken = min(pdf.width_of(place, Style(10, True)), 62) + 3
    doubt = "" if call.site.confirmed else "not confirmed"
    where = " · ".join(filter(None, [doubt or (near and f"near {one_line(near, 32)}"), position_text(call.point)]))
    pdf.put(place, LEFT + _INDENT + 0.1, pdf.y + 0.9, taken - 2.9, Style(10, True))
    pdf.put(where, LEFT + _INDENT + taken, pdf.y + 1.4, 122 - taken, NOTE)
    pdf.put("     ".join(_band_times(day, tour, call)), LEFT + WIDTH - 46, pdf.y + 1, 44, Style(9.5, True), "R")
    pdf.y += _BAND


def _band_times(day: Day, tour: Tour, call: Call) -> list[str]:
    arrive, leave = day.clock(call.arrive), day.clock(call.leave)
    stays = arrive != leave
    if call is tour.calls[0]:
        times = [f"Start {arrive}"] * stays + [f"Leave {leave}"] * (len(tour.calls) > 1)
    else:
        times = [f"Arrive {arrive}"] + [f"Leave {leave}"] * (call is not tour.calls[-1])
    return times + [f"Finish {leave}"] * (call is tour.calls[-1] and stays)
