"""The ways of working, as scenarios that differ only in the robots on board and in what the truck does meanwhile."""

import math
from collections.abc import Sequence
from dataclasses import replace

from trbot.case.ownership import refit_per_day, robot_cost
from trbot.model import Policy
from trbot.scenario import SETTINGS, Scenario, Settings

WAYS = {
    "drivers": "Drivers only",
    "waiting": "Robots, truck waits",
    "moving": "Robots, truck drives on",
    "best": "Best mix",
}
RobotCounts = tuple[int, ...]  # robots per truck, for each kind of vehicle

_MOST_COUNTS_TRIED = 4


def common_ground(scenario: Scenario) -> Scenario:
    """What every way starts from: drivers may deliver anything and walk rounds, and robots cost what they do to own."""
    settings = scenario.settings
    kinds = [
        replace(kind, robots_per_truck=robots, robot_day_cost=robot_cost(settings, kind).per_day)
        for kind, robots in zip(settings.kinds, robots_on_offer(settings), strict=True)
    ]
    walk = settings.walk_max_m or SETTINGS["walk_max_m"].default
    settings = replace(settings.with_kinds(kinds), driver_delivers="cheaper", policy="flexible", walk_max_m=walk)
    return replace(scenario, settings=settings)


def robots_on_offer(settings: Settings) -> RobotCounts:
    """The most robots that each kind can carry. A fleet with none gets the default on its first kind in use."""
    counts = [kind.robots_per_truck if kind.trucks else 0 for kind in settings.kinds]
    if not any(counts):
        first = next((index for index, kind in enumerate(settings.kinds) if kind.trucks), 0)
        counts[first] = SETTINGS["robots_per_truck"].default
    return tuple(counts)


def fewer_robots(most: RobotCounts) -> list[RobotCounts]:
    """The other counts worth trying: fewer on every kind, and none on one kind. Each leaves some robot on board."""
    steps = min(max(most), _MOST_COUNTS_TRIED)
    options = [tuple(math.ceil(count * step / steps) for count in most) for step in range(steps - 1, 0, -1)]
    options += [(*most[:index], 0, *most[index + 1 :]) for index, count in enumerate(most) if count]
    return [option for option in dict.fromkeys(options) if any(option) and option != most]


def with_robots(ground: Scenario, robots: RobotCounts, policy: Policy = "flexible") -> Scenario:
    """The common ground with these robots. Their day cost carries their van's refit, so that the search weighs it.

    With no robots at all, drivers take the orders that are marked for robots only, or they would serve fewer.
    """
    settings, orders = ground.settings, ground.orders
    if not any(robots):
        orders = [replace(order, delivered_by="any") if order.delivered_by == "robot" else order for order in orders]
    kinds = [
        replace(kind, robots_per_truck=count, robot_day_cost=kind.robot_day_cost + refit_per_day(settings) / count)
        if count
        else replace(kind, robots_per_truck=0)
        for kind, count in zip(settings.kinds, robots, strict=True)
    ]
    return replace(ground, orders=orders, other_days=(), settings=replace(settings.with_kinds(kinds), policy=policy))


def with_more_trucks(ground: Scenario, growth: float) -> Scenario:
    """The common ground with `growth` times the trucks of each kind that has any, and at least one more."""
    most = int(SETTINGS["trucks"].high)
    counts = [kind.trucks for kind in ground.settings.kinds]
    return with_truck_counts(ground, [now and min(most, max(now + 1, math.ceil(now * growth))) for now in counts])


def with_truck_counts(ground: Scenario, trucks: Sequence[int]) -> Scenario:
    """The common ground with this many trucks of each kind."""
    kinds = [replace(kind, trucks=count) for kind, count in zip(ground.settings.kinds, trucks, strict=True)]
    return replace(ground, settings=ground.settings.with_kinds(kinds))


def as_planner_day(way: Scenario, own: Scenario) -> Scenario:
    """A way's scenario with the planner's own robot day costs, so that a later case does not count the refit twice."""
    kinds = [
        replace(kind, robot_day_cost=theirs.robot_day_cost)
        for kind, theirs in zip(way.settings.kinds, own.settings.kinds, strict=True)
    ]
    return replace(way, settings=way.settings.with_kinds(kinds), other_days=own.other_days)
