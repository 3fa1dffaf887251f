"""Where a place lands on the streets, and how trucks get to and from a depot, on the map or outside it."""

import functools
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from trbot.model.instance import Matrix
from trbot.scenario.clock import HOUR, MINUTE
from trbot.scenario.definition import Scenario
from trbot.scenario.places import Depot, Point, unused_id
from trbot.scenario.vehicles import VehicleKind
from trbot.streets import (
    Gateway,
    Kerb,
    Network,
    Path,
    PlaceProblem,
    RobotProfile,
    Stretch,
    TruckProfile,
    distance_text,
    find_gateway,
)
from trbot.streets.routing.gateway import APPROACH_KMH, DETOUR_FACTOR

SiteKind = Literal["depot", "own", "suggested", "door"]

APPROACH_STREET = "the road between the depot and the town"  # in place of a street's name in a path
_BEYOND_THE_STREETS_M = 500  # nearer than this, a depot off the streets was only placed badly
_FURTHEST_ESTIMATE_KM = 200  # further out, a slip in the coordinates is likelier than a depot

# The same object for the same arguments, so that what was measured on a network can be cached under it.
_network = functools.lru_cache(maxsize=4)(Network)


@dataclass(frozen=True)
class Approach:
    """The drive between a depot outside the map and the town's edge, one way. Trucks leave the map at `exit_kerb`.

    It is `estimated` from the distance unless the planner gave both its minutes and its kilometres.
    """

    seconds: float
    metres: float
    estimated: bool
    edge: Point
    exit_kerb: Kerb


@dataclass(frozen=True)
class Site:
    """A place where a truck may stand: asked for at `point`, found at `kerb`. A door stop lists its `orders`.

    A depot outside the map has an `approach`, and its `kerb` is where its trucks enter the town.
    """

    kind: SiteKind
    id: str
    name: str
    point: Point
    kerb: Kerb
    orders: tuple[int, ...] = ()
    approach: Approach | None = None
    confirmed: bool = True

    @property
    def label(self) -> str:
        """Its name, or else its id."""
        return self.name or self.id

    @property
    def problem(self) -> str | None:
        """Why it cannot be used, with the remedy."""
        return self.kerb.problem.message if self.kerb.problem else None

    @property
    def position(self) -> Point:
        """Where the truck stands, as (lat, lon)."""
        return self.point if self.approach else (self.kerb.lat, self.kerb.lon)

    @property
    def arrival_kerb(self) -> Kerb:
        """Where a drive to this site leaves the streets."""
        return self.approach.exit_kerb if self.approach else self.kerb


@dataclass(frozen=True)
class FleetStreets:
    """The streets as one kind of vehicle finds them, and its depot on them. `depot_index` is the depot's stop."""

    network: Network
    depot_index: int
    depot: Site

    def own_sites(self, sites: tuple[Site, ...]) -> tuple[Site, ...]:
        """The sites, with this kind's depot where a truck of its size can stand."""
        return (*sites[: self.depot_index], self.depot, *sites[self.depot_index + 1 :])

    def truck_times(self, sites: tuple[Site, ...]) -> Matrix:
        """Driving seconds from each site to each, the approach of a depot outside the map included."""
        sites = self.own_sites(sites)
        outside = {index: site.approach for index, site in enumerate(sites) if site.approach}
        kerbs = [*(site.kerb for site in sites), *(approach.exit_kerb for approach in outside.values())]
        with_exits = self.network.truck_times(kerbs)
        times = with_exits[: len(sites), : len(sites)]
        times[:, list(outside)] = with_exits[: len(sites), len(sites) :]
        for index, approach in outside.items():
            times[index] += approach.seconds
            times[:, index] += approach.seconds
            times[index, index] = 0
        return times

    def truck_path(self, origin: Site, destination: Site) -> Path:
        """The drive between two of `own_sites`. The approach of a depot outside the map is a straight line."""
        if origin is destination and origin.approach:
            return Path(np.array([origin.point] * 2), np.zeros(2), 0, ())
        path = _led_in(origin, self.network.truck_path(origin.kerb, destination.arrival_kerb))
        return _led_in(destination, path.reversed()).reversed() if destination.approach else path


