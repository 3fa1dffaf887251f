"""The parts of a truck's day as a planner reads it: calls, rounds and trips, deliveries, and the driver's tasks.

Trucks, robots, stops and compartments count from 1. Times are seconds from the start of the day's first shift.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from trbot.model.instance import TOLERANCE
from trbot.model.schedule import Delivery, LoadTimes, RoundTimes, RouteSchedule, TripTimes, VisitTimes
from trbot.scenario import Order, Point, Site, VehicleKind
from trbot.streets import Path

LegKind = Literal["route", "approach", "dispatch", "onward", "rendezvous", "walk"]
TaskAction = Literal["load", "reload", "round", "hand over", "break", "collect", "launch"]

_JUST_OFF = 120  # metres along an unnamed street within which a stop is named after the street before


@dataclass(frozen=True, eq=False)
class TimedLeg:
    """A path that is set out on at `start`. A robot's or a driver's leg names the `order` that it leads to or from.

    A truck's "route" is on the map's streets, and its "approach" between them and a depot outside. A robot goes
    from the truck ("dispatch"), from door to door ("onward") and back ("rendezvous").
    """

    kind: LegKind
    path: Path
    start: float
    order: Order | None = None

    @property
    def end(self) -> float:
        """When the path's end is reached."""
        return self.start + self.path.seconds


@dataclass(frozen=True, eq=False)
class Call:
    """A truck's stay at one place: all its visits there in a row. `number` is None at its depot.

    `drive` is the whole way from the call before, and `legs` are its parts on and off the map.
    """

    number: int | None
    site: Site
    drive: Path | None
    visits: tuple[VisitTimes, ...]
    legs: tuple[TimedLeg, ...] = ()

    @property
    def label(self) -> str:
        """Such as "Stop 3", or "Depot"."""
        return "Depot" if self.number is None else f"Stop {self.number}"

    @property
    def point(self) -> Point:
        """Where the truck stands, as (lat, lon)."""
        return self.site.position

    @property
    def place(self) -> str:
        """Such as "Unioninkatu (S4)", or "off Unioninkatu (S4)" where the street itself has no name."""
        street = "" if self.site.approach else self.site.kerb.street
        if not self.number:
            return street or self.site.label
        if not street and self.drive and len(self.drive.stretches) > 1:
            before, last = self.drive.stretches[-2:]
            street = f"off {before.name}" if before.name and last.metres < _JUST_OFF else ""
        return f"{street} ({self.site.label})" if street else self.site.label

    @property
    def set_off(self) -> float:
        """When the truck left the call before."""
        return self.arrive - self.visits[0].drive

    @property
    def arrive(self) -> float:
        """When the truck gets here, before it parks."""
        return self.visits[0].arrive

    @property
    def leave(self) -> float:
        """When the truck drives on."""
        return self.visits[-1].leave


@dataclass(frozen=True, eq=False)
class Drop:
    """A delivered order. `index` is its place among the scenario's orders, and `robot` is None for the driver.

    It is the `position`-th parcel of the round or trip numbered `subtour`; on a robot, that is its compartment.
    `metres` is the way to its door, and for the last door the way back too.
    """

    index: int
    order: Order
    truck: int
    times: Delivery
    leaves: Call
    returns: Call
    robot: int | None
    subtour: int
    position: int
    metres: float

    @property
    def late(self) -> bool:
        """Whether the plan itself, with no delay, misses the deadline."""
        return self.times.lateness > TOLERANCE

    @property
    def carrier(self) -> str:
        """Such as "Robot 2", or "Driver"."""
        return f"Robot {self.robot}" if self.robot else "Driver"


@dataclass(frozen=True, eq=False)
class Subtour:
    """A way from the truck to some doors and back: a robot's trip, or the driver's round on foot.

    `number` counts the driver's rounds, or that robot's trips. It lasts from `start` until the truck is met at `end`.
    """

    number: int
    times: RoundTimes | TripTimes
    drops: tuple[Drop, ...]
    legs: tuple[TimedLeg, ...]
    start: float
    end: float

    @property
    def robot(self) -> int | None:
        """The robot's number, or None for the driver."""
        return self.drops[0].robot

    @property
    def label(self) -> str:
        """Such as "Round 3" or "Robot 2, trip 1"."""
        return f"Robot {self.robot}, trip {self.number}" if self.robot else f"Round {self.number}"

    @property
    def metres(self) -> float:
        """The length of all its legs."""
        return sum(leg.path.metres for leg in self.legs)


@dataclass(frozen=True, eq=False)
class DriverTask:
    """Something that a driver does at a call, from `time` to `end`, with the parcels of `drops`."""

    time: float
    end: float
    action: TaskAction
    title: str
    drops: tuple[Drop, ...] = ()
    subtour: Subtour | None = None

    @property
    def order_ids(self) -> str:
        """The ids of its parcels, between commas."""
        return ", ".join(drop.order.id for drop in self.drops)

    @property
    def summary(self) -> str:
        """One line of plain text, such as "Launch robot 2: A-1, A-3"."""
        return f"{self.title}: {self.order_ids}" if self.action in ("launch", "hand over") else self.title


@dataclass(frozen=True, eq=False)
class Tour:
    """One truck's day. `number` is its place in the plan, and `label` its name in the fleet, such as "Van 2"."""

    number: int
    label: str
    kind: VehicleKind
    times: RouteSchedule
    calls: tuple[Call, ...]
    rounds: tuple[Subtour, ...]
    trips: tuple[Subtour, ...]
    tasks: dict[Call, list[DriverTask]]

    @property
    def subtours(self) -> tuple[Subtour, ...]:
        """The robots' trips, then the driver's rounds."""
        return (*self.trips, *self.rounds)

    @cached_property
    def drops(self) -> list[Drop]:
        """All its deliveries, in order of time."""
        return sorted((drop for subtour in self.subtours for drop in subtour.drops), key=lambda drop: drop.times.start)

    @property
    def loads(self) -> list[tuple[LoadTimes, list[Drop]]]:
        """The first load and each reload, with its parcels in the order in which they leave the truck."""
        by_index = {drop.index: drop for drop in self.drops}
        return [(load, [by_index[index] for index in load.customers]) for load in self.times.loads]

    @property
    def legs(self) -> list[TimedLeg]:
        """The truck's own legs, in order."""
        return [leg for call in self.calls for leg in call.legs]

    @property
    def stop_count(self) -> int:
        """Its calls away from its depot."""
        return sum(call.number is not None for call in self.calls)

    @property
    def metres(self) -> float:
        """The distance that it drives."""
        return sum(call.drive.metres for call in self.calls if call.drive)

    @property
    def paid_seconds(self) -> float:
        """The time that is paid for, worked or not."""
        return self.times.duration + self.times.paid_idle

    def goes_by(self, drop: Drop) -> str:
        """Such as "Round 3", "Robot 2", or "Robot 2, compartment 1" where the robots have several."""
        if not drop.robot:
            return f"Round {drop.subtour}"
        return f"{drop.carrier}, compartment {drop.position}" if self.kind.robot_parcels > 1 else drop.carrier

    def trips_of(self, robot: int) -> list[Subtour]:
        """That robot's trips, in order."""
        return [trip for trip in self.trips if trip.robot == robot]
