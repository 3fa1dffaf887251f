"""Why a customer is not served, and what would help."""

from collections.abc import Sequence

import numpy as np

from trbot.model.instance import DEPOT, TOLERANCE, Instance, Matrix, within
from trbot.model.plan import Route, Unserved


def explain_unserved(instance: Instance, routes: Sequence[Route]) -> tuple[Unserved, ...]:
    """One entry for each customer that the routes leave out."""
    served = {customer for route in routes for customer in route.customers}
    left = [customer for customer in range(len(instance.customers)) if customer not in served]
    if not left:
        return ()
    reach = Reach(instance)
    loads = [sum(instance.customers[customer].weight for customer in route.customers) for route in routes]
    return tuple(
        Unserved(customer, obstacle, impossible=True)
        if (obstacle := reach.obstacle(customer))
        else Unserved(customer, _no_room(instance, customer, loads))
        for customer in left
    )


class Reach:
    """What a truck with nothing else to do could manage. Its times are lower bounds, so an obstacle is a proof."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        legs = instance.truck_time + instance.fleet.stop_time
        legs[:, DEPOT] = instance.truck_time[:, DEPOT]
        self._arrive, self._home = _times_from_depot(legs), _times_from_depot(legs.T)
        self.usable = np.isfinite(self._arrive + self._home)

    def obstacle(self, number: int) -> str | None:
        """Why no plan can serve this customer, or None if one might."""
        fleet, customer = self._instance.fleet, self._instance.customers[number]
        if fleet.trucks == 0:
            return "There are no trucks. Add one."
        if not within(customer.weight, fleet.capacity):
            return (
                f"Heavier than any truck ({customer.weight:g} kg against {fleet.capacity:g} kg). "
                "Split the order, or raise the truck's capacity."
            )
        by_robot, by_driver = self._robot_obstacle(number), self._driver_obstacle(number)
        if by_robot is None or by_driver is None:
            return None
        cause, remedy = by_robot
        if customer.door_stop is None:
            return f"{cause}. {remedy}, or let the driver deliver it."
        if fleet.robots_per_truck == 0 or by_driver == by_robot:
            return f"{by_driver[0]}. {by_driver[1]}."
        return f"{cause}. For the driver: {by_driver[0].lower()}. {remedy}, or {by_driver[1].lower()}."

    def _driver_obstacle(self, number: int) -> tuple[str, str] | None:
        customer = self._instance.customers[number]
        door = customer.door_stop
        if door is None or not self.usable[door]:
            return "Cut off, as no truck can drive to the door and back", "Reopen a street"
        end = max(self._arrive[door], customer.earliest) + customer.driver_service + self._home[door]
        return self._past_shift(end)

    def _robot_obstacle(self, number: int) -> tuple[str, str] | None:
        instance = self._instance
        fleet, customer = instance.fleet, instance.customers[number]
        if fleet.robots_per_truck == 0:
            return "The trucks carry no robots", "Add robots"
        if not within(customer.weight, fleet.robot_payload):
            cause = f"Too heavy for a robot ({customer.weight:g} kg against {fleet.robot_payload:g} kg)"
            return cause, "Raise the robot's payload"
        out = np.where(self.usable, instance.robot_out[:, number], np.inf)
        back = np.where(self.usable, instance.robot_back[number], np.inf)
        waits = instance.policy == "waiting"
        shortest = (out + back).min() if waits else out.min() + back.min()
        if np.isinf(shortest):
            return "Cut off, as no robot can get there from a stop that a truck can use", "Reopen a street, add a stop"
        if not within(shortest, fleet.robot_range):
            cause = f"Out of range of every stop (the shortest trip takes a robot {shortest / 60:.0f} min)"
            return cause, "Add a stop nearby, raise the robot's range"
        spare = (np.inf if fleet.robot_range is None else fleet.robot_range) + TOLERANCE
        out, back = np.where(out + back.min() <= spare, out, np.inf), np.where(back + out.min() <= spare, back, np.inf)
        done = np.maximum(self._arrive + out, customer.earliest) + customer.robot_service
        return self._past_shift((done + back + self._home).min() if waits else done.min() + (back + self._home).min())

    def _past_shift(self, end: float) -> tuple[str, str] | None:
        if within(end, self._instance.fleet.shift):
            return None
        return "Past the shift, even for a truck with nothing else to do", "Lengthen the shift, open the window earlier"


def _times_from_depot(legs: Matrix) -> Matrix:
    """Dijkstra's method on a dense matrix."""
    times = np.full(len(legs), np.inf)
    times[DEPOT] = 0
    pending = np.ones(len(legs), dtype=bool)
    for _ in range(len(legs)):
        stop = int(np.where(pending, times, np.inf).argmin())
        pending[stop] = False
        np.minimum(times, times[stop] + legs[stop], out=times)
    return times


def _no_room(instance: Instance, number: int, loads: list[float]) -> str:
    fleet, weight = instance.fleet, instance.customers[number].weight
    if len(loads) < fleet.trucks:
        return (
            "No route found that reaches it within the robot's range, the shift and the policy. "
            "Add a stop nearby, or use the flexible policy."
        )
    if not any(within(load + weight, fleet.capacity) for load in loads):
        return "No room found: the trucks are full. Add a truck, or raise their capacity."
    if fleet.shift is not None:
        return "No room found within the shift. Add a truck or robots, lengthen the shift, or search for longer."
    return "No room found on the trucks' routes. Add a truck, robots or stops, or search for longer."
