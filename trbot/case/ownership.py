"""What robots cost to own, as a cost per working day.

The fleet table has a robot's day cost, and the business case has its price, life and upkeep. They are the same money,
and their defaults agree. The case counts it once, from whichever the planner changed.
"""

from dataclasses import dataclass

from trbot.scenario import SETTINGS, Settings, VehicleKind

PURCHASE_SETTINGS = ("robot_price", "robot_life_years", "robot_upkeep_year")


@dataclass(frozen=True)
class RobotCost:
    """One robot's purchase `price`, and what it costs `per_day` with that price written off and its upkeep."""

    price: float
    per_day: float


def robot_cost(settings: Settings, kind: VehicleKind) -> RobotCost:
    """The cost of a robot on this kind of vehicle. Where both of its sources were changed, the dearer counts."""
    owning = per_working_day(settings.robot_price, settings) + settings.robot_upkeep_year / settings.working_days
    if kind.robot_day_cost == SETTINGS["robot_day_cost"].default:
        return RobotCost(settings.robot_price, owning)
    if kind.robot_day_cost >= owning:
        return RobotCost(settings.robot_price, kind.robot_day_cost)
    if any(getattr(settings, name) != SETTINGS[name].default for name in PURCHASE_SETTINGS):
        return RobotCost(settings.robot_price, owning)
    return RobotCost(settings.robot_price * kind.robot_day_cost / owning, kind.robot_day_cost)


def refit_per_day(settings: Settings) -> float:
    """One van's refit, written off over the life of its robots."""
    return per_working_day(settings.refit_cost, settings)


def per_working_day(price: float, settings: Settings) -> float:
    """A price spread over the working days of a robot's life."""
    return price / (settings.robot_life_years * settings.working_days)
