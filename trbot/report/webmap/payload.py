"""A plan as the data that the map's script draws. All wording and rounding is done here, not in the browser."""

import hashlib
from typing import Any

import numpy as np

from trbot.model import Unserved
from trbot.report.assumptions import closed_streets
from trbot.report.formatting import counted, kilograms, kilometres, minutes, window
from trbot.report.map_style import Lanes, drive_lanes, plan_bounds
from trbot.report.palette import ink_on, truck_colour
from trbot.report.tables import task, verdict
from trbot.report.text import one_line
from trbot.report.tours import Call, DriverDrop, Drop, RobotDrop, Tour, order_label, per_plan, tours
from trbot.report.webmap.script import packed, script_json
from trbot.scenario import Day, Order, PlannedDay, Site
from trbot.streets import Bounds, Path

Data = dict[str, Any]

_LISTED_TASKS = 8
_LONGEST_NAME = 120


@per_plan
def plan_json(planned: PlannedDay) -> str:
    """Each `tip` is a tooltip's lines of plain text, the first its heading. Times are seconds into the shift."""
    day, used = planned.day, tours(planned)
    lanes = drive_lanes(used)
    visited = {call.site.id for tour in used for call in tour.calls}
    content = {
        "shiftStart": planned.scenario.settings.start,
        "bounds": corners(plan_bounds(planned)),
        "depot": _site(day.layout.depot, "Depot"),
        "idleStops": [_site(site, f"{site.label}: not used") for site in day.layout.stops if site.id not in visited],
        "closures": [
            {"line": packed(street.points), "tip": [street.name, how]} for street, how in closed_streets(planned)
        ],
        "trucks": [_truck(planned, tour, lanes) for tour in used],
        "unserved": [_unserved(day, left) for left in planned.plan.unserved],
    }
    text = script_json(content)
    return f'{{"key":"{hashlib.sha256(text.encode()).hexdigest()[:16]}",{text[1:]}'


def corners(bounds: Bounds) -> list[list[float]]:
    return [[bounds.south, bounds.west], [bounds.north, bounds.east]]


def _site(site: Site, heading: str) -> Data:
    tip = [line for line in (heading, site.kerb.street, site.problem) if line]
    return {"at": packed([(site.kerb.lat, site.kerb.lon)]), "tip": tip}


def _truck(planned: PlannedDay, tour: Tour, lanes: dict[Path, Lanes]) -> Data:
    day, colours = planned.day, [truck_colour(tour.number, dark) for dark in (False, True)]
    return {
        "number": tour.number,
        "colours": colours,
        "inks": [ink_on(colour) for colour in colours],
        "summary": f"{counted(len(tour.drops), 'order')} · {kilometres(tour.metres)}",
        "hours": f"{day.clock(tour.times.start)}–{day.clock(tour.times.end)}",
        "start": tour.times.start,
        "end": tour.times.end,
        "bounds": corners(plan_bounds(planned, tour.number)),
        "drives": [_leg(call.drive, call.set_off) | {"lanes": lanes[call.drive]} for call in tour.calls if call.drive],
        "calls": [_call(day, tour, call) for call in tour.calls if call.number],
        "drops": [_drop(day, drop) for drop in tour.drops],
    }


def _leg(path: Path, start: float) -> Data:
    """`steps` are the tenths of a second from each point to the next."""
    steps = np.diff(np.rint(path.times * 10).astype(np.int64))
    return {"line": packed(path.points), "start": round(start, 1), "steps": steps.tolist()}


def _call(day: Day, tour: Tour, call: Call) -> Data:
    events = tour.events[call]
    tasks = [f"{day.clock(event.time)}  {task(event)}: {event.drop.order.id}" for event in events[:_LISTED_TASKS]]
    more = [f"and {len(events) - _LISTED_TASKS} more"] if events[_LISTED_TASKS:] else []
    heading = f"{tour.label}, stop {call.number} · {day.clock(call.arrive)}–{day.clock(call.leave)}"
    return {"number": call.number, "at": packed([call.point]), "tip": [heading, call.place, *tasks, *more]}


def _drop(day: Day, drop: Drop) -> Data:
    times = drop.times
    when = f"Delivered at {day.clock(times.start)}" + (f", {minutes(times.lateness)} late" if drop.late else "")
    data = _order(drop.order, when, f"Truck {drop.truck}, {drop.courier.lower()}")
    data |= {"robot": drop.robot, "late": drop.late, "calls": [drop.leaves.number, drop.returns.number]}
    data |= {"start": round(times.start, 1), "finish": round(times.finish, 1)}
    if isinstance(drop, RobotDrop):
        data["tip"] += [
            f"Leaves {drop.leaves.label.lower()} at {day.clock(drop.times.launch)}",
            f"Rejoins at {drop.returns.label.lower()} at {day.clock(drop.times.rejoin)}",
        ]
        data |= {"out": _leg(drop.out, drop.times.launch), "back": _leg(drop.back, times.finish)}
        data["rejoin"] = round(drop.times.rejoin, 1)
    elif isinstance(drop, DriverDrop):
        data["walk"] = packed(drop.walk)
    return data


def _unserved(day: Day, left: Unserved) -> Data:
    return _order(day.scenario.orders[left.customer], f"Unserved: {verdict(left).lower()}", left.reason)


def _order(order: Order, *news: str) -> Data:
    facts = f"{kilograms(order.weight_kg)}, {window(order.earliest, order.deadline)}"
    names = [one_line(text, _LONGEST_NAME) for text in (order_label(order), order.address)]
    tip = [line for line in (*names, facts, *news) if line]
    return {"at": packed([order.point]), "tip": tip}
