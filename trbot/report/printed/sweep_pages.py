"""A sweep's charts, for the PDF and as a picture."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from trbot.report.formatting import written
from trbot.report.palette import LIGHT, heat_colour, ink_on, truck_colour
from trbot.report.printed.canvas import Look
from trbot.report.printed.drawing import drawing, saved
from trbot.report.printed.fonts import Fonts, fonts_for
from trbot.report.printed.symbols import UNSERVED
from trbot.report.study_tables import (
    APART_LABEL,
    MOST_LABELS,
    NOISE_LABEL,
    Curve,
    axis_range,
    axis_ticks,
    axis_values,
    cell_lines,
    conclusions,
    cost_range,
    curves,
    heat_cells,
    is_advised,
    noise_bar,
    place_of,
    point_lines,
    points_apart,
    sweep_title,
)
from trbot.report.table import titled
from trbot.study import AXES, Sweep

_MARKERS = "osD^vp*h"
_ADVISED = {"marker": "o", "ms": 12, "mfc": "none", "mec": LIGHT.ink, "mew": 1.2}
_LABEL: Look = {
    "textcoords": "offset points",
    "ha": "center",
    "size": 8,
    "bbox": {"fc": LIGHT.panel, "ec": "none", "alpha": 0.85, "pad": 0.5},
}
_CURVES_MM = 82


def chart_height(sweep: Sweep) -> float:
    """In millimetres."""
    return _CURVES_MM + _heat_height(sweep)


def draw_sweep(figure: Figure | SubFigure, sweep: Sweep, fonts: Fonts) -> None:
    """Cost and time to the best plan; with two axes, also the heat map. The figure needs a constrained layout."""
    if len(sweep.axes) == 2:
        above, below = _stacked(figure, [_CURVES_MM, _heat_height(sweep)])
        _draw_curves(above, sweep, fonts)
        _draw_heat_map(below.add_subplot(), sweep, fonts)
    else:
        _draw_curves(figure, sweep, fonts)


def sweep_png(sweep: Sweep) -> bytes:
    """The charts with their title, the advice and its notes."""
    fonts = fonts_for([sweep.scenario.name, *conclusions(sweep), sweep.currency])
    first, *others = map(fonts.printable, conclusions(sweep) or [""])
    advice, notes = textwrap.wrap(first, 112), [line for note in others for line in textwrap.wrap(note, 135)]
    heights = [16, chart_height(sweep) + 10, 6 + 4.6 * len(advice) + 4 * len(notes)]
    with drawing(fonts, 200, sum(heights)) as figure:
        figure.set_layout_engine("constrained", w_pad=0.15)
        head, body, foot = _stacked(figure, heights)
        head.text(0.02, 0.48, sweep_title(sweep), size=15, weight="bold")
        head.text(0.02, 0.12, fonts.printable(sweep.scenario.name, 90), size=10, color=LIGHT.muted)
        draw_sweep(body, sweep, fonts)
        foot.text(0.02, 0.95, "\n".join(advice), size=10, weight="bold", va="top")
        foot.text(
            0.02, 0.95 - (4.6 * len(advice) + 1) / heights[2], "\n".join(notes), size=8.5, color=LIGHT.muted, va="top"
        )
        return saved(figure, "png")


def _stacked(figure: Figure | SubFigure, heights: list[float]) -> list[SubFigure]:
    return list(figure.subfigures(len(heights), squeeze=False, height_ratios=heights).flat)


def _heat_height(sweep: Sweep) -> float:
    return min(16 + 9 * len(axis_values(sweep, list(sweep.axes)[1])), 130) if len(sweep.axes) == 2 else 0


def _draw_curves(figure: Figure | SubFigure, sweep: Sweep, fonts: Fonts) -> None:
    costs, seconds = figure.subplots(2, sharex=True, height_ratios=[5, 1], gridspec_kw={"hspace": 0.1})
    first = next(iter(sweep.axes))
    for number, curve in enumerate(curves(sweep)):
        look: Look = {"color": truck_colour(number + 1), "marker": _MARKERS[number % len(_MARKERS)], "clip_on": False}
        _draw_costs(costs, sweep, curve, fonts, look)
        seconds.plot(curve.places, [point.seconds_to_best for point in curve.points], lw=1, ms=3, **look)
    advised = [point for point in sweep.points if is_advised(sweep, point)]
    short = points_apart(sweep)
    for label, look, points in (("Advised", _ADVISED, advised), (APART_LABEL, UNSERVED, short)):
        if points:
            places = [place_of(sweep, point) for point in points]
            costs.plot(places, [point.cost for point in points], ls="none", label=label, **look)
    if sweep.noise:
        costs.plot([], [], ls="none", marker="|", ms=9, color=truck_colour(1), label=NOISE_LABEL)
    if costs.get_legend_handles_labels()[0]:
        costs.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4 if short else 6, borderaxespad=0.2)
    ticks = axis_ticks(sweep)
    costs.set(ylabel=fonts.printable(titled("Cost", sweep.currency)), ylim=cost_range(sweep), xlim=axis_range(sweep))
    seconds.set(ylabel="Time to\nbest (s)", xlabel=fonts.printable(AXES[first].title(sweep.currency)), ylim=(0, None))
    seconds.set_xticks(list(ticks), list(ticks.values()))
    seconds.yaxis.set_major_locator(MaxNLocator(2))
    for axes in (costs, seconds):
        axes.grid(axis="y")
        axes.spines["bottom"].set_color(LIGHT.muted)
    figure.align_ylabels()


def _draw_costs(axes: Axes, sweep: Sweep, curve: Curve, fonts: Fonts, look: Look) -> None:
    """One curve through the points that can be compared, with their noise, and every point's label."""
    drawn = [index for index, cost in enumerate(curve.costs) if cost is not None]
    places, costs = [curve.places[index] for index in drawn], [curve.points[index].cost for index in drawn]
    # An empty line that is not clipped would take all the room in the layout.
    look = look | {"clip_on": not drawn}
    axes.plot(places, costs, lw=1.6, ms=4.5, label=fonts.printable(curve.label), **look)
    if sweep.noise and drawn:
        bars = [noise_bar(sweep, curve.points[index]) for index in drawn]
        axes.errorbar(places, costs, bars, fmt="none", ecolor=look["color"], elinewidth=0.8, capsize=3)
    if not curve.label and len(curve.points) <= MOST_LABELS:
        for place, point in zip(curve.places, curve.points, strict=True):
            text = "\n".join(map(fonts.printable, point_lines(sweep, point)))
            axes.annotate(text, (place, point.cost + noise_bar(sweep, point)), (0, 8), **_LABEL)


