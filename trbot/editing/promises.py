"""What drivers and customers were told by an earlier plan, in the indices and the seconds of a later day."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from trbot.editing.finding import routes_by_truck
from trbot.editing.plan_differences import NOTICEABLE_SHIFT
from trbot.model import Customer, Instance, Route
from trbot.model.carrying import match_plan
from trbot.model.decisions import TruckSlot, slot_of
from trbot.model.rules import timed_if_valid
from trbot.model.schedule import RouteSchedule
from trbot.scenario import Day, PlannedDay
from trbot.scenario.clock import MINUTE
from trbot.scenario.route_records import RouteRestorer, record_of

_LEEWAY = 12 * MINUTE  # a little inside the shift that counts
_STARTS_TRIED = (0, -2, -5, 5, -9, 9, -14, 14)  # minutes from the promised start
_SHIFT_PRICE = 3  # a second beyond the leeway, in seconds of driving


@dataclass(frozen=True)
class Promises:
    """The earlier `routes`, less what is gone and unchecked, and the `times` and `trucks` of their customers."""

    routes: dict[TruckSlot, Route]
    times: dict[int, float]
    trucks: dict[int, TruckSlot]

    def moved(self, timed: RouteSchedule) -> int:
        """How many of a route's customers are served noticeably sooner or later than they were told."""
        return sum(abs(d.start - self.times.get(d.customer, d.start)) > NOTICEABLE_SHIFT for d in timed.deliveries)

    def changed_truck(self, route: Route) -> int:
        """How many of a route's customers were on another truck."""
        return sum(self.trucks.get(customer, slot_of(route)) != slot_of(route) for customer in route.customers)

    def steadiest(self, instance: Instance, route: Route) -> Route | None:
        """The route with the start that is least late, and then moves fewest times. None if no start is valid."""
        promised, opens = self.routes.get(slot_of(route), route).start, instance.fleets[route.fleet].opens
        options = []
        for start in dict.fromkeys([*(max(opens, promised + m * MINUTE) for m in _STARTS_TRIED), route.start]):
            if timed := timed_if_valid(instance, option := replace(route, start=start)):
                options.append(((round(timed.cost.lateness, 2), self.moved(timed)), option))
                if not any(options[-1][0]):
                    break
        return min(options, key=lambda option: option[0])[1] if options else None

    def anchored(self, instance: Instance, routes: Iterable[Route], free: Collection[int]) -> Instance:
        """The instance in which these routes cannot start much sooner, and their customers pay for being much later.

        A valid route of it is valid in `instance`. The `free` customers have no time to keep, but may not be late.
        """
        customers = list(instance.customers)
        for route in routes:
            price = _SHIFT_PRICE * instance.prices(route.fleet).truck_driving
            start = self.routes.get(slot_of(route), route).start - _LEEWAY
            for number in route.customers:
                if number in self.times and number not in free:
                    customers[number] = _anchored(customers[number], self.times[number], start, price)
        return replace(instance, customers=tuple(customers))


def promises_of(before: PlannedDay, day: Day) -> Promises:
    """What `before` promised, for `day`. The route of a truck that is gone falls to an idle one of its kind."""
    restorer, offset = RouteRestorer(day.instance), before.scenario.settings.day_start - day.scenario.settings.day_start
    matching = match_plan(day.instance, replace(before.plan, customer_ids=tuple(o.id for o in before.scenario.orders)))
    numbers, routes, trucks = matching.customers, dict[TruckSlot, Route](), dict[int, TruckSlot]()
    for (old_fleet, truck), route in routes_by_truck(before).items():
        if (fleet := matching.fleets.get(old_fleet)) is None:
            continue
        trucks |= {numbers[customer]: (fleet, truck) for customer in route.customers if customer in numbers}
        idle = [other for other in range(day.instance.fleets[fleet].trucks) if (fleet, other) not in routes]
        if idle:
            slot = fleet, (truck if truck in idle else idle[0])
            record = record_of(
                before.instance, before.scenario.settings, replace(route, start=max(0, route.start + offset))
            )
            routes[slot] = restorer.restored(record, slot)
    times = {numbers[d.customer]: d.start + offset for d in before.schedule.deliveries if d.customer in numbers}
    return Promises(routes, times, trucks)


def _anchored(customer: Customer, promised: float, soonest_start: float, price: float) -> Customer:
    customer, by = replace(customer, release=max(customer.release, soonest_start)), max(0.0, promised + _LEEWAY)
    if customer.deadline is None:
        return replace(customer, deadline=by, lateness=price)
    if customer.deadline <= by:
        return customer
    return replace(customer, deadline=by, lateness=price, latest=customer.deadline)
