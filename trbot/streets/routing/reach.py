"""What can be reached from the depot, with and without the closures, and what to tell the planner of the rest."""

import functools
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from trbot.streets.closures import Closure
from trbot.streets.geo import Flags, Floats, LatLon, distance_text
from trbot.streets.profiles import TruckProfile
from trbot.streets.routing.footways import FootwayGraph, footway_graph
from trbot.streets.routing.joins import Joins, has_own_approach, joins_of
from trbot.streets.routing.kerbs import Kerbs, launch_edges, with_launches
from trbot.streets.routing.passable import Passable, for_drivers
from trbot.streets.routing.truck_graph import truck_graph
from trbot.streets.snapped import NOWHERE, Door, Kerb, PlaceProblem
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_SNAP_METRES, MAX_STOPS
from trbot.streets.ways import Edges

_SIZEABLE_SHARE = 0.1  # of the largest network: a smaller one is a yard behind a gate, and no place for a depot
_MOST_NAMES = 3

NO_ROADS = PlaceProblem(
    "cut_off", "No street here lets this truck stop and drive round. Check its size and weight, or load a larger area."
)
NO_DEPOT = PlaceProblem("cut_off", "The depot is not on a usable street, so no truck can get here. Move the depot.")
NO_FOOTWAYS = PlaceProblem("cut_off", "No footway that robots can use is within reach of a stop. Load a larger area.")


@functools.lru_cache(maxsize=4)
def reach_of(
    town: Town, truck: TruckProfile, for_robots: Passable, closures: tuple[Closure, ...], depot: LatLon, flipped: bool
) -> "Reachability":
    """What can be reached from a depot, from a cache."""
    return Reachability(town, truck, for_robots, closures, depot, flipped)


