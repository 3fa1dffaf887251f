"""Solving variants of one day together, so that their differences are not search noise.

Each variant is searched in three rounds: from nothing; from a better neighbour's plan, repaired; and from its own best.
Every gain is offered to every variant at once. So a variant that allows all that another does is never worse.
"""

import math
import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.fields import require_number, require_whole
from trbot.model.instance import TOLERANCE
from trbot.study.pool import Pool, Task, as_finished
from trbot.study.sharing import carry

SHARES = (0.5, 0.25, 0.25)  # of a variant's effort, by round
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

    def task(self, instance: Instance, share: float, number: int, start: Plan | None) -> Task:
        """The study's `number`th solve. Each has its own seed, or variants that are alike would repeat one search."""
        seconds = None if self.seconds is None else self.seconds * share
        iterations = None if self.iterations is None else math.ceil(self.iterations * share)
        return Task(instance, seconds, iterations, (self.seed * 1009 + number) % 2**31, start)


@dataclass(frozen=True)
class Variant:
    """`neighbours` index the variants whose plans may start its second round.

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
    for turn, share in enumerate(SHARES):
        first = turn * len(records)
        tasks = [
            effort.task(record.variant.instance, share, first + index, _start(turn, record, records))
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
        if (known is None or record.is_beaten(known, number)) and (carried := carry(plan, record.variant.instance)):
            ranks[record.variant.pricing] = carried.rank
            record.consider(carried, number)


def _start(turn: int, own: _Record, records: Sequence[_Record]) -> Plan | None:
    if turn == 0:
        return None
    neighbours = [records[index] for index in own.variant.neighbours] if turn == 1 else []
    return min([own, *neighbours], key=lambda record: record.rank).best


def grid_neighbours(grid: Sequence[tuple[float, ...]]) -> list[list[int]]:
    """For each point, the indices of those one step away along one axis."""
    axes = [sorted(set(values)) for values in zip(*grid, strict=True)]
    steps = [[axis.index(value) for axis, value in zip(axes, point, strict=True)] for point in grid]
    return [[index for index, other in enumerate(steps) if math.dist(point, other) == 1] for point in steps]
