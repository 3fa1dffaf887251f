"""A day with its plan: what every table, map and export is made from."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from trbot.errors import RuleError
from trbot.model import Instance, Plan, Schedule, Unserved, check_plan
from trbot.model.route_timer import remembering_schedules
from trbot.scenario.costing import Money, money_of, route_money
from trbot.scenario.day import Day
from trbot.scenario.definition import Scenario
from trbot.scenario.explanations import explained
from trbot.scenario.preparing import prepare
from trbot.scenario.settings import Settings

if TYPE_CHECKING:
    from trbot.delays import OnTimeTarget, Replay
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

    @cached_property
    def replay(self) -> "Replay":
        """How the plan fares on 1,000 days with the delays of its settings. Worked out when first asked for."""
        from trbot.delays import replay

        return replay(self.instance, self.plan, on_time_target_of(self.scenario.settings).variation)

    @cached_property
    def target_note(self) -> str:
        """How near the plan comes to an on-time target that it misses, and what would help. Otherwise empty."""
        from trbot.delays import target_note

        share = on_time_target_of(self.scenario.settings).share
        return target_note(self.instance, self.plan, self.replay, share) if share else ""


def on_time_target_of(settings: Settings) -> "OnTimeTarget":
    """The on-time target as a share from 0 (none) to 1, with the delays under which it holds."""
    from trbot.delays import OnTimeTarget, Variation

    return OnTimeTarget(
        settings.on_time_target / 100, Variation(settings.travel_cv, settings.service_cv, settings.day_cv)
    )


@remembering_schedules()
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
    """Plan a scenario for its on-time target. The options are those of `solve`; `start` may be any earlier plan."""
    from trbot.scenario.day_solving import solve_day  # the solver takes a moment to import

    day = scenario if isinstance(scenario, Day) else prepare(scenario)
    result = solve_day(
        day,
        on_time_target_of(day.scenario.settings),
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
        start=start,
        progress=progress,
        stop=stop,
    )
    return PlannedDay(day, result.plan, result)
