"""Work in the background. A job belongs to a workspace and not to a browser tab, so a reload finds it again."""

import logging
import os
import threading
from collections.abc import Callable
from functools import cache

from trbot.errors import InputError, TrbotError

UNEXPECTED = "Something went wrong inside trbot. Your work is safe; the server's log has the details."
QUEUED = "Waiting for other jobs on this server to finish"

_USUAL_CAP = 4
_LOOK_EVERY = 0.05  # seconds


class StoppedError(Exception):
    """Ends a job that has nothing to keep."""


class Job:
    """`work` runs on a thread of its own, once the job that it `follows` has ended and the server has room."""

    def __init__(self, work: Callable[["Job"], None], message: str, *, follows: "Job | None" = None) -> None:
        self.message, self.fraction = message, 0.0
        self.curve: list[tuple[float, float]] | None = None  # seconds and best cost, of a search long enough to watch
        self.error: str | None = None
        self.stop = threading.Event()
        self._ended = threading.Event()
        threading.Thread(target=self._run, args=(work, follows), name="trbot-job", daemon=True).start()

    @property
    def running(self) -> bool:
        return not self._ended.is_set()

    @property
    def succeeded(self) -> bool:
        return not (self.running or self.error or self.stop.is_set())

    def wait(self, seconds: float | None = None) -> bool:
        return self._ended.wait(seconds)

    def report(self, message: str, fraction: float) -> None:
        """A progress callback for steps that cannot be told to stop: it ends them instead."""
        if self.stop.is_set():
            raise StoppedError
        self.message, self.fraction = message, fraction

    def _run(self, work: Callable[["Job"], None], follows: "Job | None") -> None:
        try:
            if follows:
                follows.wait()
            self._take_a_place()
            try:
                work(self)
            finally:
                places().release()
        except StoppedError:
            pass
        except Exception as error:
            self.error = message_of(error)
        finally:
            self._ended.set()

    def _take_a_place(self) -> None:
        message = self.message
        while not places().acquire(timeout=_LOOK_EVERY):
            self.report(QUEUED, 0)
        self.message = message


@cache
def places() -> threading.Semaphore:
    """One for each job that may run at once, over all planners."""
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
