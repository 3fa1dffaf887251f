"""The fleet, its ways of working and its prices, in a planner's units."""

from dataclasses import dataclass
from typing import Literal

from trbot.errors import InputError
from trbot.model import POLICIES, Policy
from trbot.model.fields import require_number, require_whole, shown
from trbot.scenario.clock import DAY, HOUR
from trbot.scenario.limits import MAX_STOPS

DriverMode = Literal["never", "needed", "cheaper"]
DRIVER_MODES: dict[DriverMode, str] = {
    "never": "never",
    "needed": "only what a robot cannot",
    "cheaper": "whenever cheaper",
}
_DEAREST = 1e9  # some currencies count a day's wage in millions


@dataclass(frozen=True)
class Range:
    """What a numeric setting is called, and the values that it may take. `unit` may hold `{currency}`."""

    label: str
    unit: str
    low: float
    high: float
    whole: bool = False


RANGES = {
    "trucks": Range("Trucks", "", 0, 1000, whole=True),
    "robots_per_truck": Range("Robots per truck", "", 0, 100, whole=True),
    "stop_count": Range("Stops", "", 0, MAX_STOPS, whole=True),
    "start": Range("Start of the shift", "seconds from midnight", 0, DAY - 1),
    "shift_h": Range("Length of the shift", "h", 0.1, 24),
    "truck_capacity_kg": Range("Truck capacity", "kg", 0.1, 100_000),
    "truck_weight_t": Range("Truck weight", "t", 0.1, 100),
    "truck_height_m": Range("Truck height", "m", 1, 6),
    "truck_width_m": Range("Truck width", "m", 0.5, 4),
    "truck_length_m": Range("Truck length", "m", 1, 30),
    "traffic_factor": Range("Share of the speed limit that traffic allows", "", 0.05, 1.5),
    "parking_min": Range("Time to park", "min", 0, 120),
    "turn_round_min": Range("Time to turn round", "min", 0, 60),
    "robot_speed_kmh": Range("Robot speed", "km/h", 0.5, 50),
    "robot_payload_kg": Range("Robot payload", "kg", 0, 1000),
    "robot_range_km": Range("Robot range, out and back", "km", 0, 200),
    "robot_door_min": Range("Robot's time at a door", "min", 0, 120),
    "driver_door_min": Range("Driver's time at a door", "min", 0, 120),
    "walk_speed_kmh": Range("Driver's walking speed", "km/h", 0.5, 20),
    "truck_hour_cost": Range("Truck and driver", "{currency}/h", 0, _DEAREST),
    "driving_hour_cost": Range("Extra while driving", "{currency}/h", 0, _DEAREST),
    "robot_hour_cost": Range("Robot travel", "{currency}/h", 0, _DEAREST),
    "lateness_hour_cost": Range("Lateness", "{currency}/h", 0, _DEAREST),
    "truck_day_cost": Range("Truck day cost", "{currency}", 0, _DEAREST),
    "robot_day_cost": Range("Robot day cost", "{currency}", 0, _DEAREST),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Everything about a day but its places. `start` is seconds from midnight; `stop_count` leaves out the depot."""

    trucks: int = 3
    robots_per_truck: int = 4
    stop_count: int = 21
    policy: Policy = "flexible"
    driver_delivers: DriverMode = "needed"
    robots_at_doors: bool = False  # may robots leave and rejoin where the driver stops at a door?

    start: float = 8 * HOUR
    shift_h: float = 9
    late_start: bool = True

    truck_capacity_kg: float = 400
    truck_weight_t: float = 3.5
    truck_height_m: float = 2.6
    truck_width_m: float = 2.1
    truck_length_m: float = 6
    traffic_factor: float = 0.7
    parking_min: float = 1
    turn_round_min: float = 0.75

    robot_speed_kmh: float = 5
    robot_payload_kg: float = 10
    robot_range_km: float = 5
    robot_door_min: float = 2

    driver_door_min: float = 3
    walk_speed_kmh: float = 5

    currency: str = "€"
    truck_hour_cost: float = 30
    driving_hour_cost: float = 5  # on top of truck_hour_cost
    robot_hour_cost: float = 1
    lateness_hour_cost: float = 20
    truck_day_cost: float = 15
    robot_day_cost: float = 5

    def __post_init__(self) -> None:
        for name, allowed in RANGES.items():
            object.__setattr__(self, name, _checked(getattr(self, name), name, allowed))
        for name, choices in (("policy", POLICIES), ("driver_delivers", tuple(DRIVER_MODES))):
            if getattr(self, name) not in choices:
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {shown(getattr(self, name))}.")
        for name in ("late_start", "robots_at_doors"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} must be true or false, not {shown(getattr(self, name))}.")
        if not isinstance(self.currency, str) or len(self.currency) > 8 or not self.currency.isprintable():
            raise InputError(f"currency must be a sign or a code of up to 8 letters, not {shown(self.currency)}.")


def _checked(value: float, name: str, allowed: Range) -> float:
    if not allowed.whole:
        require_number(value, name, low=allowed.low, high=allowed.high)
        return float(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    require_whole(value, name, low=int(allowed.low), high=int(allowed.high))
    return int(value)
