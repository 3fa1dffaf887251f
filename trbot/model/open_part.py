"""The part of a day that a planner's directions leave to the search, as an instance of its own."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from trbot.model.decisions import Directions, TruckSlot, slot_of
from trbot.model.instance import Customer, Instance, Matrix
from trbot.model.plan import Plan, Route
from trbot.model.route_edits import with_customers_mapped, without_customers


class OpenPart:
    """`instance` lacks the locked routes and whoever is held back, and has a fleet of its own for each pinned truck.

    So any method that solves it keeps to the directions. Where `trucks` are given, it has no others.
    """

    def __init__(self, whole: Instance, directions: Directions, trucks: Collection[TruckSlot] | None = None) -> None:
        self._whole, self._directions = whole, directions
        settled = directions.held_back.union(*(route.customers for route in directions.locked))
        self._customers = [number for number in range(len(whole.customers)) if number not in settled]
        self._fleets = self._split_fleets(trucks)
        self._slots = {
            (fleet, truck): (index, position)
            for index, (fleet, numbers) in enumerate(self._fleets)
            for position, truck in enumerate(numbers)
        }
        self.instance = self._narrowed()

    def start_from(self, routes: Iterable[Route]) -> Plan:
        """Routes of the whole day as a start for the part, less what goes against the directions."""
        numbers = {number: position for position, number in enumerate(self._customers)}
        closed, carried = {slot_of(route) for route in self._directions.locked}, []
        for route in (route for route in routes if slot_of(route) not in closed):
            shared_fleet = next(index for index, (fleet, _) in enumerate(self._fleets) if fleet == route.fleet)
            fleet, truck = self._slots.get(slot_of(route), (shared_fleet, None))
            leaving = self._directions.misplaced(route) | ({*route.customers} - numbers.keys())
            if (kept := without_customers(route, leaving)).customers:
                carried.append(replace(with_customers_mapped(kept, numbers), fleet=fleet, truck=truck))
        return Plan(tuple(carried))

    def whole_routes(self, plan: Plan) -> list[Route]:
        """The routes of a plan for the part, in the whole day's indices and with the locked ones."""
        numbers, routes = dict(enumerate(self._customers)), list(self._directions.locked)
        for route in plan.routes:
            fleet, trucks = self._fleets[route.fleet]
            routes.append(replace(with_customers_mapped(route, numbers), fleet=fleet, truck=trucks[route.truck or 0]))
        return routes

    def _split_fleets(self, trucks: Collection[TruckSlot] | None) -> list[tuple[int, list[int]]]:
        """For each fleet of the part, the whole day's fleet and the numbers of its trucks. Shared ones are first."""
        on_offer = {(index, truck) for index, fleet in enumerate(self._whole.fleets) for truck in range(fleet.trucks)}
        on_offer -= {slot_of(route) for route in self._directions.locked}
        on_offer = on_offer if trucks is None else on_offer.intersection(trucks)
        own = on_offer.intersection(self._directions.pinned.get(number) for number in self._customers)
        shared = [
            (index, sorted(truck for fleet, truck in on_offer - own if fleet == index))
            for index in range(len(self._whole.fleets))
        ]
        return [*shared, *((fleet, [truck]) for fleet, truck in sorted(own))]

    def _narrowed(self) -> Instance:
        whole, numbers, directions = self._whole, self._customers, self._directions
        first, *others = (replace(whole.fleets[fleet], trucks=len(trucks)) for fleet, trucks in self._fleets)
        by_robot, on_foot = (self._positions(without) for without in (directions.by_driver, directions.by_robot))
        no_robot = np.where(by_robot[numbers] < 0, np.inf, 0)
        return replace(
            whole,
            fleet=first,
            other_fleets=tuple(others),
            customers=tuple(map(self._customer, numbers)),
            robot_out=whole.robot_out[:, numbers] + no_robot,
            robot_back=whole.robot_back[numbers] + no_robot[:, None],
            walk_out=_links(whole.walk_out, on_foot, (1,)),
            walk_between=_links(whole.walk_between, on_foot, (0, 1)),
            robot_between=_links(whole.robot_between, by_robot, (0, 1)),
            directions=Directions(),
        )

    def _positions(self, without: Collection[int]) -> Matrix:
        """Each customer's number in the part; -1 for those outside it, and for these."""
        positions = np.full(len(self._whole.customers), -1.0)
        positions[self._customers] = range(len(self._customers))
        positions[list(without)] = -1
        return positions

    def _customer(self, number: int) -> Customer:
        customer, pin = self._whole.customers[number], self._directions.pinned.get(number)
        if number in self._directions.by_robot:
            customer = replace(customer, door_stop=None)
        if pin is not None:  # the planner wants it on that truck, whatever a courier would ask
            may_go = pin in self._slots and customer.allows(pin[0])
            return replace(customer, fleets=(self._slots[pin][0],) if may_go else (), skip_cost=None)
        if customer.fleets is None:
            return customer
        return replace(customer, fleets=tuple(i for i, (fleet, _) in enumerate(self._fleets) if customer.allows(fleet)))


def _links(links: Matrix, positions: Matrix, customer_columns: Sequence[int]) -> Matrix:
    """The links between those who have a position, under these numbers."""
    columns, links = list(customer_columns), links.copy()
    links[:, columns] = positions[links[:, columns].astype(np.intp)]
    return np.asarray(links[(links[:, columns] >= 0).all(axis=1)])
