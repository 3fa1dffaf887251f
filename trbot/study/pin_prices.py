"""What a planner's pins and locks cost a plan, from a plan for the same day without them."""

from dataclasses import dataclass, replace

from trbot.model import Instance, Plan
from trbot.model.carrying import refit_plan
from trbot.model.decisions import Directions, slot_of
from trbot.money import money
from trbot.scenario import Day, PlannedDay
from trbot.scenario.pins import truck_at
from trbot.study.words import listed, orders


@dataclass(frozen=True)
class PinPrice:
    """Taking off the pins and locks named in `causes` would serve `more_served` orders, and save `saving` in money."""

    causes: str = ""
    saving: float = 0
    more_served: int = 0

    def gain(self, currency: str) -> str:
        """As a phrase that follows "would"."""
        if self.more_served:
            return f"serve {orders(self.more_served, 'more')}"
        return f"save {money(self.saving, currency, brief=True)}"


def has_pins(instance: Instance) -> bool:
    """Whether anything is pinned or locked. Orders that are left out by hand do not count."""
    return bool(instance.directions.pinned or instance.directions.locked)


def unpinned(instance: Instance) -> Instance:
    """The instance with no pin and no lock. Orders that were left out by hand stay out."""
    return replace(instance, directions=Directions(held_back=instance.directions.held_back))


def pin_price(kept: PlannedDay, free: Plan, least_gain: float) -> PinPrice:
    """What the `free` plan gains by breaking pins. It has no `causes` if that is under this share of the cost."""
    day = replace(kept.day, instance=unpinned(kept.instance))
    if (carried := refit_plan(day.instance, free)) is None:
        return PinPrice()
    other = PlannedDay(day, carried)
    saving, more_served = kept.money.total - other.money.total, len(kept.unserved) - len(other.unserved)
    is_gain = more_served > 0 or (more_served == 0 and saving > least_gain * kept.money.total)
    causes = broken_pins(kept.day, carried) if is_gain else ""
    return PinPrice(causes, saving, more_served) if causes else PinPrice()


def broken_pins(day: Day, plan: Plan) -> str:
    """The day's pins and locks that a plan goes against, such as "the pin on A-7 and the lock on Truck 2"."""
    scenario, directions = day.scenario, day.instance.directions
    locked = {lock.truck.slot_in(scenario.settings): lock for lock in scenario.locks}
    broken = {number for route in plan.routes for number in directions.misplaced(route)}
    own = {pin.order for pin in scenario.pins}  # the others stand for a lock whose route cannot be driven as it is
    ids = [name for number in sorted(broken) if (name := scenario.orders[number].id) in own]
    slots = {slot_of(route) for route in directions.locked if route not in plan.routes}
    slots |= {directions.pinned[n] for n in broken if scenario.orders[n].id not in own} & locked.keys()
    causes = [f"the pin{'s' * (len(ids) > 1)} on {listed(ids)}"] if ids else []
    return " and ".join([*causes, *(f"the lock on {truck_at(scenario.settings, s).label}" for s in sorted(slots))])
