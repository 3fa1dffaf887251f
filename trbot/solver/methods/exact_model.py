"""The paper's mixed-integer model for CP-SAT. Numbers in brackets are its equations.

A truck's robots are alike, so they are one whole-number flow along its legs and carry no index. As in the paper, the
depot is two nodes: 0 to start from, and one past the last stop to end at.
"""

import math
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from trbot.model import Instance, Plan, Route
from trbot.model.assemble import number_robots
from trbot.model.instance import DEPOT, Matrix, within
from trbot.model.schedule import schedule_route
from trbot.solver.methods.exact_units import horizon, time_unit, weight_unit

Variable = cp_model.IntVar


class Formulation:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.model = instance, cp_model.CpModel()
        self.ticks, self.grams = time_unit(instance), weight_unit(instance)
        self.horizon = self.ticks(horizon(instance))
        self.service = [
            self.model.new_int_var(self.ticks(customer.earliest), self.horizon + self.ticks(customer.earliest), "")
            for customer in instance.customers
        ]
        self.trucks = [_Truck(self) for _ in range(min(instance.fleet.trucks, len(instance.customers)))]
        self.served = [self.model.new_bool_var("") for _ in instance.customers]  # the caller says how many must be
        for number, served in enumerate(self.served):
            self.model.add_exactly_one([~served, *(truck.serves[number] for truck in self.trucks)])  # (9), (10)
        self._break_symmetry()
        self.cost = sum(truck.cost for truck in self.trucks) + self._lateness_cost()  # (1)

    def hint(self, plan: Plan, seconds: float) -> None:
        """Start from the plan. Given only its choices CP-SAT guesses poor times, so first solve for those."""
        self.model.clear_hints()
        routes = sorted(plan.routes, key=lambda route: -schedule_route(self.instance, route).driving)
        for number, truck in enumerate(self.trucks):
            truck.hint(routes[number] if number < len(routes) else Route((DEPOT, DEPOT)))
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
        return [truck.route(solution) for truck in self.trucks]

    def _break_symmetry(self) -> None:
        """Trucks are alike too: numbering them by their driving time also keeps the later ones' paths short."""
        for earlier, later in pairwise(self.trucks):
            self.model.add(earlier.driving >= later.driving)

    def _lateness_cost(self) -> Any:
        lateness = []
        for number, customer in enumerate(self.instance.customers):
            if customer.deadline is None:
                continue
            late, deadline = self.model.new_int_var(0, self.horizon, ""), self.ticks(customer.deadline)
            self.model.add(late >= self.service[number] - deadline).only_enforce_if(self.served[number])
            # Implied, but it gives the linear relaxation a hold on lateness.
            launches = [(stop, chosen) for truck in self.trucks for stop, chosen in truck.launches[number].items()]
            walks = ((self.ticks(self.instance.robot_out[stop, number]), chosen) for stop, chosen in launches)
            self.model.add(late >= sum(max(0, walk - deadline) * chosen for walk, chosen in walks))
            lateness.append(late)
        return self.instance.costs.lateness / self.ticks.scale * sum(lateness)


