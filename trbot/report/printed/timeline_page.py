"""The printed timeline."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from trbot.report.palette import LIGHT
from trbot.report.printed.fonts import fonts_for_plan
from trbot.report.printed.symbols import AT_RISK, LATE, Look
from trbot.report.timeline import BAR_KINDS, Lane, bar_look, stems, time_span, window_height
from trbot.scenario import PlannedDay
from trbot.scenario.clock import MINUTE

LANE_MM, FRAME_MM = 5.6, 18

_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 240, 480)
_MOST_TICKS = 12
_LONGEST_LABEL = 14
_LEGEND_COLUMNS = 7
_LATE: Look = {**LATE, "ms": 6}
_AT_RISK: Look = {**AT_RISK, "ms": 4}
_WINDOW: Look = {"color": LIGHT.muted, "lw": 0.5, "marker": "|", "ms": 2.5, "mew": 0.5}


def draw_gantt(figure: Figure, planned: PlannedDay, rows: list[Lane]) -> None:
    """The figure should be `FRAME_MM` high, and `LANE_MM` more for each lane."""
    height, fonts = FRAME_MM + LANE_MM * len(rows), fonts_for_plan(planned)
    axes = figure.add_axes((0.115, 12 / height, 0.87, 1 - FRAME_MM / height))
    for row, lane in enumerate(rows):
        _draw_lane(axes, row, lane)
    axes.set_yticks(range(len(rows)), [fonts.printable(lane.label, _LONGEST_LABEL) for lane in rows], size=8)
    for label, lane in zip(axes.get_yticklabels(), rows, strict=True):
        label.set(weight="normal" if lane.robot else "bold", color=LIGHT.muted if lane.robot else LIGHT.ink)
    _set_clock(axes, planned)
    axes.set_ylim(len(rows) - 0.25, -0.5)

    drawn = {bar.activity for lane in rows for bar in lane.bars}
    shown = [activity for activity in BAR_KINDS if activity in drawn]
    handles: list[Patch | Line2D] = [Patch(color=bar_look(each, rows[0].truck)[0], label=each) for each in shown]
    if any(lane.windows for lane in rows):
        handles.append(Line2D([], [], label="Delivery window", color=LIGHT.muted, lw=0.6))
    if any(lane.at_risk for lane in rows):
        handles.append(Line2D([], [], label="At risk", ls="none", **_AT_RISK))
    if any(lane.late for lane in rows):
        handles.append(Line2D([], [], label="Late", ls="none", **LATE))
    figure.legend(handles=handles, loc="lower center", ncols=_LEGEND_COLUMNS, borderaxespad=0, handlelength=1.5)


def _draw_lane(axes: Axes, row: int, lane: Lane) -> None:
    for activity in BAR_KINDS:
        colour, height = bar_look(activity, lane.truck)
        spans = [(bar.start, bar.end - bar.start) for bar in lane.bars if bar.activity == activity]
        axes.broken_barh(spans, (row - height / 2, height), facecolors=colour, linewidths=0)
    ends = [end for window in lane.windows for end in (window.start, window.end, math.nan)]
    axes.plot(ends, [window_height(row, window) for window in lane.windows for _ in range(3)], **_WINDOW)
    for window in lane.windows:
        if lines := stems(row, window):
            axes.vlines(*zip(*lines, strict=True), color=LIGHT.muted, lw=0.5)
    for marked, look in ((lane.at_risk, _AT_RISK), (lane.late, _LATE)):
        axes.plot([drop.times.start for drop in marked], [row] * len(marked), ls="none", **look)
    if row and not lane.robot:
        axes.axhline(row - 0.36, color=LIGHT.line, lw=0.8)


def _set_clock(axes: Axes, planned: PlannedDay) -> None:
    first, last = time_span(planned)
    step = MINUTE * next(each for each in _TICK_MINUTES if (last - first) / (each * MINUTE) <= _MOST_TICKS)
    start = planned.scenario.settings.day_start
    ticks = [tick * step - start for tick in range(math.ceil((start + first) / step), int((start + last) // step) + 1)]
    axes.set_xticks(ticks, [planned.day.clock(tick) for tick in ticks], size=8)
    axes.set_xlim(first, last)
    axes.xaxis.tick_top()
    axes.grid(axis="x")
