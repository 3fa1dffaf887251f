"""Varying an assumption, and finding where the saving is nil."""

from dataclasses import replace

import pytest

from tests.case.made_up import few_orders
from trbot.case.factors import FACTORS, FactorResult, factors_for
from trbot.case.sensitivity import next_value
from trbot.case.working_ways import common_ground, fewer_robots, with_robots
from trbot.scenario import Settings, VehicleKind


def searched(saving_at, limits=(0, 12), noise=1):
    """What the search for a break-even finds on a known curve, from today's 3 and the ends 1.5 and 4.5."""
    values = [1.5, 3, 4.5]
    for _ in range(4):
        savings = tuple((value, saving_at(value)) for value in sorted(values))
        found = FactorResult(name="driver_door_min", today=3, ends=(1.5, 4.5), savings=savings)
        if (value := next_value(found, limits, noise)) is None:
            break
        values.append(value)
    return found


@pytest.mark.parametrize(
    ("curve", "root"),
    [(lambda x: 40 * (x - 2), 2), (lambda x: 10 * (x - 8), 8), (lambda x: 70 - 10 * x, 7), (lambda x: x**3 - 8, 2)],
)
def test_the_break_even_is_found_inside_the_bar_and_beyond_it(curve, root):
    assert searched(curve).break_even == pytest.approx(root, abs=0.06)


def test_there_is_no_break_even_where_robots_win_up_to_the_limit():
    found = searched(lambda x: 50 + 5 * x)
    assert (found.break_even, found.savings[0]) == (None, (0, 50))


def test_every_kind_changes_in_proportion():
    own = few_orders(other_kinds=[VehicleKind(vehicle_name="Bike", truck_hour_cost=20, robots_per_truck=0)])
    changed = FACTORS["truck_hour_cost"].applied(common_ground(own), 45, own.settings)
    assert [kind.truck_hour_cost for kind in changed.settings.kinds] == [45, 30]


def test_the_robots_price_and_the_refit_reach_the_day_cost():
    own = few_orders()
    dearer = FACTORS["robot_price"].applied(common_ground(own), 12_000, own.settings)
    assert with_robots(dearer, (2,)).settings.robot_day_cost == 12 + 1 + 5 / 2


def test_a_setting_of_nil_is_still_varied():
    settings = replace(Settings(), parking_min=0, supervisor_hour_cost=0)
    ends = {factor.name: factor.values_at(factor.ends, settings) for factor in factors_for(settings)}
    assert (ends["parking_min"], ends["supervisor_hour_cost"]) == ((0, 4), (0, 20))
    assert "robots_per_supervisor" not in ends


def test_fewer_robots_are_tried_on_all_kinds_and_none_on_each():
    assert fewer_robots((1,)) == []
    assert fewer_robots((12,)) == [(9,), (6,), (3,)]
    assert fewer_robots((4, 0, 2)) == [(3, 0, 2), (2, 0, 1), (1, 0, 1), (0, 0, 2), (4, 0, 0)]
