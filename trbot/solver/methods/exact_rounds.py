"""The driver's rounds on foot, in the exact model."""

from collections.abc import Iterator
from itertools import permutations
from typing import Any

import numpy as np

from trbot.model import Handover, Route
from trbot.solver.methods.exact_chains import Chains, Pair, at_node, chosen_value
from trbot.solver.methods.exact_path import Hint, TruckPath


class RoundChoices:
    """A round is a chain that leaves from a node and comes back to it. A node has one round at most."""

    def __init__(self, path: TruckPath) -> None:
        self._path, self._model, self._ticks = path, path.shared.model, path.shared.units.time
        graph, instance = path.graph, path.graph.instance
        self._links = instance.walk_between_times
        # A customer in the middle of a round needs no walk from any stop.
        on_foot = {a for a, _ in self._links} | set(np.flatnonzero(np.isfinite(graph.walks).any(axis=0)).tolist())
        self.chains = Chains(
            path,
            customers=sorted(number for number in on_foot if instance.customers[number].allows(graph.fleet_index)),
            outward=graph.walks,
            homeward=graph.walks,
            pairs=sorted({*self._links, *self._pairs_by_way_of_truck()}),
            links=self._links,
            services=[customer.driver_service for customer in instance.customers],
        )
        self._nodes = {number: self._model.new_int_var(0, graph.end, "") for number in self.chains.serves}
        self.chains.pass_on(self._nodes)
        self._add_limits()
        walking = [self._add_ends(number) for number in self.chains.serves]
        walking += [self._add_step(pair) for pair in self.chains.follows]
        self.least_time = sum(walking) + self.chains.service_time

    def hints(self, route: Route, nodes: dict[int, int]) -> Iterator[Hint]:
        """The values that give the rounds of this route, whose visits are at `nodes`."""
        return self.chains.hints((nodes.get(at), served, nodes.get(at)) for at, served in route.rounds.items())

    def read(self, solution: Any, visit_at: dict[int, int]) -> tuple[Handover, ...]:
        """The solution's handovers, in the order in which they are made."""
        rounds = sorted((visit_at[node], served) for node, served, _ in self.chains.read(solution))
        return tuple(Handover(customer, visit) for visit, served in rounds for customer in served)

    def _pairs_by_way_of_truck(self) -> Iterator[Pair]:
        """Where a truck may stay for another visit, two rounds do the same."""
        if not self._path.graph.may_return:
            for walks in self._path.graph.walks:
                yield from permutations(np.flatnonzero(np.isfinite(walks)).tolist(), 2)

    def _add_limits(self) -> None:
        chains, grams, carry = self.chains, self._path.shared.units.weight, self._path.fleet.carry
        for node in range(len(self._path.passes)):
            self._model.add_at_most_one(at_node(chains.origins, node))
        chains.limit_sum(dict.fromkeys(chains.serves, 1), len(chains.serves))
        if carry is not None:
            customers = self._path.graph.instance.customers
            chains.limit_sum({number: grams(customers[number].weight) for number in chains.serves}, grams.limit(carry))

    def _add_ends(self, customer: int) -> Any:
        """The walks from the truck to this customer and back, if the round starts or ends there. Returns their time."""
        model, chains, clocks = self._model, self.chains, self._path.clocks
        walks, origins, targets = chains.outward[customer], chains.origins[customer], chains.targets[customer]
        for node, walk in walks.items():
            model.add(self._path.shared.service[customer] >= clocks[node].loaded + walk).only_enforce_if(origins[node])
            model.add(clocks[node].walked >= chains.finish[customer] + walk).only_enforce_if(targets[node])
            for chosen in (origins[node], targets[node]):
                model.add(self._nodes[customer] == node).only_enforce_if(chosen)
        return chosen_value(origins, walks) + chosen_value(targets, walks)

    def _add_step(self, pair: Pair) -> Any:
        """The walk from one customer to the next. Returns the least time that it takes."""
        (a, b), model, chains = pair, self._model, self.chains
        follows, service = chains.follows[pair], self._path.shared.service[b]
        if pair in self._links:
            model.add(service >= chains.finish[a] + self._ticks(self._links[pair])).only_enforce_if(follows)
            return self._ticks(self._links[pair]) * follows
        by_truck = {
            node: walk + chains.outward[b][node]
            for node, walk in chains.outward[a].items()
            if node in chains.outward[b]
        }
        via = {node: self._path.shared.new_choice() for node in by_truck}
        model.add(sum(via.values()) == follows)
        for node, chosen in via.items():
            model.add(self._nodes[a] == node).only_enforce_if(chosen)
            model.add(service >= chains.finish[a] + by_truck[node]).only_enforce_if(chosen)
        return chosen_value(via, by_truck)
