"""The Gantt chart of every truck and robot."""

from datetime import datetime, timedelta

import plotly.graph_objects as go

from trbot.report.charts.style import HOVER, card, styled
from trbot.report.formatting import minutes
from trbot.report.order_words import hours_text, order_label
from trbot.report.palette import theme
from trbot.report.risk_words import risk_lines
from trbot.report.text import html_text, one_line
from trbot.report.timeline import (
    BAR_KINDS,
    BarKind,
    Lane,
    bar_look,
    bar_place,
    drop_height,
    is_overview,
    lanes,
    stems,
    time_span,
    window_height,
)
from trbot.report.tours import Drop
from trbot.scenario import Day, PlannedDay

_MIDNIGHT = datetime(2000, 1, 1)  # a time axis needs some date
_LANE_PIXELS = (32, 64)  # the least and the most
_ALL_LANES_PIXELS = 440
_SCREENFUL = 20  # lanes
_LONGEST_NOTE = 80
_LISTED_ORDERS = 6
_LONGEST_LABEL = 22


def gantt(
    planned: PlannedDay, *, truck: int | None = None, among: range | None = None, dark: bool = False
) -> go.Figure:
    """A lane for each truck and robot, or for one truck and its robots, against the time of day.

    A busy day is an overview: drives, stops and trips, with no single tasks and no windows. `among` keeps only the
    trucks with these numbers.
    """
    day, rows = planned.day, [lane for lane in lanes(planned, truck) if among is None or lane.truck in among]
    traces = [_bars(day, rows, activity, dark) for activity in BAR_KINDS]
    traces += [_windows(day, rows, dark), _stems(day, rows, dark)]
    traces += [_warnings(planned, rows, late, dark) for late in (False, True)]
    count, (least, most) = max(len(rows), 2), _LANE_PIXELS
    height = 96 + count * min(max(_ALL_LANES_PIXELS // count, least), most)
    figure = styled(go.Figure([trace for trace in traces if trace.x]), height, dark)
    if is_overview(planned, truck):
        corner = {
            "xref": "paper",
            "yref": "paper",
            "x": 1,
            "y": 0,
            "yanchor": "bottom",
            "yshift": -6,
            "showarrow": False,
        }
        figure.add_annotation(text="Choose a truck to see each task and window", font_color=theme(dark).muted, **corner)
    span = [_moment(day, seconds) for seconds in time_span(planned, truck)]
    figure.update_xaxes(type="date", side="top", range=span, tickformat="%H:%M", showgrid=True)
    if len(rows) > _SCREENFUL:  # the clock at the foot too; an axis is only drawn if it has a trace
        foot = figure.layout.xaxis.to_plotly_json() | {"side": "bottom", "overlaying": "x", "matches": "x"}
        figure.add_scatter(xaxis="x2", showlegend=False).update_layout(
            xaxis2=foot | {"showgrid": False, "tickmode": "auto"}
        )
    figure.update_yaxes(
        range=[len(rows) - 0.25, -0.5],
        tickvals=list(range(len(rows))),
        ticktext=[_tick(lane) for lane in rows],
        ticklabelstandoff=6,
        showgrid=False,
        fixedrange=True,
    )
    rule = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": theme(dark).line}, "layer": "below"}
    rules = [rule | {"y0": row - 0.35, "y1": row - 0.35} for row, lane in enumerate(rows) if row and lane.is_truck]
    return figure.update_layout(barmode="overlay", shapes=rules, hovermode="closest", margin_t=72)


def _tick(lane: Lane) -> str:
    return f"<b>{html_text(one_line(lane.label, _LONGEST_LABEL))}</b>" if lane.is_truck else lane.label


def _moment(day: Day, seconds: float) -> str:
    return (_MIDNIGHT + timedelta(seconds=day.scenario.settings.day_start + seconds)).isoformat(timespec="milliseconds")


def _bars(day: Day, rows: list[Lane], activity: BarKind, dark: bool) -> go.Bar:
    found = [(row, lane, bar) for row, lane in enumerate(rows) for bar in lane.bars if bar.activity == activity]
    return go.Bar(
        name=activity,
        orientation="h",
        y=[bar_place(row, bar)[0] for row, _, bar in found],
        base=[_moment(day, bar.start) for _, _, bar in found],
        x=[1000 * (bar.end - bar.start) for _, _, bar in found],
        width=[bar_place(row, bar)[1] for row, _, bar in found],
        marker={"color": [bar_look(activity, lane.truck, dark)[0] for _, lane, _ in found], "line": {"width": 0}},
        hovertemplate=HOVER,
        hovertext=[
            card(
                f"{lane.label}: {activity.lower()}",
                one_line(bar.note, _LONGEST_NOTE),
                f"{day.clock(bar.start)}–{day.clock(bar.end)} ({minutes(bar.end - bar.start)})",
            )
            for _, lane, bar in found
        ],
    )


def _windows(day: Day, rows: list[Lane], dark: bool) -> go.Scatter:
    points: list[tuple[str | None, float | None, str]] = []
    for row, lane in enumerate(rows):
        for bracket in lane.windows:
            order, height = bracket.drops[0].order, window_height(row, bracket)
            names = [one_line(order_label(drop.order), _LONGEST_NOTE) for drop in bracket.drops[:_LISTED_ORDERS]]
            more = ["…"] if bracket.drops[_LISTED_ORDERS:] else []
            text = card(f"Window {hours_text(order)}", *names, *more)
            points += [(_moment(day, bracket.start), height, text), (_moment(day, bracket.end), height, text)]
            points.append((None, None, ""))
    line = {"color": theme(dark).muted, "width": 1}
    return go.Scatter(
        name="Delivery window",
        x=[x for x, _, _ in points],
        y=[y for _, y, _ in points],
        mode="lines+markers",
        line=line,
        marker={"symbol": "line-ns", "size": 5, "line": line},
        opacity=0.75,
        legendgroup="windows",
        hovertemplate=HOVER,
        hovertext=[text for _, _, text in points],
    )


def _stems(day: Day, rows: list[Lane], dark: bool) -> go.Scatter:
    found = [stem for row, lane in enumerate(rows) for bracket in lane.windows for stem in stems(row, bracket)]
    return go.Scatter(
        name="Delivery window",
        x=[x for time, _, _ in found for x in (_moment(day, time), _moment(day, time), None)],
        y=[y for _, top, foot in found for y in (top, foot, None)],
        mode="lines",
        line={"color": theme(dark).muted, "width": 1},
        legendgroup="windows",
        showlegend=False,
        hoverinfo="skip",
    )


def _warnings(planned: PlannedDay, rows: list[Lane], late: bool, dark: bool) -> go.Scatter:
    """Marks the late deliveries, or else those at risk."""
    found = [
        (drop_height(row, lane, drop), drop)
        for row, lane in enumerate(rows)
        for drop in (lane.late if late else lane.at_risk)
    ]
    colours = theme(dark)
    shape = {"symbol": "triangle-up", "size": 12} if late else {"symbol": "circle", "size": 8}
    return go.Scatter(
        name="Late" if late else "At risk",
        x=[_moment(planned.day, drop.times.start) for _, drop in found],
        y=[row for row, _ in found],
        mode="markers",
        marker=shape | {"color": colours.warn, "line": {"color": colours.bad, "width": 1.5 if late else 1}},
        hovertemplate=HOVER,
        hovertext=[_warning_card(planned, drop) for _, drop in found],
    )


def _warning_card(planned: PlannedDay, drop: Drop) -> str:
    when = f"Delivered at {planned.day.clock(drop.times.start)}" + f", {minutes(drop.times.lateness)} late" * drop.late
    heading = one_line(order_label(drop.order), _LONGEST_NOTE)
    return card(heading, f"Window {hours_text(drop.order)}", when, *risk_lines(planned, drop))
