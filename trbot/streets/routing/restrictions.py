"""Turn restrictions as runs of edges that a truck may not drive one after another."""

from collections import defaultdict
from collections.abc import Iterator

from trbot.streets.contents import Restriction
from trbot.streets.profiles import TruckProfile
from trbot.streets.tag_rules.truck_rules import turn_rules
from trbot.streets.town import Town

Run = tuple[int, ...]

_LONGEST_RUN = 40


def banned_runs(town: Town, truck: TruckProfile) -> set[Run]:
    """Every run of edges that the town's turn restrictions forbid this truck."""
    if not town.contents.restrictions:
        return set()
    junctions = _Junctions(town)
    return {
        run
        for restriction in town.contents.restrictions
        for rule in turn_rules(restriction.tags, town.rule_context(truck))
        for run in (
            junctions.all_but(restriction, rule) if rule.startswith("only_") else junctions.named(restriction, rule)
        )
    }


class _Junctions:
    def __init__(self, town: Town) -> None:
        roads, ways = town.roads, town.contents.ways
        self._way: list[int] = ways.ids[roads.way].tolist()
        self._ends: list[tuple[int, int]] = list(zip(roads.first.tolist(), roads.last.tolist(), strict=True))
        self._head: list[int] = roads.nodes[roads.head].tolist()
        self._leaving: dict[int, list[int]] = defaultdict(list)
        self._edges_of: dict[int, list[int]] = defaultdict(list)
        for edge, tail in enumerate(roads.nodes[roads.tail].tolist()):
            self._leaving[tail].append(edge)
            self._edges_of[self._way[edge]].append(edge)
        self._ways = ways

    def named(self, restriction: Restriction, rule: str) -> Iterator[Run]:
        """The manoeuvres that a restriction describes."""
        for approach in self._approaches(restriction):
            for onward in self._exits(approach[-1]):
                if self._way[onward] not in restriction.to_ways:
                    continue
                # From a way on to itself is either a U-turn or straight on, and only the rule's name says which.
                same_way = len(approach) == 1 and self._way[approach[0]] == self._way[onward]
                if not same_way or self._doubles_back(approach[0], onward) != rule.endswith("straight_on"):
                    yield (*approach, onward)

    def all_but(self, restriction: Restriction, rule: str) -> Iterator[Run]:
        """Every way to stray from the manoeuvres that a restriction demands."""
        demanded = set(self.named(restriction, rule))
        if not demanded and restriction.via_node is not None and not self._is_misdrawn(restriction):
            # The only way on is not for trucks, or lies outside the extract. The others are banned all the same.
            demanded = {(*approach, -1) for approach in self._approaches(restriction)}
        beginnings = {run[:length] for run in demanded for length in range(1, len(run))}
        for run in beginnings:
            strays = ((*run, onward) for onward in self._exits(run[-1]))
            yield from (stray for stray in strays if stray not in beginnings and stray not in demanded)

    def _is_misdrawn(self, restriction: Restriction) -> bool:
        on_to_way = [self._ways.nodes[self._ways.ids[self._ways.way_of] == way] for way in restriction.to_ways]
        return bool(on_to_way) and all(len(nodes) and restriction.via_node not in nodes for nodes in on_to_way)

    def _approaches(self, restriction: Restriction) -> Iterator[Run]:
        """Runs from a `from` edge to the end of the `via`."""
        for way in restriction.from_ways:
            for edge in self._edges_of.get(way, []):
                if restriction.via_ways:
                    yield from self._along((edge,), frozenset(restriction.via_ways))
                elif self._head[edge] == restriction.via_node:
                    yield (edge,)

    def _along(self, run: Run, via: frozenset[int]) -> Iterator[Run]:
        if via <= {self._way[edge] for edge in run[1:]}:
            yield run
        passed = {self._head[edge] for edge in run}
        for onward in self._exits(run[-1]):
            if self._way[onward] in via and self._head[onward] not in passed and len(run) < _LONGEST_RUN:
                yield from self._along((*run, onward), via)

    def _exits(self, edge: int) -> list[int]:
        return self._leaving.get(self._head[edge], [])

    def _doubles_back(self, edge: int, onward: int) -> bool:
        return self._ends[edge] == self._ends[onward][::-1]
