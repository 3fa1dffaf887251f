"""Carrying a plan from one variant of a day to another, unchanged."""

from trbot.errors import RuleError
from trbot.model import Instance, Plan, Route
from trbot.model.assemble import assemble_plan, number_robots


def carry(plan: Plan, instance: Instance) -> Plan | None:
    """The same routes, priced for `instance`; None if they break one of its rules or were made for other orders."""
    if len(plan.routes) > instance.fleet.trucks or plan.customer_ids != tuple(c.id for c in instance.customers):
        return None
    index_of = {stop.id: index for index, stop in enumerate(instance.stops)}
    try:
        routes = [_renumbered(route, [index_of[plan.stop_ids[stop]] for stop in route.visits]) for route in plan.routes]
        return assemble_plan(instance, routes)
    except (LookupError, RuleError):
        return None


def _renumbered(route: Route, visits: list[int]) -> Route:
    sorties = number_robots((sortie.customer, sortie.launch, sortie.rejoin) for sortie in route.sorties)
    return Route(tuple(visits), sorties, route.handovers, route.start)
