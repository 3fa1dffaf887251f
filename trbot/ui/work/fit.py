"""How the fleet fits the orders, as far as that shows without planning."""

from dataclasses import dataclass

from trbot.report import kilograms
from trbot.report.formats import counted
from trbot.scenario import Scenario, format_clock
from trbot.scenario.clock import HOUR


@dataclass(frozen=True)
class Finding:
    text: str
    is_trouble: bool


def findings(scenario: Scenario) -> list[Finding]:
    return [_load(scenario), _payload(scenario), _shift(scenario)] if scenario.orders else []


def _load(scenario: Scenario) -> Finding:
    settings, weight = scenario.settings, sum(order.weight_kg for order in scenario.orders)
    room = settings.trucks * settings.truck_capacity_kg
    text = f"The orders weigh {kilograms(round(weight, 1))}, and the trucks hold {kilograms(room)}."
    return Finding(text + (" Some orders will be left unserved." if weight > room else ""), weight > room)


def _payload(scenario: Scenario) -> Finding:
    settings = scenario.settings
    no_drivers = settings.driver_delivers == "never"
    if not settings.robots_per_truck:
        return Finding(f"There are no robots, so {'nobody delivers' if no_drivers else 'drivers deliver'}.", no_drivers)
    heavy = sum(order.weight_kg > settings.robot_payload_kg for order in scenario.orders)
    if not heavy:
        return Finding("Every parcel is light enough for a robot.", False)
    then = ", and drivers may not deliver" if no_drivers else ", and left to the drivers"
    return Finding(
        f"{counted(heavy, 'parcel')} {'is' if heavy == 1 else 'are'} too heavy for a robot{then}.", no_drivers
    )


def _shift(scenario: Scenario) -> Finding:
    start = scenario.settings.start
    end = start + scenario.settings.shift_h * HOUR
    missed = sum(
        (order.deadline is not None and order.deadline <= start) or (order.earliest or 0) >= end
        for order in scenario.orders
    )
    shift = f"the shift, {format_clock(start)} to {format_clock(end)}"
    if missed:
        return Finding(f"{counted(missed, 'time window')} {'lies' if missed == 1 else 'lie'} outside {shift}.", True)
    return Finding(f"No time window lies outside {shift}.", False)
