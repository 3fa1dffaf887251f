"""Searching a day, so that allowing drivers to deliver more never gives a worse plan."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from trbot.delays import OnTimeResult, OnTimeTarget, solve_on_time
from trbot.delays.target import Judged, judge_plan
from trbot.model import Instance, Plan, make_schedule
from trbot.model.carrying import refit_plan
from trbot.model.fields import require_limit
from trbot.scenario.day import Day
from trbot.scenario.preparing import prepare
from trbot.solver import Progress, compile_solver

_FIRST_SHARE = 1 / 3  # of the time; the second search goes on with the same plan
_SET_UP_SECONDS_EACH = 0.001  # for an order: a search with less time gets little beyond its first plan

OnProgress = Callable[[Progress], None] | None


def solve_day(
    day: Day,
    target: OnTimeTarget,
    *,
    seconds: float | None,
    start: Plan | None,
    progress: OnProgress,
    **options: Any,
) -> OnTimeResult:
    """As `solve_on_time`. Where drivers deliver whenever cheaper, the day is first planned with them only as needed.

    The two searches share the `seconds`. Each makes all the `iterations`, so the first is the very search that the
    narrower day gets on its own.
    """
    instance, narrower = day.instance, _narrower_instance(day, start)
    if narrower is None:
        return solve_on_time(instance, target, seconds=seconds, start=start, progress=progress, **options)
    from trbot.solver.vns import default_seconds  # it imports Numba

    require_limit(seconds, "seconds")
    compile_solver()
    seconds = default_seconds(instance) if seconds is options["iterations"] is None else seconds
    least = min(seconds or 0, _SET_UP_SECONDS_EACH * len(instance.customers))
    began, whole = time.perf_counter(), _WholeProgress(progress)
    first = solve_on_time(
        narrower,
        target,
        seconds=seconds and max(seconds * _FIRST_SHARE, least),
        start=start,
        progress=whole.report,
        **options,
    )
    if first.stopped and (carried := _carried_over(first, instance, target)):
        return carried
    whole.begin_second(spent := time.perf_counter() - began, first.iterations)
    left = seconds and max(seconds - spent, least)
    second = solve_on_time(instance, target, seconds=left, start=start or first.plan, progress=whole.report, **options)
    best = replace(second, seconds_to_best=spent + second.seconds_to_best)
    if start and (carried := _carried_over(first, instance, target)):
        best = min(best, carried, key=lambda one: Judged(one.plan, one.on_time, target.shortfall(one.on_time)).rank)
    done = first.iterations + second.iterations
    return replace(best, seconds=time.perf_counter() - began, iterations=done, stopped=second.stopped)


def _narrower_instance(day: Day, start: Plan | None) -> Instance | None:
    """The day with drivers only as needed. None if that is no narrower, or if `start` is a plan for this very day."""
    scenario = day.scenario
    if scenario.settings.driver_delivers != "cheaper":
        return None
    if start and (same := refit_plan(day.instance, start)) and _is_unchanged(start, same):
        return None
    narrower = prepare(replace(scenario, settings=replace(scenario.settings, driver_delivers="needed")))
    return None if narrower.driver_orders == day.driver_orders or narrower.pin_notes else narrower.instance


def _is_unchanged(plan: Plan, refitted: Plan) -> bool:
    return plan.customer_ids == refitted.customer_ids and math.isclose(plan.cost, refitted.cost)


def _carried_over(result: OnTimeResult, instance: Instance, target: OnTimeTarget) -> OnTimeResult | None:
    """The narrower day's result as one for this instance; None if its plan does not fit."""
    if (plan := refit_plan(instance, result.plan)) is None:
        return None
    on_time = judge_plan(instance, plan, target).on_time
    return replace(result, plan=plan, schedule=make_schedule(instance, plan), on_time=on_time)


class _WholeProgress:
    """Passes on the progress of two searches as that of one."""

    def __init__(self, progress: OnProgress) -> None:
        self._progress = progress
        self._seconds, self._iterations = 0.0, 0  # before the present search
        self._begins, self._share = 0.0, _FIRST_SHARE
        self._last: Progress | None = None
        self._first_best: Progress | None = None

    def begin_second(self, seconds: float, iterations: int) -> None:
        self._seconds, self._iterations, self._first_best = seconds, iterations, self._last
        self._begins, self._share = _FIRST_SHARE, 1 - _FIRST_SHARE

    def report(self, now: Progress) -> None:
        self._last = now
        if self._progress:
            best = min(now, self._first_best or now, key=lambda plan: (plan.unserved, plan.cost))
            seconds, iterations = self._seconds + now.seconds, self._iterations + now.iterations
            fraction = self._begins + self._share * now.fraction
            self._progress(replace(best, seconds=seconds, iterations=iterations, fraction=fraction))
