"""How the paper's VNS writes a route down, how that becomes a `Route`, and the solution that it starts from."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, pairwise

from trbot.model import Instance, Route, Sortie
from trbot.model.instance import DEPOT, within
from trbot.solver.methods.roads import REMEMBERED, Roads, nearest_stops

Indices = tuple[int, ...]


@dataclass(frozen=True)
class EncodedRoute:
    """The stops that a truck makes for, in order, and for each of its robots the customers that it serves in turn."""

    stops: Indices
    queues: tuple[Indices, ...]

    @property
    def customers(self) -> list[int]:
        return [customer for queue in self.queues for customer in queue]

    def with_queue(self, robot: int, queue: Indices) -> "EncodedRoute":
        """A copy in which this robot has another queue."""
        return EncodedRoute(self.stops, (*self.queues[:robot], queue, *self.queues[robot + 1 :]))


class RouteDecoder:
    """Works out the visits, launches and rejoins of an encoded route, and prices it. Results are cached."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.roads = Roads(instance)
        self._robot_out, self._robot_back = instance.robot_out.T.tolist(), instance.robot_back.tolist()
        self._truck_time = instance.truck_time.tolist()
        self.visits = lru_cache(REMEMBERED)(self._visits)
        self._trips = lru_cache(REMEMBERED)(self._shortest_trips)
        self._price = lru_cache(REMEMBERED)(self._price_along)

    def cost(self, encoded: EncodedRoute) -> float:
        """The route's cost; infinite where it breaks a rule."""
        visits = self.visits(encoded.stops)
        return math.inf if visits is None else self._price(visits, encoded.queues)

    def route(self, encoded: EncodedRoute) -> Route:
        """The route in full. Its cost must be finite."""
        return self._route(self.visits(encoded.stops) or (), encoded.queues)

    def _visits(self, stops: Indices) -> Indices | None:
        """Drive through the stops in order and home, passing no stop twice."""
        visits = [DEPOT]
        for stop in (*stops, None):
            if stop not in visits:
                path = self.roads.path(visits[-1], stop or DEPOT, avoid=visits)
                if path is None:
                    return None
                visits += path
        return tuple(visits)

    def _price_along(self, visits: Indices, queues: tuple[Indices, ...]) -> float:
        instance, fleet = self.instance, self.instance.fleet
        weights = [instance.customers[customer].weight for queue in queues for customer in queue]
        if not weights:
            return 0
        if not within(sum(weights), fleet.capacity):
            return math.inf
        trips = [trip for queue in queues for trip in self._trips(visits, queue)]
        return self._price_trips(visits, trips) if len(trips) == len(weights) else math.inf

    def _price_trips(self, visits: Indices, trips: list[tuple[int, int, int]]) -> float:
        """What `schedule_route` gives under the paper's rules, without the detail that would slow each move."""
        fleet, prices, customers = self.instance.fleet, self.instance.costs, self.instance.customers
        leaves, driving, travel, lateness = [0.0], 0.0, 0.0, 0.0
        for visit, (previous, stop) in enumerate(pairwise(visits), 1):
            drive = self._truck_time[previous][stop] if stop != previous else 0
            driving += drive
            clock = leaves[-1] + drive + (fleet.stop_time if stop not in (previous, DEPOT) else 0)
            for number, launch in ((number, launch) for number, launch, rejoin in trips if rejoin == visit):
                outward, homeward = self._robot_out[number][visits[launch]], self._robot_back[number][stop]
                if not within(outward + homeward, fleet.robot_range):
                    return math.inf
                customer = customers[number]
                served = max(leaves[launch] + outward, customer.earliest)
                travel += outward + homeward
                lateness += 0 if customer.deadline is None else max(0, served - customer.deadline)
                clock = max(clock, served + customer.robot_service + homeward)
            leaves.append(clock)
        if not within(leaves[-1], fleet.shift):
            return math.inf
        truck = prices.truck_fixed + prices.truck_driving * driving + prices.truck_standing * (leaves[-1] - driving)
        return truck + prices.robot_driving * travel + prices.lateness * lateness

    def _route(self, visits: Indices, queues: tuple[Indices, ...]) -> Route:
        sorties = (
            Sortie(customer, robot, launch, rejoin)
            for robot, queue in enumerate(queues)
            for customer, launch, rejoin in self._trips(visits, queue)
        )
        return Route(visits, tuple(sorties))

    def _shortest_trips(self, visits: Indices, queue: Indices) -> list[tuple[int, int, int]]:
        """Each (customer, launch, rejoin) so that one robot travels least; none if the queue does not fit."""
        on_board = [(0.0, 0)] * len(visits)  # by visit: the least travel so far, and where it last rejoined
        steps = []
        for customer in queue:
            outward, homeward = self._robot_out[customer], self._robot_back[customer]
            away = list(accumulate(((on_board[at][0] + outward[stop], at) for at, stop in enumerate(visits)), min))
            rejoins = ((away[at - 1][0] + homeward[stop] if at else math.inf, at) for at, stop in enumerate(visits))
            on_board = list(accumulate(rejoins, min))
            steps.append((customer, away, on_board))
        if math.isinf(on_board[-1][0]):
            return []
        trips, launch = [], len(visits) - 1
        for customer, away, on_board in reversed(steps):
            rejoin = on_board[launch][1]
            launch = away[rejoin - 1][1]
            trips.append((customer, launch, rejoin))
        return trips[::-1]


