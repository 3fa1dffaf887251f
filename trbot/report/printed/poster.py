"""The map as a picture of its own, to fit an A4 page."""

from matplotlib.figure import Figure

from trbot.report.key_figures import headline, tour_headline
from trbot.report.map_style import plan_bounds, tallness
from trbot.report.notices import day_label, notices
from trbot.report.palette import LIGHT
from trbot.report.printed.canvas import Lettering
from trbot.report.printed.drawing import drawing, saved
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.printed.picture_canvas import PictureCanvas, text_width
from trbot.report.printed.planmap import draw_map
from trbot.report.text import with_directions
from trbot.report.tours import tours
from trbot.scenario import PlannedDay

_A4 = (210, 297)
_LEGEND_MM = 30
_MARGIN, _TITLE, _LINE = 26, 28, 13.5  # points


def map_picture(planned: PlannedDay, truck: int | None, kind: str) -> bytes:
    """As "png" or "svg", upright or on its side, whichever shows the plan larger."""
    fonts, shape = fonts_for_plan(planned), tallness(plan_bounds(planned, truck))
    paper = _A4 if shape > 0.75 else _A4[::-1]
    name = fonts.printable(planned.scenario.name, 90)
    title = f"{name}: {fonts.printable(tours(planned, truck)[0].label) if truck else 'delivery plan'}"
    subtitle = tour_headline(planned, tours(planned, truck)[0]) if truck else headline(planned)
    lines = [(subtitle, 11, LIGHT.muted), (day_label(planned), 9, LIGHT.muted)]
    lines += [(notice, 9, LIGHT.bad) for notice in ([] if truck else notices(planned))]
    heading = _TITLE + _LINE * len(lines)
    surround = _LEGEND_MM + heading * 25.4 / 72
    with drawing(fonts, paper[0], min(paper[1], paper[0] * max(shape, 0.4) + surround)) as figure:
        _write(figure, _MARGIN + 15, title, 19, LIGHT.ink, "bold")
        for row, (text, size, colour) in enumerate(lines):
            _write(figure, _MARGIN + 32 + _LINE * row, fonts.printable(text), size, colour)
        width, height = figure.get_size_inches() * 72
        draw_map(PictureCanvas(figure, (_MARGIN, _MARGIN, width - _MARGIN, height - _MARGIN - heading)), planned, truck)
        return saved(figure, kind)


def _write(figure: Figure, down: float, text: str, size: float, colour: str, weight: str = "normal") -> None:
    """A line at the left margin, so many points below the top, and made smaller if it is too wide."""
    width, height = figure.get_size_inches() * 72
    fitting = size * min(1, (width - 2 * _MARGIN) / text_width(text, Lettering(size, bold=weight == "bold")))
    figure.text(_MARGIN / width, 1 - down / height, with_directions(text), size=fitting, color=colour, weight=weight)
