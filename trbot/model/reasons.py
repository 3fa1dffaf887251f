"""Why a customer is not served: the one tree of reasons. `reason_words` puts its causes into sentences."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trbot.model.bounds import DoorTimes, depot_times, driver_approach, robot_approach
from trbot.model.causes import Cause, CauseRule, FleetCauses
from trbot.model.instance import Instance, Matrix, within
from trbot.model.plan import Route, Unserved
from trbot.model.reason_words import ReasonWording
from trbot.model.schedule import RouteSchedule, schedule_route


def explain_unserved(
    instance: Instance,
    routes: Sequence[Route],
    wording: ReasonWording | None = None,
    among: Sequence[int] | None = None,
) -> tuple[Unserved, ...]:
    """An entry for each customer, or each `among` these, whom the routes leave out: the cause and what would help."""
    served = {customer for route in routes for customer in route.customers}
    among = range(len(instance.customers)) if among is None else among
    left = [customer for customer in among if customer not in served]
    if not left:
        return ()
    reach, wording = Reach(instance), wording or ReasonWording(instance)
    timed = [schedule_route(instance, route) for route in routes]
    entries = []
    for number in left:
        if fleets := reach.fleets_for(number):
            reason = wording.no_room(_no_room(instance, number, fleets, timed), number, fleets)
        else:
            reason = wording.impossible(reach.causes(number), number)
        entries.append(Unserved(number, reason, not fleets, instance.customers[number].skip_cost is not None))
    return tuple(entries)


class Reach:
    """What a truck with nothing else to do could manage. Its times are lower bounds, so an obstacle is a proof.

    `usable_by` says, fleets × stops, where a truck can drive from its depot and back. `usable` is its first row.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._fleets = [_FleetReach(instance, index) for index in range(len(instance.fleets))]
        self.usable_by = np.array([fleet.usable for fleet in self._fleets])
        self.usable = self.usable_by[0]

    def fleets_for(self, number: int) -> list[int]:
        """The fleets that might serve this customer."""
        return [fleet.index for fleet in self._fleets if fleet.may_serve(number)]

    def obstacle(self, number: int, wording: ReasonWording | None = None) -> str | None:
        """Why no plan can serve this customer and what would help, or None if one might."""
        if any(fleet.may_serve(number) for fleet in self._fleets):
            return None
        return (wording or ReasonWording(self._instance)).impossible(self.causes(number), number)

    def causes(self, number: int) -> tuple[FleetCauses, ...]:
        """For each fleet, the rules that keep it from this customer."""
        return tuple(fleet.causes(number) for fleet in self._fleets)

    @cached_property
    def may_serve(self) -> NDArray[np.bool_]:
        """Fleets × customers: false where the fleet cannot serve the customer in any plan."""
        numbers = range(len(self._instance.customers))
        return np.array([[fleet.may_serve(number) for number in numbers] for fleet in self._fleets], dtype=bool)

    @cached_property
    def by_robot(self) -> NDArray[np.bool_]:
        """Fleets × customers: false where the fleet's robots cannot deliver, whatever its trucks may carry."""
        numbers = range(len(self._instance.customers))
        return np.array([[not fleet.robot_cause(number) for number in numbers] for fleet in self._fleets], dtype=bool)


