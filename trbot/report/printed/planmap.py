"""A plan on the printed map: the same colours and symbols as on the screen."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from trbot.report.assumptions import closed_streets
from trbot.report.map_labels import MapTag, depot_tags, pause_tags
from trbot.report.map_style import drive_lanes, plan_bounds, shown_depots
from trbot.report.palette import LIGHT, ink_on, mixed, truck_colour
from trbot.report.printed import symbols
from trbot.report.printed.basemap import draw_furniture, draw_town, write_street_names
from trbot.report.printed.canvas import Canvas, Lettering, Look, Pen
from trbot.report.printed.fonts import Fonts, fonts_for_plan
from trbot.report.printed.sheet import Sheet, box_around, rounded_box
from trbot.report.risk_words import drops_at_risk
from trbot.report.tours import Drop, Tour, drops, tours
from trbot.scenario import PlannedDay, Point
from trbot.streets.geo import Floats

_CROWD = 90  # orders beyond which marks and robot legs are drawn lighter
_FEW = 15  # orders up to which robot legs get arrows
_MOST_NAMED = 45
_LONGEST_ID = 12
_CROWDED_STOPS = 60
_TAG, _ORDER_ID = Lettering(6.5, bold=True), Lettering(6, halo=True)
_LEADER = Pen(LIGHT.ink, 0.5)
_ARROW_GAP = 80
_ARROW = np.array([(1.1, 0), (-0.8, 0.9), (-0.35, 0), (-0.8, -0.9)])


def draw_map(canvas: Canvas, planned: PlannedDay, truck: int | None) -> None:
    """Fill a canvas with the map of the whole plan, or of one truck, and its legend."""
    town, fonts = planned.scenario.town, fonts_for_plan(planned)
    above_legend = symbols.draw_legend(canvas, symbols.plan_legend(planned, truck))
    sheet = Sheet(above_legend, plan_bounds(planned, truck), town.bounds.centre)
    draw_town(sheet, town)
    draw_furniture(sheet)
    used, delivered, side = tours(planned, truck), drops(planned, truck), -1 if town.left_hand else 1
    huge, crowded = len(delivered) > symbols.MOST_WITH_LEGS, len(delivered) > _CROWD
    for tour in () if huge else used:
        _draw_subtours(sheet, tour, side, len(delivered))
    routes = _draw_routes(sheet, used, 0 if huge else side, 0.9 if huge else 1.5 if crowded else 2.5 if truck else 2)
    _draw_places(sheet, planned, truck, 2.4 if huge else 4.2 if crowded else 5.8)
    _draw_tags(sheet, depot_tags(planned, truck), LIGHT.ink, fonts)
    sheet.take(*(box_around(point, 5, 5) for point in _placed(sheet, [drop.order.point for drop in delivered])))
    if (stops := sum(tour.stop_count for tour in used)) <= symbols.MOST_NUMBERED:
        for tour in used:
            _draw_tags(sheet, pause_tags(planned, tour), truck_colour(tour.number), fonts)
        for tour in used:
            _draw_badges(sheet, tour, 5.6 if stops > _CROWDED_STOPS else 7)
    if truck and len(delivered) <= _MOST_NAMED:
        _name_orders(sheet, delivered, fonts)
    write_street_names(sheet, town, fonts, routes)


def _draw_routes(sheet: Sheet, used: Sequence[Tour], side: int, width: float) -> list[Floats]:
    """Trucks keep to lanes on the driving side, so shared streets and both directions stay apart.

    `side` is 1 for the right and -1 for the left. With 0, all share the middle of the street and have no arrows.
    """
    lanes, drawn = drive_lanes(used) if side else {}, []
    for tour in used:
        colour = truck_colour(tour.number)
        lines = [
            sheet.beside(drive.points, [(first, side * width * (0.6 + lane)) for first, lane in lanes[drive]])
            if side
            else sheet.place(drive.points)
            for drive in (leg.path for leg in tour.legs if leg.kind == "route")
        ]
        outside = [_cut_short(sheet, sheet.place(leg.path.points)) for leg in tour.legs if leg.kind == "approach"]
        sheet.canvas.stroke(outside[:2], Pen(colour, 0.75 * width, symbols.APPROACH_DASHES), 5)
        sheet.canvas.stroke(lines, Pen(colour, width), 5.1)
        if side:
            _draw_arrows(sheet, lines, width + 2, colour, LIGHT.panel, 5.2)
        drawn += lines
    sheet.canvas.stroke(drawn, Pen(LIGHT.panel, 1.6 * width), 5)
    return drawn


def _cut_short(sheet: Sheet, line: Floats) -> Floats:
    """A straight line from the map to a far place, ended just past the paper, or it would have a million dashes."""
    near, far = sorted(line, key=lambda point: float(np.hypot(*(point - sheet.size / 2))))
    share = min(1, np.hypot(*sheet.size) / (np.hypot(*(far - near)) or 1))
    return np.array([near, near + share * (far - near)])


def _draw_subtours(sheet: Sheet, tour: Tour, side: int, orders: int) -> None:
    def lines(*kinds: str) -> list[Floats]:
        legs = [leg for subtour in tour.subtours for leg in subtour.legs if leg.kind in kinds]
        return sheet.all_beside([leg.path.points for leg in legs], side * 1.05 * width)

    colour = truck_colour(tour.number)
    width, light = (0.6, mixed(colour, LIGHT.land, 0.25)) if orders > _CROWD else (0.9, mixed(colour, LIGHT.land, 0.1))
    dispatch, rendezvous = lines("dispatch", "onward"), lines("rendezvous")
    sheet.canvas.stroke(dispatch, Pen(light, width), 4)
    sheet.canvas.stroke(rendezvous, Pen(light, 1.4 * width, symbols.DOTS), 4)
    sheet.canvas.stroke(lines("walk"), Pen(LIGHT.ink, 0.8 * width, symbols.WALK_DASHES), 5.5)
    if orders <= _FEW:
        _draw_arrows(sheet, dispatch, 2.6, colour, LIGHT.panel, 4)
        _draw_arrows(sheet, rendezvous, 2.4, LIGHT.panel, colour, 4)


def _draw_arrows(sheet: Sheet, lines: list[Floats], size: float, fill: str, edge: str, layer: float) -> None:
    """A street that is travelled twice gets its arrows once."""
    heads, middles = [], list[list[float]]()
    for line in lines:
        steps = np.diff(line, axis=0)
        lengths = np.hypot(*steps.T)
        ends = np.cumsum(lengths)
        count = int(np.ceil(ends[-1] / _ARROW_GAP)) if ends[-1] > _ARROW_GAP / 4 else 0
        for far in (np.arange(count) + 0.5) * ends[-1] / max(count, 1):
            step = ends.searchsorted(far)
            across, up = way = steps[step] / lengths[step]
            middle = (line[step + 1] - way * (ends[step] - far)).tolist()
            if all(math.dist(middle, other) > _ARROW_GAP / 5 for other in middles):
                middles.append(middle)
                heads.append(middle + size * _ARROW @ [(across, up), (-up, across)])
    sheet.canvas.fill(heads, fill, layer, Pen(edge, 0.5))


def _placed(sheet: Sheet, points: Sequence[Point]) -> Floats:
    return sheet.place(np.reshape(points, (-1, 2)))


def _mark(sheet: Sheet, points: Sequence[Point], look: Look, layer: float, *, keep_clear: bool = False) -> None:
    placed = _placed(sheet, points)
    sheet.canvas.marks(placed, look, layer)
    if keep_clear:
        sheet.take(*(box_around(point, look["ms"], look["ms"]) for point in placed))


def _draw_places(sheet: Sheet, planned: PlannedDay, truck: int | None, size: float) -> None:
    """An order's marker is `size` points wide."""
    delivered, orders = drops(planned, truck), planned.scenario.orders
    closed = [sheet.place(street.points) for street, _ in closed_streets(planned)]
    for pen in (Pen(LIGHT.panel, symbols.CLOSURE.width), symbols.CLOSURE):
        sheet.canvas.stroke(closed, pen, 6)
    at_risk = [drop.order.point for drop in drops_at_risk(planned, truck)]
    _mark(sheet, at_risk, symbols.AT_RISK | {"ms": 1.8 * size}, 7.5)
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
        size = sheet.canvas.text_width(text, _TAG) + 8, 1.8 * _TAG.size
        if (spot := sheet.find_room(point, size, (11, 24, 40, 60))) is not None:
            _draw_pin(sheet, point, spot)
            sheet.canvas.fill([rounded_box(spot, size[0] - 1, size[1] - 1, 4.5)], LIGHT.panel, 11, Pen(colour, 0.9))
            sheet.canvas.text(text, spot, _TAG, 11.1)


