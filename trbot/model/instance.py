"""A day to plan, reduced to numbers. Times are seconds from the start of the day's first shift."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from trbot.errors import InputError
from trbot.model.decisions import Directions
from trbot.model.fields import require_limit, require_list, require_number, require_whole, shown
from trbot.model.matrix_checks import checked_links, checked_matrix

Policy = Literal["flexible", "moving", "waiting"]
POLICIES: tuple[Policy, ...] = get_args(Policy)
DEPOT = 0  # the depot of a fleet that names none
TOLERANCE = 1e-6

Matrix = NDArray[np.float64]
PairTimes = Mapping[tuple[int, int], float]


def within(value: float, limit: float | None) -> bool:
    """Whether a value keeps a limit, rounding errors aside. None is no limit."""
    return limit is None or value <= limit + TOLERANCE


@dataclass(frozen=True)
class Costs:
    """Prices per second, and `truck_fixed` per truck used."""

    truck_driving: float = 0
    truck_standing: float = 0
    robot_driving: float = 0
    lateness: float = 0
    truck_fixed: float = 0

    def __post_init__(self) -> None:
        for price in fields(self):
            require_number(getattr(self, price.name), f"costs.{price.name}")


@dataclass(frozen=True)
class Break:
    """The driver's break: it lasts `time` seconds, and starts between `earliest` and `latest`."""

    time: float
    earliest: float
    latest: float

    def __post_init__(self) -> None:
        require_number(self.time, "fleet.break.time")
        require_number(self.earliest, "fleet.break.earliest")
        require_number(self.latest, "fleet.break.latest", low=self.earliest)


@dataclass(frozen=True)
class Fleet:
    """One kind of truck, and the robots that it carries. Times are seconds, and a limit of None is no limit.

    Routes run between `opens` and `shift`, last at most `longest`, and are paid for at least `paid`. `robot_range`
    limits a trip's travel time, and `robot_pace` multiplies the instance's robot times. `carry` is the weight that
    the driver takes on a round. `costs` and `truck_time`, where given, replace the instance's.
    """

    trucks: int
    robots_per_truck: int
    capacity: float | None = None
    robot_payload: float | None = None
    robot_range: float | None = None
    stop_time: float = 0
    shift: float | None = None
    late_start: bool = False
    depot: int = DEPOT
    opens: float = 0
    longest: float | None = None
    paid: float = 0
    volume: float | None = None
    reloads: int = 0
    reload_time: float = 0
    carry: float | None = None
    driver_break: Break | None = None
    robot_parcels: int = 1
    robot_pace: float = 1
    robot_wait: float | None = None
    launch_time: float = 0
    rejoin_time: float = 0
    costs: Costs | None = None
    truck_time: Matrix | None = field(default=None, compare=False, repr=False)
    name: str = ""

    def __post_init__(self) -> None:
        for name in ("trucks", "robots_per_truck", "depot", "reloads"):
            require_whole(getattr(self, name), f"fleet.{name}")
        require_whole(self.robot_parcels, "fleet.robot_parcels", low=1)
        for name in ("stop_time", "opens", "paid", "reload_time", "launch_time", "rejoin_time"):
            require_number(getattr(self, name), f"fleet.{name}")
        for name in ("capacity", "robot_payload", "robot_range", "shift", "longest", "volume", "carry", "robot_wait"):
            require_limit(getattr(self, name), f"fleet.{name}")
        require_number(self.robot_pace, "fleet.robot_pace", low=1e-3, high=1e3)
        if not isinstance(self.late_start, bool):
            raise InputError(f"fleet.late_start must be true or false, not {shown(self.late_start)}.")


@dataclass(frozen=True)
class Stop:
    """A place where a truck may stand. `extra` keeps further keys of the file, such as `x` and `y`."""

    id: str
    lat: float | None = None
    lon: float | None = None
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Customer:
    """One parcel. Times are seconds; `door_stop` indexes the stops, and `fleets` the fleets that may serve it.

    Its service starts from `earliest` to `latest`, outside the `closed` spans. After the `deadline` each second
    costs `lateness`, or the fleet's price. It is at the depot from `release`, and may be left out for `skip_cost`.
    """

    id: str
    weight: float
    earliest: float = 0
    deadline: float | None = None
    robot_service: float = 0
    door_stop: int | None = None
    driver_service: float = 0
    lat: float | None = None
    lon: float | None = None
    extra: Mapping[str, Any] = field(default_factory=dict)
    volume: float = 0
    latest: float | None = None
    lateness: float | None = None
    closed: tuple[tuple[float, float], ...] = ()
    release: float = 0
    skip_cost: float | None = None
    fleets: tuple[int, ...] | None = None

    def next_opening(self, time: float) -> float:
        """The first moment from `time` on that is neither before `earliest` nor within a closed span."""
        time = max(time, self.earliest)
        for closes, reopens in sorted(self.closed):
            if closes + TOLERANCE < time < reopens:
                time = reopens
        return time

    def allows(self, fleet_index: int) -> bool:
        """Whether this fleet may serve the customer."""
        return self.fleets is None or fleet_index in self.fleets


def _no_links() -> Matrix:
    return np.zeros((0, 3))


