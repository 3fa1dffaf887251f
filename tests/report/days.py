"""Planned days on the demo streets, laid out by a fixed recipe so that the tests do not depend on the search."""

from dataclasses import replace
from functools import cache

import numpy as np

from tests.small_day import small_day
from trbot.model import Handover, Route
from trbot.model.assemble import assemble_plan, number_robots
from trbot.scenario import (
    Depot,
    LeftOutRow,
    Order,
    PlannedDay,
    Scenario,
    Settings,
    VehicleKind,
    order_problems,
    prepare,
    with_depots,
)
from trbot.streets import demo_town
from trbot.study import Point, Sweep

HOUR = 3600
DEPOT = (60.1752, 24.9500)
ODD_NAMES = (
    "<b onmouseover=alert(1)>Kiosk</b>",
    "Bar `Nova` ${2+2}",
    "{{ 7*7 }} Oy {nb}",
    "=1+1",
    "Back\\slash </script>",
    'Café "Å" Жуков 咖啡馆',
    "**Bold** [x](y) :red[z] $x^2$",
)
ORDERS = (
    Order("A-1", 60.170596, 24.947862, 2.5, name=ODD_NAMES[0], extra={"Phone": "+358 40 123", "Value": 12.5}),
    Order("A-2", 60.167964, 24.940374, 1, deadline=8 * HOUR + 60, name=ODD_NAMES[1], extra={"Status": "paid"}),
    Order("A-3", 60.166414, 24.945661, 8, 9 * HOUR, 11 * HOUR, name=ODD_NAMES[2], address="Korkeavuorenkatu 47"),
    Order("=A4", 60.167964, 24.938214, 4.25, name=ODD_NAMES[3]),
    Order("007", 60.169727, 24.94798, 3, name=ODD_NAMES[4]),
    Order("$x_6$", 60.166007, 24.947268, 14, name=ODD_NAMES[5]),
    Order("A-7", 60.168797, 24.945955, 0.5, earliest=8 * HOUR, name=ODD_NAMES[6]),
    Order("A-8", 60.1690, 24.9460, 900, name="Piano"),
)
# `laid_out` knows nothing of breaks, of how long a robot may stand, or of walks from one stop to several doors.
_PLAIN = {"break_min": 0, "robot_wait_min": None, "walk_max_m": 0, "windows": "priced"}


def scenario(orders=ORDERS, name="Monday <i>$east$</i>", closures=(), **settings):
    chosen = Settings(**{"trucks": 2, "robots_per_truck": 2, "stop_count": 4, **_PLAIN, **settings})
    return Scenario(demo_town("helsinki"), DEPOT, orders, closures=closures, settings=chosen, name=name)


@cache
def mixed_day():
    """Two trucks; six orders by robot and one by a driver; one late and one too heavy to serve."""
    return laid_out(scenario())


def laid_out(scenario):
    """Deal the orders out from west to east. Robots leave from their nearest stop and rejoin at the truck's next."""
    day = prepare(scenario)
    servable = sorted(set(range(len(scenario.orders))) - set(order_problems(day)), key=lambda n: scenario.orders[n].lon)
    shares = np.array_split(servable, scenario.settings.trucks) if servable else []
    return PlannedDay(day, assemble_plan(day.instance, [_route(day.instance, share.tolist()) for share in shares]))


def _route(instance, customers):
    visits, trips, handovers = [0], [], []
    doors = {number: instance.customers[number].door_stop for number in customers}
    nearest = {n: int(np.argmin(instance.robot_out[:, n])) if doors[n] is None else doors[n] for n in customers}
    customers.sort(key=lambda number: (instance.customers[number].earliest, nearest[number]))
    waiting = []
    for number in [*(number for number in customers if doors[number] is None), None]:
        stop = visits[-1] if number is None else nearest[number]
        if number is None or stop != visits[-1] or len(waiting) == instance.fleet.robots_per_truck:
            trips += [(each, len(visits) - 1, len(visits)) for each in waiting]
            visits.append(stop)
            waiting = []
        waiting.append(number)
    for number in (number for number in customers if doors[number] is not None):
        handovers.append(Handover(number, len(visits)))
        visits.append(doors[number])
    return Route((*visits, 0), number_robots(trips), tuple(handovers))


def _outcome(cost, unserved):
    planned = mixed_day()
    plan = replace(planned.plan, cost=cost, unserved=planned.plan.unserved * unserved)
    figures = {"lateness": 90, "late_orders": 1, "finish": 10 * HOUR, "seconds_to_best": cost / 1000}
    return {
        "scenario": planned.scenario,
        "plan": plan,
        "cost": cost,
        **figures,
    }


