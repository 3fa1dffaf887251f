"""Solving for an on-time target: search, replay, put a price on the risk, and search on from the same plan."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from trbot.delays.directed_search import solve_directed
from trbot.delays.earlier_starts import with_earlier_starts
from trbot.delays.margins import with_margins
from trbot.delays.route_replay import due_time
from trbot.delays.target import Judged, OnTimeTarget, judge_plan
from trbot.model import Instance, Plan, make_schedule
from trbot.model.carrying import refit_plan
from trbot.model.fields import require_limit, require_whole
from trbot.model.instance import TOLERANCE
from trbot.model.plan import number_trucks
from trbot.solver import Method, Progress, Result, compile_solver

# Shares of the budget. A short trial tells whether the target is in the way; if not, one search gets nearly all.
_TRIAL, _UNHINDERED, _AGAINST_LATENESS = 0.05, 0.85, 0.55
# In less time than this, and so much for each customer, replays and a trial would leave little for searching.
_BRIEF_SECONDS, _BRIEF_EACH, _UNHINDERED_BRIEFLY = 0.5, 0.005, 0.75
_WITH_MARGINS = (0.4, 0.25, 0.2, 0.15)  # of what is left
_WITH_MARGINS_BRIEFLY = (0.6, 0.4)  # where little is left, or the price is known
_WORTH_ANOTHER_STAGE = 0.3  # of the budget, left when the target is met
_FIRST_PRICE = 1  # of a late order, in what an order costs to deliver
_PRICE_STEP = 4


@dataclass(frozen=True)
class OnTimeResult(Result):
    """A result with its plan's replayed `on_time` share, and the price that the search put on a late order."""

    on_time: float = 1
    risk_price: float = 0


def solve_on_time(
    instance: Instance,
    target: OnTimeTarget | None,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    method: Method = "vns",
    risk_price: float = 0,
) -> OnTimeResult:
    """The cheapest plan found that meets the target on replay, or else the one that comes nearest.

    The options and the budget are those of `solve`, and the plan is valid and priced for `instance` as it is.
    It keeps to the instance's `directions`.
    `risk_price` is that of the result which gave `start`, if any: the search then goes on where that one ended.
    """
    options: dict[str, Any] = {"seed": seed, "workers": workers, "stop": stop, "method": method}
    if target is None or method != "vns" or _always_met(instance, target) or None not in (seconds, iterations):
        result = solve_directed(
            instance, seconds=seconds, iterations=iterations, start=start, progress=progress, **options
        )
        judged = judge_plan(instance, result.plan, target)
        return _finished(instance, result, with_earlier_starts(instance, judged, target) if target else judged)
    from trbot.solver.vns import default_seconds  # it imports Numba

    require_limit(seconds, "seconds")
    require_whole(iterations or 0, "iterations", high=10**15)
    compile_solver()
    seconds = default_seconds(instance) if seconds is iterations is None else seconds
    return _TargetSearch(instance, target, seconds, iterations, progress, options).run(start, risk_price)


def _always_met(instance: Instance, target: OnTimeTarget) -> bool:
    """Whether so few customers have a window that all of them may be late."""
    windowed = sum(due_time(customer) < math.inf for customer in instance.customers)
    return windowed <= (1 - target.aim) * len(instance.customers)


def _finished(instance: Instance, result: Result, judged: Judged, risk_price: float = 0) -> OnTimeResult:
    if judged.plan is not result.plan:
        result = replace(result, plan=judged.plan, schedule=make_schedule(instance, judged.plan), proven=False)
    return OnTimeResult(**vars(result), on_time=judged.on_time, risk_price=risk_price)


def _preference(judged: Judged) -> tuple[float, ...]:
    """Its rank; and of two plans that cost the same, the more punctual first."""
    unserved, shortfall, cost = judged.rank
    return unserved, shortfall, round(cost, 6), -judged.on_time


def _numbered_afresh(instance: Instance, judged: Judged) -> Judged:
    """Trucks keep their numbers from stage to stage, which may leave gaps that a new plan should not have."""
    routes = sorted(judged.plan.routes, key=lambda route: (route.fleet, route.start, min(route.customers)))
    numbered = number_trucks([replace(route, truck=None) for route in routes], [f.trucks for f in instance.fleets])
    return replace(judged, plan=replace(judged.plan, routes=numbered))


