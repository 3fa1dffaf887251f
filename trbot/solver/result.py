"""What a solve reports while it runs, and when it ends."""

from dataclasses import dataclass

from trbot.model import Plan, Schedule


@dataclass(frozen=True)
class Progress:
    """The best plan so far. `fraction` of the time or iteration limit is spent.

    `penalty` is the part of the cost that is for lateness and for customers left out at their skip cost.
    """

    seconds: float
    iterations: int
    fraction: float
    cost: float
    unserved: int
    penalty: float = 0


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
