"""What a comparison of the four modes comes to: the saving, the break-even price of a robot, and a verdict."""

from dataclasses import replace

from trbot.scenario.clock import HOUR
from trbot.study.knee import NEGLIGIBLE
from trbot.study.results import MODES, Comparison, Mode
from trbot.study.words import money, orders, share

CENT = 0.005


def judge(comparison: Comparison, more_drivers: Mode) -> Comparison:
    """Fill in the saving, the break-even and the verdict, once every mode has a plan.

    `more_drivers` is drivers only with a larger fleet. Without it, too few trucks would pass for a gain from robots.
    """
    if len(comparison.modes) < len(MODES):
        return comparison
    drivers, *with_robots = comparison.modes
    best = min(with_robots, key=lambda mode: mode.plan.rank)
    rival = more_drivers if _is_rival(more_drivers, drivers, best) else None
    saving = even = None
    if best.unserved != drivers.unserved or not best.trucks_used:
        sentences = [_unequal(drivers, best)]
    else:
        saving, even = drivers.cost - best.cost, _break_even(drivers, with_robots)
        sentences = [_saving(drivers, best, rival), _price(best, even)]
        if drivers.unserved:
            sentences.append(f"Either way, {orders(drivers.unserved)} cannot be fitted in.")
    if rival:
        sentences.append(_against_more_trucks(rival, best, with_robots))
    return replace(comparison, saving=saving, break_even=even, verdict=" ".join(sentences))


def _is_rival(more_drivers: Mode, drivers: Mode, best: Mode) -> bool:
    gains = (more_drivers.unserved, more_drivers.cost * (1 + NEGLIGIBLE)) < drivers.plan.rank
    return gains and more_drivers.unserved <= best.unserved and best.trucks_used > 0


def _break_even(drivers: Mode, with_robots: list[Mode]) -> float:
    """Every truck that leaves pays for all its robots, whether it uses them or not."""
    settings = with_robots[0].scenario.settings
    equals = [mode for mode in with_robots if mode.unserved == drivers.unserved]
    gain = max((drivers.cost - mode.cost) / mode.trucks_used for mode in equals)
    return settings.robot_day_cost + gain / settings.robots_per_truck


def _unequal(drivers: Mode, best: Mode) -> str:
    if not best.trucks_used and not drivers.trucks_used:
        return "No order is served, with robots or without: plan the day to see why."
    if best.unserved < drivers.unserved:
        more = orders(drivers.unserved - best.unserved, "more")
        return f"Robots serve {more} than drivers alone can with these trucks."
    return f"Robots lose: drivers alone serve {orders(best.unserved - drivers.unserved, 'more')}."


def _difference(drivers: Mode, best: Mode) -> str:
    amount = abs(drivers.cost - best.cost)
    return f"{money(amount, best.scenario.settings.currency)} a day ({share(amount, drivers.cost)})"


def _saving(drivers: Mode, best: Mode, rival: Mode | None) -> str:
    settings, saving = best.scenario.settings, drivers.cost - best.cost
    robots, amount = f"{settings.robots_per_truck} per truck", _difference(drivers, best)
    if abs(saving) <= NEGLIGIBLE * drivers.cost:
        return f"Too close to call: with robots, {robots}, the day costs within {NEGLIGIBLE:.0%} of drivers only."
    if saving < 0:
        return f"Robots lose: at {robots}, even the best mix costs {amount} more than drivers only."
    proviso = " only if you cannot add trucks" if rival and rival.plan.rank <= best.plan.rank else ""
    in_lateness = (drivers.lateness - best.lateness) / HOUR * settings.lateness_hour_cost > saving / 2
    return (
        f"Robots are worth it{proviso}: at {robots}, they save {amount} against drivers only"
        f"{', mostly in lateness' if in_lateness else ''}."
    )


def _price(best: Mode, even: float) -> str:
    settings = best.scenario.settings
    if even < CENT:
        return "Even free robots would save nothing."
    price, paid = money(even, settings.currency), money(settings.robot_day_cost, settings.currency)
    return f"They break even at {price} a robot a day; you have set {paid}."


def _against_more_trucks(rival: Mode, best: Mode, with_robots: list[Mode]) -> str:
    currency = best.scenario.settings.currency
    given = f"Given {rival.trucks_used} trucks, drivers alone would cost {money(rival.cost, currency)}"
    if rival.unserved < best.unserved:
        return f"{given} and serve {orders(best.unserved - rival.unserved, 'more')}."
    if rival.cost <= best.cost:
        return f"{given}, and robots would lose {_difference(rival, best)}."
    even = money(_break_even(rival, with_robots), currency)
    return f"{given}: robots would then save {_difference(rival, best)} and break even at {even}."
