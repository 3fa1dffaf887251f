"""What a sweep finds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from trbot.model import Plan
from trbot.scenario import Scenario
from trbot.study.pin_prices import PinPrice
from trbot.study.words import orders

LEAST_GAIN = 0.01  # of the cost: less is not worth a change of plans, however quiet the search


@dataclass(frozen=True, kw_only=True)
class Point:
    """The day, planned at these `values` of the axes. To adopt it, take its `scenario` and its `plan` together.

    `cost` is money, and `penalty` is what the search charged for lateness besides. `on_time` is the replayed share,
    from 0 to 1, and `target` the share that was asked for.
    """

    values: Mapping[str, float]
    scenario: Scenario
    plan: Plan
    cost: float
    lateness: float  # seconds, summed over the orders
    late_orders: int
    finish: float | None  # when the last truck is back, in seconds from midnight; None if no truck leaves
    seconds_to_best: float
    penalty: float = 0
    by_courier: int = 0
    on_time: float | None = None  # None in a study that was kept in version 1
    target: float = 0
    pin_price: PinPrice | None = None  # None where no pin or lock binds, or they were not priced

    @property
    def unserved(self) -> int:
        """How many orders nobody delivers, not even a courier."""
        return len(self.plan.unserved) - self.by_courier

    @property
    def misses_target(self) -> bool:
        """Whether the replay falls short of the on-time target."""
        return self.on_time is not None and self.on_time < self.target - 1e-9

    @property
    def trucks_used(self) -> int:
        """How many trucks go out, of all kinds."""
        return len(self.plan.routes)

    @property
    def by_robot(self) -> int:
        """How many orders robots deliver."""
        return sum(len(route.sorties) for route in self.plan.routes)

    @property
    def by_driver(self) -> int:
        """How many orders drivers deliver."""
        return sum(len(route.handovers) for route in self.plan.routes)


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """The finished points, in the order given, the last axis changing fastest.

    `noise` is the share of the cost by which two searches of one point differ; None until it has been measured.
    An axis of a vehicle varies the `kind` of this index.
    """

    scenario: Scenario
    axes: Mapping[str, tuple[float, ...]]
    points: tuple[Point, ...] = ()
    advice: str = ""
    recommended: Point | None = None
    fraction: float = 1
    stopped: bool = False
    noise: float | None = None
    kind: int = 0

    @property
    def least_gain(self) -> float:
        """The share of the cost that a saving must exceed to be advised."""
        return max(self.noise or 0, LEAST_GAIN)

    @property
    def size(self) -> int:
        """How many points were asked for."""
        return math.prod(len(values) for values in self.axes.values())

    @property
    def currency(self) -> str:
        """The currency of the costs."""
        return self.scenario.settings.currency

    @property
    def note(self) -> str:
        """Why a point may be cheaper than the same settings planned alone; empty where it cannot."""
        added = frozenset[str]().union(*(point.scenario.driver_orders for point in self.points))
        if not (count := len(added - self.scenario.driver_orders)):
            return ""
        return f"Robots cannot reach {orders(count)} from fewer stops, so at any point drivers may take those."

    def point_at(self, **values: float) -> Point | None:
        """The point with these values, if it has finished."""
        return next((point for point in self.points if point.values == values), None)
