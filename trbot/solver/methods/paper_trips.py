"""Sets the order, the launches and the rejoins of a truck's robots, once their customers and its path are given.

The paper's VNS asks this for every move that it tries, so Numba compiles it, once in each process.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy.typing import NDArray

from trbot.model import Instance
from trbot.model.instance import DEPOT, TOLERANCE, Matrix

F = TypeVar("F", bound=Callable[..., Any])
Numbers = NDArray[np.int64]

BEAM_WIDTH = 16  # partial plans that are carried on, for each number of sorties
END = -1  # fills a row of paths after its last visit
_UNSET = -1

_entry: Callable[[F], F] = njit(nogil=True)
_allocating: Callable[[F], F] = register_jitable
_inner: Callable[[F], F] = register_jitable(_nrt=False, forceinline=True)  # counting references would slow these


class TripTables(NamedTuple):
    """An instance as compiled code reads it. An absent limit is infinite."""

    truck_time: Matrix
    robot_out: Matrix  # customers × stops, as is `robot_back`
    robot_back: Matrix
    earliest: Matrix
    deadline: Matrix
    service: Matrix
    robot_range: float
    shift: float
    stop_time: float
    truck_fixed: float
    truck_driving: float
    truck_standing: float
    robot_driving: float
    lateness: float


def trip_tables(instance: Instance) -> TripTables:
    """The tables of an instance that has only the paper's rules."""
    fleet, costs, customers = instance.fleet, instance.costs, instance.customers
    arrays = (
        instance.truck_time,
        instance.robot_out.T,
        instance.robot_back,
        [customer.earliest for customer in customers],
        [math.inf if customer.deadline is None else customer.deadline for customer in customers],
        [customer.robot_service for customer in customers],
    )
    limits = (math.inf if limit is None else limit + TOLERANCE for limit in (fleet.robot_range, fleet.shift))
    prices = (costs.truck_fixed, costs.truck_driving, costs.truck_standing, costs.robot_driving, costs.lateness)
    values = [np.array(array, float, order="C") for array in arrays] + [
        *map(float, (*limits, fleet.stop_time, *prices))
    ]
    return TripTables._make(values)


def compile_trips(instance: Instance) -> None:
    """Compile now, so that it does not count as the time of a search."""
    no_paths, one = np.empty((0, 2), np.int64), np.zeros(1, np.int64)
    cheapest_route(trip_tables(instance), no_paths, one, one, math.inf)


class _Path(NamedTuple):
    """One path, and what each of the truck's customers can cost on it. The tables are by customer and visit."""

    visits: Numbers
    leaves: Matrix  # by visit, if the truck never waits
    least: Matrix  # the price of the cheapest trip that starts at this visit or later
    slack: Matrix  # how long the truck may be held up, and such a trip still be on time


class _Beam(NamedTuple):
    """A partial plan in each row: the first sorties of a route, in the order of their launches."""

    bound: Matrix
    cost: Matrix
    held_up: Matrix  # by visit: how long the truck has waited for robots when it leaves
    free: Numbers  # by robot: the first visit at which it may be launched
    launch: Numbers  # by customer, as is `rejoin`
    rejoin: Numbers


@_entry
def cost_bounds(tables: TripTables, paths: Numbers, customers: Numbers) -> Matrix:
    """For each path, a cost that no route along it with these customers can beat."""
    bounds, leaves = np.empty(len(paths)), np.empty(paths.shape[1])
    for row in range(len(paths)):
        visits = _visits(paths, row)
        bounds[row] = _drive(tables, visits, leaves)
        for customer in customers:
            travel = back = math.inf
            for launch in range(len(visits) - 2, -1, -1):
                back = min(back, tables.robot_back[customer, visits[launch + 1]])
                travel = min(travel, tables.robot_out[customer, visits[launch]] + back)
            bounds[row] += _price(tables, travel)
    return bounds


