"""What a plan costs in money, line by line. A plan's own `cost` also holds penalties, and is for the search."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

from trbot.model.schedule import RouteSchedule, Schedule
from trbot.scenario.clock import HOUR
from trbot.scenario.day import Day
from trbot.scenario.penalties import supervision_per_hour
from trbot.scenario.settings import Settings


@dataclass(frozen=True)
class Money:
    """Amounts in the day's currency.

    `lateness_penalty` stands apart from the total, and is 0 unless lateness is priced.
    `paid_idle` is the pay for the hours after a route's end, up to those that are paid at least.
    """

    truck_day: float = 0
    driving: float = 0
    standing: float = 0
    paid_idle: float = 0
    robot_day: float = 0
    robot_travel: float = 0
    supervision: float = 0
    couriers: float = 0
    lateness_penalty: float = 0

    @property
    def trucks(self) -> float:
        """The trucks and their drivers."""
        return self.truck_day + self.driving + self.standing + self.paid_idle

    @property
    def robots(self) -> float:
        """The robots, without their supervision."""
        return self.robot_day + self.robot_travel

    @property
    def total(self) -> float:
        """All that is paid."""
        return self.trucks + self.robots + self.supervision + self.couriers


def money_of(day: Day, schedule: Schedule) -> Money:
    """The money for a whole day: its routes, and the couriers who take the orders that have a price for it."""
    orders, settings = day.scenario.orders, day.scenario.settings
    couriers = Money(couriers=sum(orders[left.customer].courier_cost or 0 for left in schedule.unserved))
    return _summed([couriers, *(route_money(route, settings) for route in schedule.routes)])


def route_money(route: RouteSchedule, settings: Settings) -> Money:
    """The money for one truck's day."""
    kind = settings.kinds[route.fleet]
    late_hours = sum(delivery.lateness for delivery in route.deliveries) / HOUR
    return Money(
        truck_day=kind.truck_day_cost,
        driving=(kind.truck_hour_cost + kind.driving_hour_cost) * route.driving / HOUR,
        standing=kind.truck_hour_cost * max(0.0, route.duration - route.driving) / HOUR,
        paid_idle=kind.truck_hour_cost * route.paid_idle / HOUR,
        robot_day=kind.robots_per_truck * kind.robot_day_cost,
        robot_travel=route.cost.robot_driving,
        supervision=supervision_per_hour(kind, settings) * (route.duration + route.paid_idle) / HOUR,
        lateness_penalty=settings.lateness_hour_cost * late_hours if settings.windows == "priced" else 0,
    )


def _summed(amounts: Iterable[Money]) -> Money:
    parts = list(amounts)
    return Money(**{line.name: sum(getattr(part, line.name) for part in parts) for line in fields(Money)})
