"""An instance, laid out for the kernel."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from trbot.model.instance import DEPOT, TOLERANCE, Instance, Matrix, within
from trbot.model.reasons import Reach
from trbot.solver.kernel import records
from trbot.solver.kernel.records import NONE, Problem, new_records
from trbot.solver.neighbours import Indices, nearest, neighbours
from trbot.solver.numbering import renumber_stops
from trbot.solver.parameters import make_shake_odds, make_tuning
from trbot.solver.truck_legs import TruckLegs

_NEAR_STOPS = 60
_NEIGHBOURS = 80
_STOP_NEIGHBOURS = 8
_FEW_LINKS = 6
_NO_LIMIT = 1e300  # below infinity, which means no way through
_POLICIES = {"flexible": records.FLEXIBLE, "moving": records.MOVING, "waiting": records.WAITING}


@dataclass(frozen=True)
class Task:
    """`members` are the customers that some plan might serve, and `trucks` the most that could be of use.

    The `problem` and the `roads` number the stops in their own way; `stops` has the instance's number for each.
    """

    instance: Instance
    problem: Problem
    roads: TruckLegs
    stops: Indices
    members: Indices
    trucks: int

    @property
    def neighbours(self) -> Indices:
        return np.asarray(self.problem.neighbours)


def make_task(instance: Instance) -> Task | None:
    """None if no customer can be served."""
    reach = Reach(instance)
    members = np.flatnonzero([reach.obstacle(number) is None for number in range(len(instance.customers))])
    if not len(members):
        return None
    renumbered, stops = renumber_stops(instance)
    roads = TruckLegs(renumbered, reach.usable[stops])
    problem = _make_problem(renumbered, roads)
    return Task(instance, problem, roads, stops, members, min(instance.fleet.trucks, len(members)))


def _make_problem(instance: Instance, roads: TruckLegs) -> Problem:
    fleet, costs, usable = instance.fleet, instance.costs, roads.usable
    stops = np.append(np.arange(len(usable)), DEPOT)  # the depot again, as the routes' end
    legs, trips = _legs(instance, roads, stops), _trips(instance, usable, stops)
    round_trips = _round_trips(trips[:, :-1], _limit(fleet.robot_range))
    near_stops: Any = nearest(round_trips, _NEAR_STOPS)
    customers = _customers(instance, usable, trips, round_trips, near_stops, roads)
    robots = min(fleet.robots_per_truck, len(customers)) if customers["near_stops"].any() else 0
    near_customers: Any = neighbours(roads.distances, instance.robot_out, customers["door"], near_stops, _NEIGHBOURS)
    stop_neighbours = _stop_neighbours(roads, np.isfinite(round_trips).any(axis=0))
    links: Any = _links(legs) if roads.sparse else np.full((1, 1), NONE, dtype=np.int64)
    return Problem(
        policy=_POLICIES[instance.policy],
        sparse=bool(roads.sparse),
        few_links=bool(roads.sparse) and links.shape[1] <= _FEW_LINKS + 1,
        late_start=fleet.late_start and costs.truck_standing > 0,
        home=len(usable),
        robots=int(robots),
        capacity=np.inf if fleet.capacity is None else _limit(fleet.capacity),
        robot_range=_limit(fleet.robot_range),
        shift=_limit(fleet.shift),
        truck_price=float(costs.truck_fixed),
        standing_price=float(costs.truck_standing),
        robot_price=float(costs.robot_driving),
        lateness_price=float(costs.lateness),
        free_load=np.inf,
        load_price=0.0,
        width=_most_events(instance, customers, robots) + (len(stops) if roads.sparse else 0),
        neighbour_count=near_customers.shape[1],
        stop_neighbour_count=stop_neighbours.shape[1],
        tuning=make_tuning(costs, robots, roads.sparse, len(customers)),
        shake_odds=make_shake_odds(robots, roads.sparse),
        customers=customers,
        legs=legs,
        legs_into=np.ascontiguousarray(legs.T),
        trips=trips,
        near_stops=near_stops,
        neighbours=near_customers,
        stop_customers=_stop_customers(roads, round_trips, customers["door"])[stops],
        stop_neighbours=stop_neighbours[stops],
        links=links,
    )


def _limit(limit: float | None) -> float:
    return _NO_LIMIT if limit is None else float(limit) + TOLERANCE / 2


def _legs(instance: Instance, roads: TruckLegs, stops: Indices) -> Any:
    legs = new_records(records.Leg, len(stops), len(stops))
    legs["time"] = roads.times[np.ix_(stops, stops)]
    driving = np.nan_to_num(roads.driving[np.ix_(stops, stops)], copy=False, posinf=0)
    legs["toll"] = driving * (instance.costs.truck_driving - instance.costs.truck_standing)
    return legs


def _trips(instance: Instance, usable: Any, stops: Indices) -> Any:
    fleet = instance.fleet
    trips = new_records(records.Trip, len(instance.customers), len(stops))
    trips["out"], trips["back"] = instance.robot_out[stops].T, instance.robot_back[:, stops]
    light = np.array([within(customer.weight, fleet.robot_payload) for customer in instance.customers])
    trips[~light | (fleet.robots_per_truck == 0)] = trips[:, ~usable[stops]] = (np.inf, np.inf)
    return trips


def _round_trips(trips: Any, robot_range: float) -> Matrix:
    """How near each stop is to each customer; infinite if no sortie can begin or end there."""
    out, back = trips["out"], trips["back"]
    best = np.minimum(out + back.min(axis=1, keepdims=True), back + out.min(axis=1, keepdims=True))
    return np.where(best <= robot_range, best, np.inf)


def _customers(
    instance: Instance, usable: Any, trips: Any, round_trips: Matrix, near_stops: Indices, roads: TruckLegs
) -> Any:
    customers = new_records(records.Customer, len(instance.customers))
    for name in ("weight", "earliest", "robot_service", "driver_service"):
        customers[name] = [getattr(customer, name) for customer in instance.customers]
    customers["deadline"] = [np.inf if each.deadline is None else each.deadline for each in instance.customers]
    doors = np.array([NONE if each.door_stop is None else each.door_stop for each in instance.customers])
    customers["door"] = doors = np.where(usable[doors], doors, NONE)
    customers["near_stops"] = np.minimum(np.isfinite(round_trips).sum(axis=1), near_stops.shape[1])
    customers["shortest_back"] = trips["back"].min(axis=1)
    customers["remoteness"] = roads.distances[DEPOT, np.where(doors >= 0, doors, near_stops[:, 0])]
    return customers


def _most_events(instance: Instance, customers: Any, robots: int) -> int:
    """Twice what a full truck needs, as a shake may add anchors or join two routes."""
    most = np.searchsorted(np.sort(customers["weight"]).cumsum(), _limit(instance.fleet.capacity), side="right")
    return int(most) * (4 if robots else 2) + 8


def _stop_customers(roads: TruckLegs, round_trips: Matrix, doors: Indices) -> Indices:
    by_door = np.where(doors >= 0, roads.distances[:, doors], np.inf)
    return nearest(
        np.where(np.isfinite(round_trips.T), round_trips.T, by_door + _NO_LIMIT * np.isfinite(round_trips).any(axis=1)),
        _NEIGHBOURS,
    )


def _stop_neighbours(roads: TruckLegs, for_robots: Any) -> Indices:
    """The nearest other stops that robots can use."""
    apart = np.where(for_robots, roads.distances, np.inf)
    np.fill_diagonal(apart, np.inf)
    found = nearest(apart, _STOP_NEIGHBOURS)
    return np.where(np.isfinite(np.take_along_axis(apart, found, axis=1)), found, NONE)


def _links(legs: Any) -> Indices:
    linked = np.isfinite(legs["time"])
    np.fill_diagonal(linked, False)
    linked[DEPOT, -1] = False
    links = np.full((len(legs), linked.sum(axis=1).max() + 1), NONE, dtype=np.int64)
    for stop, row in enumerate(linked):
        links[stop, : row.sum()] = np.flatnonzero(row)
    return links
