"""An instance, laid out for the kernel."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from trbot.model.instance import Instance, Matrix
from trbot.model.reasons import Reach
from trbot.solver import customer_tables, fleet_tables
from trbot.solver.kernel.records import FLEXIBLE, MOVING, NO_LIMIT, NONE, WAITING, Parameters, Problem, new_records
from trbot.solver.neighbours import Indices, nearest, nearest_customers, row_blocks
from trbot.solver.numbering import order_stops
from trbot.solver.parameters import make_parameters, make_shake_odds
from trbot.solver.truck_legs import TruckLegs

_NEAR_STOPS = 60
_NEIGHBOURS = 80
_STOP_NEIGHBOURS = 8
_FEW_LINKS = 6
_POLICIES = {"flexible": FLEXIBLE, "moving": MOVING, "waiting": WAITING}


@dataclass(frozen=True)
class Task:
    """One instance, ready to be searched.

    The `problem` and the `legs` of each fleet number the stops in their own way; `stops` has the instance's number for
    each, home stops included. `members` are the customers that some plan might serve, and `fleet_limits` the most
    trucks of each fleet that could be of use.
    """

    instance: Instance
    problem: Problem
    legs: tuple[TruckLegs, ...]
    stops: Indices
    members: Indices
    fleet_limits: Indices

    @property
    def trucks(self) -> int:
        """The most routes that a plan could have."""
        return min(int(self.fleet_limits.sum()), len(self.members))

    @property
    def neighbours(self) -> Indices:
        """Each customer's nearest customers, themselves first."""
        return np.asarray(self.problem.neighbours)

    @property
    def fleets(self) -> Any:
        """The kernel's `FleetData`, as a NumPy array."""
        return self.problem.fleets

    @property
    def customers(self) -> Any:
        """The kernel's `CustomerData`, as a NumPy array."""
        return self.problem.customers

    @property
    def own_numbers(self) -> Indices:
        """The kernel's number for each of the instance's stops."""
        return np.argsort(self.stops[: self.problem.first_home])


def make_task(instance: Instance) -> Task | None:
    """Lay an instance out for the kernel. None if no customer can be served."""
    reach = Reach(instance)
    members = np.flatnonzero(reach.may_serve.any(axis=0))
    if not len(members):
        return None
    order = order_stops(instance)
    legs = fleet_tables.legs_by_fleet(instance, order, reach.usable_by)
    depots = np.argsort(order)[[fleet.depot for fleet in instance.fleets]].tolist()
    homes = {depot: home for home, depot in enumerate(dict.fromkeys(depots), len(order))}
    places = np.append(np.arange(len(order)), list(homes))
    distinct = list(dict.fromkeys(legs))
    first_rows = [distinct.index(each) * len(places) for each in legs]
    fleets = fleet_tables.fleet_records(instance, depots, [homes[depot] for depot in depots], first_rows)
    may_serve = np.ascontiguousarray(reach.may_serve.T, dtype=np.int64)
    tables = _geography(instance, fleets, distinct, order[places], places, homes)
    problem = _make_problem(instance, fleets, may_serve, len(order), distinct, tables)
    limits = np.minimum([fleet.trucks for fleet in instance.fleets], may_serve.sum(axis=0))
    return Task(instance, problem, tuple(legs), order[places], members, limits)


def _geography(
    instance: Instance, fleets: Any, legs: list[TruckLegs], stops: Indices, places: Indices, homes: dict[int, int]
) -> dict[str, Any]:
    """The fields of the problem that hold travel times and neighbours. Kernel stop i is the instance's `stops[i]`."""
    order, usable = stops[: len(instance.stops)], np.any([each.usable for each in legs], axis=0)
    distances = legs[0].distances if len(legs) == 1 else np.min([each.distances for each in legs], axis=0)
    customers, closed = customer_tables.customer_records(instance)
    with_robots = fleets[fleets["robots"] > 0]
    robot_legs, robot_stops = customer_tables.robot_leg_table(
        instance, stops, usable[places], with_robots["robot_payload"].max(initial=-1)
    )
    robot_range = (with_robots["robot_range"] / with_robots["robot_pace"]).max(initial=0)
    robot_stops = robot_stops[robot_stops < len(order)]
    legs_in_use = robot_legs.take(robot_stops, axis=1)
    sorties = customer_tables.shortest_sorties(legs_in_use, robot_range)
    nearest_in_use = nearest(sorties, _NEAR_STOPS)
    near_stops = robot_stops[nearest_in_use]
    walks = customer_tables.walks_from_stops(instance, np.argsort(order), usable)
    walk_stops = customer_tables.walk_stop_table(walks, customers)
    doors = customers["door"]
    customers["near_stops"] = np.minimum(np.isfinite(sorties).sum(axis=1), near_stops.shape[1])
    customers["shortest_out"] = legs_in_use["outward"].min(axis=1)
    customers["shortest_back"] = legs_in_use["back"].min(axis=1)
    bases = np.where(doors >= 0, doors, near_stops[:, 0])
    customers["remoteness"] = distances[list(homes)].min(axis=0)[bases]
    links = np.vstack([instance.walk_between, instance.robot_between])
    from_stops = instance.robot_out[order[robot_stops]]
    windows = np.column_stack([customers["earliest"], np.minimum(customers["deadline"], customers["latest"])])
    truck_legs, legs_into = fleet_tables.leg_tables(legs, places)
    return {
        "customers": customers,
        "closed": closed,
        "links": customer_tables.link_table(instance, walks, homes),
        "legs": truck_legs,
        "legs_into": legs_into,
        "robot_legs": robot_legs,
        "near_stops": near_stops,
        "walk_stops": walk_stops,
        "neighbours": nearest_customers(
            distances, bases, doors < 0, from_stops, nearest_in_use, links, windows, _NEIGHBOURS
        ),
        "stop_customers": _stop_customers(distances, robot_stops, sorties, doors)[places],
        "stop_neighbours": _stop_neighbours(distances, robot_stops[np.isfinite(sorties).any(axis=0)])[places],
    }