def first_solution(decoder: RouteDecoder) -> list[EncodedRoute]:
    """The paper's start: heaviest parcels first, truck after truck, through each customer's nearest stop."""
    instance = decoder.instance
    nearest = {number: stop for number, stop in enumerate(nearest_stops(instance, decoder.roads)) if stop is not None}
    waiting = sorted(nearest, key=lambda number: -instance.customers[number].weight)
    solution = []
    for _ in range(min(instance.fleet.trucks, len(waiting))):
        encoded = _first_route(decoder, {number: nearest[number] for number in _truckload(instance, waiting)})
        solution.append(encoded)
        waiting = [number for number in waiting if number not in encoded.customers]
    return solution


def _truckload(instance: Instance, waiting: list[int]) -> list[int]:
    taken, load = [], 0.0
    for number in waiting:
        if within(load + instance.customers[number].weight, instance.fleet.capacity):
            taken.append(number)
            load += instance.customers[number].weight
    return taken


def _first_route(decoder: RouteDecoder, nearest: dict[int, int]) -> EncodedRoute:
    """A customer goes to the first robot that has a leg of the route to spare, or else waits for the next truck."""
    instance = decoder.instance
    robots = min(instance.fleet.robots_per_truck, len(instance.customers))
    encoded = EncodedRoute(_tour(decoder, set(nearest.values())), ((),) * robots)
    visits = list(decoder.visits(encoded.stops) or ())
    for number in sorted(nearest, key=lambda number: instance.robot_out[visits, number].argmin()):
        choices = (encoded.with_queue(robot, (*queue, number)) for robot, queue in enumerate(encoded.queues))
        encoded = next((choice for choice in choices if math.isfinite(decoder.cost(choice))), encoded)
    return encoded if encoded.customers else replace(encoded, stops=())


def _tour(decoder: RouteDecoder, wanted: set[int]) -> Indices:
    """Nearest first, leaving out a stop from which the truck could not get home without passing one twice."""
    stops: Indices = ()
    wanted = wanted - {DEPOT}
    while wanted:
        drive = decoder.roads.times_from(stops[-1] if stops else DEPOT)
        stop = min(sorted(wanted), key=lambda stop: drive[stop])
        wanted.remove(stop)
        if decoder.visits((*stops, stop)):
            stops = (*stops, stop)
    return stops
