"""Putting a leg together from the pieces of street that it passes over."""

from dataclasses import dataclass
from itertools import compress, groupby
from operator import itemgetter

import numpy as np

from trbot.streets.geo import Floats, Ints, LatLon, ranges
from trbot.streets.snapped import Path, Stretch
from trbot.streets.ways import MM, Edges


@dataclass(frozen=True)
class Pieces:
    """Parts of edges, one after another: where along each the leg joins and leaves it, and when."""

    edges: Ints
    offsets_mm: Ints  # n × 2
    seconds: Floats  # n × 2; a wait between two pieces slows the segment after it


def path_over(
    graph: Edges, pieces: Pieces, ends: tuple[LatLon, LatLon], seconds: float, gaps_mm: tuple[int, int] = (0, 0)
) -> Path:
    """The gaps are crossed in a straight line, between the ends and the streets."""
    ways = graph.ways
    start, end = graph.positions(pieces.edges[:, None], pieces.offsets_mm).T
    piece, positions = _passed(ways.along_mm, start, end)
    since, until = pieces.seconds[piece].T
    times = since + (until - since) * (positions - start[piece]) / (end - start)[piece]
    if gaps_mm[0]:
        positions, times = np.concatenate([start[:1], positions]), np.concatenate([pieces.seconds[0, :1], times])
    points = ways.points_at(positions)
    if not gaps_mm[1]:
        points, times = points[:-1], times[:-1]
    names = ["", *map(ways.names.__getitem__, graph.way[pieces.edges].tolist()), ""]
    lengths = [gaps_mm[0], *np.abs(end - start).tolist(), gaps_mm[1]]
    streets = groupby(compress(zip(names, lengths, strict=True), lengths), itemgetter(0))
    return Path(
        points=np.concatenate([[ends[0]], points, [ends[1]]]),
        times=np.concatenate([[0], np.minimum(times, seconds), [seconds]]),
        metres=sum(lengths) / MM,
        stretches=tuple(Stretch(name, sum(map(itemgetter(1), run)) / MM) for name, run in streets),
    )


def _passed(along_mm: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
    """Every vertex inside a piece, and each piece's end, in the order of travel: its piece, and its position."""
    low = along_mm.searchsorted(np.minimum(start, end), side="right")
    high = along_mm.searchsorted(np.maximum(start, end))
    counts = np.where(start == end, 0, high - low + 1)
    piece, step = np.repeat(np.arange(len(start)), counts), ranges(np.zeros_like(counts), counts)
    vertex = np.where((start < end)[piece], low[piece] + step, high[piece] - 1 - step)
    return piece, np.where(step == counts[piece] - 1, end[piece], along_mm[vertex])
