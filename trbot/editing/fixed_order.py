"""Searching one route's robot trips, start and break, while its stops keep their order and their orders.

A route may come back to a stop, so the instance that is searched has a stop for each stay, and a road from each to
the next only. The search passes through stops to join two that have no road. So that it does not go round by the
depot to an earlier stay, the last road is a day longer, and so is the shift.
"""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from trbot.editing.promises import Promises
from trbot.editing.refilling import refilled
from trbot.model import Fleet, Instance, Route
from trbot.model.decisions import slot_of
from trbot.model.instance import Matrix
from trbot.model.route_edits import stays_of, with_visits, without_idle_visits
from trbot.model.rules import needs_break, timed_if_valid
from trbot.model.schedule import schedule_route
from trbot.scenario.clock import HOUR

_ITERATIONS = 500
_DEPOT = 0  # of the new instance; the stays count from 1
_A_DAY = 24 * HOUR


def searched_in_order(instance: Instance, route: Route, promises: Promises) -> Route | None:
    """The best valid route found for all the orders of this one, which need not be valid itself.

    It passes over a stop at which nothing is left to do.
    """
    stays, slot, count = stays_of(route), slot_of(route), len(route.visits)
    stops = [route.visits[0], *(route.visits[stay[0]] for stay in stays)]
    numbers = [number for number, stay in enumerate(stays, 1) for _ in stay]
    reloading = sorted({numbers[visit] for visit in route.reloads})
    by_stay = replace(route, visits=(*numbers, _DEPOT, _DEPOT), reloads=())
    by_stay = with_visits(by_stay, [count, *range(count), count + 1])
    one_way = _one_way(
        instance, by_stay, stops, _roads(instance, route.fleet, stops, reloading), _fleet(instance, route)
    )
    found = refilled(one_way, {slot: by_stay}, (), [slot], promises, anchored=False, iterations=_ITERATIONS).get(slot)
    if found is None or len(found.customers) < len(route.customers):
        return None
    if [stay for stay, _ in groupby(found.visits)] != [*range(len(stops)), _DEPOT]:
        return None
    reloads = tuple(map(found.visits.index, reloading))
    found = replace(found, visits=tuple(stops[stay] for stay in found.visits), reloads=reloads)
    return next((option for option in (without_idle_visits(found), found) if timed_if_valid(instance, option)), None)


def _fleet(instance: Instance, route: Route) -> Fleet:
    """The route's fleet for the new instance. Its loads are settled, and parking and reloading are in the roads."""
    fleet, timed = instance.fleets[route.fleet], schedule_route(instance, route)
    shift, longest = (None if limit is None else limit + _A_DAY for limit in (fleet.shift, fleet.longest))
    rest = fleet.driver_break if needs_break(fleet, timed.start, timed.end) else None
    fleet = replace(fleet, shift=shift, longest=longest, driver_break=rest, capacity=None, volume=None)
    return replace(fleet, depot=_DEPOT, truck_time=None, stop_time=0, reloads=0)


def _roads(instance: Instance, fleet_index: int, stops: list[int], reloading: list[int]) -> Matrix:
    fleet, roads = instance.fleets[fleet_index], np.full((len(stops), len(stops)), np.inf)
    np.fill_diagonal(roads, 0)
    for stay, (here, there) in enumerate(pairwise(stops), 1):
        standing = fleet.reload_time if stay in reloading else fleet.stop_time * (there != fleet.depot)
        roads[stay - 1, stay] = standing + (instance.roads(fleet_index)[here, there] if here != there else 0)
    roads[-1, _DEPOT] = _A_DAY
    return roads


def _one_way(instance: Instance, route: Route, stops: list[int], roads: Matrix, fleet: Fleet) -> Instance:
    """The instance over the stays, in which an order can leave the truck only where it does in `route`."""
    leaves_at, stays = np.full(len(instance.customers), -1), np.arange(len(stops))
    for sortie in route.sorties:
        leaves_at[sortie.customer] = route.visits[sortie.launch]
    for handover in route.handovers:
        leaves_at[handover.customer] = route.visits[handover.visit]
    walks = {number: instance.walk_from_stop(stops[leaves_at[number]], number) for number in route.customers}
    return replace(
        instance,
        fleet=fleet,
        other_fleets=(fleet,) * len(instance.other_fleets),
        stops=tuple(replace(instance.stops[stop], id=str(stay)) for stay, stop in enumerate(stops)),
        customers=tuple(
            replace(customer, door_stop=int(stay) if stay >= 0 and customer.door_stop == stops[stay] else None)
            for customer, stay in zip(instance.customers, leaves_at, strict=True)
        ),
        truck_time=roads,
        robot_out=np.where(stays[:, None] == leaves_at, instance.robot_out[stops], np.inf),
        robot_back=np.where(stays == _DEPOT, np.inf, instance.robot_back[:, stops]),
        walk_out=np.array([(leaves_at[n], n, walk) for n, walk in walks.items() if walk < np.inf]).reshape(-1, 3),
    )
