"""A study's solves on a Dask cluster. Its workers need the same release of trbot, and no street data."""

import contextlib
import re
import threading
import time
import uuid
from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from trbot.delays import OnTimeResult
from trbot.errors import InputError, TrbotError
from trbot.model.fields import shown
from trbot.solver import Progress
from trbot.study.solve_task import SolveTask

CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 30  # long enough for a cluster to replace its last worker
ASK_EVERY = 0.5  # seconds

_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[\da-f:]+\]):(?P<port>\d{1,5})", re.ASCII)


class Cluster:
    """A `Pool` on the Dask cluster at an address. Dask runs a solve again on another worker if its own dies."""

    def __init__(self, address: str) -> None:
        if not (parts := _ADDRESS.fullmatch(address)) or not 0 < int(parts["port"]) < 2**16:
            raise InputError(f"The scheduler's address must be like tcp://127.0.0.1:8786, not {shown(address)}.")
        try:
            import distributed
        except ImportError as error:
            raise TrbotError('A scheduler needs Dask. Install it with: pip install "dask[distributed]"') from error
        self._address = address
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise TrbotError(
                f"No Dask scheduler answers at {address}. Check the address, or leave it out to use this machine."
            ) from error
        # Cancelling does not reach a solve that has begun, so each one watches this flag.
        self._wanted = distributed.Event(f"trbot-{uuid.uuid4().hex}", client=self._client)
        self._wanted.set()
        self._executor = self._client.get_executor(pure=False)
        self._futures: list[Future[OnTimeResult]] = []
        self._staffed_at = self._asked_at = time.monotonic()

    @property
    def slots(self) -> int:
        return max(1, self._threads())

    def submit(self, tasks: Sequence[SolveTask]) -> list[Future[OnTimeResult]]:
        return [self.submit_one(task) for task in tasks]

    def submit_one(self, task: SolveTask) -> Future[OnTimeResult]:
        self._futures.append(self._executor.submit(_solve, task, self._wanted.name))
        return self._futures[-1]

    def check(self) -> None:
        if self._client.status != "running" or any(future.cancelled() for future in self._futures):
            raise self._failure("was lost")
        for future in [future for future in self._futures if future.done()]:
            self._futures.remove(future)
            if (error := future.exception()) and not isinstance(error, TrbotError):
                raise self._failure(f"could not run a solve ({type(error).__name__}: {error})") from error
        if time.monotonic() - self._asked_at >= ASK_EVERY:
            self._asked_at = time.monotonic()
            if self._threads():
                self._staffed_at = self._asked_at
            elif self._asked_at - self._staffed_at > WORKERLESS_SECONDS:
                raise self._failure("has no workers")

    def close(self) -> None:
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                self._client.sync(self._client.scheduler.event_clear, name=self._wanted.name, callback_timeout=2)
        self._client.close()

    def _threads(self) -> int:
        try:
            return int(sum(self._client.nthreads(callback_timeout=CONNECT_SECONDS).values()))
        except (OSError, AttributeError) as error:  # the client drops its scheduler when the connection breaks
            raise self._failure("was lost") from error

    def _failure(self, cause: str) -> TrbotError:
        return TrbotError(
            f"The Dask cluster at {self._address} {cause}. "
            "Start its scheduler and workers, with this release of trbot installed, or use this machine."
        )


def _solve(task: SolveTask, flag: str) -> OnTimeResult:
    """Runs on a worker, in one of its threads."""
    import distributed

    wanted: Any = distributed.Event(flag, client=distributed.get_client())
    stop, asked_at = threading.Event(), time.monotonic()

    def watch(_: Progress) -> None:
        nonlocal asked_at
        if time.monotonic() - asked_at >= ASK_EVERY:
            asked_at = time.monotonic()
            if not wanted.is_set():
                stop.set()

    return task.run(1, stop, watch)
