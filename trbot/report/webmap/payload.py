"""A plan as the data that the map's script draws. All wording and rounding is done here, not in the browser."""

import hashlib
from typing import Any

import numpy as np

from trbot.model import Unserved
from trbot.report.assumptions import closed_streets
from trbot.report.formatting import counted, kilometres, minutes, money
from trbot.report.map_labels import MapTag, depot_lines, depot_tags, pause_tags
from trbot.report.map_style import Lanes, drive_lanes, plan_bounds
from trbot.report.notices import notices
from trbot.report.order_words import hours_text, order_label, rule_texts, size_text
from trbot.report.palette import ink_on, truck_colour
from trbot.report.problem_lists import verdict
from trbot.report.risk_words import is_at_risk, risk_lines
from trbot.report.text import one_line
from trbot.report.tours import Call, Drop, Subtour, TimedLeg, Tour, per_plan, tours
from trbot.report.webmap.script import packed, script_json
from trbot.scenario import Day, PlannedDay, Site
from trbot.streets import Bounds, Path

Data = dict[str, Any]

_LISTED_TASKS = 8
_LONGEST_NAME = 120
_LONGEST_LABEL = 24


@per_plan
def plan_json(planned: PlannedDay) -> str:
    """The plan for scene.js. Each `tip` is a tooltip's lines of plain text, the first its heading.

    Times are seconds after `shiftStart`, which is seconds from midnight.
    """
    day, used = planned.day, tours(planned)
    lanes = drive_lanes(used)
    visited = {call.site.id for tour in used for call in tour.calls}
    content = {
        "shiftStart": planned.scenario.settings.day_start,
        "bounds": corners(plan_bounds(planned)),
        "notices": notices(planned),
        "depots": [_depot(site) for site in day.depots],
        "depotTags": [_tag(tag) for tag in depot_tags(planned)],
        "idleStops": [_idle_stop(site) for site in day.layout.stops if site.id not in visited],
        "closures": [
            {"line": packed(street.points), "tip": [street.name, how]} for street, how in closed_streets(planned)
        ],
        "trucks": [_truck(planned, tour, lanes) for tour in used],
        "unserved": [_unserved(day, left) for left in planned.unserved],
        "byCourier": [_by_courier(day, left.customer) for left in planned.by_courier],
    }
    text = script_json(content)
    return f'{{"key":"{hashlib.sha256(text.encode()).hexdigest()[:16]}",{text[1:]}'


def corners(bounds: Bounds) -> list[list[float]]:
    """The south-west and north-east corners, each [lat, lon], as Leaflet takes them."""
    return [[bounds.south, bounds.west], [bounds.north, bounds.east]]


def _depot(site: Site) -> Data:
    return {"at": packed([site.position]), "tip": depot_lines(site), "unconfirmed": not site.confirmed}


def _idle_stop(site: Site) -> Data:
    tip = [line for line in (f"{site.label}: not used", site.kerb.street, site.problem) if line]
    return {"stop": site.id, "at": packed([site.position]), "tip": tip}


def _tag(tag: MapTag) -> Data:
    return {"at": packed([tag.point]), "text": tag.text, "tip": tag.tip, "start": tag.start, "end": tag.end}


def _truck(planned: PlannedDay, tour: Tour, lanes: dict[Path, Lanes]) -> Data:
    day, colours = planned.day, [truck_colour(tour.number, dark) for dark in (False, True)]
    robots = sorted({trip.robot for trip in tour.trips if trip.robot})
    return {
        "number": tour.number,
        "label": one_line(tour.label, _LONGEST_LABEL),
        "mark": tour.times.truck + 1,
        "colours": colours,
        "inks": [ink_on(colour) for colour in colours],
        "summary": f"{counted(len(tour.drops), 'order')} · {kilometres(tour.metres)}",
        "hours": f"{day.clock(tour.times.start)}–{day.clock(tour.times.end)}",
        "start": tour.times.start,
        "end": tour.times.end,
        "bounds": corners(plan_bounds(planned, tour.number)),
        "depot": packed([tour.calls[0].point]),
        "robotDistances": {robot: kilometres(sum(trip.metres for trip in tour.trips_of(robot))) for robot in robots},
        "drives": [_leg(leg) | {"lanes": lanes.get(leg.path)} for leg in tour.legs],
        "calls": [_call(day, tour, call) for call in tour.calls if call.number],
        "tags": [_tag(tag) for tag in pause_tags(planned, tour)],
        "subtours": [_subtour(planned, tour, subtour) for subtour in tour.subtours],
    }


