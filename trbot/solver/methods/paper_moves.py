"""The paper's three neighbourhoods. Each lists its moves from the solution as it stands when the move is asked for."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from trbot.solver.methods.paper_encoding import EncodedRoute, PricedRoute, RouteDecoder
from trbot.solver.methods.paper_paths import visits_in

Move = dict[int, EncodedRoute]  # the new route of each truck that it changes
_Robot = tuple[int, int]  # a truck, and one of its robots


class Neighbourhood(NamedTuple):
    """With `refit`, a truck that the move changes also takes the cheapest of the paths near its own."""

    moves: Callable[[RouteDecoder, Sequence[PricedRoute]], Iterator[Move]]
    refit: bool = False


def swap_between_trucks(decoder: RouteDecoder, solution: Sequence[PricedRoute]) -> Iterator[Move]:
    """Swap two customers of different trucks, or hand one over."""
    for customer, (truck, robot), other, (other_truck, other_robot) in _pairs(solution):
        if truck != other_truck:
            yield {
                truck: solution[truck].encoded.changed(robot, without=customer, plus=other),
                other_truck: solution[other_truck].encoded.changed(other_robot, without=other, plus=customer),
            }


def swap_between_robots(decoder: RouteDecoder, solution: Sequence[PricedRoute]) -> Iterator[Move]:
    """Swap two customers between robots of one truck, or hand one over."""
    for customer, (truck, robot), other, (other_truck, other_robot) in _pairs(solution):
        if truck == other_truck and robot != other_robot:
            encoded = solution[truck].encoded.changed(robot, without=customer, plus=other)
            yield {truck: encoded.changed(other_robot, without=other, plus=customer)}


def replace_stop(decoder: RouteDecoder, solution: Sequence[PricedRoute]) -> Iterator[Move]:
    """Remove a stop and insert another in its place. Either may be none."""
    for truck, (_, encoded, sorties) in enumerate(solution):
        for row in decoder.paths.near(encoded.visits)[1:] if sorties else ():
            yield {truck: encoded._replace(visits=visits_in(row))}


# A truck's stops follow from its customers, and only the first neighbourhood changes those.
NEIGHBOURHOODS = (
    Neighbourhood(swap_between_trucks, refit=True),
    Neighbourhood(swap_between_robots),
    Neighbourhood(replace_stop),
)


def _pairs(solution: Sequence[PricedRoute]) -> Iterator[tuple[int, _Robot, int | None, _Robot]]:
    """Each customer and its robot: with each later customer and its robot, and then with nobody on each robot."""
    customers = sorted(customer for priced in solution for customer in priced.encoded.customers)
    for at, customer in enumerate(customers):
        for other in customers[at + 1 :]:
            yield customer, _robot_of(customer, solution), other, _robot_of(other, solution)
        for robot in product(range(len(solution)), range(len(solution[0].encoded.shares))):
            yield customer, _robot_of(customer, solution), None, robot


def _robot_of(customer: int, solution: Sequence[PricedRoute]) -> _Robot:
    return next(
        (truck, robot)
        for truck, priced in enumerate(solution)
        for robot, share in enumerate(priced.encoded.shares)
        if customer in share
    )
