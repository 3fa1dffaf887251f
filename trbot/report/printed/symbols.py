"""The printed map's symbols, and the legend that explains them."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from trbot.report.formatting import counted, kilometres
from trbot.report.map_style import shown_depots
from trbot.report.palette import LIGHT, ink_on, truck_colour
from trbot.report.printed.canvas import Canvas, Lettering, Look, Pen
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.risk_words import drops_at_risk
from trbot.report.tours import drops, tours
from trbot.scenario import PlannedDay

DOTS, WALK_DASHES, APPROACH_DASHES = (0.01, 2.3), (3, 1.6), (2.6, 2)
MOST_WITH_LEGS = 600  # orders beyond which the robots' and drivers' legs would only smear the map
MOST_NUMBERED = 200  # stops beyond which their numbers would hide the routes

_HOUSE = Path([(0, 8), (8, 0), (5.5, 0), (5.5, -7), (-5.5, -7), (-5.5, 0), (-8, 0), (0, 8)], closed=True)
_MOST_LISTED, _LONGEST_LABEL = 16, 16
_COLUMN, _ROW, _SAMPLE = 124, 12.4, 19  # points
_LETTERS = Lettering(8)

DEPOT: Look = {"marker": _HOUSE, "ms": 14, "mfc": LIGHT.ink, "mec": LIGHT.panel, "mew": 1}
LATE: Look = {"marker": "^", "ms": 7.5, "mfc": LIGHT.warn, "mec": LIGHT.bad, "mew": 1.1}
AT_RISK: Look = {"marker": "o", "ms": 10, "mfc": LIGHT.warn, "mec": LIGHT.bad, "mew": 0.5}
APPROXIMATE: Look = {"marker": "o", "ms": 12, "mfc": "none", "mec": LIGHT.ink, "mew": 0.5}
BY_COURIER: Look = {"marker": "D", "ms": 5, "mfc": LIGHT.muted, "mec": LIGHT.panel, "mew": 0.7}
UNSERVED: Look = {"marker": "X", "ms": 8.5, "mfc": LIGHT.bad, "mec": LIGHT.panel, "mew": 0.7}
PIN: Look = {"marker": "o", "ms": 2.8, "mfc": LIGHT.panel, "mec": LIGHT.ink, "mew": 0.7}
CLOSURE = Pen(LIGHT.bad, 3, (0.9, 0.6))


class LegendEntry(NamedTuple):
    """A label, with a sample of a line, a marker, or both. `number` is written on the marker."""

    label: str
    pen: Pen | None = None
    look: Look | None = None
    number: str = ""


def order_look(colour: str, by_robot: bool, size: float = 5.8) -> Look:
    """A delivered order's marker: round for a robot's, square for the driver's."""
    return {"marker": "o" if by_robot else "s", "ms": size, "mfc": colour, "mec": LIGHT.panel, "mew": size / 8}


def plan_legend(planned: PlannedDay, truck: int | None) -> list[LegendEntry]:
    """The trucks, and then only those symbols that the map shows."""
    return [*_truck_entries(planned, truck), *_symbol_entries(planned, truck)]


def draw_legend(canvas: Canvas, entries: list[LegendEntry]) -> Canvas:
    """Draw them in columns along the canvas's foot, and return the part above them."""
    width, height = canvas.size
    columns = max(int(width // _COLUMN), 1)
    rows, room = math.ceil(len(entries) / columns), width / columns - _SAMPLE - 9
    for index, (label, pen, look, number) in enumerate(entries):
        column, row = divmod(index, rows)
        middle = np.array([2 + _SAMPLE / 2 + column * width / columns, (rows - row - 0.5) * _ROW])
        if pen:
            canvas.stroke([middle + np.array([(-_SAMPLE / 2, 0), (_SAMPLE / 2, 0)])], pen, 1)
        if look:
            canvas.marks(middle[None], look, 2)
        if look and number:
            canvas.text(number, middle, Lettering(7, ink_on(look["mfc"]), bold=True), 3)
        shrink = min(1, room / (natural := canvas.text_width(label, _LETTERS)))
        at = middle + np.array([_SAMPLE / 2 + 5 + natural * shrink / 2, 0])
        canvas.text(label, at, _LETTERS._replace(size=_LETTERS.size * shrink), 3)
    return canvas.part((0, rows * _ROW + 6, width, height))


def _truck_entries(planned: PlannedDay, truck: int | None) -> list[LegendEntry]:
    used, fonts, entries = tours(planned, truck), fonts_for_plan(planned), []
    for tour in used[:_MOST_LISTED]:
        name, colour = fonts.printable(tour.label, _LONGEST_LABEL), truck_colour(tour.number)
        label = f"{name}: {counted(len(tour.drops), 'order')}, {kilometres(tour.metres)}"
        entries.append(LegendEntry(label, Pen(colour, 2.6), {"marker": ">", "ms": 6.5, "mfc": colour, "mew": 0}))
    others = len(used[_MOST_LISTED:])
    return entries + [LegendEntry(f"and {counted(others, 'more truck')}")] * bool(others)


def _symbol_entries(planned: PlannedDay, truck: int | None) -> list[LegendEntry]:
    delivered, colour = drops(planned, truck), truck_colour(truck) if truck else LIGHT.muted
    robots, late = any(drop.robot for drop in delivered), sum(drop.late for drop in delivered)
    unserved, by_courier = (0, 0) if truck else (len(planned.unserved), len(planned.by_courier))
    orders = [drop.order for drop in delivered] if truck else planned.scenario.orders
    at_risk, approximate = len(drops_at_risk(planned, truck)), sum(bool(order.approximate) for order in orders)
    on_foot = any(not drop.robot for drop in delivered)
    outside = delivered and any(site.approach for site in shown_depots(planned, truck))
    legs = len(delivered) <= MOST_WITH_LEGS
    numbered = 0 < sum(tour.stop_count for tour in tours(planned, truck)) <= MOST_NUMBERED
    badge = {"marker": "s", "ms": 9, "mfc": colour, "mew": 0}
    entries = [
        (robots and legs, LegendEntry("Dispatch: robot to customer", Pen(colour, 1))),
        (robots and legs, LegendEntry("Rendezvous: back to truck", Pen(colour, 1.5, DOTS))),
        (on_foot and legs, LegendEntry("Driver on foot", Pen(LIGHT.ink, 0.8, WALK_DASHES))),
        (outside, LegendEntry("Road outside the map", Pen(colour, 1.5, APPROACH_DASHES))),
        (numbered, LegendEntry("Stop, in visiting order", look=badge, number="1")),
        (True, LegendEntry("Depot", look=DEPOT | {"ms": 11})),
        (robots, LegendEntry("Delivered by robot", look=order_look(colour, True))),
        (on_foot, LegendEntry("Delivered by driver", look=order_look(colour, False))),
        (by_courier, LegendEntry(f"Sent by courier ({by_courier:,})", look=BY_COURIER)),
        (at_risk, LegendEntry(f"At risk of being late ({at_risk:,})", look=AT_RISK | {"ms": 7})),
        (late, LegendEntry(f"Late ({late:,})", look=LATE)),
        (unserved, LegendEntry(f"Unserved ({unserved:,})", look=UNSERVED)),
        (approximate, LegendEntry(f"Approximate address ({approximate:,})", look=APPROXIMATE | {"ms": 9})),
        (planned.scenario.closures, LegendEntry("Closed street", CLOSURE)),
    ]
    return [entry for shown, entry in entries if shown]