@_entry
def cheapest_route(
    tables: TripTables, paths: Numbers, customers: Numbers, robots: Numbers, below: float
) -> tuple[float, int, Numbers]:
    """The cost, the row of its path, and each customer's launch and rejoin. The cost is infinite if not `below`.

    `robots` has the robot of each customer, in rising order.
    """
    best, best_row, trips = math.inf, 0, np.empty((len(customers), 2), np.int64)
    beam, next_beam = _empty_beam(paths, robots), _empty_beam(paths, robots)
    shape = (len(customers), paths.shape[1])
    leaves, least, slack = np.empty(shape[1]), np.empty(shape), np.empty(shape)
    bounds = cost_bounds(tables, paths, customers)
    for row in range(len(paths)):
        if bounds[row] < below:
            path = _Path(_visits(paths, row), leaves, least, slack)
            cost = _set_trips(tables, path, customers, robots, below, beam, next_beam, trips)
            if cost < below:
                best, best_row, below = cost, row, cost - TOLERANCE
    return best, best_row, trips


@_inner
def _set_trips(
    tables: TripTables,
    path: _Path,
    customers: Numbers,
    robots: Numbers,
    below: float,
    beam: _Beam,
    next_beam: _Beam,
    trips: Numbers,
) -> float:
    """A beam search that adds a sortie at a time. It writes `trips` only if it finds a cost below the given one."""
    beam.cost[0] = _drive(tables, path.visits, path.leaves)
    _measure(tables, path, customers)
    beam.bound[:], beam.held_up[0], beam.free[0], beam.launch[0] = math.inf, 0, 0, _UNSET
    beam.bound[0] = _bound(tables, path, robots, beam, 0)
    for _ in customers:
        _add_a_sortie(tables, path, customers, robots, below, beam, next_beam)
        beam, next_beam = next_beam, beam
    cost = math.inf
    for row in range(len(beam.bound)):
        if beam.bound[row] < min(below, cost):
            cost = beam.bound[row]
            for at in range(len(customers)):
                trips[at, 0], trips[at, 1] = beam.launch[row, at], beam.rejoin[row, at]
    return cost


@_inner
def _add_a_sortie(
    tables: TripTables, path: _Path, customers: Numbers, robots: Numbers, below: float, old: _Beam, new: _Beam
) -> None:
    """Fill the new beam with the most promising ways to go on from the old. Each is tried out in a spare row."""
    new.bound[:] = math.inf
    spare, limit, visits = 0, below, path.visits
    for row in range(len(old.bound)):
        for at in range(len(customers)):
            if old.bound[row] >= limit or old.launch[row, at] != _UNSET:
                continue
            free, customer = old.free[row, robots[at]], customers[at]
            others = old.bound[row] - path.least[at, free]
            for launch in range(free, len(visits) - 1):
                if others + path.least[at, launch] >= limit:
                    break
                out = tables.robot_out[customer, visits[launch]]
                for rejoin in range(launch + 1, len(visits)):
                    if others + _price(tables, out + tables.robot_back[customer, visits[rejoin]]) < limit:
                        _copy(old, row, new, spare)
                        _launch(tables, path, customer, at, robots[at], launch, rejoin, new, spare)
                        new.bound[spare] = _bound(tables, path, robots, new, spare)
                        if new.bound[spare] < limit:
                            spare = _worst(new.bound)
                            new.bound[spare] = -math.inf
                            limit = min(below, new.bound[_worst(new.bound)])
    new.bound[spare] = math.inf


@_inner
def _launch(
    tables: TripTables, path: _Path, customer: int, at: int, robot: int, launch: int, rejoin: int, beam: _Beam, row: int
) -> None:
    """Add a sortie to a partial plan. `at` is the customer's place among those of the truck."""
    out, back = tables.robot_out[customer, path.visits[launch]], tables.robot_back[customer, path.visits[rejoin]]
    served = max(path.leaves[launch] + beam.held_up[row, launch] + out, tables.earliest[customer])
    held_up = served + tables.service[customer] + back - path.leaves[rejoin]
    standing = max(0.0, held_up - beam.held_up[row, len(path.visits) - 1])
    late = max(0.0, served - tables.deadline[customer])
    beam.cost[row] += _price(tables, out + back) + tables.truck_standing * standing + tables.lateness * late
    for visit in range(rejoin, len(path.visits)):
        beam.held_up[row, visit] = max(beam.held_up[row, visit], held_up)
    # Sorties come in the order of their launches and then of their robots, so that no plan is built twice.
    for other in range(beam.free.shape[1]):
        beam.free[row, other] = max(beam.free[row, other], launch + (other < robot))
    beam.free[row, robot], beam.launch[row, at], beam.rejoin[row, at] = rejoin, launch, rejoin


