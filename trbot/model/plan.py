"""Who goes where, in what order. A plan holds no times: `make_schedule` works them out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sortie:
    """A robot's trip to one customer. `launch` and `rejoin` index the route's visits."""

    customer: int
    robot: int
    launch: int
    rejoin: int


@dataclass(frozen=True)
class Handover:
    """A delivery by the driver. `visit` indexes the route's visits."""

    customer: int
    visit: int


@dataclass(frozen=True)
class Route:
    """One truck's day. `visits` index the instance's stops, from the depot to the depot."""

    visits: tuple[int, ...]
    sorties: tuple[Sortie, ...] = ()
    handovers: tuple[Handover, ...] = ()
    start: float = 0

    @property
    def customers(self) -> list[int]:
        return [sortie.customer for sortie in self.sorties] + [handover.customer for handover in self.handovers]


@dataclass(frozen=True)
class Unserved:
    """A customer left out. `impossible` is true where no plan could serve them, false where no room was found."""

    customer: int
    reason: str
    impossible: bool = False


@dataclass(frozen=True)
class Plan:
    """Routes and their cost. The ids, where given, let the plan be a start for an instance that has changed."""

    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()
    cost: float = 0
    stop_ids: tuple[str, ...] = ()
    customer_ids: tuple[str, ...] = ()

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better: serving more customers comes first, cost second."""
        return len(self.unserved), self.cost
