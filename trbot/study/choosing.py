"""Which points of a sweep can be compared by their cost, and which of them to advise."""

import math
from collections.abc import Sequence

from trbot.study.results import Point

_NEAR_BEST_ON_TIME = 0.01
_NEAR_LEAST_LATENESS = 1.25


def exceeds(cost: float, lower: float, least_gain: float) -> bool:
    """Whether `cost` is more than the share `least_gain` above `lower`."""
    return cost > lower * (1 + least_gain) + 1e-9


def comparable(points: Sequence[Point], least_gain: float) -> list[Point]:
    """The points that serve the orders as well as any does. The others may be cheap only because they do less.

    Those leave more orders unserved, or are later by more than is worth `least_gain` of the cost, or miss an on-time
    target that others meet or come nearer to.
    """
    if not points:
        return []
    fewest = min(point.unserved for point in points)
    full = [point for point in points if point.unserved == fewest]
    met = [point for point in full if not point.misses_target]
    nearest = max(point.on_time or 0 for point in full) - _NEAR_BEST_ON_TIME
    punctual = met or [point for point in full if (point.on_time or 0) >= nearest]
    best = min(punctual, key=lambda point: point.cost + point.penalty)
    return [
        point
        for point in punctual
        if point.lateness <= _NEAR_LEAST_LATENESS * best.lateness
        or point.penalty <= best.penalty + least_gain * best.cost
    ]


def advised_index(costs: Sequence[float], least_gain: float) -> int:
    """The first of these costs, in order of what they take, at which the curve has levelled off.

    No later point saves more than `least_gain`. To pass over the first point it must save more than that against it.
    And it gains at least as much over every earlier point as it forgoes, so a small gain is never taken while a
    larger one is dismissed.
    """
    for index, cost in enumerate(costs):
        cheapest_later, cheapest_earlier = min(costs[index:]), min(costs[:index], default=math.inf)
        is_worth_it = index == 0 or exceeds(costs[0], cost, least_gain)
        if (
            is_worth_it
            and not exceeds(cost, cheapest_later, least_gain)
            and cheapest_earlier - cost >= cost - cheapest_later
        ):
            return index
    return costs.index(min(costs))


def measured_noise(pairs: Sequence[tuple[float, float]]) -> float | None:
    """By what share two costs for the same point differ: the root mean square over these pairs. None for no pairs.

    Of four pairs or more the worst is left out, since a search that goes badly wrong is outdone by its twin.
    """
    gaps = sorted(abs(first - second) / (min(first, second) or 1) for first, second in pairs)
    kept = gaps[:-1] if len(gaps) >= 4 else gaps
    return math.sqrt(sum(gap**2 for gap in kept) / len(kept)) if kept else None
