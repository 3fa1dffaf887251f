"""Slack for next to nothing. A truck that starts late meets some deadline exactly, and can often just leave sooner."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trbot.delays.random_days import RandomDays, random_days
from trbot.delays.route_replay import ReplayedRoute
from trbot.delays.target import Judged, OnTimeTarget, judge_plan
from trbot.errors import RuleError
from trbot.model import Instance, Route
from trbot.model.instance import TOLERANCE
from trbot.model.rules import check_timed_route
from trbot.model.schedule import schedule_route

_MINUTES_SOONER = np.array([0, 2, 4, 7, 11, 16, 24, 36, 60])
_DAYS = 200  # enough to compare a route's starts, which all meet the same delays
_NEGLIGIBLE = 0.02  # late orders a day


class _StartOption(NamedTuple):
    """A route with one start: what it costs, and how many of its orders are late on an average day."""

    route: Route
    cost: float
    late: float


def with_earlier_starts(instance: Instance, judged: Judged, target: OnTimeTarget) -> Judged:
    """The plan with trucks leaving sooner where that is free, and where it costs least until the target is met."""
    plan = judged.plan
    any_start_late = any(route.start > instance.fleets[route.fleet].opens for route in plan.routes)
    if not target.share or judged.on_time == 1 or not any_start_late:
        return judged
    days = random_days(target.variation, _DAYS)
    options = [_options(instance, route, days) for route in plan.routes]
    chosen = [choices[0] for choices in options]
    deliveries = sum(len(route.customers) for route in plan.routes)
    for _ in range(3):  # the full replay may ask for a little more than the short one foresaw
        better = _choose(options, chosen, (target.aim - judged.on_time) * deliveries)
        if better == chosen:
            break
        extra = sum(option.cost for option in better) - sum(option.cost for option in chosen)
        moved = replace(plan, routes=tuple(option.route for option in better), cost=judged.plan.cost + extra)
        chosen, judged = better, judge_plan(instance, moved, target)
        if not judged.shortfall:
            break
    return judged


def _options(instance: Instance, route: Route, days: RandomDays) -> list[_StartOption]:
    """The route as it is, and with each sooner start that keeps the rules and makes fewer orders late."""
    timed, opens = schedule_route(instance, route), instance.fleets[route.fleet].opens
    starts = np.unique(np.maximum(opens, timed.start - 60.0 * _MINUTES_SOONER))[::-1]
    late = ReplayedRoute(instance, timed, days, starts[:, None]).late_orders().mean(axis=1)
    options = [_StartOption(route, timed.cost.total, float(late[0]))]
    if route in instance.directions.locked:
        return options
    for start, fewer in zip(starts.tolist(), late.tolist(), strict=True):
        if fewer < options[-1].late - _NEGLIGIBLE:
            sooner = schedule_route(instance, moved := replace(route, start=start))
            try:
                check_timed_route(instance, sooner)
            except RuleError:  # it may now need a break, last too long, or keep a robot waiting
                break
            options.append(_StartOption(moved, sooner.cost.total, fewer))
    return options


def _choose(options: Sequence[list[_StartOption]], chosen: list[_StartOption], too_many: float) -> list[_StartOption]:
    """Take every free gain, and then the cheapest for each late order saved, until `too_many` are saved."""
    chosen = list(chosen)
    while moves := [
        (option.cost - now.cost, now.late - option.late, index, option)
        for index, now in enumerate(chosen)
        for option in options[index]
        if option.late < now.late and (too_many > 0 or option.cost <= now.cost + TOLERANCE)
    ]:
        needed = too_many if too_many > 0 else np.inf
        _, saved, index, chosen_option = min(moves, key=lambda move: move[0] / min(move[1], needed))
        chosen[index], too_many = chosen_option, too_many - saved
    return chosen
