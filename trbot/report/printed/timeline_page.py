"""The printed timeline."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from trbot.report.palette import LIGHT
from trbot.report.printed.symbols import LATE, Look
from trbot.report.timeline import ACTIVITIES, Lane, bar_look, stems, time_span, window_height
from trbot.scenario import PlannedDay
from trbot.scenario.clock import MINUTE

LANE_MM, FRAME_MM = 6.2, 14

_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 240)
_MOST_TICKS = 12
_LATE: Look = {**LATE, "ms": 6}
_WINDOW: Look = {"color": LIGHT.muted, "lw": 0.5, "marker": "|", "ms": 2.5, "mew": 0.5}


def draw_gantt(figure: Figure, planned: PlannedDay, rows: list[Lane]) -> None:
    """The figure should be `FRAME_MM` high, and `LANE_MM` more for each lane."""
    height = FRAME_MM + LANE_MM * len(rows)
    axes = figure.add_axes((0.085, 8 / height, 0.9, 1 - FRAME_MM / height))
    for row, lane in enumerate(rows):
        _draw_lane(axes, row, lane)
    axes.set_yticks(range(len(rows)), [lane.label for lane in rows], size=8)
    for label, lane in zip(axes.get_yticklabels(), rows, strict=True):
        label.set(weight="normal" if lane.robot else "bold", color=LIGHT.muted if lane.robot else LIGHT.ink)
    _set_clock(axes, planned)
    axes.set_ylim(len(rows) - 0.25, -0.5)

    shown = [activity for activity in ACTIVITIES if any(bar.activity == activity for lane in rows for bar in lane.bars)]
    handles: list[Patch | Line2D] = [Patch(color=bar_look(each, rows[0].truck)[0], label=each) for each in shown]
    if any(lane.windows for lane in rows):
        handles.append(Line2D([], [], label="Delivery window", color=LIGHT.muted, lw=0.6))
    if any(lane.late for lane in rows):
        handles.append(Line2D([], [], label="Late", ls="none", **LATE))
    figure.legend(handles=handles, loc="lower center", ncols=len(handles), borderaxespad=0, handlelength=1.5)


def _draw_lane(axes: Axes, row: int, lane: Lane) -> None:
    for activity in ACTIVITIES:
        colour, height = bar_look(activity, lane.truck)
        spans = [(bar.start, bar.end - bar.start) for bar in lane.bars if bar.activity == activity]
        axes.broken_barh(spans, (row - height / 2, height), facecolors=colour, linewidths=0)
    ends = [end for window in lane.windows for end in (window.start, window.end, math.nan)]
    axes.plot(ends, [window_height(row, window) for window in lane.windows for _ in range(3)], **_WINDOW)
    for window in lane.windows:
        if lines := stems(row, window):
            axes.vlines(*zip(*lines, strict=True), color=LIGHT.muted, lw=0.5)
    axes.plot([drop.times.start for drop in lane.late], [row] * len(lane.late), ls="none", **_LATE)
    if row and not lane.robot:
        axes.axhline(row - 0.36, color=LIGHT.line, lw=0.8)


def _set_clock(axes: Axes, planned: PlannedDay) -> None:
    first, last = time_span(planned)
    step = MINUTE * next(each for each in _TICK_MINUTES if (last - first) / (each * MINUTE) <= _MOST_TICKS)
    start = planned.scenario.settings.start
    ticks = [tick * step - start for tick in range(math.ceil((start + first) / step), int((start + last) // step) + 1)]
    axes.set_xticks(ticks, [planned.day.clock(tick) for tick in ticks], size=8)
    axes.set_xlim(first, last)
    axes.xaxis.tick_top()
    axes.grid(axis="x")
