"""Making a checked plan from bare routes, for every method of solving."""

from collections.abc import Iterable
from dataclasses import replace

from trbot.model.instance import Instance
from trbot.model.plan import Plan, Route, Sortie
from trbot.model.reasons import explain_unserved
from trbot.model.rules import check_plan
from trbot.model.schedule import make_schedule


def number_robots(trips: Iterable[tuple[int, int, int]]) -> tuple[Sortie, ...]:
    """Give each (customer, launch, rejoin) the lowest-numbered robot that is on board."""
    free_from: list[int] = []
    sorties = []
    for customer, launch, rejoin in sorted(trips, key=lambda trip: trip[1:]):
        robot = next((robot for robot, visit in enumerate(free_from) if visit <= launch), len(free_from))
        free_from[robot : robot + 1] = [rejoin]
        sorties.append(Sortie(customer, robot, launch, rejoin))
    return tuple(sorties)


def assemble_plan(instance: Instance, routes: Iterable[Route]) -> Plan:
    """Price the routes, explain each customer that they leave out, and check the result."""
    used = tuple(route for route in routes if route.customers)
    plan = Plan(
        routes=used,
        unserved=explain_unserved(instance, used),
        stop_ids=tuple(stop.id for stop in instance.stops),
        customer_ids=tuple(customer.id for customer in instance.customers),
    )
    plan = replace(plan, cost=make_schedule(instance, plan).cost.total)
    check_plan(instance, plan)
    return plan
