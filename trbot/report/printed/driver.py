"""A truck's sheet: its map, what to load, then every drive, stop and task in order."""

import math

from trbot.report.directions import landmark, steps
from trbot.report.formatting import kilograms, kilometres, minutes, window, written
from trbot.report.key_figures import tour_headline
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.palette import LIGHT, ink_on, mixed, truck_colour
from trbot.report.printed.document import (
    BOTTOM,
    CELL,
    HEADING,
    LEFT,
    NO_BREAK,
    NOTE,
    WIDTH,
    Document,
    Style,
    row_height,
)
from trbot.report.printed.drawing import drawing, image
from trbot.report.printed.planmap import draw_map
from trbot.report.tables import task
from trbot.report.text import one_line
from trbot.report.tours import Call, Event, RobotDrop, Tour
from trbot.scenario import Day, Order, PlannedDay, Point

_MAP_HEIGHTS = (100, 165)
_BAND, _LOAD_ROW = 7, 5
_INDENT = 10
_LOAD_NOTE = 26
_NO_DRIVE = 10  # metres
_PARCEL_WIDTHS = (18, 48)
_TITLES = ("", "Time", "Task", "Parcel", "Customer", "Note")
_BOLD, _WAY = Style(CELL.size, True), Style(CELL.size)
_LONGEST_ID, _LONGEST_NAME = 60, 70


