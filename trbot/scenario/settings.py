"""The fleet, its ways of working and its prices, in a planner's units."""

# ruff: noqa: RUF009 - `declared` makes a dataclass field

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Literal

from trbot.errors import InputError
from trbot.model import Policy
from trbot.model.fields import shown
from trbot.scenario.clock import DAY, HOUR
from trbot.scenario.declaration import DEAREST, check_fields, declared, declared_fields
from trbot.scenario.vehicles import KIND_FIELDS, MAX_KINDS, VehicleKind, name_key
from trbot.streets import MAX_STOPS

DriverMode = Literal["never", "needed", "cheaper"]
WindowMode = Literal["on_time_first", "hard", "priced"]
DRIVER_MODES: dict[DriverMode, str] = {
    "never": "never",
    "needed": "only what a robot cannot",
    "cheaper": "whenever cheaper",
}
_POLICIES = {
    "flexible": "waits or drives on, whichever is better",
    "moving": "drives on and meets them elsewhere",
    "waiting": "waits for them",
}
_WINDOW_MODES = {
    "on_time_first": "on time first, then cheap",
    "hard": "never late: rather unserved",
    "priced": "lateness has a price",
}
SETTING_GROUPS = {
    "Trucks": "How many there are, and what they hold.",
    "Robots": "They take parcels along the footways.",
    "Drivers": "They park, and walk a round of doors.",
    "The shift": "When the trucks are out, and what is paid.",
    "Costs": "The plan serves as many orders as it can, at the least cost.",
    "Way of working": "What drivers and robots may do.",
    "Time windows": "How much being on time counts, and the delays to allow for.",
    "Business case": "What robots cost to own. These change no plan.",
}

_working = partial(declared, group="Way of working")
_robot = partial(declared, group="Robots")
_driver = partial(declared, group="Drivers")
_price = partial(declared, group="Costs")
_timing = partial(declared, group="Time windows")
_case = partial(declared, group="Business case", advanced=True)
_SPREAD = "The standard deviation as a share of the planned time."


# A price for lateness that is given without `windows` means "priced". `dataclasses.replace` passes every field, so
# these two types mark the values that the caller did not give: the defaults, and those of an existing Settings.
class _KeptMode(str):
    __slots__ = ()


class _KeptPrice(float):
    __slots__ = ()


