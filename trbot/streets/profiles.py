"""What the road rules need to know about the vehicles."""

from dataclasses import dataclass

from trbot.model.fields import require_number

HOUR = 3600
DAY = 24 * HOUR


@dataclass(frozen=True)
class TruckProfile:
    """A delivery van by default.

    `traffic_factor` is the share of the speed limit that traffic allows. `hours` is the shift's start and end, in
    seconds from midnight: a ban that holds during any part of it is obeyed throughout.
    """

    weight_t: float = 3.5
    height_m: float = 2.6
    width_m: float = 2.1
    length_m: float = 6
    traffic_factor: float = 0.7
    u_turn_seconds: float = 45
    hours: tuple[float, float] = (8 * HOUR, 17 * HOUR)

    def __post_init__(self) -> None:
        require_number(self.weight_t, "The truck's weight in tonnes", low=0.1, high=100)
        require_number(self.height_m, "The truck's height in metres", low=0.5, high=10)
        require_number(self.width_m, "The truck's width in metres", low=0.5, high=10)
        require_number(self.length_m, "The truck's length in metres", low=0.5, high=50)
        require_number(self.traffic_factor, "The traffic factor", low=0.01, high=2)
        require_number(self.u_turn_seconds, "The time to turn round in seconds", high=HOUR)
        require_number(self.hours[0], "The shift's start")
        require_number(self.hours[1], "The shift's end", low=self.hours[0])


@dataclass(frozen=True)
class RobotProfile:
    speed_kmh: float = 5

    def __post_init__(self) -> None:
        require_number(self.speed_kmh, "The robot's speed in km/h", low=0.1, high=100)

    @property
    def metres_per_second(self) -> float:
        return self.speed_kmh / 3.6
