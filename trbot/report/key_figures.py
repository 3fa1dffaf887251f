"""A plan's key figures."""

from dataclasses import dataclass, fields

from trbot.model import Cost
from trbot.report.formatting import (
    NOTHING,
    Kind,
    apportion,
    counted,
    kilograms,
    kilometres,
    minutes,
    money,
    percent,
    rounded,
    written,
)
from trbot.report.tours import RobotDrop, Tour, drops, tours
from trbot.scenario import PlannedDay
from trbot.scenario.clock import MINUTE

COST_LABELS = {
    "truck_fixed": "Truck and robot day costs",
    "truck_driving": "Trucks driving",
    "truck_standing": "Trucks standing",
    "robot_driving": "Robots travelling",
    "lateness": "Lateness",
}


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
    return _money_figures(planned) | _service_figures(planned) | _truck_figures(planned) | _robot_figures(planned)


def changes(before: dict[str, Figure], after: dict[str, Figure]) -> dict[str, str | None]:
    """How each figure moved, with its sign first, or None where it did not."""
    return {key: _change(before[key], figure) for key, figure in after.items()}


def cost_parts(planned: PlannedDay) -> dict[str, float]:
    """The cost by component, in cents that add up to the total."""
    cost = planned.schedule.cost
    names = [part.name for part in fields(Cost)]
    parts = apportion([getattr(cost, name) for name in names], cost.total, "money")
    return {COST_LABELS[name]: part for name, part in zip(names, parts, strict=True)}


def headline(planned: PlannedDay) -> str:
    """The plan in one line, for under a title."""
    figures = key_figures(planned)
    trucks = counted(len(planned.schedule.routes), "truck")
    return f"{figures['served'].text} orders · {trucks} · {figures['cost'].text}"


def tour_headline(planned: PlannedDay, tour: Tour) -> str:
    """One truck's day in one line."""
    clock, robots = planned.day.clock, len({sortie.robot for sortie in tour.sorties})
    parts = [f"{clock(tour.times.start)}–{clock(tour.times.end)}"]
    parts.append(f"{counted(len(tour.drops), 'parcel')}, {kilograms(tour.times.load)}")
    parts += [counted(robots, "robot")] if robots else []
    return " · ".join([*parts, counted(tour.stop_count, "stop"), kilometres(tour.metres)])


def _money_figures(planned: PlannedDay) -> dict[str, Figure]:
    total, served = planned.schedule.cost.total, len(planned.schedule.deliveries)
    currency = planned.scenario.settings.currency
    each = total / served if served else None
    return {
        "cost": _figure("Cost of the day", total, "money", "trucks, robots and lateness", currency),
        "per_parcel": _figure("Cost per parcel", each, "money", f"over {counted(served, 'parcel')}", currency),
    }


def _service_figures(planned: PlannedDay) -> dict[str, Figure]:
    delivered, orders = drops(planned), len(planned.scenario.orders)
    served, late = len(delivered), sum(drop.late for drop in delivered)
    left = f"{orders - served:,} unserved" if served < orders else "none left out"
    on_time = (served - late) / orders if orders else None
    return {
        "served": Figure("Orders served", served, f"{served:,} of {orders:,}", left, "count"),
        "on_time": _figure("On time", on_time, "percent", f"{served - late:,} of {counted(orders, 'order')}"),
        "lateness": _figure("Lateness", planned.schedule.lateness, "minutes", counted(late, "late order")),
    }


def _truck_figures(planned: PlannedDay) -> dict[str, Figure]:
    used, settings = tours(planned), planned.scenario.settings
    finish = settings.start + planned.schedule.end if used else None
    first = f"first out at {planned.day.clock(min(tour.times.start for tour in used))}" if used else "no truck leaves"
    stops = counted(sum(tour.stop_count for tour in used), "stop")
    robots = f"{counted(settings.robots_per_truck, 'robot')} each" if settings.robots_per_truck else "no robots"
    return {
        "finish": _figure("Last truck back", finish, "clock", first),
        "trucks": Figure("Trucks used", len(used), f"{len(used)} of {settings.trucks}", robots, "count"),
        "truck_distance": _figure("Truck distance", sum(tour.metres for tour in used), "km", f"{stops} made"),
    }


def _robot_figures(planned: PlannedDay) -> dict[str, Figure]:
    used, served = tours(planned), len(planned.schedule.deliveries)
    sorties = [sortie for tour in used for sortie in tour.sorties]
    on_duty = planned.instance.fleet.robots_per_truck * sum(tour.times.end - tour.times.start for tour in used)
    busy = sum(sortie.times.travel + sortie.times.finish - sortie.times.start for sortie in sorties)
    metres, share = sum(tour.robot_metres for tour in used), len(sorties) / served if served else None
    return {
        "robot_distance": _figure("Robot distance", metres, "km", counted(len(sorties), "trip")),
        "robot_share": _figure("Delivered by robot", share, "percent", f"{served - len(sorties):,} on foot"),
        "robot_use": _figure("Robot use", busy / on_duty if on_duty else None, "percent", "of their time on a job"),
        "longest_wait": _longest_wait(sorties),
    }


def _longest_wait(sorties: list[RobotDrop]) -> Figure:
    waits = [(sortie.times.door_wait, "at a door", sortie) for sortie in sorties]
    waits += [(sortie.times.kerb_wait, "at a kerb", sortie) for sortie in sorties]
    if not waits:
        return _figure("Longest robot wait", None, "minutes", "no robot goes out")
    seconds, where, sortie = max(waits, key=lambda wait: wait[0])
    note = f"truck {sortie.truck}, robot {sortie.robot}, {where}" if rounded(seconds, "minutes") else "none waits"
    return _figure("Longest robot wait", seconds, "minutes", note)


def _figure(label: str, raw: float | None, kind: Kind, note: str, currency: str = "") -> Figure:
    if raw is None:
        return Figure(label, None, NOTHING, note, kind, currency)
    with_unit = {"money": money(raw, currency), "km": kilometres(raw), "minutes": minutes(raw), "percent": percent(raw)}
    value = rounded(raw, kind)
    return Figure(label, value, with_unit.get(kind) or written(value, kind), note, kind, currency)


def _change(before: Figure, after: Figure) -> str | None:
    if before.value is None or after.value is None or before.value == after.value:
        return None
    sign, size = "+" if after.value > before.value else "-", abs(after.value - before.value)
    if after.kind == "money":
        return sign + money(size, after.currency)
    if after.kind == "clock":
        return f"{sign}{size / MINUTE:,.0f} min"
    unit = {"km": " km", "minutes": " min", "percent": " points"}.get(after.kind, "")
    return sign + written(size, after.kind) + unit
