"""Getting the solver ready in the background, once for the whole server."""

import contextlib
import os
import subprocess
import sys
import threading
import time
from functools import cache

from trbot import solver
from trbot.ui.work.jobs import Job

COMPILING = "Compiling the solver for this computer. It takes about half a minute, and happens only once."

_USUAL_COMPILE_SECONDS = 35
_POLL_SECONDS = 0.1
_NICENESS = 5


class _Loading:
    """Compiling holds Python's lock and would stall every page, so another process does it, into the cache."""

    def __init__(self) -> None:
        self.compiling_since: float | None = None
        self.ended = threading.Event()
        threading.Thread(target=self._load, name="trbot-solver", daemon=True).start()

    def _load(self) -> None:
        try:
            if not solver.is_compiled():
                self.compiling_since = time.monotonic()
                _compile_in_another_process()
            solver.compile_solver()  # which compiles after all, if that process failed or could write no cache
        finally:
            self.ended.set()


_starting = threading.Lock()
_only_loading = cache(_Loading)


def _loading() -> _Loading:
    with _starting:
        return _only_loading()


def start_loading() -> None:
    """Begin before any job asks for the solver."""
    _loading()


def ready_solver(job: Job) -> None:
    """Wait for the solver, and say in the job's message whether it is being compiled. Stop ends the wait at once."""
    loading = _loading()
    while not loading.ended.is_set():
        if (since := loading.compiling_since) is None:
            job.report("Loading the solver", 0)
        else:
            job.report(COMPILING, min((time.monotonic() - since) / _USUAL_COMPILE_SECONDS, 0.95))
        loading.ended.wait(_POLL_SECONDS)


def is_compiling() -> bool:
    """Whether a search would first have to wait for the compile."""
    return not _loading().ended.is_set() and not solver.is_compiled()


def _compile_in_another_process() -> None:
    command = [sys.executable, "-P", "-m", __name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with (
        contextlib.suppress(OSError),
        subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as process,
    ):
        process.wait()


def _compile_for_the_server() -> None:
    def end_with_the_server() -> None:
        os.read(sys.stdin.fileno(), 1)  # the pipe closes however the server ends
        os._exit(1)

    threading.Thread(target=end_with_the_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    solver.compile_solver()


if __name__ == "__main__":
    _compile_for_the_server()
