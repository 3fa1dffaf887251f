"""The four ways on one day, and on day 1 also the number of robots and the noise of the search."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import stdev

from trbot.case.day_results import DayResult
from trbot.case.day_search import Attempt, DaySearch, Request, best_searched, cheapest
from trbot.case.solve_queue import Solves
from trbot.case.working_ways import RobotCounts, fewer_robots

_FEWEST_ITERATIONS_AN_ORDER = 5  # the usual effort gives about 20
_NEAR_MINIMUM_H = 0.1  # above the hours that are paid at least, on the mean route
_REPEATS = 3  # searches from nothing of each side, from which the noise is measured


@dataclass(frozen=True)
class DayAttempts:
    """The best plan of each way so far. `flexible` has the mix's own search; `mix` may be another way's plan."""

    drivers: Attempt
    waiting: Attempt
    moving: Attempt
    flexible: Attempt

    @property
    def mix(self) -> Attempt:
        """The cheapest plan that carries robots."""
        return cheapest([self.flexible, self.waiting, self.moving])

    def by_way(self) -> dict[str, Attempt]:
        """The plan of each of `WAYS`, and of "mix"."""
        ways = {"drivers": self.drivers, "waiting": self.waiting, "moving": self.moving, "mix": self.mix}
        return ways | {"best": cheapest([self.drivers, self.mix])}

    def result(self, number: int, label: str, own_trucks: int) -> DayResult:
        """The day in figures. `own_trucks` is the size of the planner's fleet."""
        scenario = self.drivers.day.scenario
        results = {way: attempt.result for way, attempt in self.by_way().items()}
        extra = scenario.settings.total_trucks - own_trucks
        served = len(scenario.orders) - self.waiting.result.unserved
        rushed = max(self.waiting.iterations, self.moving.iterations) < _FEWEST_ITERATIONS_AN_ORDER * served
        return DayResult(
            number=number, label=label, orders=len(scenario.orders), extra_trucks=extra, is_rushed=rushed, **results
        )


def compare_ways(
    search: DaySearch, most: RobotCounts, counts: Sequence[RobotCounts]
) -> Solves[dict[RobotCounts, DayAttempts]]:
    """Search waiting and moving with the `most` robots, then the mix from their plans, once with each of the `counts`.

    The mix so builds on a search before its own. Drivers only get a second search too, or that would count for robots.
    """
    first = [Request(search.no_robots), Request(most, policy="waiting"), Request(most, policy="moving")]
    drivers, waiting, moving = yield from search.solve_with_enough_trucks(first)
    waiting = yield from _without_spare_van(search, waiting)
    moving = yield from _without_spare_van(search, moving)
    mixes = [Request(robots, best_searched([waiting, moving, *search.carried(drivers, robots)])) for robots in counts]
    again, *flexible = yield from search.solve([Request(search.no_robots, drivers), *mixes])
    drivers = yield from _without_spare_van(search, best_searched([drivers, again]))
    return {
        mix.robots: DayAttempts(drivers, waiting, moving, best_searched([mix, *search.carried(drivers, mix.robots)]))
        for mix in flexible
    }


def _without_spare_van(search: DaySearch, attempt: Attempt) -> Solves[Attempt]:
    """Hours below the paid minimum are free, so a short search often misses that a whole van could stay in."""
    kinds = search.ground.settings.kinds
    if sum(shift.worked_h - kinds[shift.kind].paid_h - _NEAR_MINIMUM_H for shift in attempt.result.shifts) >= 0:
        return attempt
    return best_searched([attempt, *(yield from search.solve_with_one_van_fewer(attempt))])


@dataclass(frozen=True)
class FirstDay:
    """Day 1 after its further searches: the ways with each count of robots, cheapest first, and the search's noise.

    `fewer_vans` is the vans and the cost of a plan for drivers only that needs fewer than their cheapest, if any does.
    """

    by_count: dict[RobotCounts, DayAttempts]
    noise: float
    fewer_vans: tuple[int, float] | None


def search_first_day_further(search: DaySearch, attempts: DayAttempts) -> Solves[FirstDay]:
    """Try fewer robots and fewer vans, then search both sides again from nothing to see how much their costs vary."""
    most, full = attempts.flexible.robots, attempts.flexible
    counts = fewer_robots(most)
    solved = yield from search.solve([Request(search.no_robots, attempts.drivers), *(Request(n, full) for n in counts)])
    drivers = best_searched([attempts.drivers, solved[0]])
    by_count = {
        attempt.robots: best_searched([attempt, *search.carried(drivers, attempt.robots)])
        for attempt in (full, *solved[1:])
    }
    chosen = cheapest(list(by_count.values())).robots
    repeats = yield from search.solve([Request(search.no_robots), Request(chosen)] * _REPEATS)
    sides = repeats[0::2], repeats[1::2]
    drivers = best_searched([drivers, *sides[0]])
    tighter = yield from search.solve_with_one_van_fewer(drivers)
    drivers = best_searched([*tighter, drivers])
    fewer = [(other.result.trucks_used, other.result.cost) for other in tighter if other is not drivers]
    by_count[chosen] = best_searched([by_count[chosen], *sides[1], *search.carried(drivers, chosen)])
    noise = math.hypot(*(stdev(attempt.result.cost for attempt in side) for side in sides))
    ranked = sorted(by_count.values(), key=lambda mix: (mix.service, mix.result.cost))
    ways = {mix.robots: replace(attempts, drivers=drivers, flexible=mix) for mix in ranked}
    return FirstDay(ways, noise, next(iter(fewer), None))
