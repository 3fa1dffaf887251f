"""What a study says about the planner's pins and locks: that it keeps to them, and what they cost."""

from trbot.case import Case
from trbot.report.formatting import counted
from trbot.scenario import Scenario
from trbot.study import AXES, Sweep
from trbot.study.pin_prices import PinPrice
from trbot.study.words import listed

_SIDES = {"drivers": "with drivers only", "mix": "with robots"}


def sweep_pin_note(sweep: Sweep) -> str:
    """The price of the pins at the advised point, or else where it is highest. Empty if nothing is pinned."""
    if not (decisions := _decisions(sweep.scenario)):
        return ""
    sentences = [f"The points keep to your {decisions}."]
    priced = [(point, point.pin_price) for point in sweep.points if point.pin_price]
    if dear := [(point, price) for point, price in priced if price.causes]:
        point, price = max(dear, key=lambda at: (at[1].more_served, at[0] == sweep.recommended, at[1].saving))
        where = " and ".join(AXES[name].describe(value, sweep.currency) for name, value in point.values.items())
        others = f" They also matter at {counted(len(dear) - 1, 'other point')}." if dear[1:] else ""
        sentences.append(f"With {where}, taking off {price.causes} would {price.gain(sweep.currency)}.{others}")
    elif priced and sweep.fraction >= 1:
        sentences.append("That costs next to nothing.")
    trucks = [*(pin.truck for pin in sweep.scenario.pins), *(lock.truck for lock in sweep.scenario.locks)]
    lacking = {t.label for t in set(trucks) for point in sweep.points if not t.slot_in(point.scenario.settings)}
    if lacking:
        sentences.append(f"Where the fleet lacks {listed(sorted(lacking))}, any truck may take those orders.")
    return " ".join(sentences)


def case_pin_note(case: Case) -> str:
    """What the pins cost each side on day 1, and so how they tilt its saving. Empty if nothing is pinned."""
    if not (decisions := _decisions(case.scenario)):
        return ""
    sentences = [f"Day 1 keeps to your {decisions}{'; the other days have other orders' * (len(case.days) > 1)}."]
    dear: dict[str, dict[str, PinPrice]] = {}
    for way, price in case.pin_prices.items():
        if price.causes:
            dear.setdefault(price.causes, {})[way] = price
    for causes, prices in dear.items():
        gains = " and ".join(f"{price.gain(case.currency)} {_SIDES[way]}" for way, price in prices.items())
        sentences.append(f"Taking off {causes} would {gains}.")
    if dear:
        sentences.append("Release them and compare again before you decide.")
    elif case.pin_prices:
        sentences.append("That costs next to nothing.")
    return " ".join(sentences)


def _decisions(scenario: Scenario) -> str:
    counts = ((len(scenario.pins), "pin"), (len(scenario.locks), "locked route"))
    return " and ".join(counted(count, noun) for count, noun in counts if count)
