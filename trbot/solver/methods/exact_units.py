"""An instance in whole numbers, which is all that CP-SAT's constraints take."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from trbot.errors import InputError
from trbot.model import Instance
from trbot.model.instance import TOLERANCE, Matrix

SCALES = (1, 10, 100, 1000, 10_000, 100_000)  # the finest measures walks of whole millimetres at 5 km/h


class Unit:
    """The coarsest decimal step that measures every one of some values exactly. Rounding would void the proof."""

    def __init__(self, values: Iterable[float | None], what: str) -> None:
        numbers = np.array([value for value in values if value is not None and math.isfinite(value)])
        exact = [scale for scale in SCALES if np.allclose(numbers, np.round(numbers * scale) / scale, 0, 1e-9)]
        if not exact:
            raise InputError(f"The exact method needs {what} with five decimals at most. Round them, or use 'vns'.")
        self.scale = exact[0]

    def __call__(self, value: float) -> int:
        """The value in steps."""
        return round(value * self.scale)

    def limit(self, value: float) -> int:
        """The most whole steps that stay within a limit."""
        return math.floor((value + TOLERANCE) * self.scale)


class Units:
    """The steps of an instance's times, weights and volumes. Raises an `InputError` if one would be too fine."""

    def __init__(self, instance: Instance) -> None:
        self.time = Unit(_times(instance), "times")
        self.weight = Unit((customer.weight for customer in instance.customers), "weights")
        self.volume = Unit((customer.volume for customer in instance.customers), "volumes")


def horizon(instance: Instance, visits: int) -> float:
    """Seconds by which some optimal plan has ended, if no route needs more than this many visits.

    From the last opening on, a truck or one of its robots is always at work; at worst, one after the other.
    """
    customers, fleets = instance.customers, instance.fleets
    legs = visits if instance.policy == "moving" else min(visits, 3 * len(customers) + 2) * len(instance.stops)
    walk = 2 * _longest(instance.walk_out[:, 2]) + _longest(instance.walk_between[:, 2])
    ride = _longest(instance.robot_out) + _longest(instance.robot_back) + _longest(instance.robot_between[:, 2])
    services = sum(max(customer.robot_service, customer.driver_service) for customer in customers)
    opening, ends = max(_openings(instance)), []
    for index, fleet in enumerate(fleets):
        truck = (
            legs * (_longest(instance.roads(index)) + fleet.stop_time) + min(fleet.reloads, visits) * fleet.reload_time
        )
        each = walk + ride * fleet.robot_pace + fleet.launch_time + fleet.rejoin_time
        rest = fleet.driver_break.time if fleet.driver_break else 0
        end = opening + truck + rest + services + len(customers) * each
        ends.append(max(fleet.opens, end if fleet.shift is None else min(end, fleet.shift)))
    return max(ends)


def _longest(times: Matrix) -> float:
    return float(times[np.isfinite(times)].max(initial=0))


def _openings(instance: Instance) -> Iterator[float]:
    """Every moment that someone may have to wait for."""
    for fleet in instance.fleets:
        yield from (fleet.opens, fleet.driver_break.earliest if fleet.driver_break else 0)
    for customer in instance.customers:
        yield from (customer.earliest, customer.release, *(reopens for _, reopens in customer.closed))


def _times(instance: Instance) -> Iterator[float | None]:
    yield from _openings(instance)
    yield from (instance.same_door_service, *instance.walk_out[:, 2], *instance.walk_between[:, 2])
    for customer in instance.customers:
        yield from (customer.deadline, customer.latest, customer.robot_service, customer.driver_service)
        yield from (closes for closes, _ in customer.closed)
    for index, fleet in enumerate(instance.fleets):
        yield from (fleet.stop_time, fleet.shift, fleet.longest, fleet.paid, fleet.reload_time)
        yield from (fleet.robot_wait, fleet.launch_time, fleet.rejoin_time, *instance.roads(index).flat)
        if fleet.driver_break:
            yield from (fleet.driver_break.time, fleet.driver_break.latest)
        if fleet.robots_per_truck:
            for times in (instance.robot_out, instance.robot_back, instance.robot_between[:, 2]):
                yield from (times * fleet.robot_pace).flat
