"""Planning day 1 again at other values of an assumption: the ends of its bar, and the search for its break-even.

The change that this finds is added to the mean saving over the days, so that today's value gives the headline.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from trbot.case.day_comparison import DayAttempts
from trbot.case.day_search import Attempt, DaySearch, Request, best_searched, cheapest
from trbot.case.factors import DENSITY, Factor, FactorResult
from trbot.case.solve_queue import Solves
from trbot.case.working_ways import RobotCounts
from trbot.scenario import Scenario, Settings
from trbot.study.engine import Effort
from trbot.study.similar_days import DaySampler, on_day

_MOST_STEPS = 3  # towards a break-even
_OVERSHOOT = 1.25  # a step aims past the estimate, so that the break-even ends between two values that were planned


@dataclass(frozen=True)
class Baseline:
    """Day 1 at today's values. `saving` is the mean over all days, and the robots' `counts` run from those chosen."""

    ground: Scenario
    own: Settings
    attempts: DayAttempts
    counts: tuple[RobotCounts, ...]
    saving: float
    noise: float
    effort: Effort


@dataclass(frozen=True)
class _Sides:
    drivers: Attempt
    mix: Attempt

    @property
    def saving(self) -> float:
        return self.drivers.result.cost - self.mix.result.cost


class FactorSearch:
    """One assumption, and the plans at each of its values so far."""

    def __init__(self, factor: Factor, baseline: Baseline) -> None:
        self.factor, self._base = factor, baseline
        self._today = factor.value_in(baseline.own)
        self._ends = factor.values_at(factor.ends, baseline.own)
        self._at_today = _Sides(baseline.attempts.drivers, baseline.attempts.mix)
        self._planned = {self._today: self._at_today}
        self._is_searched = False

    @property
    def result(self) -> FactorResult:
        """What has been found. It needs both ends."""
        shift = self._base.saving - self._at_today.saving
        points = sorted(self._planned.items())
        return FactorResult(
            name=self.factor.name,
            today=self._today,
            ends=self._ends,
            savings=tuple((value, sides.saving + shift) for value, sides in points),
            is_searched=self._is_searched,
            unequal=tuple(value for value, at in points if at.drivers.result.unserved != at.mix.result.unserved),
        )

    def plan_ends(self) -> Solves["FactorSearch"]:
        """Plan at both ends of the bar."""
        for value in self._ends:
            yield from self._plan_at(value)
        return self

    def find_break_even(self) -> Solves["FactorSearch"]:
        """Plan at a few more values, each chosen from the savings so far."""
        limits = self.factor.values_at(self.factor.limits, self._base.own)
        for _ in range(_MOST_STEPS):
            value = next_value(self.result, limits, self._base.noise)
            if value is None or self.factor.allowed(value) in self._planned:
                break
            yield from self._plan_at(self.factor.allowed(value))
        self._is_searched = True
        return self

    def _plan_at(self, value: float) -> Solves[None]:
        if value in self._planned:
            return
        near = self._planned[min(self._planned, key=lambda planned: abs(planned - value))]
        search = DaySearch(self._ground_at(value), self._base.effort, f"{self.factor.name}={value}")
        requests = [Request(robots, near.mix) for robots in self._counts()]
        if self.factor.changes_drivers_day:
            drivers, *mixes = yield from search.solve_with_enough_trucks(
                [Request(search.no_robots, near.drivers), *requests]
            )
        else:
            drivers, mixes = near.drivers, (yield from search.solve(requests))
        mixes = [best_searched([mix, *search.carried(drivers, mix.robots)]) for mix in mixes]
        self._planned[value] = _Sides(drivers, cheapest(mixes))

    def _counts(self) -> Iterable[RobotCounts]:
        """The robots that were chosen, unless the other value would plainly call for another number.

        Other volumes do. And robots that lose are best left nearly all at home, yet may win in full number.
        """
        counts = self._base.counts
        if self.factor.name == DENSITY:
            return counts
        return counts[:1] if self._base.saving > 0 else dict.fromkeys([counts[0], max(counts, key=sum)])

    def _ground_at(self, value: float) -> Scenario:
        ground = self._base.ground
        if self.factor.name == DENSITY:
            # The doors that stay keep their ids. Without their pins, the pins' cost would pass for density's.
            scaled = on_day(ground, DaySampler(ground).scaled(value / 100))
            return replace(scaled, pins=ground.pins, locks=ground.locks, held_back=ground.held_back)
        return self.factor.applied(ground, value, self._base.own)


def next_value(found: FactorResult, limits: tuple[float, float], noise: float) -> float | None:
    """Where to plan next in search of the break-even; None once a plan is within the `noise` of it, or at a limit."""
    if (estimate := found.break_even) is not None:
        _, nearest = min(found.savings, key=lambda point: abs(point[0] - estimate))
        return None if abs(nearest) <= noise else estimate
    (low, at_low), (high, at_high) = found.savings[0], found.savings[-1]
    upwards = abs(at_high) < abs(at_low)
    edge, at_edge, limit = (high, at_high, limits[1]) if upwards else (low, at_low, limits[0])
    if edge == limit:
        return None
    if abs(at_high - at_low) <= noise:
        return limit
    step = max(abs(at_edge), noise) * (high - low) / abs(at_high - at_low) * _OVERSHOOT
    return min(edge + step, limit) if upwards else max(edge - step, limit)
