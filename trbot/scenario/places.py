"""Orders and stops as a planner gives them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from numbers import Real

from trbot.errors import InputError
from trbot.model.fields import require_number, shown
from trbot.scenario.clock import LATEST, format_clock

Point = tuple[float, float]  # (lat, lon)

_LARGEST_EXACT = 1e15


@dataclass(frozen=True)
class Order:
    """One parcel. `earliest` and `deadline` are seconds from midnight; `extra` holds the planner's own columns."""

    id: str
    lat: float
    lon: float
    weight_kg: float = 1
    earliest: float | None = None
    deadline: float | None = None
    name: str = ""
    address: str = ""
    extra: Mapping[str, str | float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        _check_place(self, "order")
        _keep_number(self, "weight_kg", f"The weight of order {self.id}", high=1e9)
        for name, label in (("earliest", "earliest time"), ("deadline", "deadline")):
            if getattr(self, name) is not None:
                _keep_number(self, name, f"The {label} of order {self.id}, in seconds from midnight,", high=LATEST)
        if self.earliest is not None and self.deadline is not None and self.deadline < self.earliest:
            window = f"{format_clock(self.earliest)} to {format_clock(self.deadline)}"
            raise InputError(f"The window of order {self.id} ends before it starts ({window}). Swap the two times.")
        if not isinstance(self.address, str) or not isinstance(self.extra, Mapping):
            raise InputError(f"Order {self.id} needs text as its address, and a mapping as its extra columns.")
        object.__setattr__(self, "extra", {str(header): _cell(value) for header, value in self.extra.items()})

    @property
    def point(self) -> Point:
        return self.lat, self.lon


@dataclass(frozen=True)
class StopSite:
    """Where a truck may stand to launch and meet robots. `flipped` faces it the other way along the street."""

    id: str
    lat: float
    lon: float
    flipped: bool = False
    name: str = ""

    def __post_init__(self) -> None:
        _check_place(self, "stop")
        object.__setattr__(self, "flipped", bool(self.flipped))

    @property
    def point(self) -> Point:
        return self.lat, self.lon


def checked_point(point: Point, what: str) -> Point:
    try:
        lat, lon = point
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be a (latitude, longitude) pair, not {shown(point)}.") from error
    require_number(lat, f"{what}'s latitude", low=-90, high=90)
    require_number(lon, f"{what}'s longitude", low=-180, high=180)
    return float(lat), float(lon)


def unused_id(wanted: str, taken: set[str]) -> str:
    while wanted in taken:
        wanted += "'"
    return wanted


def numbered_ids(prefix: str, taken: set[str], first: int = 1) -> Iterator[str]:
    return (name for number in count(first) if (name := f"{prefix}{number}") not in taken)


def _cell(value: object) -> str | float:
    """Text or a finite number, which every export and the scenario file can hold."""
    if isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) < _LARGEST_EXACT:
        return float(value)
    return "" if value is None or value != value else str(value)  # NaN is an empty cell


def _check_place(place: Order | StopSite, kind: str) -> None:
    if not isinstance(place.id, str) or not place.id.strip():
        raise InputError(f"Each {kind} needs some text as its id, not {shown(place.id)}.")
    if not isinstance(place.name, str):
        raise InputError(f"The name of {kind} {place.id} must be text, not {shown(place.name)}.")
    _keep_number(place, "lat", f"The latitude of {kind} {place.id}", low=-90, high=90)
    _keep_number(place, "lon", f"The longitude of {kind} {place.id}", low=-180, high=180)


def _keep_number(place: Order | StopSite, name: str, label: str, *, low: float = 0, high: float) -> None:
    """Store a plain float, so that 3, 3.0 and NumPy's 3 save and fingerprint alike."""
    require_number(getattr(place, name), label, low=low, high=high)
    object.__setattr__(place, name, float(getattr(place, name)))
