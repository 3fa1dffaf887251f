"""Why an order is not served and what would help, in a planner's words and units.

The model finds the causes and builds the sentences. This adds what only the map, the clock and the orders can say.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from trbot.model import Instance, Plan, Route, Unserved
from trbot.model.causes import Cause, FleetCauses
from trbot.model.decisions import TruckSlot, slot_of
from trbot.model.reason_words import Explanation, ReasonWording
from trbot.model.reasons import Reach, explain_unserved
from trbot.money import money
from trbot.scenario.clock import HOUR
from trbot.scenario.day import Day
from trbot.scenario.pins import truck_at
from trbot.streets import distance_text


def order_problems(day: Day, numbers: Iterable[int] | None = None) -> dict[int, str]:
    """The cause and the remedy for each order, by its number, that no plan can serve."""
    reach, wording = Reach(day.instance), _PlannerWording(day)
    numbers = range(len(day.instance.customers)) if numbers is None else numbers
    return {number: reason for number in numbers if (reason := reach.obstacle(number, wording))}


def explained(day: Day, plan: Plan) -> tuple[Unserved, ...]:
    """The orders that the plan's routes leave out, each with its reason."""
    instance, orders = day.instance, day.scenario.orders
    left_out = sorted({*range(len(orders))}.difference(*(route.customers for route in plan.routes)))
    if plan.unserved and len({order.priority for order in orders}) > 1:
        # The penalty for a low priority is no cause: without it, the model names the rule that left no room.
        pairs = zip(instance.customers, orders, strict=True)
        instance = replace(instance, customers=tuple(replace(one, skip_cost=o.courier_cost) for one, o in pairs))
    return tuple(
        replace(_with_pin(day, plan, left), skipped=day.instance.customers[left.customer].skip_cost is not None)
        for left in explain_unserved(
            _less_locked_trucks(instance), _unlocked(day, plan), _PlannerWording(day), left_out
        )
    )


def truck_obstacle(day: Day, routes: Sequence[Route], number: int, slot: TruckSlot) -> str:
    """The rule that keeps an order off one truck, given the routes as they are and the order's pin to a carrier."""
    instance, order, label = day.instance, day.scenario.orders[number], truck_at(day.scenario.settings, slot).label
    if not instance.customers[number].allows(slot[0]):
        return f"Only {' or '.join(order.vehicles)} may take it."
    own = [route for route in routes if slot_of(route) == slot and number not in route.customers]
    first, *others = (replace(fleet, trucks=int(index == slot[0])) for index, fleet in enumerate(instance.fleets))
    customers = tuple(replace(customer, skip_cost=None, fleets=None) for customer in instance.customers)
    alone = replace(instance, fleet=first, other_fleets=tuple(others), customers=customers)
    wording, causes = _OneTruckWording(day, label), Reach(alone).causes(number)[slot[0]]
    for carried, cause in (
        (instance.directions.by_robot, causes.robot),
        (instance.directions.by_driver, causes.driver),
    ):
        if cause and number in carried:
            return wording.explain(cause, number, slot[0]).cause
    return explain_unserved(alone, own, wording, [number])[0].reason


def _unlocked(day: Day, plan: Plan) -> list[Route]:
    return [route for route in plan.routes if route not in day.instance.directions.locked]


def _less_locked_trucks(instance: Instance) -> Instance:
    """Room on a locked truck is no room. A fleet that is all locked keeps a truck, which `_with_pin` explains."""
    if not (locked := Counter(route.fleet for route in instance.directions.locked)):
        return instance
    first, *others = (
        replace(fleet, trucks=max(1, fleet.trucks - locked[index])) if locked[index] else fleet
        for index, fleet in enumerate(instance.fleets)
    )
    return replace(instance, fleet=first, other_fleets=tuple(others))


def _with_pin(day: Day, plan: Plan, left: Unserved) -> Unserved:
    """The entry with the planner's own decision as its cause, where that may be it."""
    directions, settings = day.instance.directions, day.scenario.settings
    if left.customer in directions.held_back:
        return replace(left, reason="It was left out by hand. Bring it back to have it planned.", impossible=True)
    if left.impossible:
        return left
    if slot := directions.pinned.get(left.customer):
        label, obstacle = truck_at(settings, slot).label, truck_obstacle(day, plan.routes, left.customer, slot)
        return replace(
            left, reason=f"It is pinned to {label}. {obstacle} Unpin it to have it planned freely.", impossible=True
        )
    if not directions.locked or day.scenario.orders[left.customer].courier_cost is not None:
        return left
    locked = Counter(route.fleet for route in directions.locked)
    allows, fleets = day.instance.customers[left.customer].allows, enumerate(day.instance.fleets)
    if all(locked[index] == fleet.trucks for index, fleet in fleets if allows(index)):
        return replace(left, reason="Every truck that may take it has a locked route. Unlock one, or add a truck.")
    return replace(left, reason=f"{left.reason} A locked route takes no more orders: unlocking it may help.")