class _TargetSearch:
    """Solves in stages. The price of a late order rises while the target is missed, and falls while it is met."""

    def __init__(
        self,
        instance: Instance,
        target: OnTimeTarget,
        seconds: float | None,
        iterations: int | None,
        progress: Callable[[Progress], None] | None,
        options: dict[str, Any],
    ) -> None:
        self._instance, self._target, self._progress, self._options = instance, target, progress, options
        self._seconds, self._iterations = seconds, iterations
        self._began = time.perf_counter()
        self._best: Judged | None = None
        self._best_shown: Progress | None = None
        self._best_price = self._seconds_to_best = self._spent = self._replay_seconds = 0.0
        self._iterations_done = 0
        self._last: Result | None = None
        self._plan: Plan | None = None
        self._price = 0.0
        self._too_low, self._enough = 0.0, math.inf  # prices at which the target was missed, and met

    @property
    def _elapsed(self) -> float:
        return time.perf_counter() - self._began

    def run(self, start: Plan | None, price: float) -> OnTimeResult:
        given = refit_plan(self._instance, start) if start else None
        if given:
            self._consider(judge_plan(self._instance, given, self._target), price, 0)
        price = price if given and given.routes else 0
        self._plan, self._price = (given if price else start), price
        shares = _WITH_MARGINS_BRIEFLY if price else self._search_without_margins()
        left = 1 - self._spent
        if not self._price:
            shares = (1,) if left > _WORTH_ANOTHER_STAGE else ()
        for share in shares:
            self._search(share * left)
        assert self._best
        assert self._last
        self._report(Progress(0, 0, 1, 0, 0), 1 - self._spent, true_cost=False)
        result = replace(
            self._last, seconds=self._elapsed, seconds_to_best=self._seconds_to_best, iterations=self._iterations_done
        )
        best = self._best if start or self._instance.directions else _numbered_afresh(self._instance, self._best)
        return _finished(self._instance, result, best, self._best_price)

    def _search_without_margins(self) -> tuple[float, ...]:
        """Plan the day as it is. Returns how to share out what is left, if the target turns out to be in the way."""
        start = self._plan
        if self._seconds is not None and self._seconds < _BRIEF_SECONDS + _BRIEF_EACH * len(self._instance.customers):
            self._search(_UNHINDERED_BRIEFLY)
            return (1,)
        self._search(_TRIAL)
        # Margins hold those who are on time where they are, so lateness in the plan itself is worked on first.
        if self._price and self._last and self._last.schedule.lateness <= TOLERANCE:
            return _WITH_MARGINS
        share = _AGAINST_LATENESS if self._price else _UNHINDERED
        self._plan, self._price = start, 0  # the trial's plan would only tie the search to its trucks
        self._search(share)
        return _WITH_MARGINS_BRIEFLY

    def _seconds_left(self) -> float:
        """What remains for searching, once the last plan has been replayed."""
        return math.inf if self._seconds is None else max(0.0, self._seconds - self._elapsed - self._replay_seconds)

    def _limit(self, share: float) -> dict[str, Any]:
        """The next stage's part of what is left."""
        if self._iterations is None:
            return {"seconds": self._seconds_left() * min(1, share / (1 - self._spent))}
        return {"iterations": round(self._iterations * (self._spent + share)) - round(self._iterations * self._spent)}

    def _is_over(self) -> bool:
        if self._last is None:
            return False
        return self._last.stopped or not self._last.plan.routes or self._seconds_left() <= self._replay_seconds / 4

    def _search(self, share: float) -> None:
        """One stage, from the last one's plan and at the present price, which it then adjusts."""
        if self._is_over():
            return
        instance, began, start, price = self._instance, self._elapsed, self._plan, self._price
        searched = with_margins(instance, start, self._target.variation, price) if start and price else instance
        options = self._options | self._limit(share)
        if price:
            options["seed"] = (options["seed"] + round(1000 * self._spent)) % 2**63
        result = solve_directed(
            searched, **options, start=start, progress=partial(self._report, share=share, true_cost=not price)
        )
        searched_until = self._elapsed
        plan = refit_plan(instance, result.plan) if price else result.plan
        assert plan  # margins allow nothing that the true instance forbids
        judged = judge_plan(instance, plan, self._target)
        if judged.shortfall or share != _TRIAL:
            judged = with_earlier_starts(instance, judged, self._target)
        self._consider(judged, price, began + result.seconds_to_best)
        self._replay_seconds = self._elapsed - searched_until
        self._spent, self._iterations_done = self._spent + share, self._iterations_done + result.iterations
        self._last, self._plan, self._price = result, judged.plan, self._next_price(price, judged)

    def _consider(self, judged: Judged, price: float, found_after: float) -> None:
        if self._best is None or _preference(judged) < _preference(self._best):
            self._best, self._best_price, self._seconds_to_best = judged, price, found_after
            cost = make_schedule(self._instance, judged.plan).cost
            self._best_shown = Progress(0, 0, 0, cost.total, judged.plan.rank[0], cost.lateness + cost.skipped)

    def _next_price(self, price: float, judged: Judged) -> float:
        if price == 0 and not judged.shortfall:
            return 0
        if judged.shortfall:
            self._too_low = price
        else:
            self._enough = price
        if price == 0:
            cost = make_schedule(self._instance, judged.plan).cost
            served = sum(len(route.customers) for route in judged.plan.routes)
            return _FIRST_PRICE * ((cost.total - cost.lateness - cost.skipped) / served or 1)
        if self._enough == math.inf:
            return price * _PRICE_STEP
        return math.sqrt(self._too_low * self._enough) if self._too_low else price / _PRICE_STEP

    def _report(self, now: Progress, share: float, *, true_cost: bool) -> None:
        """Pass on a stage's progress as that of the whole. A cost with margins in it is never shown."""
        if self._progress is None:
            return
        plans = filter(None, [self._best_shown, now if true_cost else None])
        shown = min(plans, key=lambda plan: (plan.unserved, plan.cost))
        fraction, iterations = min(1.0, self._spent + share * now.fraction), self._iterations_done + now.iterations
        self._progress(replace(shown, seconds=self._elapsed, iterations=iterations, fraction=fraction))
