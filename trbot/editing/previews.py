"""What a move by hand would do, before it is taken."""

from dataclasses import dataclass, field

from trbot.editing.plan_differences import PlanChanges, plan_changes
from trbot.editing.refilling import Routes
from trbot.model.assemble import assemble_plan
from trbot.model.instance import TOLERANCE
from trbot.money import money
from trbot.scenario import Day, PlannedDay
from trbot.scenario.clock import MINUTE


@dataclass(frozen=True, eq=False)
class Preview:
    """A move that `label` names. It has a `refusal`, the rule that it breaks, or else the `planned` day after it.

    `money`, `finish` (seconds), `lateness` (seconds in all) and `late_orders` are changes. `text` says it in a line.
    """

    label: str
    text: str
    refusal: str = ""
    planned: PlannedDay | None = field(default=None, repr=False)
    money: float = 0
    finish: float = 0
    lateness: float = 0
    late_orders: int = 0
    changes: PlanChanges | None = field(default=None, repr=False)


def refused(label: str, rule: str) -> Preview:
    """A move that cannot be made."""
    return Preview(label, rule, refusal=rule)


def preview_of(label: str, before: PlannedDay, day: Day, routes: Routes) -> Preview:
    """The move that leads to these valid routes."""
    after = PlannedDay(day, assemble_plan(day.instance, routes.values()))
    cost, lateness = after.money.total - before.money.total, after.schedule.lateness - before.schedule.lateness
    finish = after.schedule.end - before.schedule.end if routes and before.plan.routes else 0
    late_orders = _late_orders(after) - _late_orders(before)
    cents = round(after.money.total, 2) - round(before.money.total, 2)  # as the two totals are shown
    amount = money(abs(cents), day.scenario.settings.currency)
    parts = [
        f"Costs {amount} {'more' if cents > 0 else 'less'}" if round(cents, 2) else "Costs the same",
        f"finishes {_minutes(finish)} {'later' if finish > 0 else 'sooner'}"
        if abs(finish) > MINUTE / 2
        else "finishes as before",
        _lateness_in_words(lateness, late_orders),
    ]
    return Preview(
        label, f"{'; '.join(parts)}.", "", after, cost, finish, lateness, late_orders, plan_changes(before, after)
    )


def _late_orders(planned: PlannedDay) -> int:
    return sum(delivery.lateness > TOLERANCE for delivery in planned.schedule.deliveries)


def _minutes(seconds: float) -> str:
    return f"{max(1, abs(seconds) / MINUTE):,.0f} min"


def _lateness_in_words(seconds: float, orders: int) -> str:
    if abs(seconds) < 1 and not orders:
        return "no more lateness"
    count = f", with {abs(orders):,} {'more' if orders > 0 else 'fewer'} late" if orders else ""
    return f"{_minutes(seconds)} {'more' if seconds > 0 else 'less'} lateness{count}"
