"""Where a scenario's places land on the streets, and which stops are in use. No travel times yet."""

import functools
from dataclasses import dataclass, replace

from trbot.scenario.definition import Scenario
from trbot.scenario.places import Point, StopSite, numbered_ids
from trbot.scenario.sites import FleetStreets, Site, fleet_streets
from trbot.streets import Door, Network, same_doors


@dataclass(frozen=True, eq=False)
class Layout:
    """`stops` are in use, the planner's first; `spare` are theirs beyond the stop count. Door i is order i's.

    `fleets` has an entry for each kind of vehicle. Stops and doors lie on `network`, which is that of the first kind
    with robots. `door_numbers` gives for each order the first order at the same entrance.
    """

    network: Network
    depots: tuple[Site, ...]
    stops: tuple[Site, ...]
    spare: tuple[Site, ...]
    doors: tuple[Door, ...]
    door_numbers: tuple[int, ...]
    fleets: tuple[FleetStreets, ...]

    @property
    def depot(self) -> Site:
        """The main depot."""
        return self.depots[0]


def locate(scenario: Scenario) -> Layout:
    """Snap every place and choose the stops. A place that cannot be used has a `problem`; nothing is raised."""
    fleets = _all_fleet_streets(scenario)
    network = _leading_network(scenario, fleets)
    own = [_own_site(network, stop) for stop in scenario.stops]
    wanted = scenario.settings.stop_count
    if wanted < len(own):
        ranking = network.rank_stops([site.kerb for site in own], _doors(network, scenario.stop_demand))
        stops = [own[index] for index in sorted(ranking[:wanted])]
        spare = [own[index] for index in sorted(ranking[wanted:])]
    else:
        stops, spare = own + _suggested_sites(scenario, network, own), []
    door_numbers = _door_numbers(scenario)
    return Layout(
        network=network,
        depots=tuple(_depot_site(scenario, fleets, index) for index in range(len(scenario.depots))),
        stops=tuple(stops),
        spare=tuple(spare),
        doors=_doors(network, tuple(scenario.orders[number].point for number in door_numbers)),
        door_numbers=door_numbers,
        fleets=fleets,
    )


def suggested_stops(scenario: Scenario) -> list[StopSite]:
    """The stops that trbot adds to the planner's own."""
    return [StopSite(site.id, *site.point) for site in locate(scenario).stops if site.kind == "suggested"]


def network_of(scenario: Scenario) -> Network:
    """The network on which the scenario's stops and doors lie."""
    return _leading_network(scenario, _all_fleet_streets(scenario))


def _all_fleet_streets(scenario: Scenario) -> tuple[FleetStreets, ...]:
    return tuple(fleet_streets(scenario, kind, scenario.depot_of(kind)) for kind in scenario.settings.kinds)


def _leading_network(scenario: Scenario, fleets: tuple[FleetStreets, ...]) -> Network:
    pairs = zip(fleets, scenario.settings.kinds, strict=True)
    return min(pairs, key=lambda pair: (bool(pair[0].depot.problem), not pair[1].robots_per_truck))[0].network


def _depot_site(scenario: Scenario, fleets: tuple[FleetStreets, ...], index: int) -> Site:
    """As the first kind that can use the depot finds it."""
    sites = [fleet.depot for fleet in fleets if fleet.depot_index == index]
    return min(sites or [fleet_streets(scenario, scenario.settings, index).depot], key=lambda site: bool(site.problem))


def _door_numbers(scenario: Scenario) -> tuple[int, ...]:
    settings, points = scenario.settings, tuple(order.point for order in scenario.orders)
    if settings.walk_max_m or settings.same_door_min is not None:
        return _entrances(points, tuple(order.address for order in scenario.orders))
    first_at: dict[Point, int] = {}
    return tuple(first_at.setdefault(point, number) for number, point in enumerate(points))


@functools.lru_cache(maxsize=4)
def _entrances(points: tuple[Point, ...], addresses: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(same_doors(points, addresses))


@functools.lru_cache(maxsize=4)
def _doors(network: Network, points: tuple[Point, ...]) -> tuple[Door, ...]:
    return tuple(network.snap_doors(points))


def _own_site(network: Network, stop: StopSite) -> Site:
    return Site("own", stop.id, stop.name, stop.point, network.snap_stop(stop.lat, stop.lon, stop.flipped))


def _suggested_sites(scenario: Scenario, network: Network, own: list[Site]) -> list[Site]:
    """The suggestions are nested and numbered in order, so each keeps its id and place at any stop count."""
    missing = scenario.settings.stop_count - len(own)
    if not missing or not scenario.stop_demand:
        return []
    # Each suggestion depends on those before, so one closure would move stops all over town. Version 1 let it.
    reopened = scenario.closures and not scenario.predates_rules
    streets = network_of(replace(scenario, closures=())) if reopened else network
    existing = [streets.snap_stop(stop.lat, stop.lon, stop.flipped) for stop in scenario.stops[: len(own)]]
    points = streets.suggest_stops(_doors(streets, scenario.stop_demand), missing, existing=existing)
    ids = numbered_ids("S", {site.id for site in own})
    return [Site("suggested", next(ids), "", point, network.snap_stop(*point)) for point in points]
