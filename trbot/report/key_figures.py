"""A plan's key figures."""

from dataclasses import dataclass

from trbot.model.schedule import TripTimes
from trbot.report.cost_lines import PENALTY_LABEL, PENALTY_NOTE
from trbot.report.formatting import (
    NOTHING,
    Kind,
    counted,
    hours,
    kilograms,
    kilometres,
    money,
    percent,
    rounded,
    written,
)
from trbot.report.notices import dropped_rows
from trbot.report.risk_words import drops_at_risk
from trbot.report.tours import Tour, drops, tours
from trbot.scenario import PlannedDay
from trbot.scenario.clock import MINUTE

ALL_SERVED = "none left out"
UNITS: dict[Kind, str] = {"km": "km", "minutes": "min", "hours": "h", "percent": "%"}


@dataclass(frozen=True)
class Figure:
    """`value` is rounded as `text` shows it, and None where the plan has no such figure. `note` is plain text."""

    label: str
    value: float | None
    text: str
    note: str
    kind: Kind
    currency: str = ""


def key_figures(planned: PlannedDay) -> dict[str, Figure]:
    """Every figure of the day by its key, which is the same for all plans. The costs are money, with no penalty."""
    groups = (_money_figures, _service_figures, _delay_figures, _truck_figures, _robot_figures)
    return {key: figure for group in groups for key, figure in group(planned).items()}


def changes(before: dict[str, Figure], after: dict[str, Figure]) -> dict[str, str | None]:
    """How each figure moved, with its sign first, or None where it did not."""
    return {key: _change(before[key], figure) for key, figure in after.items()}


def headline(planned: PlannedDay) -> str:
    """The plan in one line, for under a title."""
    served, trucks = _served(planned), counted(len(planned.schedule.routes), "truck")
    aside = "" if served.note == ALL_SERVED else f" ({served.note})"
    return f"{served.text} orders{aside} · {trucks} · {money(planned.money.total, planned.scenario.settings.currency)}"


def tour_headline(planned: PlannedDay, tour: Tour) -> str:
    """One truck's day in one line."""
    clock, robots, loads = planned.day.clock, len({trip.robot for trip in tour.trips}), tour.times.loads
    cargo = f"{counted(len(tour.drops), 'parcel')}, {kilograms(sum(load.weight for load in loads))}"
    parts = [f"{clock(tour.times.start)}–{clock(tour.times.end)}", cargo + f" in {len(loads)} loads" * (len(loads) > 1)]
    parts += [counted(robots, "robot")] if robots else []
    return " · ".join([*parts, counted(tour.stop_count, "stop"), kilometres(tour.metres)])


def _money_figures(planned: PlannedDay) -> dict[str, Figure]:
    spent, parcels = planned.money, len(planned.schedule.deliveries) + len(planned.by_courier)
    currency = planned.scenario.settings.currency
    paid_to = {"trucks": True, "robots": spent.robots, "supervision": spent.supervision, "couriers": spent.couriers}
    note = ", ".join(name for name, amount in paid_to.items() if amount)
    each = spent.total / parcels if parcels else None
    return {
        "cost": _figure("Cost of the day", spent.total, "money", note, currency),
        "per_parcel": _figure("Cost per parcel", each, "money", f"over {counted(parcels, 'parcel')}", currency),
        "penalty": _figure(PENALTY_LABEL, spent.lateness_penalty or None, "money", PENALTY_NOTE, currency),
    }


def _served(planned: PlannedDay) -> Figure:
    """Rows that the import left out count as orders, so that the day never looks complete without them."""
    served, dropped = len(planned.schedule.deliveries), len(dropped_rows(planned.scenario))
    notes = {
        f"{len(planned.unserved):,} unserved": len(planned.unserved),
        f"{len(planned.by_courier):,} by courier": len(planned.by_courier),
        f"{counted(dropped, 'row')} left out": dropped,
    }
    note = ", ".join(text for text, count in notes.items() if count) or ALL_SERVED
    return Figure("Orders served", served, f"{served:,} of {len(planned.scenario.orders) + dropped:,}", note, "count")


def _service_figures(planned: PlannedDay) -> dict[str, Figure]:
    delivered, orders = drops(planned), len(planned.scenario.orders) - len(planned.by_courier)
    late = sum(drop.late for drop in delivered)
    punctual = len(delivered) - late
    share = punctual / orders if orders else None
    return {
        "served": _served(planned),
        "on_time": _figure("On time", share, "percent", f"{punctual:,} of {orders:,} orders, as planned"),
        "lateness": _figure("Lateness", planned.schedule.lateness, "minutes", counted(late, "late order")),
    }


