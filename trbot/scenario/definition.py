"""Everything that a planner edits. A scenario never changes: `dataclasses.replace` makes the next one."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

from trbot.errors import InputError
from trbot.model.fields import shown
from trbot.scenario.limits import MAX_ORDERS, MAX_STOPS, require_count
from trbot.scenario.places import Order, Point, StopSite, checked_point
from trbot.scenario.settings import Settings
from trbot.streets import Closure, Town

# Stops are suggested afresh once this share of the orders' places has come or gone.
_DRIFT = 0.25


@dataclass(frozen=True)
class Scenario:
    """A day in a town. `depot` is (lat, lon). `stops` are the planner's own; more are suggested up to `stop_count`.

    The driver may deliver the orders whose ids are in `driver_orders`, whatever the settings say.
    `stop_demand` holds the places for which the stops were suggested. It follows the orders at a distance, so that
    editing one order moves no stop; set it to `()` to have the stops suggested afresh.
    """

    town: Town = field(repr=False)
    depot: Point
    orders: Sequence[Order] = field(default=(), repr=False)
    stops: Sequence[StopSite] = field(default=(), repr=False)
    _: KW_ONLY
    closures: Sequence[Closure] = ()
    settings: Settings = field(default_factory=Settings)
    name: str = ""
    depot_flipped: bool = False
    driver_orders: frozenset[str] = frozenset()
    stop_demand: tuple[Point, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.town, Town):
            raise InputError(f"town must be a Town, not {shown(self.town)}. Get one from load_town.")
        if not isinstance(self.settings, Settings):
            raise InputError(f"settings must be a Settings, such as Settings(trucks=5), not {shown(self.settings)}.")
        orders, stops = tuple(self.orders), tuple(self.stops)
        _check_places(orders, Order, MAX_ORDERS, "orders")
        _check_places(stops, StopSite, MAX_STOPS, "stops")
        tidied = {
            "depot": checked_point(self.depot, "The depot"),
            "orders": orders,
            "stops": stops,
            "closures": tuple(self.closures),
            "name": self.name or self.town.name,
            "driver_orders": frozenset(self.driver_orders).intersection(order.id for order in orders),
            "stop_demand": _followed(tuple(self.stop_demand), tuple(order.point for order in orders)),
        }
        for name, value in tidied.items():
            object.__setattr__(self, name, value)

    @cached_property
    def fingerprint(self) -> str:
        """The same for two scenarios with the same content, in any process. The scenario's own name is left out."""
        places = (self.depot, self.depot_flipped, self.orders, self.stops, self.stop_demand)
        content = (self.town.key, places, self.closures, self.settings, sorted(self.driver_orders))
        return hashlib.blake2b(ascii(content).encode(), digest_size=12).hexdigest()


def _check_places(places: Sequence[Order | StopSite], kind: type, limit: int, what: str) -> None:
    require_count(len(places), limit, what)
    for place in places:
        if not isinstance(place, kind):
            raise InputError(f"{what} must hold {kind.__name__} objects, not {shown(place)}.")
    for place_id, count in Counter(place.id for place in places).most_common(1):
        if count > 1:
            raise InputError(f"{count} {what} have the id {place_id}. Give each its own.")


def _followed(demand: tuple[Point, ...], points: tuple[Point, ...]) -> tuple[Point, ...]:
    before, now = Counter(demand), Counter(points)
    changed = max((before - now).total(), (now - before).total())
    return demand if changed < _DRIFT * len(demand) else points
