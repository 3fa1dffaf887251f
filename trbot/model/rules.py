"""The hard rules that every plan keeps."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from trbot.errors import RuleError
from trbot.model.instance import TOLERANCE, Fleet, Instance, within
from trbot.model.legs import round_legs, trip_legs, weight_and_volume
from trbot.model.plan import Plan, Route
from trbot.model.schedule import RouteSchedule, Schedule, make_schedule, schedule_route


class BrokenRuleError(RuleError):
    """A plan breaks a rule. `fault` says which, as a phrase."""

    fault = ""


def check_plan(instance: Instance, plan: Plan) -> Schedule:
    """Return the plan's schedule, or raise a `RuleError` that names the first rule broken."""
    schedule = checked_schedule(instance, plan)
    total = schedule.cost.total
    _require(abs(total - plan.cost) <= TOLERANCE * max(1, total), f"it states a cost of {plan.cost}, not {total}")
    return schedule


def checked_schedule(instance: Instance, plan: Plan) -> Schedule:
    """As `check_plan`, whatever cost the plan states."""
    listed = Counter(customer for route in plan.routes for customer in route.customers)
    listed.update(left.customer for left in plan.unserved)
    expected = Counter(range(len(instance.customers)))
    if wrong := (listed - expected) + (expected - listed):
        _require(False, f"customer {min(wrong)} is unknown, missing or listed twice")
    check_routes(instance, plan.routes)
    schedule = make_schedule(instance, plan)
    for timed in schedule.routes:
        check_timed_route(instance, timed)
    return schedule


def check_routes(instance: Instance, routes: Sequence[Route]) -> None:
    """The rules that must hold before routes with known customers can be timed. Raises a `RuleError`."""
    for index, used in Counter(route.fleet for route in routes).items():
        _require(0 <= index < len(instance.fleets), f"a route belongs to fleet {index}, which does not exist")
        _require(used <= instance.fleets[index].trucks, "it has more routes than there are trucks")
    for route in routes:
        fleet = instance.fleets[route.fleet]
        _check_path(instance, fleet, route)
        _check_pauses(fleet, route)
        _check_rounds(instance, fleet, route)
        _check_trips(instance, fleet, route)
        for number in route.customers:
            _require(instance.customers[number].allows(route.fleet), f"customer {number} is not for this fleet")


def check_timed_route(instance: Instance, timed: RouteSchedule) -> None:
    """The limits on a route's loads and times. Raises a `RuleError`."""
    fleet = instance.fleets[timed.fleet]
    for load in timed.loads:
        _require(within(load.weight, fleet.capacity), "a truck is overloaded")
        _require(within(load.volume, fleet.volume), "a load takes more volume than its truck has")
    for delivery in (*timed.sorties, *timed.handovers):
        latest = instance.customers[delivery.customer].latest
        _require(within(delivery.start, latest), f"customer {delivery.customer} is served after their latest time")
    for trip in timed.trips:
        who = f"the robot for customer {trip.customers[0]}"
        _require(within(trip.kerb_wait, fleet.robot_wait), f"{who} waits too long for its truck")
        longest_wait = max(delivery.door_wait for delivery in trip.deliveries)
        _require(within(longest_wait, fleet.robot_wait), f"{who} waits too long at a door")
    _require(within(timed.end, fleet.shift), "a route outlasts the shift")
    _require(within(timed.duration, fleet.longest), "a route takes longer than the longest allowed")
    if timed.driver_break is not None and fleet.driver_break is not None:
        _require(within(timed.driver_break.start, fleet.driver_break.latest), "a break starts too late")
    else:
        _require(not needs_break(fleet, timed.start, timed.end), "a route lacks its break")


def timed_if_valid(instance: Instance, route: Route) -> RouteSchedule | None:
    """One route's schedule, or None if it breaks a rule."""
    try:
        return _checked_route(instance, route)
    except BrokenRuleError:
        return None


def route_fault(instance: Instance, route: Route) -> str:
    """The first rule that one route breaks, as a phrase. Empty if it breaks none."""
    try:
        _checked_route(instance, route)
    except BrokenRuleError as error:
        return error.fault
    return ""


