"""What a comparison of the four modes comes to: the saving, the break-even price of a robot, and a sentence."""

from dataclasses import replace

from trbot.scenario.clock import HOUR
from trbot.study.knee import NEGLIGIBLE
from trbot.study.results import MODES, Comparison, Mode
from trbot.study.words import money, orders, share

CENT = 0.005


def judge(comparison: Comparison) -> Comparison:
    """Fill in the saving, the break-even and the verdict, once every mode has a plan."""
    if len(comparison.modes) < len(MODES):
        return comparison
    drivers, *with_robots = comparison.modes
    best = min(with_robots, key=lambda mode: mode.plan.rank)
    if best.unserved != drivers.unserved or not best.trucks_used:
        return replace(comparison, saving=None, break_even=None, verdict=_unequal(drivers, best))
    even = max(_break_even(drivers, mode) for mode in with_robots if mode.unserved == drivers.unserved)
    verdict = f"{_saving(drivers, best)} {_price(best, even)}"
    if drivers.unserved:
        verdict += f" Either way, {orders(drivers.unserved)} cannot be fitted in."
    return replace(comparison, saving=drivers.cost - best.cost, break_even=even, verdict=verdict)


def _break_even(drivers: Mode, mode: Mode) -> float:
    """Every truck that leaves pays for all its robots, whether it uses them or not."""
    settings = mode.scenario.settings
    return settings.robot_day_cost + (drivers.cost - mode.cost) / (mode.trucks_used * settings.robots_per_truck)


def _unequal(drivers: Mode, best: Mode) -> str:
    if not best.trucks_used and not drivers.trucks_used:
        return "No order is served, with robots or without: plan the day to see why."
    if best.unserved < drivers.unserved:
        more = orders(drivers.unserved - best.unserved, "more")
        return f"Robots serve {more} than drivers alone can with these trucks. Add trucks to compare the costs."
    return f"Robots lose: drivers alone serve {orders(best.unserved - drivers.unserved, 'more')}."


def _saving(drivers: Mode, best: Mode) -> str:
    settings, saving = best.scenario.settings, drivers.cost - best.cost
    amount = f"{money(abs(saving), settings.currency)} a day ({share(abs(saving), drivers.cost)})"
    robots = f"{settings.robots_per_truck} per truck"
    if abs(saving) <= NEGLIGIBLE * drivers.cost:
        return f"Too close to call: with robots, {robots}, the day costs within {NEGLIGIBLE:.0%} of drivers only."
    if saving < 0:
        return f"Robots lose: at {robots}, even the best mix costs {amount} more than drivers only."
    sentence = f"Robots are worth it: at {robots}, they save {amount} against drivers only"
    if (drivers.lateness - best.lateness) / HOUR * settings.lateness_hour_cost > saving / 2:
        sentence += ", mostly in lateness, which another truck might also avoid"
    return f"{sentence}."


def _price(best: Mode, even: float) -> str:
    settings = best.scenario.settings
    if even < CENT:
        return "Even free robots would save nothing."
    price, paid = money(even, settings.currency), money(settings.robot_day_cost, settings.currency)
    return f"They break even at {price} a robot a day; you have set {paid}."
