"""From the days to a year: the fleet to own, the yearly saving, the payback, and where the saving comes from."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from statistics import fmean

from trbot.case.day_results import DayResult, WayResult
from trbot.case.intervals import Interval, paired_interval
from trbot.case.ownership import refit_per_day, robot_cost
from trbot.scenario import Settings


@dataclass(frozen=True)
class FleetNeed:
    """Trucks and robots, for each kind of vehicle, that are enough on `days_covered` of the days."""

    trucks: tuple[int, ...]
    robots: tuple[int, ...]
    days_covered: int


@dataclass(frozen=True)
class YearlyCase:
    """`saving` is a year's, after the `investment` is written off and after `idle_per_day`.

    That is the cost of the robots and refitted vans that are owned for busy days and stay in on others.
    """

    saving: Interval
    idle_per_day: float
    investment: float
    life_years: float

    def payback_years(self, saving: float | None = None) -> float | None:
        """When the cash saved has paid for the investment, at the mean yearly saving or at this one. None for never."""
        cash = (self.saving.mean if saving is None else saving) + self.investment / self.life_years
        return self.investment / cash if cash > 0 else None


@dataclass(frozen=True)
class SavingSources:
    """The mean saving a day in parts that add up to it, negative where robots cost more, and the vans and hours."""

    dropped_shifts: float  # vans that stay in: their day cost, and their drivers' whole pay
    shorter_hours: float  # pay on the vans that still go out
    driving: float
    couriers: float
    robots: float
    supervision: float
    vans_dropped: float
    hours_only_freed: float  # no longer worked but still paid, and so no part of the saving


def fleet_need(results: Sequence[WayResult]) -> FleetNeed:
    """The fleet for nine days in ten: enough of every kind on all but the busiest tenth of the days, rounded down."""
    kinds = range(len(results[0].robots))
    by_size = sorted(results, key=lambda result: (result.trucks_used, result.robots_used))
    kept = by_size[: len(results) - len(results) // 10]
    trucks = tuple(max(result.trucks_of(kind) for result in kept) for kind in kinds)
    robots = tuple(max(result.trucks_of(kind) * result.robots[kind] for result in kept) for kind in kinds)

    def is_covered(result: WayResult) -> bool:
        return all(
            result.trucks_of(kind) <= trucks[kind] and result.trucks_of(kind) * result.robots[kind] <= robots[kind]
            for kind in kinds
        )

    return FleetNeed(trucks, robots, sum(map(is_covered, results)))


def yearly_case(days: Sequence[DayResult], settings: Settings, noise: float) -> YearlyCase:
    """The year of a planner who buys the fleet for nine days in ten. A busier day hires the rest at the same rates."""
    owned = fleet_need([day.mix for day in days])
    idle = [_idle_cost(day.mix, owned, settings) for day in days]
    net = paired_interval([day.saving - unused for day, unused in zip(days, idle, strict=True)], noise)
    investment = sum(
        robots * robot_cost(settings, kind).price + trucks * settings.refit_cost
        for kind, trucks, robots in zip(settings.kinds, owned.trucks, owned.robots, strict=True)
        if robots
    )
    return YearlyCase(net.times(settings.working_days), fmean(idle), investment, settings.robot_life_years)


def _idle_cost(result: WayResult, owned: FleetNeed, settings: Settings) -> float:
    cost = 0.0
    for index, kind in enumerate(settings.kinds):
        if owned.robots[index]:
            refitted = result.trucks_of(index) if result.robots[index] else 0
            cost += max(0, owned.robots[index] - refitted * result.robots[index]) * robot_cost(settings, kind).per_day
            cost += max(0, owned.trucks[index] - refitted) * refit_per_day(settings)
    return cost


def saving_sources(days: Sequence[DayResult], settings: Settings) -> SavingSources:
    """Where the mean saving a day comes from."""
    parts = [astuple(_sources_of_day(day.drivers, day.mix, settings)) for day in days]
    return SavingSources(*map(fmean, zip(*parts, strict=True)))


def _sources_of_day(drivers: WayResult, mix: WayResult, settings: Settings) -> SavingSources:
    """The shifts that count as dropped, or added, are the shortest of their kind."""
    dropped = shorter = 0.0
    for index, kind in enumerate(settings.kinds):
        before, after = (
            sorted((shift.paid_h for shift in result.shifts if shift.kind == index), reverse=True)
            for result in (drivers, mix)
        )
        staying = min(len(before), len(after))
        dropped += kind.truck_day_cost * (len(before) - len(after))
        dropped += kind.truck_hour_cost * (sum(before[staying:]) - sum(after[staying:]))
        shorter += kind.truck_hour_cost * (sum(before[:staying]) - sum(after[:staying]))
    couriers = drivers.couriers - mix.couriers
    driving = drivers.cost - mix.cost - dropped - shorter - couriers + mix.robot_cost + mix.supervision
    freed = max(0.0, _paid_idle_hours(mix) - _paid_idle_hours(drivers))
    vans = drivers.trucks_used - mix.trucks_used
    return SavingSources(dropped, shorter, driving, couriers, -mix.robot_cost, -mix.supervision, vans, freed)


def _paid_idle_hours(result: WayResult) -> float:
    return sum(shift.paid_h - shift.worked_h for shift in result.shifts)
