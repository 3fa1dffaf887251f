"""What a planner has decided by hand, in an instance's indices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from trbot.model.plan import Route

TruckSlot = tuple[int, int]  # a fleet's index, and a truck's number within it, from 0


def slot_of(route: Route) -> TruckSlot:
    """The truck that drives a route."""
    return route.fleet, route.truck or 0


@dataclass(frozen=True)
class Directions:
    """Customers who are `pinned` to a truck, go only `by_driver` or `by_robot`, or are `held_back` from every route.

    The `locked` routes stay exactly as they are. Directions narrow the choice among valid plans and add no rule of
    the model, so an instance's file does not hold them.
    """

    pinned: Mapping[int, TruckSlot] = field(default_factory=dict)
    by_driver: frozenset[int] = frozenset()
    by_robot: frozenset[int] = frozenset()
    held_back: frozenset[int] = frozenset()
    locked: tuple[Route, ...] = ()

    def __bool__(self) -> bool:
        return any((self.pinned, self.by_driver, self.by_robot, self.held_back, self.locked))

    def misplaced(self, route: Route) -> set[int]:
        """The route's customers who may not be on it, or not in the way in which it delivers them."""
        wrong = {job.customer for job in route.sorties if job.customer in self.by_driver}
        wrong |= {job.customer for job in route.handovers if job.customer in self.by_robot}
        slot = slot_of(route)
        return wrong | {c for c in route.customers if c in self.held_back or self.pinned.get(c, slot) != slot}

    def kept_by(self, routes: Sequence[Route]) -> bool:
        """Whether these routes, which have their trucks' numbers, keep to every direction."""
        return all(route in routes for route in self.locked) and not any(map(self.misplaced, routes))
