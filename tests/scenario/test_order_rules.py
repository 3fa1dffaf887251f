"""What an order may ask for, as the instance holds it and as the reasons word it."""

import re
from dataclasses import replace

import pytest

from tests.scenario.helpers import with_settings
from trbot.model.fields import LARGEST
from trbot.scenario import LeftOutRow, Order, Settings, add_kind, change_order, order_problems, prepare
from trbot.scenario.units import costs_of, customers_of

HOUR = 3600


def hours(*spans):
    return tuple((begins * HOUR, ends * HOUR) for begins, ends in spans)


def customer(settings=None, **attributes):
    return customers_of([Order("A", 60, 24, **attributes)], settings or Settings())[0]


@pytest.mark.parametrize(
    ("start", "windows", "closed", "span", "gaps"),
    [
        (8, [(14, 16), (9, 11)], [], (1, 8), [(3, 6)]),
        (8, [(9, 12), (11, 13)], [], (1, 5), []),
        (8, [(5, 6), (9, 11), (19, 21)], [], (1, 3), []),
        (8, [(9, 15)], [(12, 13), (20, 22)], (1, 7), [(4, 5)]),
        (8, [(8, 15)], [(6, 10)], (2, 7), [(0, 2)]),
        (22, [(1, 3)], [], (3, 5), []),
        (22, [(1, 3), (22.5, 23)], [(2, 2.5)], (0.5, 5), [(1, 3), (4, 4.5)]),
    ],
)
def test_several_windows_are_one_with_closed_gaps_at_night_too(start, windows, closed, span, gaps):
    made = customer(Settings(start=start * HOUR, shift_h=8.5), more_windows=hours(*windows), closed=hours(*closed))
    assert (((made.earliest, made.deadline),), made.closed) == (hours(span), hours(*gaps))


@pytest.mark.parametrize(("start", "ready", "release"), [(8, 11, 3), (8, 6, 0), (22, 2, 4), (22, 18, 0)])
def test_ready_counts_from_the_start_of_the_shift(start, ready, release):
    assert customer(Settings(start=start * HOUR), ready=ready * HOUR).release == release * HOUR


def test_only_hard_windows_have_a_latest_time():
    modes = ("on_time_first", "hard", "priced")
    assert [customer(Settings(windows=mode), deadline=9 * HOUR).latest for mode in modes] == [None, HOUR, None]


@pytest.mark.parametrize("wage", [0, 30, 400_000])
def test_a_late_minute_outweighs_a_trucks_whole_day_in_any_currency(wage):
    settings = Settings(truck_hour_cost=wage)
    costs = costs_of(settings, settings)
    assert 60 * costs.lateness > 2 * (costs.truck_fixed + 9 * HOUR * costs.truck_driving)


@pytest.mark.parametrize(("levels", "wage"), [(3, 30), (200, 30), (5, 1e9)])
def test_a_higher_priority_is_dearer_to_be_late_for_and_to_leave_out(levels, wage):
    orders = [Order(str(rank), 60, 24, deadline=9 * HOUR, priority=rank - 1) for rank in range(levels)]
    *lower, highest = customers = customers_of(orders, Settings(truck_hour_cost=wage))
    assert highest.skip_cost is None
    for prices in ([one.lateness for one in customers], [one.skip_cost for one in lower]):
        assert prices == sorted(set(prices))
        assert prices[-1] <= LARGEST


def test_serving_the_least_order_comes_before_the_punctuality_of_the_greatest():
    low, high = customers_of([Order(str(n), 60, 24, deadline=9 * HOUR, priority=n) for n in (0, 1)], Settings())
    assert low.skip_cost > high.lateness * 9 * HOUR


def test_one_priority_for_all_changes_nothing():
    assert customer(priority=3, deadline=9 * HOUR) == customer(deadline=9 * HOUR)


def test_an_orders_own_time_volume_kinds_and_courier_reach_the_instance(small):
    own = {"door_min": 7, "volume_m3": 0.2, "vehicles": ["VAN"], "courier_cost": 9, "delivered_by": "driver"}
    made = prepare(change_order(add_kind(small, vehicle_name="Van"), "A-001", **own)).instance.customers[0]
    assert (made.driver_service, made.robot_service, made.volume, made.fleets, made.skip_cost) == (
        420,
        420,
        0.2,
        (1,),
        9,
    )


@pytest.mark.parametrize(
    ("attributes", "settings", "reason"),
    [
        ({"delivered_by": "driver"}, {"driver_delivers": "never"}, "marked driver only.*let drivers deliver"),
        ({"delivered_by": "robot", "weight_kg": 12}, {}, "Too heavy for a robot.*mark of robot only"),
        ({"vehicles": ["Fridge"]}, {}, "Only Fridge may take it, and the fleet has no such kind.* Add that kind"),
        ({"volume_m3": 3}, {"truck_volume_m3": 2}, "Bulkier than any truck: 3 m³"),
        ({"ready": 18 * HOUR}, {}, "ready at the depot at 18:00.*17:00"),
        ({"ready": 10 * HOUR, "deadline": 9 * HOUR}, {"windows": "hard"}, "closes at 09:00.*allow lateness"),
        ({"door_min": 90}, {"longest_h": 1}, "longest allowed is 60 min"),
        ({"weight_kg": 500, "courier_cost": 40}, {}, "A courier takes it for €40.00, as no truck can. Heavier"),
    ],
)
def test_an_order_that_cannot_be_served_names_the_rule_and_the_remedy(small, attributes, settings, reason):
    day = prepare(with_settings(change_order(small, "A-001", **attributes), **settings))
    assert re.search(reason, order_problems(day)[0])


def test_rows_left_out_and_approximate_places_stay_in_sight(small):
    rows = [LeftOutRow("day.csv", 4, "X", "It is cancelled.", "status")]
    scenario = replace(change_order(small, "A-002", approximate="The map has no 12 B."), left_out=rows)
    assert prepare(scenario).notes == (
        "Placed only approximately: A-002. Check them on the map.",
        "1 row of the order file is left out of this plan: row 4.",
    )
    assert not change_order(scenario, "A-002", lat=60.168).orders[1].approximate
