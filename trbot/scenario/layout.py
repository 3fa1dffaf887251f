"""Where a scenario's places land on the streets, and which stops are in use. No travel times yet."""

from dataclasses import dataclass
from typing import Literal

from trbot.scenario.clock import HOUR, MINUTE
from trbot.scenario.definition import Scenario
from trbot.scenario.places import Point, StopSite, numbered_ids, unused_id
from trbot.streets import Door, Kerb, Network, RobotProfile, TruckProfile

SiteKind = Literal["depot", "own", "suggested", "door"]


@dataclass(frozen=True)
class Site:
    """A place where a truck may stand: asked for at `point`, found at `kerb`. A door stop lists its `orders`."""

    kind: SiteKind
    id: str
    name: str
    point: Point
    kerb: Kerb
    orders: tuple[int, ...] = ()

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def problem(self) -> str | None:
        return self.kerb.problem.message if self.kerb.problem else None


@dataclass(frozen=True, eq=False)
class Layout:
    """`stops` are in use, the planner's first; `spare` are theirs beyond the stop count. Door i is order i's."""

    network: Network
    depot: Site
    stops: tuple[Site, ...]
    spare: tuple[Site, ...]
    doors: tuple[Door, ...]


def locate(scenario: Scenario) -> Layout:
    """Snap every place and choose the stops. A place that cannot be used has a `problem`; nothing is raised."""
    network = network_of(scenario)
    depot_id = unused_id("Depot", {stop.id for stop in scenario.stops})
    own = [_own_site(network, stop) for stop in scenario.stops]
    wanted = scenario.settings.stop_count
    if wanted < len(own):
        ranking = network.rank_stops([site.kerb for site in own], network.snap_doors(scenario.stop_demand))
        stops = [own[index] for index in sorted(ranking[:wanted])]
        spare = [own[index] for index in sorted(ranking[wanted:])]
    else:
        stops, spare = own + _suggested_sites(scenario, network, own), []
    return Layout(
        network=network,
        depot=Site("depot", depot_id, "Depot", scenario.depot, network.depot),
        stops=tuple(stops),
        spare=tuple(spare),
        doors=tuple(network.snap_doors([order.point for order in scenario.orders])),
    )


def suggested_stops(scenario: Scenario) -> list[StopSite]:
    return [StopSite(site.id, *site.point) for site in locate(scenario).stops if site.kind == "suggested"]


def network_of(scenario: Scenario) -> Network:
    settings = scenario.settings
    truck = TruckProfile(
        weight_t=settings.truck_weight_t,
        height_m=settings.truck_height_m,
        width_m=settings.truck_width_m,
        length_m=settings.truck_length_m,
        traffic_factor=settings.traffic_factor,
        u_turn_seconds=settings.turn_round_min * MINUTE,
        hours=(settings.start, settings.start + settings.shift_h * HOUR),
    )
    robot = RobotProfile(settings.robot_speed_kmh)
    return Network(scenario.town, truck, robot, scenario.closures, scenario.depot, scenario.depot_flipped)


def _own_site(network: Network, stop: StopSite) -> Site:
    return Site("own", stop.id, stop.name, stop.point, network.snap_stop(stop.lat, stop.lon, stop.flipped))


def _suggested_sites(scenario: Scenario, network: Network, own: list[Site]) -> list[Site]:
    """The suggestions are nested and numbered in order, so each keeps its id and place at any stop count."""
    missing = scenario.settings.stop_count - len(own)
    if not missing or not scenario.stop_demand:
        return []
    demand = network.snap_doors(scenario.stop_demand)
    points = network.suggest_stops(demand, missing, existing=[site.kerb for site in own])
    ids = numbered_ids("S", {site.id for site in own})
    return [Site("suggested", next(ids), "", point, network.snap_stop(*point)) for point in points]
