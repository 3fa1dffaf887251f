"""From a scenario to the instance that the solver takes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trbot.errors import InputError
from trbot.model import Customer, Instance, Stop
from trbot.model.instance import Matrix
from trbot.model.reasons import Reach
from trbot.scenario.clock import MINUTE
from trbot.scenario.day import Day
from trbot.scenario.definition import Scenario
from trbot.scenario.directing import directions_of
from trbot.scenario.door_links import robot_hops, walks_between_doors, walks_from_stops
from trbot.scenario.door_stops import Parking, find_parking, robots_use_door_stops
from trbot.scenario.input_notes import depot_title
from trbot.scenario.layout import Layout, locate
from trbot.scenario.sites import Site
from trbot.scenario.units import costs_of, customers_of, door_seconds, fleet_of, scaled, walk_speed


def prepare(scenario: Scenario, *, progress: Callable[[str, float], None] | None = None) -> Day:
    """Snap the places, choose the stops and work out the travel times. `progress` gets a message and a fraction.

    What was measured on the streets is kept, so preparing the same places with other prices or counts is quick.
    """
    report = progress or (lambda message, fraction: None)
    report("Placing stops and orders on the streets", 0)
    layout = locate(scenario)
    _require_depots(layout)

    report("Working out travel times", 0.4)
    sites = (*layout.depots, *layout.stops)
    customers = customers_of(scenario.orders, scenario.settings)
    robot_out = _robot_times(scenario, layout, sites)
    needed = _needing_a_driver(scenario, lambda: _instance(scenario, layout, sites, customers, robot_out))
    parking = find_parking(scenario, layout, _for_the_driver(scenario, needed), needed)

    report("Working out travel times", 0.7)
    if parking.sites and robots_use_door_stops(scenario):
        at_doors = _robot_times(scenario, layout, parking.sites)
    else:
        at_doors = np.full((len(parking.sites), len(customers)), np.inf)
    sites += parking.sites
    lists_walks = _lists_walks(scenario, parking)
    customers = _with_door_stops(scenario, customers, parking, walk_in_service=not lists_walks)
    instance = _instance(
        scenario,
        layout,
        sites,
        customers,
        np.vstack([robot_out, at_doors]),
        walk_out=walks_from_stops(scenario, layout, sites, parking, needed) if lists_walks else np.zeros((0, 3)),
        walk_between=walks_between_doors(scenario, layout, parking, needed),
        robot_between=robot_hops(scenario, layout),
    )
    return _directed(Day(scenario, instance, layout, sites, parking))


def with_decisions(day: Day, scenario: Scenario) -> Day:
    """The day of a scenario that differs from this day's only in its pins, locks and orders held back."""
    if _given_to_drivers(scenario) != _given_to_drivers(day.scenario):  # door stops may come or go
        return prepare(scenario)
    return _directed(replace(day, scenario=scenario))


def _directed(day: Day) -> Day:
    directions, notes = directions_of(day.scenario, day.instance)
    instance = replace(day.instance, directions=directions) if directions or day.instance.directions else day.instance
    return replace(day, instance=instance, pin_notes=notes)


def _given_to_drivers(scenario: Scenario) -> frozenset[str]:
    """The ids of the orders that the planner lets the driver deliver, whatever the settings say."""
    return scenario.driver_orders.union(pin.order for pin in scenario.pins if pin.by == "driver")


def _require_depots(layout: Layout) -> None:
    """A depot that a closure cuts off is not refused: the orders then say why they are not served."""
    for depot in (layout.depots[fleet.depot_index] for fleet in layout.fleets):
        if (problem := depot.kerb.problem) and problem.kind == "too_far":
            raise InputError(f"{depot_title(depot, layout)} cannot be used. {problem.message}")


def _instance(
    scenario: Scenario,
    layout: Layout,
    sites: tuple[Site, ...],
    customers: Sequence[Customer],
    robot_out: Matrix,
    **links: Any,
) -> Instance:
    settings = scenario.settings
    roads = {streets: streets.truck_times(sites) for streets in dict.fromkeys(layout.fleets)}
    shared = roads[layout.fleets[0]]
    first, *others = (
        replace(
            fleet_of(kind, settings, streets.depot_index, layout.network.robot.speed_kmh),
            truck_time=None if roads[streets] is shared or np.array_equal(roads[streets], shared) else roads[streets],
        )
        for kind, streets in zip(settings.kinds, layout.fleets, strict=True)
    )
    return Instance(
        fleet=first,
        other_fleets=tuple(others),
        costs=costs_of(settings, settings),
        stops=tuple(Stop(site.id, *site.point, extra={"kind": site.kind}) for site in sites),
        customers=tuple(customers),
        truck_time=shared,
        robot_out=robot_out,
        robot_back=robot_out.T,
        same_door_service=scaled(settings.same_door_min, MINUTE),
        policy=settings.policy,
        name=scenario.name,
        **links,
    )


def _robot_times(scenario: Scenario, layout: Layout, sites: Sequence[Site]) -> Matrix:
    """Sites × orders. No robot goes to an order that only a driver may deliver."""
    times = layout.network.robot_times([site.kerb for site in sites], layout.doors)
    times[:, [number for number, order in enumerate(scenario.orders) if order.delivered_by == "driver"]] = np.inf
    return times


def _needing_a_driver(scenario: Scenario, robots_only: Callable[[], Instance]) -> set[int]:
    """The numbers of the orders that drivers take where they deliver only when needed."""
    settings = scenario.settings
    if settings.driver_delivers == "never":
        return set()
    if any(kind.trucks and not kind.robots_per_truck for kind in settings.kinds):
        return set(range(len(scenario.orders)))  # a truck without robots would otherwise be of no use
    return set(np.flatnonzero(_beyond_robots(robots_only())).tolist())


def _for_the_driver(scenario: Scenario, needed: set[int]) -> list[int]:
    """The numbers of the orders that the driver may deliver."""
    given, any_order = _given_to_drivers(scenario), scenario.settings.driver_delivers == "cheaper"
    return [
        number
        for number, order in enumerate(scenario.orders)
        if (any_order or number in needed or order.id in given) and order.delivered_by != "robot"
    ]


def _beyond_robots(instance: Instance) -> NDArray[np.bool_]:
    """For each order: can no robot deliver it? With one fleet, the count and the size of its trucks do not matter."""
    reach = Reach(instance)
    possible = reach.by_robot & reach.may_serve if instance.other_fleets else reach.by_robot
    return np.asarray(~possible.any(axis=0))


def _lists_walks(scenario: Scenario, parking: Parking) -> bool:
    """Where each door is served from one stop alone, the walk is simply part of the driver's service."""
    served = [number for _, number in parking.walks]
    return bool(scenario.settings.walk_max_m) or len(set(served)) < len(served)


def _with_door_stops(
    scenario: Scenario, customers: Sequence[Customer], parking: Parking, *, walk_in_service: bool
) -> list[Customer]:
    settings, customers = scenario.settings, list(customers)
    own_walks = {pair: door_stop.walk_metres for pair, door_stop in parking.walks.items()}
    for (stop, number), metres in (own_walks | parking.shared_walks).items():
        if customers[number].door_stop is None:
            service = door_seconds(scenario.orders[number], settings.driver_door_min)
            walk = 2 * metres / walk_speed(settings) if walk_in_service else 0
            customers[number] = replace(customers[number], door_stop=stop, driver_service=service + walk)
    return customers
