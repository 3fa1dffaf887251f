"""Rounds and trips in the exact model. Both are chains of customers that leave the truck and come back to it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from trbot.model.instance import Matrix, PairTimes
from trbot.solver.methods.exact_path import Hint, TruckPath, Variable

Pair = tuple[int, int]
Choice = dict[int, Variable]  # by node; at most one is true


class Chains:
    """The chains of one truck's driver, or of its robots.

    `serves[customer]` puts a customer on a chain, and `follows[a, b]` puts b right after a. A chain's first customer
    has a node in `origins` (the paper's β, out) and its last has one in `targets` (β, back). `finish[customer]` is
    when the service ends. Times are in steps.
    """

    def __init__(
        self,
        path: TruckPath,
        *,
        customers: Iterable[int],
        outward: Matrix,
        homeward: Matrix,
        pairs: Iterable[Pair],
        links: PairTimes,
        services: Sequence[float],
    ) -> None:
        """`outward` and `homeward` are stops × customers. Of the `pairs` that may follow each other, `links` has the
        seconds of those that are linked directly. `services` has the seconds at each customer's door.
        """
        shared = self._shared = path.shared
        self._path, self._model, self._ticks = path, shared.model, shared.units.time
        self.serves = {customer: shared.new_choice() for customer in customers}
        self.follows = {(a, b): shared.new_choice() for a, b in pairs if a != b and {a, b} <= self.serves.keys()}
        self.outward, self.homeward = self._by_node(outward), self._by_node(homeward)
        self.origins, self.targets = self._new_choices(self.outward), self._new_choices(self.homeward)
        for customer, serves in self.serves.items():
            before = [chosen for (_, b), chosen in self.follows.items() if b == customer]
            after = [chosen for (a, _), chosen in self.follows.items() if a == customer]
            self._model.add_exactly_one([~serves, *before, *self.origins[customer].values()])
            self._model.add_exactly_one([~serves, *after, *self.targets[customer].values()])
        self.finish, self.service_time = self._add_services(links, services)

    def limit_sum(self, values: Mapping[int, Any], limit: int) -> None:
        """Keep the sum of the customers' values within a limit on every chain of more than one. No circle can."""
        sums = {customer: self._model.new_int_var(0, limit, "") for pair in self.follows for customer in pair}
        for (a, b), chosen in self.follows.items():
            self._model.add(sums[a] >= values[a]).only_enforce_if(chosen)
            self._model.add(sums[b] >= sums[a] + values[b]).only_enforce_if(chosen)

    def pass_on(self, values: Mapping[int, Any]) -> None:
        """Give all customers of a chain the same value."""
        for (a, b), chosen in self.follows.items():
            self._model.add(values[a] == values[b]).only_enforce_if(chosen)

    def hints(self, chains: Iterable[tuple[int | None, list[int], int | None]]) -> Iterator[Hint]:
        """The values that give these chains, each as its origin, its customers and its target."""
        chains = list(chains)
        pairs = {pair for _, served, _ in chains for pair in pairwise(served)}
        yield from ((chosen, pair in pairs) for pair, chosen in self.follows.items())
        origins = {(served[0], origin) for origin, served, _ in chains}
        targets = {(served[-1], target) for _, served, target in chains}
        for choices, ends in ((self.origins, origins), (self.targets, targets)):
            for customer, choice in choices.items():
                yield from ((chosen, (customer, node) in ends) for node, chosen in choice.items())

    def read(self, solution: Any) -> Iterator[tuple[int, list[int], int]]:
        """The solution's chains, each as its origin, its customers and its target."""
        following = dict(pair for pair, chosen in self.follows.items() if solution.value(chosen))
        for first, choice in self.origins.items():
            for origin in (node for node, chosen in choice.items() if solution.value(chosen)):
                served = [first]
                while served[-1] in following:
                    served.append(following[served[-1]])
                yield (
                    origin,
                    served,
                    next(n for n, chosen in self.targets[served[-1]].items() if solution.value(chosen)),
                )

    def _by_node(self, times: Matrix) -> dict[int, dict[int, int]]:
        rows = times[self._path.graph.stops].T.tolist()
        return {
            customer: {node: self._ticks(time) for node, time in enumerate(rows[customer]) if math.isfinite(time)}
            for customer in self.serves
        }

    def _new_choices(self, times: dict[int, dict[int, int]]) -> dict[int, Choice]:
        choices = {customer: {node: self._shared.new_choice() for node in nodes} for customer, nodes in times.items()}
        for choice in choices.values():
            for node, chosen in choice.items():
                self._model.add_implication(chosen, self._path.passes[node])
        return choices

    def _add_services(self, links: PairTimes, services: Sequence[float]) -> tuple[dict[int, Any], Any]:
        """Returns each service's end, and the time that the services take in all."""
        model, starts, shorter = self._model, self._shared.service, self._path.graph.instance.same_door_service
        same_doors = [pair for pair in self.follows if shorter is not None and links.get(pair) == 0]
        at_once = {pair: self._shared.new_choice() for pair in same_doors}
        saved: dict[int, Any] = dict.fromkeys(self.serves, 0)
        for (_, b), chosen in at_once.items():
            saved[b] += self._ticks(max(0, services[b] - (shorter or 0))) * chosen
        finish = {number: starts[number] + self._ticks(services[number]) - saved[number] for number in self.serves}
        for (a, b), chosen in at_once.items():
            model.add_implication(chosen, self.follows[a, b])
            model.add(starts[b] == finish[a]).only_enforce_if(chosen)
        return finish, sum(self._ticks(services[c]) * serves - saved[c] for c, serves in self.serves.items())


def chosen_value(choice: Choice, values: Mapping[int, int]) -> Any:
    """The value of the node that is chosen, or 0."""
    return sum(values[node] * chosen for node, chosen in choice.items())


def at_node(choices: Mapping[int, Choice], node: int) -> list[Variable]:
    """The variables by which each customer would choose this node."""
    return [choice[node] for choice in choices.values() if node in choice]
