"""Solving variants of one day together, so that their differences are not search noise.

Every gain is offered to every variant at once, so a variant that allows all that another does is never worse.
A plan that does not fit a tighter variant still reaches it, repaired, as the start of one of its later rounds.
"""

import math
import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from trbot.delays import Judged, OnTimeResult, OnTimeTarget, judge_plan
from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.carrying import refit_plan
from trbot.model.fields import require_number, require_whole
from trbot.model.instance import TOLERANCE
from trbot.study.pin_prices import has_pins, unpinned
from trbot.study.pool import Pool, as_finished
from trbot.study.solve_task import SolveTask

Origin = Literal["nothing", "anyone", "own", "neighbour"]
# Whose plan a round starts from, and its share of the effort. Two rounds start from nothing: their difference is the
# search's noise. The last borrows, to pass on the luck of the one before.
ROUNDS: tuple[tuple[Origin, float], ...] = (
    ("nothing", 0.25),
    ("nothing", 0.25),
    ("anyone", 0.2),
    ("own", 0.15),
    ("neighbour", 0.15),
)
_PIN_SHARE = 0.25  # of the effort, for each of the two further rounds that price a variant's pins
LONGEST = 24 * 3600

Rank = tuple[float, float, float]
_NO_PLAN: Rank = (math.inf, math.inf, math.inf)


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

    A plan has the same cost and times in all variants of one `pricing`, which saves pricing it where it cannot win.
    A variant that is not `searched` only takes over plans: those of its pricing and of its neighbours.
    `known` is a plan from an earlier study.
    """

    instance: Instance
    pricing: Hashable
    neighbours: Sequence[int] = ()
    target: OnTimeTarget = field(default_factory=lambda: OnTimeTarget(0))
    searched: bool = True
    known: Plan | None = None


@dataclass(frozen=True)
class Found:
    """A variant's best plan, and its replayed `on_time` share.

    `seconds_to_best` is how long its own search ran up to its last gain. `fresh_starts` are what its searches from
    nothing found, each alone. `unpinned` is the plan found without its pins and locks, if it has any.
    """

    plan: Plan
    seconds_to_best: float
    on_time: float = 1
    rank: Rank = _NO_PLAN
    fresh_starts: tuple[Judged, ...] = ()
    unpinned: Plan | None = None


@dataclass
class _Record:
    """A variant's best plan, and the `number` of the solve that found it."""

    variant: Variant
    best: Judged | None = None
    number: int = 0
    searched: float = 0
    seconds_to_best: float | None = None
    risk_price: float = 0
    fresh_starts: tuple[Judged, ...] = ()
    unpinned: Plan | None = None

    @property
    def rank(self) -> Rank:
        return self.best.rank if self.best else _NO_PLAN

    @property
    def found(self) -> Found | None:
        if self.best is None or (self.variant.searched and self.seconds_to_best is None):
            return None
        best, seconds = self.best, self.seconds_to_best or 0
        return Found(best.plan, seconds, best.on_time, self.rank, self.fresh_starts, self.unpinned)

    def judged(self, plan: Plan, on_time: float) -> Judged:
        return Judged(plan, on_time, self.variant.target.shortfall(on_time))

    def is_beaten(self, judged: Judged, number: int) -> bool:
        """Ties go to the earlier solve, so the outcome does not depend on which of them finished first."""
        return (judged.rank, number) < (self.rank, self.number)

    def consider(self, judged: Judged, number: int) -> None:
        if self.is_beaten(judged, number):
            self.best, self.number = judged, number

    def take_result(self, result: OnTimeResult, origin: Origin, to_beat: Rank) -> Judged | None:
        """Note one of the variant's own solves. Returns its plan if that beats `to_beat` by more than rounding."""
        judged = self.judged(result.plan, result.on_time)
        unserved, shortfall, cost = judged.rank
        is_gain = (unserved, shortfall, cost + TOLERANCE) < to_beat
        if is_gain:
            self.seconds_to_best, self.risk_price = self.searched + result.seconds_to_best, result.risk_price
        if origin == "nothing":
            self.fresh_starts += (judged,)
        self.searched += result.seconds
        return judged if is_gain else None