def _leg(leg: TimedLeg) -> Data:
    """`steps` are the tenths of a second from each point to the next."""
    steps = np.diff(np.rint(leg.path.times * 10).astype(np.int64))
    return {"kind": leg.kind, "line": packed(leg.path.points), "start": round(leg.start, 1), "steps": steps.tolist()}


def _call(day: Day, tour: Tour, call: Call) -> Data:
    tasks = tour.tasks[call]
    listed = [f"{day.clock(task.time)}  {one_line(task.summary, _LONGEST_NAME)}" for task in tasks[:_LISTED_TASKS]]
    more = [f"and {len(tasks) - _LISTED_TASKS} more"] if tasks[_LISTED_TASKS:] else []
    heading = f"{tour.label}, stop {call.number} · {day.clock(call.arrive)}–{day.clock(call.leave)}"
    tip = [heading, call.place, *listed, *more]
    return {"number": call.number, "stop": call.site.id, "at": packed([call.point]), "tip": tip}


def _subtour(planned: PlannedDay, tour: Tour, subtour: Subtour) -> Data:
    first = subtour.drops[0]
    return {
        "robot": subtour.robot,
        "start": round(subtour.start, 1),
        "end": round(subtour.end, 1),
        "calls": [first.leaves.number, first.returns.number],
        "legs": [_leg(leg) for leg in subtour.legs],
        "drops": [_drop(planned, tour, subtour, drop) for drop in subtour.drops],
    }


def _drop(planned: PlannedDay, tour: Tour, subtour: Subtour, drop: Drop) -> Data:
    clock, times = planned.day.clock, drop.times
    when = f"Delivered at {clock(times.start)}" + (f", {minutes(times.lateness)} late" if drop.late else "")
    among = f", parcel {drop.position} of {len(subtour.drops)}" if len(subtour.drops) > 1 else ""
    carrier = drop.carrier.lower() if drop.robot else f"on foot, {subtour.label.lower()}"
    way = f"Leaves {drop.leaves.label.lower()} at {clock(subtour.start)}, back"
    way += f" at {drop.returns.label.lower()}" * (drop.returns is not drop.leaves) + f" at {clock(subtour.end)}"
    data = _order(planned.day, drop.index, when, *risk_lines(planned, drop), f"{tour.label}, {carrier}{among}", way)
    flags = {"late": drop.late, "atRisk": is_at_risk(planned, drop)}
    return data | flags | {"start": round(times.start, 1), "finish": round(times.finish, 1)}


def _unserved(day: Day, left: Unserved) -> Data:
    held_back = day.scenario.orders[left.customer].id in day.scenario.held_back
    return _order(day, left.customer, f"Unserved: {verdict(left, held_back).lower()}", left.reason)


def _by_courier(day: Day, index: int) -> Data:
    price = money(day.scenario.orders[index].courier_cost or 0, day.scenario.settings.currency)
    return _order(day, index, f"Sent by courier, for {price}")


def _order(day: Day, index: int, *news: str) -> Data:
    order = day.scenario.orders[index]
    names = [one_line(text, _LONGEST_NAME) for text in (order_label(order), order.address)]
    doubt = f"Approximate: {order.approximate}" if order.approximate else ""
    facts = f"{size_text(order.weight_kg, order.volume_m3)}, {hours_text(order)}"
    tip = [line for line in (*names, doubt, facts, *rule_texts(order, day.scenario.settings.currency), *news) if line]
    return {"order": order.id, "at": packed([order.point]), "tip": tip, "approximate": bool(order.approximate)}
