"""The paper's VNS works on crews: a truck, the stops that it makes for, and a queue of customers for each robot."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from trbot.model import Instance, Route, Sortie
from trbot.model.instance import DEPOT, within
from trbot.model.schedule import schedule_route
from trbot.solver.methods.roads import Roads, nearest_stops

REMEMBERED = 1 << 15

Numbers = tuple[int, ...]


@dataclass(frozen=True)
class Crew:
    stops: Numbers
    queues: tuple[Numbers, ...]

    @property
    def customers(self) -> list[int]:
        return [customer for queue in self.queues for customer in queue]

    def with_queue(self, robot: int, queue: Numbers) -> "Crew":
        return Crew(self.stops, (*self.queues[:robot], queue, *self.queues[robot + 1 :]))


class Crews:
    """Turns a crew into a route, and prices it."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.roads = Roads(instance)
        self._out, self._back = instance.robot_out.T.tolist(), instance.robot_back.tolist()
        self.visits = lru_cache(REMEMBERED)(self._visits)
        self._trips = lru_cache(REMEMBERED)(self._shortest_trips)
        self._price = lru_cache(REMEMBERED)(self._price_along)

    def cost(self, crew: Crew) -> float:
        """Infinite where the crew breaks a rule."""
        visits = self.visits(crew.stops)
        return math.inf if visits is None else self._price(visits, crew.queues)

    def route(self, crew: Crew) -> Route:
        """The route of a crew whose cost is finite."""
        return self._route(self.visits(crew.stops) or (), crew.queues)

    def _visits(self, stops: Numbers) -> Numbers | None:
        """Drive through the stops in order and home, passing no stop twice."""
        visits = [DEPOT]
        for stop in (*stops, None):
            if stop not in visits:
                way = self.roads.way(visits[-1], stop or DEPOT, avoid=visits)
                if way is None:
                    return None
                visits += way
        return tuple(visits)

    def _price_along(self, visits: Numbers, queues: tuple[Numbers, ...]) -> float:
        instance, fleet = self.instance, self.instance.fleet
        weights = [instance.customers[customer].weight for queue in queues for customer in queue]
        if not weights:
            return 0
        if not within(sum(weights), fleet.capacity):
            return math.inf
        route = self._route(visits, queues)
        if len(route.sorties) < len(weights):
            return math.inf
        timed = schedule_route(instance, route)
        legal = within(timed.end, fleet.shift) and all(within(trip.travel, fleet.robot_range) for trip in timed.sorties)
        return timed.cost.total if legal else math.inf

    def _route(self, visits: Numbers, queues: tuple[Numbers, ...]) -> Route:
        sorties = (
            Sortie(customer, robot, launch, rejoin)
            for robot, queue in enumerate(queues)
            for customer, launch, rejoin in self._trips(visits, queue)
        )
        return Route(visits, tuple(sorties))

    def _shortest_trips(self, visits: Numbers, queue: Numbers) -> list[tuple[int, int, int]]:
        """Each (customer, launch, rejoin) so that one robot travels least; none if the queue does not fit."""
        on_board = [(0.0, 0)] * len(visits)  # by visit: the least travel so far, and where it last rejoined
        steps = []
        for customer in queue:
            out, back = self._out[customer], self._back[customer]
            away = list(accumulate(((on_board[at][0] + out[stop], at) for at, stop in enumerate(visits)), min))
            rejoins = ((away[at - 1][0] + back[stop] if at else math.inf, at) for at, stop in enumerate(visits))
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


def first_crews(crews: Crews) -> list[Crew]:
    """The paper's start: heaviest parcels first, truck after truck, through each customer's nearest stop."""
    instance = crews.instance
    nearest = {number: stop for number, stop in enumerate(nearest_stops(instance, crews.roads)) if stop is not None}
    waiting = sorted(nearest, key=lambda number: -instance.customers[number].weight)
    fleet = []
    for _ in range(min(instance.fleet.trucks, len(waiting))):
        crew = _first_crew(crews, {number: nearest[number] for number in _truckload(instance, waiting)})
        fleet.append(crew)
        waiting = [number for number in waiting if number not in crew.customers]
    return fleet


def _truckload(instance: Instance, waiting: list[int]) -> list[int]:
    taken, load = [], 0.0
    for number in waiting:
        if within(load + instance.customers[number].weight, instance.fleet.capacity):
            taken.append(number)
            load += instance.customers[number].weight
    return taken


def _first_crew(crews: Crews, nearest: dict[int, int]) -> Crew:
    """A customer goes to the first robot that has a leg of the route to spare, or else waits for the next truck."""
    instance = crews.instance
    robots = min(instance.fleet.robots_per_truck, len(instance.customers))
    crew = Crew(_tour(crews, set(nearest.values())), ((),) * robots)
    visits = list(crews.visits(crew.stops) or ())
    for number in sorted(nearest, key=lambda number: instance.robot_out[visits, number].argmin()):
        choices = (crew.with_queue(robot, (*queue, number)) for robot, queue in enumerate(crew.queues))
        crew = next((choice for choice in choices if math.isfinite(crews.cost(choice))), crew)
    return crew if crew.customers else replace(crew, stops=())


def _tour(crews: Crews, wanted: set[int]) -> Numbers:
    """Nearest first, leaving out a stop from which the truck could not get home without passing one twice."""
    stops: Numbers = ()
    wanted = wanted - {DEPOT}
    while wanted:
        drive = crews.roads.times_from(stops[-1] if stops else DEPOT)
        stop = min(sorted(wanted), key=lambda stop: drive[stop])
        wanted.remove(stop)
        if crews.visits((*stops, stop)):
            stops = (*stops, stop)
    return stops
