"""Why an order is not served and what would help, in a planner's words and units.

The model proves which orders no plan can serve. The causes are worded here, where the map and the clock are known.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trbot.model import Plan, Unserved
from trbot.model.instance import Matrix, within
from trbot.model.reasons import Reach
from trbot.scenario.clock import HOUR
from trbot.scenario.day import Day
from trbot.scenario.preparing import shortest_trips
from trbot.streets import distance_text


def order_problems(day: Day, numbers: Iterable[int] | None = None) -> dict[int, str]:
    """The cause and the remedy for each order, by its number, that no plan can serve."""
    obstacles = _Obstacles(day)
    numbers = range(len(day.instance.customers)) if numbers is None else numbers
    return {number: reason for number in numbers if (reason := obstacles.reason(number))}


def explained(day: Day, plan: Plan) -> tuple[Unserved, ...]:
    """The plan's unserved orders, each either impossible or one for which no room was found."""
    problems = order_problems(day, [left.customer for left in plan.unserved])
    loads = [sum(day.scenario.orders[number].weight_kg for number in route.customers) for route in plan.routes]
    return tuple(
        Unserved(number, problems.get(number) or _no_room(day, number, loads), impossible=number in problems)
        for number in (left.customer for left in plan.unserved)
    )


@dataclass(frozen=True)
class _Obstacle:
    """`cause` is a sentence. `remedies` are what the planner could do, where the cause does not already say it."""

    cause: str
    remedies: tuple[str, ...] = ()


class _Obstacles:
    def __init__(self, day: Day) -> None:
        self._day, self._settings = day, day.scenario.settings

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self._day.instance)

    @cached_property
    def _trips(self) -> Matrix:
        return shortest_trips(self._day.instance)

    def reason(self, number: int) -> str | None:
        day, settings = self._day, self._settings
        if not self._is_impossible(number):
            return None
        if not settings.trucks:
            return "There are no trucks. Add one."
        if not within(weight := day.scenario.orders[number].weight_kg, settings.truck_capacity_kg):
            cause = f"Heavier than any truck: {weight:,g} kg, and a truck carries {settings.truck_capacity_kg:,g} kg."
            return _worded(cause, ("split the order", "raise the trucks' capacity"))
        if problem := day.layout.depot.problem:
            return f"No truck can leave the depot. {problem}"
        robot, driver = self._for_a_robot(number), self._for_the_driver(number)
        if driver is None:
            is_too_late = self._opens_after_the_shift(number)
            return _worded(robot.cause, (*robot.remedies, *(() if is_too_late else ("let drivers deliver",))))
        if driver == robot or not settings.robots_per_truck:
            return _worded(driver.cause, driver.remedies)
        by_robot, by_driver = _worded(robot.cause, robot.remedies), _worded(driver.cause, driver.remedies)
        return f"{by_robot} Nor can a driver take it. {by_driver}"

    def _is_impossible(self, number: int) -> bool:
        instance = self._day.instance
        robots_only = instance.customers[number].door_stop is None
        out_of_range = robots_only and not within(self._trips[number], instance.fleet.robot_range)
        return out_of_range or self._reach.obstacle(number) is not None

    def _opens_after_the_shift(self, number: int) -> bool:
        return self._day.instance.customers[number].earliest >= self._settings.shift_h * HOUR

    def _for_a_robot(self, number: int) -> _Obstacle:
        day, settings = self._day, self._settings
        if self._opens_after_the_shift(number):
            return self._past_the_shift(number)
        if not settings.robots_per_truck:
            return _Obstacle("The trucks carry no robots.", ("add robots",))
        if not within(weight := day.scenario.orders[number].weight_kg, settings.robot_payload_kg):
            cause = f"Too heavy for a robot: {weight:,g} kg, and a robot carries {settings.robot_payload_kg:,g} kg."
            return _Obstacle(cause, ("raise the robots' payload",))
        if problem := day.doors[number].problem:
            return _Obstacle(problem.message)
        if np.isinf(self._trips[number]):
            return _Obstacle("Cut off: no footway leads here from a stop in use.", ("add a stop nearby",))
        if not within(self._trips[number], day.instance.fleet.robot_range):
            trip = distance_text(self._trips[number] / HOUR * settings.robot_speed_kmh * 1000)
            meeting = " to meet the truck at another stop" if settings.policy == "moving" else ""
            cause = (
                f"Out of range of every stop: a robot would travel {trip} there and back{meeting}, "
                f"and its range is {distance_text(settings.robot_range_km * 1000)}."
            )
            return _Obstacle(cause, ("add a stop nearby", "raise the robots' range"))
        return self._past_the_shift(number)

    def _for_the_driver(self, number: int) -> _Obstacle | None:
        """None where the driver may not deliver the order."""
        if number not in self._day.door_stops:
            return None
        problem = self._day.door_stops[number].problem
        if problem and not self._opens_after_the_shift(number):
            return _Obstacle(problem.message)
        return self._past_the_shift(number)

    def _past_the_shift(self, number: int) -> _Obstacle:
        day = self._day
        opens, end = day.instance.customers[number].earliest, day.clock(self._settings.shift_h * HOUR)
        if not opens:
            cause = f"Past the shift: even a truck with nothing else to do would not be back by {end}."
            return _Obstacle(cause, ("lengthen the shift",))
        cause = f"Past the shift: its window opens at {day.clock(opens)}, and trucks must be back by {end}."
        return _Obstacle(cause, ("lengthen the shift", "start it later", "open the window earlier"))


def _no_room(day: Day, number: int, loads: list[float]) -> str:
    settings, weight = day.scenario.settings, day.scenario.orders[number].weight_kg
    if len(loads) < settings.trucks:
        policy = () if settings.policy == "flexible" else ("use the flexible policy",)
        cause = "No route was found for it within the robots' range and the shift, though a truck is free."
        return _worded(cause, ("add a stop nearby", *policy, "search for longer"))
    if not within(min(loads) + weight, settings.truck_capacity_kg):
        room = round(max(0, settings.truck_capacity_kg - min(loads)), 2)
        cause = f"No room found on the trucks: it weighs {weight:,g} kg, and the emptiest has {room:,g} kg to spare."
        return _worded(cause, ("add a truck", "raise their capacity"))
    cause = f"No room found in the shift, which ends at {day.clock(settings.shift_h * HOUR)}."
    if settings.policy == "moving":
        cause = f"{cause.removesuffix('.')}, for trucks that visit each stop only once."
    stops = ("add stops",) if settings.policy == "moving" else ()
    return _worded(cause, ("add a truck", *stops, "lengthen the shift", "search for longer"))


def _worded(cause: str, remedies: tuple[str, ...]) -> str:
    if not remedies:
        return cause
    listed = f"{', '.join(remedies[:-1])}, or {remedies[-1]}" if remedies[1:] else remedies[0]
    return f"{cause} {listed[0].upper()}{listed[1:]}."
