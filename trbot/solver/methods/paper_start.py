"""The solution that the paper's VNS starts from."""

from trbot.model.instance import Instance, within
from trbot.solver.methods.paper_encoding import EncodedRoute, PricedRoute, RouteDecoder
from trbot.solver.methods.paper_paths import PARKED
from trbot.solver.methods.roads import nearest_stops


def first_solution(decoder: RouteDecoder) -> list[PricedRoute]:
    """The paper's start: heaviest parcels first, truck after truck, through each customer's nearest stop."""
    instance = decoder.instance
    stops = nearest_stops(instance, decoder.paths.roads)
    nearest = {number: stop for number, stop in enumerate(stops) if stop is not None}
    waiting = sorted(nearest, key=lambda number: -instance.customers[number].weight)
    solution = []
    for _ in range(min(instance.fleet.trucks, len(waiting))):
        priced = _first_route(decoder, {number: nearest[number] for number in _truckload(instance, waiting)})
        solution.append(priced)
        waiting = [number for number in waiting if number not in priced.encoded.customers]
    return solution


def _truckload(instance: Instance, waiting: list[int]) -> list[int]:
    taken, load = [], 0.0
    for number in waiting:
        if within(load + instance.customers[number].weight, instance.fleet.capacity):
            taken.append(number)
            load += instance.customers[number].weight
    return taken


def _first_route(decoder: RouteDecoder, nearest: dict[int, int]) -> PricedRoute:
    """A customer goes to the first robot that has a leg of the route to spare, or else waits for the next truck."""
    instance = decoder.instance
    robots = min(instance.fleet.robots_per_truck, len(instance.customers))
    encoded = EncodedRoute(decoder.paths.nearest_first(set(nearest.values())), ((),) * robots)
    route = PricedRoute(0, encoded._replace(visits=PARKED))
    for number in sorted(nearest, key=lambda number: instance.robot_out[list(encoded.visits), number].argmin()):
        choices = (decoder.price(encoded.changed(robot, plus=number)) for robot in range(robots))
        if priced := next(filter(None, choices), None):
            route, encoded = priced, priced.encoded
    return route
