"""The kernel's own numbers for the stops. Neighbours get near numbers, so that a route reads few cache lines."""

import numpy as np

from trbot.model.instance import Instance, Matrix
from trbot.solver.neighbours import Indices

_FEW_STOPS = 40  # their tables fit the cache in any order
_IN_A_CACHE_LINE = 4


def order_stops(instance: Instance) -> Indices:
    """The instance's number for each of the kernel's stops. Stop 0 stays first."""
    order = np.arange(len(instance.stops))
    if len(order) <= _FEW_STOPS:
        return order
    apart = np.minimum(instance.roads(), instance.roads().T).clip(max=1e12)
    return np.append(0, _sort_by_halving(apart, order[1:]))


def _sort_by_halving(apart: Matrix, stops: Indices) -> Indices:
    """Line the stops up between two that are far apart, then do the same in each half."""
    if len(stops) <= _IN_A_CACHE_LINE:
        return stops
    one = stops[apart[stops[0], stops].argmax()]
    other = stops[apart[one, stops].argmax()]
    in_line = stops[np.argsort(apart[one, stops] - apart[other, stops], kind="stable")]
    return np.concatenate([_sort_by_halving(apart, half) for half in np.array_split(in_line, 2)])
