"""Shortest distances from very many sources, on a graph whose minor nodes are bypassed by shortcuts.

Nodes are removed level by level, those with few arcs first, until only a core is left. Every shortest path then climbs
the levels, crosses the core and descends. Only the climb and the core need a search: the descent is the same for every
source, and is made for many at once. With whole lengths, the distances are exactly those of a plain search.
After Delling and others, "PHAST: hardware-accelerated shortest path trees" (2011).
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from trbot.streets.geo import Flags, Floats, Ints, ranges

_MOST_SHORTCUTS = 120  # for one node; beyond this the core grows denser faster than it shrinks
_FEWEST_REMOVED = 0.01  # of the nodes that are left, for a level to be worth it
_SOURCES_AT_ONCE = 32
_FEWEST_SOURCES, _FEWEST_NODES = 64, 2_000


def is_worth_contracting(graph: csr_array, sources: int) -> bool:
    """Whether a `ContractedGraph` is quicker than a plain search from each of so many sources."""
    return bool(sources >= _FEWEST_SOURCES and graph.shape[0] >= _FEWEST_NODES)


class _Arcs(NamedTuple):
    tails: Ints
    heads: Ints
    lengths: Floats

    def only(self, chosen: Flags | Ints) -> "_Arcs":
        return _Arcs(self.tails[chosen], self.heads[chosen], self.lengths[chosen])


class ContractedGraph:
    """A directed graph, prepared for searches from many sources."""

    def __init__(self, graph: csr_array) -> None:
        self._size = size = graph.shape[0]
        listed = graph.tocoo()
        arcs = _shortest_of_each(_Arcs(listed.row.astype(np.int64), listed.col.astype(np.int64), listed.data), size)
        self._descents: list[_Arcs] = []  # the arcs into each level's nodes, lowest level first
        climbs, random = [], np.random.default_rng(0)
        while len(arcs.tails):
            removed = _removable(arcs, random.random(size))
            if removed.sum() <= _FEWEST_REMOVED * np.count_nonzero(np.bincount(arcs.tails)):
                break
            into, out_of = arcs.only(removed[arcs.heads]), arcs.only(removed[arcs.tails])
            self._descents.append(into.only(np.argsort(into.heads, kind="stable")))
            climbs.append(out_of)
            others = arcs.only(~(removed[arcs.tails] | removed[arcs.heads]))
            arcs = _shortest_of_each(_joined([others, _shortcuts(into, out_of, size)]), size)
        self._climbs, self._core = climbs, arcs

    def distances(self, starts: csr_array, targets: Ints) -> Floats:
        """From each source to each target node. A row of `starts` holds the arcs from a source to its first nodes."""
        first = starts.tocoo()
        entered = _Arcs(first.row.astype(np.int64) + self._size, first.col.astype(np.int64), first.data)
        size = self._size + starts.shape[0]
        climbed, descents = self._climbed_from(entered), self._descents_to(targets)
        searched = np.unique(np.concatenate([climbed.tails, climbed.heads, np.arange(self._size, size)]))
        graph = csr_array(
            (climbed.lengths, searched.searchsorted([climbed.tails, climbed.heads]).astype(np.int32)),
            (len(searched),) * 2,
        )
        swept = np.unique(np.concatenate([targets, *(ends for arcs in descents for ends in arcs[:2])]))
        steps = [
            (swept.searchsorted(step.tails), swept.searchsorted(step.heads), step.lengths[:, None]) for step in descents
        ]
        _, from_search, to_sweep = np.intersect1d(searched, swept, return_indices=True)
        sources, wanted = searched.searchsorted(np.arange(self._size, size)), swept.searchsorted(targets)
        result = np.empty((len(sources), len(targets)))
        for begin in range(0, len(sources), _SOURCES_AT_ONCE):
            batch = slice(begin, begin + _SOURCES_AT_ONCE)
            found = np.full((len(swept), len(sources[batch])), np.inf)
            found[to_sweep] = dijkstra(graph, indices=sources[batch]).T[from_search]
            for tails, heads, lengths in steps:
                by_arc = found.take(tails, axis=0)
                by_arc += lengths
                found[heads] = np.minimum(by_arc, found.take(heads, axis=0), out=by_arc)
            result[batch] = found[wanted].T
        return result

    def _climbed_from(self, entered: _Arcs) -> _Arcs:
        """These arcs, those that climb on from them, and the core."""
        reached, found = np.zeros(self._size, dtype=bool), [entered]
        for arcs in self._climbs:
            reached[found[-1].heads] = True
            found.append(arcs.only(reached[arcs.tails]))
        return _joined([*found, self._core])

    def _descents_to(self, targets: Ints) -> list[_Arcs]:
        """The arcs that descend to the targets, highest first, in steps that each hold a head only once."""
        needed, steps = np.zeros(self._size, dtype=bool), []
        needed[targets] = True
        for level in self._descents:
            arcs = level.only(needed[level.heads])
            needed[arcs.tails] = True
            ranks = np.arange(len(arcs.heads)) - arcs.heads.searchsorted(arcs.heads)
            steps += [arcs.only(ranks == rank) for rank in range(ranks.max(initial=-1) + 1)]
        return steps[::-1]


def _removable(arcs: _Arcs, tie_breaks: Floats) -> Flags:
    """The nodes that need fewer shortcuts than any of their neighbours. No two of them are linked."""
    into, out_of = (np.bincount(ends, minlength=len(tie_breaks)) for ends in (arcs.heads, arcs.tails))
    growth = into * out_of - into - out_of + tie_breaks
    removable = (into + out_of > 0) & (into * out_of <= _MOST_SHORTCUTS)
    removable[np.where(growth[arcs.tails] > growth[arcs.heads], arcs.tails, arcs.heads)] = False
    return np.asarray(removable)


def _shortcuts(into: _Arcs, out_of: _Arcs, size: int) -> _Arcs:
    """Each arc into a node, joined to each arc out of it. `out_of` is sorted by tail."""
    counts = np.bincount(out_of.tails, minlength=size)
    before = np.repeat(np.arange(len(into.heads)), counts[into.heads])
    after = ranges((np.cumsum(counts) - counts)[into.heads], counts[into.heads])
    return _Arcs(into.tails[before], out_of.heads[after], into.lengths[before] + out_of.lengths[after])


def _joined(parts: list[_Arcs]) -> _Arcs:
    return _Arcs(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _shortest_of_each(arcs: _Arcs, size: int) -> _Arcs:
    """The shortest arc between each two different nodes, sorted by tail."""
    arcs = arcs.only(arcs.tails != arcs.heads)
    pairs = arcs.tails * size + arcs.heads
    order = np.argsort(pairs, kind="stable")
    firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    return _Arcs(*np.divmod(pairs[order[firsts]], size), np.minimum.reduceat(arcs.lengths[order], firsts))
