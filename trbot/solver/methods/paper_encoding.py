"""How the paper's VNS writes a route down, and what such a route costs."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trbot.model import Instance, Route, Sortie
from trbot.model.instance import TOLERANCE, within
from trbot.model.schedule import schedule_route
from trbot.solver.methods.paper_long_routes import shortest_trips
from trbot.solver.methods.paper_paths import PARKED, Indices, TruckPaths, visits_in
from trbot.solver.methods.paper_trips import Numbers, cheapest_route, cost_bounds, trip_tables
from trbot.solver.methods.roads import REMEMBERED

LONG_ROUTE = 600  # customers × visits
_VISITS_AT_ONCE = 2048  # in the paths that are priced between two looks at the clock


class EncodedRoute(NamedTuple):
    """The paper's two decisions: the stops that a truck passes, and the customers of each of its robots."""

    visits: Indices
    shares: tuple[Indices, ...]

    @property
    def customers(self) -> list[int]:
        return [customer for share in self.shares for customer in share]

    @property
    def is_long(self) -> bool:
        return sum(map(len, self.shares)) * len(self.visits) > LONG_ROUTE

    def changed(self, robot: int, *, without: int | None = None, plus: int | None = None) -> "EncodedRoute":
        """A copy in which this robot has lost a customer, gained one, or both."""
        share = sorted(number for number in (*self.shares[robot], plus) if number is not None and number != without)
        return EncodedRoute(self.visits, (*self.shares[:robot], tuple(share), *self.shares[robot + 1 :]))


class PricedRoute(NamedTuple):
    """An encoded route with its cost, and the sorties that have that cost."""

    cost: float
    encoded: EncodedRoute
    sorties: tuple[tuple[int, int, int, int], ...] = ()

    @property
    def route(self) -> Route:
        return Route(self.encoded.visits, tuple(Sortie(*sortie) for sortie in self.sorties))


class RouteDecoder:
    """Prices encoded routes, and remembers results. Long work is cut short once `over()`."""

    def __init__(self, instance: Instance, over: Callable[[], bool] = bool) -> None:
        self.instance, self.paths, self._over = instance, TruckPaths(instance, over), over
        self._tables = trip_tables(instance)
        self._least_cost = lru_cache(REMEMBERED)(self._least_cost_near)
        self._priced: dict[tuple[EncodedRoute, bool], tuple[PricedRoute | None, float]] = {}

    def price(self, encoded: EncodedRoute, below: float = math.inf, *, refit: bool = False) -> PricedRoute | None:
        """The route with its launches and rejoins set. None if it breaks a rule, or costs `below` or more.

        With `refit` it takes the cheapest of the paths near its own, unless it is long.
        """
        priced, sought_below = self._priced.get((encoded, refit), (None, -math.inf))
        if priced is None and below > sought_below:
            priced = self._cheapest(encoded, below, refit)
            if len(self._priced) == REMEMBERED:
                self._priced.clear()
            self._priced[encoded, refit] = priced, below
        return priced if priced and priced.cost < below else None

    def least_cost(self, encoded: EncodedRoute) -> float:
        """A quick lower bound on the price with `refit`."""
        if encoded.is_long or not any(encoded.shares):
            return 0
        return self._least_cost(encoded.visits, tuple(sorted(encoded.customers)))

    def _least_cost_near(self, visits: Indices, customers: Indices) -> float:
        if not self._fits(customers):
            return math.inf
        return float(cost_bounds(self._tables, self.paths.near(visits), np.array(customers, np.int64)).min())

    def _fits(self, customers: Sequence[int]) -> bool:
        weight = sum(self.instance.customers[number].weight for number in customers)
        return within(weight, self.instance.fleet.capacity)

    def _cheapest(self, encoded: EncodedRoute, below: float, refit: bool) -> PricedRoute | None:
        if not (customers := encoded.customers):
            return PricedRoute(0, encoded._replace(visits=PARKED))
        if not self._fits(customers):
            return None
        if encoded.is_long:
            return self._with_shortest_trips(encoded)
        robots = [robot for robot, share in enumerate(encoded.shares) for _ in share]
        work = np.array(customers, np.int64), np.array(robots, np.int64)
        paths: Numbers = self.paths.near(encoded.visits) if refit else np.array([encoded.visits], np.int64)
        best, rows = None, max(1, _VISITS_AT_ONCE // paths.shape[1])
        for first in range(0, len(paths), rows):
            cost, row, trips = cheapest_route(self._tables, paths[first : first + rows], *work, float(below))
            if cost < below:
                sorties = tuple(zip(customers, robots, *trips.T.tolist(), strict=True))
                best = PricedRoute(cost, encoded._replace(visits=visits_in(paths[first + row])), sorties)
                below = cost - TOLERANCE
            if self._over():
                break
        return best

    def _with_shortest_trips(self, encoded: EncodedRoute) -> PricedRoute | None:
        sorties = tuple(
            (customer, robot, launch, rejoin)
            for robot, share in enumerate(encoded.shares)
            for customer, launch, rejoin in shortest_trips(self._tables, encoded.visits, share)
        )
        if len(sorties) < len(encoded.customers):
            return None
        timed = schedule_route(self.instance, PricedRoute(0, encoded, sorties).route)
        return PricedRoute(timed.cost.total, encoded, sorties) if within(timed.end, self.instance.fleet.shift) else None
