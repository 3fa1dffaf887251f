"""How the fleet fits the orders, as far as that shows without planning."""

from dataclasses import dataclass

from trbot.report import kilograms
from trbot.report.formatting import counted
from trbot.scenario import Scenario, format_clock
from trbot.scenario.clock import HOUR


@dataclass(frozen=True)
class FitFinding:
    text: str
    is_trouble: bool


def findings(scenario: Scenario) -> list[FitFinding]:
    return [_load(scenario), _payload(scenario), _shift(scenario)] if scenario.orders else []


def _load(scenario: Scenario) -> FitFinding:
    settings, weight = scenario.settings, sum(order.weight_kg for order in scenario.orders)
    room = settings.trucks * settings.truck_capacity_kg
    text = f"The orders weigh {kilograms(round(weight, 1))}, and the trucks hold {kilograms(room)}."
    return FitFinding(text + (" Some orders will be left unserved." if weight > room else ""), weight > room)


def _payload(scenario: Scenario) -> FitFinding:
    settings = scenario.settings
    no_drivers = settings.driver_delivers == "never"
    if not settings.robots_per_truck:
        return FitFinding(
            f"There are no robots, so {'nobody delivers' if no_drivers else 'drivers deliver'}.", no_drivers
        )
    heavy = sum(order.weight_kg > settings.robot_payload_kg for order in scenario.orders)
    if not heavy:
        return FitFinding("Every parcel is light enough for a robot.", False)
    then = ", and drivers may not deliver" if no_drivers else ", and left to the drivers"
    return FitFinding(
        f"{counted(heavy, 'parcel')} {'is' if heavy == 1 else 'are'} too heavy for a robot{then}.", no_drivers
    )


def _shift(scenario: Scenario) -> FitFinding:
    start = scenario.settings.start
    end = start + scenario.settings.shift_h * HOUR
    missed = sum(
        (order.deadline is not None and order.deadline <= start) or (order.earliest or 0) >= end
        for order in scenario.orders
    )
    shift = f"the shift, {format_clock(start)} to {format_clock(end)}"
    if missed:
        return FitFinding(f"{counted(missed, 'time window')} {'lies' if missed == 1 else 'lie'} outside {shift}.", True)
    return FitFinding(f"No time window lies outside {shift}.", False)