class _Truck:
    def __init__(self, whole: Formulation) -> None:
        self._whole, self._model, self._instance, self._ticks = whole, whole.model, whole.instance, whole.ticks
        model, instance = self._model, self._instance
        self._end = len(instance.stops)
        self._passes = [model.new_bool_var("") for _ in range(self._end + 1)]
        self._leaves = [model.new_int_var(0, whole.horizon, "") for _ in range(self._end + 1)]  # δ
        self._legs = {leg: model.new_bool_var("") for leg in self._links()}  # α
        self.driving = sum(self._ticks(self._driving(*leg)) * driven for leg, driven in self._legs.items())
        self.serves = [model.new_bool_var("") for _ in instance.customers]
        self.launches = [self._choice(times, range(self._end)) for times in instance.robot_out.T]  # β, out
        self._rejoins = [self._choice(times, range(1, self._end + 1)) for times in instance.robot_back]  # β, back
        self._drive()
        self._carry_robots()
        self._limit_load()
        robot_travel = sum(self._send_robot(number) for number in range(len(instance.customers)))
        self.cost = self._cost(robot_travel)

    def hint(self, route: Route) -> None:
        nodes = [*route.visits[:-1], self._end]
        for leg, driven in self._legs.items():
            self._model.add_hint(driven, leg in pairwise(nodes))
        trips = {sortie.customer: (nodes[sortie.launch], nodes[sortie.rejoin]) for sortie in route.sorties}
        for number in range(len(self.serves)):
            ends = trips.get(number, (None, None))
            for choice, end in zip((self.launches[number], self._rejoins[number]), ends, strict=True):
                for node, chosen in choice.items():
                    self._model.add_hint(chosen, node == end)

    def route(self, solution: Any) -> Route:
        following = dict(leg for leg, driven in self._legs.items() if solution.value(driven))
        nodes = [DEPOT]
        while nodes[-1] != self._end:
            nodes.append(following[nodes[-1]])

        def visit(choice: dict[int, Variable]) -> int:
            return next(nodes.index(node) for node, chosen in choice.items() if solution.value(chosen))

        served = (number for number, serves in enumerate(self.serves) if solution.value(serves))
        trips = [(number, visit(self.launches[number]), visit(self._rejoins[number])) for number in served]
        start = solution.value(self._leaves[DEPOT]) / self._ticks.scale
        return Route((*nodes[:-1], DEPOT), number_robots(trips), start=start)

    def _links(self) -> list[tuple[int, int]]:
        """(5): the legs that l_ij allows, and staying at the depot."""
        legs = ((i, j) for i in range(self._end) for j in range(1, self._end + 1) if i != j)
        return [leg for leg in legs if math.isfinite(self._driving(*leg))]

    def _driving(self, i: int, j: int) -> float:
        return 0 if i == j % self._end else float(self._instance.truck_time[i, j % self._end])

    def _choice(self, times: Matrix, nodes: range) -> dict[int, Variable]:
        return {node: self._model.new_bool_var("") for node in nodes if math.isfinite(times[node % self._end])}

    def _drive(self) -> None:
        """(2) to (4): one path from depot to depot. (14), (15): its times."""
        model, fleet = self._model, self._instance.fleet
        skipped = [(node, node, ~passes) for node, passes in enumerate(self._passes)]
        model.add_circuit([*((*leg, driven) for leg, driven in self._legs.items()), *skipped, (self._end, DEPOT, True)])
        if not fleet.late_start:
            model.add(self._leaves[DEPOT] == 0)
        for (i, j), driven in self._legs.items():
            takes = self._ticks(self._driving(i, j) + (fleet.stop_time if j != self._end else 0))
            model.add(self._leaves[j] >= self._leaves[i] + takes).only_enforce_if(driven)

    def _carry_robots(self) -> None:
        """(6) to (8), (20): robots that are not out ride with the truck."""
        model, robots = self._model, min(self._instance.fleet.robots_per_truck, len(self.serves))
        gained: list[Any] = [robots, *[0] * (self._end - 1), -robots]
        for (i, j), driven in self._legs.items():
            riding = model.new_int_var(0, robots, "")
            model.add(riding <= robots * driven)
            gained[i] -= riding
            gained[j] += riding
        for node, passes in enumerate(self._passes):
            launched = sum(choice[node] for choice in self.launches if node in choice)
            rejoined = sum(choice[node] for choice in self._rejoins if node in choice)
            model.add(gained[node] + rejoined == launched)
            model.add(launched <= robots * passes)  # (12)
            model.add(rejoined <= robots * passes)  # (13)

    def _limit_load(self) -> None:
        """(23), and the robot's payload."""
        fleet, grams = self._instance.fleet, self._whole.grams
        parcels = [
            (customer.weight, serves) for customer, serves in zip(self._instance.customers, self.serves, strict=True)
        ]
        if fleet.capacity is not None:
            self._model.add(sum(grams(weight) * serves for weight, serves in parcels) <= grams.limit(fleet.capacity))
        self._model.add_bool_and([~serves for weight, serves in parcels if not within(weight, fleet.robot_payload)])

    def _send_robot(self, number: int) -> Any:
        """(16), (17), (21), (22): one sortie. Returns the robot's travel time."""
        model, instance, service = self._model, self._instance, self._whole.service[number]
        launches, rejoins = self.launches[number], self._rejoins[number]
        outs = {node: self._ticks(instance.robot_out[node, number]) for node in launches}
        backs = {node: self._ticks(instance.robot_back[number, node % self._end]) for node in rejoins}
        at_door = self._ticks(instance.customers[number].robot_service)
        for choice in (launches, rejoins):
            model.add_exactly_one([*choice.values(), ~self.serves[number]])
            for node, chosen in choice.items():
                model.add_implication(chosen, self._passes[node])
        for node, chosen in launches.items():
            model.add(service >= self._leaves[node] + outs[node]).only_enforce_if(chosen)
            if node in rejoins:
                model.add(chosen + rejoins[node] <= self._passes[node])
        for node, chosen in rejoins.items():
            model.add(self._leaves[node] >= service + at_door + backs[node]).only_enforce_if(chosen)
        if at_door == min(outs.values(), default=1) == min(backs.values(), default=1) == 0:
            self._rejoin_after_launch(number)
        travel = sum(outs[node] * launches[node] for node in outs) + sum(backs[node] * rejoins[node] for node in backs)
        if instance.fleet.robot_range is not None:
            model.add(travel <= self._ticks.limit(instance.fleet.robot_range))
        return travel

    def _rejoin_after_launch(self, number: int) -> None:
        """(19). The clock puts a sortie's ends in order, unless it takes no time: then the stops must be counted."""
        model = self._model
        places = [model.new_int_var(0, self._end, "") for _ in self._passes]
        for (i, j), driven in self._legs.items():
            model.add(places[j] > places[i]).only_enforce_if(driven)
        between = model.new_int_var(0, self._end, "")
        for node, chosen in self.launches[number].items():
            model.add(places[node] <= between).only_enforce_if(chosen)
        for node, chosen in self._rejoins[number].items():
            model.add(places[node] > between).only_enforce_if(chosen)

    def _cost(self, robot_travel: Any) -> Any:
        model, prices = self._model, self._instance.costs
        used = model.new_bool_var("")
        model.add_max_equality(used, self.serves)
        model.add_implication(~used, self._legs[DEPOT, self._end])
        standing = model.new_int_var(0, self._whole.horizon, "")
        model.add(standing == self._leaves[self._end] - self._leaves[DEPOT] - self.driving)
        timed = prices.truck_driving * self.driving + prices.truck_standing * standing
        timed += prices.robot_driving * robot_travel
        return prices.truck_fixed * used + timed * (1 / self._ticks.scale)