class _PlannerWording(ReasonWording):
    def __init__(self, day: Day) -> None:
        super().__init__(day.instance)
        self._day, self._settings, self._orders = day, day.scenario.settings, day.scenario.orders

    def clock(self, seconds: float) -> str:
        return self._day.clock(seconds)

    def robot_distance(self, seconds: float, fleet: int) -> str:
        return distance_text(seconds / HOUR * self._settings.kinds[fleet].robot_speed_kmh * 1000)

    def money(self, amount: float) -> str:
        return money(amount, self._settings.currency)

    def impossible(self, causes: Sequence[FleetCauses], customer: int) -> str:
        if customer in self._day.door_stops:  # the instance cannot tell a door that is cut off from one not allowed
            cut_off = Cause("driver_cut_off")
            causes = [replace(one, driver=cut_off) if one.driver == Cause("no_driver") else one for one in causes]
        reason, price = super().impossible(causes, customer), self._orders[customer].courier_cost
        return reason if price is None else f"A courier takes it for {self.money(price)}, as no truck can. {reason}"

    def no_room(self, cause: Cause, customer: int, fleets: Sequence[int]) -> str:
        reason = super().no_room(cause, customer, fleets)
        is_outranked = self.instance.customers[customer].skip_cost is not None and cause.rule != "skipped"
        return f"{reason} Orders of a higher priority come first." if is_outranked else reason

    def explain(self, cause: Cause, customer: int, fleet: int) -> Explanation:
        if problem := self._depot_problem(cause, fleet):
            return Explanation(f"No truck can leave the depot. {problem}")
        return (
            self._of_the_order(cause, customer)
            or self._of_the_door(cause, customer)
            or super().explain(cause, customer, fleet)
        )

    def _depot_problem(self, cause: Cause, fleet: int) -> str | None:
        is_about_streets = cause.rule in ("depot_cut_off", "robot_cut_off", "driver_cut_off")
        return self._day.layout.fleets[fleet].depot.problem if is_about_streets else None

    def _of_the_order(self, cause: Cause, number: int) -> Explanation | None:
        order = self._orders[number]
        match cause.rule:
            case "robot_cut_off" | "payload" if order.delivered_by == "driver":
                return Explanation("It is marked driver only.", ("take the mark off",))
            case "no_driver" if order.delivered_by == "robot":
                return Explanation("It is marked robot only.", ("take off its mark of robot only",))
            case "not_allowed":
                text = f"Only {' or '.join(order.vehicles)} may take it, and the fleet has no such kind of vehicle."
                return Explanation(text, ("add that kind", "change the order's kinds of vehicle"))
            case "skipped" if order.courier_cost is not None:
                return Explanation(f"A courier takes it for {self.money(order.courier_cost)}: no better way was found.")
        return None

    def _of_the_door(self, cause: Cause, number: int) -> Explanation | None:
        day = self._day
        if cause.rule == "robot_cut_off" and (problem := day.doors[number].problem):
            return Explanation(problem.message)
        if cause.rule != "driver_cut_off" or number not in day.door_stops:
            return None
        if problem := day.door_stops[number].problem:
            return Explanation(problem.message)
        text = "Cut off: this kind of truck can get to no stop within a walk of the door, and back."
        return Explanation(text, ("use a smaller truck", "reopen a street", "allow a longer walk"))


class _OneTruckWording(_PlannerWording):
    """Speaks of one truck, and leaves out the remedies, which are for a whole fleet."""

    def __init__(self, day: Day, label: str) -> None:
        super().__init__(day)
        self._label = label

    def impossible(self, causes: Sequence[FleetCauses], customer: int) -> str:
        own = next(entry for entry in causes if entry.truck != Cause("no_trucks"))
        return ReasonWording.impossible(self, [own], customer)

    def no_room(self, cause: Cause, customer: int, fleets: Sequence[int]) -> str:
        return self.explain(cause, customer, fleets[0]).cause

    def explain(self, cause: Cause, customer: int, fleet: int) -> Explanation:
        needed, limit, label = f"{cause.needed:,g}", f"{round(cause.limit, 3):,g}", self._label
        texts = {
            "capacity": f"It weighs {needed} kg, and {label} carries {limit} kg.",
            "volume": f"It takes {needed} m³, and {label} holds {limit} m³.",
            "full_weight": f"It weighs {needed} kg, and {label} has {limit} kg of its capacity to spare.",
            "full_volume": f"It takes {needed} m³, and {label} has {limit} m³ of its volume to spare.",
            "no_robots": f"{label} carries no robots.",
            "no_route": f"No route of {label} was found that keeps to the robots' range and the shift.",
        }
        return Explanation(texts.get(cause.rule) or super().explain(cause, customer, fleet).cause)
