"""The seconds on each leg of a round or a trip, and what each load holds. None of it depends on the clock."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from trbot.model.instance import Fleet, Instance
from trbot.model.plan import Route


def round_legs(instance: Instance, stop: int, customers: Sequence[int]) -> tuple[float, ...]:
    """Seconds on foot from the stop to each customer in turn, and back. A leg with no way through is infinite."""
    from_stop = {customer: instance.walk_from_stop(stop, customer) for customer in customers}
    between = (instance.walk_between_times.get((a, b), from_stop[a] + from_stop[b]) for a, b in pairwise(customers))
    return (from_stop[customers[0]], *between, from_stop[customers[-1]])


def trip_legs(
    instance: Instance, fleet: Fleet, launch_stop: int, customers: Sequence[int], rejoin_stop: int
) -> tuple[float, ...]:
    """Seconds that this fleet's robot takes to each customer in turn, and on to the stop where it rejoins."""
    between = (instance.robot_between_times.get(pair, math.inf) for pair in pairwise(customers))
    legs = (instance.robot_out[launch_stop, customers[0]], *between, instance.robot_back[customers[-1], rejoin_stop])
    return tuple(float(leg) * fleet.robot_pace for leg in legs)


def load_contents(route: Route) -> dict[int, list[int]]:
    """The customers of each load, in the order in which they leave the truck, by the visit that takes it on."""
    jobs = [*route.rounds.items(), *((launch, customers) for (launch, _, _), customers in route.trips.items())]
    jobs.sort(key=lambda job: job[0])
    return {
        first: [customer for visit, customers in jobs if first <= visit < end for customer in customers]
        for first, end in pairwise([0, *route.reloads, len(route.visits)])
    }


def weight_and_volume(instance: Instance, customers: Iterable[int]) -> tuple[float, float]:
    """The total weight and the total volume of these customers' parcels."""
    parcels = [instance.customers[customer] for customer in customers]
    return sum(parcel.weight for parcel in parcels), sum(parcel.volume for parcel in parcels)
