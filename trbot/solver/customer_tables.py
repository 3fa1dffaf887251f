"""The customers, and the ways to their doors, laid out for the kernel."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import Instance, Matrix
from trbot.solver.fleet_tables import kernel_limit
from trbot.solver.kernel import links
from trbot.solver.kernel.records import (
    NONE,
    ROBOT_BETWEEN,
    WALK_BETWEEN,
    WALK_OUT,
    ClosedSpan,
    CustomerData,
    Link,
    RobotLegs,
    new_records,
)
from trbot.solver.neighbours import Indices

_MOST_WALK_STOPS = 24


def customer_records(instance: Instance) -> tuple[Any, Any]:
    """A `CustomerData` for each customer, with the fields that need no geography; and all their closed spans."""
    customers, given = new_records(CustomerData, len(instance.customers)), instance.customers
    for name in ("weight", "volume", "earliest", "release", "robot_service", "driver_service"):
        customers[name] = [getattr(each, name) for each in given]
    for name in ("deadline", "skip_cost"):
        customers[name] = [np.inf if getattr(each, name) is None else getattr(each, name) for each in given]
    customers["latest"] = [kernel_limit(each.latest, np.inf) for each in given]
    customers["lateness_price"] = [-1 if each.lateness is None else each.lateness for each in given]
    spans = [sorted((closes, reopens) for closes, reopens in each.closed if closes < reopens) for each in given]
    customers["last_closed"] = np.cumsum([len(own) for own in spans])
    customers["first_closed"][1:] = customers["last_closed"][:-1]
    closed = new_records(ClosedSpan, customers["last_closed"][-1])
    closed[:] = [span for own in spans for span in own]
    return customers, closed


def robot_leg_table(
    instance: Instance, places: Indices, usable: NDArray[np.bool_], payload: float
) -> tuple[Any, Indices]:
    """`RobotLegs` by customer and kernel stop; infinite for parcels over the `payload` and unusable stops.

    Also the stops that may have a leg, which on a large day are few. Stop 0 is always among them.
    """
    has_legs = np.asarray(np.isfinite(instance.robot_out).any(axis=1) | np.isfinite(instance.robot_back).any(axis=0))
    stops = np.flatnonzero(has_legs[places] & usable)
    light = np.flatnonzero([customer.weight <= payload for customer in instance.customers])
    legs = new_records(RobotLegs, len(instance.customers), len(places))
    legs.view(np.float64).fill(np.inf)
    legs["outward"][np.ix_(light, stops)] = instance.robot_out[np.ix_(places[stops], light)].T
    legs["back"][np.ix_(light, stops)] = instance.robot_back[np.ix_(light, places[stops])]
    return legs, np.union1d(0, stops)


def shortest_sorties(legs: Any, robot_range: float) -> Matrix:
    """By customer and stop, the shortest sortie that begins or ends there; infinite if none is within range."""
    outward, back = legs["outward"], legs["back"]
    best = np.minimum(outward + back.min(axis=1, keepdims=True), back + outward.min(axis=1, keepdims=True))
    return np.where(best <= robot_range, best, np.inf)


def walks_from_stops(instance: Instance, numbers: Indices, usable: NDArray[np.bool_]) -> Matrix:
    """Rows of kernel stop, customer and seconds: `walk_out` and the door stops, by customer and shortest first."""
    doors = [(each.door_stop, index, 0) for index, each in enumerate(instance.customers) if each.door_stop is not None]
    walks = _last_of_each_pair(np.vstack([np.array(doors, dtype=float).reshape(-1, 3), instance.walk_out]))
    walks[:, 0] = numbers[walks[:, 0].astype(int)]
    walks = walks[usable[walks[:, 0].astype(int)]]
    return np.asarray(walks[np.lexsort((walks[:, 2], walks[:, 1]))])


def walk_stop_table(walks: Matrix, customers: Any) -> Indices:
    """Each customer's nearest stops on foot. Also fills in their `door`, `door_walk` and `walk_stops`."""
    owners = walks[:, 1].astype(int)
    ranks = np.arange(len(walks)) - np.searchsorted(owners, owners)
    near = ranks < _MOST_WALK_STOPS
    table = np.full((len(customers), ranks[near].max(initial=0) + 1), NONE, dtype=np.int64)
    table[owners[near], ranks[near]] = walks[near, 0]
    customers["door"], customers["walk_stops"] = table[:, 0], (table != NONE).sum(axis=1)
    customers["door_walk"][owners[ranks == 0]] = walks[ranks == 0, 2]
    return table


def link_table(instance: Instance, walks: Matrix, homes: dict[int, int]) -> Any:
    """The hash table that `link_time` reads, a quarter full at most. `homes` gives each depot's home stop."""
    at_home = [walks[walks[:, 0] == depot] + (home - depot, 0, 0) for depot, home in homes.items()]
    parts = {
        WALK_OUT: np.vstack([walks, *at_home]),
        WALK_BETWEEN: _both_ways(instance.walk_between),
        ROBOT_BETWEEN: _both_ways(instance.robot_between),
    }
    kinds = np.concatenate([np.full(len(rows), kind) for kind, rows in parts.items()])
    rows = np.vstack(list(parts.values()))
    origins, targets = rows[:, :2].astype(np.int64).T
    table = new_records(Link, 1 << (4 * len(rows)).bit_length())
    table["key"], mask = NONE, len(table) - 1
    on_arrays: Any = links
    keys, slots = on_arrays.link_key(kinds, origins, targets), on_arrays.first_slot(kinds, origins, targets, mask)
    times = rows[:, 2]
    while len(keys):
        free = table["key"][slots] == NONE
        table["key"][slots[free]] = keys[free]
        placed = table["key"][slots] == keys
        table["time"][slots[placed]] = times[placed]
        keys, times, slots = keys[~placed], times[~placed], (slots[~placed] + 1) & mask
    return table


def _both_ways(pairs: Matrix) -> Matrix:
    return _last_of_each_pair(np.stack([pairs, pairs[:, [1, 0, 2]]], axis=1).reshape(-1, 3))


def _last_of_each_pair(pairs: Matrix) -> Matrix:
    """Of links between the same two places, the last one listed holds, as in the model."""
    backwards = pairs[::-1]
    return backwards[np.unique(backwards[:, 0] * 2**24 + backwards[:, 1], return_index=True)[1]]
