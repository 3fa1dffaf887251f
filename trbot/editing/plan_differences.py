"""What changed from one plan to another, for the people who were told of the first. Orders are matched by id."""

from collections import defaultdict
from dataclasses import dataclass

from trbot.model.instance import TOLERANCE
from trbot.scenario import PlannedDay, Point, TruckId, format_clock
from trbot.scenario.clock import MINUTE
from trbot.scenario.pins import truck_at
from trbot.study.words import listed, orders

NOTICEABLE_SHIFT = 15 * MINUTE
_TIMES_SHOWN = 10


@dataclass(frozen=True)
class OrderChange:
    """An order that both plans serve. Its times are seconds from midnight, and `point` is where it is now."""

    order: str
    point: Point
    truck_before: TruckId
    truck_after: TruckId
    time_before: float
    time_after: float

    @property
    def shift(self) -> float:
        """By how many seconds it is delivered later; negative if sooner."""
        return self.time_after - self.time_before


@dataclass(frozen=True)
class PlanChanges:
    """Of the `compared` orders that both plans serve, those that `changed_truck`, and that `moved` by over 15 minutes.

    The other fields hold ids. `money` is the change in the day's cost, and None between two currencies.
    """

    changed_truck: tuple[OrderChange, ...]
    moved: tuple[OrderChange, ...]
    added: tuple[str, ...]
    removed: tuple[str, ...]
    now_served: tuple[str, ...]
    now_unserved: tuple[str, ...]
    compared: int
    money: float | None

    @property
    def summary(self) -> str:
        """The changes in a sentence, and in a second the orders that came or went."""
        groups = {"new": self.added, "gone": self.removed, "now served": self.now_served}
        groups["no longer on a truck"] = self.now_unserved
        counts = {what: len(ids) for what, ids in groups.items() if ids}
        others = ", ".join(f"{orders(count)} {'is' if count == 1 else 'are'} {what}" for what, count in counts.items())
        return f"{self._of_compared} {others}." if others else self._of_compared

    @property
    def _of_compared(self) -> str:
        limit = f"by over {NOTICEABLE_SHIFT // MINUTE} minutes"
        trucks, times = len(self.changed_truck), len(self.moved)
        if not trucks and not times:
            return f"No order changed truck, and no time moved {limit}."
        changed, moved = (f"{count:,}" if count else "none" for count in (trucks, times))
        return f"Of {self.compared:,} orders, {changed} changed truck, and {moved} moved {limit}."

    def lines(self) -> list[str]:
        """The summary, and then which orders: a line for each pair of trucks, and for each of the largest shifts."""
        between: dict[str, list[str]] = defaultdict(list)
        for change in self.changed_truck:
            between[f"From {change.truck_before.label} to {change.truck_after.label}"].append(change.order)
        groups = {"New": self.added, "Gone": self.removed, "Now served": self.now_served}
        named = {**groups, "No longer on a truck": self.now_unserved, **between}
        lines = [self._of_compared, *(f"{title}: {listed(ids)}." for title, ids in named.items() if ids)]
        lines += [
            f"{change.order}: {format_clock(change.time_after)}, was {format_clock(change.time_before)}."
            for change in self.moved[:_TIMES_SHOWN]
        ]
        more = len(self.moved) - _TIMES_SHOWN
        return [*lines, f"And {more:,} more that moved less."] if more > 0 else lines


def plan_changes(before: PlannedDay, after: PlannedDay) -> PlanChanges:
    """What changed between two plans, which may be for different scenarios. The largest shifts come first."""
    was, now = _deliveries(before), _deliveries(after)
    old_ids, new_ids = ({order.id for order in one.scenario.orders} for one in (before, after))
    both = [
        OrderChange(order.id, order.point, was[order.id][0], now[order.id][0], was[order.id][1], now[order.id][1])
        for order in after.scenario.orders
        if order.id in was and order.id in now
    ]
    moved = [change for change in both if abs(change.shift) > NOTICEABLE_SHIFT + TOLERANCE]
    same_currency = before.scenario.settings.currency == after.scenario.settings.currency
    return PlanChanges(
        changed_truck=tuple(change for change in both if change.truck_before != change.truck_after),
        moved=tuple(sorted(moved, key=lambda change: -abs(change.shift))),
        added=tuple(order.id for order in after.scenario.orders if order.id not in old_ids),
        removed=tuple(order.id for order in before.scenario.orders if order.id not in new_ids),
        now_served=tuple(name for name in now if name in old_ids and name not in was),
        now_unserved=tuple(name for name in was if name in new_ids and name not in now),
        compared=len(both),
        money=after.money.total - before.money.total if same_currency else None,
    )


def _deliveries(planned: PlannedDay) -> dict[str, tuple[TruckId, float]]:
    settings, orders = planned.scenario.settings, planned.scenario.orders
    return {
        orders[delivery.customer].id: (truck, settings.day_start + delivery.start)
        for route in planned.schedule.routes
        for truck in [truck_at(settings, (route.fleet, route.truck))]
        for delivery in route.deliveries
    }
