"""The robots' trips, in the exact model. Numbers in brackets are the paper's equations.

A truck's robots are alike, so they are one whole-number flow along its legs and carry no index.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from trbot.model import Route, Sortie
from trbot.model.assemble import number_robots
from trbot.model.instance import within
from trbot.solver.methods.exact_chains import Chains, at_node, chosen_value
from trbot.solver.methods.exact_nodes import START
from trbot.solver.methods.exact_path import Hint, TruckPath, Variable


class TripChoices:
    """A trip is a chain that is launched at one node and rejoins at a later one. `travel` is all trips' time."""

    def __init__(self, path: TruckPath) -> None:
        self._path, self._shared, self._fleet = path, path.shared, path.fleet
        self._model, self._ticks = path.shared.model, path.shared.units.time
        self._instance = path.graph.instance
        self.chains = self._new_chains()
        self._handling: list[cp_model.IntervalVar] = []
        self._departures: dict[int, Variable] = {}
        self._travels: dict[int, Any] = {c: self._add_launch(c) + self._add_rejoin(c) for c in self.chains.serves}
        for (a, b), follows in self.chains.follows.items():
            link = self._ticks(self._instance.robot_between_times[a, b] * self._fleet.robot_pace)
            self._add_arrival(b, self.chains.finish[a] + link, follows)
            self._travels[b] += link * follows
        self.travel = sum(self._travels.values())
        self._model.add_no_overlap(self._handling)
        self._add_robot_flow()
        self._add_limits()
        self._add_order_of_ends()

    def hints(self, route: Route, nodes: dict[int, int]) -> Iterator[Hint]:
        """The values that give the trips of this route, whose visits are at `nodes`."""
        return self.chains.hints((nodes.get(i), served, nodes.get(j)) for (i, j, _), served in route.trips.items())

    def read(self, solution: Any, visit_at: dict[int, int]) -> tuple[Sortie, ...]:
        """The solution's sorties, in the order of their launches."""
        trips = [(served, visit_at[i], visit_at[j]) for i, served, j in self.chains.read(solution)]
        departures = {first: solution.value(departs) for first, departs in self._departures.items()}
        return number_robots(sorted(trips, key=lambda trip: departures.get(trip[0][0], 0)))

    def _new_chains(self) -> Chains:
        graph, fleet, customers = self._path.graph, self._fleet, self._instance.customers
        links = self._instance.robot_between_times if fleet.robots_per_truck and fleet.robot_parcels > 1 else {}
        reached = {a for a, _ in links} | set(np.flatnonzero(np.isfinite(graph.robot_out).any(axis=0)).tolist())
        allowed = (number for number in sorted(reached) if customers[number].allows(graph.fleet_index))
        chains = Chains(
            self._path,
            customers=(number for number in allowed if within(customers[number].weight, fleet.robot_payload)),
            outward=graph.robot_out,
            homeward=graph.robot_back,
            pairs=links,
            links=links,
            services=[customer.robot_service for customer in customers],
        )
        self._model.add_bool_and([~end for end in at_node(chains.origins, graph.end) + at_node(chains.targets, START)])
        return chains

    def _add_launch(self, customer: int) -> Any:
        """(16), (21): the way out, if a trip starts with this customer. Returns its time."""
        model, fleet = self._model, self._fleet
        origins, times = self.chains.origins[customer], self.chains.outward[customer]
        handling = self._ticks(fleet.launch_time)
        if handling or fleet.robot_wait is not None:
            self._departures[customer] = self._shared.new_time()
            self._occupy_driver(self._departures[customer] - handling, handling, origins)
        for node, chosen in origins.items():
            clock = self._path.clocks[node]
            departs = self._departures.get(customer, clock.leaves)
            if customer in self._departures:
                model.add(departs >= clock.rejoined + handling).only_enforce_if(chosen)
                model.add(departs <= clock.leaves).only_enforce_if(chosen)
            self._add_arrival(customer, departs + times[node], chosen)
        return chosen_value(origins, times)

    def _add_rejoin(self, customer: int) -> Any:
        """(17), (22): the way back, if a trip ends with this customer. Returns its time."""
        model, fleet = self._model, self._fleet
        targets, times = self.chains.targets[customer], self.chains.homeward[customer]
        if handling := self._ticks(fleet.rejoin_time):
            taken_in = self._shared.new_time()
            self._occupy_driver(taken_in, handling, targets)
        for node, chosen in targets.items():
            clock, back = self._path.clocks[node], self.chains.finish[customer] + times[node]
            model.add(clock.rejoined >= back + handling).only_enforce_if(chosen)
            if handling:
                for holds in (taken_in >= back, taken_in >= clock.rested, taken_in + handling <= clock.rejoined):
                    model.add(holds).only_enforce_if(chosen)
            if fleet.robot_wait is not None:
                model.add(self._path.arrivals[node] <= back + self._ticks(fleet.robot_wait)).only_enforce_if(chosen)
            if node in self.chains.origins[customer]:
                model.add(chosen + self.chains.origins[customer][node] <= self._path.passes[node])
        return chosen_value(targets, times)

    def _add_arrival(self, customer: int, arrives: Any, chosen: Variable) -> None:
        model, service, longest_wait = self._model, self._shared.service[customer], self._fleet.robot_wait
        model.add(service >= arrives).only_enforce_if(chosen)
        if longest_wait is not None:
            model.add(service <= arrives + self._ticks(longest_wait)).only_enforce_if(chosen)
            # A robot cannot shorten its wait at the kerb by lingering at an open door.
            door, waits = self._instance.customers[customer], self._shared.new_choice()
            openings = [self._ticks(time) for time in (door.earliest, *(reopens for _, reopens in door.closed))]
            model.add_linear_expression_in_domain(service, cp_model.Domain.from_values(openings)).only_enforce_if(waits)
            model.add(service == arrives).only_enforce_if([chosen, ~waits])

    def _occupy_driver(self, begins: Any, lasts: int, choice: dict[int, Variable]) -> None:
        if lasts:
            happens = self._shared.new_choice()
            self._model.add(happens == sum(choice.values()))
            self._handling.append(self._model.new_optional_fixed_size_interval_var(begins, lasts, happens, ""))

    def _add_robot_flow(self) -> None:
        """(6) to (8), (20): robots that are not out ride with the truck."""
        model, graph = self._model, self._path.graph
        if not (robots := min(self._fleet.robots_per_truck, len(self.chains.serves))):
            return
        gained: list[Any] = [robots, *[0] * (graph.end - 1), -robots]
        for (i, j), driven in self._path.arcs.items():
            riding = model.new_int_var(0, robots, "")
            needs_all = self._instance.policy == "waiting" and graph.stops[i] != graph.stops[j]
            model.add(riding == robots * driven if needs_all else riding <= robots * driven)
            gained[i] -= riding
            gained[j] += riding
        for node, passes in enumerate(self._path.passes):
            launched, rejoined = (sum(at_node(ends, node)) for ends in (self.chains.origins, self.chains.targets))
            model.add(gained[node] + rejoined == launched)
            model.add(launched <= robots * passes)  # (12)
            model.add(rejoined <= robots * passes)  # (13)

    def _add_limits(self) -> None:
        chains, fleet, grams = self.chains, self._fleet, self._shared.units.weight
        chains.limit_sum(dict.fromkeys(chains.serves, 1), min(fleet.robot_parcels, len(chains.serves)))
        if fleet.robot_payload is not None:
            weights = {number: grams(self._instance.customers[number].weight) for number in chains.serves}
            chains.limit_sum(weights, grams.limit(fleet.robot_payload))
        if fleet.robot_range is not None:
            chains.limit_sum(self._travels, self._ticks.limit(fleet.robot_range))
            for travel in self._travels.values():
                self._model.add(travel <= self._ticks.limit(fleet.robot_range))

    def _add_order_of_ends(self) -> None:
        """(19). The clock puts a trip's ends in order, unless it takes no time: then the visits must be counted."""
        model, chains, customers = self._model, self.chains, self._instance.customers
        if not any(0 in times.values() and not customers[c].robot_service for c, times in chains.outward.items()):
            return
        positions = self._path.positions
        between = {number: model.new_int_var(0, self._path.graph.end, "") for number in chains.serves}
        chains.pass_on(between)
        for number, position in between.items():
            for node, chosen in chains.origins[number].items():
                model.add(positions[node] <= position).only_enforce_if(chosen)
            for node, chosen in chains.targets[number].items():
                model.add(positions[node] > position).only_enforce_if(chosen)
