"""One solve of a study, as plain data that can travel to another machine."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from trbot.delays import OnTimeResult, OnTimeTarget, solve_on_time
from trbot.model import Instance, Plan
from trbot.solver import Progress


@dataclass(frozen=True)
class SolveTask:
    """The arguments of `solve_on_time`. The result carries its plan's on-time share, with or without a target."""

    instance: Instance
    seconds: float | None
    iterations: int | None
    seed: int
    start: Plan | None
    target: OnTimeTarget | None = None
    risk_price: float = 0

    def run(
        self, workers: int, stop: threading.Event, progress: Callable[[Progress], None] | None = None
    ) -> OnTimeResult:
        """Solve on this many threads, until the limit or until `stop` is set."""
        return solve_on_time(
            self.instance,
            self.target,
            seconds=self.seconds,
            iterations=self.iterations,
            seed=self.seed,
            workers=workers,
            start=self.start,
            progress=progress,
            stop=stop,
            risk_price=self.risk_price,
        )
