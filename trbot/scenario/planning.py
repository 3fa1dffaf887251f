"""A day with its plan: what every table, map and export is made from."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from trbot.errors import RuleError
from trbot.model import Instance, Plan, Schedule, check_plan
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
        object.__setattr__(self, "schedule", check_plan(self.instance, self.plan))
        object.__setattr__(self, "plan", replace(self.plan, unserved=explained(self.day, self.plan)))

    @property
    def scenario(self) -> Scenario:
        return self.day.scenario

    @property
    def instance(self) -> Instance:
        return self.day.instance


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
