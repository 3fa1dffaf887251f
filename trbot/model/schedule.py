"""A plan's times and costs: the one source of every number that is shown or exported."""

from dataclasses import dataclass, fields, replace

from trbot.model.instance import Instance
from trbot.model.plan import Plan, Unserved, number_trucks
from trbot.model.route_timer import schedule_route
from trbot.model.route_times import (
    Activity,
    BreakTimes,
    Cost,
    Delivery,
    HandoverTimes,
    LoadTimes,
    RoundTimes,
    RouteSchedule,
    SortieTimes,
    TripTimes,
    VisitTimes,
)

__all__ = [
    "Activity",
    "BreakTimes",
    "Cost",
    "Delivery",
    "HandoverTimes",
    "LoadTimes",
    "RoundTimes",
    "RouteSchedule",
    "Schedule",
    "SortieTimes",
    "TripTimes",
    "VisitTimes",
    "make_schedule",
    "schedule_route",
]


@dataclass(frozen=True)
class Schedule:
    """Every arrival, launch, delivery, rejoin and wait, in seconds from the start of the day's first shift."""

    routes: tuple[RouteSchedule, ...]
    unserved: tuple[Unserved, ...]
    cost: Cost

    @property
    def deliveries(self) -> list[Delivery]:
        """All deliveries, route by route in order of time."""
        return [delivery for route in self.routes for delivery in route.deliveries]

    @property
    def lateness(self) -> float:
        """The seconds by which deliveries are late, together."""
        return sum(delivery.lateness for delivery in self.deliveries)

    @property
    def end(self) -> float:
        """When the last route ends."""
        return max((route.end for route in self.routes), default=0)


def make_schedule(instance: Instance, plan: Plan) -> Schedule:
    """Time and price a plan that is known to keep the rules. `check_plan` checks first."""
    numbered = number_trucks(plan.routes, [fleet.trucks for fleet in instance.fleets])
    routes = tuple(schedule_route(instance, route) for route in numbered)
    prices = [instance.customers[left.customer].skip_cost for left in plan.unserved]
    unserved = (replace(left, skipped=price is not None) for left, price in zip(plan.unserved, prices, strict=True))
    parts = {part.name: sum(getattr(route.cost, part.name) for route in routes) for part in fields(Cost)}
    return Schedule(routes, tuple(unserved), Cost(**parts | {"skipped": sum(price or 0 for price in prices)}))
