"""Solving variants of one day together, so that their differences are not search noise.

Each variant is searched in three rounds: from nothing; from a better neighbour's plan, repaired; and from its own best.
Every plan found is offered to every variant at once. So a variant that allows all that another does is never worse.
"""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.fields import require_number, require_whole
from trbot.model.instance import TOLERANCE
from trbot.study.pool import Pool, Task, as_finished
from trbot.study.sharing import carry

SHARES = (0.5, 0.25, 0.25)  # of a variant's effort, by round
LONGEST = 24 * 3600


@dataclass(frozen=True)
class Effort:
    """What each variant gets: `seconds`, or else `iterations`."""

    seconds: float | None
    iterations: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        if (self.seconds is None) == (self.iterations is None):
            raise InputError("Give either seconds or iterations, not both.")
        if self.seconds is not None:
            require_number(self.seconds, "seconds", low=0.001, high=LONGEST)
        if self.iterations is not None:
            require_whole(self.iterations, "iterations", low=1)
        require_whole(self.seed, "seed", high=2**62)

    def task(self, instance: Instance, share: float, number: int, start: Plan | None) -> Task:
        """The study's `number`th solve. Each has its own seed, or variants that are alike would repeat one search."""
        seconds = None if self.seconds is None else self.seconds * share
        iterations = None if self.iterations is None else math.ceil(self.iterations * share)
        return Task(instance, seconds, iterations, (self.seed * 1009 + number) % 2**31, start)


@dataclass(frozen=True)
class Found:
    """A variant's best plan. `seconds_to_best` is how long its own search ran up to its last gain."""

    plan: Plan
    seconds_to_best: float


@dataclass
class _Variant:
    instance: Instance
    best: Plan | None = None
    standing: tuple[float, float, int] = (math.inf, math.inf, 0)
    started_at: tuple[float, float] = (math.inf, math.inf)
    searched: float = 0
    seconds_to_best: float | None = None

    def consider(self, plan: Plan | None, number: int) -> None:
        """Ties go to the earlier solve, so the outcome does not depend on which of them finished first."""
        if plan is not None and (*plan.rank, number) < self.standing:
            self.best, self.standing = plan, (*plan.rank, number)

    @property
    def found(self) -> Found | None:
        return None if self.best is None or self.seconds_to_best is None else Found(self.best, self.seconds_to_best)


def solve_together(
    instances: Sequence[Instance],
    neighbours: Sequence[Sequence[int]],
    effort: Effort,
    pool: Pool,
    *,
    start: Plan | None = None,
    report: Callable[[list[Found | None], float], None] | None = None,
    stop: threading.Event | None = None,
) -> list[Found | None]:
    """The best plan of each instance; None where `stop` came before its first round was over."""
    variants = [_Variant(instance) for instance in instances]
    offered: set[object] = set()
    if start is not None:
        _offer(start, -1, variants, offered)
    spent = 0.0
    for turn, share in enumerate(SHARES):
        first = turn * len(variants)
        starts = [
            _start(turn, own, [variants[i] for i in near]) for own, near in zip(variants, neighbours, strict=True)
        ]
        tasks = [effort.task(instances[index], share, first + index, plan) for index, plan in enumerate(starts)]
        for variant in variants:
            variant.started_at = variant.standing[:2] if turn else (math.inf, math.inf)
        for index, result in as_finished(pool, tasks, stop):
            variant = variants[index]
            if (len(result.plan.unserved), result.plan.cost + TOLERANCE) < variant.started_at:
                variant.seconds_to_best = variant.searched + result.seconds_to_best
            variant.searched += result.seconds
            _offer(result.plan, first + index, variants, offered)
            variant.consider(result.plan, first + index)
            spent += share / len(variants)
            if report:
                report([variant.found for variant in variants], min(1, round(spent, 9)))
    return [variant.found for variant in variants]


def _offer(plan: Plan, number: int, variants: Sequence[_Variant], offered: set[object]) -> None:
    if (routes := (plan.routes, plan.stop_ids)) not in offered:
        offered.add(routes)
        for variant in variants:
            variant.consider(carry(plan, variant.instance), number)


def _start(turn: int, own: _Variant, neighbours: Sequence[_Variant]) -> Plan | None:
    if turn == 0:
        return None
    return min([own, *neighbours] if turn == 1 else [own], key=lambda variant: variant.standing[:2]).best


def grid_neighbours(grid: Sequence[tuple[float, ...]]) -> list[list[int]]:
    """For each point, the indices of those one step away along one axis."""
    axes = [sorted(set(values)) for values in zip(*grid, strict=True)]
    steps = [[axis.index(value) for axis, value in zip(axes, point, strict=True)] for point in grid]
    return [[index for index, other in enumerate(steps) if math.dist(point, other) == 1] for point in steps]
