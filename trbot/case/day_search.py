"""Planning one day in each way of working, with the same effort and the same on-time target."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from trbot.case.day_results import Shift, WayResult
from trbot.case.solve_queue import Solves
from trbot.case.working_ways import RobotCounts, with_more_trucks, with_robots, with_truck_counts
from trbot.delays import Judged
from trbot.model import Plan, Policy
from trbot.model.carrying import refit_plan
from trbot.scenario import Day, PlannedDay, Scenario, on_time_target_of, prepare
from trbot.scenario.clock import HOUR
from trbot.study.engine import Effort
from trbot.study.pool import SolveTask

ON_TIME_TOLERANCE = 0.01  # a plan this near the target counts as meeting it
_MOST_ENLARGEMENTS = 3


@dataclass(frozen=True, eq=False)
class Attempt:
    """A plan for one way of working. `risk_price` lets a later solve go on where this one's on-time search ended."""

    day: Day
    judged: Judged
    risk_price: float = 0
    iterations: int = 0

    @property
    def robots(self) -> RobotCounts:
        """The robots per truck of each kind."""
        return tuple(kind.robots_per_truck for kind in self.day.scenario.settings.kinds)

    @cached_property
    def planned(self) -> PlannedDay:
        """The plan with its day, timed and priced."""
        return PlannedDay(self.day, self.judged.plan)

    @property
    def service(self) -> tuple[int, bool]:
        """The orders unserved, and whether the on-time target is missed: lower is better."""
        target = on_time_target_of(self.day.scenario.settings).share
        return len(self.planned.unserved), self.judged.on_time < target - ON_TIME_TOLERANCE

    @cached_property
    def result(self) -> WayResult:
        """The plan in figures."""
        money, routes = self.planned.money, self.planned.schedule.routes
        return WayResult(
            cost=money.total,
            unserved=len(self.planned.unserved),
            on_time=self.judged.on_time,
            shifts=tuple(
                Shift(route.fleet, route.duration / HOUR, (route.duration + route.paid_idle) / HOUR) for route in routes
            ),
            robots=self.robots,
            by_robot=sum(len(route.sorties) for route in routes),
            robot_cost=money.robots,
            supervision=money.supervision,
            couriers=money.couriers,
        )


def best_searched(attempts: Sequence[Attempt]) -> Attempt:
    """The best of several searches of one way, as the search itself ranks plans: penalties included."""
    return min(attempts, key=lambda attempt: attempt.judged.rank)


def cheapest(attempts: Sequence[Attempt]) -> Attempt:
    """Among different ways: the one that costs the least money, of those that give the best service."""
    return min(attempts, key=lambda attempt: (attempt.service, attempt.result.cost))


@dataclass(frozen=True)
class Request:
    """One solve that is wanted. It starts from `start`, repaired if need be, or else from nothing."""

    robots: RobotCounts
    start: Attempt | None = None
    policy: Policy = "flexible"


class DaySearch:
    """Makes the solves of one day. `name` sets their seeds, so that they do not depend on what else is running."""

    def __init__(self, ground: Scenario, effort: Effort, name: str) -> None:
        self.ground, self._effort, self._name = ground, effort, name
        self.no_robots = (0,) * len(ground.settings.kinds)
        self._target = on_time_target_of(ground.settings)
        self._days: dict[tuple[RobotCounts, Policy], Day] = {}
        self._solves = 0

    def solve(self, requests: Sequence[Request]) -> Solves[list[Attempt]]:
        """One solve for each request, side by side."""
        days = [self._day(request.robots, request.policy) for request in requests]
        results = yield [self._task(day, request.start) for day, request in zip(days, requests, strict=True)]
        return [
            Attempt(day, self._judged(result.plan, result.on_time), result.risk_price, result.iterations)
            for day, result in zip(days, results, strict=True)
        ]

    def solve_with_enough_trucks(self, requests: Sequence[Request]) -> Solves[list[Attempt]]:
        """As `solve`, with drivers only first. If they run short of trucks and more help, every way gets more.

        Otherwise too small a fleet would pass for a gain from robots, or its unserved orders for a saving.
        """
        attempts = yield from self.solve(requests)
        for _ in range(_MOST_ENLARGEMENTS):
            if not _is_short_of_trucks(drivers := attempts[0]):
                break
            before = self.ground, self._days
            served = max(1, len(self.ground.orders) - drivers.result.unserved)
            self.ground, self._days = with_more_trucks(self.ground, 1.25 * len(self.ground.orders) / served), {}
            (more_drivers,) = yield from self.solve(requests[:1])
            if not _serves_better(more_drivers, drivers):
                self.ground, self._days = before
                break
            attempts = [more_drivers, *(yield from self.solve(requests[1:]))]
        return attempts

    def solve_with_one_van_fewer(self, given: Attempt) -> Solves[list[Attempt]]:
        """The same way without the van of its shortest route, as a list that is empty if it then serves worse."""
        result, policy = given.result, given.day.instance.policy
        if result.trucks_used < 2:
            return []
        spared = min(result.shifts, key=lambda shift: shift.worked_h).kind
        trucks = [result.trucks_of(kind) - (kind == spared) for kind in range(len(self.no_robots))]
        tighter = DaySearch(
            with_truck_counts(self.ground, trucks), self._effort, f"{self._name}, {given.robots} tighter"
        )
        (attempt,) = yield from tighter.solve([Request(given.robots, given, policy)])
        return self.carried(attempt, given.robots, policy) if attempt.service <= given.service else []

    def carried(self, attempt: Attempt, robots: RobotCounts, policy: Policy = "flexible") -> list[Attempt]:
        """The same routes with this many robots on board, as a list that is empty if they do not fit."""
        day = self._day(robots, policy)
        plan = refit_plan(day.instance, attempt.judged.plan)
        return [replace(attempt, day=day, judged=self._judged(plan, attempt.judged.on_time))] if plan else []

    def _day(self, robots: RobotCounts, policy: Policy) -> Day:
        if (robots, policy) not in self._days:
            self._days[robots, policy] = prepare(with_robots(self.ground, robots, policy))
        return self._days[robots, policy]

    def _task(self, day: Day, start: Attempt | None) -> SolveTask:
        self._solves += 1
        number = zlib.crc32(f"{self._name}/{self._solves}".encode())
        task = self._effort.task(day.instance, 1, number, start.judged.plan if start else None)
        return replace(task, target=self._target, risk_price=start.risk_price if start else 0)

    def _judged(self, plan: Plan, on_time: float) -> Judged:
        return Judged(plan, on_time, self._target.shortfall(on_time))


def _is_short_of_trucks(drivers: Attempt) -> bool:
    kinds = drivers.day.scenario.settings.kinds
    all_out = any(0 < kind.trucks == drivers.result.trucks_of(index) for index, kind in enumerate(kinds))
    _, misses_target = drivers.service
    return all_out and (misses_target or any(not left.impossible for left in drivers.planned.unserved))


def _serves_better(attempt: Attempt, other: Attempt) -> bool:
    if attempt.result.unserved != other.result.unserved:
        return attempt.result.unserved < other.result.unserved
    return attempt.service < other.service or attempt.judged.on_time > other.judged.on_time + ON_TIME_TOLERANCE
