"""Making the case: day 1 for a first verdict, then the other days, then the assumptions."""

import datetime
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, TypeVar

from trbot.case.business import yearly_case
from trbot.case.day_comparison import DayAttempts, compare_ways, search_first_day_further
from trbot.case.day_results import DayResult
from trbot.case.day_search import DaySearch
from trbot.case.factors import ALWAYS_BROKEN_EVEN, factors_for
from trbot.case.pinned_day import price_pins
from trbot.case.sensitivity import Baseline, FactorSearch
from trbot.case.solve_queue import Solves, run_searches
from trbot.case.whole_case import Case, WayPlan
from trbot.case.working_ways import RobotCounts, common_ground, robots_on_offer
from trbot.errors import InputError
from trbot.model.fields import require_whole
from trbot.scenario import OrderDay, Scenario
from trbot.study.engine import Effort
from trbot.study.pin_prices import has_pins
from trbot.study.pool import Pool, open_pool
from trbot.study.similar_days import days_of, on_day

T = TypeVar("T")

DEFAULT_DAYS, MOST_DAYS = 10, 366
_SECONDS_AN_ORDER, _LEAST_SECONDS, _MOST_SECONDS = 0.005, 0.3, 30
_FINALISTS = 2  # counts of robots that are planned on every day: one day cannot tell close ones apart
_LONGEST_BARS = 3  # whose break-evens are looked for
# About how many solves each part takes, for the progress bar.
_OF_A_DAY, _OF_CHOOSING, _OF_THE_BARS, _OF_THE_BREAK_EVENS = 6, 11, 28, 14


def seconds_a_solve(scenario: Scenario) -> float:
    """How long each solve of the case searches, on one core, unless told otherwise."""
    return round(min(_MOST_SECONDS, max(_LEAST_SECONDS, _SECONDS_AN_ORDER * len(scenario.orders))), 1)


def compare(
    scenario: Scenario,
    *,
    days: int = DEFAULT_DAYS,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    sensitivity: bool = True,
    on_update: Callable[[Case], None] | None = None,
    stop: threading.Event | None = None,
) -> Case:
    """Answer "are robots worth it?": plan several days in each way of working, and price the difference.

    days: how many, the scenario's own first. The others are its `other_days` if it has any, and are drawn if not.
    seconds, iterations: the limit of each solve, one or the other. With iterations, a seed repeats the case exactly.
    scheduler: the address of a Dask cluster to solve on.
    sensitivity: whether to plan again at other values of the assumptions, for the tornado chart and the break-evens.
    on_update: gets the case so far whenever it has grown, on the calling thread.
    stop: once it is set, the case so far is returned.
    """
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")
    require_whole(days, "days", low=1, high=MOST_DAYS)
    effort = Effort(seconds_a_solve(scenario) if seconds is iterations is None else seconds, iterations, seed)
    with open_pool(scheduler) as pool:
        run = _CaseRun(scenario, effort, pool, on_update, stop)
        run.make(days, sensitivity)
    return run.case


class _StoppedEarlyError(Exception):
    """Leaves the run where the planner stopped it."""


