from dataclasses import replace

import numpy as np

from tests.model.tiny import BUSY_ROUTE, ROUTE, busy, tiny
from trbot.model import Handover, Sortie
from trbot.model.assemble import assemble_plan
from trbot.model.carrying import carry_over, match_plan, refit_plan


def test_a_plan_follows_its_stops_and_customers_to_new_places_and_keeps_its_truck():
    day, order = tiny(trucks=3), [0, 2, 1]
    plan = assemble_plan(day, [replace(ROUTE, truck=2)])
    shuffled = replace(
        day,
        stops=tuple(day.stops[index] for index in order),
        customers=(replace(day.customers[1], door_stop=1), day.customers[0]),
        truck_time=day.truck_time[np.ix_(order, order)],
        robot_out=day.robot_out[order, ::-1],
        robot_back=day.robot_back[::-1, order],
    )
    refitted = refit_plan(shuffled, plan)
    assert refitted.routes == (
        replace(ROUTE, visits=(0, 2, 1, 0), sorties=(Sortie(1, 0, 1, 2),), handovers=(Handover(0, 2),), truck=2),
    )
    assert refitted.cost == plan.cost


def test_a_customer_who_is_gone_is_dropped_and_a_new_one_is_unserved():
    plan, day = assemble_plan(tiny(), [ROUTE]), tiny()
    refitted = refit_plan(replace(day, customers=(replace(day.customers[0], id="z"), day.customers[1])), plan)
    assert (refitted.routes[0].customers, [left.customer for left in refitted.unserved]) == ([1], [0])


def test_a_plan_that_lacks_a_stop_or_breaks_a_rule_is_not_refitted():
    plan, day = assemble_plan(tiny(), [ROUTE]), tiny()
    assert carry_over(replace(day, stops=(*day.stops[:2], replace(day.stops[2], id="moved"))), plan) is None
    assert refit_plan(tiny(capacity=15), plan) is None


def test_robots_are_numbered_anew_for_a_truck_that_carries_fewer():
    plan = assemble_plan(tiny(robots_per_truck=4), [replace(ROUTE, sorties=(Sortie(0, 3, 1, 2),))])
    assert refit_plan(tiny(), plan).routes[0].sorties == ROUTE.sorties


def test_a_route_follows_its_fleet_when_another_is_removed_or_it_is_renamed():
    plan, day = assemble_plan(busy(), [BUSY_ROUTE]), busy((4, {"fleets": None}))
    alone = refit_plan(replace(day, fleet=day.fleets[1], other_fleets=()), plan)
    assert (alone.routes[0].fleet, alone.cost) == (0, plan.cost)
    assert match_plan(busy(name="Lorry"), plan).fleets == {0: 0, 1: 1}