def _checked_route(instance: Instance, route: Route) -> RouteSchedule:
    check_routes(instance, [route])
    check_timed_route(instance, timed := schedule_route(instance, route))
    return timed


def needs_break(fleet: Fleet, start: float, end: float) -> bool:
    """Whether a route of this fleet that runs from `start` to `end`, in seconds, must include the driver's break."""
    rule = fleet.driver_break
    return rule is not None and start < rule.earliest - TOLERANCE and not within(end, rule.latest)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        error = BrokenRuleError(
            f"The plan does not fit the instance: {fault}. Plan again, with this plan as the start."
        )
        error.fault = fault
        raise error


def _check_path(instance: Instance, fleet: Fleet, route: Route) -> None:
    visits, roads = route.visits, instance.roads(route.fleet)
    closed = len(visits) >= 2 and visits[0] == visits[-1] == fleet.depot
    _require(closed, "a route does not start and end at the depot")
    _require(all(0 <= stop < len(instance.stops) for stop in visits), "a route visits an unknown stop")
    start = route.start_time(fleet.opens)
    _require(start >= fleet.opens, "a route starts before its shift")
    _require(start == fleet.opens or fleet.late_start, "a route may not start late")
    for here, there in pairwise(visits):
        _require(here == there or math.isfinite(roads[here, there]), f"no road leads from stop {here} to stop {there}")
    if instance.policy == "moving":
        once = [stop for visit, stop in enumerate(visits[:-1]) if visit not in route.reloads]
        _require(len(set(once)) == len(once), "a stop is visited twice under the policy 'moving'")


def _check_pauses(fleet: Fleet, route: Route) -> None:
    _require(len(route.reloads) <= fleet.reloads, "a route has too many reloads")
    in_order = all(a < b for a, b in pairwise([0, *route.reloads, len(route.visits) - 1]))
    _require(in_order, "a route's reloads are not in order between its first and last visit")
    _require(all(route.visits[visit] == fleet.depot for visit in route.reloads), "a reload is away from the depot")
    if route.break_visit is not None:
        _require(0 <= route.break_visit < len(route.visits), "a break is at an unknown visit")
        _require(fleet.driver_break is not None, "a route has a break, and its fleet has none")


def _check_rounds(instance: Instance, fleet: Fleet, route: Route) -> None:
    for visit, customers in route.rounds.items():
        _require(0 <= visit < len(route.visits), f"customer {customers[0]} is handed a parcel at an unknown visit")
        legs = round_legs(instance, route.visits[visit], customers)
        for number, there, back in zip(customers, legs, legs[1:], strict=False):
            fault = f"customer {number} is handed a parcel away from their door stop, and no walk leads there and back"
            _require(math.isfinite(there + back), fault)
        light = len(customers) == 1 or within(weight_and_volume(instance, customers)[0], fleet.carry)
        _require(light, f"the round to customer {customers[0]} is too much to carry")


def _check_trips(instance: Instance, fleet: Fleet, route: Route) -> None:
    visits = route.visits
    free_from: dict[int, int] = {}
    for (launch, rejoin, robot), customers in sorted(route.trips.items()):
        who = f"the robot for customer {customers[0]}"
        _require(0 <= launch < rejoin < len(visits), f"{who} does not rejoin at a visit after its launch")
        _require(0 <= robot < fleet.robots_per_truck, f"{who} does not exist")
        _require(free_from.get(robot, 0) <= launch, f"{who} is still out")
        free_from[robot] = rejoin
        _require(len(customers) <= fleet.robot_parcels, f"{who} has more parcels than compartments")
        travel = sum(trip_legs(instance, fleet, visits[launch], customers, visits[rejoin]))
        _require(math.isfinite(travel), f"{who} has no way through")
        _require(within(travel, fleet.robot_range), f"{who} goes out of range")
        _require(within(weight_and_volume(instance, customers)[0], fleet.robot_payload), f"{who} is overloaded")
        if instance.policy == "waiting":
            _require(len(set(visits[launch : rejoin + 1])) == 1, f"the truck does not wait for {who}")
