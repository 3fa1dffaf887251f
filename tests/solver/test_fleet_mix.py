"""Fleets of plain vans and of trucks that carry robots."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from tests.solver.days import town_day
from trbot.solver import solve
from trbot.solver.fleet_mix import has_mixes_to_race, race_mixes
from trbot.solver.problem import make_task
from trbot.solver.run_control import RunControl
from trbot.solver.workers import Workers


def day_with_vans_and_robot_trucks(door_time):
    """Each vehicle is paid for a whole shift, and a van is the cheaper one to send out."""
    day = town_day(60, 30, trucks=3, robots_per_truck=6, shift=14_400, paid=14_400)
    doors = day.robot_out.argmin(axis=0).tolist()
    customers = tuple(
        replace(each, earliest=0, deadline=None, door_stop=door, driver_service=door_time)
        for each, door in zip(day.customers, doors, strict=True)
    )
    van = replace(day.fleet, trucks=6, robots_per_truck=0, costs=replace(day.costs, truck_fixed=10))
    return replace(day, customers=customers, other_fleets=(van,))


@pytest.mark.parametrize("count", [1, 2])
def test_a_robot_truck_replaces_vans_but_for_the_one_that_an_order_needs(count):
    day = day_with_vans_and_robot_trucks(door_time=700)
    day = replace(day, customers=(replace(day.customers[0], fleets=(1,)), *day.customers[1:]))
    with closing(Workers(make_task(day), RunControl(None, None, None), 8000, 1, count)) as workers:
        vans_only = replace(workers.whole_job(()), fleet_limits=np.array([0, 6]), hot=0.1, cold=0.01)
        vans = workers.run([vans_only], 0.04)[0].best
        assert len(vans.routes) >= 3
        assert has_mixes_to_race(workers)
        race_mixes(workers, replace(workers.whole_job(vans.routes), hot=0.1, cold=0.01))
    assert sorted(route.fleet for route in workers.best.routes) == [0, 1]
    assert workers.best.rank < (0, 0.75 * vans.cost)


def test_a_van_goes_out_where_it_does_the_day_alone():
    plan = solve(day_with_vans_and_robot_trucks(door_time=60), iterations=4000, workers=2).plan
    assert [route.fleet for route in plan.routes] == [1]
    assert not plan.unserved
