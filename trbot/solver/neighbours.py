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


def nearest_customers(
    drives: Matrix, robot_out: Matrix, doors: Indices, near_stops: Indices, links: Matrix, count: int
) -> Indices:
    """Each customer's nearest customers, beginning with themselves.

    The drive between their stops says little of customers who share one. Two such are at least as far apart as their
    times in `robot_out` from any one stop differ. `links` are rows of two customers and the seconds between them on
    the footways, which may be far less than a drive round one-way streets.
    """
    bases = np.where(doors >= 0, doors, near_stops[:, 0])
    ones, others = np.vstack([links[:, :2], links[:, 1::-1]]).astype(int).T
    seconds, blocks = np.tile(links[:, 2], 2), []
    for begin in range(0, len(doors), _BLOCK):
        rows = np.arange(begin, min(begin + _BLOCK, len(doors)))
        apart = np.minimum(drives[np.ix_(bases[rows], bases)], drives[np.ix_(bases, bases[rows])].T)
        if (doors < 0).any():
            on_foot = _footway_gaps(robot_out, rows, near_stops)
            known = np.isfinite(on_foot) & ((doors[rows] < 0)[:, None] | (doors < 0))
            both = known & np.isfinite(apart)
            pace = max(apart[both].sum(), 1e-9) / max(on_foot[both].sum(), 1e-9)
            apart[known] = on_foot[known] * pace
        own = (begin <= ones) & (ones <= rows[-1])
        np.minimum.at(apart, (ones[own] - begin, others[own]), seconds[own])
        apart[rows - begin, rows] = -1
        blocks.append(nearest(apart, count))
    return np.vstack(blocks)


def _footway_gaps(robot_out: Matrix, rows: Indices, near_stops: Indices) -> Matrix:
    gaps = np.full((len(rows), robot_out.shape[1]), np.nan)
    for stops in near_stops[rows, :_LANDMARKS].T:
        own = robot_out[stops, rows]
        gaps = np.fmax(gaps, np.abs(robot_out[stops] - np.where(np.isfinite(own), own, np.nan)[:, None]))
    return gaps
