"""The graph on which the exact model routes a fleet's truck: a node for each visit that a route could need.

As in the paper, the depot is two nodes, the first and the last, and under `moving` every other stop is one. Under the
other policies a truck may come back, so a stop has a node for each thing that could happen there; a leg then stands for
the whole drive between two such visits, through any other stops. Each reload is one more node at the depot.
"""

import math
from collections import defaultdict, deque
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trbot.model import Instance, Route
from trbot.model.instance import TOLERANCE, Matrix, within

START = 0
Arc = tuple[int, int]  # from node, to node


@dataclass(frozen=True)
class Drive:
    """One way to the last of `stops`, through the others. `seconds` is the driving plus the parking."""

    stops: tuple[int, ...]
    driving: float = 0
    seconds: float = 0

    def beats(self, other: "Drive") -> bool:
        """Whether it is as good in both times."""
        return self.driving <= other.driving + TOLERANCE and self.seconds <= other.seconds + TOLERANCE


class VisitGraph:
    """`stops[node]` is a node's stop. The three tables are stops × customers, in seconds, infinite where ruled out."""

    def __init__(self, instance: Instance, fleet_index: int) -> None:
        self.instance, self.fleet_index, self.fleet = instance, fleet_index, instance.fleets[fleet_index]
        self.may_return = instance.policy != "moving"
        self.robot_out, self.robot_back = map(self._robot_times, (instance.robot_out, instance.robot_back.T))
        self.walks = self._walking_times()
        depot = self.fleet.depot
        ordinary = [stop for stop, count in enumerate(self._visits_needed()) for _ in range(count)]
        self.stops = [depot, *ordinary, *[depot] * self._reloads_needed(), depot]
        self.end = len(self.stops) - 1
        self.reloads = range(len(ordinary) + 1, self.end)

    @cached_property
    def arcs(self) -> dict[Arc, list[Drive]]:
        """(5): for each pair of nodes that a truck can drive between, the ways that are worth taking."""
        drives = {stop: self._drives_from(stop) for stop in set(self.stops)}
        pairs = ((i, j) for i in range(self.end) for j in range(1, self.end + 1) if i != j)
        ordered = ((i, j) for i, j in pairs if j == i + 1 or not self.are_alike(i, j))
        return {(i, j): ways for i, j in ordered if (ways := drives[self.stops[i]].get(self.stops[j]))}

    def are_alike(self, node: int, other: int) -> bool:
        """Whether two nodes are ordinary visits to one stop. A route takes those in the order of their numbers."""
        return self.stops[node] == self.stops[other] and all(START < n < self.reloads.start for n in (node, other))

    def nodes_of(self, route: Route) -> dict[int, int]:
        """The node for each visit of a route, without those that only lie on the way."""
        busy = {route.break_visit, *(handover.visit for handover in route.handovers)}
        busy.update(visit for sortie in route.sorties for visit in (sortie.launch, sortie.rejoin))
        free = list(range(1, self.end))
        nodes = {0: START}
        for visit, stop in enumerate(route.visits[1:-1], 1):
            is_reload = visit in route.reloads
            fitting = [node for node in free if self.stops[node] == stop and (node in self.reloads) == is_reload]
            if fitting and (is_reload or visit in busy or not self.may_return):
                nodes[visit] = fitting[0]
                free.remove(fitting[0])
        return nodes | {len(route.visits) - 1: self.end}

    def _robot_times(self, times: Matrix) -> Matrix:
        fleet = self.fleet
        fits = [
            fleet.robots_per_truck > 0 and each.allows(self.fleet_index) and within(each.weight, fleet.robot_payload)
            for each in self.instance.customers
        ]
        paced = times * fleet.robot_pace
        longest = math.inf if fleet.robot_range is None else fleet.robot_range + TOLERANCE
        return np.where(np.array(fits, bool) & (paced <= longest), paced, np.inf)

    def _walking_times(self) -> Matrix:
        walks = np.full(self.instance.robot_out.shape, np.inf)
        for number, customer in enumerate(self.instance.customers):
            if customer.allows(self.fleet_index):
                walks[:, number] = [self.instance.walk_from_stop(stop, number) for stop in range(len(walks))]
        return walks

    def _visits_needed(self) -> list[int]:
        if not self.may_return:
            return [int(stop != self.fleet.depot) for stop in range(len(self.instance.stops))]
        events = sum(np.isfinite(times).sum(axis=1) for times in (self.robot_out, self.robot_back, self.walks))
        return [int(count) + (self.fleet.driver_break is not None) for count in np.asarray(events)]

    def _reloads_needed(self) -> int:
        """One for each parcel. Under `moving` a reload is also the only way to call at the depot for another reason."""
        customers = len(self.instance.customers)
        useful = customers if self.may_return else 3 * customers + len(self.instance.stops) + 1
        return min(self.fleet.reloads, useful)

    def _drives_from(self, origin: int) -> dict[int, list[Drive]]:
        """By the stop reached. A way through other stops may drive less and yet, for the parking, take longer."""
        roads = self.instance.roads(self.fleet_index)
        found = defaultdict(list, {origin: [Drive((origin,))]})
        pending = deque([(origin, Drive(()))])
        while pending:
            here, so_far = pending.popleft()
            for there in np.flatnonzero(np.isfinite(roads[here])).tolist():
                road, parking = float(roads[here, there]), 0 if there == self.fleet.depot else self.fleet.stop_time
                drive = Drive((*so_far.stops, there), so_far.driving + road, so_far.seconds + road + parking)
                if there != here and not any(known.beats(drive) for known in found[there]):
                    found[there] = [*(known for known in found[there] if not drive.beats(known)), drive]
                    if self.may_return:
                        pending.append((there, drive))
        return found
