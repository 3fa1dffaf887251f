"""The parts of a timed route. Times are seconds from the start of the day's first shift."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

ActivityKind = Literal[
    "drive",
    "park",
    "release_wait",  # at the depot, for parcels that are not yet there
    "reload",
    "walk",
    "door_wait",
    "service",
    "break_wait",  # for the break's earliest start
    "break",
    "robot_wait",  # for a robot to come back
    "rejoin",
    "launch",
    "hold",  # a launch is held back, so that the robot does not stand too long at its first door
]


class Activity(NamedTuple):
    """What the driver does from `start` to `end`, at or on the way to a visit, and for which customer or robot."""

    kind: ActivityKind
    start: float
    end: float
    visit: int
    customer: int | None = None
    robot: int | None = None


@dataclass(frozen=True)
class Cost:
    """A cost by component. `truck_standing` includes paid hours not worked; `skipped` is for customers left out."""

    truck_fixed: float = 0
    truck_driving: float = 0
    truck_standing: float = 0
    robot_driving: float = 0
    lateness: float = 0
    skipped: float = 0

    @property
    def total(self) -> float:
        """The sum of the components."""
        trucks = self.truck_fixed + self.truck_driving + self.truck_standing
        return trucks + self.robot_driving + self.lateness + self.skipped


@dataclass(frozen=True)
class VisitTimes:
    """The truck drives for `drive`, arrives, is `parked`, has `handed_over` its parcels, and leaves.

    After the handovers, the break takes `resting` seconds, any wait for it included, and the robots `handling`.
    """

    stop: int
    drive: float
    arrive: float
    parked: float
    handed_over: float
    leave: float
    resting: float = 0
    handling: float = 0

    @property
    def wait(self) -> float:
        """How long the truck waits here for robots."""
        return max(0.0, self.leave - self.handed_over - self.resting - self.handling)


@dataclass(frozen=True)
class Delivery:
    """The parcel is at the door at `arrive`; the service runs from `start` to `finish`.

    `lateness` is in seconds and costs `penalty`. `same_door` marks a further parcel for the door before.
    """

    customer: int
    arrive: float
    start: float
    finish: float
    lateness: float
    penalty: float = field(default=0, kw_only=True)
    same_door: bool = field(default=False, kw_only=True)

    @property
    def door_wait(self) -> float:
        """Seconds at the door before the customer can be served."""
        return self.start - self.arrive


@dataclass(frozen=True)
class HandoverTimes(Delivery):
    """A delivery by the driver, on the round of this visit."""

    visit: int


@dataclass(frozen=True)
class SortieTimes(Delivery):
    """A delivery by robot. Its trip sets off at `launch`, reaches the kerb at `back`, and meets the truck at `rejoin`.

    `travel` is the seconds on the way to this door, and for a trip's last door those on the way back too.
    """

    robot: int
    launch_visit: int
    rejoin_visit: int
    launch: float
    back: float
    rejoin: float
    travel: float

    @property
    def kerb_wait(self) -> float:
        """Seconds from the trip's return to the start of the visit at which it rejoins."""
        return self.rejoin - self.back


@dataclass(frozen=True)
class RoundTimes:
    """The driver's round on foot. `legs` are the seconds to each door, and back to the truck.

    `via_truck` says, for each step between two doors, whether it leads past the truck.
    """

    visit: int
    stop: int
    start: float
    end: float
    deliveries: tuple[HandoverTimes, ...]
    legs: tuple[float, ...]
    via_truck: tuple[bool, ...]
    weight: float
    volume: float

    @property
    def customers(self) -> list[int]:
        """The customers, in the order of the round."""
        return [delivery.customer for delivery in self.deliveries]

    @property
    def walking(self) -> float:
        """Seconds on foot."""
        return sum(self.legs)


@dataclass(frozen=True)
class TripTimes:
    """A robot's trip. `legs` are the seconds to each door, and on to the kerb.

    The driver starts `loading` it, and it leaves at `launch`. It is `back` at the kerb, where it stands for
    `kerb_wait` seconds without its truck. The driver starts to `take_in` the robot, and then it is `aboard`.
    """

    robot: int
    launch_visit: int
    rejoin_visit: int
    deliveries: tuple[SortieTimes, ...]
    legs: tuple[float, ...]
    loading: float
    launch: float
    back: float
    kerb_wait: float
    take_in: float
    aboard: float
    weight: float
    volume: float

    @property
    def customers(self) -> list[int]:
        """The customers, in the order of the trip."""
        return [delivery.customer for delivery in self.deliveries]

    @property
    def travel(self) -> float:
        """Seconds on the move."""
        return sum(self.legs)


@dataclass(frozen=True)
class LoadTimes:
    """What is taken on at the depot. The truck is there at `start`, the parcels are `ready`, and aboard at `finish`."""

    visit: int
    start: float
    ready: float
    finish: float
    customers: tuple[int, ...]  # in the order in which their parcels leave the truck
    weight: float
    volume: float


@dataclass(frozen=True)
class BreakTimes:
    """The driver's break, at this visit."""

    visit: int
    start: float
    finish: float


@dataclass(frozen=True)
class RouteSchedule:
    """One truck's timed day. `load` is the weight of its heaviest load, and `driving` its seconds on the road.

    `paid_idle` is the seconds that are paid beyond its end. `activities` cover the driver's day without a gap.
    """

    start: float
    visits: tuple[VisitTimes, ...]
    sorties: tuple[SortieTimes, ...]  # by launch visit, and then by robot
    handovers: tuple[HandoverTimes, ...]  # in order of time
    load: float
    driving: float
    cost: Cost
    fleet: int = 0
    truck: int = 0
    rounds: tuple[RoundTimes, ...] = ()
    trips: tuple[TripTimes, ...] = ()  # in order of launch
    loads: tuple[LoadTimes, ...] = ()  # the first loading, and then the reloads
    driver_break: BreakTimes | None = None
    paid_idle: float = 0
    activities: tuple[Activity, ...] = field(default=(), repr=False)

    @property
    def end(self) -> float:
        """When the truck is back at its depot with all its robots."""
        return self.visits[-1].leave

    @property
    def duration(self) -> float:
        """Seconds from the start to the end."""
        return self.end - self.start

    @property
    def deliveries(self) -> list[Delivery]:
        """The deliveries by robot and by the driver, in order of time."""
        return sorted([*self.sorties, *self.handovers], key=lambda delivery: delivery.start)

    @property
    def walking(self) -> float:
        """The driver's seconds on foot."""
        return sum(walked.walking for walked in self.rounds)

    @property
    def handling(self) -> float:
        """The driver's seconds at launches and rejoins."""
        return sum(visit.handling for visit in self.visits)

    @property
    def robot_travel(self) -> float:
        """The seconds that the truck's robots are on the move, together."""
        return sum(trip.travel for trip in self.trips)
