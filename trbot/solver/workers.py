"""The workers of one solve, its budget, and the best plan that they have found."""

import math
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

import numpy as np

from trbot.solver.kernel.records import Problem
from trbot.solver.neighbours import Indices
from trbot.solver.problem import Task
from trbot.solver.run_control import REPORT_EVERY, RunControl
from trbot.solver.search_state import SearchState
from trbot.solver.solution import EventRoute, Solution, join

_SLICE = 0.02  # seconds in the kernel between looks at the clock and at Stop
_SLANTED = 0.7  # of a job with a slant
_AFTER_SLANT = 0.2  # of its heat


@dataclass(frozen=True)
class SearchJob:
    """Anneal these tours and the other `members`, with at most so many trucks; at first under the `slant`, if any."""

    tours: tuple[EventRoute, ...]
    members: Indices
    trucks: int
    hot: float = 1
    cold: float = 1
    slant: Problem | None = None


@dataclass(frozen=True)
class JobResult:
    best: Solution
    last: Solution


@dataclass(frozen=True)
class _Share:
    """A job's part of the budget: so many iterations, or else the time until a deadline."""

    iterations: int | None
    deadline: float

    def split(self, fraction: float, now: float) -> tuple["_Share", "_Share"]:
        if self.iterations is None:
            return _Share(None, now + (self.deadline - now) * fraction), self
        first = int(self.iterations * fraction)
        return _Share(first, math.inf), _Share(self.iterations - first, math.inf)


class Workers:
    """With a limit in iterations, nothing that it does depends on the clock."""

    def __init__(self, task: Task, watch: RunControl, iterations: int | None, seed: int, workers: int) -> None:
        self.task, self.workers = task, workers
        self.random = np.random.default_rng(seed % 2**64)
        self.best = Solution(unserved=len(task.members) + 1)
        self._watch, self._limit = watch, iterations
        self._walkers = [SearchState(task) for _ in range(workers)]
        self._counts = [0] * workers
        self._threads = ThreadPoolExecutor(workers, thread_name_prefix="trbot-search")
        self._closed = threading.Event()
        self._began = watch.seconds

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown()

    @property
    def iterations(self) -> int:
        return sum(self._counts)

    @property
    def spent(self) -> float:
        """The fraction of the budget that is gone; all of it after a Stop."""
        if self._watch.over:
            return 1
        if self._limit is None:
            return (self._watch.seconds - self._began) / (self._watch.limit - self._began)
        return self.iterations / self._limit if self._limit else 1

    @property
    def expected_iterations(self) -> float:
        """In the whole solve, at the pace so far."""
        return self.iterations / max(self.spent, 1e-9) if self._limit is None else self._limit

    def complete(self, tours: Sequence[EventRoute]) -> Solution:
        """Mend the tours, and insert whoever is missing, with every truck on offer."""
        walker = self._walkers[0]
        walker.adopt(tours, self.task.members, self.task.trucks, self._new_seed())
        self._keep(draft := walker.best())
        return draft

    def run(self, jobs: Sequence[SearchJob], until: float, *, parts: bool = False) -> list[JobResult]:
        """Run the jobs until this fraction of the budget is spent. They are rival plans, or the `parts` of one."""
        outcomes: list[JobResult] = []
        while waiting := jobs[len(outcomes) :]:
            wave = waiting[: self.workers]
            share = self._share(until, len(wave), len(waiting))
            running = [
                self._threads.submit(self._work, worker, job, share, self._new_seed(), not parts)
                for worker, job in enumerate(wave)
            ]
            while wait(running, REPORT_EVERY).not_done:
                self._watch.report(self.iterations, self.spent)
            outcomes += [future.result() for future in running]
        for draft in [join([each.best for each in outcomes])] if parts else [each.best for each in outcomes]:
            self._keep(draft)
        return outcomes

    def _new_seed(self) -> int:
        return int(self.random.integers(2**63))

    def _keep(self, draft: Solution) -> None:
        if draft.rank < self.best.rank:
            self.best = draft
            self._found(*draft.rank)
        self._watch.report(self.iterations, min(self.spent, 0.999))

    def _found(self, unserved: int, cost: float) -> None:
        self._watch.found(unserved + len(self.task.instance.customers) - len(self.task.members), cost)

    def _share(self, until: float, wave: int, waiting: int) -> _Share:
        if self._limit is not None:
            left = self._limit - self.iterations
            wanted = math.ceil((until * self._limit - self.iterations) / waiting)
            return _Share(min(max(wanted, 1), math.ceil(left / wave)), math.inf)
        now, end = self._watch.seconds, self._began + min(until, 1) * (self._watch.limit - self._began)
        return _Share(None, now + (end - now) / math.ceil(waiting / wave))

    def _work(self, worker: int, job: SearchJob, share: _Share, seed: int, whole: bool) -> JobResult:
        walker = self._walkers[worker]
        walker.adopt(job.tours, job.members, job.trucks, seed, job.slant)
        if job.slant:
            slanted, share = share.split(_SLANTED, self._watch.seconds)
            self._anneal(worker, job, slanted, report=False)
            walker.adopt(walker.best().tours, job.members, job.trucks, seed + 1)
            job = replace(job, hot=max(job.hot * _AFTER_SLANT, job.cold))
        self._anneal(worker, job, share, report=whole)
        return JobResult(walker.best(), walker.current())

    def _anneal(self, worker: int, job: SearchJob, share: _Share, report: bool) -> None:
        walker, watch = self._walkers[worker], self._watch
        began, done = watch.seconds, 0
        while not (watch.over or self._closed.is_set()):
            now = watch.seconds
            if share.iterations is None:
                pace = 1 / walker.iteration_seconds
                total, first = (share.deadline - began) * pace, (now - began) * pace
            else:
                total, first = share.iterations, done
            if first >= total:
                break
            count = math.ceil(min(total - first, _SLICE / walker.iteration_seconds))
            walker.anneal(first, count, total, job.hot, job.cold)
            done += count
            self._counts[worker] += count
            if report:
                self._found(*walker.best_rank)