class _FleetReach:
    def __init__(self, instance: Instance, index: int) -> None:
        self._instance, self.index, self._fleet = instance, index, instance.fleets[index]
        self._truck = depot_times(instance.roads(index), self._fleet)
        self.usable = np.isfinite(self._truck.there + self._truck.home)

    @cached_property
    def _on_foot(self) -> DoorTimes:
        return driver_approach(self._instance, self._truck)

    @cached_property
    def _by_robot(self) -> DoorTimes:
        return robot_approach(self._instance, self._fleet, self._truck)

    @cached_property
    def _walked_to(self) -> set[float]:
        return {*self._instance.walk_out[:, 1].tolist(), *self._instance.walk_between[:, :2].ravel().tolist()}

    @cached_property
    def _shares_a_door(self) -> set[float]:
        links: Matrix = np.vstack([self._instance.walk_between, self._instance.robot_between])
        return set(links[links[:, 2] == 0, :2].ravel().tolist())

    def may_serve(self, number: int) -> bool:
        return not self._truck_cause(number) and not (self._driver_cause(number) and self.robot_cause(number))

    def causes(self, number: int) -> FleetCauses:
        if truck := self._truck_cause(number):
            return FleetCauses(self.index, truck)
        causes = FleetCauses(self.index, None, self.robot_cause(number), self._driver_cause(number))
        if causes.impossible and self.usable.sum() == 1 < len(self.usable):
            return FleetCauses(self.index, Cause("depot_cut_off"))
        return causes

    def _truck_cause(self, number: int) -> Cause | None:
        fleet, customer = self._fleet, self._instance.customers[number]
        if not customer.allows(self.index):
            return Cause("not_allowed")
        if fleet.trucks == 0:
            return Cause("no_trucks")
        return (
            _over("capacity", customer.weight, fleet.capacity)
            or _over("volume", customer.volume, fleet.volume)
            or _over("never_open", customer.next_opening(0), customer.latest)
        )

    def robot_cause(self, number: int) -> Cause | None:
        fleet, customer = self._fleet, self._instance.customers[number]
        if fleet.robots_per_truck == 0:
            return Cause("no_robots")
        if too_heavy := _over("payload", customer.weight, fleet.robot_payload):
            return too_heavy
        if math.isinf(trip := self._by_robot.trip[number]):
            return Cause("robot_cut_off")
        return _over("range", trip, fleet.robot_range) or self._too_late(number, self._by_robot, customer.robot_service)

    def _driver_cause(self, number: int) -> Cause | None:
        customer = self._instance.customers[number]
        if customer.door_stop is None and number not in self._walked_to:
            return Cause("no_driver")
        if math.isinf(self._on_foot.both[number]):
            return Cause("driver_cut_off")
        return self._too_late(number, self._on_foot, customer.driver_service)

    def _too_late(self, number: int, approach: DoorTimes, service: float) -> Cause | None:
        fleet, customer = self._fleet, self._instance.customers[number]
        if self._instance.same_door_service is not None and number in self._shares_a_door:
            service = min(service, self._instance.same_door_service)
        leave, work = max(fleet.opens, customer.release), approach.both[number] + service
        served = customer.next_opening(leave + approach.there[number])
        end = max(served + service + approach.home[number], leave + work)
        return (
            _over("latest", served, customer.latest)
            or _over("shift", end, fleet.shift)
            or _over("longest", work if fleet.late_start else end - fleet.opens, fleet.longest)
        )


def _over(rule: CauseRule, needed: float, limit: float | None) -> Cause | None:
    return None if limit is None or within(needed, limit) else Cause(rule, float(needed), limit)


def _no_room(instance: Instance, number: int, fleets: Sequence[int], timed: Sequence[RouteSchedule]) -> Cause:
    """The likeliest cause why none of these fleets, which might serve the customer, does so in this plan."""
    customer = instance.customers[number]
    if customer.skip_cost is not None:
        return Cause("skipped", customer.skip_cost)
    routes = [(instance.fleets[route.fleet], route) for route in timed if route.fleet in fleets]
    if len(routes) < sum(instance.fleets[index].trucks for index in fleets):
        return Cause("no_route")
    if all(len(route.loads) > fleet.reloads for fleet, route in routes):
        loads = [(fleet, load) for fleet, route in routes for load in route.loads]
        spare = [(_spare(fleet.capacity, load.weight), _spare(fleet.volume, load.volume)) for fleet, load in loads]
        if full := _over("full_weight", customer.weight, max(weight for weight, _ in spare)):
            return full
        roomiest = max(volume for weight, volume in spare if within(customer.weight, weight))
        if full := _over("full_volume", customer.volume, roomiest):
            return full
    fleet, route = max(routes, key=lambda pair: _spare(pair[0].shift, pair[1].end))
    if customer.latest is not None and within(customer.latest, fleet.shift):
        return Cause("busy_window", limit=customer.latest)
    if fleet.longest is not None and _spare(fleet.longest, route.duration) < _spare(fleet.shift, route.end):
        return Cause("busy_longest", limit=fleet.longest)
    return Cause("no_room") if fleet.shift is None else Cause("busy_shift", limit=fleet.shift)


def _spare(limit: float | None, used: float) -> float:
    return math.inf if limit is None else max(0.0, limit - used)
