"""Carrying a plan over to an instance that may have changed since the plan was made."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trbot.errors import RuleError
from trbot.model.assemble import assemble_plan, number_robots
from trbot.model.instance import Fleet, Instance
from trbot.model.plan import Plan, Route
from trbot.model.route_edits import with_customers_mapped, with_visits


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
    """The same routes as a checked plan at this instance's prices; None if they break a rule or a direction.

    Customers whom the plan does not know are unserved.
    """
    if (routes := carry_over(instance, plan)) is None:
        return None
    try:
        refitted = assemble_plan(instance, routes)
    except RuleError:
        return None
    return refitted if instance.directions.kept_by(refitted.routes) else None


def surviving_routes(instance: Instance, plan: Plan) -> list[Route]:
    """As `carry_over`, but a route loses only its visits to stops that are gone, and falls to the first fleet."""
    matching = match_plan(instance, plan)
    return [_carried(instance, route, matching) for route in plan.routes]


def fitted_to_fleet(route: Route, fleet: Fleet) -> Route:
    """The route with a start, a break and robots' numbers that its fleet allows, as far as that goes."""
    route = replace(
        route,
        start=max(route.start, fleet.opens) if fleet.late_start else fleet.opens,
        break_visit=route.break_visit if fleet.driver_break else None,
    )
    return route if all(job.robot < fleet.robots_per_truck for job in route.sorties) else with_robots_renumbered(route)


def with_robots_renumbered(route: Route) -> Route:
    """The route with each trip made by the lowest-numbered robot that is on board."""
    trips = ((customers, launch, rejoin) for (launch, rejoin, _), customers in route.trips.items())
    return replace(route, sorties=number_robots(trips))


def _match(old_ids: Sequence[str], new_ids: Sequence[str]) -> dict[int, int]:
    if not old_ids:
        return {index: index for index in range(len(new_ids))}
    places: dict[str, list[int]] = {}
    for index, name in enumerate(new_ids):
        places.setdefault(name, []).append(index)
    return {index: places[name].pop(0) for index, name in enumerate(old_ids) if places.get(name)}


def _carried(instance: Instance, route: Route, matching: Matching) -> Route:
    """The route in the instance's indices, less the customers and the visits that are gone."""
    fleet_index, last = matching.fleets.get(route.fleet, 0), len(route.visits) - 1
    fleet = instance.fleets[fleet_index]
    kept = [visit for visit, stop in enumerate(route.visits) if stop in matching.stops or visit in (0, last)]
    carried = with_customers_mapped(route if len(kept) > last else with_visits(route, kept), matching.customers)
    visits = tuple(matching.stops.get(stop, fleet.depot) for stop in carried.visits)
    return fitted_to_fleet(replace(carried, visits=visits, fleet=fleet_index), fleet)