class _CaseRun:
    """Grows a `Case`, part by part."""

    def __init__(
        self,
        scenario: Scenario,
        effort: Effort,
        pool: Pool,
        on_update: Callable[[Case], None] | None,
        stop: threading.Event | None,
    ) -> None:
        self._effort, self._pool, self._on_update, self._stop = effort, pool, on_update, stop
        self._own, self._ground = scenario.settings, common_ground(scenario)
        self._most_robots = robots_on_offer(self._own)
        self._solves_in_all = 1.0
        limit = f"{effort.iterations:,} iterations" if effort.seconds is None else f"{effort.seconds:g} s"
        self.case = Case(scenario=scenario, made_on=datetime.date.today(), effort=limit)

    def make(self, days: int, sensitivity: bool) -> None:
        if in_file := sum(bool(day.orders) for day in self._ground.other_days):
            days = min(days, 1 + in_file)
        self._solves_in_all = _OF_A_DAY * days + _OF_CHOOSING + sensitivity * (_OF_THE_BARS + _OF_THE_BREAK_EVENS)
        try:
            self._publish(0, days_wanted=days, activity="Planning your day in each way")
            finalists = self._plan_first_day()
            first = finalists[self._plan_other_days(days_of(self._ground, days), finalists)]
            if has_pins(first.drivers.day.instance):
                self._publish(0, activity="Planning your day without its pins")
                (prices,) = self._run([price_pins(first, self._effort)])
                self._publish(0, pin_prices=prices)
            if sensitivity and (first.drivers.result.shifts or first.mix.result.shifts):
                self._vary_assumptions(first, tuple(finalists))
            self._publish(0, fraction=1, activity="")
        except _StoppedEarlyError:
            self._publish(0, stopped=True, activity="")

    def _plan_first_day(self) -> dict[RobotCounts, DayAttempts]:
        """Day 1 with each of the counts of robots that are worth planning the other days with."""
        search, most = DaySearch(self._ground, self._effort, "day 1"), self._most_robots
        (ways,) = self._run([compare_ways(search, most, [most])])
        self._publish(_OF_A_DAY, **self._findings(ways[most]), activity="Choosing how many robots to carry")
        (first,) = self._run([search_first_day_further(search, ways[most])])
        self._ground = search.ground
        counts = tuple(sorted((robots, ways.flexible.result.cost) for robots, ways in first.by_count.items()))
        findings = self._findings(next(iter(first.by_count.values())))
        measured = {"counts_tried": counts, "measured_noise": first.noise, "fewer_vans": first.fewer_vans}
        self._publish(_OF_CHOOSING, **findings, **measured)
        return dict(islice(first.by_count.items(), _FINALISTS))

    def _findings(self, first: DayAttempts, others: Iterable[DayResult] = ()) -> dict[str, Any]:
        """The `days` and `plans` of a case."""
        own = first.result(1, days_of(self._ground, 1)[0].label, self._own.total_trucks)
        plans = {way: WayPlan(best.day.scenario, best.planned.plan) for way, best in first.by_way().items()}
        return {"days": (own, *sorted(others, key=lambda day: day.number)), "plans": plans}

    def _plan_other_days(self, days: list[OrderDay], finalists: dict[RobotCounts, DayAttempts]) -> RobotCounts:
        """Robots are bought once, so the count that does best over the year stands for every day. Returns it."""

        def planned(number: int, day: OrderDay) -> Solves[dict[RobotCounts, DayResult]]:
            search = DaySearch(on_day(self._ground, day.orders), self._effort, f"day {number}")
            by_count = yield from compare_ways(search, self._most_robots, list(finalists))
            return {count: ways.result(number, day.label, self._own.total_trucks) for count, ways in by_count.items()}

        chosen, finished = next(iter(finalists)), []
        self._publish(0, activity="Planning the other days")
        for by_count in self._run(planned(number, day) for number, day in enumerate(days[1:], 2)):
            finished.append(by_count)
            found = {count: self._findings(ways, (day[count] for day in finished)) for count, ways in finalists.items()}
            chosen = min(found, key=lambda count: self._rank(found[count]["days"]))
            self._publish(_OF_A_DAY, **found[chosen])
        return chosen

    def _rank(self, days: Sequence[DayResult]) -> tuple[int, float]:
        return sum(day.mix.unserved for day in days), -yearly_case(days, self._own, 0).saving.mean

    def _vary_assumptions(self, first: DayAttempts, finalists: tuple[RobotCounts, ...]) -> None:
        counts = tuple(dict.fromkeys([first.mix.robots, *finalists, self._most_robots]))
        baseline = Baseline(
            self._ground, self._own, first, counts, self.case.saving.mean, self.case.noise, self._effort
        )
        searches = {factor.name: FactorSearch(factor, baseline) for factor in factors_for(self._own)}
        self._publish(0, activity="Planning again with other assumptions")
        self._add_factors([search.plan_ends() for search in searches.values()], _OF_THE_BARS)
        wanted = dict.fromkeys([*(found.name for found in self.case.factors[:_LONGEST_BARS]), *ALWAYS_BROKEN_EVEN])
        self._publish(0, activity="Looking for the break-evens")
        self._add_factors([searches[name].find_break_even() for name in wanted], _OF_THE_BREAK_EVENS)

    def _add_factors(self, searches: list[Solves[FactorSearch]], solves: int) -> None:
        for search in self._run(searches):
            found = {other.name: other for other in (*self.case.factors, search.result)}
            longest_first = sorted(found.values(), key=lambda result: (-result.swing, result.name))
            self._publish(solves / len(searches), factors=tuple(longest_first))

    def _run(self, searches: Iterable[Solves[T]]) -> Iterator[T]:
        yield from run_searches(searches, self._pool, self._stop)
        if self._stop and self._stop.is_set():
            raise _StoppedEarlyError

    def _publish(self, solves_done: float, **changes: Any) -> None:
        fraction = min(0.99, self.case.fraction + solves_done / self._solves_in_all)
        self.case = replace(self.case, **{"fraction": fraction, **changes})
        if self._on_update:
            self._on_update(self.case)
