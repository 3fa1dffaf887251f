"""Work in the background. A job belongs to a workspace and not to a browser tab, so a reload finds it again."""

import logging
import os
import threading
import time
from collections.abc import Callable, Collection
from functools import cache

from trbot.errors import InputError, TrbotError

UNEXPECTED = "Something went wrong inside trbot. Your work is safe; the server's log has the details."
QUEUED = "Waiting for other jobs on this server to finish"

_USUAL_CAP = 4
_POLL_SECONDS = 0.05


class StoppedError(Exception):
    """Ends a job that has nothing to keep."""


class Job:
    """`work` runs on a thread of its own, once the job that it `follows` has ended and the server has room."""

    def __init__(self, work: Callable[["Job"], None], message: str, *, follows: "Job | None" = None) -> None:
        self.message, self.fraction = message, 0.0
        self.curve: list[tuple[float, float]] | None = None  # seconds and money, of a search long enough to watch
        self.interim_results = 0  # handed in while it runs; each makes the pages draw themselves again
        self.error: str | None = None
        self.stop_requested = threading.Event()
        self._ended = threading.Event()
        threading.Thread(target=self._run, args=(work, follows), name="trbot-job", daemon=True).start()

    @property
    def running(self) -> bool:
        """Whether the job is queued or at work."""
        return not self._ended.is_set()

    @property
    def succeeded(self) -> bool:
        """Whether the job has ended with no error, and was not stopped."""
        return not (self.running or self.error or self.stop_requested.is_set())

    def wait(self, seconds: float | None = None) -> bool:
        """Block until the job ends or the seconds pass. Returns whether it has ended."""
        return self._ended.wait(seconds)

    def report(self, message: str, fraction: float) -> None:
        """Record progress, `fraction` from 0 to 1. Raises `StoppedError` once Stop is pressed, to end the caller."""
        if self.stop_requested.is_set():
            raise StoppedError
        self.message, self.fraction = message, fraction

    def _run(self, work: Callable[["Job"], None], follows: "Job | None") -> None:
        try:
            if follows:
                follows.wait()
            self._wait_for_slot()
            try:
                work(self)
            finally:
                job_slots().release()
        except StoppedError:
            pass
        except Exception as error:
            self.error = message_of(error)
        finally:
            self._ended.set()

    def _wait_for_slot(self) -> None:
        message = self.message
        while not job_slots().acquire(timeout=_POLL_SECONDS):
            self.report(QUEUED, 0)
        self.message = message


def stop_and_wait(jobs: Collection[Job], patience_seconds: float) -> None:
    """Ask the jobs to stop, and wait for them to end, but no longer than this in all."""
    for job in jobs:
        job.stop_requested.set()
    deadline = time.monotonic() + patience_seconds
    for job in jobs:
        job.wait(max(deadline - time.monotonic(), 0))


@cache
def job_slots() -> threading.Semaphore:
    """A semaphore that caps the jobs running at once, over all planners, at TRBOT_MAX_JOBS."""
    cap = os.environ.get("TRBOT_MAX_JOBS") or str(_USUAL_CAP)
    if not cap.isdecimal() or int(cap) < 1:
        raise InputError(f"TRBOT_MAX_JOBS must be a whole number from 1 up, not {cap!r}.")
    return threading.Semaphore(int(cap))


def message_of(error: Exception) -> str:
    """What to tell the planner. A fault of our own goes to the log in full."""
    if isinstance(error, TrbotError):
        return str(error)
    logging.getLogger("trbot").error("Unexpected error", exc_info=error)
    return UNEXPECTED
