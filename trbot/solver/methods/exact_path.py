"""One truck in the exact model: its path, its clock and its break. Numbers in brackets are the paper's equations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from trbot.model import Route
from trbot.solver.methods.exact_nodes import START, Arc, VisitGraph
from trbot.solver.methods.exact_units import Units

Variable = cp_model.IntVar
Hint = tuple[Variable, bool]


@dataclass(frozen=True)
class SharedVariables:
    """What all trucks share. Times are in steps of `units.time`; `service[customer]` is when that service starts."""

    model: cp_model.CpModel
    units: Units
    horizon: int
    service: list[Variable]

    def new_choice(self) -> Variable:
        return self.model.new_bool_var("")

    def new_time(self) -> Variable:
        return self.model.new_int_var(0, self.horizon, "")


@dataclass(frozen=True)
class VisitClock:
    """When each step of a visit is over, at the latest. A step that cannot take time shares the variable before it."""

    loaded: Variable
    walked: Variable
    rested: Variable
    rejoined: Variable
    leaves: Variable  # δ


class TruckPath:
    """`passes[node]` and `arcs[i, j]` (α) say where the truck goes; `used` is false if it stays at home."""

    def __init__(self, shared: SharedVariables, graph: VisitGraph) -> None:
        self.shared, self.graph, self.fleet = shared, graph, graph.fleet
        self._model, self._ticks = shared.model, shared.units.time
        self.used = shared.new_choice()
        self.passes = [shared.new_choice() for _ in graph.stops]
        self.arcs = {arc: shared.new_choice() for arc in graph.arcs}
        self.clocks = [self._new_clock(node) for node in range(len(graph.stops))]
        has_releases = any(customer.release for customer in graph.instance.customers)
        self.start = shared.new_time() if has_releases else self.clocks[START].loaded
        self.end = self.clocks[graph.end].leaves
        self.rests = {node: shared.new_choice() for node in range(len(graph.stops)) if self.fleet.driver_break}
        self._ways = {arc: self._choose_way(arc) for arc in graph.arcs}
        taken = [pair for arc, ways in graph.arcs.items() for pair in zip(ways, self._ways[arc], strict=True)]
        self.driving = sum(self._ticks(way.driving) * chosen for way, chosen in taken)
        self.driving_and_parking = sum(self._ticks(way.seconds) * chosen for way, chosen in taken)
        self._add_path()
        self._add_working_hours()
        self._add_break()

    @cached_property
    def positions(self) -> list[Variable]:
        """For each node, a number that rises along the route."""
        positions = [self._model.new_int_var(0, self.graph.end, "") for _ in self.passes]
        for (i, j), driven in self.arcs.items():
            self._model.add(positions[j] > positions[i]).only_enforce_if(driven)
        return positions

    @cached_property
    def arrivals(self) -> list[Variable]:
        """For each node, when the truck parked at its stop: staying put for another visit does not change that."""
        arrivals = [self.shared.new_time() for _ in self.passes]
        for (i, j), ways in self.graph.arcs.items():
            stays = self.graph.stops[i] == self.graph.stops[j]
            for way, chosen in zip(ways, self._ways[i, j], strict=True):
                since = arrivals[i] if stays else self.clocks[i].leaves + self._ticks(way.seconds)
                self._model.add(arrivals[j] >= since).only_enforce_if(chosen)
        return arrivals

    def hints(self, route: Route, nodes: dict[int, int]) -> Iterator[Hint]:
        """The values that give this route, whose visits are at `nodes`."""
        driven = set(pairwise(nodes.values()))
        yield from ((chosen, arc in driven) for arc, chosen in self.arcs.items())
        rests_at = None if route.break_visit is None else nodes.get(route.break_visit)
        yield from ((chosen, node == rests_at) for node, chosen in self.rests.items())

    def read(self, solution: Any) -> tuple[Route, dict[int, int]]:
        """The solution's route without its deliveries, and the visit of each node on it."""
        following = dict(arc for arc, driven in self.arcs.items() if solution.value(driven))
        stops, visit_at, node = [self.fleet.depot], {START: 0}, START
        while node != self.graph.end:
            arc = node, following[node]
            ways = zip(self.graph.arcs[arc], self._ways[arc], strict=True)
            stops += next(way.stops for way, chosen in ways if solution.value(chosen))
            node = following[node]
            visit_at[node] = len(stops) - 1
        route = Route(
            tuple(stops),
            start=max(self.fleet.opens, solution.value(self.start) / self._ticks.scale),
            fleet=self.graph.fleet_index,
            reloads=tuple(visit for node, visit in visit_at.items() if node in self.graph.reloads),
            break_visit=next((visit_at[node] for node, rests in self.rests.items() if solution.value(rests)), None),
        )
        return route, visit_at

    def _new_clock(self, node: int) -> VisitClock:
        fleet, may_walk = self.fleet, np.isfinite(self.graph.walks[self.graph.stops[node]]).any()
        launches_take_time = fleet.launch_time or fleet.robot_wait is not None
        times = [self.shared.new_time()]
        for takes_time in (may_walk, fleet.driver_break, fleet.rejoin_time, launches_take_time):
            times.append(self.shared.new_time() if takes_time else times[-1])
            if takes_time:
                self._model.add(times[-1] >= times[-2])
        return VisitClock(*times)

    def _choose_way(self, arc: Arc) -> list[Variable]:
        if len(self.graph.arcs[arc]) == 1:
            return [self.arcs[arc]]
        choices = [self.shared.new_choice() for _ in self.graph.arcs[arc]]
        self._model.add(sum(choices) == self.arcs[arc])
        return choices

    def _add_path(self) -> None:
        """(2) to (4): one path from depot to depot. (14), (15): its times."""
        model, graph = self._model, self.graph
        skipped = [(node, node, ~passes) for node, passes in enumerate(self.passes)]
        model.add_circuit([*((*arc, driven) for arc, driven in self.arcs.items()), *skipped, (graph.end, START, True)])
        model.add_implication(~self.used, self.arcs[START, graph.end])
        for (i, j), ways in graph.arcs.items():
            for way, chosen in zip(ways, self._ways[i, j], strict=True):
                takes = self._ticks(way.seconds + (self.fleet.reload_time if j in graph.reloads else 0))
                model.add(self.clocks[j].loaded >= self.clocks[i].leaves + takes).only_enforce_if(chosen)
        for earlier, later in pairwise(range(graph.end)):
            if graph.are_alike(earlier, later):
                model.add_implication(self.passes[later], self.passes[earlier])
                model.add(self.clocks[later].loaded >= self.clocks[earlier].leaves).only_enforce_if(self.passes[later])

    def _add_working_hours(self) -> None:
        model, fleet = self._model, self.fleet
        opens = self._ticks(fleet.opens)
        model.add(self.start >= opens if fleet.late_start else self.start == opens)
        model.add(self.clocks[START].loaded >= self.start)
        if fleet.shift is not None:
            model.add(self.end <= self._ticks(fleet.shift)).only_enforce_if(self.used)
        if fleet.longest is not None:
            model.add(self.end - self.start <= self._ticks(fleet.longest))

    def _add_break(self) -> None:
        if not (pause := self.fleet.driver_break):
            return
        model, earliest, latest = self._model, self._ticks(pause.earliest), self._ticks(pause.latest)
        begins = model.new_int_var(earliest, latest, "")
        for node, rests in self.rests.items():
            model.add_implication(rests, self.passes[node])
            model.add(begins >= self.clocks[node].walked).only_enforce_if(rests)
            model.add(self.clocks[node].rested >= begins + self._ticks(pause.time)).only_enforce_if(rests)
        starts_after, ends_before = self.shared.new_choice(), self.shared.new_choice()
        model.add(self.start >= earliest).only_enforce_if(starts_after)
        model.add(self.end <= latest).only_enforce_if(ends_before)
        model.add_exactly_one([*self.rests.values(), starts_after, ends_before, ~self.used])
