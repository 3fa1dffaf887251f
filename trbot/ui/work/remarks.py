"""What a planner should be told about a plan, besides its figures. All of it is plain text."""

from collections import Counter

from trbot.demo import demo_scenario
from trbot.report import money, percent
from trbot.report.formatting import counted
from trbot.report.notices import dropped_rows
from trbot.scenario import PlannedDay, Scenario, VehicleKind
from trbot.streets import DEMO_TOWNS


def is_demo(scenario: Scenario) -> bool:
    """Whether the orders are still those that every planner starts with."""
    return scenario.town.name in DEMO_TOWNS.values() and scenario.orders == demo_scenario().orders


def omissions(planned: PlannedDay) -> list[str]:
    """A short sentence each for unserved orders, rows left out of the import, and approximate addresses."""
    scenario = planned.scenario
    counts = (
        (len(planned.unserved), "order", "left unserved"),
        (len(dropped_rows(scenario)), "row", "of your file left out"),
        (sum(bool(order.approximate) for order in scenario.orders), "order", "placed only approximately"),
    )
    return [f"{counted(count, noun)} {what}." for count, noun, what in counts if count]


def delay_summary(planned: PlannedDay) -> str:
    """What replaying the plan with delays gives."""
    if not planned.plan.routes:
        return "No truck leaves the depot, so nothing can be delayed."
    replay = planned.replay
    text = f"Replayed on {replay.days:,} days with ordinary delays, {percent(replay.on_time)} of deliveries are on time"
    if replay.on_time_windowed is None:
        text += ": none has a deadline."
    else:
        text += f" ({percent(replay.on_time_windowed)} of those with a window): {replay.late_orders:,.1f} late a day."
    return f"{text} A truck works overtime on {percent(replay.overtime)} of days."


def idle_trucks(planned: PlannedDay) -> tuple[str, str] | None:
    """How many trucks stay at the depot, and why; None if all go out."""
    settings, used = planned.scenario.settings, Counter(route.fleet for route in planned.plan.routes)
    idle = {kind: kind.trucks - used[index] for index, kind in enumerate(settings.kinds) if kind.trucks > used[index]}
    if not idle:
        return None
    count = sum(idle.values())
    title = f"{counted(count, 'truck')} {'stays' if count == 1 else 'stay'} at the depot"
    if not used:
        return title, "No order can be served." if planned.unserved else "A courier takes every order."
    prices = " ".join(_price_of_one_more(kind, planned) for kind in idle)
    no_help = " It could not take the unserved orders either." if planned.unserved else ""
    return title, f"{prices} The search found no plan where that pays.{no_help}"


def _price_of_one_more(kind: VehicleKind, planned: PlannedDay) -> str:
    settings = planned.scenario.settings
    day = money(kind.truck_day_cost + kind.robots_per_truck * kind.robot_day_cost, settings.currency)
    name = f" {kind.vehicle_name}" if settings.other_kinds else ""
    robots = " with its robots" if kind.robots_per_truck else ""
    paid = f" for at least {kind.paid_h:g} h" if kind.paid_h else ""
    wage = money(kind.truck_hour_cost, settings.currency)
    return f"One more{name} would cost {day} for the day{robots}, and {wage} an hour{paid}."
