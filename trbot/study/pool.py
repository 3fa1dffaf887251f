"""Where a study's solves run: on this machine's threads, unless a cluster is named."""

import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from typing import Protocol

from trbot.delays import OnTimeResult
from trbot.study.cluster import Cluster
from trbot.study.solve_task import SolveTask

__all__ = ["LOOK_EVERY", "Pool", "SolveTask", "Threads", "as_finished", "cores", "open_pool"]

LOOK_EVERY = 0.1  # seconds


class Pool(Protocol):
    """Runs solves side by side. Tasks may be added while others run."""

    @property
    def slots(self) -> int:
        """How many solves run at once."""

    def submit(self, tasks: Sequence[SolveTask]) -> list[Future[OnTimeResult]]:
        """Start a batch of tasks, which may share out the cores that it would leave idle."""

    def submit_one(self, task: SolveTask) -> Future[OnTimeResult]:
        """Start a task on one thread."""

    def check(self) -> None:
        """Raise if the work can no longer be done."""

    def close(self) -> None:
        """End whatever is still running."""


class Threads:
    """A `Pool` on this machine. The solver releases the GIL, so threads use every core."""

    def __init__(self) -> None:
        self.slots = cores()
        self._executor = ThreadPoolExecutor(self.slots, "trbot-study")
        self._closed = threading.Event()

    def submit(self, tasks: Sequence[SolveTask]) -> list[Future[OnTimeResult]]:
        # Spare cores go to timed solves only: counted ones must give the same plans on any machine.
        workers = 1 if tasks[0].seconds is None else max(1, self.slots // len(tasks))
        return [self._executor.submit(task.run, workers, self._closed) for task in tasks]

    def submit_one(self, task: SolveTask) -> Future[OnTimeResult]:
        return self._executor.submit(task.run, 1, self._closed)

    def check(self) -> None:
        pass

    def close(self) -> None:
        self._closed.set()
        self._executor.shutdown(cancel_futures=True)


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def open_pool(scheduler: str | None) -> closing[Pool]:
    """A pool for a `with` block: the Dask cluster at this address, or this machine's threads if there is none."""
    return closing(Cluster(scheduler) if scheduler else Threads())


def as_finished(
    pool: Pool, tasks: Sequence[SolveTask], stop: threading.Event | None
) -> Iterator[tuple[int, OnTimeResult]]:
    """Each task's index and result as it comes, until all are done or `stop` is set."""
    if stop and stop.is_set():
        return
    pending = {future: index for index, future in enumerate(pool.submit(tasks) if tasks else ())}
    while pending and not (stop and stop.is_set()):
        done, _ = wait(pending, LOOK_EVERY, FIRST_COMPLETED)
        pool.check()
        if done:  # one at a time, so that a stop is seen between any two
            future = min(done, key=pending.__getitem__)
            yield pending.pop(future), future.result()