def add_driver_sheet(pdf: Document, planned: PlannedDay, tour: Tour) -> None:
    """Starts on a page of its own, so that it can be handed over alone."""
    pdf.new_page(f"{tour.label}: driver's sheet")
    pdf.start_section(tour.label)
    pdf.block(LEFT, pdf.y + 1, 2.2, 13.5, truck_colour(tour.number), radius=0.6)
    pdf.paragraph(tour.label, Style(20, True), x=LEFT + 5, after=0.5)
    pdf.paragraph(tour_headline(planned, tour), Style(10.5, colour=LIGHT.muted), x=LEFT + 5, width=WIDTH - 5, after=3)
    ids = [pdf.faces.printable(drop.order.id, _LONGEST_ID) for drop in tour.drops]
    narrowest, widest = _PARCEL_WIDTHS
    parcel = min(max([narrowest, *(pdf.width_of(each, _BOLD) + 4 for each in ids)]), widest)
    columns = int(WIDTH // (parcel + _LOAD_NOTE))
    _add_map(pdf, planned, tour, leave=13 + _LOAD_ROW * math.ceil(len(ids) / columns))
    _add_load(pdf, tour, parcel, columns)
    widths = (_INDENT - 1, 14, 27, parcel, 0.53 * (130 - parcel), 0.47 * (130 - parcel))
    _add_label(pdf, f"Route of truck {tour.number}", needs=45)
    _add_titles(pdf, widths)
    for call in tour.calls:
        _add_call(pdf, planned.day, tour, call, widths)


def _add_map(pdf: Document, planned: PlannedDay, tour: Tour, leave: float) -> None:
    """Leaves this much of the page free, if the map can still be read then."""
    lowest, highest = _MAP_HEIGHTS
    height = min(WIDTH * tallness(plan_bounds(planned, tour.number)), highest, BOTTOM - pdf.y - leave)
    with drawing(pdf.faces, WIDTH, max(height, lowest)) as figure:
        draw_map(figure, planned, tour.number)
        pdf.picture(image(figure))


def _add_label(pdf: Document, text: str, needs: float) -> None:
    if not pdf.make_room(10 + needs):
        pdf.y += 3
    pdf.paragraph(text, Style(11, True), after=0.5)


def _add_load(pdf: Document, tour: Tour, parcel: float, columns: int) -> None:
    """In the order in which the parcels leave the truck, across the page."""
    leaving = [event.drop for call in tour.calls for event in tour.events[call] if event.action != "collect"]
    _add_label(pdf, "Load, in the order of use", needs=_LOAD_ROW)
    for first in range(0, len(leaving), columns):
        if pdf.make_room(_LOAD_ROW):
            pdf.paragraph(f"Load of truck {tour.number}, continued", Style(11, True), after=0.5)
        for column, drop in enumerate(leaving[first : first + columns]):
            x, note = LEFT + column * WIDTH / columns, f"{kilograms(drop.order.weight_kg)}, {drop.leaves.label.lower()}"
            _add_tick_box(pdf, x + 0.2, pdf.y + 1)
            pdf.put(one_line(drop.order.id, _LONGEST_ID), x + 4.5, pdf.y + 0.5, parcel - 3.5, _BOLD)
            pdf.put(note, x + parcel + 2, pdf.y + 0.5, 22, NOTE)
        pdf.y += _LOAD_ROW


def _add_tick_box(pdf: Document, x: float, y: float) -> None:
    pdf.set_draw_color(150)
    pdf.rect(x, y, 2.9, 2.9)


def _add_titles(pdf: Document, widths: tuple[float, ...]) -> None:
    pdf.row([[title] for title in _TITLES], widths, [HEADING] * len(widths), "L" * len(widths))


def _add_call(pdf: Document, day: Day, tour: Tour, call: Call, widths: tuple[float, ...]) -> None:
    def make_room(height: float, continued: str) -> None:
        if pdf.make_room(height):
            pdf.paragraph(f"{continued}, continued", Style(11, True))
            _add_titles(pdf, widths)

    rows = [pdf.wrapped(_task_cells(day, event), widths) for event in tour.events[call]]
    directions = _directions(call)
    lines = len(pdf.wrap(directions, WIDTH - _INDENT, _WAY))
    make_room(min(lines, 20) * _WAY.leading + 4 + _BAND + sum(map(row_height, rows[:2])), tour.label)
    if directions:
        pdf.y += 1.8
        pdf.paragraph(directions, _WAY, x=LEFT + _INDENT, width=WIDTH - _INDENT, after=1.8)
    _add_band(pdf, day, tour, call)
    for cells in rows:
        make_room(row_height(cells), f"{tour.label}, {call.label.lower()}")
        _add_tick_box(pdf, LEFT + 2.8, pdf.y + 1.6)
        pdf.row(cells, widths, [CELL, CELL, _BOLD, _BOLD, CELL, NOTE], "L" * len(widths))
        pdf.rule(x=LEFT + _INDENT, width=WIDTH - _INDENT)


def _directions(call: Call) -> str:
    if call.drive is None:
        return ""
    if call.drive.metres < _NO_DRIVE:
        return "The next stop is within a few metres."
    way = "  ".join(f"›  {step}".replace(" ", NO_BREAK) for step in steps(call.drive))
    return f"Drive {kilometres(call.drive.metres)}, {minutes(call.drive.seconds)}  {way}"


def _add_band(pdf: Document, day: Day, tour: Tour, call: Call) -> None:
    colour = truck_colour(tour.number) if call.number else LIGHT.ink
    pdf.make_room(_BAND)
    pdf.block(LEFT, pdf.y, WIDTH, _BAND, mixed(colour, LIGHT.panel, 0.9), radius=1)
    pdf.block(LEFT, pdf.y, 8.5, _BAND, colour, radius=1)
    pdf.put(str(call.number or "D"), LEFT, pdf.y + 1.2, 8.5, Style(10, True, ink_on(colour)), "C")
    place = call.place if call.number or not call.site.kerb.street else f"Depot, {call.place}"
    place, near = pdf.faces.printable(place, _LONGEST_NAME), landmark(day.scenario.town, call)
    taken = min(pdf.width_of(place, Style(10, True)), 80) + 3
    where = f"near {one_line(near, 45)}" if near else f"at {_coordinates(call.point)}"
    pdf.put(place, LEFT + _INDENT + 0.1, pdf.y + 1.2, taken - 2.9, Style(10, True))
    pdf.put(where, LEFT + _INDENT + taken, pdf.y + 1.7, 120 - taken, NOTE)
    arrive, leave = f"Arrive {day.clock(call.arrive)}", f"Leave {day.clock(call.leave)}"
    waits = day.clock(call.arrive) != day.clock(call.leave)
    if call is tour.calls[0]:
        times = [f"Start {day.clock(call.arrive)}"] * waits + [leave] * (len(tour.calls) > 1)
    else:
        times = [arrive] + [leave] * (call is not tour.calls[-1])
    if call is tour.calls[-1] and waits:
        times.append(f"Finish {day.clock(call.leave)}")
    pdf.put("     ".join(times), LEFT + WIDTH - 48, pdf.y + 1.3, 46, Style(9.5, True), "R")
    pdf.y += _BAND


def _task_cells(day: Day, event: Event) -> list[str]:
    drop, order = event.drop, event.drop.order
    customer = ", ".join(one_line(text, _LONGEST_NAME) for text in (order.name, order.address) if text)
    customer = customer or _coordinates(order.point)
    if event.action == "collect":
        customer, note = "", f"Empty: delivered at {day.clock(drop.times.start)}"
    elif isinstance(drop, RobotDrop):
        where = "here" if drop.returns is drop.leaves else f"at {drop.returns.label.lower()}"
        note = f"Back {where} at {day.clock(drop.times.rejoin)}"
    else:
        note = _door_note(order)
    return ["", day.clock(event.time), task(event), order.id, customer, note]


def _coordinates(point: Point) -> str:
    return f"{point[0]:.5f}, {point[1]:.5f}"


def _door_note(order: Order) -> str:
    """With the planner's own columns, which may hold a door code or a phone number."""
    own = {title: value if isinstance(value, str) else written(value, "any") for title, value in order.extra.items()}
    facts = f"{kilograms(order.weight_kg)}, {window(order.earliest, order.deadline)}"
    return ". ".join([facts, *(f"{title}: {text}" for title, text in own.items() if text)])
