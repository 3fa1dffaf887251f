"""What steadiness and pins cost: the plan that a search finds without them."""

from dataclasses import dataclass, field
from typing import Any

from trbot.editing.pinning import release_all
from trbot.editing.plan_differences import PlanChanges, plan_changes
from trbot.editing.previews import shown_difference
from trbot.money import money
from trbot.scenario import PlannedDay, plan_day
from trbot.scenario.clock import MINUTE
from trbot.study.pin_prices import broken_pins

_WORTH_SAYING = 0.01  # of the day's cost; two searches differ by about as much


@dataclass(frozen=True, eq=False)
class Alternative:
    """Another plan, the money that it would save, and what it would change. `text` says all three."""

    planned: PlannedDay = field(repr=False)
    saving: float
    changes: PlanChanges = field(repr=False)
    text: str
    is_better: bool = False  # whether `text` names a gain


def plan_afresh(planned: PlannedDay, **options: Any) -> Alternative:
    """The best plan found when any order may change truck and time. Pins and locks hold.

    The options are those of `plan_day`. The search goes on from this plan, so the trucks keep their numbers.
    """
    fresh = plan_day(planned.day, start=planned.plan, **options)
    changes, saving = plan_changes(planned, fresh), planned.money.total - fresh.money.total
    gains = _gains(planned, fresh, least_saving=0.005)
    upset = f"{len(changes.changed_truck):,} would change truck, and {len(changes.moved):,} move by over 15 minutes"
    text = (
        f"Planning afresh would {gains}. Of {changes.compared:,} orders, {upset}."
        if gains
        else "Planning afresh would save nothing."
    )
    return Alternative(fresh, saving, changes, text, bool(gains))


def price_of_pins(planned: PlannedDay, **options: Any) -> Alternative:
    """The best plan found without the pins and locks. The options are those of `plan_day`, for each of two searches.

    Its `saving` is against a search as long that keeps them, so that more searching is not blamed on the pins.
    """
    scenario = planned.scenario
    if not scenario.pins and not scenario.locks:
        return Alternative(planned, 0, plan_changes(planned, planned), "Nothing is pinned or locked.")
    kept = plan_day(planned.day, start=planned.plan, **options)
    free = plan_day(release_all(kept).day, start=kept.plan, **options)
    gains = _gains(kept, free, least_saving=_WORTH_SAYING * kept.money.total)
    causes = broken_pins(planned.day, free.plan)
    text = "The pins and locks cost next to nothing."
    if gains and causes:
        text = f"Taking off {causes} would {gains}."
    return Alternative(
        free, kept.money.total - free.money.total, plan_changes(planned, free), text, bool(gains and causes)
    )


def _gains(before: PlannedDay, after: PlannedDay, *, least_saving: float) -> str:
    """What is better about `after`, as a phrase that follows "would". Empty if nothing is."""
    saving, currency = -shown_difference(before, after), before.scenario.settings.currency
    served, sooner = len(before.unserved) - len(after.unserved), before.schedule.lateness - after.schedule.lateness
    gains = [f"serve {served:,} more order{'s' * (served > 1)}"] if served > 0 else []
    if sooner >= MINUTE:
        gains.append(f"cut lateness by {sooner / MINUTE:,.0f} min")
    if before.target_note and not after.target_note:
        gains.append("reach the on-time target")
    if saving >= least_saving and saving > 0:
        gains.append(f"save {money(saving, currency)} ({saving / before.money.total:.1%})")
    dearer = f", for {money(-saving, currency)} more" if gains and round(saving, 2) < 0 else ""
    return " and ".join(gains) + dearer
