"""A plan's times and costs: the one source of every number that is shown or exported."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields

from trbot.model.instance import DEPOT, Customer, Instance
from trbot.model.plan import Plan, Route, Sortie, Unserved


@dataclass(frozen=True)
class Cost:
    """Money, by component."""

    truck_fixed: float = 0
    truck_driving: float = 0
    truck_standing: float = 0
    robot_driving: float = 0
    lateness: float = 0

    @property
    def total(self) -> float:
        return self.truck_fixed + self.truck_driving + self.truck_standing + self.robot_driving + self.lateness


@dataclass(frozen=True)
class VisitTimes:
    """The truck drives for `drive`, arrives, is `parked`, has `handed_over` its parcels, and leaves."""

    stop: int
    drive: float
    arrive: float
    parked: float
    handed_over: float
    leave: float

    @property
    def wait(self) -> float:
        """How long the truck waits here for robots."""
        return self.leave - self.handed_over


@dataclass(frozen=True)
class Delivery:
    """The parcel is at the door at `arrive`; the service runs from `start` to `finish`."""

    customer: int
    arrive: float
    start: float
    finish: float
    lateness: float

    @property
    def door_wait(self) -> float:
        return self.start - self.arrive


@dataclass(frozen=True)
class HandoverTimes(Delivery):
    visit: int


@dataclass(frozen=True)
class SortieTimes(Delivery):
    """The robot sets off at `launch`, reaches the kerb at `back`, and is on board at `rejoin`."""

    robot: int
    launch_visit: int
    rejoin_visit: int
    launch: float
    back: float
    rejoin: float
    travel: float

    @property
    def kerb_wait(self) -> float:
        return self.rejoin - self.back


@dataclass(frozen=True)
class RouteSchedule:
    start: float
    visits: tuple[VisitTimes, ...]
    sorties: tuple[SortieTimes, ...]  # in order of launch
    handovers: tuple[HandoverTimes, ...]  # in order of time
    load: float
    driving: float
    cost: Cost

    @property
    def end(self) -> float:
        return self.visits[-1].leave

    @property
    def deliveries(self) -> list[Delivery]:
        return sorted([*self.sorties, *self.handovers], key=lambda delivery: delivery.start)


@dataclass(frozen=True)
class Schedule:
    """Every arrival, launch, delivery, rejoin and wait, in seconds from the start of the shift."""

    routes: tuple[RouteSchedule, ...]
    unserved: tuple[Unserved, ...]
    cost: Cost

    @property
    def deliveries(self) -> list[Delivery]:
        return [delivery for route in self.routes for delivery in route.deliveries]

    @property
    def lateness(self) -> float:
        return sum(delivery.lateness for delivery in self.deliveries)

    @property
    def end(self) -> float:
        return max((route.end for route in self.routes), default=0)


def make_schedule(instance: Instance, plan: Plan) -> Schedule:
    """Time a plan that is known to keep the rules. `check_plan` checks first."""
    routes = tuple(schedule_route(instance, route) for route in plan.routes)
    return Schedule(routes, plan.unserved, _sum_costs(route.cost for route in routes))


def schedule_route(instance: Instance, route: Route) -> RouteSchedule:
    handovers_at, rejoins_at = defaultdict(list), defaultdict(list)
    for handover in route.handovers:
        handovers_at[handover.visit].append(handover.customer)
    for sortie in route.sorties:
        rejoins_at[sortie.rejoin].append(sortie)

    visits: list[VisitTimes] = []
    sorties: list[SortieTimes] = []
    handovers: list[HandoverTimes] = []
    clock, previous = float(route.start), DEPOT
    for index, stop in enumerate(route.visits):
        moved = stop != previous
        drive = float(instance.truck_time[previous, stop]) if moved else 0.0
        arrive = clock + drive
        clock = parked = arrive + (instance.fleet.stop_time if moved and stop != DEPOT else 0)
        for number in handovers_at[index]:
            customer = instance.customers[number]
            start, lateness = _service_start(customer, clock)
            handovers.append(HandoverTimes(number, clock, start, start + customer.driver_service, lateness, index))
            clock = handovers[-1].finish
        handed_over = clock
        for sortie in rejoins_at[index]:
            sorties.append(_time_sortie(instance, sortie, visits[sortie.launch], stop, parked))
            clock = max(clock, sorties[-1].back)
        visits.append(VisitTimes(stop, drive, arrive, parked, handed_over, clock))
        previous = stop

    sorties.sort(key=lambda sortie: (sortie.launch_visit, sortie.robot))
    driving, prices = sum(visit.drive for visit in visits), instance.costs
    cost = Cost(
        truck_fixed=prices.truck_fixed,
        truck_driving=prices.truck_driving * driving,
        truck_standing=prices.truck_standing * max(0, clock - route.start - driving),
        robot_driving=prices.robot_driving * sum(sortie.travel for sortie in sorties),
        lateness=prices.lateness * sum(delivery.lateness for delivery in [*sorties, *handovers]),
    )
    load = sum(instance.customers[number].weight for number in route.customers)
    return RouteSchedule(route.start, tuple(visits), tuple(sorties), tuple(handovers), load, driving, cost)


def _service_start(customer: Customer, arrive: float) -> tuple[float, float]:
    start = max(arrive, customer.earliest)
    return start, 0.0 if customer.deadline is None else max(0.0, start - customer.deadline)


def _time_sortie(instance: Instance, sortie: Sortie, launch: VisitTimes, stop: int, parked: float) -> SortieTimes:
    customer = instance.customers[sortie.customer]
    out = float(instance.robot_out[launch.stop, sortie.customer])
    home = float(instance.robot_back[sortie.customer, stop])
    start, lateness = _service_start(customer, launch.leave + out)
    finish = start + customer.robot_service
    return SortieTimes(
        customer=sortie.customer,
        arrive=launch.leave + out,
        start=start,
        finish=finish,
        lateness=lateness,
        robot=sortie.robot,
        launch_visit=sortie.launch,
        rejoin_visit=sortie.rejoin,
        launch=launch.leave,
        back=finish + home,
        rejoin=max(finish + home, parked),
        travel=out + home,
    )


def _sum_costs(costs: Iterable[Cost]) -> Cost:
    parts = list(costs)
    return Cost(**{part.name: sum(getattr(cost, part.name) for cost in parts) for part in fields(Cost)})
