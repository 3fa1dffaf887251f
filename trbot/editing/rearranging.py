"""One route with its stays in another order, and its robots' trips, its start and its break fitted to that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from trbot.editing.fixed_order import searched_in_order
from trbot.editing.promises import Promises
from trbot.model import Instance, Route, Sortie
from trbot.model.carrying import with_robots_renumbered
from trbot.model.route_edits import with_visits, without_idle_visits
from trbot.model.schedule import schedule_route

Stays = Sequence[list[int]]
TripEnds = tuple[int, int]  # the visits of launch and rejoin


def rearranged(instance: Instance, route: Route, stays: Stays, promises: Promises) -> Route:
    """The cheapest valid route found with the stays in this order; if there is none, one that shows the fault.

    Each order leaves the truck at the same stop as before. The route is searched only if it would be invalid or late.
    """
    options = list(_arrangements(route, stays))
    valid = [found for option in options if (found := promises.steadiest(instance, option))]
    if all(schedule_route(instance, option).cost.lateness for option in valid):
        valid += filter(None, [searched_in_order(instance, options[-1], promises)])
    return min(valid, key=lambda option: schedule_route(instance, option).cost.total, default=options[-1])


def _arrangements(route: Route, stays: Stays) -> Iterator[Route]:
    """With every robot meeting the truck where it did, and with round trips for those whose two stops are parted."""
    order = [visit for stay in stays for visit in stay]
    place = {visit: position for position, visit in enumerate(order)}
    parted = {
        (launch, rejoin)
        for launch, rejoin, _ in route.trips
        if order[place[launch] : place[rejoin] + 1] != list(range(launch, rejoin + 1))
    }
    if parted and all(place[launch] < place[rejoin] for launch, rejoin in parted):
        yield with_robots_renumbered(with_visits(route, order))
    yield with_robots_renumbered(_with_round_trips(route, stays, parted))


def _with_round_trips(route: Route, stays: Stays, parted: set[TripEnds]) -> Route:
    """Each parted trip comes back to where it left, in a visit added at the end of that stay."""
    visits, order, end_of_stay = list(route.visits), list[int](), dict[int, int]()
    for stay in stays:
        end_of_stay |= dict.fromkeys(stay, len(visits))
        order += [*stay, len(visits)]
        visits.append(visits[stay[0]])
    trips = [
        (customers, launch, end_of_stay[launch] if (launch, rejoin) in parted else rejoin)
        for (launch, rejoin, _), customers in route.trips.items()
    ]
    sorties = tuple(  # a robot for each trip, so that no two merge
        Sortie(customer, robot, launch, rejoin)
        for robot, (customers, launch, rejoin) in enumerate(trips)
        for customer in customers
    )
    return without_idle_visits(with_visits(replace(route, visits=tuple(visits), sorties=sorties), order))