def _draw_pin(sheet: Sheet, point: Floats, label: Floats | None) -> None:
    """Under the orders, since a stop is often at an order's door."""
    if label is not None:
        sheet.canvas.stroke([np.array([point, label])], _LEADER, 7.7)
    sheet.canvas.marks(point[None], symbols.PIN, 7.8)


def _draw_badges(sheet: Sheet, tour: Tour, points: float) -> None:
    """One badge for each place, in letters of so many points, moved aside where it would hide something."""
    colour, numbers = truck_colour(tour.number), defaultdict(list)
    letters, boxes = Lettering(points, ink_on(colour), bold=True), []
    for call in tour.calls:
        if call.number:
            numbers[call.point].append(str(call.number))
    for place, listed in numbers.items():
        text, point = ",".join(listed if len(listed) <= 4 else [*listed[:3], "…"]), sheet.place(place)
        size = max(sheet.canvas.text_width(text, letters) + 0.85 * points, 1.6 * points), 1.6 * points
        spot = sheet.find_room(point, size, (None, 3.6, 10, 18, 28))
        if spot is None or (spot != point).any():
            _draw_pin(sheet, point, spot)
        if spot is not None:
            boxes.append(rounded_box(spot, size[0] - 0.5, size[1] - 0.5, 0.4 * points))
            sheet.canvas.text(text, spot, letters, 10.1)
    sheet.canvas.fill(boxes, colour, 10, Pen(LIGHT.panel, 0.8))


def _name_orders(sheet: Sheet, delivered: list[Drop], fonts: Fonts) -> None:
    for drop in delivered:
        text = fonts.printable(drop.order.id)
        text = f"…{text[-_LONGEST_ID + 2 :]}" if text[_LONGEST_ID:] else text  # ids tend to differ at their ends
        size = sheet.canvas.text_width(text, _ORDER_ID) + 1, 6.5
        if (spot := sheet.find_room(sheet.place(drop.order.point), size, (4.4,))) is not None:
            sheet.canvas.text(text, spot, _ORDER_ID, 9)
