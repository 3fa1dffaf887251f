"""An instance in whole numbers, which is all that CP-SAT's constraints take."""

import math
from collections.abc import Iterable

import numpy as np

from trbot.errors import InputError
from trbot.model import Instance
from trbot.model.instance import TOLERANCE

SCALES = (1, 10, 100, 1000)


class Unit:
    """The coarsest decimal step that measures every one of some values exactly. Rounding would void the proof."""

    def __init__(self, values: Iterable[float | None], what: str) -> None:
        numbers = np.array([value for value in values if value is not None and math.isfinite(value)])
        exact = [scale for scale in SCALES if np.allclose(numbers, np.round(numbers * scale) / scale, 0, 1e-9)]
        if not exact:
            raise InputError(f"The exact method needs {what} with three decimals at most. Round them, or use 'vns'.")
        self.scale = exact[0]

    def __call__(self, value: float) -> int:
        return round(value * self.scale)

    def limit(self, value: float) -> int:
        """The most whole steps that stay within a limit."""
        return math.floor((value + TOLERANCE) * self.scale)


def time_unit(instance: Instance) -> Unit:
    windows = [time for c in instance.customers for time in (c.earliest, c.deadline, c.robot_service)]
    travel = [*instance.truck_time.flat, *instance.robot_out.flat, *instance.robot_back.flat]
    return Unit([instance.fleet.stop_time, instance.fleet.shift, *windows, *travel], "times")


def weight_unit(instance: Instance) -> Unit:
    return Unit([customer.weight for customer in instance.customers], "weights")


def horizon(instance: Instance) -> float:
    """No route need end later than if the truck passed every stop and waited for every robot in turn."""
    drives, outs, backs = (
        np.where(np.isfinite(times), times, 0).max(axis=1, initial=0).sum()
        for times in (instance.truck_time, instance.robot_out.T, instance.robot_back)
    )
    opening = max((customer.earliest for customer in instance.customers), default=0)
    standing = len(instance.stops) * instance.fleet.stop_time + sum(c.robot_service for c in instance.customers)
    longest = float(opening + drives + outs + backs + standing)
    return longest if instance.fleet.shift is None else min(longest, instance.fleet.shift)
