"""Solving variants of one day together, so that their differences are not search noise.

Every gain is offered to every variant at once, so a variant that allows all that another does is never worse.
A plan that does not fit a tighter variant still reaches it, repaired, as the start of one of its later rounds.
"""

import math
import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.carrying import refit_plan
from trbot.model.fields import require_number, require_whole
from trbot.model.instance import TOLERANCE
from trbot.study.pool import Pool, SolveTask, as_finished

Origin = Literal["nothing", "anyone", "own", "neighbour"]
# Whose plan a round starts from, and its share of the effort. The last borrows, to pass on the luck of the one before.
ROUNDS: tuple[tuple[Origin, float], ...] = (("nothing", 0.4), ("anyone", 0.2), ("own", 0.2), ("neighbour", 0.2))
LONGEST = 24 * 3600

Rank = tuple[float, float]
_NO_PLAN: Rank = (math.inf, math.inf)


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

    def task(self, instance: Instance, share: float, number: int, start: Plan | None) -> SolveTask:
        """The study's `number`th solve. Each has its own seed, or variants that are alike would repeat one search."""
        seconds = None if self.seconds is None else self.seconds * share
        iterations = None if self.iterations is None else math.ceil(self.iterations * share)
        return SolveTask(instance, seconds, iterations, (self.seed * 1009 + number) % 2**31, start)


@dataclass(frozen=True)
class Variant:
    """`neighbours` index the variants most like it. One that has none never starts from another's plan.

    A plan costs the same in all variants of one `pricing`, which saves pricing it where it cannot win.
    """

    instance: Instance
    pricing: Hashable
    neighbours: Sequence[int] = ()


@dataclass(frozen=True)
class Found:
    """A variant's best plan. `seconds_to_best` is how long its own search ran up to its last gain."""

    plan: Plan
    seconds_to_best: float


@dataclass
class _Record:
    """A variant's best plan, and the `number` of the solve that found it."""

    variant: Variant
    best: Plan | None = None
    rank: Rank = _NO_PLAN
    number: int = 0
    searched: float = 0
    seconds_to_best: float | None = None

    def is_beaten(self, rank: Rank, number: int) -> bool:
        """Ties go to the earlier solve, so the outcome does not depend on which of them finished first."""
        return (rank, number) < (self.rank, self.number)

    def consider(self, plan: Plan, number: int) -> None:
        if self.is_beaten(plan.rank, number):
            self.best, self.rank, self.number = plan, plan.rank, number

    @property
    def found(self) -> Found | None:
        return None if self.best is None or self.seconds_to_best is None else Found(self.best, self.seconds_to_best)


def solve_together(
    variants: Sequence[Variant],
    effort: Effort,
    pool: Pool,
    *,
    start: Plan | None = None,
    report: Callable[[list[Found | None], float], None] | None = None,
    stop: threading.Event | None = None,
) -> list[Found | None]:
    """The best plan of each variant; None where `stop` came before its first round was over."""
    records = [_Record(variant) for variant in variants]
    if start is not None:
        _offer(start, -1, records, {})
    spent = 0.0
    for turn, (origin, share) in enumerate(ROUNDS):
        first = turn * len(records)
        tasks = [
            effort.task(record.variant.instance, share, first + index, _start(origin, record, records))
            for index, record in enumerate(records)
        ]
        to_beat = [record.rank if turn else _NO_PLAN for record in records]
        for index, result in as_finished(pool, tasks, stop):
            record, plan = records[index], result.plan
            if (len(plan.unserved), plan.cost + TOLERANCE) < to_beat[index]:
                record.seconds_to_best = record.searched + result.seconds_to_best
                record.consider(plan, first + index)
                _offer(plan, first + index, records, {record.variant.pricing: plan.rank})
            record.searched += result.seconds
            spent += share / len(records)
            if report:
                report([record.found for record in records], min(1, round(spent, 9)))
    return [record.found for record in records]


def _offer(plan: Plan, number: int, records: Sequence[_Record], ranks: dict[Hashable, Rank]) -> None:
    for record in records:
        known = ranks.get(record.variant.pricing)
        if (known is None or record.is_beaten(known, number)) and (
            carried := refit_plan(record.variant.instance, plan)
        ):
            ranks[record.variant.pricing] = carried.rank
            record.consider(carried, number)


def _start(origin: Origin, own: _Record, records: Sequence[_Record]) -> Plan | None:
    if origin == "nothing":
        return None
    if origin == "own" or not own.variant.neighbours:
        return own.best
    lenders = records if origin == "anyone" else [records[index] for index in own.variant.neighbours]
    better = min([own, *lenders], key=lambda record: record.rank).best
    # A plan that fits has been offered already, and was no better at this variant's prices.
    return own.best if better is None or refit_plan(own.variant.instance, better) else better


def grid_neighbours(grid: Sequence[tuple[float, ...]]) -> list[list[int]]:
    """For each point, the indices of those one step away along one axis."""
    axes = [sorted(set(values)) for values in zip(*grid, strict=True)]
    steps = [[axis.index(value) for axis, value in zip(axes, point, strict=True)] for point in grid]
    return [[index for index, other in enumerate(steps) if math.dist(point, other) == 1] for point in steps]
