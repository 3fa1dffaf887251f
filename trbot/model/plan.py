"""Who goes where, in what order. A plan holds no times: `make_schedule` works them out."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count


@dataclass(frozen=True)
class Sortie:
    """A delivery by robot. `launch` and `rejoin` index the route's visits.

    Sorties with the same robot, launch and rejoin are one trip, made in the order listed.
    """

    customer: int
    robot: int
    launch: int
    rejoin: int


@dataclass(frozen=True)
class Handover:
    """A delivery by the driver. `visit` indexes the route's visits; those of one visit are one round."""

    customer: int
    visit: int


@dataclass(frozen=True)
class Route:
    """One truck's day. `visits` index the instance's stops, from its depot to its depot.

    `start` is in seconds. `reloads` and `break_visit` index the visits. `fleet` indexes the instance's fleets, and
    `truck` is the route's identity: its truck's number within that fleet, from 0.
    """

    visits: tuple[int, ...]
    sorties: tuple[Sortie, ...] = ()
    handovers: tuple[Handover, ...] = ()
    start: float = 0
    fleet: int = 0
    reloads: tuple[int, ...] = ()
    break_visit: int | None = None
    truck: int | None = None
    start_unset: bool = field(default=False, compare=False, repr=False)  # its file gave no start

    def start_time(self, opens: float) -> float:
        """When the route starts, given when its fleet `opens`."""
        return max(self.start, opens) if self.start_unset else self.start

    @property
    def customers(self) -> list[int]:
        """Everyone whom the route serves: by robot, and then by the driver."""
        return [sortie.customer for sortie in self.sorties] + [handover.customer for handover in self.handovers]

    @property
    def trips(self) -> dict[tuple[int, int, int], list[int]]:
        """The customers of each robot trip by (launch, rejoin, robot), all in the order listed."""
        trips: dict[tuple[int, int, int], list[int]] = {}
        for sortie in self.sorties:
            trips.setdefault((sortie.launch, sortie.rejoin, sortie.robot), []).append(sortie.customer)
        return trips

    @property
    def rounds(self) -> dict[int, list[int]]:
        """The customers of each round on foot by its visit, in the order listed."""
        rounds: dict[int, list[int]] = {}
        for handover in self.handovers:
            rounds.setdefault(handover.visit, []).append(handover.customer)
        return rounds


@dataclass(frozen=True)
class Unserved:
    """A customer left out. `impossible` is true where no plan could serve them, false where no room was found.

    `skipped` is true where the customer has a `skip_cost`, which the plan pays instead.
    """

    customer: int
    reason: str
    impossible: bool = False
    skipped: bool = False


@dataclass(frozen=True)
class Plan:
    """Routes and their cost. The ids and names, where given, carry the plan over to an instance that has changed."""

    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()
    cost: float = 0
    stop_ids: tuple[str, ...] = ()
    customer_ids: tuple[str, ...] = ()
    fleet_names: tuple[str, ...] = ()

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better: serving more of the customers who may not be skipped comes first, cost second."""
        return sum(not left.skipped for left in self.unserved), self.cost


def number_trucks(routes: Sequence[Route], trucks: Sequence[int]) -> tuple[Route, ...]:
    """The routes, each with a truck of its own, given how many `trucks` each fleet has.

    A route keeps its number if its fleet has that truck and no earlier route took it; else it gets the lowest free.
    """
    holder: dict[tuple[int, int], int] = {}
    for position, route in enumerate(routes):
        if route.truck is not None and 0 <= route.truck < trucks[route.fleet]:
            holder.setdefault((route.fleet, route.truck), position)
    kept, numbered = set(holder.values()), list(routes)
    for position, route in enumerate(routes):
        if position not in kept:
            truck = next(truck for truck in count() if (route.fleet, truck) not in holder)
            holder[route.fleet, truck] = position
            numbered[position] = replace(route, truck=truck)
    return tuple(numbered)
