"""The workers of one solve, its budget, and the best solution that they have found."""

import math
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from trbot.solver.parameters import for_first_plan
from trbot.solver.problem import Task
from trbot.solver.run_control import REPORT_EVERY, RunControl
from trbot.solver.search_state import SearchJob, SearchState
from trbot.solver.solution import EventRoute, Solution, join

_SLICE = 0.02  # seconds in the kernel between looks at the clock and at Stop
_RELAXED = 0.7  # of a job with a relaxation
_AFTER_RELAXATION = 0.2  # of its temperature


@dataclass(frozen=True)
class JobResult:
    """The best solution that a job found, and the one at which it ended."""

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
    """`count` threads that run searches. With a limit in iterations, nothing depends on the clock."""

    def __init__(self, task: Task, control: RunControl, iterations: int | None, seed: int, count: int) -> None:
        self.task, self.count = task, count
        self.random = np.random.default_rng(seed % 2**64)
        self.best = Solution(unserved=len(task.members) + 1)
        self._control, self._limit = control, iterations
        self._states = [SearchState(task) for _ in range(count)]
        self._counts = [0] * count
        self._threads = ThreadPoolExecutor(count, thread_name_prefix="trbot-search")
        self._closed = threading.Event()
        self._began, self._reports = control.seconds, True
        left_out = np.delete(task.customers["skip_cost"], task.members)
        self._impossible = int(np.isinf(left_out).sum()), float(left_out[np.isfinite(left_out)].sum())

    def on_task(self, task: Task) -> "Workers":
        """The same threads and budget, for searches whose costs are not the instance's, and so are never reported."""
        others = copy(self)
        others.task, others._states = task, [SearchState(task) for _ in range(self.count)]
        others._reports = False
        return others

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown()

    @property
    def iterations(self) -> int:
        return sum(self._counts)

    @property
    def spent(self) -> float:
        """The fraction of the budget that is gone; all of it after a Stop."""
        if self._control.over:
            return 1
        if self._limit is None:
            return (self._control.seconds - self._began) / (self._control.limit - self._began)
        return self.iterations / self._limit if self._limit else 1

    @property
    def expected_iterations(self) -> float:
        """In the whole solve, at the pace so far."""
        return self.iterations / max(self.spent, 1e-9) if self._limit is None else self._limit

    def whole_job(self, routes: Sequence[EventRoute]) -> SearchJob:
        """A job for all the customers, with every truck on offer."""
        return SearchJob(tuple(routes), self.task.members, self.task.trucks, self.task.fleet_limits)

    def complete(self, routes: Sequence[EventRoute], *, serve_optional: bool = False) -> Solution:
        """Repair the routes, and insert whoever is missing, with every truck on offer."""
        state = self._states[0]
        if not routes and (narrower := for_first_plan(self.task.problem)):
            state.adopt(replace(self.whole_job(()), variant=narrower), self._new_seed(), serve_optional=serve_optional)
            routes = state.best().routes
        state.adopt(self.whole_job(routes), self._new_seed(), serve_optional=serve_optional)
        self._keep(solution := state.best())
        return solution

    def run(self, jobs: Sequence[SearchJob], until: float, *, parts: bool = False) -> list[JobResult]:
        """Run the jobs until this fraction of the budget is spent. They are rival plans, or the `parts` of one."""
        results: list[JobResult] = []
        while waiting := jobs[len(results) :]:
            wave = waiting[: self.count]
            share = self._share(until, len(wave), len(waiting))
            running = [
                self._threads.submit(self._work, worker, job, share, self._new_seed(), not parts)
                for worker, job in enumerate(wave)
            ]
            while wait(running, REPORT_EVERY).not_done:
                self._control.report(self.iterations, self.spent)
            results += [future.result() for future in running]
        for solution in [join([each.best for each in results])] if parts else [each.best for each in results]:
            self._keep(solution)
        return results

    def _new_seed(self) -> int:
        return int(self.random.integers(2**63))

    def _keep(self, solution: Solution) -> None:
        if solution.rank < self.best.rank:
            self.best = solution
            self._found(*solution.rank, solution.penalty)
        self._control.report(self.iterations, min(self.spent, 0.999))

    def _found(self, unserved: int, cost: float, penalty: float) -> None:
        impossible, skip_cost = self._impossible
        if self._reports:
            self._control.found(unserved + impossible, cost + skip_cost, penalty + skip_cost)

    def _share(self, until: float, wave: int, waiting: int) -> _Share:
        if self._limit is not None:
            left = self._limit - self.iterations
            wanted = math.ceil((until * self._limit - self.iterations) / waiting)
            return _Share(min(max(wanted, 1), math.ceil(left / wave)), math.inf)
        now, end = self._control.seconds, self._began + min(until, 1) * (self._control.limit - self._began)
        return _Share(None, now + (end - now) / math.ceil(waiting / wave))

    def _work(self, worker: int, job: SearchJob, share: _Share, seed: int, whole: bool) -> JobResult:
        state = self._states[worker]
        state.adopt(job, seed)
        if job.relaxation:
            relaxed, share = share.split(_RELAXED, self._control.seconds)
            self._anneal(worker, job, relaxed, report=False)
            state.adopt(replace(job, routes=state.best().routes, relaxation=None), seed + 1)
            job = replace(job, hot=max(job.hot * _AFTER_RELAXATION, job.cold))
        self._anneal(worker, job, share, report=whole)
        return JobResult(state.best(), state.current())

    def _anneal(self, worker: int, job: SearchJob, share: _Share, report: bool) -> None:
        state, control = self._states[worker], self._control
        began, done = control.seconds, 0
        while not (control.over or self._closed.is_set()):
            now = control.seconds
            if share.iterations is None:
                pace = 1 / state.iteration_seconds
                total, first = (share.deadline - began) * pace, (now - began) * pace
            else:
                total, first = share.iterations, done
            if first >= total:
                break
            count = math.ceil(min(total - first, _SLICE / state.iteration_seconds))
            state.anneal(first, count, total, job.hot, job.cold)
            done += count
            self._counts[worker] += count
            if report:
                self._found(*state.best_figures)
