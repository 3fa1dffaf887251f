"""The paper's mixed-integer model for CP-SAT, widened to our rules. Numbers in brackets are the paper's equations.

Its times are only bounded from below, so anyone may dawdle, which a plan cannot. That gains nothing, except against
`robot_wait` and `same_door_service`. With those two the model is a relaxation: its bound holds, but a solution may
break a rule or cost more as a plan.
"""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import Any

from ortools.sat.python import cp_model

from trbot.model import Customer, Instance, Plan, Route
from trbot.model.schedule import schedule_route
from trbot.solver.methods.exact_nodes import VisitGraph
from trbot.solver.methods.exact_path import SharedVariables, Variable
from trbot.solver.methods.exact_truck import TruckChoices
from trbot.solver.methods.exact_units import Units, horizon


class Formulation:
    """`model` has no objective yet. `cost` is money; `unserved` counts those left out who have no `skip_cost`."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.model = instance, cp_model.CpModel()
        self.is_relaxed = instance.same_door_service is not None or any(
            fleet.robot_wait is not None for fleet in instance.fleets
        )
        graphs, units = [VisitGraph(instance, index) for index in range(len(instance.fleets))], Units(instance)
        last = units.time(horizon(instance, max(graph.end for graph in graphs)))
        services = [self.model.new_int_var(0, last, "") for _ in instance.customers]
        self._shared = SharedVariables(self.model, units, last, services)
        self._fleets = [
            [TruckChoices(self._shared, graph) for _ in range(min(graph.fleet.trucks, len(instance.customers)))]
            for graph in graphs
        ]
        self.trucks = [truck for trucks in self._fleets for truck in trucks]
        self._break_symmetry()
        self.cost: Any = sum(truck.cost for truck in self.trucks)  # (1)
        self.unserved: Any = 0
        for number, customer in enumerate(instance.customers):
            left_out = self._shared.new_choice()
            self.model.add_exactly_one([left_out, *(truck.serves[number] for truck in self.trucks)])  # (9), (10)
            self._add_windows(customer, services[number], left_out)
            self.cost += self._lateness_cost(number) + (customer.skip_cost or 0) * left_out
            self.unserved += (customer.skip_cost is None) * left_out

    def hint(self, plan: Plan, seconds: float) -> None:
        """Start from the plan. Given only its choices CP-SAT guesses poor times, so first solve for those."""
        self.model.clear_hints()
        routes = sorted(plan.routes, key=lambda route: -schedule_route(self.instance, route).driving)
        for index, (fleet, trucks) in enumerate(zip(self.instance.fleets, self._fleets, strict=True)):
            for truck, route in zip_longest(trucks, (route for route in routes if route.fleet == index)):
                for choice, value in truck.hints(route or Route((fleet.depot, fleet.depot))):
                    self.model.add_hint(choice, value)
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = 1
        solver.parameters.catch_sigint_signal = False
        if solver.solve(self.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.model.clear_hints()
            for index, value in enumerate(solver.response_proto.solution):
                self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)

    def routes(self, solution: Any) -> list[Route]:
        """Each truck's route in a CP-SAT solution, the empty ones too."""
        return [truck.read(solution) for truck in self.trucks]

    def _break_symmetry(self) -> None:
        """A fleet's trucks are alike: numbering them by their driving time also keeps the later ones' paths short."""
        for trucks in self._fleets:
            for earlier, later in pairwise(trucks):
                self.model.add(earlier.path.driving >= later.path.driving)

    def _add_windows(self, customer: Customer, service: Variable, left_out: Variable) -> None:
        ticks = self._shared.units.time
        latest = self._shared.horizon if customer.latest is None else ticks(customer.latest)
        closed = cp_model.Domain.from_intervals(
            [[ticks(a) + 1, ticks(b) - 1] for a, b in customer.closed if ticks(b - a) > 1]
        )
        is_open = cp_model.Domain(ticks(customer.earliest), latest).intersection_with(closed.complement())
        self.model.add_linear_expression_in_domain(service, is_open).only_enforce_if(~left_out)

    def _lateness_cost(self, number: int) -> Any:
        """The price of lateness may differ from fleet to fleet."""
        customer, cost = self.instance.customers[number], 0
        if customer.deadline is not None:
            for index, trucks in enumerate(self._fleets):
                price = self.instance.prices(index).lateness if customer.lateness is None else customer.lateness
                cost += price / self._shared.units.time.scale * self._lateness(number, customer.deadline, trucks)
        return cost

    def _lateness(self, number: int, deadline: float, trucks: Sequence[TruckChoices]) -> Any:
        """How late the service starts, if one of these trucks serves the customer."""
        model, late, due = self.model, self._shared.new_time(), self._shared.units.time(deadline)
        served = self._shared.new_choice()
        model.add(served == sum(truck.serves[number] for truck in trucks))
        model.add(late >= self._shared.service[number] - due).only_enforce_if(served)
        # Implied, but it gives the linear relaxation a hold on lateness.
        robots = [truck.trips.chains for truck in trucks if number in truck.trips.chains.serves]
        ways_out = (
            (each.outward[number][node], chosen) for each in robots for node, chosen in each.origins[number].items()
        )
        model.add(late >= sum(max(0, way - due) * chosen for way, chosen in ways_out))
        return late
