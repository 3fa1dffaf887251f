"""The assumptions that the tornado chart varies, and what planning again at their other values finds."""

from dataclasses import dataclass, replace
from itertools import pairwise

from trbot.case.ownership import per_working_day, robot_cost
from trbot.case.working_ways import robots_on_offer
from trbot.scenario import KIND_FIELDS, SETTINGS, Scenario, Settings, VehicleKind

DENSITY = "density"  # no setting: doors are added or taken away, and its value is a percentage of today's


@dataclass(frozen=True)
class Factor:
    """A setting, the multiples of it at the ends of its bar, and those within which a break-even is looked for."""

    name: str
    label: str
    ends: tuple[float, float]
    limits: tuple[float, float]
    changes_drivers_day: bool

    def value_in(self, settings: Settings) -> float:
        """Today's value. Where kinds of vehicle differ, it is that of the first that can carry robots."""
        kind = next(kind for kind, robots in zip(settings.kinds, robots_on_offer(settings), strict=True) if robots)
        if self.name == DENSITY:
            return 100
        if self.name == "robot_price":
            return robot_cost(settings, kind).price
        return float(getattr(kind if self.name in KIND_FIELDS else settings, self.name))

    def values_at(self, multiples: tuple[float, float], settings: Settings) -> tuple[float, float]:
        """The values at `ends` or `limits`. A setting that is 0 has no multiples, and runs up to its default's."""
        today = self.value_in(settings)
        low, high = today * multiples[0], (today or SETTINGS[self.name].default) * multiples[1]
        return self.allowed(low), self.allowed(high)

    def allowed(self, value: float) -> float:
        """The value rounded to three digits, and within the setting's bounds."""
        value = float(f"{value:.3g}")
        return value if self.name == DENSITY else min(max(value, SETTINGS[self.name].low), SETTINGS[self.name].high)

    def text(self, value: float, currency: str) -> str:
        """The value with its unit."""
        return f"{value:g}%" if self.name == DENSITY else SETTINGS[self.name].text(value, currency).replace(".00", "")

    def applied(self, ground: Scenario, value: float, own: Settings) -> Scenario:
        """The common ground with this setting at `value`, every kind's in proportion. `own` are the planner's."""
        settings, today = ground.settings, self.value_in(own)

        def changed(kind: VehicleKind, own_kind: VehicleKind) -> VehicleKind:
            before = robot_cost(own, own_kind).price if self.name == "robot_price" else getattr(kind, self.name)
            after = before * value / today if today else before + value
            if self.name == "robot_price":
                return replace(kind, robot_day_cost=max(0, kind.robot_day_cost + per_working_day(after - before, own)))
            return replace(kind, **{self.name: self.allowed(after)})  # type: ignore[arg-type]

        if self.name in KIND_FIELDS or self.name == "robot_price":
            return replace(ground, settings=settings.with_kinds(map(changed, settings.kinds, own.kinds)))
        return replace(ground, settings=settings.with_every_kind(**{self.name: value}))


# At the defaults, the bars span the published figures: a robot's 2-5 min at a door, 3-10 robots to a supervisor.
FACTORS = {
    factor.name: factor
    for factor in (
        Factor("driver_door_min", "Driver's door time", (0.5, 1.5), (0, 4), True),
        Factor("parking_min", "Parking time", (0.5, 2), (0, 8), True),
        Factor("truck_hour_cost", "Wage, with the truck", (0.7, 1.3), (0, 5), True),
        Factor("robot_price", "Robot price", (0.5, 3), (0, 25), False),
        Factor("robot_speed_kmh", "Robot speed", (0.6, 1.4), (0.2, 4), False),
        Factor("robots_per_supervisor", "Robots per supervisor", (0.3, 2), (0.1, 10), False),
        Factor("supervisor_hour_cost", "Supervisor's wage", (0.5, 1), (0, 10), False),
        Factor("robot_door_min", "Robot's door time", (0.5, 2.5), (0, 10), False),
        Factor(DENSITY, "Order density", (0.6, 1.4), (0.2, 2), True),
    )
}
ALWAYS_BROKEN_EVEN = ("driver_door_min", "parking_min", "truck_hour_cost")


def factors_for(settings: Settings) -> list[Factor]:
    """Supervision is varied by its span of control, or by its wage where that is nil and the span would not matter."""
    unused = "supervisor_hour_cost" if settings.supervisor_hour_cost else "robots_per_supervisor"
    return [factor for name, factor in FACTORS.items() if name != unused]


@dataclass(frozen=True, kw_only=True)
class FactorResult:
    """The saving a day at each value that was planned, as (value, saving) in order of value, today's among them."""

    name: str
    today: float
    ends: tuple[float, float]
    savings: tuple[tuple[float, float], ...]
    is_searched: bool = False  # for its break-even
    unequal: tuple[float, ...] = ()  # values at which the two sides leave different numbers of orders unserved

    @property
    def factor(self) -> Factor:
        """The assumption that was varied."""
        return FACTORS[self.name]

    @property
    def end_savings(self) -> tuple[float, float]:
        """The saving at the low value of the bar, and at its high value."""
        savings = dict(self.savings)
        return savings[self.ends[0]], savings[self.ends[1]]

    @property
    def swing(self) -> float:
        """The length of the bar, in money a day."""
        reached = (*self.end_savings, dict(self.savings)[self.today])
        return max(reached) - min(reached)

    @property
    def break_even(self) -> float | None:
        """The value nearest today's at which the saving is nil, between two that were planned; or None."""
        crossings = [
            low + (high - low) * at_low / (at_low - at_high)
            for (low, at_low), (high, at_high) in pairwise(self.savings)
            if (at_low > 0) != (at_high > 0)
        ]
        return min(crossings, key=lambda value: abs(value - self.today), default=None)
