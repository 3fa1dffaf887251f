"""What a move by hand would do, before it is taken."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from trbot.editing.plan_differences import PlanChanges, plan_changes
from trbot.editing.refilling import Routes
from trbot.model.assemble import assemble_plan
from trbot.model.instance import TOLERANCE
from trbot.money import money
from trbot.scenario import Day, PlannedDay
from trbot.scenario.clock import MINUTE
from trbot.scenario.pins import truck_at

_MOST_TRUCKS_NAMED = 3


@dataclass(frozen=True, eq=False)
class Preview:
    """A move that `label` names. It has a `refusal`, the rule that it breaks, or else the `planned` day after it.

    `money`, `finish` (seconds), `lateness` (seconds in all) and `late_orders` are changes. `text` says it in a line,
    and `times` when a single order would arrive and when the trucks that it touches would be back.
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
    times: str = ""


def refused(label: str, rule: str) -> Preview:
    """A move that cannot be made."""
    return Preview(label, rule, refusal=rule)


def preview_of(label: str, before: PlannedDay, day: Day, routes: Routes, moving: Sequence[int] = ()) -> Preview:
    """The move that leads to these valid routes. `moving` numbers the orders that the planner moves."""
    after = PlannedDay(day, assemble_plan(day.instance, routes.values()))
    cost, lateness = after.money.total - before.money.total, after.schedule.lateness - before.schedule.lateness
    finish = after.schedule.end - before.schedule.end if routes and before.plan.routes else 0
    late_orders = _late_orders(after) - _late_orders(before)
    cents = shown_difference(before, after)
    amount = money(abs(cents), day.scenario.settings.currency)
    parts = [
        f"Costs {amount} {'more' if cents > 0 else 'less'}" if round(cents, 2) else "Costs the same",
        f"the day finishes {(finish and _shift(before.schedule.end, after.schedule.end)) or 'as before'}",
        _lateness_in_words(lateness, late_orders),
    ]
    text, times = f"{'; '.join(parts)}.", " ".join([*_arrival(before, after, moving), *_returns(before, after)])
    return Preview(label, text, "", after, cost, finish, lateness, late_orders, plan_changes(before, after), times)


def shown_difference(before: PlannedDay, after: PlannedDay) -> float:
    """How much more `after` costs, to agree with the two totals as they are shown, in whole cents."""
    return round(after.money.total, 2) - round(before.money.total, 2)


def _arrival(before: PlannedDay, after: PlannedDay, moving: Sequence[int]) -> list[str]:
    was, now = (
        [one.day.clock(each.start) for each in one.schedule.deliveries if [each.customer] == list(moving)]
        for one in (before, after)
    )
    return [f"It arrives at {time}{f', not {was[0]}' if was and was != now else ''}." for time in now]


def _returns(before: PlannedDay, after: PlannedDay) -> list[str]:
    """A sentence for each truck whose day ends at another time, those that move most first."""
    was, now = ({(route.fleet, route.truck): route.end for route in one.schedule.routes} for one in (before, after))
    said = []
    for slot in sorted(was | now, key=lambda slot: -abs(now.get(slot, 0) - was.get(slot, 0))):
        truck = truck_at(after.scenario.settings, slot).label
        if slot not in now:
            said.append(f"{truck} stays at the depot.")
        elif slot not in was:
            said.append(f"{truck} goes out, until {after.day.clock(now[slot])}.")
        elif shift := _shift(was[slot], now[slot]):
            said.append(f"{truck} is back {shift}.")
    return said[:_MOST_TRUCKS_NAMED]


def _shift(was: float, now: float) -> str:
    """Such as "4 min later", between the two times as a clock shows them. Empty if it shows them alike."""
    minutes = int(now / MINUTE + 0.5) - int(was / MINUTE + 0.5)
    return f"{abs(minutes):,} min {'later' if minutes > 0 else 'sooner'}" if minutes else ""


def _late_orders(planned: PlannedDay) -> int:
    return sum(delivery.lateness > TOLERANCE for delivery in planned.schedule.deliveries)


def _minutes(seconds: float) -> str:
    return f"{max(1, abs(seconds) / MINUTE):,.0f} min"


def _lateness_in_words(seconds: float, orders: int) -> str:
    if abs(seconds) < 1 and not orders:
        return "no more lateness"
    noun = "order" if abs(orders) == 1 else "orders"
    count = f", with {abs(orders):,} {'more' if orders > 0 else 'fewer'} {noun} late" if orders else ""
    return f"{_minutes(seconds)} {'more' if seconds > 0 else 'less'} lateness{count}"