def _delay_figures(planned: PlannedDay) -> dict[str, Figure]:
    expected = windowed = at_risk = overtime = None
    note, target = "of deliveries", planned.scenario.settings.on_time_target / 100
    if planned.schedule.routes:
        expected, at_risk, overtime = planned.replay.on_time, len(drops_at_risk(planned)), planned.replay.overtime
        windowed = planned.replay.on_time_windowed
        note += f"; {percent(target)} target {'missed' if planned.target_note else 'met'}" if target else ""
    return {
        "expected_on_time": _figure("Expected on time", expected, "percent", note),
        "expected_in_window": _figure("Expected in window", windowed, "percent", "of deliveries that have one"),
        "at_risk": _figure("Orders at risk", at_risk, "count", "on time, but with little slack"),
        "overtime": _figure("Risk of overtime", overtime, "percent", "of days, for any truck"),
    }


def _truck_figures(planned: PlannedDay) -> dict[str, Figure]:
    used, settings = tours(planned), planned.scenario.settings
    finish = settings.day_start + planned.schedule.end if used else None
    first = f"first out at {planned.day.clock(min(tour.times.start for tour in used))}" if used else "no truck leaves"
    stops = counted(sum(tour.stop_count for tour in used), "stop")
    worked = f"{hours(sum(tour.times.duration for tour in used))} worked"
    rounds = [walked for tour in used for walked in tour.rounds]
    walked_metres = sum(walked.metres for walked in rounds) if rounds else None
    return {
        "finish": _figure("Last truck back", finish, "clock", first),
        "trucks": Figure("Trucks used", len(used), f"{len(used)} of {settings.total_trucks}", _mix(planned), "count"),
        "truck_distance": _figure("Truck distance", sum(tour.metres for tour in used), "km", f"{stops} made"),
        "paid_hours": _figure("Hours paid", sum(tour.paid_seconds for tour in used), "hours", worked),
        "walk_distance": _figure("Walked", walked_metres, "km", counted(len(rounds), "round")),
    }


def _mix(planned: PlannedDay) -> str:
    """The kinds that go out, or with one kind its robots."""
    kinds, routes = planned.scenario.settings.kinds, planned.schedule.routes
    if len(kinds) == 1:
        return f"{counted(kinds[0].robots_per_truck, 'robot')} each" if kinds[0].robots_per_truck else "no robots"
    counts = [sum(route.fleet == index for route in routes) for index in range(len(kinds))]
    return ", ".join(f"{count} × {kind.vehicle_name}" for kind, count in zip(kinds, counts, strict=True) if count)


def _robot_figures(planned: PlannedDay) -> dict[str, Figure]:
    used, served = tours(planned), len(planned.schedule.deliveries)
    trips = [trip for tour in used for trip in tour.trips]
    by_robot = sum(len(trip.drops) for trip in trips)
    on_duty = sum(tour.kind.robots_per_truck * tour.times.duration for tour in used)
    busy = sum(busy_seconds(trip) for tour in used for trip in tour.times.trips)
    metres, share = sum(trip.metres for trip in trips), by_robot / served if served else None
    return {
        "robot_distance": _figure("Robot distance", metres, "km", counted(len(trips), "trip")),
        "robot_share": _figure("Delivered by robot", share, "percent", f"{served - by_robot:,} on foot"),
        "robot_use": _figure("Robot use", busy / on_duty if on_duty else None, "percent", "of their time on a job"),
        "longest_wait": _longest_wait(used),
    }


def busy_seconds(trip: TripTimes) -> float:
    """The time that a robot travels or delivers on this trip."""
    return trip.travel + sum(delivery.finish - delivery.start for delivery in trip.deliveries)


def _longest_wait(used: tuple[Tour, ...]) -> Figure:
    trips = [(f"{tour.label}, robot {trip.robot + 1}", trip) for tour in used for trip in tour.times.trips]
    waits = [(door.door_wait, f"{robot}, at a door") for robot, trip in trips for door in trip.deliveries]
    waits += [(trip.kerb_wait, f"{robot}, at a kerb") for robot, trip in trips]
    if not waits:
        return _figure("Longest robot wait", None, "minutes", "no robot goes out")
    seconds, where = max(waits, key=lambda wait: wait[0])
    return _figure("Longest robot wait", seconds, "minutes", where if rounded(seconds, "minutes") else "none waits")


def _figure(label: str, raw: float | None, kind: Kind, note: str, currency: str = "") -> Figure:
    if raw is None:
        return Figure(label, None, NOTHING, note, kind, currency)
    value = rounded(raw, kind)
    text = {"money": money(raw, currency), "percent": percent(raw)}.get(kind)
    return Figure(label, value, text or f"{written(value, kind)} {UNITS.get(kind, '')}".strip(), note, kind, currency)


def _change(before: Figure, after: Figure) -> str | None:
    if before.value is None or after.value is None or before.value == after.value:
        return None
    sign, size = "+" if after.value > before.value else "-", abs(after.value - before.value)
    if after.kind == "money":
        return sign + money(size, after.currency)
    if after.kind == "clock":
        return f"{sign}{size / MINUTE:,.0f} min"
    unit = "points" if after.kind == "percent" else UNITS.get(after.kind, "")
    return f"{sign}{written(size, after.kind)} {unit}".strip()