class Reachability:
    """Places snap as if nothing were closed. A closure then cuts a place off; it never moves it."""

    def __init__(
        self,
        town: Town,
        truck: TruckProfile,
        for_robots: Passable,
        closures: tuple[Closure, ...],
        depot: LatLon,
        flipped: bool,
    ):
        self.town, self.truck, self.closures = town, truck, closures
        self._for_robots = for_robots
        self._usual = reach_of(town, truck, for_robots, (), depot, flipped) if closures else None
        self.trucks = truck_graph(town, truck, tuple(c for c in closures if c.closed_to != "robots"))
        self.robots = footway_graph(town, for_robots, tuple(c for c in closures if c.closed_to != "trucks"))
        self.depot = self.snap_depot(depot, flipped)
        reached = self.trucks.part == self.trucks.part[self.depot.edge]
        self.reached: Flags = reached & (self.depot.problem is None)  # per edge: there and back again
        self.parking = Kerbs(town, self.reached & self.trucks.may_stop)
        launch = launch_edges(town, for_robots)
        self.stops = Kerbs(town, self.parking.usable, np.append(self.robots.is_open, False)[launch])
        self.snap_stop = functools.lru_cache(maxsize=2 * MAX_STOPS)(self._snap_stop)

    @property
    def usual(self) -> "Reachability":
        """The same with no street closed."""
        return self._usual or self

    @cached_property
    def on_foot(self) -> FootwayGraph:
        """Where drivers may walk. Only a street that is closed to trucks and robots alike is closed to them."""
        closures = tuple(closure for closure in self.closures if closure.closed_to == "both")
        return footway_graph(self.town, for_drivers(self.town, self.truck), closures)

    def snap_depot(self, point: LatLon, flipped: bool) -> Kerb:
        """The nearest kerb from which a truck can drive round and come back."""
        kerbs = depot_kerbs(self.town, self.truck)
        if not len(kerbs.index):
            return Kerb(*point, metres=0, problem=NO_ROADS)
        on_a_round = (np.bincount(self.trucks.part) > 1)[self.trucks.part]
        (kerb,) = with_launches(
            self.town, self._for_robots, kerbs.snap(np.array([point]), flipped=flipped, preferred=on_a_round)
        )
        if kerb.metres > MAX_SNAP_METRES:
            return replace(kerb, problem=too_far(kerb.metres, "street that a truck can reach and stop in"))
        if not on_a_round[kerb.edge]:
            lost = self.usual.reached & ~on_a_round
            return replace(kerb, problem=self.cut_off("Trucks", self.town.roads, lost, kerb.edge, self.trucks.shut_by))
        return kerb if kerb.launch and self.robots.is_open[kerb.launch.edge] else replace(kerb, launch=None)

    def _snap_stop(self, point: LatLon, flipped: bool) -> Kerb:
        return self.snap_stops(np.array([point]), flipped=flipped)[0]

    def snap_stops(self, points: Floats, *, flipped: bool = False) -> list[Kerb]:
        """For each (lat, lon), the nearest kerb that trucks from the depot and robots can both use."""
        usual = self.usual
        if not len(usual.stops.index):
            problem = NO_DEPOT if usual.depot.problem else NO_FOOTWAYS
            return [Kerb(lat, lon, metres=0, problem=problem) for lat, lon in points.tolist()]
        kerbs = with_launches(
            self.town, self._for_robots, usual.stops.snap(points, flipped=flipped, preferred=self.parking.usable)
        )
        return [replace(kerb, problem=found) if (found := self._stop_problem(kerb)) else kerb for kerb in kerbs]

    def _stop_problem(self, kerb: Kerb) -> PlaceProblem | None:
        if kerb.metres > MAX_SNAP_METRES:
            return too_far(kerb.metres, "street where a truck from the depot may stop and launch robots")
        if not self.reached[kerb.edge]:
            return self.cut_off_for_trucks(kerb.edge)
        if kerb.launch and not self.robots.is_open[kerb.launch.edge]:
            return self._cut_off_for_robots(kerb.launch.edge)
        return None

    def snap_doors(self, points: Floats) -> list[Door]:
        """For each (lat, lon), the nearest spot on a footway that robots can reach from some stop."""
        joins = self.usual._joins
        if not joins:
            return [Door((lat, lon), lat, lon, 0, NO_FOOTWAYS) for lat, lon in points.tolist()]
        doors = joins.nearest_in_reach(points)
        return [replace(door, problem=found) if (found := self._door_problem(door)) else door for door in doors]

    def _door_problem(self, door: Door) -> PlaceProblem | None:
        if door.problem:
            return door.problem
        if door.metres > MAX_SNAP_METRES:
            return too_far(door.metres, "footway or street that robots can reach")
        if has_own_approach(self.town, door):
            return PlaceProblem(
                "cut_off",
                f"Robots get no nearer than {distance_text(door.metres)}: the way to the door is private, has steps "
                "or a barrier, or is not joined to the streets. Move this to the entrance.",
            )
        return None if self._served[door.edge] or self.depot.problem else self._cut_off_for_robots(door.edge)

    @cached_property
    def _joins(self) -> Joins:
        """Until the depot is placed, doors land on any footway, so that the map can show them."""
        return self.robots.joins if self.depot.problem else joins_of(self.town, self.robots.joinable & self._served)

    @cached_property
    def _served(self) -> Flags:
        """The footways that robots can reach from some place where a truck can stop."""
        launches = launch_edges(self.town, self._for_robots)[self.stops.segments]
        return self.robots.is_open & np.isin(self.robots.part, self.robots.part[launches[launches != NOWHERE]])

    def cut_off_for_trucks(self, edge: int) -> PlaceProblem:
        """Names the closures that keep trucks from an edge of the roads."""
        lost = self.usual.reached & ~self.reached
        return self.cut_off("Trucks", self.town.roads, lost, edge, self.trucks.shut_by)

    def _cut_off_for_robots(self, edge: int) -> PlaceProblem:
        lost = self.usual._served & ~self._served
        return self.cut_off("Robots", self.town.footways, lost, edge, self.robots.shut_by)

    def cut_off(self, who: str, edges: Edges, lost: Flags, edge: int, shut_by: Mapping[Closure, Flags]) -> PlaceProblem:
        """Blame the closures on the edge itself, or else those that adjoin the lost streets around it."""
        blamed = [closure for closure, shut in shut_by.items() if shut[edge]]
        if not blamed:
            links = coo_array((np.ones(lost.sum()), (edges.tail[lost], edges.head[lost])), (len(edges.nodes),) * 2)
            region = connected_components(links, directed=False)[1][edges.tail]
            blamed = [closure for closure, shut in shut_by.items() if region[edge] in region[shut]]
        streets = filter(None, map(self.town.street_of, blamed or self.closures))
        names = list(dict.fromkeys(street.name for street in streets))
        listed = " and ".join(names) if len(names) <= _MOST_NAMES else f"{names[0]} and {len(names) - 1} other streets"
        return PlaceProblem(
            "cut_off", f"{who} are cut off from here by the closure of {listed}. Reopen it, or move this."
        )


def too_far(metres: float, what: str) -> PlaceProblem:
    """The problem of a place that lies so many metres from the nearest `what`."""
    return PlaceProblem(
        "too_far",
        f"This is {distance_text(metres)} from the nearest {what}; the limit is {MAX_SNAP_METRES} m. Move it closer.",
    )


@functools.lru_cache(maxsize=4)
def depot_kerbs(town: Town, truck: TruckProfile) -> Kerbs:
    """Where a depot may be: wherever this truck may stop on a sizeable network of streets."""
    graph = truck_graph(town, truck, ())
    sizes = np.bincount(graph.part, town.roads.length_mm) * (np.bincount(graph.part) > 1)
    return Kerbs(town, graph.may_stop & (sizes > _SIZEABLE_SHARE * sizes.max())[graph.part])