@dataclass(frozen=True, eq=False)
class Instance:
    """The fleets, stops and customers of a day, and the seconds between them. Infinity means no way through.

    `fleet` is the first fleet, and `fleets` gives them all. The three lists of links hold both ways.
    """

    fleet: Fleet
    costs: Costs
    stops: tuple[Stop, ...]
    customers: tuple[Customer, ...]
    truck_time: Matrix  # stops × stops
    robot_out: Matrix  # stops × customers
    robot_back: Matrix  # customers × stops
    policy: Policy = "flexible"
    name: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict)
    other_fleets: tuple[Fleet, ...] = ()
    walk_out: Matrix = field(default_factory=_no_links)  # rows of stop, customer, seconds
    walk_between: Matrix = field(default_factory=_no_links)  # rows of customer, customer, seconds
    robot_between: Matrix = field(default_factory=_no_links)  # rows of customer, customer, seconds
    same_door_service: float | None = None
    directions: Directions = field(default_factory=Directions)  # `plan_day` and the studies keep to them

    def __post_init__(self) -> None:
        if self.policy not in POLICIES:
            raise InputError(f"policy must be one of {', '.join(POLICIES)}, not {shown(self.policy)}.")
        if not self.stops:
            raise InputError("stops is empty: list at least the depot.")
        stops, customers, fleets = len(self.stops), len(self.customers), len(self.fleets)
        for index, stop in enumerate(self.stops):
            _check_position(stop, f"stops[{index}]")
        for index, customer in enumerate(self.customers):
            _check_customer(customer, f"customers[{index}]", stops, fleets)
        require_limit(self.same_door_service, "same_door_service")
        for name, shape in matrix_shapes(stops, customers).items():
            object.__setattr__(self, name, checked_matrix(getattr(self, name), name, shape))
        for name, origins in (("walk_out", stops), ("walk_between", customers), ("robot_between", customers)):
            object.__setattr__(self, name, checked_links(getattr(self, name), name, (origins, customers)))
        first, *others = (
            _checked_fleet(fleet, f"fleets[{index}]" if fleets > 1 else "fleet", stops)
            for index, fleet in enumerate(self.fleets)
        )
        object.__setattr__(self, "fleet", first)
        object.__setattr__(self, "other_fleets", tuple(others))

    @property
    def fleets(self) -> tuple[Fleet, ...]:
        """All the fleets, in the order by which routes and customers index them."""
        return (self.fleet, *self.other_fleets)

    def prices(self, fleet_index: int = 0) -> Costs:
        """What a fleet's routes pay: its own costs, or else the instance's."""
        return self.fleets[fleet_index].costs or self.costs

    def roads(self, fleet_index: int = 0) -> Matrix:
        """A fleet's driving seconds, stops × stops: its own matrix, or else the instance's."""
        own = self.fleets[fleet_index].truck_time
        return self.truck_time if own is None else own

    @cached_property
    def walk_out_times(self) -> PairTimes:
        """`walk_out` by (stop, customer). `walk_from_stop` also knows the door stops."""
        return {(int(stop), int(customer)): time for stop, customer, time in self.walk_out.tolist()}

    @cached_property
    def walk_between_times(self) -> PairTimes:
        """`walk_between` by (customer, customer), in both orders."""
        return _both_ways(self.walk_between)

    @cached_property
    def robot_between_times(self) -> PairTimes:
        """`robot_between` by (customer, customer), in both orders, before any fleet's `robot_pace`."""
        return _both_ways(self.robot_between)

    def walk_from_stop(self, stop: int, customer: int) -> float:
        """Seconds on foot between a truck at this stop and the customer; infinite if the driver cannot go."""
        return self.walk_out_times.get((stop, customer), 0.0 if self.customers[customer].door_stop == stop else np.inf)


def matrix_shapes(stops: int, customers: int) -> dict[str, tuple[int, int]]:
    """The rows and columns of each of an instance's matrices, by name."""
    return {"truck_time": (stops, stops), "robot_out": (stops, customers), "robot_back": (customers, stops)}


def _both_ways(links: Matrix) -> PairTimes:
    return {pair: time for a, b, time in links.tolist() for pair in ((int(a), int(b)), (int(b), int(a)))}


def _checked_fleet(fleet: Fleet, where: str, stops: int) -> Fleet:
    require_whole(fleet.depot, f"{where}.depot", high=stops - 1)
    if fleet.truck_time is None:
        return fleet
    return replace(fleet, truck_time=checked_matrix(fleet.truck_time, f"{where}.truck_time", (stops, stops)))


def _check_position(place: Stop | Customer, where: str) -> None:
    for name, bound in (("lat", 90), ("lon", 180)):
        if getattr(place, name) is not None:
            require_number(getattr(place, name), f"{where}.{name}", low=-bound, high=bound)


def _check_customer(customer: Customer, where: str, stops: int, fleets: int) -> None:
    _check_position(customer, where)
    for name in ("weight", "earliest", "robot_service", "driver_service", "volume", "release"):
        require_number(getattr(customer, name), f"{where}.{name}")
    for name in ("deadline", "latest", "lateness", "skip_cost"):
        require_limit(getattr(customer, name), f"{where}.{name}")
    if customer.door_stop is not None:
        require_whole(customer.door_stop, f"{where}.door_stop", high=stops - 1)
    for index, span in enumerate(require_list(customer.closed, f"{where}.closed")):
        if not isinstance(span, tuple | list) or len(span) != 2:
            raise InputError(f"{where}.closed[{index}] must be a pair of times, from and until, not {shown(span)}.")
        require_number(span[0], f"{where}.closed[{index}][0]")
        require_number(span[1], f"{where}.closed[{index}][1]", low=span[0])
    if customer.fleets is not None:
        for index, fleet in enumerate(require_list(customer.fleets, f"{where}.fleets")):
            require_whole(fleet, f"{where}.fleets[{index}]", high=fleets - 1)
