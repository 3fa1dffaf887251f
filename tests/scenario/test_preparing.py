"""From a planner's places and units to the instance."""

import re
from dataclasses import replace

import numpy as np
import pytest

from tests.scenario.helpers import with_settings
from trbot.errors import InputError
from trbot.model.instance import Break
from trbot.scenario import Order, Scenario, Settings, StopSite, add_order, change_order, locate, prepare, with_stops
from trbot.scenario.limits import MAX_ORDERS

HOUR = 3600


def test_the_defaults_reach_the_instance_in_seconds(small):
    instance = prepare(small).instance
    fleet, costs = instance.fleet, instance.costs
    assert (instance.policy, fleet.trucks, fleet.robots_per_truck, fleet.late_start) == ("flexible", 3, 4, True)
    assert (fleet.capacity, fleet.robot_payload, fleet.robot_range) == (400, 10, HOUR)
    assert (fleet.stop_time, fleet.shift, costs.truck_fixed) == (120, 9 * HOUR, 15 + 4 * 5)
    hourly = [HOUR * rate for rate in (costs.truck_driving, costs.truck_standing, costs.robot_driving)]
    assert hourly == pytest.approx([35 + 8, 30 + 8, 1])  # with 4 robots of a supervisor's 10
    assert (fleet.carry, fleet.robot_parcels, fleet.launch_time, fleet.rejoin_time) == (25, 1, 30, 15)
    assert (fleet.robot_wait, fleet.reloads, fleet.reload_time, fleet.paid) == (600, 1, 1200, 4 * HOUR)
    assert (fleet.driver_break, fleet.longest, fleet.volume) == (Break(1800, 3 * HOUR, 6 * HOUR), None, None)


def test_windows_count_from_the_start_of_the_shift(small):
    day = prepare(with_settings(small, start=10.5 * HOUR))
    windows = {customer.id: (customer.earliest, customer.deadline) for customer in day.instance.customers}
    assert (windows["A-001"], windows["A-002"], windows["A-005"]) == ((0, None), (0, 1800), (10200, 15600))
    assert windows["A-003"] == (0, 0)
    assert "Due before the shift starts at 10:30" in day.notes[0]
    assert "A-003, A-009" in day.notes[0]


def test_on_a_night_shift_the_small_hours_are_the_coming_ones(small):
    night = with_settings(change_order(small, "A-001", earliest=1 * HOUR, deadline=2 * HOUR), start=22 * HOUR)
    customer = prepare(night).instance.customers[0]
    assert (customer.earliest, customer.deadline) == (3 * HOUR, 4 * HOUR)


def test_stops_and_customers_keep_their_own_ids_places_and_order(small):
    stops = [StopSite("Z", 60.1706, 24.9479), StopSite("Depot", 60.1665, 24.9457)]
    instance = prepare(with_stops(small, stops)).instance
    assert [(stop.id, stop.lat, stop.lon) for stop in instance.stops[1:3]] == [(s.id, *s.point) for s in stops]
    assert [(c.id, c.lat, c.lon) for c in instance.customers] == [(o.id, *o.point) for o in small.orders]
    assert len({stop.id for stop in instance.stops}) == len(instance.stops)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"driver_delivers": "never"}, 0),
        ({"driver_delivers": "needed"}, 1),
        ({"driver_delivers": "needed", "robots_per_truck": 0}, 12),
        ({"driver_delivers": "needed", "robot_range_km": 0}, 12),
        ({"driver_delivers": "cheaper"}, 12),
    ],
)
def test_the_driver_mode_decides_who_gets_a_door_stop(small, settings, expected):
    customers = prepare(with_settings(small, **settings)).instance.customers
    with_a_door = [customer.id for customer in customers if customer.door_stop]
    assert len(with_a_door) == expected
    assert ("A-006" in with_a_door) == bool(expected)


def test_a_door_stop_is_no_place_for_robots_unless_the_planner_says_so(small):
    assert np.isinf(prepare(small).instance.robot_out[-1]).all()
    assert np.isfinite(prepare(with_settings(small, robots_at_doors=True)).instance.robot_out[-1]).all()


def test_orders_at_one_door_share_its_stop(small):
    customers = prepare(add_order(small, small.orders[5].point, weight_kg=20)).instance.customers
    assert customers[-1].door_stop == customers[5].door_stop == 7


def test_each_leg_has_a_path_that_takes_the_time_in_the_matrix(small):
    day = prepare(small)
    assert day.truck_path(0, 3).seconds == pytest.approx(day.instance.truck_time[0, 3], abs=0.01)
    assert day.robot_path_out(2, 4).seconds == pytest.approx(day.instance.robot_out[2, 4], abs=0.01)
    assert tuple(day.robot_path_back(4, 2).points[0]) == pytest.approx(small.orders[4].point)


def test_more_stops_keep_the_fewer_and_the_planners_own_come_first(small):
    own = replace(small, stops=[StopSite("Mine", 60.1706, 24.9479)])
    few, many = ([(s.id, s.point) for s in locate(with_settings(own, stop_count=n)).stops] for n in (4, 9))
    assert (len(many), many[:4], few[0][0]) == (9, few, "Mine")


def test_asking_for_fewer_stops_than_the_planners_own_keeps_the_most_useful(small):
    stops = [StopSite("Far", 60.1776, 24.9470), StopSite("Central", 60.1695, 24.9450)]
    layout = locate(with_settings(with_stops(small, stops), stop_count=1))
    assert ([site.id for site in layout.stops], [site.id for site in layout.spare]) == (["Central"], ["Far"])


def test_a_stop_off_the_streets_is_named(small):
    day = prepare(with_stops(small, [StopSite("Sea", 60.15, 24.95)]))
    assert "Stop Sea is not used" in day.notes[0]
    assert np.isinf(day.instance.truck_time[0, 1])


def test_a_stop_that_had_to_move_far_is_named_with_the_distance(small):
    stops = [StopSite("Park", 60.1752, 24.9462), StopSite("Street", 60.1706, 24.9479)]
    (note,) = prepare(with_stops(small, stops)).notes
    assert re.match(r"Stop Park was moved \d+ m", note)


def test_a_day_with_no_orders_is_still_a_day(small):
    day = prepare(replace(small, orders=()))
    assert (len(day.sites), day.instance.customers, day.notes) == (1, (), ())


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda s: Settings(trucks=-1), "trucks must be a whole number"),
        (lambda s: Settings(robot_speed_kmh=float("nan")), "robot_speed_kmh"),
        (lambda s: Settings(policy="fast"), "flexible, moving, waiting"),
        (lambda s: Order("A", 91, 0), "Order A: lat"),
        (lambda s: Order("A", 60, 24, 1, 7200, 3600), "ends before it starts"),
        (lambda s: Scenario("town.pbf", s.depot), "load_town"),
        (lambda s: replace(s, orders=s.orders[:1] * 2), "2 orders have the id A-001"),
        (lambda s: replace(s, orders=s.orders[:1] * (MAX_ORDERS + 1)), "limit of 5,000"),
    ],
)
def test_a_bad_value_is_refused_by_name(small, make, cause):
    with pytest.raises(InputError, match=cause):
        make(small)
