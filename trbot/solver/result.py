"""What a solve reports while it runs, and when it ends."""

from dataclasses import dataclass

from trbot.model import Plan, Schedule


@dataclass(frozen=True)
class Progress:
    """The best plan so far. `fraction` of the time or iteration limit is spent."""

    seconds: float
    iterations: int
    fraction: float
    cost: float
    unserved: int


@dataclass(frozen=True)
class Result:
    """A checked plan. Only the exact method gives a lower `bound` on the cost, and may have `proven` it optimal."""

    plan: Plan
    schedule: Schedule
    seconds: float
    seconds_to_best: float
    iterations: int = 0
    stopped: bool = False
    bound: float | None = None
    proven: bool = False
