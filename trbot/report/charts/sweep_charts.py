"""A sweep's charts. Each point carries its index into `sweep.points` as `customdata[0]`."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from trbot.report.charts.style import HOVER, card, lines, styled
from trbot.report.formatting import rounded, written
from trbot.report.palette import heat_colour, ink_on, theme, truck_colour
from trbot.report.study_tables import (
    APART_LABEL,
    MOST_LABELS,
    NOISE_LABEL,
    Curve,
    axis_range,
    axis_ticks,
    axis_values,
    cell_lines,
    cost_range,
    curves,
    heat_cells,
    hover_lines,
    is_advised,
    noise_bar,
    place_of,
    point_label,
    point_lines,
    points_apart,
)
from trbot.report.table import titled
from trbot.report.text import html_text
from trbot.study import AXES, Point, Sweep

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "star", "hexagon")


def sweep_chart(sweep: Sweep, *, dark: bool = False) -> go.Figure:
    """Cost against the first axis, a line for each value of the second. Below it, small, the time to the best plan."""
    figure = make_subplots(rows=2, shared_xaxes=True, row_heights=[0.84, 0.16], vertical_spacing=0.09)
    for number, curve in enumerate(curves(sweep)):
        costs, seconds = _curve_traces(sweep, curve, number, dark)
        figure.add_trace(costs, row=1, col=1).add_trace(seconds, row=2, col=1)
    figure.add_traces(_marks(sweep, dark), rows=1, cols=1)
    figure.add_traces(_labels(sweep, dark), rows=1, cols=1)
    styled(figure, 450, dark).update_layout(showlegend=True, margin_t=36, hovermode="closest")
    first, ticks = next(iter(sweep.axes)), axis_ticks(sweep)
    figure.update_xaxes(
        tickvals=list(ticks), ticktext=list(ticks.values()), range=axis_range(sweep), showgrid=False, fixedrange=True
    )
    figure.update_xaxes(title_text=html_text(AXES[first].title(sweep.currency)), row=2)
    figure.update_xaxes(showline=True, linecolor=theme(dark).muted).update_yaxes(fixedrange=True)
    figure.update_yaxes(title_text=html_text(titled("Cost", sweep.currency)), range=cost_range(sweep), row=1)
    return figure.update_yaxes(
        title_text="Time to<br>best (s)", title_font_size=11, rangemode="tozero", nticks=3, row=2
    )


def heat_map(sweep: Sweep, *, dark: bool = False) -> go.Figure:
    """Cost over two axes, each cell with its figure. The stronger the colour, the dearer."""
    cells, colours = heat_cells(sweep), theme(dark)
    across, up = (axis_values(sweep, name) for name in sweep.axes)
    shades: list[list[float | None]] = [[None] * len(across) for _ in up]
    for cell in cells:
        shades[cell.row][cell.column] = cell.shade
    scale = [heat_colour(0, dark), heat_colour(1, dark)]
    tiles = go.Heatmap(z=shades, zmin=0, zmax=1, colorscale=scale, showscale=False, xgap=3, ygap=3, hoverinfo="skip")
    # A heat map's own cells cannot be selected, so the figures are points that can.
    labels = go.Scatter(
        x=[cell.column for cell in cells],
        y=[cell.row for cell in cells],
        mode="markers+text",
        marker={"size": 40, "symbol": "square", "color": "rgba(0,0,0,0)"},
        text=[lines(cell_lines(sweep, cell.point)) for cell in cells],
        textfont={
            "color": [colours.ink if cell.shade is None else ink_on(heat_colour(cell.shade, dark)) for cell in cells]
        },
        **_pointing(sweep, [cell.point for cell in cells]),
    )
    figure = styled(go.Figure([tiles, labels]), 80 + 52 * len(up), dark).update_layout(showlegend=False)
    for cell in cells:
        box = {"x0": cell.column - 0.47, "x1": cell.column + 0.47, "y0": cell.row - 0.44, "y1": cell.row + 0.44}
        if cell.shade is None:
            figure.add_shape(type="rect", line={"color": colours.bad, "width": 2, "dash": "dot"}, **box)
        elif is_advised(sweep, cell.point):
            figure.add_shape(type="rect", line={"color": colours.ink, "width": 2.5}, **box)
    for update, name, values in zip((figure.update_xaxes, figure.update_yaxes), sweep.axes, (across, up), strict=True):
        ticks = {"tickvals": list(range(len(values))), "ticktext": [written(value, "any") for value in values]}
        title = html_text(AXES[name].title(sweep.currency))
        update(title_text=title, range=[-0.5, len(values) - 0.5], showgrid=False, fixedrange=True, **ticks)
    return figure


def _pointing(sweep: Sweep, points: list[Point]) -> dict[str, object]:
    """What a point tells when the pointer is on it, and when it is clicked."""
    index = {id(point): index for index, point in enumerate(sweep.points)}
    return {
        "customdata": [[index[id(point)]] for point in points],
        "hovertemplate": HOVER,
        "hovertext": [card(point_label(sweep, point), *hover_lines(point, sweep.currency)) for point in points],
    }


def _curve_traces(sweep: Sweep, curve: Curve, number: int, dark: bool) -> tuple[go.Scatter, go.Scatter]:
    colour, points = truck_colour(number + 1, dark), curve.points
    shared = {"x": curve.places, "name": html_text(curve.label), "legendgroup": str(number), **_pointing(sweep, points)}
    marker = {"color": colour, "symbol": _SYMBOLS[number % len(_SYMBOLS)]}
    costs = go.Scatter(
        y=[None if cost is None else rounded(cost, "money") for cost in curve.costs],
        error_y={"array": [noise_bar(sweep, point) for point in points], "color": colour, "thickness": 1.2, "width": 5}
        if sweep.noise
        else None,
        mode="lines+markers",
        connectgaps=True,
        cliponaxis=False,
        line={"color": colour, "width": 2.5},
        marker=marker | {"size": 9},
        showlegend=bool(curve.label),
        **shared,
    )
    seconds = go.Scatter(
        y=[rounded(point.seconds_to_best, "seconds") for point in points],
        mode="lines+markers",
        cliponaxis=False,
        line={"color": colour, "width": 1.5},
        marker=marker | {"size": 6},
        showlegend=False,
        **shared,
    )
    return costs, seconds


def _labels(sweep: Sweep, dark: bool) -> list[go.Scatter]:
    """Each point's cost above its bar, where there is room, and the bar's entry in the legend."""
    traces = []
    if len(sweep.axes) == 1 and len(sweep.points) <= MOST_LABELS:
        labels = go.Scatter(
            x=[place_of(sweep, point) for point in sweep.points],
            y=[point.cost + noise_bar(sweep, point) for point in sweep.points],
            text=[lines(point_lines(sweep, point)) + "<br> " for point in sweep.points],
            mode="text",
            textposition="top center",
            textfont={"size": 12},
        )
        traces.append(labels.update(cliponaxis=False, showlegend=False, hoverinfo="skip"))
    if sweep.noise:
        bar = {"symbol": "line-ns", "size": 12, "line": {"width": 1.5, "color": truck_colour(1, dark)}}
        traces.append(go.Scatter(x=[None], y=[None], name=NOISE_LABEL, mode="markers", marker=bar, hoverinfo="skip"))
    return traces


def _marks(sweep: Sweep, dark: bool) -> list[go.Scatter]:
    colours = theme(dark)
    cross = {"symbol": "x", "size": 14, "color": colours.bad, "line": {"color": colours.panel, "width": 1.5}}
    ring = {"symbol": "circle-open", "size": 21, "color": colours.ink, "line": {"width": 2}}
    kinds = [
        ("Advised", ring, [point for point in sweep.points if is_advised(sweep, point)]),
        (APART_LABEL, cross, points_apart(sweep)),
    ]
    return [
        go.Scatter(
            name=name,
            x=[place_of(sweep, point) for point in points],
            y=[rounded(point.cost, "money") for point in points],
            mode="markers",
            marker=marker,
            cliponaxis=False,
            **_pointing(sweep, points),
        )
        for name, marker, points in kinds
        if points
    ]
