"""The kernel's own numbers for the stops. Neighbours get near numbers, so that a route reads few cache lines."""

from dataclasses import replace

import numpy as np

from trbot.model.instance import DEPOT, Instance, Matrix
from trbot.solver.neighbours import Indices

_FEW_STOPS = 40  # their tables fit the cache in any order
_IN_A_CACHE_LINE = 4


def renumber_stops(instance: Instance) -> tuple[Instance, Indices]:
    """The same day with its stops in another order, and the old number of each. The depot stays first."""
    order = np.arange(len(instance.stops))
    if len(order) <= _FEW_STOPS:
        return instance, order
    apart = np.minimum(instance.truck_time, instance.truck_time.T).clip(max=1e12)
    order = np.append(DEPOT, _sort_by_halving(apart, order[1:]))
    numbers = np.argsort(order).tolist()
    customers = tuple(
        each if each.door_stop is None else replace(each, door_stop=numbers[each.door_stop])
        for each in instance.customers
    )
    renumbered = replace(
        instance,
        stops=tuple(instance.stops[stop] for stop in order),
        customers=customers,
        truck_time=instance.truck_time[np.ix_(order, order)],
        robot_out=instance.robot_out[order],
        robot_back=instance.robot_back[:, order],
    )
    return renumbered, order


def _sort_by_halving(apart: Matrix, stops: Indices) -> Indices:
    """Line the stops up between two that are far apart, then do the same in each half."""
    if len(stops) <= _IN_A_CACHE_LINE:
        return stops
    one = stops[apart[stops[0], stops].argmax()]
    other = stops[apart[one, stops].argmax()]
    in_line = stops[np.argsort(apart[one, stops] - apart[other, stops], kind="stable")]
    return np.concatenate([_sort_by_halving(apart, half) for half in np.array_split(in_line, 2)])
