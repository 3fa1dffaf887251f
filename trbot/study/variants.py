"""What sweeps and comparisons share: variants of a day that can be compared fairly, and their figures."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from trbot.model import Plan
from trbot.scenario import Day, PlannedDay, Scenario, prepare
from trbot.study.engine import Found

LATE = 1e-6  # seconds


def with_settings(scenario: Scenario, **changes: Any) -> Scenario:
    return replace(scenario, settings=replace(scenario.settings, **changes))


def prepare_alike(scenarios: Sequence[Scenario], stop: threading.Event | None = None) -> list[Day]:
    """Prepare the days so that the driver may deliver in each whatever they may deliver in any; none if stopped.

    Otherwise a new stop could make a day dearer, by taking an order from the driver as it comes within a robot's range.
    """
    days = []
    for scenario in scenarios:
        if stop and stop.is_set():
            return []
        days.append(prepare(scenario))
    anywhere = frozenset[str]().union(*(day.driver_orders for day in days))
    return [_permitting(day, anywhere - day.driver_orders) for day in days]


def _permitting(day: Day, orders: frozenset[str]) -> Day:
    return prepare(replace(day.scenario, driver_orders=day.scenario.driver_orders | orders)) if orders else day


class Figures:
    """The fields of an `Outcome` for each day that has a plan. A plan is timed once, however often it is reported."""

    def __init__(self, days: Sequence[Day]) -> None:
        self._days = days
        self._known: dict[int, tuple[Plan, PlannedDay]] = {}

    def __call__(self, found: Sequence[Found | None]) -> dict[int, dict[str, Any]]:
        solved = {index: best for index, best in enumerate(found) if best}
        costs = comparable_costs([best.plan for best in solved.values()])
        return {
            index: {**self._of(index, best), "comparable_cost": cost}
            for (index, best), cost in zip(solved.items(), costs, strict=True)
        }

    def _of(self, index: int, best: Found) -> dict[str, Any]:
        if index not in self._known or self._known[index][0] is not best.plan:
            self._known[index] = best.plan, PlannedDay(self._days[index], best.plan)
        planned = self._known[index][1]
        schedule = planned.schedule
        return {
            "scenario": planned.scenario,
            "plan": planned.plan,
            "cost": planned.plan.cost,
            "lateness": schedule.lateness,
            "late_orders": sum(delivery.lateness > LATE for delivery in schedule.deliveries),
            "finish": planned.scenario.settings.start + schedule.end if schedule.routes else None,
            "seconds_to_best": best.seconds_to_best,
        }


def comparable_costs(plans: Sequence[Plan]) -> list[float]:
    """Each plan's cost, raised above all that serve more orders by a mean parcel's cost for each order it lacks."""
    if not plans:
        return []
    best = min(plans, key=lambda plan: plan.rank)
    parcel = best.cost / max(1, len(best.customer_ids) - len(best.unserved)) or 1
    costs = [plan.cost for plan in plans]
    floor, fewer = 0.0, len(best.unserved)
    for unserved in sorted({len(plan.unserved) for plan in plans}):
        alike = [index for index, plan in enumerate(plans) if len(plan.unserved) == unserved]
        for index in alike:
            costs[index] = max(costs[index], floor) + parcel * (unserved - fewer)
        floor, fewer = max(costs[index] for index in alike), unserved
    return costs
