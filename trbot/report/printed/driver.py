"""A truck's sheet: its map, then every drive, stop and task in order."""

from trbot.report.figures import tour_headline
from trbot.report.formats import kilograms, kilometres, minutes, window
from trbot.report.palette import LIGHT, ink_on, mixed, truck_colour
from trbot.report.printed.document import CELL, HEADING, LEFT, NOTE, WIDTH, Document, Style, row_height
from trbot.report.printed.drawing import drawing, image
from trbot.report.printed.planmap import draw_map
from trbot.report.tables import task
from trbot.report.text import one_line
from trbot.report.tours import Call, Event, RobotDrop, Tour
from trbot.scenario import Day, PlannedDay

_MAP_HEIGHT = 112
_BAND = 7
_INDENT = 10
_WIDTHS = (_INDENT - 1, 14, 27, 22, 58, 50)
_TITLES = ("", "Time", "Task", "Parcel", "Customer", "Note")
_BOLD = Style(CELL.size, True)


def add_driver_sheet(pdf: Document, planned: PlannedDay, tour: Tour) -> None:
    """Starts on a page of its own, so that it can be handed over alone."""
    pdf.new_page(f"{tour.label}: driver's sheet")
    pdf.start_section(tour.label)
    pdf.block(LEFT, pdf.y + 1, 2.2, 13.5, truck_colour(tour.number), radius=0.6)
    pdf.paragraph(tour.label, Style(20, True), x=LEFT + 5, after=0.5)
    pdf.paragraph(tour_headline(planned, tour), Style(10.5, colour=LIGHT.muted), x=LEFT + 5, width=WIDTH - 5, after=3)
    with drawing(pdf.faces, WIDTH, _MAP_HEIGHT) as figure:
        draw_map(figure, planned, tour.number)
        pdf.picture(image(figure))
    pdf.y += 1
    _add_titles(pdf)
    for call in tour.calls:
        _add_call(pdf, planned.day, tour, call)


def _add_titles(pdf: Document) -> None:
    pdf.row([[title] for title in _TITLES], _WIDTHS, [HEADING] * len(_WIDTHS), "L" * len(_WIDTHS))


def _make_room(pdf: Document, height: float, continued: str) -> None:
    if pdf.make_room(height):
        pdf.paragraph(f"{continued}, continued", Style(11, True))
        _add_titles(pdf)


def _add_call(pdf: Document, day: Day, tour: Tour, call: Call) -> None:
    rows = [pdf.wrapped(_task_cells(day, event), _WIDTHS) for event in tour.events[call]]
    directions = _directions(call)
    lines = len(pdf.wrap(directions, WIDTH - _INDENT, NOTE))
    _make_room(pdf, min(lines, 20) * NOTE.leading + 3 + _BAND + sum(map(row_height, rows[:2])), tour.label)
    if directions:
        pdf.y += 1.3
        pdf.paragraph(directions, NOTE, x=LEFT + _INDENT, width=WIDTH - _INDENT, after=1.3)
    _add_band(pdf, day, tour, call)
    for cells in rows:
        _make_room(pdf, row_height(cells), f"{tour.label}, {call.label.lower()}")
        pdf.set_draw_color(150)
        pdf.rect(LEFT + 2.8, pdf.y + 1.6, 2.9, 2.9)
        pdf.row(cells, _WIDTHS, [CELL, CELL, _BOLD, _BOLD, CELL, NOTE], "L" * len(_WIDTHS))
        pdf.rule(x=LEFT + _INDENT, width=WIDTH - _INDENT)


def _directions(call: Call) -> str:
    if call.drive is None:
        return ""
    streets = f": {' → '.join(call.drive.streets)}" if call.drive.streets else ""
    return f"Drive {kilometres(call.drive.metres)}, {minutes(call.drive.seconds)}{streets}"


def _add_band(pdf: Document, day: Day, tour: Tour, call: Call) -> None:
    colour = truck_colour(tour.number) if call.number else LIGHT.ink
    pdf.make_room(_BAND)
    pdf.block(LEFT, pdf.y, WIDTH, _BAND, mixed(colour, LIGHT.panel, 0.9), radius=1)
    pdf.block(LEFT, pdf.y, 8.5, _BAND, colour, radius=1)
    pdf.put(str(call.number or "D"), LEFT, pdf.y + 1.2, 8.5, Style(10, True, ink_on(colour)), "C")
    place = call.place if call.number or not call.site.kerb.street else f"Depot, {call.place}"
    pdf.put(one_line(place, 70), LEFT + _INDENT + 0.1, pdf.y + 1.2, 112, Style(10, True))
    arrive, leave = f"Arrive {day.clock(call.arrive)}", f"Leave {day.clock(call.leave)}"
    waits = day.clock(call.arrive) != day.clock(call.leave)
    if call is tour.calls[0]:
        times = [f"Start {day.clock(call.arrive)}"] * waits + [leave] * (len(tour.calls) > 1)
    else:
        times = [arrive] + [leave] * (call is not tour.calls[-1])
    if call is tour.calls[-1] and waits:
        times.append(f"Finish {day.clock(call.leave)}")
    pdf.put("     ".join(times), LEFT + WIDTH - 57, pdf.y + 1.3, 55, Style(9.5, True), "R")
    pdf.y += _BAND


def _task_cells(day: Day, event: Event) -> list[str]:
    drop, order = event.drop, event.drop.order
    customer = ", ".join(filter(None, [order.name, order.address]))
    note = f"{kilograms(order.weight_kg)}, {window(order.earliest, order.deadline)}"
    if isinstance(drop, RobotDrop) and event.action == "launch":
        where = "here" if drop.returns is drop.leaves else f"at {drop.returns.label.lower()}"
        note = f"{kilograms(order.weight_kg)}. Back {where} at {day.clock(drop.times.rejoin)}"
    elif event.action == "collect":
        customer, note = "", f"Empty: delivered at {day.clock(drop.times.start)}"
    return ["", day.clock(event.time), task(event), order.id, customer, note]
