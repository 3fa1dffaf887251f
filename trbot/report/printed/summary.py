"""The report's first page: all that a manager needs."""

from trbot.report.cost_lines import cost_lines
from trbot.report.formatting import counted, money
from trbot.report.key_figures import ALL_SERVED, Figure, key_figures
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.notices import day_label, notices
from trbot.report.palette import LIGHT, mixed
from trbot.report.printed.document import BOLD_CELL, BOTTOM, CELL, LEFT, NOTE, SUBHEADING, WIDTH, Document, Style
from trbot.report.printed.page_canvas import page_canvas
from trbot.report.printed.planmap import draw_map
from trbot.report.tours import tours
from trbot.scenario import PlannedDay

_TILES = ("cost", "per_parcel", "served", "trucks", "on_time", "expected_on_time", "finish", "overtime")
_LISTED = ("expected_in_window", "paid_hours", "truck_distance", "walk_distance", "robot_share", "robot_distance")
_MOST_NOTICE_LINES = 6
_TILE_HEIGHT, _GAP = 18, 2.5
_TILE_WIDTH = (WIDTH - 3 * _GAP) / 4
_HALF = (WIDTH - 10) / 2
_RIGHT = LEFT + WIDTH - _HALF
_ROW = 5.2
_PANEL = 7 + 6 * _ROW


def add_summary(pdf: Document, planned: PlannedDay) -> None:
    """One page: the day in a sentence, what to doubt, the map, the key figures and the cost's lines."""
    figures = key_figures(planned)
    pdf.new_page("Summary")
    pdf.start_section("Summary")
    pdf.paragraph(f"DELIVERY PLAN · {day_label(planned)}", Style(8.5, True, LIGHT.accent), after=0)
    pdf.put(pdf.name, LEFT, pdf.y, WIDTH, Style(22, True))
    pdf.y += 11
    pdf.paragraph(_in_words(planned, figures), Style(10.5), after=2)
    _add_notices(pdf, notices(planned))

    # A tall town gets a tall map, with the figures down its side.
    tall = tallness(plan_bounds(planned)) > 1.15
    bottom, tiles = BOTTOM - _PANEL - 5, [figures[key] for key in _TILES]
    if tall:
        _add_tiles(pdf, tiles, 1, (bottom - pdf.y + _GAP) / len(tiles) - _GAP)
    else:
        _add_tiles(pdf, tiles, 4, _TILE_HEIGHT)
        pdf.y += 2 * (_TILE_HEIGHT + _GAP) + 1.5
    width = WIDTH - (_TILE_WIDTH + 4) * tall
    with page_canvas(pdf, width, bottom - pdf.y) as canvas:
        draw_map(canvas, planned, None)

    top = pdf.y + 3
    _add_costs(pdf, planned, figures, top)
    _add_list(pdf, "More figures", [figures[key] for key in _LISTED if figures[key].value], top)


def _in_words(planned: PlannedDay, figures: dict[str, Figure]) -> str:
    """Every figure here is in a tile or a bar of the same page."""
    used, served, cost = tours(planned), figures["served"], figures["cost"].text
    if planned.by_courier and not used:
        return f"No truck leaves. Couriers take {counted(len(planned.by_courier), 'order')}, for {cost}."
    if not used:
        cause = "none of the orders can be served" if planned.scenario.orders else "there are no orders"
        return f"No truck leaves: {cause}."
    robots = sum(tour.kind.robots_per_truck for tour in used)
    fleet = counted(len(used), "truck") + (f" with {counted(robots, 'robot')}" if robots else "")
    orders = f"{served.text} orders" + ("" if served.note == ALL_SERVED else f" ({served.note})")
    late = f"The plan has {figures['lateness'].note}" if figures["lateness"].value else "No order is late in the plan"
    expected, windowed = f"{figures['expected_on_time'].text} of the deliveries on time", figures["expected_in_window"]
    if windowed.value is not None and windowed.value != figures["expected_on_time"].value:
        expected += f", and {windowed.text} of those with a window"
    return (
        f"{fleet} deliver{'s' if len(used) == 1 else ''} {orders}. The day costs {cost} and ends at "
        f"{figures['finish'].text}. {late}; with ordinary delays, expect {expected}."
    )


def _add_notices(pdf: Document, sentences: list[str]) -> None:
    if not sentences:
        pdf.y += 1
        return
    lines = pdf.wrap("  ".join(sentences), WIDTH - 6, CELL, _MOST_NOTICE_LINES)
    height = len(lines) * CELL.leading + 3
    pdf.block(LEFT, pdf.y, WIDTH, height, mixed(LIGHT.warn, LIGHT.panel, 0.72), radius=1.5)
    for row, line in enumerate(lines):
        pdf.put(line, LEFT + 3, pdf.y + 1.5 + row * CELL.leading, WIDTH - 6, CELL)
    pdf.y += height + _GAP


def _add_tiles(pdf: Document, figures: list[Figure], columns: int, height: float) -> None:
    """Against the right margin."""
    width = _TILE_WIDTH
    for index, figure in enumerate(figures):
        row, column = divmod(index, columns)
        x, y = LEFT + WIDTH + _GAP - (columns - column) * (width + _GAP), pdf.y + row * (height + _GAP)
        pdf.block(x, y, width, height, mixed(LIGHT.line, LIGHT.panel, 0.65), radius=1.5)
        y += (height - _TILE_HEIGHT) / 2
        pdf.put(figure.label, x + 3, y + 1.7, width - 6, Style(8, True, LIGHT.muted))
        pdf.put(figure.text, x + 3, y + 5.3, width - 6, Style(16, True))
        pdf.put(figure.note, x + 3, y + 12.7, width - 6, Style(7.5, colour=LIGHT.muted))


def _add_costs(pdf: Document, planned: PlannedDay, figures: dict[str, Figure], top: float) -> None:
    """A bar for each line, their sum, and below it any penalty."""
    lines, currency, penalty = cost_lines(planned), planned.scenario.settings.currency, figures["penalty"]
    pdf.put("Where the money goes", LEFT, top, _HALF, SUBHEADING)
    labels, amounts = 30, min(pdf.width_of(pdf.faces.printable(figures["cost"].text), BOLD_CELL) + 3, 34)
    scale = (_HALF - labels - amounts) / (max(line.amount for line in lines) or 1)
    rows = [(line.label, money(line.amount, currency), line.amount, CELL) for line in lines]
    rows.append((figures["cost"].label, figures["cost"].text, 0, BOLD_CELL))
    rows += [(f"{penalty.label}: {penalty.note}", penalty.text, 0, NOTE)] if penalty.value else []
    for row, (label, text, length, style) in enumerate(rows):
        y = top + 7 + row * _ROW
        pdf.put(label, LEFT, y, labels - 1 if length else _HALF - amounts, style)
        if length:
            pdf.block(LEFT + labels, y + 0.3, length * scale, 3.4, LIGHT.accent)
        pdf.put(text, LEFT + _HALF - amounts, y, amounts, style, "R")


def _add_list(pdf: Document, title: str, figures: list[Figure], top: float) -> None:
    pdf.put(title, _RIGHT, top, _HALF, SUBHEADING)
    for row, figure in enumerate(figures):
        y = top + 7 + row * _ROW
        pdf.put(figure.label, _RIGHT, y, 27, CELL)
        pdf.put(figure.text, _RIGHT + 27, y, 18, BOLD_CELL, "R")
        pdf.put(figure.note, _RIGHT + 48, y, _HALF - 48, NOTE)
