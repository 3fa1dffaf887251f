"""Who and what lies near whom, judged from travel times alone."""

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import Matrix

Indices = NDArray[np.int64]
_LANDMARKS = 4
_BLOCK = 500  # customers at a time, to bound the memory


def nearest(distances: Matrix, count: int) -> Indices:
    """For each row, its `count` lowest columns, lowest first."""
    count = min(count, distances.shape[1])
    chosen = np.argpartition(distances, count - 1, axis=1)[:, :count]
    chosen.sort(axis=1)
    order = np.argsort(np.take_along_axis(distances, chosen, axis=1), axis=1, kind="stable")
    return np.ascontiguousarray(np.take_along_axis(chosen, order, axis=1), dtype=np.int64)


def neighbours(drives: Matrix, walks: Matrix, doors: Indices, near_stops: Indices, count: int) -> Indices:
    """Each customer's nearest customers, beginning with themselves. `walks` is stops × customers.

    The drive between their stops says little of customers who share one. Two such are at least as far apart as
    their walks from any one stop differ.
    """
    bases = np.where(doors >= 0, doors, near_stops[:, 0])
    blocks = []
    for begin in range(0, len(doors), _BLOCK):
        rows = np.arange(begin, min(begin + _BLOCK, len(doors)))
        apart = np.minimum(drives[np.ix_(bases[rows], bases)], drives[np.ix_(bases, bases[rows])].T)
        if (doors < 0).any():
            on_foot = _walking_gaps(walks, rows, near_stops)
            known = np.isfinite(on_foot) & ((doors[rows] < 0)[:, None] | (doors < 0))
            both = known & np.isfinite(apart)
            pace = max(apart[both].sum(), 1e-9) / max(on_foot[both].sum(), 1e-9)
            apart[known] = on_foot[known] * pace
        apart[rows - begin, rows] = -1
        blocks.append(nearest(apart, count))
    return np.vstack(blocks)


def _walking_gaps(walks: Matrix, rows: Indices, near_stops: Indices) -> Matrix:
    gaps = np.full((len(rows), walks.shape[1]), np.nan)
    for stops in near_stops[rows, :_LANDMARKS].T:
        own = walks[stops, rows]
        gaps = np.fmax(gaps, np.abs(walks[stops] - np.where(np.isfinite(own), own, np.nan)[:, None]))
    return gaps
