"""The timing rule: one route, visit by visit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from typing import Any, NamedTuple

from trbot.model.instance import Instance
from trbot.model.legs import load_contents, round_legs, trip_legs, weight_and_volume
from trbot.model.plan import Route
from trbot.model.route_times import (
    Activity,
    ActivityKind,
    BreakTimes,
    Cost,
    HandoverTimes,
    LoadTimes,
    RoundTimes,
    RouteSchedule,
    SortieTimes,
    TripTimes,
    VisitTimes,
)

_known_schedules = ContextVar[dict[tuple[Instance, Route, bool], RouteSchedule] | None]("schedules", default=None)


def schedule_route(instance: Instance, route: Route) -> RouteSchedule:
    """Time and price one route whose indices and links are sound. Limits on times and loads are not checked."""
    if (known := _known_schedules.get()) is None:
        return _RouteTimer(instance, route).run()
    if (timed := known.get(key := (instance, route, route.start_unset))) is None:
        timed = known[key] = _RouteTimer(instance, route).run()
    return timed


@contextmanager
def remembering_schedules() -> Iterator[None]:
    """Time each route only once within the block. Checking, judging and pricing a plan all need its times."""
    token = _known_schedules.set({})
    try:
        yield
    finally:
        _known_schedules.reset(token)


class _RobotOut(NamedTuple):
    """A trip that has been launched and has not yet rejoined. `doors` are the fields of each `Delivery`."""

    back: float
    position: int  # among the route's launches
    robot: int
    launch_visit: int
    loading: float
    launch: float
    legs: tuple[float, ...]
    doors: list[dict[str, Any]]


class _RouteTimer:
    """Follows the driver's clock through a route, and notes what happens."""

    def __init__(self, instance: Instance, route: Route) -> None:
        self.instance, self.route = instance, route
        self.fleet, self.prices = instance.fleets[route.fleet], instance.prices(route.fleet)
        self.start = route.start_time(self.fleet.opens)
        self.clock = self.at_kerb_since = float(self.start)
        self.visit, self.launched = 0, 0
        self.cargo, self.on_foot = load_contents(route), route.rounds
        self.leaving: dict[int, list[tuple[int, int, list[int]]]] = defaultdict(list)
        for (launch, rejoin, robot), customers in route.trips.items():
            self.leaving[launch].append((rejoin, robot, customers))
        self.coming: dict[int, list[_RobotOut]] = defaultdict(list)
        self.activities: list[Activity] = []
        self.rounds: list[RoundTimes] = []
        self.trips: dict[int, TripTimes] = {}
        self.loads: list[LoadTimes] = []
        self.driver_break: BreakTimes | None = None

    def run(self) -> RouteSchedule:
        steps = pairwise([self.fleet.depot, *self.route.visits])
        visits = tuple(self._make_visit(visit, *step) for visit, step in enumerate(steps))
        trips = tuple(self.trips[position] for position in range(self.launched))
        by_robot = sorted(trips, key=lambda trip: (trip.launch_visit, trip.robot))
        sorties = tuple(delivery for trip in by_robot for delivery in trip.deliveries)
        handovers = tuple(delivery for walked in self.rounds for delivery in walked.deliveries)
        driving, duration = sum(visit.drive for visit in visits), self.clock - self.start
        cost = Cost(
            truck_fixed=self.prices.truck_fixed,
            truck_driving=self.prices.truck_driving * driving,
            truck_standing=self.prices.truck_standing * max(0, max(duration, self.fleet.paid) - driving),
            robot_driving=self.prices.robot_driving * sum(sortie.travel for sortie in sorties),
            lateness=sum(delivery.penalty for delivery in [*sorties, *handovers]),
        )
        return RouteSchedule(
            start=self.start,
            visits=visits,
            sorties=sorties,
            handovers=handovers,
            load=max(load.weight for load in self.loads),
            driving=driving,
            cost=cost,
            fleet=self.route.fleet,
            truck=self.route.truck or 0,
            rounds=tuple(self.rounds),
            trips=trips,
            loads=tuple(self.loads),
            driver_break=self.driver_break,
            paid_idle=max(0.0, self.fleet.paid - duration),
            activities=tuple(self.activities),
        )

    def _until(self, end: float, kind: ActivityKind, customer: int | None = None, robot: int | None = None) -> float:
        """Keep the driver at this activity until `end`, unless that has passed. Returns the clock."""
        if end > self.clock:
            self.activities.append(Activity(kind, self.clock, end, self.visit, customer, robot))
            self.clock = end
        return self.clock

    def _make_visit(self, visit: int, previous: int, stop: int) -> VisitTimes:
        self.visit, fleet = visit, self.fleet
        drive = float(self.instance.roads(self.route.fleet)[previous, stop]) if stop != previous else 0.0
        arrive = parked = self._until(self.clock + drive, "drive")
        if stop != previous:
            parked = self.at_kerb_since = self._until(arrive + (fleet.stop_time if stop != fleet.depot else 0), "park")
        if visit in self.cargo:
            self._load(self.cargo[visit])
        if visit in self.on_foot:
            self._walk_round(stop, self.on_foot[visit])
        handed_over = self.clock
        if visit == self.route.break_visit:
            self._take_break()
        resting = self.clock - handed_over
        for robot_out in sorted(self.coming[visit]):
            self._rejoin(robot_out, parked)
        for rejoin, robot, customers in self.leaving[visit]:
            self.coming[rejoin].append(self._launch(robot, stop, customers, self.route.visits[rejoin]))
        handling = len(self.coming[visit]) * fleet.rejoin_time + len(self.leaving[visit]) * fleet.launch_time
        return VisitTimes(stop, drive, arrive, parked, handed_over, self.clock, resting, handling)

    def _load(self, customers: list[int]) -> None:
        start, released = self.clock, max((self.instance.customers[c].release for c in customers), default=0)
        ready = self._until(released, "release_wait")
        finish = self._until(ready + (self.fleet.reload_time if self.visit else 0), "reload")
        size = weight_and_volume(self.instance, customers)
        self.loads.append(LoadTimes(self.visit, start, ready, finish, tuple(customers), *size))

    def _walk_round(self, stop: int, customers: list[int]) -> None:
        start, legs, deliveries = self.clock, round_legs(self.instance, stop, customers), []
        links = [self.instance.walk_between_times.get(pair) for pair in pairwise(customers)]
        for number, leg, link in zip(customers, legs, [None, *links], strict=False):
            arrive = self._until(self.clock + leg, "walk", number)
            door = self._serve(number, arrive, self.instance.customers[number].driver_service, next_door=link == 0)
            deliveries.append(HandoverTimes(**door, visit=self.visit))
            self._until(door["start"], "door_wait", number)
            self._until(door["finish"], "service", number)
        end = self._until(self.clock + legs[-1], "walk")
        via_truck, size = tuple(link is None for link in links), weight_and_volume(self.instance, customers)
        self.rounds.append(RoundTimes(self.visit, stop, start, end, tuple(deliveries), legs, via_truck, *size))

    def _serve(self, number: int, arrive: float, service: float, *, next_door: bool) -> dict[str, Any]:
        """The fields of a `Delivery`. `next_door` is true if a link of 0 s leads here from the customer before."""
        customer = self.instance.customers[number]
        start = customer.next_opening(arrive)
        same_door = next_door and start == arrive
        if same_door and self.instance.same_door_service is not None:
            service = min(service, self.instance.same_door_service)
        lateness = 0.0 if customer.deadline is None else max(0.0, start - customer.deadline)
        price = self.prices.lateness if customer.lateness is None else customer.lateness
        times = {"arrive": arrive, "start": start, "finish": start + service, "lateness": lateness}
        return {"customer": number, **times, "penalty": price * lateness, "same_door": same_door}

    def _take_break(self) -> None:
        if (rule := self.fleet.driver_break) is not None:
            start = self._until(rule.earliest, "break_wait")
            self.driver_break = BreakTimes(self.visit, start, self._until(start + rule.time, "break"))

    def _launch(self, robot: int, stop: int, customers: Sequence[int], rejoin_stop: int) -> _RobotOut:
        legs, loading = trip_legs(self.instance, self.fleet, stop, customers, rejoin_stop), self.clock
        self._until(loading + self.fleet.launch_time, "launch", customers[0], robot)
        if self.fleet.robot_wait is not None:
            opening = self.instance.customers[customers[0]].next_opening(self.clock + legs[0])
            if opening > self.clock + legs[0]:
                self._until(opening - legs[0] - self.fleet.robot_wait, "hold", customers[0], robot)
        time, doors = self.clock, list[dict[str, Any]]()
        for number, leg in zip(customers, legs, strict=False):
            service = self.instance.customers[number].robot_service
            doors.append(self._serve(number, time + leg, service, next_door=leg == 0 and bool(doors)))
            time = doors[-1]["finish"]
        self.launched += 1
        return _RobotOut(time + legs[-1], self.launched - 1, robot, self.visit, loading, self.clock, legs, doors)

    def _rejoin(self, trip: _RobotOut, parked: float) -> None:
        take_in = self._until(trip.back, "robot_wait", robot=trip.robot)
        aboard = self._until(take_in + self.fleet.rejoin_time, "rejoin", robot=trip.robot)
        shared: dict[str, Any] = {"robot": trip.robot, "launch_visit": trip.launch_visit, "rejoin_visit": self.visit}
        shared |= {"launch": trip.launch, "back": trip.back}
        travels = [*trip.legs[:-2], trip.legs[-2] + trip.legs[-1]]
        deliveries = tuple(
            SortieTimes(**door, **shared, rejoin=max(trip.back, parked), travel=travel)
            for door, travel in zip(trip.doors, travels, strict=True)
        )
        weight, volume = weight_and_volume(self.instance, (delivery.customer for delivery in deliveries))
        self.trips[trip.position] = TripTimes(
            **shared,
            deliveries=deliveries,
            legs=trip.legs,
            loading=trip.loading,
            kerb_wait=max(0.0, self.at_kerb_since - trip.back),
            take_in=take_in,
            aboard=aboard,
            weight=weight,
            volume=volume,
        )
