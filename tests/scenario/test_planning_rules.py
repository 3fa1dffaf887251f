"""The penalties steer the search as the settings promise."""

from dataclasses import replace

import pytest

from tests.scenario.helpers import with_settings
from trbot.scenario import change_order, plan_day

HOUR = 3600


def planned(scenario, **settings):
    return plan_day(with_settings(scenario, **settings), iterations=1500, workers=1)


@pytest.fixture(scope="module")
def untimed(small):
    return replace(small, orders=[replace(order, earliest=None, deadline=None) for order in small.orders])


def test_on_time_first_pays_for_another_truck_where_a_price_would_buy_lateness(untimed):
    due = replace(untimed, orders=[replace(order, deadline=8.6 * HOUR) for order in untimed.orders])
    drivers = {"robots_per_truck": 0, "on_time_target": 0}
    punctual, priced = planned(due, **drivers), planned(due, lateness_hour_cost=20, **drivers)
    assert punctual.schedule.lateness == 0 < priced.schedule.lateness
    assert punctual.money.total > priced.money.total


def test_hard_windows_leave_out_what_would_be_late(untimed):
    due = replace(untimed, orders=[replace(order, deadline=8.5 * HOUR) for order in untimed.orders])
    day = planned(due, windows="hard", trucks=1, robots_per_truck=0)
    assert day.schedule.lateness == 0
    assert "before its window closes at 08:30" in day.unserved[0].reason


def test_a_heavy_order_of_high_priority_takes_the_room_of_several_others(untimed):
    tight = {"trucks": 1, "reloads": 0, "truck_capacity_kg": 20}
    assert 5 in [left.customer for left in planned(untimed, **tight).unserved]
    day = planned(change_order(untimed, "A-006", priority=1), **tight)
    assert 5 not in [left.customer for left in day.unserved]
    assert day.unserved[0].reason.startswith("No room found on the trucks")
    assert (day.by_courier, day.money.couriers) == ((), 0)
    assert day.money.total < 300 < day.plan.cost


def test_a_courier_takes_an_order_only_where_that_is_cheaper(untimed):
    priced = change_order(change_order(untimed, "A-001", courier_cost=0.01, door_min=300), "A-002", courier_cost=500)
    day = planned(priced)
    assert ([left.customer for left in day.by_courier], day.unserved, day.money.couriers) == ([0], (), 0.01)
    assert day.plan.cost == pytest.approx(day.money.total)
