"""Repairing some routes and fitting orders into them, with the search held to those routes and orders."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from trbot.editing.promises import Promises
from trbot.model import Instance, Route
from trbot.model.decisions import TruckSlot, slot_of
from trbot.model.open_part import OpenPart
from trbot.model.route_edits import without_customers
from trbot.model.rules import timed_if_valid
from trbot.model.schedule import schedule_route

Routes = Mapping[TruckSlot, Route]


def refilled(
    instance: Instance,
    routes: Routes,
    pending: Collection[int],
    trucks: Collection[TruckSlot],
    promises: Promises,
    *,
    anchored: bool = True,
    iterations: int = 0,
    seed: int = 0,
) -> dict[TruckSlot, Route]:
    """The routes with those of these `trucks` made valid, and with as many `pending` customers in them as fit.

    `anchored` makes it dear to move a promised time. With `iterations` the routes are searched too, and each
    customer stays on its truck.
    """
    from trbot.solver import solve  # Numba takes a moment to import, and the cards do not need it

    in_play = [route for slot, route in routes.items() if slot in trucks]
    placed = {customer: slot_of(route) for route in in_play for customer in route.customers}
    directions = replace(
        instance.directions,
        held_back=frozenset(range(len(instance.customers))).difference(placed, pending),
        pinned={**(placed if iterations else {}), **instance.directions.pinned},
        locked=(),
    )
    part = OpenPart(promises.anchored(instance, in_play, pending) if anchored else instance, directions, trucks)
    found = solve(part.instance, start=part.start_from(in_play), iterations=iterations, workers=1, seed=seed).plan
    result = {slot: route for slot, route in routes.items() if slot not in trucks}
    for route in part.whole_routes(found):
        old = routes.get(slot_of(route))
        is_untouched = old is not None and not iterations and {*old.customers} == {*route.customers}
        kept = promises.steadiest(instance, old) if old and is_untouched else None
        result[slot_of(route)] = kept or promises.steadiest(instance, route) or route
    return result


def taken_out(routes: Routes, leaving: Collection[int]) -> dict[TruckSlot, Route]:
    """The routes less these customers, and less those that are then empty. The rules are not checked."""
    return {slot: kept for slot, route in routes.items() if (kept := without_customers(route, leaving)).customers}


def mended(instance: Instance, routes: Routes, promises: Promises) -> dict[TruckSlot, Route]:
    """The routes, each made valid on its own truck. One that can keep its order of stops only gets another start."""
    result = {}
    for slot, route in routes.items():
        if route == promises.routes.get(slot) and timed_if_valid(instance, route):
            result[slot] = route
        elif restarted := promises.steadiest(instance, route):
            result[slot] = restarted
        else:
            result |= best_refill(instance, {slot: route}, (), [slot], promises)
    return result


def best_refill(
    instance: Instance, routes: Routes, pending: Collection[int], trucks: Collection[TruckSlot], promises: Promises
) -> dict[TruckSlot, Route]:
    """As `refilled`, keeping the promised times unless that leaves somebody out or late."""
    wanted = {*pending}.union(*(route.customers for route in routes.values()))

    def faults(option: Routes) -> tuple[int, float]:
        late = sum(schedule_route(instance, route).cost.lateness for slot, route in option.items() if slot in trucks)
        return len(wanted - served_by(option)), round(late, 2)

    steady = refilled(instance, routes, pending, trucks, promises)
    if not any(faults(steady)):
        return steady
    return min(steady, refilled(instance, routes, pending, trucks, promises, anchored=False), key=faults)


def served_by(routes: Routes) -> set[int]:
    """Everyone whom the routes serve."""
    return {customer for route in routes.values() for customer in route.customers}
