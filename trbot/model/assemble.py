"""Making a checked plan from bare routes, for every method of solving."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from trbot.model.instance import Instance
from trbot.model.plan import Plan, Route, Sortie, number_trucks
from trbot.model.reasons import explain_unserved
from trbot.model.rules import check_routes, checked_schedule


def number_robots(trips: Iterable[tuple[int | Sequence[int], int, int]]) -> tuple[Sortie, ...]:
    """The sorties of these trips, each trip made by the lowest-numbered robot that is on board.

    A trip is (its customer or its customers in order, launch visit, rejoin visit). The launches of one visit stay
    in the order given, because each takes the driver's time.
    """
    listed = sorted(trips, key=lambda trip: trip[1])
    free_from: list[int] = []
    robots = [0] * len(listed)
    for position, (_, launch, rejoin) in sorted(enumerate(listed), key=lambda entry: entry[1][1:]):
        robot = robots[position] = next((r for r, visit in enumerate(free_from) if visit <= launch), len(free_from))
        free_from[robot : robot + 1] = [rejoin]
    return tuple(
        Sortie(customer, robot, launch, rejoin)
        for (customers, launch, rejoin), robot in zip(listed, robots, strict=True)
        for customer in (customers if isinstance(customers, Iterable) else [customers])
    )


def assemble_plan(instance: Instance, routes: Iterable[Route]) -> Plan:
    """Price the routes, explain each customer that they leave out, and check the result.

    Routes that serve nobody are dropped. The others get their trucks' numbers and are listed by fleet and truck, and a
    start of 0 becomes its fleet's `opens`. Raises a `RuleError` if the routes break a rule.
    """
    used = [_from_opening(instance, route) for route in routes if route.customers]
    check_routes(instance, used)
    numbered = number_trucks(used, [fleet.trucks for fleet in instance.fleets])
    plan = Plan(
        routes=tuple(sorted(numbered, key=lambda route: (route.fleet, route.truck))),
        unserved=explain_unserved(instance, used),
        stop_ids=tuple(stop.id for stop in instance.stops),
        customer_ids=tuple(customer.id for customer in instance.customers),
        fleet_names=tuple(fleet.name for fleet in instance.fleets) if instance.other_fleets else (),
    )
    schedule = checked_schedule(instance, plan)
    return replace(plan, unserved=schedule.unserved, cost=schedule.cost.total)


def _from_opening(instance: Instance, route: Route) -> Route:
    if route.start == 0 and route.fleet in range(len(instance.fleets)):
        return replace(route, start=instance.fleets[route.fleet].opens or route.start)
    return route
