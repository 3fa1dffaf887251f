"""Keeping a pool busy with several searches, each a sequence of solves in which one starts from another's plan."""

import threading
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from trbot.delays import OnTimeResult
from trbot.study.pool import LOOK_EVERY, Pool, SolveTask

T = TypeVar("T")
# A search yields the solves that it needs next, is sent their results in the same order, and returns what it found.
Solves = Generator[list[SolveTask], list[OnTimeResult], T]

_AHEAD = 2  # solves that wait in the pool, so that it has work while the next day is prepared


@dataclass
class _Waiting(Generic[T]):
    search: Solves[T]
    futures: list[Future[Any]]


def run_searches(searches: Iterable[Solves[T]], pool: Pool, stop: threading.Event | None) -> Iterator[T]:
    """What each search finds, as it finishes, until all are done or `stop` is set. They begin in the order given."""
    to_begin = iter(searches)
    waiting: list[_Waiting[T]] = []
    while not (stop and stop.is_set()):
        pool.check()
        unfinished = [future for entry in waiting for future in entry.futures if not future.done()]
        if ready := next((entry for entry in waiting if not set(entry.futures) & set(unfinished)), None):
            waiting.remove(ready)
            pool.check()  # a cluster explains a failed solve better than its future does
            yield from _advance(ready.search, [future.result() for future in ready.futures], pool, waiting)
        elif len(unfinished) < pool.slots + _AHEAD and (search := next(to_begin, None)):
            yield from _advance(search, None, pool, waiting)
        elif unfinished:
            wait(unfinished, LOOK_EVERY, FIRST_COMPLETED)
        else:
            return


def _advance(search: Solves[T], results: Any, pool: Pool, waiting: list[_Waiting[T]]) -> Iterator[T]:
    try:
        tasks = search.send(results)
    except StopIteration as ended:
        yield ended.value
    else:
        waiting.append(_Waiting(search, [pool.submit_one(task) for task in tasks]))
