"""The report's first page: all that a manager needs."""

from dataclasses import dataclass

from trbot.report.formatting import counted, money
from trbot.report.key_figures import Figure, cost_parts, key_figures
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.palette import LIGHT, mixed
from trbot.report.printed.document import BODY, BOTTOM, CELL, LEFT, NOTE, WIDTH, Document, Style
from trbot.report.printed.drawing import drawing, image
from trbot.report.printed.planmap import draw_map
from trbot.report.study_tables import conclusions, cost_label, mode_colour
from trbot.scenario import PlannedDay
from trbot.study import Comparison

_TILES = ("cost", "per_parcel", "served", "on_time", "trucks", "finish", "truck_distance", "lateness")
_ROBOT_FIGURES = ("robot_share", "robot_distance", "robot_use", "longest_wait")
_TILE_HEIGHT, _GAP = 18, 2.5
_TILE_WIDTH = (WIDTH - 3 * _GAP) / 4
_HALF = (WIDTH - 10) / 2
_RIGHT = LEFT + WIDTH - _HALF
_ROW = 5.8
_PANEL = 8 + 5 * _ROW
_SUBHEADING = Style(11, True)


@dataclass(frozen=True)
class _Bar:
    label: str
    length: float
    text: str
    colour: str = LIGHT.accent


def add_summary(pdf: Document, planned: PlannedDay, comparison: Comparison | None) -> None:
    figures = key_figures(planned)
    pdf.new_page("Summary")
    pdf.start_section("Summary")
    pdf.paragraph("DELIVERY PLAN", Style(8.5, True, LIGHT.accent), after=0)
    pdf.put(pdf.name, LEFT, pdf.y, WIDTH, Style(22, True))
    pdf.y += 11
    pdf.paragraph(_in_words(planned, figures), Style(10.5), after=3)

    # A tall town gets a tall map, with the figures down its side.
    tall = tallness(plan_bounds(planned)) > 1.15
    verdict = " ".join(conclusions(comparison, planned)) if comparison else ""
    foot = _PANEL + (len(pdf.wrap(verdict, WIDTH, BODY)) * BODY.leading + 2 if verdict else 0)
    bottom, tiles = BOTTOM - foot - 7, [figures[key] for key in _TILES]
    if tall:
        _add_tiles(pdf, tiles, 1, (bottom - pdf.y + _GAP) / len(tiles) - _GAP)
    else:
        _add_tiles(pdf, tiles, 4, _TILE_HEIGHT)
        pdf.y += 2 * (_TILE_HEIGHT + _GAP) + 1.5
    width = WIDTH - (_TILE_WIDTH + 4) * tall
    with drawing(pdf.faces, width, bottom - pdf.y) as figure:
        draw_map(figure, planned, None)
        pdf.picture(image(figure, 300), width)

    top, currency = pdf.y + 4, planned.scenario.settings.currency
    parts = [_Bar(label, part, money(part, currency)) for label, part in cost_parts(planned).items()]
    _add_bars(pdf, "Cost by component", parts, LEFT, top)
    if comparison:
        _add_bars(pdf, "Are robots worth it?", _mode_bars(comparison), _RIGHT, top)
        pdf.y = top + _PANEL + 1
        pdf.paragraph(verdict)
    elif planned.scenario.settings.robots_per_truck:
        _add_list(pdf, "Robots", [figures[key] for key in _ROBOT_FIGURES], top)


def _in_words(planned: PlannedDay, figures: dict[str, Figure]) -> str:
    schedule, orders = planned.schedule, len(planned.scenario.orders)
    if not schedule.routes:
        return f"No truck leaves: {'none of the orders can be served' if orders else 'there are no orders'}."
    trucks, robots = len(schedule.routes), planned.scenario.settings.robots_per_truck
    fleet = counted(trucks, "truck") + (f" with {counted(trucks * robots, 'robot')}" if robots else "")
    served = f"{figures['served'].text} orders" if schedule.unserved or orders == 1 else f"all {orders:,} orders"
    text = f"{fleet} deliver{'s' if trucks == 1 else ''} {served} for {figures['cost'].text}"
    text += f", and the day ends at {figures['finish'].text}."
    trouble = [figures["lateness"].note] if figures["lateness"].value else []
    trouble += [counted(len(schedule.unserved), "unserved order")] if schedule.unserved else []
    return f"{text} See inside for {' and '.join(trouble)}." if trouble else f"{text} No order is late."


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


def _mode_bars(comparison: Comparison) -> list[_Bar]:
    return [
        _Bar(
            mode.label,
            mode.comparable_cost,
            cost_label(mode, comparison.currency),
            mode_colour(comparison, mode),
        )
        for mode in comparison.modes
    ]


def _add_bars(pdf: Document, title: str, bars: list[_Bar], x: float, top: float) -> None:
    pdf.put(title, x, top, _HALF, _SUBHEADING)
    labels = 37
    texts = min(max(pdf.width_of(pdf.faces.printable(bar.text), CELL) for bar in bars) + 2, 34)
    scale = (_HALF - labels - texts) / (max(bar.length for bar in bars) or 1)
    for row, bar in enumerate(bars):
        y = top + 7.5 + row * _ROW
        pdf.put(bar.label, x, y, labels - 1, CELL)
        if bar.length:
            pdf.block(x + labels, y + 0.3, bar.length * scale, 3.4, bar.colour)
        pdf.put(bar.text, x + _HALF - texts, y, texts, CELL, "R")


def _add_list(pdf: Document, title: str, figures: list[Figure], top: float) -> None:
    pdf.put(title, _RIGHT, top, _HALF, _SUBHEADING)
    for row, figure in enumerate(figures):
        y = top + 7.5 + row * _ROW
        pdf.put(figure.label, _RIGHT, y, 27, CELL)
        pdf.put(figure.text, _RIGHT + 27, y, 18, Style(CELL.size, True), "R")
        pdf.put(figure.note, _RIGHT + 48, y, _HALF - 48, NOTE)
