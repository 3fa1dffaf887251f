"""The printed timeline."""

import math
from collections import defaultdict

import numpy as np

from trbot.report.palette import LIGHT
from trbot.report.printed.canvas import Canvas, Lettering, Pen
from trbot.report.printed.document import WIDTH, Document
from trbot.report.printed.fonts import Fonts
from trbot.report.printed.page_canvas import page_canvas
from trbot.report.printed.symbols import AT_RISK, LATE, LegendEntry, draw_legend
from trbot.report.timeline import (
    BAR_KINDS,
    Lane,
    bar_look,
    bar_place,
    drop_height,
    lanes,
    stems,
    time_span,
    window_height,
)
from trbot.scenario import PlannedDay
from trbot.scenario.clock import MINUTE
from trbot.streets.geo import Floats

_LANE_MM, _ALL_LANES_MM, _FRAME_MM = 5.6, 220, 24
_LANES_TO_A_PAGE = 125
_LABELS, _CLOCK = 58, 13  # points at the left and at the top
_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 240, 480)
_MOST_TICKS = 12
_LONGEST_LABEL = 14
_WINDOW = Pen(LIGHT.muted, 0.5)


def add_timeline(pdf: Document, planned: PlannedDay) -> None:
    """The lanes of a large fleet are drawn thinner, to stay on one page."""
    rows = lanes(planned)
    for first in range(0, len(rows), _LANES_TO_A_PAGE):
        part = rows[first : first + _LANES_TO_A_PAGE]
        height = _FRAME_MM + min(_LANE_MM * len(part), _ALL_LANES_MM)
        pdf.heading("Timeline, continued" if first else "Timeline", needs=height)
        with page_canvas(pdf, WIDTH, height) as canvas:
            chart = _Chart(draw_legend(canvas, _legend(part)), planned, len(part))
            chart.draw_clock()
            for row, lane in enumerate(part):
                chart.draw_label(row, lane, pdf.faces)
                chart.draw_lane(row, lane)


def _legend(rows: list[Lane]) -> list[LegendEntry]:
    drawn = {bar.activity for lane in rows for bar in lane.bars}
    entries = [
        LegendEntry(activity, look={"marker": "s", "ms": 7, "mfc": bar_look(activity, rows[0].truck)[0], "mew": 0})
        for activity in BAR_KINDS
        if activity in drawn
    ]
    entries += [LegendEntry("Delivery window", _WINDOW)] * any(lane.windows for lane in rows)
    entries += [LegendEntry("At risk", look=AT_RISK | {"ms": 4})] * any(lane.at_risk for lane in rows)
    return entries + [LegendEntry("Late", look=LATE)] * any(lane.late for lane in rows)


class _Chart:
    """Time runs across, in seconds of the plan, and rows run down from 0."""

    def __init__(self, canvas: Canvas, planned: PlannedDay, rows: int) -> None:
        self.canvas, self.planned, self.rows = canvas, planned, rows
        self.first, self.last = time_span(planned)
        width, height = canvas.size
        self.lane_points = (height - _CLOCK) / (rows + 0.25)
        self._scale = np.array([(width - _LABELS - 8) / (self.last - self.first), -self.lane_points])
        self._shift = np.array([_LABELS, height - _CLOCK]) - self._scale * (self.first, -0.5)

    def place(self, *points: tuple[float, float]) -> Floats:
        return np.asarray(np.reshape(points, (-1, 2)) * self._scale + self._shift)

    def draw_clock(self) -> None:
        first, last, start = self.first, self.last, self.planned.scenario.settings.day_start
        step = MINUTE * next(each for each in _TICK_MINUTES if (last - first) / (each * MINUTE) <= _MOST_TICKS)
        for tick in range(math.ceil((start + first) / step), int((start + last) // step) + 1):
            time = tick * step - start
            line = self.place((time, -0.5), (time, self.rows - 0.25))
            self.canvas.stroke([line], Pen(LIGHT.line, 0.5), 0)
            self.canvas.text(self.planned.day.clock(time), np.add(line[0], (0, 6)), Lettering(7.5, LIGHT.muted), 0)

    def draw_label(self, row: int, lane: Lane, fonts: Fonts) -> None:
        text, size = fonts.printable(lane.label, _LONGEST_LABEL), min(8, self.lane_points)
        letters = Lettering(size, bold=True) if lane.is_truck else Lettering(size, LIGHT.muted)
        width = self.canvas.text_width(text, letters)
        shrink = min(1, (_LABELS - 4) / width)
        at = self.place((self.first, row))[0] - (4 + width * shrink / 2, 0)
        self.canvas.text(text, at, letters._replace(size=size * shrink), 0)
        if row and lane.is_truck and self.lane_points > 10:
            self.canvas.stroke([self.place((self.first, row - 0.42), (self.last, row - 0.42))], Pen(LIGHT.line, 0.6), 0)

    def draw_lane(self, row: int, lane: Lane) -> None:
        boxes = defaultdict(list)
        for bar in lane.bars:
            middle, height = bar_place(row, bar)
            top, foot = middle - height / 2, middle + height / 2
            boxes[bar.activity].append(self.place((bar.start, top), (bar.end, top), (bar.end, foot), (bar.start, foot)))
        for activity, shapes in boxes.items():
            self.canvas.fill(shapes, bar_look(activity, lane.truck)[0], 1 + BAR_KINDS.index(activity) / 100)
        for window in lane.windows:
            level, start, end = window_height(row, window), max(window.start, self.first), min(window.end, self.last)
            bracket = self.place((start, level - 0.08), (start, level), (end, level), (end, level - 0.08))
            ties = [self.place((time, top), (time, foot)) for time, top, foot in stems(row, window)]
            self.canvas.stroke([bracket, *ties], _WINDOW, 2)
        size = min(4, 0.5 * self.lane_points)
        for marked, look in ((lane.at_risk, AT_RISK | {"ms": size}), (lane.late, LATE | {"ms": 1.5 * size})):
            self.canvas.marks(
                self.place(*((drop.times.start, drop_height(row, lane, drop)) for drop in marked)), look, 3
            )
