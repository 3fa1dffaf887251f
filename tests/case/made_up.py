"""Cases with made-up figures, which need no search."""

from dataclasses import replace
from datetime import date
from functools import cache

from tests.small_day import small_day
from trbot.case import WAYS, Case
from trbot.case.day_results import DayResult, Shift, WayResult
from trbot.case.factors import FACTORS, FactorResult
from trbot.case.whole_case import WayPlan
from trbot.case.working_ways import common_ground, with_robots
from trbot.model import Handover, Route
from trbot.model.assemble import assemble_plan
from trbot.scenario import prepare


def few_orders(count=4, **settings):
    """Light parcels in the suburb that may come at any time."""
    day = small_day("suburb")
    orders = [replace(order, weight_kg=5, earliest=None, deadline=None) for order in day.orders[:count]]
    return replace(day, orders=orders, stop_demand=(), settings=replace(day.settings, **{"stop_count": 3, **settings}))


def way(*hours, robots=0, unserved=0, on_time=0.97, extra=0):
    """Trucks that work these hours, at the default prices: 15 a day, 30 an hour, 4 h paid, 5 a robot and 5 a refit."""
    shifts = tuple(Shift(0, worked, max(4, worked)) for worked in hours)
    paid = sum(shift.paid_h for shift in shifts)
    robot_cost, supervision = len(hours) * (5 * robots + 5 * bool(robots)), 2 * robots * paid
    cost = 15 * len(hours) + 30 * paid + robot_cost + supervision + extra
    figures = {"robot_cost": robot_cost, "supervision": supervision, "by_robot": bool(robots) * 3}
    return WayResult(cost=cost, unserved=unserved, on_time=on_time, shifts=shifts, robots=(robots,), **figures)


def case_of(*pairs, scenario=None, **fields):
    """A finished case with a day for each (drivers, mix)."""
    days = tuple(
        DayResult(
            number=number,
            label=f"Day {number}",
            orders=4,
            drivers=drivers,
            waiting=replace(mix, cost=mix.cost + 30),
            moving=replace(mix, cost=mix.cost + 12),
            mix=mix,
            best=min(drivers, mix, key=lambda result: (result.unserved, result.cost)),
        )
        for number, (drivers, mix) in enumerate(pairs, 1)
    )
    usual = {"made_on": date(2027, 3, 15), "days_wanted": len(days), "measured_noise": 4, "fraction": 1}
    return Case(scenario=scenario or few_orders(), days=days, effort="1 s", **usual | fields)


def plans_for(scenario):
    """In every way, one truck whose driver goes from door to door."""
    plans, kinds = {}, len(scenario.settings.kinds)
    for name in (*WAYS, "mix"):
        day = prepare(with_robots(common_ground(scenario), (0 if name == "drivers" else 2,) * kinds))
        doors = [customer.door_stop for customer in day.instance.customers]
        route = Route((0, *doors, 0), handovers=tuple(Handover(index, index + 1) for index in range(len(doors))))
        plans[name] = WayPlan(day.scenario, assemble_plan(day.instance, [route]))
    return plans


@cache
def made_up_case():
    """Ten days on which robots drop one van of three, with a tornado chart and one break-even."""
    scenario = few_orders()
    pairs = [(way(5, 5, 4 + day / 10), way(4.5, 3.5, robots=3, extra=day)) for day in range(10)]
    case = case_of(*pairs, scenario=scenario, plans=plans_for(scenario), counts_tried=(((2,), 400.0), ((3,), 376.0)))
    factors = []
    for name, slope in (("driver_door_min", 80), ("parking_min", 9), ("robot_price", -0.004)):
        today, ends = FACTORS[name].value_in(scenario.settings), FACTORS[name].values_at((0.5, 2), scenario.settings)
        savings = tuple((value, case.saving.mean + slope * (value - today)) for value in sorted((today, *ends)))
        factors.append(FactorResult(name=name, today=today, ends=ends, savings=savings, is_searched=slope > 0))
    return replace(case, factors=tuple(factors))
