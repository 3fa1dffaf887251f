"""The printed map's symbols, and the legend that explains them."""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path

from trbot.report.formatting import counted, kilometres
from trbot.report.map_style import shown_depots
from trbot.report.palette import LIGHT, ink_on, truck_colour
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.risk_words import drops_at_risk
from trbot.report.tours import drops, tours
from trbot.scenario import PlannedDay

Look = dict[str, Any]

DOTS, WALK_DASHES, APPROACH_DASHES = (0, (0.01, 2.3)), (0, (3, 1.6)), (0, (2.6, 2))
_HOUSE = Path([(0, 8), (8, 0), (5.5, 0), (5.5, -7), (-5.5, -7), (-5.5, 0), (-8, 0), (0, 8)], closed=True)
_ONE = Path([(-1, -7), (1.2, -7), (1.2, 7), (-0.8, 7), (-4, 5), (-4, 3.2), (-1, 4), (-1, -7)], closed=True)
_MOST_LISTED, _LONGEST_LABEL = 16, 16
_STOP = "Stop, in visiting order"
_NO_LINE: Look = {"ls": "none"}

DEPOT: Look = {"marker": _HOUSE, "ms": 14, "mfc": LIGHT.ink, "mec": LIGHT.panel, "mew": 1}
LATE: Look = {"marker": "^", "ms": 7.5, "mfc": LIGHT.warn, "mec": LIGHT.bad, "mew": 1.1}
AT_RISK: Look = {"marker": "o", "ms": 10, "mfc": LIGHT.warn, "mec": LIGHT.bad, "mew": 0.5}
APPROXIMATE: Look = {"marker": "o", "ms": 12, "mfc": "none", "mec": LIGHT.ink, "mew": 0.5}
BY_COURIER: Look = {"marker": "D", "ms": 5, "mfc": LIGHT.muted, "mec": LIGHT.panel, "mew": 0.7}
UNSERVED: Look = {"marker": "X", "ms": 8.5, "mfc": LIGHT.bad, "mec": LIGHT.panel, "mew": 0.7}
PIN: Look = {"marker": "o", "ms": 2.8, "mfc": LIGHT.panel, "mec": LIGHT.ink, "mew": 0.7}
CLOSURE: Look = {"color": LIGHT.bad, "lw": 3, "ls": (0, (0.9, 0.6)), "gapcolor": LIGHT.panel}


def order_look(colour: str, by_robot: bool, size: float = 5.8) -> Look:
    """A delivered order's marker: round for a robot's, square for the driver's."""
    return {"marker": "o" if by_robot else "s", "ms": size, "mfc": colour, "mec": LIGHT.panel, "mew": 0.7}


def add_legend(figure: Figure, planned: PlannedDay, truck: int | None, columns: int) -> Legend:
    """Along the foot of the figure. It lists only what the map shows."""
    entries = [*_truck_entries(planned, truck), *_symbol_entries(planned, truck)]
    handles = [Line2D([], [], **(_NO_LINE | look)) for _, look in entries]
    number = Line2D([], [], ls="none", marker=_ONE, ms=5.5, mfc=ink_on(truck_colour(truck or 1)), mew=0)
    keys: list[Any] = [
        (handle, number) if label == _STOP else handle for handle, (label, _) in zip(handles, entries, strict=True)
    ]
    gaps: Look = {"handlelength": 2.4, "columnspacing": 1.2, "labelspacing": 0.55, "borderpad": 0, "borderaxespad": 0.2}
    return figure.legend(keys, [label for label, _ in entries], loc="lower left", ncols=columns, **gaps)


def _truck_entries(planned: PlannedDay, truck: int | None) -> list[tuple[str, Look]]:
    used, fonts = tours(planned, truck), fonts_for_plan(planned)
    entries = [
        (
            f"{fonts.printable(tour.label, _LONGEST_LABEL)}: "
            f"{counted(len(tour.drops), 'order')}, {kilometres(tour.metres)}",
            {"ls": "-", "lw": 2.6, "color": truck_colour(tour.number), "marker": ">", "ms": 6.5, "mew": 0},
        )
        for tour in used[:_MOST_LISTED]
    ]
    return entries + ([(f"and {counted(len(used) - _MOST_LISTED, 'more truck')}", {})] if used[_MOST_LISTED:] else [])


def _symbol_entries(planned: PlannedDay, truck: int | None) -> list[tuple[str, Look]]:
    delivered, colour = drops(planned, truck), truck_colour(truck) if truck else LIGHT.muted
    robots, late = any(drop.robot for drop in delivered), sum(drop.late for drop in delivered)
    unserved, by_courier = (0, 0) if truck else (len(planned.unserved), len(planned.by_courier))
    orders = [drop.order for drop in delivered] if truck else planned.scenario.orders
    at_risk, approximate = len(drops_at_risk(planned, truck)), sum(bool(order.approximate) for order in orders)
    on_foot = any(not drop.robot for drop in delivered)
    outside = delivered and any(site.approach for site in shown_depots(planned, truck))
    dotted = {"ls": DOTS, "lw": 1.5, "color": colour, "dash_capstyle": "round"}
    entries = [
        (robots, "Dispatch: robot to customer", {"ls": "-", "lw": 1, "color": colour}),
        (robots, "Rendezvous: back to truck", dotted),
        (on_foot, "Driver on foot", {"ls": WALK_DASHES, "lw": 0.8, "color": LIGHT.ink}),
        (outside, "Road outside the map", {"ls": APPROACH_DASHES, "lw": 1.5, "color": colour}),
        (delivered, _STOP, {"marker": "s", "ms": 9, "mfc": colour, "mew": 0}),
        (True, "Depot", DEPOT | {"ms": 11}),
        (robots, "Delivered by robot", order_look(colour, True)),
        (on_foot, "Delivered by driver", order_look(colour, False)),
        (by_courier, f"Sent by courier ({by_courier})", BY_COURIER),
        (at_risk, f"At risk of being late ({at_risk})", AT_RISK | {"ms": 7}),
        (late, f"Late ({late})", LATE),
        (unserved, f"Unserved ({unserved})", UNSERVED),
        (approximate, f"Approximate address ({approximate})", APPROXIMATE | {"ms": 9}),
        (planned.scenario.closures, "Closed street", CLOSURE),
    ]
    return [(label, look) for shown, label, look in entries if shown]
