"""From a scenario to the instance that the solver takes."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from trbot.errors import InputError
from trbot.model import Customer, Instance, Stop
from trbot.model.instance import DEPOT, TOLERANCE, Matrix
from trbot.model.reasons import Reach
from trbot.scenario.day import Day
from trbot.scenario.definition import Scenario
from trbot.scenario.layout import Layout, Site, locate
from trbot.scenario.places import Point, unused_id
from trbot.scenario.units import costs_of, customer_of, driver_seconds, fleet_of
from trbot.streets import DoorStop, Network

_SAME_KERB_M = 2


def prepare(scenario: Scenario, *, progress: Callable[[str, float], None] | None = None) -> Day:
    """Snap the places, choose the stops and work out the travel times."""
    report = progress or (lambda message, fraction: None)
    report("Placing stops and orders on the streets", 0)
    layout = locate(scenario)
    if (problem := layout.depot.kerb.problem) and problem.kind == "too_far":
        raise InputError(f"The depot cannot be used. {problem.message}")

    report("Working out travel times", 0.4)
    sites = (layout.depot, *layout.stops)
    customers = [customer_of(order, scenario.settings) for order in scenario.orders]
    robot_out = layout.network.robot_times([site.kerb for site in sites], layout.doors)
    numbers = _for_the_driver(scenario, lambda: _instance(scenario, layout, sites, customers, robot_out))
    found = layout.network.door_stops([scenario.orders[number].point for number in numbers])
    door_stops = dict(zip(numbers, found, strict=True))

    report("Working out travel times", 0.7)
    door_sites = _door_sites(scenario, door_stops, {site.id for site in sites})
    for index, site in enumerate(door_sites, len(sites)):
        for number in site.orders:
            service = driver_seconds(door_stops[number].walk_metres, scenario.settings)
            customers[number] = replace(customers[number], door_stop=index, driver_service=service)
    at_doors = np.full((len(door_sites), len(customers)), np.inf)
    if scenario.settings.robots_at_doors and scenario.settings.robots_per_truck and door_sites:
        door_sites = tuple(_open_to_robots(site, layout.network) for site in door_sites)
        at_doors = layout.network.robot_times([site.kerb for site in door_sites], layout.doors)
    robot_out = np.vstack([robot_out, at_doors])
    sites += door_sites
    return Day(scenario, _instance(scenario, layout, sites, customers, robot_out), layout, sites, door_stops)


def _instance(
    scenario: Scenario, layout: Layout, sites: Sequence[Site], customers: Sequence[Customer], robot_out: Matrix
) -> Instance:
    return Instance(
        fleet=fleet_of(scenario.settings),
        costs=costs_of(scenario.settings),
        stops=tuple(Stop(site.id, *site.point, extra={"kind": site.kind}) for site in sites),
        customers=tuple(customers),
        truck_time=layout.network.truck_times([site.kerb for site in sites]),
        robot_out=robot_out,
        robot_back=robot_out.T,
        policy=scenario.settings.policy,
        name=scenario.name,
    )


def _for_the_driver(scenario: Scenario, robots_only: Callable[[], Instance]) -> list[int]:
    """The numbers of the orders that the driver may deliver."""
    mode = scenario.settings.driver_delivers
    allowed = np.array([mode == "cheaper" or order.id in scenario.driver_orders for order in scenario.orders], bool)
    if mode == "needed":
        allowed |= _beyond_robots(robots_only())
    return [int(number) for number in np.flatnonzero(allowed)]


def _beyond_robots(instance: Instance) -> NDArray[np.bool_]:
    """For each order: is it too heavy, out of range, cut off or past the shift for a robot?"""
    reach = Reach(replace(instance, fleet=replace(instance.fleet, trucks=1, capacity=None)))
    beyond = np.array([reach.obstacle(number) is not None for number in range(len(instance.customers))], bool)
    return np.asarray(beyond | (shortest_trips(instance) > (instance.fleet.robot_range or 0) + TOLERANCE))


def shortest_trips(instance: Instance) -> Matrix:
    """Each order's shortest robot trip, out and back, in seconds. Trips take the same time both ways."""
    usable = np.isfinite(instance.truck_time[DEPOT] + instance.truck_time[:, DEPOT])
    times = np.where(usable[:, None], instance.robot_out, np.inf)
    if instance.policy != "moving" or len(times) == 1:
        return np.asarray(2 * times.min(axis=0))
    # A truck that never returns to a stop must meet its robot at another, unless that stop is the depot.
    return np.asarray(np.minimum(np.partition(times, 1, axis=0)[:2].sum(axis=0), 2 * times[DEPOT]))


def _door_sites(scenario: Scenario, door_stops: dict[int, DoorStop], taken: set[str]) -> tuple[Site, ...]:
    """Orders at one door share a stop, named after the first of them whether or not the driver may deliver it."""
    first_at = {order.point: order for order in reversed(scenario.orders)}
    numbers_at: dict[Point, list[int]] = defaultdict(list)
    for number, door_stop in door_stops.items():
        if not door_stop.problem:
            numbers_at[scenario.orders[number].point].append(number)
    sites = []
    for point, numbers in numbers_at.items():
        first, kerb = first_at[point], door_stops[numbers[0]].kerb
        site_id = unused_id(f"door:{first.id}", taken)
        taken.add(site_id)
        name = f"Door of {scenario.orders[numbers[0]].id}"
        sites.append(Site("door", site_id, name, (kerb.lat, kerb.lon), kerb, tuple(numbers)))
    return tuple(sites)


def _open_to_robots(site: Site, network: Network) -> Site:
    """The door stop with its way onto the footways, if it has one."""
    as_a_stop = network.snap_stop(*site.point)
    usable = as_a_stop.problem is None and as_a_stop.metres < _SAME_KERB_M
    return replace(site, kerb=replace(site.kerb, launch=as_a_stop.launch if usable else None))
