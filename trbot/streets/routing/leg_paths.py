"""Putting legs together from the pieces of street that they pass over."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from trbot.streets.geo import Floats, Ints, ranges
from trbot.streets.snapped import Path, Stretch
from trbot.streets.ways import MM, Edges


@dataclass(frozen=True)
class Pieces:
    """Parts of edges, leg after leg: where along each its leg joins and leaves it, and when."""

    edges: Ints
    offsets_mm: Ints  # n × 2
    seconds: Floats  # n × 2; a wait between two pieces slows the segment after it
    counts: Ints  # of each leg's pieces


def paths_over(graph: Edges, pieces: Pieces, ends: Floats, seconds: Floats, gaps_mm: Ints) -> list[Path]:
    """A path for each leg, given its two ends, its seconds, and its two gaps between the ends and the streets.

    The gaps are crossed in a straight line.
    """
    ways, firsts = graph.ways, np.append(0, np.cumsum(pieces.counts))
    start, end = graph.positions(pieces.edges[:, None], pieces.offsets_mm).T
    piece, positions = _passed(ways.along_mm, start, end)
    since, until = pieces.seconds[piece].T
    times = since + (until - since) * (positions - start[piece]) / (end - start)[piece]
    times = np.minimum(times, seconds.repeat(pieces.counts)[piece])
    points, joined = ways.points_at(positions), ways.points_at(start[firsts[:-1]])
    names = [ways.names[way] for way in graph.way[pieces.edges].tolist()]
    lengths, paths = np.abs(end - start).tolist(), []
    spans = zip(pairwise(firsts.tolist()), pairwise(piece.searchsorted(firsts).tolist()), gaps_mm.tolist(), strict=True)
    for leg, ((first, last), (low, high), (gap_before, gap_after)) in enumerate(spans):
        lead, inner = slice(leg, leg + bool(gap_before)), slice(None if gap_after else -1)
        on_streets = np.concatenate([joined[lead], points[low:high]])[inner]
        passed = np.concatenate([pieces.seconds[firsts[lead], 0], times[low:high]])[inner]
        its_lengths = [gap_before, *lengths[first:last], gap_after]
        paths.append(
            Path(
                points=np.concatenate([ends[leg, :1], on_streets, ends[leg, 1:]]),
                times=np.concatenate([[0], passed, seconds[leg : leg + 1]]),
                metres=sum(its_lengths) / MM,
                stretches=_stretches(["", *names[first:last], ""], its_lengths),
            )
        )
    return paths


def _stretches(names: list[str], lengths_mm: list[int]) -> tuple[Stretch, ...]:
    streets: list[str] = []
    totals: list[int] = []
    for name, length in zip(names, lengths_mm, strict=True):
        if streets and streets[-1] == name:
            totals[-1] += length
        elif length:
            streets.append(name)
            totals.append(length)
    return tuple(Stretch(name, total / MM) for name, total in zip(streets, totals, strict=True))


def _passed(along_mm: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
    """Every vertex inside a piece, and each piece's end, in the order of travel: its piece, and its position."""
    low = along_mm.searchsorted(np.minimum(start, end), side="right")
    high = along_mm.searchsorted(np.maximum(start, end))
    counts = np.where(start == end, 0, high - low + 1)
    piece, step = np.repeat(np.arange(len(start)), counts), ranges(np.zeros_like(counts), counts)
    vertex = np.where((start < end)[piece], low[piece] + step, high[piece] - 1 - step)
    return piece, np.where(step == counts[piece] - 1, end[piece], along_mm[vertex])
