"""What the planner's pins and locks cost each side of the comparison on day 1, the only day that has them."""

from dataclasses import replace

from trbot.case.day_comparison import DayAttempts
from trbot.case.day_search import Attempt, best_searched
from trbot.case.solve_queue import Solves
from trbot.delays import Judged
from trbot.scenario import on_time_target_of
from trbot.study.engine import Effort
from trbot.study.pin_prices import PinPrice, pin_price, unpinned
from trbot.study.results import LEAST_GAIN


def price_pins(attempts: DayAttempts, effort: Effort) -> Solves[dict[str, PinPrice]]:
    """The price for "drivers" and for "mix". Each side is searched without the pins, and from there with them again.

    Without that second search, the luck of the first would be blamed on the pins.
    """
    sides = {"drivers": attempts.drivers, "mix": attempts.mix}
    target = on_time_target_of(attempts.drivers.day.scenario.settings)
    free = yield [
        replace(effort.task(unpinned(side.day.instance), 1, 0, side.judged.plan), target=target)
        for side in sides.values()
    ]
    again = yield [
        replace(effort.task(side.day.instance, 1, 1, found.plan), target=target)
        for side, found in zip(sides.values(), free, strict=True)
    ]
    prices = {}
    for (way, side), without, kept in zip(sides.items(), free, again, strict=True):
        repaired = Attempt(side.day, Judged(kept.plan, kept.on_time, target.shortfall(kept.on_time)))
        prices[way] = pin_price(best_searched([side, repaired]).planned, without.plan, LEAST_GAIN)
    return prices