@_inner
def _bound(tables: TripTables, path: _Path, robots: Numbers, beam: _Beam, row: int) -> float:
    """No route that starts with this partial plan costs less."""
    last = len(path.visits) - 1
    if path.leaves[last] + beam.held_up[row, last] > tables.shift:
        return math.inf
    total, legs_needed = beam.cost[row], 0
    for at in range(len(robots)):
        if robots[at] != robots[at - 1]:
            legs_needed = 0
        if beam.launch[row, at] == _UNSET:
            free, legs_needed = beam.free[row, robots[at]], legs_needed + 1
            if free + legs_needed > last or path.least[at, free] == math.inf:
                return math.inf
            total += path.least[at, free] + tables.lateness * max(0.0, beam.held_up[row, free] - path.slack[at, free])
    return float(total)


@_inner
def _measure(tables: TripTables, path: _Path, customers: Numbers) -> None:
    for at in range(len(customers)):
        customer, travel, back, soonest = customers[at], math.inf, math.inf, math.inf
        for launch in range(len(path.visits) - 2, -1, -1):
            out = tables.robot_out[customer, path.visits[launch]]
            back = min(back, tables.robot_back[customer, path.visits[launch + 1]])
            travel, soonest = min(travel, out + back), min(soonest, path.leaves[launch] + out)
            path.least[at, launch] = _price(tables, travel)
            path.slack[at, launch] = tables.deadline[customer] - soonest


@_inner
def _drive(tables: TripTables, visits: Numbers, leaves: Matrix) -> float:
    """Write when a truck that never waits leaves each visit, and return what it costs."""
    driving = leaves[0] = 0.0
    for visit in range(1, len(visits)):
        previous, stop = visits[visit - 1], visits[visit]
        drive = tables.truck_time[previous, stop] if stop != previous else 0.0
        driving += drive
        leaves[visit] = leaves[visit - 1] + drive + (tables.stop_time if stop != DEPOT else 0.0)
    standing = leaves[len(visits) - 1] - driving
    return float(tables.truck_fixed + tables.truck_driving * driving + tables.truck_standing * standing)


@_inner
def _price(tables: TripTables, travel: float) -> float:
    return tables.robot_driving * travel if travel < tables.robot_range else math.inf


@_allocating
def _visits(paths: Numbers, row: int) -> Numbers:
    length = paths.shape[1]
    while paths[row, length - 1] == END:
        length -= 1
    return paths[row, :length]


@_allocating
def _empty_beam(paths: Numbers, robots: Numbers) -> _Beam:
    rows = BEAM_WIDTH + 1
    return _Beam(
        np.empty(rows),
        np.empty(rows),
        np.empty((rows, paths.shape[1])),
        np.empty((rows, robots[-1] + 1), np.int64),
        np.empty((rows, len(robots)), np.int64),
        np.empty((rows, len(robots)), np.int64),
    )


@_inner
def _copy(old: _Beam, row: int, new: _Beam, to: int) -> None:
    new.cost[to] = old.cost[row]
    for visit in range(old.held_up.shape[1]):
        new.held_up[to, visit] = old.held_up[row, visit]
    for robot in range(old.free.shape[1]):
        new.free[to, robot] = old.free[row, robot]
    for at in range(old.launch.shape[1]):
        new.launch[to, at], new.rejoin[to, at] = old.launch[row, at], old.rejoin[row, at]


@_inner
def _worst(bounds: Matrix) -> int:
    worst = 0
    for row in range(len(bounds)):
        if bounds[row] > bounds[worst]:
            worst = row
    return worst