@dataclass(frozen=True, kw_only=True)
class Settings(VehicleKind):
    """Everything about a day but its places. Each name gives its unit; `start` is seconds from midnight.

    The fields of `VehicleKind` describe the first kind of vehicle, and `other_kinds` holds the rest of the fleet.
    Giving `lateness_hour_cost` without `windows` sets `windows` to "priced".
    """

    # fmt: off
    policy: Policy = _working("flexible", "choice", "While robots are out, the truck", choices=_POLICIES)
    driver_delivers: DriverMode = _working("needed", "choice", "Drivers deliver", choices=DRIVER_MODES,
        help="The driver parks nearby and walks to the door.")
    stop_count: int = _working(21, "whole", "Stops", high=MAX_STOPS,
        help="Places where trucks launch and meet robots, besides the depot.")
    robots_at_doors: bool = _working(False, "switch", "Robots may leave from a door", advanced=True,
        help="Wherever a driver parks. Otherwise only at the stops.")

    robot_door_min: float = _robot(2, "number", "Robot's time at a door", "min", high=120,
        help="Studies give 2 to 5 minutes, most of it waiting for the customer.")
    robot_kerb_cm: float = _robot(6, "number", "Highest kerb for a robot", "cm", high=50, advanced=True,
        help="Where the map gives a kerb's kind or height.")
    robot_slope_percent: float = _robot(15, "number", "Steepest slope for a robot", "%", low=1, high=100,
        advanced=True, help="Where the map gives the incline.")

    driver_door_min: float = _driver(3, "number", "Driver's time at a door", "min", high=120,
        help="Studies give 0.5 to 5 minutes. What robots save depends much on it.")
    walk_max_m: float = _driver(200, "number", "Furthest walk from the truck", "m", high=2000, version_1=0,
        help="The driver parks once for the doors within this walk. 0 parks at every door.")
    same_door_min: float | None = _driver(0.5, "number", "A further parcel for the same door", "min", high=120,
        none_label="a full call", advanced=True, version_1=None, help="For drivers and robots alike.")
    walk_speed_kmh: float = _driver(5, "number", "Driver's walking speed", "km/h", low=0.5, high=20, advanced=True)

    date: datetime.date | None = declared(None, "date", "Date", low=1970, high=2200, group="The shift",
        none_label="none given: a working day is assumed",
        help="The day on which the shift starts, for street rules that depend on it.")

    supervisor_hour_cost: float = _price(20, "number", "Robot supervisor", "{currency}/h", high=DEAREST, version_1=0,
        help="Someone watches the robots for as long as their truck is paid.")
    robots_per_supervisor: float = _price(10, "number", "Robots per supervisor", low=0.1, high=10_000, advanced=True,
        help="Operators report 3 to 10.")
    currency: str = _price("€", "text", "Currency", high=8, help="A sign or a code. Nothing is converted.")

    windows: WindowMode = _timing(_KeptMode("on_time_first"), "choice", "Time windows", choices=_WINDOW_MODES,
        version_1="priced", help="On time first: nobody is late if that can be avoided, whatever it costs.")
    on_time_target: float = _timing(95, "number", "On-time target", "%", high=100, version_1=0,
        help="The share of orders to be on time on days with ordinary delays. 0 for none.")
    lateness_hour_cost: float = _timing(_KeptPrice(20), "number", "Lateness", "{currency}/h", high=DEAREST,
        advanced=True, help="What an hour's delay of one order is worth to you. Setting it makes lateness priced.")
    travel_cv: float = _timing(0.2, "number", "Variation of each drive and walk", high=3, advanced=True, help=_SPREAD)
    service_cv: float = _timing(0.6, "number", "Variation of parking, handling and doors", high=3, advanced=True,
        help=_SPREAD)
    day_cv: float = _timing(0.1, "number", "Variation of a whole day's traffic", high=3, advanced=True, help=_SPREAD)

    robot_price: float = _case(4000, "number", "Price of a robot", "{currency}", high=1000 * DEAREST)
    robot_life_years: float = _case(4, "number", "Life of a robot", "years", low=0.1, high=50)
    robot_upkeep_year: float = _case(250, "number", "Upkeep of a robot", "{currency}/year", high=1000 * DEAREST)
    refit_cost: float = _case(5000, "number", "Refit of a van for robots", "{currency}", high=1000 * DEAREST)
    working_days: int = _case(250, "whole", "Working days in a year", low=1, high=366)

    other_kinds: Sequence[VehicleKind] = ()
    # fmt: on

    def __post_init__(self) -> None:
        only_price_given = isinstance(self.windows, _KeptMode) and not isinstance(self.lateness_hour_cost, _KeptPrice)
        super().__post_init__()
        check_fields(self, _DAY_FIELDS)
        if 0 < self.on_time_target <= 1:
            meant = f"{100 * self.on_time_target:g}"
            raise InputError(f"on_time_target is a percentage: write {meant} for {meant}%, or 0 for no target.")
        object.__setattr__(self, "windows", _KeptMode("priced" if only_price_given else self.windows))
        object.__setattr__(self, "lateness_hour_cost", _KeptPrice(self.lateness_hour_cost))
        object.__setattr__(self, "other_kinds", _checked_kinds(self.other_kinds, self.vehicle_name))

    @cached_property
    def kinds(self) -> tuple[VehicleKind, ...]:
        """The whole fleet table. A route's `fleet` is an index into it."""
        return (_kind_alone(self), *self.other_kinds)

    @property
    def total_trucks(self) -> int:
        """The number of trucks of all kinds."""
        return sum(kind.trucks for kind in self.kinds)

    @cached_property
    def day_start(self) -> float:
        """When the first shift starts, in seconds from midnight. This is second 0 of the instance and the schedule.

        A shift that starts while a night shift is running belongs to that night.
        """
        earliest = min(kind.start for kind in self.kinds)
        nights = [kind.start for kind in self.kinds if kind.start + kind.shift_h * HOUR > earliest + DAY]
        return min(nights, default=earliest)

    @cached_property
    def day_end(self) -> float:
        """When the last shift ends, in seconds from the same midnight as `day_start`."""
        return self.day_start + max(self.shift_of(kind)[1] for kind in self.kinds)

    def shift_of(self, kind: VehicleKind) -> tuple[float, float]:
        """The start and end of a kind's shift, in seconds from `day_start`."""
        opens = (kind.start - self.day_start) % DAY
        return opens, opens + kind.shift_h * HOUR

    def with_kinds(self, kinds: Iterable[VehicleKind]) -> "Settings":
        """These settings with another fleet table."""
        if not (table := tuple(kinds)):
            raise InputError("The fleet needs at least one kind of vehicle. To use none, set its trucks to 0.")
        return replace(self, **{name: getattr(table[0], name) for name in KIND_FIELDS}, other_kinds=table[1:])

    def with_every_kind(self, **changes: Any) -> "Settings":
        """As `dataclasses.replace`, but a setting of a kind of vehicle changes in every kind."""
        per_kind = {name: value for name, value in changes.items() if name in KIND_FIELDS}
        return replace(self, **changes, other_kinds=[replace(kind, **per_kind) for kind in self.other_kinds])


def _kind_alone(kind: VehicleKind) -> VehicleKind:
    return kind if type(kind) is VehicleKind else VehicleKind(**{name: getattr(kind, name) for name in KIND_FIELDS})


def _checked_kinds(entries: Any, first_name: str) -> tuple[VehicleKind, ...]:
    """A mapping is taken for a kind's fields, as `dataclasses.asdict` gives them."""
    try:
        kinds = tuple(_kind_alone(VehicleKind(**entry) if isinstance(entry, Mapping) else entry) for entry in entries)
    except (AttributeError, TypeError) as error:
        raise InputError(f"other_kinds must be a list of VehicleKind objects, not {shown(entries)}.") from error
    if len(kinds) >= MAX_KINDS:
        raise InputError(f"{len(kinds) + 1} kinds of vehicle are over the limit of {MAX_KINDS}. Join those alike.")
    names = [first_name, *(kind.vehicle_name for kind in kinds)]
    ((commonest, count),) = Counter(map(name_key, names)).most_common(1)
    if count > 1:
        raise InputError(f"{count} kinds of vehicle are called {shown(commonest)}. Give each its own vehicle_name.")
    return kinds


_DAY_FIELDS = {name: spec for name, spec in declared_fields(Settings).items() if name not in KIND_FIELDS}
SETTINGS = {
    name: spec for group in SETTING_GROUPS for name, spec in (KIND_FIELDS | _DAY_FIELDS).items() if spec.group == group
}
