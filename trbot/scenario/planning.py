"""A day with its plan: what every table, map and export is made from."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from trbot.errors import RuleError
from trbot.model import Instance, Plan, Schedule, Unserved, check_plan
from trbot.scenario.costing import Money, money_of, route_money
from trbot.scenario.day import Day
from trbot.scenario.definition import Scenario
from trbot.scenario.explanations import explained
from trbot.scenario.preparing import prepare

if TYPE_CHECKING:
    from trbot.solver import Progress, Result


@dataclass(frozen=True, eq=False)
class PlannedDay:
    """A plan, checked against its day, with the unserved explained in a planner's words.

    A plan made for other inputs raises `RuleError`. `result` tells of the search, where there was one.
    """

    day: Day = field(repr=False)
    plan: Plan
    result: "Result | None" = field(default=None, repr=False)
    schedule: Schedule = field(init=False, repr=False)

    def __post_init__(self) -> None:
        for ids, places in (
            (self.plan.stop_ids, self.instance.stops),
            (self.plan.customer_ids, self.instance.customers),
        ):
            if ids and ids != tuple(place.id for place in places):
                raise RuleError("The plan was made for other stops or orders. Plan the day again.")
        schedule, unserved = check_plan(self.instance, self.plan), explained(self.day, self.plan)
        object.__setattr__(self, "schedule", replace(schedule, unserved=unserved))
        object.__setattr__(self, "plan", replace(self.plan, unserved=unserved))

    @property
    def scenario(self) -> Scenario:
        """What was planned."""
        return self.day.scenario

    @property
    def instance(self) -> Instance:
        """The scenario as the solver saw it."""
        return self.day.instance

    @property
    def unserved(self) -> tuple[Unserved, ...]:
        """The orders that nobody delivers."""
        return tuple(left for left in self.plan.unserved if self.scenario.orders[left.customer].courier_cost is None)

    @property
    def by_courier(self) -> tuple[Unserved, ...]:
        """The orders that a courier takes instead, at their `courier_cost`."""
        orders = self.scenario.orders
        return tuple(left for left in self.plan.unserved if orders[left.customer].courier_cost is not None)

    @cached_property
    def money(self) -> Money:
        """What the day costs, line by line. Unlike `plan.cost`, its total holds no penalties."""
        return money_of(self.day, self.schedule)

    @cached_property
    def route_money(self) -> tuple[Money, ...]:
        """What each of `schedule.routes` costs."""
        return tuple(route_money(route, self.scenario.settings) for route in self.schedule.routes)


def plan_day(
    scenario: Scenario | Day,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    progress: "Callable[[Progress], None] | None" = None,
    stop: threading.Event | None = None,
) -> PlannedDay:
    """Plan a scenario. The options are those of `solve`; `start` may be the plan of an earlier scenario."""
    from trbot.solver import solve  # Numba takes a moment to import, and reading files does not need it

    day = scenario if isinstance(scenario, Day) else prepare(scenario)
    result = solve(
        day.instance,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
        start=start,
        progress=progress,
        stop=stop,
    )
    return PlannedDay(day, result.plan, result)
