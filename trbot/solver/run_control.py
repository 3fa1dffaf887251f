"""The clock, the progress reports and the Stop signal of one run."""

import math
import threading
import time
from collections.abc import Callable

from trbot.model import Instance, Plan, make_schedule
from trbot.solver.result import Progress, Result

REPORT_EVERY = 0.1  # seconds

OnProgress = Callable[[Progress], None]


class RunControl:
    """Keeps the time, ends a run after `seconds` or once `stop` is set, and calls `progress`."""

    def __init__(self, seconds: float | None, progress: OnProgress | None, stop: threading.Event | None) -> None:
        self.limit = math.inf if seconds is None else seconds
        self._progress, self._stop = progress, stop
        self._began = time.perf_counter()
        self._reported = -math.inf
        self._best = (math.inf, math.inf)
        self._seconds_to_best = self._penalty = 0.0
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    @property
    def over(self) -> bool:
        return self.stopped or self.seconds >= self.limit

    def found(self, unserved: int, cost: float, penalty: float = 0) -> None:
        """Note a plan, and when it came if it is the best so far. Any thread may call this."""
        with self._lock:
            if (unserved, cost + 1e-6) < self._best:
                self._best, self._penalty, self._seconds_to_best = (unserved, cost), penalty, self.seconds

    def report(self, iterations: int = 0, fraction: float = 0) -> None:
        """Pass on the best plan so far, unless that was done a moment ago."""
        with self._lock:
            now, (unserved, cost), penalty = self.seconds, self._best, self._penalty
        if self._progress and math.isfinite(cost) and (fraction >= 1 or now - self._reported >= REPORT_EVERY):
            self._reported = now
            spent = now / self.limit if self.limit else 1
            self._progress(Progress(now, iterations, min(1, max(fraction, spent)), cost, int(unserved), penalty))

    def result(self, instance: Instance, plan: Plan, iterations: int = 0) -> Result:
        """End the run with this plan, and report it."""
        schedule = make_schedule(instance, plan)
        self.found(*plan.rank, schedule.cost.lateness + schedule.cost.skipped)
        self.report(iterations, 1)
        return Result(plan, schedule, self.seconds, self._seconds_to_best, iterations, self.stopped)
