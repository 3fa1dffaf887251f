"""One truck in the exact model, put together: its path, rounds and trips, with their loads and their cost."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from trbot.model import Route
from trbot.solver.methods.exact_chains import at_node
from trbot.solver.methods.exact_nodes import START, VisitGraph
from trbot.solver.methods.exact_path import Hint, SharedVariables, TruckPath, Variable
from trbot.solver.methods.exact_rounds import RoundChoices
from trbot.solver.methods.exact_trips import TripChoices


class TruckChoices:
    """`serves[customer]` is true if this truck serves the customer. `cost` is money, without lateness."""

    def __init__(self, shared: SharedVariables, graph: VisitGraph) -> None:
        self._shared, self._model, self._graph = shared, shared.model, graph
        self.path = TruckPath(shared, graph)
        self.rounds, self.trips = RoundChoices(self.path), TripChoices(self.path)
        self._carriers = (self.rounds.chains, self.trips.chains)
        self.serves = [shared.new_choice() for _ in graph.instance.customers]
        for number, serves in enumerate(self.serves):
            self._model.add(serves == sum(chains.serves.get(number, 0) for chains in self._carriers))
        self._model.add_max_equality(self.path.used, self.serves)
        for node, parcels in self._assign_loads().items():
            self._limit_load(node, parcels)
        if graph.may_return:
            self._forbid_idle_visits()
        self.cost = self._cost()

    def hints(self, route: Route) -> Iterator[Hint]:
        """The values of the choices that give this route."""
        nodes = self._graph.nodes_of(route)
        for part in (self.path, self.rounds, self.trips):
            yield from part.hints(route, nodes)

    def read(self, solution: Any) -> Route:
        """The truck's route in a CP-SAT solution."""
        route, visit_at = self.path.read(solution)
        return replace(
            route, sorties=self.trips.read(solution, visit_at), handovers=self.rounds.read(solution, visit_at)
        )

    def _assign_loads(self) -> dict[int, list[Variable]]:
        """For each node at which the truck loads, whether each customer's parcel is taken on there."""
        model, graph = self._model, self._graph
        if not graph.reloads:
            return {START: self.serves}
        loads = {node: [self._shared.new_choice() for _ in self.serves] for node in (START, *graph.reloads)}
        reloads_made = self._count_reloads()
        load_numbers = {}
        for number, serves in enumerate(self.serves):
            model.add(sum(parcels[number] for parcels in loads.values()) == serves)
            load_numbers[number] = sum(count * parcels[number] for count, parcels in enumerate(loads.values()))
        for chains in self._carriers:
            chains.pass_on(load_numbers)
            for number, origins in chains.origins.items():
                for node, chosen in origins.items():
                    model.add(load_numbers[number] == reloads_made[node]).only_enforce_if(chosen)
        return loads

    def _count_reloads(self) -> list[Variable]:
        """For each node, the reloads up to and at it. The reload nodes are taken in order."""
        model, graph = self._model, self._graph
        made = [model.new_int_var(0, len(graph.reloads), "") for _ in graph.stops]
        for count, node in enumerate((START, *graph.reloads)):
            model.add(made[node] == count)
        for (i, j), driven in self.path.arcs.items():
            model.add(made[j] == made[i] + (j in graph.reloads)).only_enforce_if(driven)
        return made

    def _limit_load(self, node: int, parcels: list[Variable]) -> None:
        """(23), and the wait for each parcel's release."""
        model, fleet, units = self._model, self._graph.fleet, self._shared.units
        on_board = list(zip(self._graph.instance.customers, parcels, strict=True))
        if fleet.capacity is not None:
            weight = sum(units.weight(customer.weight) * taken for customer, taken in on_board)
            model.add(weight <= units.weight.limit(fleet.capacity))
        if fleet.volume is not None:
            volume = sum(units.volume(customer.volume) * taken for customer, taken in on_board)
            model.add(volume <= units.volume.limit(fleet.volume))
        for customer, taken in on_board:
            model.add_implication(taken, self.path.passes[node])
            if customer.release:
                ready = customer.release + (fleet.reload_time if node != START else 0)
                model.add(self.path.clocks[node].loaded >= units.time(ready)).only_enforce_if(taken)

    def _forbid_idle_visits(self) -> None:
        """The legs already include every way through other stops."""
        ends = (self.rounds.chains.origins, self.trips.chains.origins, self.trips.chains.targets)
        for node in range(1, self._graph.reloads.start):
            events = [chosen for choices in ends for chosen in at_node(choices, node)]
            self._model.add(self.path.passes[node] <= sum(events) + self.path.rests.get(node, 0))

    def _cost(self) -> Any:
        model, path, ticks = self._model, self.path, self._shared.units.time
        prices, paid = self._graph.instance.prices(self._graph.fleet_index), ticks(self._graph.fleet.paid)
        standing = model.new_int_var(0, max(self._shared.horizon, paid), "")
        model.add(standing + path.driving >= path.end - path.start)
        model.add(standing + path.driving >= paid * path.used)
        # Implied, but it gives the linear relaxation a hold on the route's duration.
        model.add(path.end - path.start >= path.driving_and_parking + self.rounds.least_time)
        timed = prices.truck_driving * path.driving + prices.truck_standing * standing
        timed += prices.robot_driving * self.trips.travel
        return prices.truck_fixed * path.used + timed * (1 / ticks.scale)
