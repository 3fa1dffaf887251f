"""Planned days on the demo streets, laid out by a fixed recipe so that the tests do not depend on the search."""

from dataclasses import replace
from functools import cache

import numpy as np

from trbot.model import Handover, Route
from trbot.model.assemble import assemble_plan, number_robots
from trbot.scenario import Order, PlannedDay, Scenario, Settings, order_problems, prepare
from trbot.streets import demo_town
from trbot.study import MODES, Comparison, Mode, Point, Sweep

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


def scenario(orders=ORDERS, name="Monday <i>$east$</i>", closures=(), **settings):
    chosen = Settings(**{"trucks": 2, "robots_per_truck": 2, "stop_count": 4, **settings})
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
    return {"scenario": planned.scenario, "plan": plan, "comparable_cost": cost + 200 * unserved, **figures}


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


def comparison():
    costs = zip(MODES, (210, 260, 150, 205.5), (0, 0, 1, 0), strict=True)
    modes = tuple(Mode(name=name, **_outcome(cost, left)) for name, cost, left in costs)
    return Comparison(scenario=mixed_day().scenario, modes=modes, verdict="Robots save €4.50 a day.")
