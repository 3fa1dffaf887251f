"""Instances by the paper's recipe: random customers in a 6 km square, around a 3 × 3 grid of roads."""

import math
from dataclasses import dataclass, replace

import numpy as np

from trbot.errors import InputError
from trbot.model.fields import require_whole, shown
from trbot.model.instance import Costs, Customer, Fleet, Instance, Stop

SIDE = 6000  # metres
ROAD_LENGTH = SIDE // 2
TRUCK_SPEED, ROBOT_SPEED = 8.3, 1.8  # metres a second
CAPACITY, HEAVIEST = 100, 20  # kg
DEADLINES = (3600, 3 * 3600)
PRICES = Costs(truck_driving=1, robot_driving=0.05, lateness=1)
JUNCTIONS, ROADS = 9, 12
MOST_STOPS = JUNCTIONS + 80 * ROADS


@dataclass(frozen=True)
class Group:
    """The size of one of the paper's groups of instances."""

    stops: int
    customers: int
    trucks: int
    robots_per_truck: int


GROUPS = {
    "isg1": Group(9, 5, 2, 2),
    "isg2": Group(9, 10, 3, 2),
    "isg3": Group(21, 15, 3, 2),
    "isg4": Group(21, 20, 4, 3),
    "isg5": Group(21, 25, 5, 3),
    "isg6": Group(21, 30, 6, 3),
}


def generate(group: str, *, seed: int = 0, stops: int | None = None, trucks: int | None = None) -> Instance:
    """An instance of "isg1" to "isg6". The customers depend on the group and the seed alone."""
    group = group.lower()
    if group not in GROUPS:
        raise InputError(f"The group must be one of {', '.join(GROUPS)}, not {shown(group)}.")
    require_whole(seed, "seed", high=2**63 - 1)
    size = GROUPS[group]
    random = np.random.default_rng([seed, size.customers])
    customers = tuple(_random_customer(number, random) for number in range(1, size.customers + 1))
    fleet = Fleet(size.trucks if trucks is None else trucks, size.robots_per_truck, CAPACITY)
    return _on_grid(customers, fleet, size.stops if stops is None else stops, f"{group}-seed{seed}")


def with_stops(instance: Instance, stops: int) -> Instance:
    """The same customers, which must have `x` and `y`, on the grid with this many stops."""
    return replace(_on_grid(instance.customers, instance.fleet, stops, instance.name), costs=instance.costs)


def _random_customer(number: int, random: np.random.Generator) -> Customer:
    x, y, weight, deadline = random.integers(
        [0, 0, 1, DEADLINES[0]], [SIDE, SIDE, HEAVIEST, DEADLINES[1]], endpoint=True
    ).tolist()
    return Customer(f"c{number}", weight, deadline=deadline, extra={"x": x, "y": y})


def _on_grid(customers: tuple[Customer, ...], fleet: Fleet, stops: int, name: str) -> Instance:
    pieces = _pieces_per_road(stops)
    lattice = np.array([(i, j) for i, j in np.ndindex(2 * pieces + 1, 2 * pieces + 1) if 0 in (i % pieces, j % pieces)])
    places = lattice * ROAD_LENGTH / pieces
    steps = np.abs(lattice[:, None] - lattice).sum(axis=2)
    doors = np.array([(customer.extra["x"], customer.extra["y"]) for customer in customers]).reshape(-1, 2)
    robot_time = np.round(np.linalg.norm(places[:, None] - doors, axis=2) / ROBOT_SPEED)
    return Instance(
        fleet=fleet,
        costs=PRICES,
        stops=tuple(_stop(x, y) for x, y in places.round().astype(int).tolist()),
        customers=customers,
        truck_time=np.where(steps <= 1, steps * round(ROAD_LENGTH / pieces / TRUCK_SPEED), math.inf),
        robot_out=robot_time,
        robot_back=robot_time.T,
        policy="moving",
        name=name,
    )


def _pieces_per_road(stops: int) -> int:
    between, spare = divmod(stops - JUNCTIONS, ROADS)
    if spare or not JUNCTIONS <= stops <= MOST_STOPS:
        raise InputError(
            f"The grid has {JUNCTIONS} junctions and equally many stops on each of its {ROADS} roads, "
            f"so stops must be 9, 21, 33, 45, 57 and so on up to {MOST_STOPS}, not {stops}."
        )
    return between + 1


def _stop(x: int, y: int) -> Stop:
    """Named by its place, so that a plan for one stop count can start the search at another."""
    return Stop(f"x{x}y{y}" if x or y else "depot", extra={"x": x, "y": y})
