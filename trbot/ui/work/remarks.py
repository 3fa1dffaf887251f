"""What a planner should be told about a plan, besides its figures."""

from trbot.report import minutes, money
from trbot.report.formatting import counted, rounded
from trbot.scenario import PlannedDay, Scenario, demo_scenario
from trbot.streets import DEMO_TOWNS


def is_demo(scenario: Scenario) -> bool:
    """Whether the orders are still those that every planner starts with."""
    return scenario.town.name in DEMO_TOWNS.values() and scenario.orders == demo_scenario().orders


def idle_trucks(planned: PlannedDay) -> str | None:
    """Why trucks that are on offer stay at the depot."""
    settings, schedule = planned.scenario.settings, planned.schedule
    idle = settings.trucks - len(schedule.routes)
    if idle <= 0:
        return None
    opening = f"{counted(idle, 'truck')} {'stays' if idle == 1 else 'stay'} at the depot."
    if not schedule.routes:
        return f"{opening} No order can be served."
    price = money(planned.instance.costs.truck_fixed, settings.currency)
    wage = money(settings.truck_hour_cost, settings.currency)
    cost = f"One more would cost {price} for the day{' with its robots' if settings.robots_per_truck else ''}"
    if rounded(schedule.cost.lateness, "money"):
        late = f"{minutes(schedule.lateness)}, costs only {money(schedule.cost.lateness, settings.currency)}"
        gain = f"The search found no plan where that pays: all the lateness, {late}."
    else:
        gain = "No order is late, and the search found no plan where that pays."
    no_help = " It could not take the unserved orders either." if planned.plan.unserved else ""
    return f"{opening} {cost}, and {wage} an hour. {gain}{no_help}"
