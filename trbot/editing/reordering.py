"""A truck's stops, and changing their order by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from trbot.editing.finding import routes_by_truck, slot_for
from trbot.editing.pinning import with_lock
from trbot.editing.previews import Preview, preview_of, refused
from trbot.editing.promises import promises_of
from trbot.errors import InputError
from trbot.model import Instance, Route
from trbot.model.carrying import with_robots_renumbered
from trbot.model.route_edits import with_visits, without_idle_visits
from trbot.model.rules import timed_if_valid
from trbot.model.schedule import schedule_route
from trbot.scenario import PlannedDay, Point, TruckId
from trbot.scenario.directing import fault_in_words
from trbot.scenario.preparing import with_decisions


@dataclass(frozen=True)
class RouteStop:
    """One stay of a truck. It gets there at the time `arrive`, and the `orders` with these ids leave it there."""

    stop_id: str
    name: str
    arrive: str
    orders: tuple[str, ...]
    point: Point


def route_stops(planned: PlannedDay, route: Route) -> tuple[RouteStop, ...]:
    """The stays between leaving the depot and being back, a reload among them."""
    timed, day, stops = schedule_route(planned.instance, route), planned.day, []
    leaves_at = {job.customer: job.launch for job in route.sorties} | {j.customer: j.visit for j in route.handovers}
    for stay in _stays(route)[1:-1]:
        site, arrive = day.sites[route.visits[stay[0]]], day.clock(timed.visits[stay[0]].arrive)
        orders = tuple(day.scenario.orders[number].id for number, visit in leaves_at.items() if visit in stay)
        stops.append(RouteStop(site.id, site.label, arrive, orders, site.point))
    return tuple(stops)


def move_stop(planned: PlannedDay, truck: TruckId, position: int, new_position: int) -> Preview:
    """Move one of a truck's stops to another place among them. Both count from 0."""
    order = list(range(len(_stays(_route(planned, truck))[1:-1])))
    if position not in order or new_position not in order:
        raise InputError(f"{truck.label} has {len(order)} stops. Choose a place among them.")
    order.insert(new_position, order.pop(position))
    return reorder_stops(planned, truck, order)


def reorder_stops(planned: PlannedDay, truck: TruckId, order: Sequence[int]) -> Preview:
    """Drive to a truck's stops in this order of their present positions, and lock the route so that it stays so.

    A robot that can no longer meet the truck further on comes back to where it left, and the break moves if it must.
    """
    route, instance, label = _route(planned, truck), planned.instance, f"Reorder the stops of {truck.label}"
    stays = _stays(route)
    if sorted(order) != list(range(len(stays[1:-1]))):
        raise InputError(f"List each of the {len(stays[1:-1])} stops of {truck.label} once, counting from 0.")
    new_stays = [stays[0], *(stays[position + 1] for position in order), stays[-1]] if order else stays
    promises, options = promises_of(planned, planned.day), _arrangements(instance, route, new_stays)
    valid = [
        found
        for option in options
        if (found := promises.steadiest(instance, option) or _with_break_moved(instance, option))
    ]
    if not valid:
        return refused(label, f"In that order, {fault_in_words(instance, options[-1])}.")
    best = min(valid, key=lambda option: schedule_route(instance, option).cost.total)
    day = with_decisions(planned.day, with_lock(planned.day, best))
    preview = preview_of(label, planned, day, routes_by_truck(planned) | {slot_for(planned.scenario, truck): best})
    return replace(preview, text=f"{preview.text} The route is then locked.")


def _route(planned: PlannedDay, truck: TruckId) -> Route:
    if (route := routes_by_truck(planned).get(slot_for(planned.scenario, truck))) is None:
        raise InputError(f"{truck.label} has no route in this plan. Move an order to it first.")
    return route


def _stays(route: Route) -> list[list[int]]:
    """The route's visits, grouped where the truck stays put."""
    return [list(visits) for _, visits in groupby(range(len(route.visits)), key=route.visits.__getitem__)]


def _arrangements(instance: Instance, route: Route, stays: Sequence[list[int]]) -> list[Route]:
    """The route in the new order: with every robot meeting it where it did, and with parted trips as round trips."""
    order = [visit for stay in stays for visit in stay]
    place = {visit: position for position, visit in enumerate(order)}
    parted = {
        (launch, rejoin)
        for launch, rejoin, _ in route.trips
        if order[place[launch] : place[rejoin] + 1] != list(range(launch, rejoin + 1))
    }
    options = [_with_round_trips(instance, route, stays, parted)]
    if parted and all(place[launch] < place[rejoin] for launch, rejoin in parted):
        options.insert(0, with_visits(route, order))
    return [with_robots_renumbered(option) for option in options]


def _with_round_trips(
    instance: Instance, route: Route, stays: Sequence[list[int]], parted: set[tuple[int, int]]
) -> Route:
    """Each parted trip goes out and back at the nearer of its two stops, in a visit added after or before the stay."""
    visits, order, spare = list(route.visits), list[int](), dict[int, tuple[int, int]]()
    for stay in stays:
        spare |= dict.fromkeys(stay, (len(visits), len(visits) + 1))
        order += [len(visits), *stay, len(visits) + 1]
        visits += [visits[stay[0]]] * 2
    ends = {}
    for (launch, rejoin, robot), (first, *_) in route.trips.items():
        if (launch, rejoin) in parted:
            from_launch = instance.robot_out[visits[launch], first] <= instance.robot_out[visits[rejoin], first]
            ends[launch, rejoin, robot] = (launch, spare[launch][1]) if from_launch else (spare[rejoin][0], rejoin)
    sorties = tuple(
        replace(job, launch=launch, rejoin=rejoin, robot=job.robot + bool(moved) * (position + 1) * len(route.sorties))
        for position, (key, customers) in enumerate(route.trips.items())
        for moved in [ends.get(key)]
        for launch, rejoin in [moved or key[:2]]
        for job in route.sorties
        if job.customer in customers
    )
    return without_idle_visits(with_visits(replace(route, visits=tuple(visits), sorties=sorties), order))


def _with_break_moved(instance: Instance, route: Route) -> Route | None:
    """The cheapest valid route with its break at another visit, or with none."""
    if instance.fleets[route.fleet].driver_break is None:
        return None
    options = (replace(route, break_visit=visit) for visit in (None, *range(len(route.visits))))
    valid = [(timed.cost.total, option) for option in options if (timed := timed_if_valid(instance, option))]
    return min(valid, key=lambda entry: entry[0])[1] if valid else None
