"""What the replay with delays says of each order and of the day, in words."""

from trbot.delays import OrderRisk
from trbot.report.formatting import percent, window
from trbot.report.tours import Drop, drops
from trbot.scenario import PlannedDay


def risk_of(planned: PlannedDay, drop: Drop) -> OrderRisk:
    """How this delivery fares on days with delays."""
    return planned.replay.orders[drop.index]


def is_at_risk(planned: PlannedDay, drop: Drop) -> bool:
    """Whether it is on time in the plan, but has no slack or is too often late with delays to be called safe."""
    return not drop.late and risk_of(planned, drop).level != "safe"


def drops_at_risk(planned: PlannedDay, truck: int | None = None) -> list[Drop]:
    """The deliveries at risk, the likeliest to be late first."""
    found = [drop for drop in drops(planned, truck) if is_at_risk(planned, drop)]
    return sorted(found, key=lambda drop: -risk_of(planned, drop).late)


def arrival_range(planned: PlannedDay, drop: Drop) -> tuple[float, float]:
    """The times to give the customer, which hold on nine days in ten. Both are seconds from midnight."""
    earliest, latest = risk_of(planned, drop).promise()
    return planned.scenario.settings.day_start + earliest, planned.scenario.settings.day_start + latest


def risk_lines(planned: PlannedDay, drop: Drop) -> list[str]:
    """The arrival range, and for an order with a deadline its risk, such as "Tight: late on 12% of days"."""
    risk, lines = risk_of(planned, drop), [f"Expect it {window(*arrival_range(planned, drop))}"]
    if risk.slack is not None or risk.late:
        lines.append(f"{risk.level.capitalize()}: late on {percent(risk.late)} of days with delays")
    return lines


def target_notice(planned: PlannedDay) -> str:
    """That the on-time target is missed, in brief; empty if it is met. `PlannedDay.target_note` says what helps."""
    if not planned.target_note:
        return ""
    target = percent(planned.scenario.settings.on_time_target / 100)
    return f"On-time target of {target} missed: expect {percent(planned.replay.on_time)}."
