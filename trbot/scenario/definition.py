"""Everything that a planner edits. A scenario never changes: `dataclasses.replace` makes the next one."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from typing import TypeVar

from trbot.errors import InputError
from trbot.model.fields import shown
from trbot.scenario.limits import MAX_DAYS, MAX_DEPOTS, MAX_ORDERS, MAX_STOPS, require_count
from trbot.scenario.pins import Pin, RouteRecord
from trbot.scenario.places import MAIN_DEPOT, Depot, LeftOutRow, Order, OrderDay, Point, StopSite, checked_point
from trbot.scenario.settings import Settings
from trbot.scenario.vehicles import VehicleKind, name_key
from trbot.streets import Closure, Town

# Stops are suggested afresh once this share of the orders' places has come or gone.
_DRIFT = 0.25

T = TypeVar("T")


@dataclass(frozen=True)
class Scenario:
    """A day in a town. `depot` is (lat, lon). `stops` are the planner's own; more are suggested up to `stop_count`.

    The driver may deliver the orders whose ids are in `driver_orders`, whatever the settings say.
    `stop_demand` holds the places for which the stops were suggested. It follows the orders at a distance, so that
    editing one order moves no stop; set it to `()` to have the stops suggested afresh.

    The fields that begin with `depot` describe the main depot, as a `Depot` does each of `other_depots`.
    `left_out` and `other_days` are what else the order file held. `predates_rules` marks a day that was saved in
    format version 1, until the planner has taken or declined the new defaults.

    `pins`, `locks` and `held_back` (the ids of orders left out) are the planner's own decisions, which every plan
    keeps to. They go with the orders that they name.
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
    depot_name: str = MAIN_DEPOT
    depot_approach_min: float | None = None
    depot_approach_km: float | None = None
    depot_confirmed: bool = True
    other_depots: Sequence[Depot] = ()
    left_out: Sequence[LeftOutRow] = field(default=(), repr=False)
    other_days: Sequence[OrderDay] = field(default=(), repr=False)
    predates_rules: bool = False
    pins: Sequence[Pin] = field(default=(), repr=False)
    locks: Sequence[RouteRecord] = field(default=(), repr=False)
    held_back: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if not isinstance(self.town, Town):
            raise InputError(f"town must be a Town, not {shown(self.town)}. Get one from load_town.")
        if not isinstance(self.settings, Settings):
            raise InputError(f"settings must be a Settings, such as Settings(trucks=5), not {shown(self.settings)}.")
        orders, stops = tuple(self.orders), tuple(self.stops)
        _check_places(orders, Order, MAX_ORDERS, "orders")
        _check_places(stops, StopSite, MAX_STOPS, "stops")
        ids = {order.id for order in orders}
        tidied = {
            "depot": checked_point(self.depot, "The depot"),
            "orders": orders,
            "stops": stops,
            "closures": tuple(self.closures),
            "name": self.name or self.town.name,
            "driver_orders": frozenset(self.driver_orders) & ids,
            "stop_demand": _followed(tuple(self.stop_demand), tuple(order.point for order in orders)),
            "other_depots": _all_of(Depot, self.other_depots, "other_depots"),
            "left_out": _all_of(LeftOutRow, self.left_out, "left_out"),
            "other_days": _checked_days(self.other_days),
            "pins": _one_each(_all_of(Pin, self.pins, "pins"), ids),
            "locks": _checked_locks(self.locks, ids),
            "held_back": frozenset(self.held_back) & ids,
        }
        for name, value in tidied.items():
            object.__setattr__(self, name, value)
        self._check_depots()

    @cached_property
    def depots(self) -> tuple[Depot, ...]:
        """All depots, the main one first."""
        approach = self.depot_approach_min, self.depot_approach_km
        main = Depot(self.depot_name, *self.depot, self.depot_flipped, *approach, self.depot_confirmed)
        return (main, *self.other_depots)

    def depot_of(self, kind: VehicleKind) -> int:
        """The index in `depots` of a kind's depot, which is also its stop in the instance."""
        names = [name_key(depot.name) for depot in self.depots]
        if (wanted := name_key(kind.depot_name) or names[0]) not in names:
            raise InputError(
                f"{kind.vehicle_name} starts from the depot {shown(kind.depot_name)}, and there is none of that name. "
                f"Add it, or choose {' or '.join(depot.name for depot in self.depots)}."
            )
        return names.index(wanted)

    @cached_property
    def fingerprint(self) -> str:
        """The same for two scenarios with the same content, in any process. The scenario's own name is left out."""
        apart = ("town", "driver_orders", "held_back", "name", "predates_rules")
        content = [getattr(self, entry.name) for entry in fields(self) if entry.name not in apart]
        text = ascii((self.town.key, sorted(self.driver_orders), sorted(self.held_back), content))
        return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()

    def _check_depots(self) -> None:
        require_count(len(self.depots), MAX_DEPOTS, "depots")
        _require_distinct([name_key(depot.name) for depot in self.depots], "depots have the name")
        object.__setattr__(self, "depot_approach_min", self.depots[0].approach_min)
        object.__setattr__(self, "depot_approach_km", self.depots[0].approach_km)
        for kind in self.settings.kinds:
            self.depot_of(kind)


def _all_of(record_type: type[T], entries: Iterable[T], what: str) -> tuple[T, ...]:
    for entry in (records := tuple(entries)):
        if not isinstance(entry, record_type):
            raise InputError(f"{what} must hold {record_type.__name__} objects, not {shown(entry)}.")
    return records


def _check_places(places: Sequence[Order | StopSite], record_type: type, limit: int, what: str) -> None:
    require_count(len(places), limit, what)
    _all_of(record_type, places, what)
    _require_distinct([place.id for place in places], f"{what} have the id")


def _require_distinct(names: list[str], sharing: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise InputError(f"{count} {sharing} {name}. Give each its own.")


def _checked_days(entries: Sequence[OrderDay]) -> tuple[OrderDay, ...]:
    try:
        days = tuple(OrderDay(str(label), tuple(orders)) for label, orders in entries)
    except (TypeError, ValueError) as error:
        raise InputError(f"other_days must hold (label, orders) pairs, not {shown(entries)}.") from error
    require_count(len(days), MAX_DAYS, "other days")
    for day in days:
        _check_places(day.orders, Order, MAX_ORDERS, f"orders of {day.label}")
    return days


def _one_each(pins: Sequence[Pin], ids: set[str]) -> tuple[Pin, ...]:
    """The last pin of each order that the day has."""
    return tuple(pin for name, pin in sorted({pin.order: pin for pin in pins}.items()) if name in ids)


def _checked_locks(entries: Sequence[RouteRecord], ids: set[str]) -> tuple[RouteRecord, ...]:
    locks = tuple(lock for lock in _all_of(RouteRecord, entries, "locks") if ids.intersection(lock.orders))
    _require_distinct([name_key(lock.truck.label) for lock in locks], "locked routes have the truck")
    _require_distinct([name for lock in locks for name in lock.orders if name in ids], "locked routes have the order")
    return locks


def _followed(demand: tuple[Point, ...], points: tuple[Point, ...]) -> tuple[Point, ...]:
    before, now = Counter(demand), Counter(points)
    changed = max((before - now).total(), (now - before).total())
    return demand if changed < _DRIFT * len(demand) else points
