"""A distance table that remembers, so that an edit costs a search or two instead of one for every place."""

import threading
from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from trbot.streets.geo import Floats, Ints

_KEPT_CELLS = 4_000_000
_CELLS_AT_ONCE = 4_000_000


class DistanceTable:
    """`measure(sources, targets)` gives a block of distances. Sources and targets are whole numbers."""

    def __init__(self, measure: Callable[[Ints, Ints], Floats]) -> None:
        self._measure = measure
        self._lock = threading.Lock()
        self._sources = self._targets = np.empty(0, dtype=np.int64)
        self._known = np.empty((0, 0))  # NaN where not yet measured

    def between(self, sources: Ints, targets: Ints) -> Floats:
        """A new array of the distance from each source to each target."""
        with self._lock:
            self._make_room(np.unique(sources), np.unique(targets))
            rows, columns = self._sources.searchsorted(sources), self._targets.searchsorted(targets)
            self._fill(np.unique(rows), np.unique(columns))
            return self._known[np.ix_(rows, columns)]

    def once_between(self, sources: Ints, targets: Ints) -> Floats:
        """As `between`, for distances that may not be asked for again: very many of them are not kept."""
        return (self._measure if len(sources) * len(targets) > _KEPT_CELLS else self.between)(sources, targets)

    def peek(self, source: int, targets: Ints) -> Floats:
        """The distances from one source, without making room for them if they are not yet known."""
        with self._lock:
            row, columns = self._sources.searchsorted(source), self._targets.searchsorted(targets)
            listed = self._known.size and self._sources.take(row, mode="clip") == source
            if listed and (self._targets.take(columns, mode="clip") == targets).all():
                known: Floats = self._known[row, columns]
                if not np.isnan(known).any():
                    return known
        return np.asarray(self._measure(np.array([source]), targets)[0])

    def _make_room(self, sources: Ints, targets: Ints) -> None:
        all_sources, all_targets = np.union1d(self._sources, sources), np.union1d(self._targets, targets)
        if (len(all_sources), len(all_targets)) == self._known.shape:
            return
        if len(all_sources) * len(all_targets) <= max(_KEPT_CELLS, 1.2 * len(sources) * len(targets)):
            sources, targets = all_sources, all_targets
        _, old_rows, new_rows = np.intersect1d(self._sources, sources, return_indices=True)
        _, old_columns, new_columns = np.intersect1d(self._targets, targets, return_indices=True)
        known = np.full((len(sources), len(targets)), np.nan)
        known[np.ix_(new_rows, new_columns)] = self._known[np.ix_(old_rows, old_columns)]
        self._sources, self._targets, self._known = sources, targets, known

    def _fill(self, rows: Ints, columns: Ints) -> None:
        """First the rows that are mostly new, a search each; then what is left, which is mostly new columns."""
        for share in (0.5, 0):
            missing = np.isnan(self._known[np.ix_(rows, columns)])
            chosen = missing.sum(axis=1) > share * len(columns)
            if chosen.any():
                block_rows, block_columns = rows[chosen], columns[missing[chosen].any(axis=0)]
                block = self._measure(self._sources[block_rows], self._targets[block_columns])
                if block.shape == self._known.shape:
                    self._known = np.ascontiguousarray(block)
                    return
                self._known[np.ix_(block_rows, block_columns)] = block


def distances(graph: csr_array, sources: Ints, targets: Ints) -> Floats:
    """Shortest distances, a few sources at a time, since scipy returns a full row for each."""
    result = np.empty((len(sources), len(targets)))
    step = max(_CELLS_AT_ONCE // graph.shape[0], 1)
    for start in range(0, len(sources), step):
        result[start : start + step] = dijkstra(graph, indices=sources[start : start + step])[:, targets]
    return result


def sparse_graph(tails: Ints, heads: Ints, weights: Floats | Ints, size: int) -> csr_array:
    """No pair may come twice: a sparse matrix would add up their weights."""
    return csr_array((weights.astype(np.float64), (tails.astype(np.int32), heads.astype(np.int32))), (size, size))


def trace_back(previous: Ints, end: int) -> list[int]:
    """The nodes of a shortest path, from its source to `end`."""
    nodes, before = [end], previous.data  # a memoryview is quicker to index
    while (end := before[end]) >= 0:
        nodes.append(end)
    return nodes[::-1]
