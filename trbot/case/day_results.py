"""What each way of working comes to on one day. Costs are money: no penalty is in them."""

from dataclasses import dataclass

from trbot.case.working_ways import RobotCounts


@dataclass(frozen=True)
class Shift:
    """One truck's day: the index of its kind, and its hours on the route and on the payroll."""

    kind: int
    worked_h: float
    paid_h: float


@dataclass(frozen=True, kw_only=True)
class WayResult:
    """One plan in figures. `on_time` is the replayed share of the orders served, from 0 to 1.

    `robot_cost` (robots, refits and robot travel), `supervision` and `couriers` are parts of `cost`.
    """

    cost: float
    unserved: int
    on_time: float | None  # None in a version 1 comparison, which replayed nothing
    shifts: tuple[Shift, ...]
    robots: RobotCounts
    by_robot: int = 0
    robot_cost: float = 0
    supervision: float = 0
    couriers: float = 0

    @property
    def trucks_used(self) -> int:
        """How many trucks go out."""
        return len(self.shifts)

    @property
    def robots_used(self) -> int:
        """How many robots go out on them."""
        return sum(self.robots[shift.kind] for shift in self.shifts)

    def trucks_of(self, kind: int) -> int:
        """How many trucks of the kind with this index go out."""
        return sum(shift.kind == kind for shift in self.shifts)


@dataclass(frozen=True, kw_only=True)
class DayResult:
    """The ways on day `number`, counted from 1.

    `mix` is the cheapest plan that carries robots, and `best` the better of that and `drivers`. The saving is measured
    on `mix`: measured on `best` it could never be negative, and every lucky search would count for robots.
    """

    number: int
    label: str
    orders: int
    drivers: WayResult
    waiting: WayResult
    moving: WayResult
    mix: WayResult
    best: WayResult
    extra_trucks: int = 0  # beyond the planner's fleet, which every way was given because drivers ran short
    is_rushed: bool = False  # its solves were too short, or the machine too busy, to find good plans

    @property
    def saving(self) -> float:
        """What carrying robots saves on this day; negative where they lose."""
        return self.drivers.cost - self.mix.cost

    def way(self, name: str) -> WayResult:
        """The result of one of `WAYS`, or of "mix"."""
        result: WayResult = getattr(self, name)
        return result
