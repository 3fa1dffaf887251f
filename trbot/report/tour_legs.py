"""The paths of a truck's drives, its robots' trips and its driver's rounds, each with the time that it is begun."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from trbot.model.schedule import Delivery, RoundTimes, RouteSchedule, TripTimes
from trbot.report.tour_parts import TimedLeg
from trbot.scenario import Day, Site
from trbot.streets import Path

Paths = dict[tuple[int, int, int], Path]


def drive_paths(day: Day, routes: Sequence[RouteSchedule]) -> Paths:
    """Every drive, by its two stops and its fleet. The longest from each stop comes first: its search serves all."""
    steps = ((a.stop, b.stop, route.fleet) for route in routes for a, b in pairwise(route.visits) if a.stop != b.stop)
    drives = sorted(set(steps), key=lambda step: (step[2], step[0], -day.instance.roads(step[2])[step[:2]]))
    return {drive: day.truck_path(*drive) for drive in drives}


def robot_paths(day: Day, routes: Sequence[RouteSchedule]) -> Paths:
    """Every way that a robot takes between a stop and a door, by stop, customer and fleet. All lead to the door."""
    doors_from: dict[tuple[int, int], dict[int, None]] = defaultdict(dict)
    for route in routes:
        for trip in route.trips:
            for visit, delivery in ((trip.launch_visit, trip.deliveries[0]), (trip.rejoin_visit, trip.deliveries[-1])):
                doors_from[route.visits[visit].stop, route.fleet][delivery.customer] = None
    return {
        (stop, customer, fleet): path
        for (stop, fleet), customers in doors_from.items()
        for customer, path in zip(customers, day.robot_paths_out(stop, list(customers), fleet), strict=True)
    }


def drive_legs(drive: Path, origin: Site, destination: Site, start: float) -> tuple[TimedLeg, ...]:
    """A drive, cut where it enters or leaves the map. Outside the map it is one straight segment and one stretch."""
    first, last = int(origin.approach is not None), len(drive.points) - 1 - int(destination.approach is not None)
    stretches = drive.stretches[first : len(drive.stretches) - int(destination.approach is not None)]

    def part(begin: int, end: int, metres: float) -> Path:
        return Path(drive.points[begin : end + 1], drive.times[begin : end + 1] - drive.times[begin], metres, ())

    legs = [TimedLeg("approach", part(0, 1, origin.approach.metres), start)] if origin.approach else []
    if last > first:
        streets = replace(part(first, last, sum(stretch.metres for stretch in stretches)), stretches=stretches)
        legs.append(TimedLeg("route", streets, start + float(drive.times[first])))
    if destination.approach:
        outside = part(last, last + 1, destination.approach.metres)
        legs.append(TimedLeg("approach", outside, start + float(drive.times[last])))
    return tuple(legs)


def trip_paths(day: Day, route: RouteSchedule, trip: TripTimes, from_stops: Paths) -> tuple[TimedLeg, ...]:
    """A robot's legs: to its first door, from door to door, and back to the truck."""
    orders, first, last = day.scenario.orders, trip.deliveries[0], trip.deliveries[-1]
    launch, meeting = route.visits[trip.launch_visit].stop, route.visits[trip.rejoin_visit].stop
    dispatch = from_stops[launch, first.customer, route.fleet]
    legs = [TimedLeg("dispatch", dispatch, trip.launch, orders[first.customer])]
    for (before, after), seconds in zip(pairwise(trip.deliveries), trip.legs[1:], strict=False):
        if seconds:
            onward = day.robot_path_between(before.customer, after.customer, route.fleet)
            legs.append(TimedLeg("onward", onward, before.finish, orders[after.customer]))
    rendezvous = from_stops[meeting, last.customer, route.fleet].reversed()
    return (*legs, TimedLeg("rendezvous", rendezvous, last.finish, orders[last.customer]))


def round_walks(day: Day, walked: RoundTimes) -> tuple[TimedLeg, ...]:
    """The driver's legs: to the first door, from door to door or by way of the truck, and back."""
    legs = [_walk_out(day, walked.stop, walked.deliveries[0])]
    for (before, after), via_truck, seconds in zip(
        pairwise(walked.deliveries), walked.via_truck, walked.legs[1:], strict=False
    ):
        if via_truck and day.door_numbers[before.customer] != day.door_numbers[after.customer]:
            legs += [_walk_back(day, walked.stop, before), _walk_out(day, walked.stop, after)]
        elif seconds and (path := day.walk_path_between(before.customer, after.customer)):
            legs.append(TimedLeg("walk", path, before.finish, day.scenario.orders[after.customer]))
    return (*legs, _walk_back(day, walked.stop, walked.deliveries[-1]))


def _walk_out(day: Day, stop: int, delivery: Delivery) -> TimedLeg:
    """From an order's own door stop, the schedule may count the walk as part of the time at the door."""
    path = day.walk_path(stop, delivery.customer)
    seconds = day.instance.walk_from_stop(stop, delivery.customer)
    start = delivery.arrive - seconds if seconds else delivery.start
    return TimedLeg("walk", path, start, day.scenario.orders[delivery.customer])


def _walk_back(day: Day, stop: int, delivery: Delivery) -> TimedLeg:
    path = day.walk_path(stop, delivery.customer).reversed()
    seconds = day.instance.walk_from_stop(stop, delivery.customer)
    start = delivery.finish if seconds else delivery.finish - path.seconds
    return TimedLeg("walk", path, start, day.scenario.orders[delivery.customer])
