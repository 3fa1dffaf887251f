"""From a planned day to its tours: named trucks, numbered robots and stops, and each leg with its real path."""

import functools
import weakref
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from trbot.errors import InputError
from trbot.model.schedule import RoundTimes, RouteSchedule, TripTimes
from trbot.report.driver_tasks import tasks_by_visit
from trbot.report.formatting import counted
from trbot.report.tour_legs import Paths, drive_legs, drive_paths, robot_paths, round_walks, trip_paths
from trbot.report.tour_parts import Call, DriverTask, Drop, Subtour, TimedLeg, Tour
from trbot.scenario import Day, PlannedDay

__all__ = ["Call", "DriverTask", "Drop", "Subtour", "TimedLeg", "Tour", "drops", "per_plan", "tours"]

T = TypeVar("T")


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
    """Every truck's tour, or only that of the plan's `truck`-th route, counted from 1."""
    every = _tours(planned)
    if truck is None:
        return every
    if not 1 <= truck <= len(every):
        remedy = f"Choose a number from 1 to {len(every)}." if every else "Leave the truck out."
        raise InputError(f"There is no truck {truck}: the plan uses {counted(len(every), 'truck')}. {remedy}")
    return (every[truck - 1],)


def drops(planned: PlannedDay, truck: int | None = None) -> list[Drop]:
    """The deliveries of every truck, or of one, truck by truck in order of time."""
    return [drop for tour in tours(planned, truck) for drop in tour.drops]


@per_plan
def _tours(planned: PlannedDay) -> tuple[Tour, ...]:
    day, routes = planned.day, planned.schedule.routes
    drives, from_stops = drive_paths(day, routes), robot_paths(day, routes)
    return tuple(_tour(day, n, route, _calls(day, route, drives), from_stops) for n, route in enumerate(routes, 1))


def _tour(day: Day, number: int, route: RouteSchedule, calls: tuple[Call, ...], from_stops: Paths) -> Tour:
    kind = day.scenario.settings.kinds[route.fleet]
    call_at = [call for call in calls for _ in call.visits]
    rounds, trips = tuple(_rounds(day, number, route, call_at)), tuple(_trips(day, number, route, call_at, from_stops))
    tasks: dict[Call, list[DriverTask]] = {call: [] for call in calls}
    at_visit = tasks_by_visit(route, [*rounds, *trips])
    for visit, call in enumerate(call_at):
        tasks[call] += at_visit[visit]
    return Tour(number, f"{kind.vehicle_name} {route.truck + 1}", kind, route, calls, rounds, trips, tasks)


def _calls(day: Day, route: RouteSchedule, drives: Paths) -> tuple[Call, ...]:
    calls: list[Call] = []
    depot, number = day.instance.fleets[route.fleet].depot, 0
    for stop, group in groupby(route.visits, key=lambda visit: visit.stop):
        visits, site = tuple(group), day.sites[stop]
        number += stop != depot
        drive = drives[calls[-1].visits[0].stop, stop, route.fleet] if calls else None
        legs = drive_legs(drive, calls[-1].site, site, calls[-1].leave) if drive else ()
        calls.append(Call(None if stop == depot else number, site, drive, visits, legs))
    return tuple(calls)


def _rounds(day: Day, truck: int, route: RouteSchedule, call_at: Sequence[Call]) -> Iterator[Subtour]:
    for number, times in enumerate(route.rounds, 1):
        legs, call = round_walks(day, times), call_at[times.visit]
        its_drops = _drops(day, (truck, number), times, legs, (call, call))
        yield Subtour(number, times, its_drops, legs, times.start, times.end)


def _trips(day: Day, truck: int, route: RouteSchedule, call_at: Sequence[Call], from_stops: Paths) -> Iterator[Subtour]:
    made = Counter[int]()
    for times in route.trips:
        made[times.robot] += 1
        number, legs = made[times.robot], trip_paths(day, route, times, from_stops)
        calls = call_at[times.launch_visit], call_at[times.rejoin_visit]
        its_drops = _drops(day, (truck, number), times, legs, calls)
        yield Subtour(number, times, its_drops, legs, times.launch, times.take_in)


def _drops(
    day: Day,
    numbers: tuple[int, int],
    times: RoundTimes | TripTimes,
    legs: Sequence[TimedLeg],
    calls: tuple[Call, Call],
) -> tuple[Drop, ...]:
    """`numbers` are the truck's and the subtour's, and `calls` are where it leaves and meets the truck."""
    truck, subtour = numbers
    robot = times.robot + 1 if isinstance(times, TripTimes) else None
    found = []
    for position, delivery in enumerate(times.deliveries, 1):
        order = day.scenario.orders[delivery.customer]
        metres = sum(leg.path.metres for leg in legs if leg.order is order)
        found.append(Drop(delivery.customer, order, truck, delivery, *calls, robot, subtour, position, metres))
    return tuple(found)