def fleet_streets(scenario: Scenario, kind: VehicleKind, depot_index: int) -> FleetStreets:
    """Put one of the scenario's depots on the streets that this kind may use."""
    depot, settings, truck = scenario.depots[depot_index], scenario.settings, _truck_profile(scenario, kind)
    robot = RobotProfile(kind.robot_speed_kmh, settings.robot_kerb_cm, settings.robot_slope_percent)
    network_from = functools.partial(_network, scenario.town, truck, robot, tuple(scenario.closures))
    gateway = find_gateway(scenario.town, truck, depot.point)
    gateway = gateway or _beyond_the_streets(depot, network_from(depot.point, depot.flipped).depot)
    network = network_from(gateway.entry, False) if gateway else network_from(depot.point, depot.flipped)
    site_id = unused_id(f"depot:{depot.name}" if depot_index else "Depot", {stop.id for stop in scenario.stops})
    site = Site("depot", site_id, depot.name, depot.point, network.depot, confirmed=depot.confirmed)
    return FleetStreets(network, depot_index, _outside(site, depot, gateway, network) if gateway else site)


def _truck_profile(scenario: Scenario, kind: VehicleKind) -> TruckProfile:
    settings = scenario.settings
    opens, closes = settings.shift_of(kind)
    return TruckProfile(
        weight_t=kind.truck_weight_t,
        height_m=kind.truck_height_m,
        width_m=kind.truck_width_m,
        length_m=kind.truck_length_m,
        traffic_factor=kind.traffic_factor,
        u_turn_seconds=kind.turn_round_min * MINUTE,
        hours=(settings.day_start + opens, settings.day_start + closes),
        date=settings.date,
    )


def _beyond_the_streets(depot: Depot, nearest: Kerb) -> Gateway | None:
    """A map's rectangle often reaches further than its streets. From there, trucks join at the nearest kerb."""
    if not nearest.problem or nearest.problem.kind != "too_far":
        return None
    if nearest.metres < _BEYOND_THE_STREETS_M and depot.approach_min is None and depot.approach_km is None:
        return None
    km, kerb = round(nearest.metres * DETOUR_FACTOR / 1000, 1), (nearest.lat, nearest.lon)
    return Gateway(kerb, kerb, km, km / APPROACH_KMH * 60)


def _outside(site: Site, depot: Depot, gateway: Gateway, network: Network) -> Site:
    """Where the planner gave only the kilometres or only the minutes, the other is estimated."""
    km = gateway.km if depot.approach_km is None else depot.approach_km
    minutes = depot.approach_min
    if minutes is None and depot.approach_km is None and gateway.km > _FURTHEST_ESTIMATE_KM:
        message = (
            f"It is about {distance_text(gateway.km * 1000)} by road from the map. Check its coordinates, latitude "
            "first; or give the minutes and kilometres to the town's edge."
        )
        return replace(site, kerb=Kerb(*depot.point, 0, problem=PlaceProblem("too_far", message)))
    seconds = km / APPROACH_KMH * HOUR if minutes is None else minutes * MINUTE
    kerb, exit_kerb = replace(site.kerb, launch=None), network.snap_depot(*gateway.exit)
    estimated = minutes is None or depot.approach_km is None
    approach = Approach(seconds, km * 1000, estimated, (kerb.lat, kerb.lon), exit_kerb)
    return replace(site, kerb=replace(kerb, problem=kerb.problem or exit_kerb.problem), approach=approach)


def _led_in(site: Site, path: Path) -> Path:
    """The path with the site's approach before it, if it has one."""
    if not (approach := site.approach):
        return path
    return Path(
        np.vstack([site.point, path.points]),
        np.append(0, path.times + approach.seconds),
        path.metres + approach.metres,
        (Stretch(APPROACH_STREET, approach.metres), *path.stretches),
    )
