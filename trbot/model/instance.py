"""A day to plan, reduced to numbers. Times are seconds from the start of the shift."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from trbot.errors import InputError
from trbot.model.fields import LARGEST, require_limit, require_number, require_whole, shown

Policy = Literal["flexible", "moving", "waiting"]
POLICIES: tuple[Policy, ...] = get_args(Policy)
DEPOT = 0
TOLERANCE = 1e-6

Matrix = NDArray[np.float64]


def within(value: float, limit: float | None) -> bool:
    return limit is None or value <= limit + TOLERANCE


@dataclass(frozen=True)
class Fleet:
    """The trucks and their robots. A limit of None is no limit; `robot_range` is seconds, out plus back."""

    trucks: int
    robots_per_truck: int
    capacity: float | None = None
    robot_payload: float | None = None
    robot_range: float | None = None
    stop_time: float = 0
    shift: float | None = None
    late_start: bool = False

    def __post_init__(self) -> None:
        require_whole(self.trucks, "fleet.trucks")
        require_whole(self.robots_per_truck, "fleet.robots_per_truck")
        require_number(self.stop_time, "fleet.stop_time")
        for name in ("capacity", "robot_payload", "robot_range", "shift"):
            require_limit(getattr(self, name), f"fleet.{name}")
        if not isinstance(self.late_start, bool):
            raise InputError(f"fleet.late_start must be true or false, not {shown(self.late_start)}.")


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
class Stop:
    """A place where a truck may stand. `extra` keeps further keys of the file, such as `x` and `y`."""

    id: str
    lat: float | None = None
    lon: float | None = None
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Customer:
    """One parcel. The driver may hand it over at `door_stop`, an index into the stops."""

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


@dataclass(frozen=True, eq=False)
class Instance:
    """Stop 0 is the depot. In a matrix, infinity means no way through."""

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

    def __post_init__(self) -> None:
        if self.policy not in POLICIES:
            raise InputError(f"policy must be one of {', '.join(POLICIES)}, not {shown(self.policy)}.")
        if not self.stops:
            raise InputError("stops is empty: list at least the depot.")
        for index, stop in enumerate(self.stops):
            _check_position(stop, f"stops[{index}]")
        for index, customer in enumerate(self.customers):
            _check_customer(customer, f"customers[{index}]", len(self.stops))
        for name, shape in matrix_shapes(len(self.stops), len(self.customers)).items():
            object.__setattr__(self, name, _checked_matrix(getattr(self, name), name, shape))


def matrix_shapes(stops: int, customers: int) -> dict[str, tuple[int, int]]:
    return {"truck_time": (stops, stops), "robot_out": (stops, customers), "robot_back": (customers, stops)}


def _check_position(place: Stop | Customer, where: str) -> None:
    for name, bound in (("lat", 90), ("lon", 180)):
        if getattr(place, name) is not None:
            require_number(getattr(place, name), f"{where}.{name}", low=-bound, high=bound)


def _check_customer(customer: Customer, where: str, stops: int) -> None:
    _check_position(customer, where)
    for name in ("weight", "earliest", "robot_service", "driver_service"):
        require_number(getattr(customer, name), f"{where}.{name}")
    require_limit(customer.deadline, f"{where}.deadline")
    if customer.door_stop is not None:
        require_whole(customer.door_stop, f"{where}.door_stop", high=stops - 1)


def _checked_matrix(values: Matrix, name: str, shape: tuple[int, int]) -> Matrix:
    try:
        matrix = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a {shape[0]} × {shape[1]} table of numbers.") from error
    if matrix.size == 0 and 0 in shape:
        return matrix.reshape(shape)
    if matrix.shape != shape:
        raise InputError(f"{name} must be {shape[0]} × {shape[1]}, not {' × '.join(map(str, matrix.shape))}.")
    sound = (matrix >= 0) & ((matrix <= LARGEST) | np.isinf(matrix))
    if not sound.all():
        row, column = np.argwhere(~sound)[0]
        require_number(float(matrix[row, column]), f"{name}[{row}][{column}]")
    return matrix
