"""The map as a picture of its own, to fit an A4 page."""

from trbot.report.key_figures import headline, tour_headline
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.palette import LIGHT
from trbot.report.printed.drawing import drawing, saved
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.printed.planmap import draw_map
from trbot.report.printed.sheet import text_width
from trbot.report.tours import tours
from trbot.scenario import PlannedDay

_A4 = (210, 297)
_SURROUND = 45  # millimetres for the heading and the legend
_MARGIN, _HEADING = 26, 44  # points


def map_picture(planned: PlannedDay, truck: int | None, kind: str) -> bytes:
    """As "png" or "svg", upright or on its side, whichever shows the plan larger."""
    fonts, shape = fonts_for_plan(planned), tallness(plan_bounds(planned, truck))
    paper = _A4 if shape > 0.75 else _A4[::-1]
    name = fonts.printable(planned.scenario.name, 90)
    title = f"{name}: truck {truck}" if truck else f"{name}: delivery plan"
    subtitle = tour_headline(planned, tours(planned, truck)[0]) if truck else headline(planned)
    with drawing(fonts, paper[0], min(paper[1], paper[0] * max(shape, 0.4) + _SURROUND)) as figure:
        width, height = figure.get_size_inches() * 72
        size = 19 * min(1, (width - 2 * _MARGIN) / text_width(title, 19, "bold"))
        left = _MARGIN / width
        figure.text(left, 1 - (_MARGIN + 15) / height, title, size=size, weight="bold")
        figure.text(left, 1 - (_MARGIN + 32) / height, fonts.printable(subtitle), size=11, color=LIGHT.muted)
        draw_map(figure, planned, truck, margin=_MARGIN, top=_HEADING)
        return saved(figure, kind)
