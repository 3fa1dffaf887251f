"""The model's timing rule for one route, on all random days at once. Limits are counted, not enforced."""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from trbot.delays.random_days import ByDay, RandomDays
from trbot.model.instance import TOLERANCE, Customer, Instance
from trbot.model.schedule import RoundTimes, RouteSchedule, TripTimes

# The first part of an event's key.
_DRIVE, _PARK, _RELOAD, _TO_DOOR, _SERVE, _FROM_DOOR, _LAUNCH, _REJOIN = range(8)


class ReplayedDoor(NamedTuple):
    """When a parcel is at its door, and when its service starts, on each day."""

    arrive: ByDay
    start: ByDay


def due_time(customer: Customer) -> float:
    """The last second at which a service starts on time; infinite for a customer with no window."""
    return min(math.inf if end is None else end for end in (customer.deadline, customer.latest))


class ReplayedRoute:
    """A route's times on each day. To try several starts at once, give them as a column: times gain that axis.

    `doors` holds each customer's times. `late_break` and `robot_overwait` say on which days those limits are passed.
    """

    def __init__(
        self, instance: Instance, timed: RouteSchedule, days: RandomDays, start: ArrayLike | None = None
    ) -> None:
        self._instance, self._timed, self._days = instance, timed, days
        self._fleet = instance.fleets[timed.fleet]
        self.start: ByDay = np.zeros(days.count) + np.asarray(timed.start if start is None else start)
        self.end = self.start  # the driver's clock, until the route is over
        self.doors: dict[int, ReplayedDoor] = {}
        self.driving, self.robot_travel = np.zeros(days.count), np.zeros(days.count)
        self.late_break, self.robot_overwait = np.zeros((2, *self.start.shape), dtype=bool)
        self._run()

    def late_orders(self) -> ByDay:
        """How many of the route's deliveries start after their window, on each day."""
        late = np.zeros(self.start.shape)
        for number, door in self.doors.items():
            if math.isfinite(due := due_time(self._instance.customers[number])):
                late += door.start > due + TOLERANCE
        return late

    def _run(self) -> None:
        timed, fleet = self._timed, self._fleet
        rounds, loads = {walked.visit: walked for walked in timed.rounds}, {load.visit: load for load in timed.loads}
        leaving, coming = defaultdict[int, list[TripTimes]](list), defaultdict[int, list[tuple[int, ByDay]]](list)
        for trip in timed.trips:
            leaving[trip.launch_visit].append(trip)
        previous, parked, calls = fleet.depot, self.start, Counter[int]()
        route_key = min((number for load in timed.loads for number in load.customers), default=0)
        for visit, planned in enumerate(timed.visits):
            calls[planned.stop] += 1
            place = (route_key, planned.stop, calls[planned.stop])
            if planned.stop != previous:
                parked = self._drive(planned.drive, planned.parked - planned.arrive, place)
            if visit in loads:
                reloading = fleet.reload_time * self._days.service(_RELOAD, *place) if visit else 0
                released = max((self._instance.customers[c].release for c in loads[visit].customers), default=0)
                self.end = np.maximum(self.end, released) + reloading
            if visit in rounds:
                self._walk_round(rounds[visit])
            if timed.driver_break and fleet.driver_break and visit == timed.driver_break.visit:
                self.late_break = self.end > fleet.driver_break.latest + TOLERANCE
                self.end = np.maximum(self.end, fleet.driver_break.earliest) + fleet.driver_break.time
            if visit in coming:
                self._rejoin(coming[visit], parked)
            for trip in leaving.get(visit, ()):
                coming[trip.rejoin_visit].append((trip.customers[0], self._launch(trip)))
            previous = planned.stop

    def _drive(self, drive: float, parking: float, place: tuple[int, ...]) -> ByDay:
        driven = drive * self._days.traffic * self._days.travel(_DRIVE, *place)
        self.driving += driven
        parked: ByDay = self.end + (driven + parking * self._days.service(_PARK, *place))
        self.end = parked
        return parked

    def _walk_round(self, walked: RoundTimes) -> None:
        linked = (False, *(not via_truck for via_truck in walked.via_truck))
        for number, leg, is_linked in zip(walked.customers, walked.legs, linked, strict=False):
            arrive = self.end + leg * self._days.travel(_TO_DOOR, number)
            service = self._instance.customers[number].driver_service
            self.end = self._serve(number, arrive, service, next_door=is_linked and leg == 0)
        self.end = self.end + walked.legs[-1] * self._days.travel(_FROM_DOOR, walked.customers[-1])

    def _serve(self, number: int, arrive: ByDay, service: float, *, next_door: bool) -> ByDay:
        """Note the delivery, and return when its service ends."""
        start, shorter = _next_opening(self._instance.customers[number], arrive), self._instance.same_door_service
        self.doors[number] = ReplayedDoor(arrive, start)
        lasts = (
            np.where(start == arrive, min(service, shorter), service) if next_door and shorter is not None else service
        )
        return start + lasts * self._days.service(_SERVE, number)

    def _launch(self, trip: TripTimes) -> ByDay:
        """Move the driver's clock to the robot's departure, and return when the robot reaches its kerb."""
        customers, patience = trip.customers, self._fleet.robot_wait
        self.end = self.end + self._fleet.launch_time * self._days.service(_LAUNCH, customers[0])
        if patience is not None:
            opening = _next_opening(self._instance.customers[customers[0]], self.end + trip.legs[0])
            self.end = np.maximum(self.end, opening - trip.legs[0] - patience)
        time = self.end
        for position, (number, leg) in enumerate(zip(customers, trip.legs, strict=False)):
            arrive = time + self._robot_leg(leg, _TO_DOOR, number)
            service = self._instance.customers[number].robot_service
            time = self._serve(number, arrive, service, next_door=position > 0 and leg == 0)
            self._note_wait(self.doors[number].start - arrive)
        back: ByDay = time + self._robot_leg(trip.legs[-1], _FROM_DOOR, customers[-1])
        return back

    def _robot_leg(self, planned: float, *key: int) -> ByDay:
        seconds = planned * self._days.travel(*key)
        self.robot_travel += seconds
        return seconds

    def _rejoin(self, robots: list[tuple[int, ByDay]], parked: ByDay) -> None:
        in_order = np.sort([back for _, back in robots], axis=0)
        self._note_wait(parked - in_order[0])
        for (number, _), back in zip(robots, in_order, strict=True):
            self.end = np.maximum(self.end, back) + self._fleet.rejoin_time * self._days.service(_REJOIN, number)

    def _note_wait(self, seconds: ByDay) -> None:
        if self._fleet.robot_wait is not None:
            self.robot_overwait |= seconds > self._fleet.robot_wait + TOLERANCE


def _next_opening(customer: Customer, time: ByDay) -> ByDay:
    time = np.maximum(time, customer.earliest) if customer.earliest else time
    for closes, reopens in sorted(customer.closed):
        time = np.where((closes + TOLERANCE < time) & (time < reopens), reopens, time)
    return time
