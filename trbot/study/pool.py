"""Where a study's solves run: on this machine's threads, unless a cluster is named."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from trbot.model import Instance, Plan

if TYPE_CHECKING:
    from trbot.solver import Progress, Result

LOOK_EVERY = 0.1  # seconds


@dataclass(frozen=True)
class SolveTask:
    """One solve, as plain data that can travel to another machine."""

    instance: Instance
    seconds: float | None
    iterations: int | None
    seed: int
    start: Plan | None

    def run(
        self, workers: int, stop: threading.Event, progress: "Callable[[Progress], None] | None" = None
    ) -> "Result":
        from trbot.solver import solve  # Numba takes a moment to import, and reading a kept study does not need it

        limits: dict[str, Any] = {"seconds": self.seconds, "iterations": self.iterations}
        return solve(
            self.instance, **limits, seed=self.seed, workers=workers, start=self.start, stop=stop, progress=progress
        )


class Pool(Protocol):
    def submit(self, tasks: Sequence[SolveTask]) -> "list[Future[Result]]": ...

    def check(self) -> None:
        """Raise if the work can no longer be done."""

    def close(self) -> None:
        """End whatever is still running."""


class Threads:
    """The solver releases the GIL, so threads use every core."""

    def __init__(self) -> None:
        self._cores = cores()
        self._executor = ThreadPoolExecutor(self._cores, "trbot-study")
        self._closed = threading.Event()

    def submit(self, tasks: Sequence[SolveTask]) -> "list[Future[Result]]":
        # Spare cores go to timed solves only: counted ones must give the same plans on any machine.
        workers = 1 if tasks[0].seconds is None else max(1, self._cores // len(tasks))
        return [self._executor.submit(task.run, workers, self._closed) for task in tasks]

    def check(self) -> None:
        pass

    def close(self) -> None:
        self._closed.set()
        self._executor.shutdown(cancel_futures=True)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def open_pool(scheduler: str | None) -> closing[Pool]:
    if not scheduler:
        return closing(Threads())
    from trbot.study.cluster import Cluster

    return closing(Cluster(scheduler))


def as_finished(pool: Pool, tasks: Sequence[SolveTask], stop: threading.Event | None) -> "Iterator[tuple[int, Result]]":
    """Each task's index and result as it comes, until all are done or `stop` is set."""
    if stop and stop.is_set():
        return
    pending = {future: index for index, future in enumerate(pool.submit(tasks))}
    while pending and not (stop and stop.is_set()):
        done, _ = wait(pending, LOOK_EVERY, FIRST_COMPLETED)
        pool.check()
        if done:  # one at a time, so that a stop is seen between any two
            future = min(done, key=pending.__getitem__)
            yield pending.pop(future), future.result()
