"""A street from one junction to the next. Mappers cut it wherever a tag changes; a planner closes it whole."""

from collections import defaultdict

import numpy as np

from trbot.streets.ways import Edges

Span = tuple[int, int]  # the first and last vertex of a piece of one way; they run backwards if it is reversed


class Blocks:
    """Joins the pieces of a town's roads from junction to junction."""

    def __init__(self, roads: Edges) -> None:
        self._ways = ways = roads.ways
        self._leaving: dict[int, list[Span]] = defaultdict(list)
        pieces = np.unique(np.sort(np.column_stack([roads.first, roads.last])), axis=0)
        for (first, last), (tail, head) in zip(pieces.tolist(), ways.nodes[pieces].tolist(), strict=True):
            self._leaving[tail].append((first, last))
            self._leaving[head].append((last, first))

    def through(self, span: Span) -> list[Span]:
        """The span, carried on at both ends as far as the next junctions, in its own direction."""
        taken = {_upwards(span)}
        ahead = self._onward(span, taken)
        behind = self._onward((span[1], span[0]), taken)
        return [*((last, first) for first, last in reversed(behind)), span, *ahead]

    def _onward(self, span: Span, taken: set[Span]) -> list[Span]:
        found: list[Span] = []
        while (onward := self._next(span)) and _upwards(onward) not in taken:
            taken.add(_upwards(onward))
            found.append(span := onward)
        return found

    def _next(self, span: Span) -> Span | None:
        """The same street's next piece, unless another street joins here. A driveway makes no junction."""
        first, last = span
        arms = self._leaving.get(int(self._ways.nodes[last]), [])
        others = [arm for arm in arms if arm[0] != last or (arm[1] > last) != (first > last)]
        if not self._is_service(span):
            others = [arm for arm in others if not self._is_service(arm)]
        return others[0] if len(others) == 1 and self._name(others[0]) == self._name(span) else None

    def _is_service(self, span: Span) -> bool:
        return self._ways.tags(int(self._ways.way_of[span[0]]))["highway"] == "service"

    def _name(self, span: Span) -> tuple[str, bool]:
        return self._ways.names[int(self._ways.way_of[span[0]])], self._is_service(span)


def _upwards(span: Span) -> Span:
    return min(span), max(span)