def solve_together(
    variants: Sequence[Variant],
    effort: Effort,
    pool: Pool,
    *,
    start: Plan | None = None,
    report: Callable[[list[Found | None], float], None] | None = None,
    stop: threading.Event | None = None,
) -> list[Found | None]:
    """The best plan of each variant; None where `stop` came before its first round was over.

    `report` gets the same after each solve, with the share of the effort that is spent.
    """
    records = [_Record(variant) for variant in variants]
    _offer_known_plans(records, start)
    searched = [index for index, variant in enumerate(variants) if variant.searched]
    pinned = [index for index in searched if has_pins(variants[index].instance)]
    spent, whole = 0.0, len(searched) + 2 * _PIN_SHARE * len(pinned)

    def spend(share: float) -> None:
        nonlocal spent
        spent += share / whole
        if report:
            report([record.found for record in records], min(1, round(spent, 9)))

    def take(index: int, result: OnTimeResult, number: int, origin: Origin, to_beat: Rank) -> None:
        record = records[index]
        if gain := record.take_result(result, origin, to_beat):
            record.consider(gain, number)
            takers = [other for other in records if _takes_from(other.variant, record.variant, index)]
            _offer(gain.plan, number, takers, {record.variant.pricing: gain})

    for turn, (origin, share) in enumerate(ROUNDS):
        first = turn * len(searched)
        tasks = [_task(effort, share, first + at, origin, records[index], records) for at, index in enumerate(searched)]
        to_beat = [records[index].rank if turn else _NO_PLAN for index in searched]
        for at, result in as_finished(pool, tasks, stop):
            take(searched[at], result, first + at, origin, to_beat[at])
            spend(share)

    # Without the pins, and from there with them again: or the luck of a further search would be blamed on them.
    first, free = len(ROUNDS) * len(searched), dict[int, Plan]()
    tasks = [_task(effort, _PIN_SHARE, first + at, "own", records[index], records) for at, index in enumerate(pinned)]
    for at, result in as_finished(pool, [replace(task, instance=unpinned(task.instance)) for task in tasks], stop):
        free[at] = result.plan
        spend(_PIN_SHARE)
    to_beat = [records[index].rank for index in pinned]
    for at, result in as_finished(pool, [replace(task, start=free.get(at)) for at, task in enumerate(tasks)], stop):
        take(pinned[at], result, first + at, "own", to_beat[at])
        records[pinned[at]].unpinned = free.get(at)
        spend(_PIN_SHARE)
    return [record.found for record in records]


def _takes_from(variant: Variant, lender: Variant, lender_index: int) -> bool:
    return variant.searched or variant.pricing == lender.pricing or lender_index in variant.neighbours


def _offer_known_plans(records: Sequence[_Record], start: Plan | None) -> None:
    """The best go first, so that most of the others need no pricing."""
    known = {record.variant.known: record.variant.pricing for record in records if record.variant.known}
    for plan in sorted(known, key=lambda plan: plan.rank):
        takers = (record for record in records if record.variant.pricing == known[plan] or record.variant.known == plan)
        _offer(plan, -1, list(takers), {})
    if start is not None:
        _offer(start, -1, records, {})


def _offer(plan: Plan, number: int, records: Sequence[_Record], priced: dict[Hashable, Judged]) -> None:
    """Give the plan to each record that it fits and improves. `priced` holds what is known of it, by pricing."""
    for record in records:
        variant, alike = record.variant, priced.get(record.variant.pricing)
        if alike and not record.is_beaten(record.judged(alike.plan, alike.on_time), number):
            continue
        carried = refit_plan(variant.instance, plan)
        if carried and record.is_beaten(record.judged(carried, 1), number):  # even if always on time
            same = alike and math.isclose(alike.plan.cost, carried.cost, rel_tol=1e-12)
            judged = (
                record.judged(carried, alike.on_time)
                if alike and same
                else judge_plan(variant.instance, carried, variant.target)
            )
            record.consider(judged, number)
            priced.setdefault(variant.pricing, judged)


def _task(
    effort: Effort, share: float, number: int, origin: Origin, own: _Record, records: Sequence[_Record]
) -> SolveTask:
    task = effort.task(own.variant.instance, share, number, _start(origin, own, records))
    own_plan = own.best is not None and task.start is own.best.plan and not own.best.shortfall
    return replace(task, target=own.variant.target, risk_price=own.risk_price if own_plan else 0)


def _start(origin: Origin, own: _Record, records: Sequence[_Record]) -> Plan | None:
    if origin == "nothing" or own.best is None:
        return None
    if origin == "own" or not own.variant.neighbours:
        return own.best.plan
    lenders = records if origin == "anyone" else [records[index] for index in own.variant.neighbours]
    offered = [own.judged(lender.best.plan, lender.best.on_time) for lender in lenders if lender.best]
    better = min([own.best, *offered], key=lambda judged: judged.rank).plan
    # A plan that fits has been offered already, and was no better at this variant's prices.
    return own.best.plan if better is own.best.plan or refit_plan(own.variant.instance, better) else better


def grid_neighbours(grid: Sequence[tuple[float, ...]]) -> list[list[int]]:
    """For each point, the indices of those one step away along one axis."""
    axes = [sorted(set(values)) for values in zip(*grid, strict=True)]
    steps = [[axis.index(value) for axis, value in zip(axes, point, strict=True)] for point in grid]
    return [[index for index, other in enumerate(steps) if math.dist(point, other) == 1] for point in steps]
