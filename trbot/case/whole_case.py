"""All that a comparison finds, from the first day's verdict to the break-evens."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from trbot.case.business import FleetNeed, SavingSources, YearlyCase, fleet_need, saving_sources, yearly_case
from trbot.case.day_results import DayResult
from trbot.case.factors import FactorResult
from trbot.case.intervals import Interval, paired_interval
from trbot.case.judgement import Judgement, judge
from trbot.case.working_ways import RobotCounts, as_planner_day
from trbot.model import Plan
from trbot.model.assemble import assemble_plan
from trbot.scenario import PlannedDay, Scenario, prepare
from trbot.study.pin_prices import PinPrice

# As shares of the drivers' cost: the search's noise until it has been measured, and the least that it is taken to be.
ASSUMED_NOISE, LEAST_NOISE = 0.03, 0.005
LEAST_RUSHED_NOISE = 0.1  # rushed searches can agree with each other and still be far off, robots' more than drivers'


class WayPlan(NamedTuple):
    """A plan for day 1, with the scenario of its way of working."""

    scenario: Scenario
    plan: Plan


@dataclass(frozen=True, kw_only=True)
class Case:
    """The answer to "are robots worth it?" for `scenario`. Money is in its currency, and a day's unless named.

    `days` and `factors` hold what is finished, and `plans` has day 1's plan for each of `WAYS` and for "mix". The
    figures that follow from them need at least one day.
    """

    scenario: Scenario = field(repr=False)
    made_on: datetime.date | None = None
    days: tuple[DayResult, ...] = field(default=(), repr=False)
    days_wanted: int = 1
    plans: Mapping[str, WayPlan] = field(default_factory=dict, repr=False)
    counts_tried: tuple[tuple[RobotCounts, float], ...] = ()  # robots per truck, and day 1's cost with them
    measured_noise: float | None = None  # the standard deviation of the saving between repeated searches of day 1
    fewer_vans: tuple[int, float] | None = None  # vans and cost of a dearer day 1 for drivers only, with a van fewer
    pin_prices: dict[str, PinPrice] = field(default_factory=dict)  # on day 1, for "drivers" and "mix"
    factors: tuple[FactorResult, ...] = field(default=(), repr=False)
    effort: str = ""  # of one solve, in words
    fraction: float = 0
    activity: str = ""  # what is being planned now
    stopped: bool = False
    earlier_verdict: str | None = None  # that of a version 1 comparison, which has one day and no business case

    @property
    def currency(self) -> str:
        """The sign or code of the scenario's money."""
        return self.scenario.settings.currency

    @property
    def can_be_printed(self) -> bool:
        """Whether it has a business case: at least one day, and not from a version 1 comparison."""
        return bool(self.days) and self.earlier_verdict is None

    @property
    def has_drawn_days(self) -> bool:
        """Whether the days after the first were drawn by trbot, and not read from the planner's file."""
        return len(self.days) > 1 and not any(day.orders for day in self.scenario.other_days)

    @property
    def is_rushed(self) -> bool:
        """Whether most days were searched too briefly for their costs to be trusted."""
        return 2 * sum(day.is_rushed for day in self.days) > len(self.days)

    @property
    def noise(self) -> float:
        """How far the search's luck moves one day's saving."""
        cost = self.days[0].drivers.cost
        measured = ASSUMED_NOISE * cost if self.measured_noise is None else self.measured_noise
        return max(measured, cost * (LEAST_RUSHED_NOISE if self.is_rushed else LEAST_NOISE))

    @cached_property
    def verdict(self) -> Judgement:
        """The answer so far."""
        if self.earlier_verdict is not None:
            return Judgement("earlier", "A comparison from an earlier release", self.earlier_verdict)
        return judge(self.days, self.scenario.settings, self.noise if self.days else 0)

    @cached_property
    def saving(self) -> Interval:
        """What carrying robots saves against drivers only, with its 95% interval; negative where they lose."""
        return paired_interval([day.saving for day in self.days], self.noise)

    @cached_property
    def year(self) -> YearlyCase:
        """The yearly saving, the investment and its payback."""
        return yearly_case(self.days, self.scenario.settings, self.noise)

    @cached_property
    def sources(self) -> SavingSources:
        """The saving in parts."""
        return saving_sources(self.days, self.scenario.settings)

    @property
    def advised(self) -> str:
        """The way whose plan is advised: "mix" where robots are worth it or serve more, and else "drivers"."""
        serve_more = sum(day.drivers.unserved - day.mix.unserved for day in self.days) > 0
        return "mix" if self.verdict.answer == "worth_it" or serve_more else "drivers"

    def mean_cost(self, way: str) -> float:
        """A way's mean cost over the days."""
        return fmean(day.way(way).cost for day in self.days)

    def mean_on_time(self, way: str) -> float | None:
        """A way's mean replayed on-time share, from 0 to 1; None if nothing was replayed."""
        shares = [share for day in self.days if (share := day.way(way).on_time) is not None]
        return fmean(shares) if shares else None

    def fleet(self, way: str) -> FleetNeed:
        """The fleet with which a way covers nine days in ten."""
        return fleet_need([day.way(way) for day in self.days])

    def planned(self, way: str) -> PlannedDay:
        """A way's day 1 as it was compared, with the refit in the robots' day cost."""
        scenario, plan = self.plans[way]
        return PlannedDay(prepare(scenario), plan)

    def to_adopt(self, way: str) -> PlannedDay:
        """A way's day 1 at the planner's own prices, to go on working with."""
        scenario, plan = self.plans[way]
        day = prepare(as_planner_day(scenario, self.scenario))
        return PlannedDay(day, assemble_plan(day.instance, plan.routes))

    def cut_short(self) -> "Case":
        """The case marked as stopped, unless it is complete."""
        return replace(self, stopped=True, activity="") if self.fraction < 1 else self

    def is_about(self, scenario: Scenario) -> bool:
        """Whether this is the scenario that was compared, or one that was adopted from the case."""
        return scenario.fingerprint in self._fingerprints

    @cached_property
    def _fingerprints(self) -> set[str]:
        adopted = (as_planner_day(way.scenario, self.scenario) for way in self.plans.values())
        return {self.scenario.fingerprint, *(scenario.fingerprint for scenario in adopted)}
