"""What a planner has decided by hand, by name, so that it outlives edits of the day."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from trbot.errors import InputError
from trbot.model import Route
from trbot.model.decisions import TruckSlot
from trbot.model.fields import require_number, require_whole, shown
from trbot.scenario.places import Point, checked_point
from trbot.scenario.settings import Settings
from trbot.scenario.vehicles import name_key

Carrier = Literal["any", "driver", "robot"]


@dataclass(frozen=True)
class TruckId:
    """One truck: the name of its kind of vehicle, and its number within that kind, from 1."""

    kind: str
    number: int

    def __post_init__(self) -> None:
        if not isinstance(self.kind, str):
            raise InputError(f"A truck's kind must be the name of a kind of vehicle, not {shown(self.kind)}.")
        require_whole(self.number, "A truck's number", low=1)

    @property
    def label(self) -> str:
        """What reports call it, such as "Truck 2"."""
        return f"{self.kind} {self.number}"

    def slot_in(self, settings: Settings) -> TruckSlot | None:
        """Its fleet and number in the instance, or None if the fleet has no such truck."""
        for index, kind in enumerate(settings.kinds):
            if name_key(kind.vehicle_name) == name_key(self.kind) and self.number <= kind.trucks:
                return index, self.number - 1
        return None


def truck_at(settings: Settings, slot: TruckSlot) -> TruckId:
    """The truck with this fleet and number in the instance."""
    return TruckId(settings.kinds[slot[0]].vehicle_name, slot[1] + 1)


@dataclass(frozen=True)
class Pin:
    """The order with this id goes on this truck, and `by` its "driver", a "robot", or "any" of the two."""

    order: str
    truck: TruckId
    by: Carrier = "any"

    def __post_init__(self) -> None:
        if not isinstance(self.order, str) or not isinstance(self.truck, TruckId) or self.by not in get_args(Carrier):
            raise InputError(f'A pin needs an order\'s id, a TruckId, and "any", "driver" or "robot": {shown(self)}.')


@dataclass(frozen=True)
class RouteRecord:
    """A truck's route apart from any instance. `route` indexes `orders`, and `stops` with their `points`."""

    truck: TruckId
    route: Route
    orders: Sequence[str]
    stops: Sequence[str]
    points: Sequence[Point]

    def __post_init__(self) -> None:
        where = f"The locked route of {self.truck.label}"
        object.__setattr__(self, "orders", tuple(map(str, self.orders)))
        object.__setattr__(self, "stops", tuple(map(str, self.stops)))
        object.__setattr__(self, "points", tuple(checked_point(point, where) for point in self.points))
        route, count = self.route, len(self.stops)
        require_number(route.start, f"{where}: its start")
        visits = [*route.reloads, *route.rounds, *(visit for trip in route.trips for visit in trip[:2])]
        is_sound = route.visits == tuple(range(count)) and len(self.points) == count >= 2
        is_sound &= sorted(route.customers) == list(range(len(self.orders))) == list(range(len({*self.orders})))
        if not is_sound or not all(visit in range(count) for visit in [*visits, route.break_visit or 0]):
            raise InputError(f"{where} does not fit its own stops and orders. Go back to an earlier save.")