def _draw_heat_map(axes: Axes, sweep: Sweep, fonts: Fonts) -> None:
    across, up = (len(axis_values(sweep, name)) for name in sweep.axes)
    for cell in heat_cells(sweep):
        colour, point = LIGHT.panel if cell.shade is None else heat_colour(cell.shade), cell.point
        edge = LIGHT.bad if cell.shade is None else LIGHT.ink if is_advised(sweep, point) else "none"
        look: Look = {"fc": colour, "ec": edge, "lw": 1.4, "ls": ":" if cell.shade is None else "-"}
        axes.add_patch(Rectangle((cell.column - 0.48, cell.row - 0.45), 0.96, 0.9, **look))
        text = "\n".join(map(fonts.printable, cell_lines(sweep, point)))
        axes.text(cell.column, cell.row, text, ha="center", va="center", color=ink_on(colour), size=min(8, 72 / across))
    for axis, name in zip((axes.xaxis, axes.yaxis), sweep.axes, strict=True):
        values = axis_values(sweep, name)
        axis.set_ticks(range(len(values)), [written(value, "any") for value in values])
        axis.set_label_text(fonts.printable(AXES[name].title(sweep.currency)))
    axes.set(xlim=(-0.5, across - 0.5), ylim=(-0.5, up - 0.5))
    axes.spines[:].set_visible(False)
