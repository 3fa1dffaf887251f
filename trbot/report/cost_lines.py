"""The day's cost as a planner reads it: money alone, by whom it pays, with any penalty apart."""

from typing import NamedTuple

from trbot.report.formatting import apportion, counted, hours, kilometres
from trbot.report.tours import tours
from trbot.scenario import PlannedDay

PENALTY_LABEL = "Lateness penalty"
PENALTY_NOTE = "not money, and not in the cost"


class CostLine(NamedTuple):
    """An amount of money, and what it `pays_for` in words."""

    label: str
    amount: float
    pays_for: str


def cost_lines(planned: PlannedDay) -> list[CostLine]:
    """Trucks, robots, supervision and any couriers, in cents that add up to the day's cost."""
    spent, used, settings = planned.money, tours(planned), planned.scenario.settings
    robots = sum(tour.kind.robots_per_truck for tour in used)
    travel = kilometres(sum(trip.metres for tour in used for trip in tour.trips))
    watched = f"one supervisor to {settings.robots_per_supervisor:g} robots" if spent.supervision else "none"
    lines = [
        CostLine("Trucks and drivers", spent.trucks, _truck_hours(planned)),
        CostLine("Robots", spent.robots, f"{counted(robots, 'robot')} on board, {travel}" if robots else "none"),
        CostLine("Supervision", spent.supervision, watched),
    ]
    if planned.by_courier:
        lines.append(CostLine("Couriers", spent.couriers, counted(len(planned.by_courier), "order")))
    amounts = apportion([line.amount for line in lines], spent.total, "money")
    return [line._replace(amount=amount) for line, amount in zip(lines, amounts, strict=True)]


def _truck_hours(planned: PlannedDay) -> str:
    used = tours(planned)
    paid, idle = sum(tour.paid_seconds for tour in used), sum(tour.times.paid_idle for tour in used)
    driving = sum(tour.times.driving for tour in used)
    text = f"{counted(len(used), 'truck')}, {hours(paid)} paid: {hours(driving)} driving"
    return f"{text}, {hours(paid - driving - idle)} standing" + (f", {hours(idle)} not worked" if idle else "")
