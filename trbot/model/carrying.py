"""Carrying a plan over to an instance that may have changed since the plan was made."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trbot.errors import RuleError
from trbot.model.assemble import assemble_plan, number_robots
from trbot.model.instance import Instance
from trbot.model.plan import Plan, Route


@dataclass(frozen=True)
class Matching:
    """The index in the instance for each index in the plan. What is gone has no entry."""

    stops: dict[int, int]
    customers: dict[int, int]
    fleets: dict[int, int]


def match_plan(instance: Instance, plan: Plan) -> Matching:
    """Match stops and customers by id and fleets by name, or by position where the plan has none.

    A fleet whose name is gone counts as renamed, if no other has taken its position.
    """
    fleets = _match(plan.fleet_names, [fleet.name for fleet in instance.fleets])
    if len(plan.fleet_names) == len(instance.fleets) or not fleets:
        fleets |= {index: index for index in range(len(instance.fleets)) if index not in {*fleets, *fleets.values()}}
    return Matching(
        stops=_match(plan.stop_ids, [stop.id for stop in instance.stops]),
        customers=_match(plan.customer_ids, [customer.id for customer in instance.customers]),
        fleets=fleets,
    )


def carry_over(instance: Instance, plan: Plan) -> list[Route] | None:
    """The plan's routes with this instance's indices, less the customers who are gone. Nothing is checked.

    None if a stop or a fleet that the plan uses is gone.
    """
    matching = match_plan(instance, plan)
    if any(route.fleet not in matching.fleets or not {*route.visits} <= matching.stops.keys() for route in plan.routes):
        return None
    return [_carried(instance, route, matching) for route in plan.routes]


def refit_plan(instance: Instance, plan: Plan) -> Plan | None:
    """The same routes as a checked plan at this instance's prices; None if they break one of its rules.

    Customers whom the plan does not know are unserved.
    """
    if (routes := carry_over(instance, plan)) is None:
        return None
    try:
        return assemble_plan(instance, routes)
    except RuleError:
        return None


def _match(old_ids: Sequence[str], new_ids: Sequence[str]) -> dict[int, int]:
    if not old_ids:
        return {index: index for index in range(len(new_ids))}
    places: dict[str, list[int]] = {}
    for index, name in enumerate(new_ids):
        places.setdefault(name, []).append(index)
    return {index: places[name].pop(0) for index, name in enumerate(old_ids) if places.get(name)}


def _carried(instance: Instance, route: Route, matching: Matching) -> Route:
    known, fleet_index = matching.customers, matching.fleets[route.fleet]
    fleet = instance.fleets[fleet_index]
    sorties = tuple(replace(job, customer=known[job.customer]) for job in route.sorties if job.customer in known)
    handovers = tuple(replace(job, customer=known[job.customer]) for job in route.handovers if job.customer in known)
    carried = replace(
        route,
        visits=tuple(matching.stops[stop] for stop in route.visits),
        sorties=sorties,
        handovers=handovers,
        fleet=fleet_index,
        start=max(route.start, fleet.opens) if fleet.late_start else fleet.opens,
        break_visit=route.break_visit if fleet.driver_break else None,
    )
    if all(sortie.robot < fleet.robots_per_truck for sortie in sorties):
        return carried
    trips = ((customers, launch, rejoin) for (launch, rejoin, _), customers in carried.trips.items())
    return replace(carried, sorties=number_robots(trips))
