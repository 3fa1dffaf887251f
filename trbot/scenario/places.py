"""Orders, stops and depots as a planner gives them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, field
from itertools import count
from numbers import Real
from typing import Literal, NamedTuple, get_args

from trbot.errors import InputError
from trbot.model.fields import require_number, require_whole, shown
from trbot.scenario.clock import LATEST, format_clock
from trbot.scenario.declaration import DEAREST, TimeSpan, check_fields, declared, declared_fields

Point = tuple[float, float]  # (lat, lon)
Window = tuple[float | None, float | None]  # earliest time and deadline; None is open on that side
LeftOutKind = Literal["fault", "status", "pickup", "other_day"]

_LARGEST_EXACT = 1e15
_CARRIERS = {"any": "driver or robot", "driver": "driver only", "robot": "robot only"}


@dataclass(frozen=True)
class Order:
    """One parcel. Times are seconds from midnight, and `extra` holds the planner's own columns.

    It may be served in the window from `earliest` to `deadline` or in any of `more_windows`, but not while `closed`.
    `vehicles` names the kinds that may take it. A higher `priority` is served first, and on time first.
    """

    # fmt: off
    id: str = declared(MISSING, "text", "Order id", low=1)
    lat: float = declared(MISSING, "number", "Latitude", low=-90, high=90)
    lon: float = declared(MISSING, "number", "Longitude", low=-180, high=180)
    weight_kg: float = declared(1.0, "number", "Weight", "kg", high=1e9)
    earliest: float | None = declared(None, "clock", "Earliest time", high=LATEST, none_label="any time")
    deadline: float | None = declared(None, "clock", "Deadline", high=LATEST, none_label="any time")
    name: str = declared("", "text", "Name")
    address: str = declared("", "text", "Address")
    extra: Mapping[str, str | float] = field(default_factory=dict, hash=False)

    delivered_by: Literal["any", "driver", "robot"] = declared("any", "choice", "Delivered by", choices=_CARRIERS,
        advanced=True, help="Driver only for a signature or an age check.")
    vehicles: Sequence[str] = declared((), "names", "Kinds of vehicle", advanced=True,
        help="The kinds that may take it, by name. Empty for all.")
    door_min: float | None = declared(None, "number", "Time at the door", "min", high=1440, none_label="as usual",
        advanced=True, help="In place of the driver's and the robot's usual time.")
    volume_m3: float = declared(0.0, "number", "Volume", "m³", high=1e6, advanced=True)
    more_windows: Sequence[TimeSpan] = declared((), "spans", "Further windows", high=LATEST, advanced=True,
        help="Other hours at which it may be delivered, such as 14:00-16:00.")
    closed: Sequence[TimeSpan] = declared((), "spans", "Closed hours", high=LATEST, advanced=True,
        help="Hours at which nobody takes it, such as 12:00-13:00.")
    ready: float | None = declared(None, "clock", "Ready at the depot", high=LATEST, none_label="from the start",
        advanced=True, help="No truck leaves with it before then.")
    priority: int = declared(0, "whole", "Priority", low=-10**6, high=10**6, advanced=True,
        help="When not all can be served or on time, a higher number comes first. 0 is normal.")
    courier_cost: float | None = declared(None, "number", "Courier's price", "{currency}", high=DEAREST,
        none_label="no courier", advanced=True, help="A courier takes it where that is cheaper, or no truck can.")
    approximate: str = ""  # why its position is only approximate
    # fmt: on

    def __post_init__(self) -> None:
        _require_id(self.id, "order")
        check_fields(self, ORDER_FIELDS, f"Order {self.id}")
        if self.earliest is not None and self.deadline is not None and self.deadline < self.earliest:
            window = f"{format_clock(self.earliest)} to {format_clock(self.deadline)}"
            raise InputError(f"The window of order {self.id} ends before it starts ({window}). Swap the two times.")
        if not isinstance(self.approximate, str) or not isinstance(self.extra, Mapping):
            raise InputError(f"Order {self.id}: approximate must be text, and extra a mapping of its own columns.")
        object.__setattr__(self, "extra", {str(header): _cell(value) for header, value in self.extra.items()})

    @property
    def point(self) -> Point:
        """(lat, lon)."""
        return self.lat, self.lon

    @property
    def windows(self) -> tuple[Window, ...]:
        """All its windows, in seconds from midnight. Empty if any time will do."""
        first = () if self.earliest is None and self.deadline is None else ((self.earliest, self.deadline),)
        return (*first, *self.more_windows)


@dataclass(frozen=True)
class StopSite:
    """Where a truck may stand to launch and meet robots. `flipped` faces it the other way along the street."""

    id: str
    lat: float = declared(MISSING, "number", "Latitude", low=-90, high=90)
    lon: float = declared(MISSING, "number", "Longitude", low=-180, high=180)
    flipped: bool = False
    name: str = declared("", "text", "Name")

    def __post_init__(self) -> None:
        _require_id(self.id, "stop")
        check_fields(self, _STOP_FIELDS, f"Stop {self.id}")
        object.__setattr__(self, "flipped", bool(self.flipped))

    @property
    def point(self) -> Point:
        """(lat, lon)."""
        return self.lat, self.lon


@dataclass(frozen=True)
class Depot:
    """Where trucks start, reload and end. It is not `confirmed` while it stands where trbot put it.

    It may lie outside the map. `approach_min` and `approach_km` are then the drive to the map's edge, one way.
    """

    # fmt: off
    name: str = declared(MISSING, "text", "Name", low=1, high=60)
    lat: float = declared(MISSING, "number", "Latitude", low=-90, high=90)
    lon: float = declared(MISSING, "number", "Longitude", low=-180, high=180)
    flipped: bool = False
    approach_min: float | None = declared(None, "number", "Drive to the town's edge", "min", high=720,
        none_label="estimated", help="One way. Empty for an estimate from the distance.")
    approach_km: float | None = declared(None, "number", "Distance to the town's edge", "km", high=1000,
        none_label="estimated", help="One way, by road. Empty for an estimate.")
    confirmed: bool = True
    # fmt: on

    def __post_init__(self) -> None:
        check_fields(self, DEPOT_FIELDS, "The depot" if self.name == MAIN_DEPOT else f"Depot {shown(self.name)}")
        object.__setattr__(self, "flipped", bool(self.flipped))
        object.__setattr__(self, "confirmed", bool(self.confirmed))

    @property
    def point(self) -> Point:
        """(lat, lon)."""
        return self.lat, self.lon


@dataclass(frozen=True)
class LeftOutRow:
    """A row of an order file that did not become an order. `row` counts from 1, as a spreadsheet does."""

    file: str
    row: int
    id: str
    cause: str
    kind: LeftOutKind = "fault"

    def __post_init__(self) -> None:
        require_whole(self.row, "The number of a row that was left out")
        texts = self.file, self.id, self.cause
        if not all(isinstance(text, str) for text in texts) or self.kind not in get_args(LeftOutKind):
            raise InputError(f"Row {self.row}, which was left out, needs a known kind and text as its other fields.")

    def __str__(self) -> str:
        return f"Row {self.row}{f' ({self.id})' if self.id else ''}: {self.cause}"


class OrderDay(NamedTuple):
    """The orders of another day of the planner's file, under that day's name."""

    label: str
    orders: tuple[Order, ...]


MAIN_DEPOT = "Depot"  # its name until the planner gives it one
ORDER_FIELDS = declared_fields(Order)
DEPOT_FIELDS = declared_fields(Depot)
_STOP_FIELDS = declared_fields(StopSite)


def checked_point(point: Point, what: str) -> Point:
    """The point as two floats. An error calls it `what`."""
    try:
        lat, lon = point
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be a (latitude, longitude) pair, not {shown(point)}.") from error
    require_number(lat, f"{what}'s latitude", low=-90, high=90)
    require_number(lon, f"{what}'s longitude", low=-180, high=180)
    return float(lat), float(lon)


def unused_id(wanted: str, taken: set[str]) -> str:
    """`wanted`, with as many primes added as keep it out of `taken`."""
    while wanted in taken:
        wanted += "'"
    return wanted


def numbered_ids(prefix: str, taken: set[str], first: int = 1) -> Iterator[str]:
    """The prefix with each number from `first` on, without those in `taken`."""
    return (name for number in count(first) if (name := f"{prefix}{number}") not in taken)


def _cell(value: object) -> str | float:
    """Text or a finite number, which every export and the scenario file can hold."""
    if isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) < _LARGEST_EXACT:
        return float(value)
    return "" if value is None or value != value else str(value)  # NaN is an empty cell


def _require_id(place_id: object, kind: str) -> None:
    if not isinstance(place_id, str) or not place_id.strip():
        raise InputError(f"Each {kind} needs some text as its id, not {shown(place_id)}.")
