"""What a driver is told at each call, on paper and on a phone alike."""

import weakref
from typing import NamedTuple

from trbot.report.directions import landmark, steps
from trbot.report.formatting import kilometres, minutes
from trbot.report.notices import approach_text
from trbot.report.order_words import position_text
from trbot.report.task_rows import TaskRow, task_rows
from trbot.report.text import one_line
from trbot.report.tours import Call, TimedLeg, Tour
from trbot.scenario import Day, PlannedDay

_NO_DRIVE = 10  # metres
_LONGEST_LANDMARK = 32


class SheetStop(NamedTuple):
    """A call in words. `drive` sums up the way to it, and `turns` spell that out; the first call has neither."""

    call: Call
    place: str
    near: str
    times: list[str]
    drive: str
    turns: list[str]
    rows: list[TaskRow]


_WORDED: weakref.WeakKeyDictionary[Tour, list[SheetStop]] = weakref.WeakKeyDictionary()


def sheet_stops(planned: PlannedDay, tour: Tour) -> list[SheetStop]:
    """A truck's calls in order, from its depot and back."""
    if tour not in _WORDED:
        _WORDED[tour] = [_sheet_stop(planned, tour, call) for call in tour.calls]
    return _WORDED[tour]


def _sheet_stop(planned: PlannedDay, tour: Tour, call: Call) -> SheetStop:
    place = call.place if call.number else ", ".join(dict.fromkeys([call.site.label, call.place]))
    mark = landmark(planned.scenario.town, call)
    near = (mark and f"near {one_line(mark, _LONGEST_LANDMARK)}") if call.site.confirmed else "not confirmed"
    rows = list(task_rows(planned, tour, call))
    return SheetStop(call, place, near, _times(planned.day, tour, call), *_directions(tour, call), rows)


def _directions(tour: Tour, call: Call) -> tuple[str, list[str]]:
    if call.drive is None:
        return "", []
    if call.drive.metres < _NO_DRIVE:
        return "The next stop is within a few metres.", []
    turns = [turn for leg in call.legs for turn in _turns(tour, call, leg)]
    return f"Drive {kilometres(call.drive.metres)}, {minutes(call.drive.seconds)}", turns


def _turns(tour: Tour, call: Call, leg: TimedLeg) -> list[str]:
    """The map has no streets for the way to and from a depot outside it."""
    if leg.kind == "route":
        return [str(step) for step in steps(leg.path)]
    if call.site.approach and leg is call.legs[-1]:
        return [f"leave the map for {call.site.label}: {approach_text(call.site)}"]
    depot = tour.calls[tour.calls.index(call) - 1].site
    edge = f"{depot.kerb.street or 'the edge of the map'} at {position_text((depot.kerb.lat, depot.kerb.lon))}"
    return [f"to {edge}: {approach_text(depot)}"]


def _times(day: Day, tour: Tour, call: Call) -> list[str]:
    arrive, leave = day.clock(call.arrive), day.clock(call.leave)
    stays = arrive != leave
    if call is tour.calls[0]:
        times = [f"Start {arrive}"] * stays + [f"Leave {leave}"] * (len(tour.calls) > 1)
    else:
        times = [f"Arrive {arrive}"] + [f"Leave {leave}"] * (call is not tour.calls[-1])
    return times + [f"Finish {leave}"] * (call is tour.calls[-1] and stays)
