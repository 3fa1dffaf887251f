"""What the road rules need to know about the vehicles."""

import datetime
from dataclasses import dataclass

from trbot.errors import InputError
from trbot.model.fields import require_number, shown

HOUR = 3600
DAY = 24 * HOUR


@dataclass(frozen=True)
class TruckProfile:
    """A delivery van by default.

    `traffic_factor` is the share of the speed limit that traffic allows. `hours` is the shift's start and end, in
    seconds from midnight: a ban that holds during any part of it is obeyed throughout. `date` is the day on
    which the shift starts; None stands for any working day. Robots and drivers on foot keep the truck's hours.
    """

    weight_t: float = 3.5
    height_m: float = 2.6
    width_m: float = 2.1
    length_m: float = 6
    traffic_factor: float = 0.7
    u_turn_seconds: float = 45
    hours: tuple[float, float] = (8 * HOUR, 17 * HOUR)
    date: datetime.date | None = None

    def __post_init__(self) -> None:
        require_number(self.weight_t, "The truck's weight in tonnes", low=0.1, high=100)
        require_number(self.height_m, "The truck's height in metres", low=0.5, high=10)
        require_number(self.width_m, "The truck's width in metres", low=0.5, high=10)
        require_number(self.length_m, "The truck's length in metres", low=0.5, high=50)
        require_number(self.traffic_factor, "The traffic factor", low=0.01, high=2)
        require_number(self.u_turn_seconds, "The time to turn round in seconds", high=HOUR)
        require_number(self.hours[0], "The shift's start")
        require_number(self.hours[1], "The shift's end", low=self.hours[0])
        if self.date is not None and not (isinstance(self.date, datetime.date) and 1900 <= self.date.year <= 9000):
            raise InputError(f"The date must be a day between the years 1900 and 9000, not {shown(str(self.date))}.")


@dataclass(frozen=True)
class RobotProfile:
    """A sidewalk robot. It keeps off kerbs and slopes that are mapped as higher or steeper than it can take."""

    speed_kmh: float = 5
    highest_kerb_cm: float = 6
    steepest_slope_pct: float = 15

    def __post_init__(self) -> None:
        require_number(self.speed_kmh, "The robot's speed in km/h", low=0.1, high=100)
        require_number(self.highest_kerb_cm, "The highest kerb for a robot in centimetres", high=50)
        require_number(self.steepest_slope_pct, "The steepest slope for a robot in percent", low=1, high=100)

    @property
    def metres_per_second(self) -> float:
        return self.speed_kmh / 3.6
