"""Who and what lies near whom, judged from travel times alone."""

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import Matrix

Indices = NDArray[np.int64]
_LANDMARKS = 4
_NEARBY, _LONGEST_WAIT = 16, 6  # the day's longest wait counts as six drives to a customer's sixteenth neighbour
_MOST_WAIT_WEIGHT = 0.15
_CELLS_IN_A_BLOCK = 200_000
_ROWS_FOR_THE_PACE = 500  # from which the ratio of drives to footway times is taken


def nearest(distances: Matrix, count: int) -> Indices:
    """For each row, its `count` lowest columns, lowest first."""
    count = min(count, distances.shape[1])
    chosen = np.argpartition(distances, count - 1, axis=1)[:, :count]
    chosen.sort(axis=1)
    order = np.argsort(np.take_along_axis(distances, chosen, axis=1), axis=1, kind="stable")
    return np.ascontiguousarray(np.take_along_axis(chosen, order, axis=1), dtype=np.int64)


def row_blocks(rows: int, columns: int) -> list[Indices]:
    """The rows of a table, in blocks that fit the processor's cache."""
    return np.array_split(np.arange(rows), min(rows, 1 + rows * columns // _CELLS_IN_A_BLOCK))


def nearest_customers(
    drives: Matrix,
    bases: Indices,
    by_robot_only: NDArray[np.bool_],
    robot_out: Matrix,
    near_rows: Indices,
    links: Matrix,
    windows: Matrix,
    count: int,
) -> Indices:
    """Each customer's nearest customers, beginning with themselves.

    The drive between their `bases` says little of customers who share one. Two such are at least as far apart as their
    times in any one row of `robot_out` differ; `near_rows` are those of their nearest stops. `links` are rows of two
    customers and the seconds between them on the footways, which may be far less than a drive round one-way streets.
    `windows` are rows of a customer's earliest and latest time.
    """
    ones, others = np.vstack([links[:, :2], links[:, 1::-1]]).astype(int).T
    seconds, blocks = np.tile(links[:, 2], 2), []
    drives, robot_out = np.minimum(drives, drives.T).astype(np.float32), robot_out.astype(np.float32)

    def by_road_and_footway(rows: Indices) -> tuple[Matrix, Matrix, NDArray[np.bool_]]:
        on_foot = _footway_gaps(robot_out, rows, near_rows)
        known = np.isfinite(on_foot) & (by_robot_only[rows, None] | by_robot_only)
        return drives[bases[rows]].take(bases, axis=1), on_foot, known

    by_road, on_foot, known = by_road_and_footway(np.arange(0, len(bases), 1 + len(bases) // _ROWS_FOR_THE_PACE))
    both = known & np.isfinite(by_road)
    pace = np.float32(max(by_road[both].sum(), 1e-9) / max(on_foot[both].sum(), 1e-9))
    wait_weight, windows = _wait_weight(by_road, windows), windows.astype(np.float32)
    for rows in row_blocks(len(bases), len(bases)):
        if by_robot_only.any():
            apart, on_foot, known = by_road_and_footway(rows)
            np.multiply(on_foot, pace, out=apart, where=known)
        else:
            apart = drives[bases[rows]].take(bases, axis=1)
        own = np.flatnonzero((rows[0] <= ones) & (ones <= rows[-1]))
        np.minimum.at(apart, (ones[own] - rows[0], others[own]), seconds[own].astype(np.float32))
        if wait_weight:
            apart += wait_weight * _time_between(windows, rows)
        apart[rows - rows[0], rows] = -1
        blocks.append(nearest(apart, count))
    return np.vstack(blocks)


def _wait_weight(drives: Matrix, windows: Matrix) -> float:
    """The seconds of driving that a second between two windows counts for. It is less on a longer or denser day."""
    longest_wait = windows[:, 0].max() - windows[:, 1].min()
    if longest_wait <= 0:
        return 0.0
    rank = min(_NEARBY, drives.shape[1] - 1)
    nearby = np.median(np.partition(drives, rank, axis=1)[:, rank])
    return float(min(_LONGEST_WAIT * nearby / longest_wait, _MOST_WAIT_WEIGHT))


def _time_between(windows: Matrix, rows: Indices) -> Matrix:
    """From the end of one window to the beginning of the other. Orders hours apart seldom trade places."""
    opens, closes = windows.T
    return np.asarray(np.maximum(opens - closes[rows, None], opens[rows, None] - closes).clip(min=0))


def _footway_gaps(robot_out: Matrix, rows: Indices, near_rows: Indices) -> Matrix:
    gaps = np.full((len(rows), robot_out.shape[1]), np.nan, robot_out.dtype)
    for stops in near_rows[rows, :_LANDMARKS].T:
        own, others = robot_out[stops, rows], robot_out[stops]
        others -= np.where(np.isfinite(own), own, np.nan)[:, None]
        np.fmax(gaps, np.abs(others, out=others), out=gaps)
    return gaps