def _make_problem(
    instance: Instance, fleets: Any, may_serve: Any, first_home: int, legs: list[TruckLegs], tables: dict[str, Any]
) -> Problem:
    customers = tables["customers"]
    if not customers["near_stops"].any() and not len(instance.robot_between):
        fleets["robots"] = 0
    has_rounds = bool(len(instance.walk_out) or len(instance.walk_between) or np.isfinite(fleets["carry"]).any())
    has_trips = bool(len(instance.robot_between) and ((fleets["robot_parcels"] > 1) & (fleets["robots"] > 0)).any())
    if not has_trips:
        fleets["robot_parcels"] = 1
    has_breaks = bool(np.isfinite(fleets["break_latest"]).any())
    has_kerb_limit = bool(np.isfinite(fleets["robot_wait"]).any())
    has_reloads = bool(fleets["reloads"].any())
    only_weight = not (customers["release"].any() or customers["volume"].any())
    sparse = any(each.sparse for each in legs)
    linked: Any = fleet_tables.linked_stops(tables["legs"], fleets, first_home) if sparse else np.full((1, 1), NONE)
    problem = Problem(
        policy=_POLICIES[instance.policy],
        sparse=sparse,
        short_cuts=any(each.short_cuts for each in legs),
        few_links=sparse and linked.shape[1] <= _FEW_LINKS + 1,
        has_rounds=has_rounds,
        has_trips=has_trips,
        has_loads=has_reloads or not only_weight,
        only_weight=only_weight,
        has_limits=bool(has_breaks or len(tables["closed"]) or np.isfinite(customers["latest"]).any()),
        has_optional=bool(np.isfinite(customers["skip_cost"]).any()),
        has_kerb_limit=has_kerb_limit,
        often_bounded=has_breaks or has_reloads or has_kerb_limit,
        fleet_count=len(fleets),
        first_home=first_home,
        most_robots=int(fleets["robots"].max()),
        most_load=float((fleets["capacity"] * (fleets["reloads"] + 1)).max()),
        same_door_service=np.inf if instance.same_door_service is None else float(instance.same_door_service),
        overload_price=0.0,
        width=_most_events(fleets, customers) + (tables["legs"].shape[1] if sparse else 0),
        neighbour_count=tables["neighbours"].shape[1],
        stop_neighbour_count=tables["stop_neighbours"].shape[1],
        link_mask=len(tables["links"]) - 1,
        parameters=new_records(Parameters, 1)[0],
        shake_odds=new_records(Parameters, 0),
        fleets=fleets,
        may_serve=may_serve,
        linked_stops=linked.astype(np.int64),
        **tables,
    )
    return problem._replace(parameters=make_parameters(instance, problem), shake_odds=make_shake_odds(problem))


def _most_events(fleets: Any, customers: Any) -> int:
    """Twice what a full truck needs, as a shake may add anchors or join two routes."""
    in_a_load = np.searchsorted(np.sort(customers["weight"]).cumsum(), fleets["capacity"], side="right")
    parcels = np.minimum(in_a_load * (fleets["reloads"] + 1), len(customers))
    return int((parcels * np.where(fleets["robots"], 4, 2) + 2 * fleets["reloads"]).max()) + 8


def _stop_customers(distances: Matrix, robot_stops: Indices, sorties: Matrix, doors: Indices) -> Indices:
    """For each stop the nearest customers: by robot, or by the drive to the door for those whom no robot can serve."""
    handicap, blocks = np.where(doors >= 0, NO_LIMIT * np.isfinite(sorties).any(axis=1), np.inf), []
    for rows in row_blocks(len(distances), len(doors)):
        apart, own = distances[rows].take(doors, axis=1) + handicap, np.isin(robot_stops, rows)
        by_robot, at = sorties[:, own].T, robot_stops[own] - rows[0]
        apart[at] = np.where(np.isfinite(by_robot), by_robot, apart[at])
        blocks.append(nearest(apart, _NEIGHBOURS))
    return np.vstack(blocks)


def _stop_neighbours(distances: Matrix, for_robots: Indices) -> Indices:
    """The nearest other stops that robots can use."""
    apart = np.full_like(distances, np.inf)
    apart[:, for_robots] = distances[:, for_robots]
    np.fill_diagonal(apart, np.inf)
    found = nearest(apart, _STOP_NEIGHBOURS)
    return np.where(np.isfinite(np.take_along_axis(apart, found, axis=1)), found, NONE)
