"""A plan as a planner reads it: numbered trucks, robots and stops, each leg with its real path.

Trucks, robots and a truck's stops count from 1. Times are seconds from the start of the shift.
"""

import functools
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, TypeVar

from trbot.errors import InputError
from trbot.model.instance import DEPOT, TOLERANCE
from trbot.model.schedule import Delivery, HandoverTimes, RouteSchedule, SortieTimes, VisitTimes
from trbot.report.formatting import counted
from trbot.scenario import Day, Order, PlannedDay, Point, Site
from trbot.streets import Path

T = TypeVar("T")

_JUST_OFF = 120  # metres


@dataclass(frozen=True, eq=False)
class Call:
    """A truck's stay at one place: all its visits there in a row. `number` is None at the depot."""

    number: int | None
    site: Site
    drive: Path | None
    visits: tuple[VisitTimes, ...]

    @property
    def label(self) -> str:
        return "Depot" if self.number is None else f"Stop {self.number}"

    @property
    def point(self) -> Point:
        return self.site.kerb.lat, self.site.kerb.lon

    @property
    def place(self) -> str:
        """Such as "Unioninkatu (S4)", or "off Unioninkatu (S4)" where the street itself has no name."""
        street = self.site.kerb.street
        if not self.number:
            return street or self.site.label
        if not street and self.drive and len(self.drive.stretches) > 1:
            before, last = self.drive.stretches[-2:]
            street = f"off {before.name}" if before.name and last.metres < _JUST_OFF else ""
        return f"{street} ({self.site.label})" if street else self.site.label

    @property
    def set_off(self) -> float:
        """When the truck left the last place."""
        return self.arrive - self.visits[0].drive

    @property
    def arrive(self) -> float:
        return self.visits[0].arrive

    @property
    def leave(self) -> float:
        return self.visits[-1].leave


@dataclass(frozen=True, eq=False)
class Drop:
    """A delivered order. `index` is its place among the scenario's orders."""

    index: int
    order: Order
    truck: int
    times: Delivery
    leaves: Call
    returns: Call

    @property
    def late(self) -> bool:
        return self.times.lateness > TOLERANCE

    @property
    def robot(self) -> int | None:
        return self.times.robot + 1 if isinstance(self.times, SortieTimes) else None

    @property
    def courier(self) -> str:
        return f"Robot {self.robot}" if self.robot else "Driver"


@dataclass(frozen=True, eq=False)
class RobotDrop(Drop):
    """`out` is the dispatch leg and `back` the rendezvous leg."""

    times: SortieTimes
    out: Path
    back: Path

    @property
    def metres(self) -> float:
        return self.out.metres + self.back.metres


@dataclass(frozen=True, eq=False)
class DriverDrop(Drop):
    times: HandoverTimes
    walk: tuple[Point, ...]


@dataclass(frozen=True, eq=False)
class Event:
    """Something that a driver does at a call."""

    time: float
    action: Literal["hand over", "collect", "launch"]
    drop: Drop


@dataclass(frozen=True, eq=False)
class Tour:
    """One truck's day."""

    number: int
    times: RouteSchedule
    calls: tuple[Call, ...]
    sorties: tuple[RobotDrop, ...]
    handovers: tuple[DriverDrop, ...]
    events: dict[Call, list[Event]]

    @property
    def label(self) -> str:
        return f"Truck {self.number}"

    @property
    def drops(self) -> list[Drop]:
        return sorted([*self.sorties, *self.handovers], key=lambda drop: drop.times.start)

    @property
    def drives(self) -> list[Path]:
        return [call.drive for call in self.calls if call.drive]

    @property
    def stop_count(self) -> int:
        return sum(call.number is not None for call in self.calls)

    @property
    def metres(self) -> float:
        return sum(drive.metres for drive in self.drives)

    @property
    def robot_metres(self) -> float:
        return sum(sortie.metres for sortie in self.sorties)


def per_plan(make: Callable[[PlannedDay], T]) -> Callable[[PlannedDay], T]:
    """Remember a result for as long as its planned day lives. The result must not refer to that day."""
    results: weakref.WeakKeyDictionary[PlannedDay, T] = weakref.WeakKeyDictionary()

    @functools.wraps(make)
    def remembered(planned: PlannedDay) -> T:
        if planned not in results:
            results[planned] = make(planned)
        return results[planned]

    return remembered


def tours(planned: PlannedDay, truck: int | None = None) -> tuple[Tour, ...]:
    """Every truck's tour, or that of one truck."""
    every = _tours(planned)
    if truck is None:
        return every
    if not 1 <= truck <= len(every):
        remedy = f"Choose a number from 1 to {len(every)}." if every else "Leave the truck out."
        raise InputError(f"There is no truck {truck}: the plan uses {counted(len(every), 'truck')}. {remedy}")
    return (every[truck - 1],)


def drops(planned: PlannedDay, truck: int | None = None) -> list[Drop]:
    return [drop for tour in tours(planned, truck) for drop in tour.drops]


def order_label(order: Order) -> str:
    return f"{order.id} · {order.name}" if order.name else order.id


@per_plan
def _tours(planned: PlannedDay) -> tuple[Tour, ...]:
    return tuple(_tour(planned.day, number, route) for number, route in enumerate(planned.schedule.routes, 1))


def _tour(day: Day, number: int, route: RouteSchedule) -> Tour:
    calls, orders = _calls(day, route), day.scenario.orders
    call_at = [call for call in calls for _ in call.visits]
    sorties = tuple(
        RobotDrop(
            index=times.customer,
            order=orders[times.customer],
            truck=number,
            times=times,
            leaves=call_at[times.launch_visit],
            returns=call_at[times.rejoin_visit],
            out=day.robot_path_out(route.visits[times.launch_visit].stop, times.customer),
            back=day.robot_path_back(times.customer, route.visits[times.rejoin_visit].stop),
        )
        for times in route.sorties
    )
    handovers = tuple(
        DriverDrop(
            index=times.customer,
            order=orders[times.customer],
            truck=number,
            times=times,
            leaves=call_at[times.visit],
            returns=call_at[times.visit],
            walk=day.door_stops[times.customer].walk,
        )
        for times in route.handovers
    )
    return Tour(number, route, calls, sorties, handovers, _events(calls, sorties, handovers))


def _calls(day: Day, route: RouteSchedule) -> tuple[Call, ...]:
    calls: list[Call] = []
    number = 0
    for stop, visits in groupby(route.visits, key=lambda visit: visit.stop):
        number += stop != DEPOT
        drive = day.truck_path(calls[-1].visits[0].stop, stop) if calls else None
        calls.append(Call(None if stop == DEPOT else number, day.sites[stop], drive, tuple(visits)))
    return tuple(calls)


def _events(
    calls: tuple[Call, ...], sorties: tuple[RobotDrop, ...], handovers: tuple[DriverDrop, ...]
) -> dict[Call, list[Event]]:
    """In order of time; at one instant, a robot is collected before it is launched again."""
    events: dict[Call, list[Event]] = {call: [] for call in calls}
    for sortie in sorties:
        events[sortie.returns].append(Event(sortie.times.rejoin, "collect", sortie))
    for handover in handovers:
        events[handover.leaves].append(Event(handover.times.start, "hand over", handover))
    for sortie in sorties:
        events[sortie.leaves].append(Event(sortie.times.launch, "launch", sortie))
    return {call: sorted(listed, key=lambda event: event.time) for call, listed in events.items()}