def trucks_sweep():
    """Given out of order. One truck is the cheapest only because it leaves two orders out."""
    found = [(3, 230.004, 0), (1, 120.5, 2), (2, 250.126, 0)]
    points = tuple(Point(values={"trucks": trucks}, **_outcome(cost, left)) for trucks, cost, left in found)
    advice = "Use 2 trucks: a third saves $20 <b>a day</b>, not $200."
    return Sweep(
        scenario=mixed_day().scenario, axes={"trucks": (3, 1, 2)}, points=points, advice=advice, recommended=points[2]
    )


def grid_sweep():
    axes = {"trucks": (1, 2, 3), "stops": (9, 21)}
    points = tuple(
        Point(values={"trucks": trucks, "stops": stops}, **_outcome(300 - 20 * trucks - stops, int(trucks == 1)))
        for trucks in axes["trucks"]
        for stops in axes["stops"]
    )
    return Sweep(scenario=mixed_day().scenario, axes=axes, points=points, advice="Use 2 trucks.", recommended=points[3])


def full_scenario(**settings):
    """Two kinds of vehicle and two depots, one outside the map and one not confirmed, with every rule for orders."""
    rules = {
        0: {"delivered_by": "driver", "volume_m3": 0.04, "extra": {"Door code": "4711"}},
        1: {"earliest": 8 * HOUR, "deadline": 9 * HOUR, "more_windows": [(13 * HOUR, 15 * HOUR)], "priority": 2},
        2: {"approximate": "The map has no 12 B; placed at 12."},
        3: {"courier_cost": 6.5},
        4: {"weight_kg": 900},
    }
    orders = sorted(small_day().orders, key=lambda order: order.lat)[:26]
    plain = {"earliest": None, "deadline": None, "weight_kg": 2.5}
    orders = [replace(order, **plain | rules.get(number, {})) for number, order in enumerate(orders)]
    orders.append(replace(orders[0], id="Twin", extra={}))
    chosen = {"vehicle_name": "Van", "trucks": 1, "robots_per_truck": 2, "robot_parcels": 3, "stop_count": 5}
    chosen |= {"driver_delivers": "cheaper", "break_from_h": 0.5, "break_by_h": 2, "date": "2027-03-15"}
    chosen |= {"break_min": 30, "walk_max_m": 200, "windows": "on_time_first"}
    bike = VehicleKind(vehicle_name="Bike <b>", trucks=2, robots_per_truck=0, depot_name="Hub", break_min=0)
    dropped = [LeftOutRow("monday.csv", row, f"X-{row}", "Its weight is not a number.") for row in (7, 9)]
    day = replace(scenario(orders, name="Full day", **chosen | settings), left_out=dropped)
    depots = [Depot("Warehouse", 60.23, 24.97), Depot("Hub", 60.1665, 24.9440, confirmed=False)]
    return with_depots(day, depots, [day.settings.kinds[0], replace(bike, start=day.settings.start)])


@cache
def full_day(**settings):
    """Van 1 sends robots on trips of three doors, takes a break, reloads and walks; the second bike only walks.

    One order is sent by courier and one is too heavy. The bike's last order is due just as it gets there.
    """
    loose = full_scenario(**settings)
    first = _with_every_rule(loose)
    last = first.schedule.routes[1].handovers[-1]
    deadline = loose.settings.day_start + last.start + 1
    orders = [replace(o, deadline=deadline) if n == last.customer else o for n, o in enumerate(loose.orders)]
    return _with_every_rule(replace(loose, orders=orders))


def _with_every_rule(scenario):
    day = prepare(scenario)
    instance, waiting = day.instance, [0, len(scenario.orders) - 1, 1, 2, *range(5, 14)]
    by_robot = sorted(range(14, 20), key=lambda number: scenario.orders[number].lon)
    trips = [by_robot[:3], by_robot[3:]]
    launch, rejoin = np.argsort(instance.robot_out[:, by_robot].sum(axis=1))[:2].tolist()
    stops, handovers = _rounds(instance, list(range(20, 26)), first_visit=4)
    sorties = number_robots((trip, 1, 2) for trip in trips)
    van = Route((0, launch, rejoin, 0, *stops, 0), sorties, handovers, reloads=(3,), break_visit=2)
    stops, handovers = _rounds(instance, waiting, first_visit=1)
    return PlannedDay(day, assemble_plan(instance, [van, Route((1, *stops, 1), (), handovers, fleet=1, truck=1)]))


def _rounds(instance, waiting, first_visit):
    """Park at the first door that is left, and walk to those within reach of there."""
    stops, handovers = [], []
    while waiting:
        stops.append(instance.customers[waiting[0]].door_stop)
        near = [n for n in waiting if n == waiting[0] or (stops[-1], n) in instance.walk_out_times][:5]
        handovers += [Handover(number, first_visit + len(stops) - 1) for number in near]
        waiting = [number for number in waiting if number not in near]
    return stops, tuple(handovers)
