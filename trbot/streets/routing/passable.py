"""Which of a town's ways and nodes are open to a robot, or to a driver on foot."""

import functools
from dataclasses import dataclass, replace

from trbot.streets.profiles import RobotProfile, TruckProfile
from trbot.streets.tag_rules import pedestrian_rules
from trbot.streets.tag_rules.conditions import RuleContext
from trbot.streets.town import Town


@dataclass(frozen=True)
class Passable:
    """Graphs are cached by this, and not by the shift, since most changes of shift open and shut nothing."""

    open_tag_sets: bytes  # 1 or 0 for each of the town's sets of way tags
    barred_nodes: frozenset[int]  # by OpenStreetMap id


@functools.lru_cache(maxsize=16)
def for_robots(town: Town, truck: TruckProfile, robot: RobotProfile) -> Passable:
    """What this robot can use during the truck's shift."""
    context, contents = _on_foot(town, truck), town.contents
    return Passable(
        bytes(pedestrian_rules.robot_may_use(tags, robot, context) for tags in contents.ways.tag_sets),
        frozenset(
            node
            for node, tags in contents.node_tags.items()
            if not pedestrian_rules.robot_may_pass(tags, robot, context)
        ),
    )


@functools.lru_cache(maxsize=16)
def for_drivers(town: Town, truck: TruckProfile) -> Passable:
    """What the truck's driver can walk during the shift."""
    context, contents = _on_foot(town, truck), town.contents
    return Passable(
        bytes(pedestrian_rules.driver_may_use(tags, context) for tags in contents.ways.tag_sets),
        frozenset(
            node for node, tags in contents.node_tags.items() if not pedestrian_rules.driver_may_pass(tags, context)
        ),
    )


def _on_foot(town: Town, truck: TruckProfile) -> RuleContext:
    """The truck's shift without its size, so that a ban on `weight>3` does not bind the pavement."""
    return town.rule_context(replace(truck, weight_t=0.1, height_m=0.5, width_m=0.5, length_m=0.5))
