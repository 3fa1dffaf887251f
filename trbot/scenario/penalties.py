"""The prices that steer the search and are not money: for lateness, and for leaving out an order of low priority."""

from collections.abc import Sequence

from trbot.model.fields import LARGEST
from trbot.scenario.clock import HOUR, MINUTE
from trbot.scenario.places import Order
from trbot.scenario.settings import Settings
from trbot.scenario.vehicles import VehicleKind

_TRUCK_DAYS_PER_LATE_MINUTE = 3
# Each priority weighs a step more than the next below. Where there are many, the steps shrink to fit the spread.
_LATENESS_STEP, _LATENESS_SPREAD = 10, 100
_SKIP_STEP, _SKIP_SPREAD = 30, 1000
_LATE_DAYS_PER_SKIP = 3  # serving an order comes before this many of the most important being late all day


def supervision_per_hour(kind: VehicleKind, settings: Settings) -> float:
    """What watching one truck's robots costs for each hour that the truck is paid."""
    return settings.supervisor_hour_cost * kind.robots_per_truck / settings.robots_per_supervisor


def lateness_per_second(settings: Settings) -> float:
    """The planner's own price if lateness is priced; otherwise one that no saving of money outweighs."""
    if settings.windows == "priced":
        return settings.lateness_hour_cost / HOUR
    return min(_TRUCK_DAYS_PER_LATE_MINUTE * _dearest_day(settings) / MINUTE, LARGEST / _LATENESS_SPREAD)


def priority_prices(orders: Sequence[Order], settings: Settings) -> dict[int, tuple[float | None, float | None]]:
    """For each priority in use, a customer's `lateness` per second and its `skip_cost`.

    Both are None where all orders are alike. The highest priority has no `skip_cost`, so it is served first.
    """
    levels = sorted({order.priority for order in orders})
    if len(levels) < 2:
        return dict.fromkeys(levels, (None, None))
    lateness = _rising(lateness_per_second(settings), len(levels), _LATENESS_STEP, _LATENESS_SPREAD)
    late_all_day = lateness[-1] * (settings.day_end - settings.day_start)
    lowest = min(_LATE_DAYS_PER_SKIP * (late_all_day + _dearest_day(settings)), LARGEST / _SKIP_SPREAD)
    skips = _rising(lowest, len(levels) - 1, _SKIP_STEP, _SKIP_SPREAD)
    return dict(zip(levels, zip(lateness, [*skips, None], strict=True), strict=True))


def _rising(lowest: float, count: int, step: float, spread: float) -> list[float]:
    step = min(step, spread ** (1 / max(1, count - 1)))
    return [min(lowest * step**rank, LARGEST) for rank in range(count)]


def _dearest_day(settings: Settings) -> float:
    """The most that one truck's day can cost, and at least 1."""
    return max(1.0, *(_whole_day(kind, settings) for kind in settings.kinds))


def _whole_day(kind: VehicleKind, settings: Settings) -> float:
    hourly = kind.truck_hour_cost + kind.driving_hour_cost + supervision_per_hour(kind, settings)
    hourly += kind.robots_per_truck * kind.robot_hour_cost
    return kind.truck_day_cost + kind.robots_per_truck * kind.robot_day_cost + hourly * max(kind.shift_h, kind.paid_h)
