"""A plan on the printed map: the same colours and symbols as on the screen."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from trbot.report.assumptions import closed_streets
from trbot.report.map_labels import MapTag, depot_tags, pause_tags
from trbot.report.map_style import drive_lanes, plan_bounds, shown_depots
from trbot.report.palette import LIGHT, ink_on, truck_colour
from trbot.report.printed import symbols
from trbot.report.printed.basemap import draw_furniture, draw_town, write_street_names
from trbot.report.printed.fonts import Fonts, fonts_for_plan
from trbot.report.printed.sheet import Sheet, box_around, overlaps, spots_around, text_width
from trbot.report.risk_words import drops_at_risk
from trbot.report.tours import Drop, Tour, drops, tours
from trbot.scenario import PlannedDay, Point
from trbot.streets.geo import Floats

_CROWD = 90  # orders beyond which marks and robot legs are drawn lighter
_FEW = 15  # orders up to which robot legs get arrows
_MOST_NAMED = 45
_LONGEST_ID = 12
_CROWDED_STOPS = 60
_TAG_LETTERS = 6.5  # points
_ARROW_GAP = 80
_ARROW = np.array([(1.1, 0), (-0.8, 0.9), (-0.35, 0), (-0.8, -0.9)])


def draw_map(figure: Figure, planned: PlannedDay, truck: int | None, *, margin: float = 0, top: float = 0) -> None:
    """Fill a figure with the map and its legend, leaving `margin` points all round and `top` more above."""
    width, height = figure.get_size_inches() * 72
    legend = symbols.add_legend(figure, planned, truck, columns=int((width - 2 * margin) // 124))
    legend.set_bbox_to_anchor((margin / width, margin / height))
    foot = margin + legend.get_window_extent().height * 72 / figure.dpi + 9
    edge = margin + 0.4
    axes = figure.add_axes((edge / width, foot / height, 1 - 2 * edge / width, 1 - (foot + edge + top) / height))
    axes.spines[:].set(visible=True, color=LIGHT.kerb, linewidth=0.6, zorder=30)
    sheet, fonts = Sheet(axes, plan_bounds(planned, truck)), fonts_for_plan(planned)

    draw_town(sheet, planned.scenario.town)
    draw_furniture(sheet)
    used, delivered = tours(planned, truck), drops(planned, truck)
    side = -1 if planned.scenario.town.left_hand else 1
    for tour in used:
        _draw_subtours(sheet, tour, side, len(delivered))
    routes = _draw_routes(sheet, used, side, 1.5 if len(delivered) > _CROWD else 2.5 if len(used) == 1 else 2)
    _draw_places(sheet, planned, truck)
    _draw_tags(sheet, depot_tags(planned, truck), LIGHT.ink, fonts)
    for tour in used:
        _draw_tags(sheet, pause_tags(planned, tour), truck_colour(tour.number), fonts)
    orders = np.array([box_around(sheet.place(drop.order.point), 6, 6) for drop in delivered]).reshape(-1, 4)
    size = 5.6 if sum(tour.stop_count for tour in used) > _CROWDED_STOPS else 7
    for tour in used:
        _draw_badges(sheet, tour, orders, size)
    sheet.take(*orders)
    if truck and len(delivered) <= _MOST_NAMED:
        _name_orders(sheet, delivered, fonts)
    write_street_names(sheet, planned.scenario.town, fonts, routes)


def _draw_routes(sheet: Sheet, used: Sequence[Tour], side: int, width: float) -> list[Floats]:
    """Trucks keep to lanes on the driving side, so shared streets and both directions stay apart."""
    lanes, drawn = drive_lanes(used), []
    for tour in used:
        colour = truck_colour(tour.number)
        lines = [
            sheet.beside(drive.points, [(first, side * width * (0.6 + lane)) for first, lane in lanes[drive]])
            for drive in (leg.path for leg in tour.legs if leg.kind == "route")
        ]
        outside = [sheet.place(leg.path.points) for leg in tour.legs if leg.kind == "approach"][:2]
        dashes = {"linestyles": [symbols.APPROACH_DASHES], "capstyle": "butt"}
        sheet.stroke([_cut_short(sheet, line) for line in outside], colour, 0.75 * width, 5, **dashes)
        sheet.stroke(lines, LIGHT.panel, 1.6 * width, 5)
        sheet.stroke(lines, colour, width, 5.1)
        _draw_arrows(sheet, lines, width + 2, colour, LIGHT.panel, 5.2)
        drawn += lines
    return drawn


def _cut_short(sheet: Sheet, line: Floats) -> Floats:
    """A straight line from the map to a far place, ended just past the paper, or it would have a million dashes."""
    near, far = sorted(line, key=lambda point: float(np.hypot(*(point - sheet.size / 2))))
    share = min(1, np.hypot(*sheet.size) / (np.hypot(*(far - near)) or 1))
    return np.array([near, near + share * (far - near)])


def _draw_subtours(sheet: Sheet, tour: Tour, side: int, orders: int) -> None:
    def lines(*kinds: str) -> list[Floats]:
        legs = [leg for subtour in tour.subtours for leg in subtour.legs if leg.kind in kinds]
        return [sheet.beside(leg.path.points, [(0, side * 1.05 * width)]) for leg in legs]

    colour = truck_colour(tour.number)
    width, alpha = (0.6, 0.75) if orders > _CROWD else (0.9, 0.9)
    dispatch, rendezvous = lines("dispatch", "onward"), lines("rendezvous")
    sheet.stroke(dispatch, colour, width, 4, alpha=alpha)
    sheet.stroke(rendezvous, colour, 1.4 * width, 4, alpha=alpha, linestyles=[symbols.DOTS])
    sheet.stroke(lines("walk"), LIGHT.ink, 0.8 * width, 5.5, linestyles=[symbols.WALK_DASHES], capstyle="butt")
    if orders <= _FEW:
        _draw_arrows(sheet, dispatch, 2.6, colour, LIGHT.panel, 4)
        _draw_arrows(sheet, rendezvous, 2.4, LIGHT.panel, colour, 4)


def _draw_arrows(sheet: Sheet, lines: list[Floats], size: float, fill: str, edge: str, layer: float) -> None:
    """A street that is travelled twice gets its arrows once."""
    heads, middles = [], np.empty((0, 2))
    for line in lines:
        steps = np.diff(line, axis=0)
        lengths = np.hypot(*steps.T)
        ends = np.cumsum(lengths)
        count = int(np.ceil(ends[-1] / _ARROW_GAP)) if ends[-1] > _ARROW_GAP / 4 else 0
        for far in (np.arange(count) + 0.5) * ends[-1] / max(count, 1):
            step = np.searchsorted(ends, far)
            across, up = way = steps[step] / lengths[step]
            middle = line[step + 1] - way * (ends[step] - far)
            if np.all(np.hypot(*(middles - middle).T) > _ARROW_GAP / 5):
                middles = np.vstack([middles, middle])
                heads.append(middle + size * _ARROW @ [(across, up), (-up, across)])
    arrows = PolyCollection(heads, facecolors=fill, edgecolors=edge, linewidths=0.5, zorder=layer)
    sheet.axes.add_collection(arrows, autolim=False)


def _mark(sheet: Sheet, points: Sequence[Point], look: symbols.Look, layer: float, *, keep_clear: bool = False) -> None:
    placed = sheet.place(np.array(points).reshape(-1, 2))
    sheet.axes.plot(*placed.T, ls="none", zorder=layer, **look)
    if keep_clear:
        sheet.take(*(box_around(point, look["ms"], look["ms"]) for point in placed))


def _draw_places(sheet: Sheet, planned: PlannedDay, truck: int | None) -> None:
    delivered, orders = drops(planned, truck), planned.scenario.orders
    for street, _ in closed_streets(planned):
        sheet.axes.plot(*sheet.place(street.points).T, zorder=6, **symbols.CLOSURE)
    size = 4.2 if len(delivered) > _CROWD else 5.8
    at_risk = [drop.order.point for drop in drops_at_risk(planned, truck)]
    _mark(sheet, at_risk, symbols.AT_RISK | {"ms": size + 4.5}, 7.5)
    shown = [drop.order for drop in delivered] if truck else orders
    _mark(sheet, [order.point for order in shown if order.approximate], symbols.APPROXIMATE, 7.6)
    for tour in tours(planned, truck):
        for by_robot in (True, False):
            points = [drop.order.point for drop in tour.drops if bool(drop.robot) == by_robot and not drop.late]
            _mark(sheet, points, symbols.order_look(truck_colour(tour.number), by_robot, size), 8)
    _mark(sheet, [drop.order.point for drop in delivered if drop.late], symbols.LATE, 12, keep_clear=True)
    if truck is None:
        for left_out, look in ((planned.by_courier, symbols.BY_COURIER), (planned.unserved, symbols.UNSERVED)):
            _mark(sheet, [orders[left.customer].point for left in left_out], look, 12, keep_clear=True)
    _mark(sheet, [depot.position for depot in shown_depots(planned, truck)], symbols.DEPOT, 13, keep_clear=True)


def _draw_tags(sheet: Sheet, tags: Sequence[MapTag], colour: str, fonts: Fonts) -> None:
    """Each beside its place, on a line that leads to it. One that finds no room is left out."""
    for tag in tags:
        text, point = fonts.printable(tag.text), sheet.place(tag.point)
        size = text_width(text, _TAG_LETTERS, "bold") + 8, 1.8 * _TAG_LETTERS
        spots = spots_around(point, *size, gaps=(11, 24, 40))
        if (spot := next((spot for spot in spots if sheet.is_free(box_around(spot, *size))), None)) is not None:
            sheet.take(box_around(spot, *size))
            sheet.stroke([np.array([point, spot])], LIGHT.ink, 0.5, 9)
            _mark(sheet, [tag.point], symbols.PIN, 9.5)
            frame = {"boxstyle": "round,pad=0.3,rounding_size=0.7", "fc": LIGHT.panel, "ec": colour, "lw": 0.9}
            looks: symbols.Look = {"size": _TAG_LETTERS, "weight": "bold", "bbox": frame, "zorder": 11}
            sheet.axes.text(spot[0], spot[1], text, ha="center", va="center", **looks)


def _draw_badges(sheet: Sheet, tour: Tour, orders: Floats, letters: float) -> None:
    """One badge for each place, moved aside where it would hide something."""
    colour, numbers = truck_colour(tour.number), defaultdict(list)
    for call in tour.calls:
        if call.number:
            numbers[call.point].append(str(call.number))
    for place, listed in numbers.items():
        text, point = ",".join(listed if len(listed) <= 4 else [*listed[:3], "…"]), sheet.place(place)
        size = max(text_width(text, letters, "bold") + 0.85 * letters, 1.6 * letters), 1.6 * letters
        spots = [point, *spots_around(point, *size, gaps=(3, 10, 18))]
        free = [spot for spot in spots if sheet.is_free(box_around(spot, *size))]
        spot = next((spot for spot in free if not overlaps(box_around(spot, *size), orders)), next(iter(free), None))
        if spot is not point:
            _mark(sheet, [place], symbols.PIN, 9.5)
        if spot is not None:
            sheet.take(box_around(spot, *size))
            sheet.stroke([np.array([point, spot])], LIGHT.ink, 0.5, 9)
            frame = {"boxstyle": "round,pad=0.26,rounding_size=0.4", "fc": colour, "ec": LIGHT.panel, "lw": 0.8}
            looks: symbols.Look = {"size": letters, "weight": "bold", "color": ink_on(colour), "bbox": frame}
            padded = f" {text} " if len(text) == 1 else text
            sheet.axes.text(spot[0], spot[1], padded, ha="center", va="center", zorder=10, **looks)


def _name_orders(sheet: Sheet, delivered: list[Drop], fonts: Fonts) -> None:
    halo = [withStroke(linewidth=1.8, foreground=LIGHT.panel)]
    for drop in delivered:
        text = fonts.printable(drop.order.id)
        text = f"…{text[-_LONGEST_ID + 2 :]}" if text[_LONGEST_ID:] else text  # ids tend to differ at their ends
        size = text_width(text, 6) + 1, 6.5
        spots = spots_around(sheet.place(drop.order.point), *size, gaps=(4.4,))
        spot = next((spot for spot in spots if sheet.is_free(box_around(spot, *size))), None)
        if spot is not None:
            sheet.take(box_around(spot, *size))
            sheet.axes.text(spot[0], spot[1], text, size=6, ha="center", va="center", path_effects=halo, zorder=9)
