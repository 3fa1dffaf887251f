"""The hard rules that every plan keeps."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from trbot.errors import RuleError
from trbot.model.instance import DEPOT, TOLERANCE, Instance, within
from trbot.model.plan import Plan, Route
from trbot.model.schedule import Schedule, make_schedule


def check_plan(instance: Instance, plan: Plan) -> Schedule:
    """Return the plan's schedule, or raise a `RuleError` that names the first rule broken."""
    listed = Counter(customer for route in plan.routes for customer in route.customers)
    listed.update(left.customer for left in plan.unserved)
    expected = Counter(range(len(instance.customers)))
    if wrong := (listed - expected) + (expected - listed):
        _require(False, f"customer {min(wrong)} is unknown, missing or listed twice")
    check_routes(instance, plan.routes)
    schedule = make_schedule(instance, plan)
    for timed in schedule.routes:
        _require(within(timed.load, instance.fleet.capacity), "a truck is overloaded")
        _require(within(timed.end, instance.fleet.shift), "a route outlasts the shift")
    total = schedule.cost.total
    _require(abs(total - plan.cost) <= TOLERANCE * max(1, total), f"it states a cost of {plan.cost}, not {total}")
    return schedule


def check_routes(instance: Instance, routes: Sequence[Route]) -> None:
    """The rules that must hold before routes with known customers can be timed."""
    _require(len(routes) <= instance.fleet.trucks, "it has more routes than there are trucks")
    for route in routes:
        _check_path(instance, route)
        _check_handovers(instance, route)
        _check_sorties(instance, route)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise RuleError(f"The plan does not fit the instance: {fault}. Plan again, with this plan as the start.")


def _check_path(instance: Instance, route: Route) -> None:
    visits = route.visits
    _require(len(visits) >= 2 and visits[0] == visits[-1] == DEPOT, "a route does not start and end at the depot")
    _require(all(0 <= stop < len(instance.stops) for stop in visits), "a route visits an unknown stop")
    _require(route.start == 0 or (route.start > 0 and instance.fleet.late_start), "a route may not start late")
    for here, there in pairwise(visits):
        linked = here == there or math.isfinite(instance.truck_time[here, there])
        _require(linked, f"no road leads from stop {here} to stop {there}")
    if instance.policy == "moving":
        _require(len(set(visits)) == len(visits) - 1, "a stop is visited twice under the policy 'moving'")


def _check_handovers(instance: Instance, route: Route) -> None:
    for handover in route.handovers:
        door = instance.customers[handover.customer].door_stop
        at_door = 0 <= handover.visit < len(route.visits) and route.visits[handover.visit] == door
        _require(at_door, f"customer {handover.customer} is handed a parcel away from their door stop")


def _check_sorties(instance: Instance, route: Route) -> None:
    fleet, visits = instance.fleet, route.visits
    free_from: dict[int, int] = {}
    for sortie in sorted(route.sorties, key=lambda sortie: sortie.launch):
        customer, launch, rejoin = sortie.customer, sortie.launch, sortie.rejoin
        who = f"the robot for customer {customer}"
        _require(0 <= launch < rejoin < len(visits), f"{who} does not rejoin at a visit after its launch")
        _require(0 <= sortie.robot < fleet.robots_per_truck, f"{who} does not exist")
        _require(free_from.get(sortie.robot, 0) <= launch, f"{who} is still out")
        free_from[sortie.robot] = rejoin
        travel = instance.robot_out[visits[launch], customer] + instance.robot_back[customer, visits[rejoin]]
        _require(math.isfinite(travel), f"{who} has no way through")
        _require(within(travel, fleet.robot_range), f"{who} goes out of range")
        _require(within(instance.customers[customer].weight, fleet.robot_payload), f"{who} is overloaded")
        if instance.policy == "waiting":
            _require(len(set(visits[launch : rejoin + 1])) == 1, f"the truck does not wait for {who}")
