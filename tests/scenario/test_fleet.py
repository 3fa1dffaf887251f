"""Kinds of vehicle, their depots, and what their day costs."""

from dataclasses import replace

import numpy as np
import pytest

from tests.scenario.helpers import with_settings
from trbot.errors import InputError
from trbot.model.assemble import assemble_plan
from trbot.model.instance import Break
from trbot.model.plan import Handover, Route, Sortie
from trbot.scenario import (
    APPROACH_STREET,
    PlannedDay,
    add_depot,
    add_kind,
    change_depot,
    change_kind,
    change_order,
    locate,
    order_problems,
    prepare,
    remove_depot,
    remove_kind,
)
from trbot.streets import Town

HOUR = 3600
SOUTH = 60.1665, 24.9457
VANTAA = 60.29, 25.04  # some 13 km beyond the map


@pytest.fixture(scope="module")
def mixed(small):
    second = {"depot_name": "south", "start": 7 * HOUR, "robots_per_truck": 2, "robot_speed_kmh": 10}
    scenario = add_kind(add_depot(small, SOUTH, name="South"), vehicle_name="Van", truck_hour_cost=24, **second)
    return with_settings(scenario, driver_delivers="cheaper")


def test_each_kind_has_its_own_depot_shift_robots_and_prices(mixed):
    day = prepare(mixed)
    truck, van = day.instance.fleets
    assert (truck.depot, van.depot, day.sites[1].point) == (0, 1, SOUTH)
    assert (truck.opens, truck.shift, van.opens, van.shift) == (HOUR, 10 * HOUR, 0, 9 * HOUR)
    assert (truck.driver_break, day.clock(0)) == (Break(1800, 4 * HOUR, 7 * HOUR), "07:00")
    assert (van.robot_pace, van.robot_range) == (0.5, 1800)
    assert day.robot_path_out(2, 0, fleet=1).seconds == pytest.approx(day.instance.robot_out[2, 0] / 2, abs=0.01)
    assert [day.instance.prices(index).truck_standing * HOUR for index in (0, 1)] == pytest.approx([38, 28])
    assert day.instance.customers[1].earliest == 2 * HOUR


def test_a_larger_kind_keeps_to_its_own_streets_and_still_reaches_the_doors(small):
    lorry = {"truck_weight_t": 26, "truck_height_m": 4, "truck_length_m": 14, "truck_width_m": 2.55}
    day = prepare(with_settings(add_kind(small, **lorry), driver_delivers="cheaper", walk_max_m=0))
    usual, large = day.instance.roads(0), day.instance.roads(1)
    assert (large > usual + 1).any()
    assert not order_problems(prepare(with_settings(day.scenario, trucks=0, truck_capacity_kg=1)))
    origin, destination = np.argwhere(np.isfinite(large) & (large > usual + 1))[0]
    assert day.truck_path(origin, destination, 1).seconds == pytest.approx(large[origin, destination], abs=0.01)


def test_kinds_on_the_same_streets_share_one_matrix(small):
    assert prepare(add_kind(small, truck_capacity_kg=100)).instance.fleets[1].truck_time is None


def test_a_kind_without_robots_may_deliver_anything(small):
    day = prepare(add_kind(small, robots_per_truck=0))
    assert len(day.driver_orders) == 12
    assert day.instance.prices(1).truck_standing * HOUR == pytest.approx(30)
    assert "Some trucks carry no robots" in day.notes[0]


def test_a_depot_outside_the_map_is_timed_and_drawn(small):
    outside = change_depot(small, 0, lat=VANTAA[0], lon=VANTAA[1])
    estimated, given = prepare(outside), prepare(change_depot(outside, 0, approach_min=50, approach_km=20))
    approach = estimated.depots[0].approach
    assert 13_000 < approach.metres < 25_000
    assert "by an estimate" in estimated.notes[0]
    assert given.notes[0] == "The depot lies outside the map: 50 min and 20.0 km each way to the town's edge."
    longer = given.instance.truck_time - estimated.instance.truck_time
    assert np.r_[longer[0, 1:], longer[1:, 0]] == pytest.approx(3000 - approach.seconds)
    assert not longer[1:, 1:].any()
    for path, seconds in (
        (given.truck_path(0, 2), given.instance.truck_time[0, 2]),
        (given.truck_path(2, 0).reversed(), given.instance.truck_time[2, 0]),
    ):
        assert (path.seconds, path.times[1]) == pytest.approx((seconds, 3000), abs=0.01)
        assert (tuple(path.points[0]), path.stretches[0].name) == (VANTAA, APPROACH_STREET)
        assert path.metres > 20_000


def test_nobody_walks_or_launches_from_a_depot_outside_the_map(small):
    outside = with_settings(replace(small, depot=VANTAA), driver_delivers="cheaper", walk_max_m=2000)
    instance = prepare(outside).instance
    assert np.isinf(instance.robot_out[0]).all()
    assert 0 not in instance.walk_out[:, 0]


def test_a_depot_in_another_country_is_taken_for_a_slip_until_its_drive_is_given(small):
    far = replace(small, depot=(56.0, 24.0))
    with pytest.raises(InputError, match=r"depot cannot be used.* km by road from the map\. Check its coordinates"):
        prepare(far)
    assert locate(change_depot(far, 0, approach_min=200)).depot.approach.seconds == 12_000


def test_a_depot_that_trbot_placed_says_so_until_it_is_confirmed_or_moved(small):
    placed = replace(small, depot_confirmed=False)
    assert "placed by trbot" in prepare(placed).notes[0]
    assert not prepare(change_depot(placed, 0, confirmed=True)).notes
    assert change_depot(placed, 0, lat=SOUTH[0], lon=SOUTH[1]).depot_confirmed


def test_kinds_follow_their_depot_and_orders_their_kind(mixed):
    assert change_depot(mixed, 1, name="Harbour").settings.kinds[1].depot_name == "Harbour"
    assert remove_depot(mixed, 1).settings.kinds[1].depot_name == ""
    assert (remove_depot(mixed, 0).depot, remove_kind(mixed, 0).settings.vehicle_name) == (SOUTH, "Van")
    cold = change_order(mixed, "A-001", vehicles=["van"])
    assert change_kind(cold, 1, vehicle_name="Fridge").orders[0].vehicles == ("Fridge",)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda s: change_kind(s, 0, depot_name="North"), "depot 'North', and there is none.*Depot or South"),
        (lambda s: change_depot(s, 1, name="depot"), "2 depots have the name"),
        (lambda s: change_depot(s, 0, approach_min=-1), "The depot: approach_min"),
        (lambda s: remove_depot(remove_depot(s, 1), 0), "needs a depot"),
        (lambda s: remove_kind(remove_kind(s, 1), 0), "at least one kind"),
    ],
)
def test_an_edit_that_would_break_the_fleet_is_refused(mixed, edit, cause):
    with pytest.raises(InputError, match=cause):
        edit(mixed)


@pytest.mark.parametrize("windows", ["priced", "on_time_first"])
def test_the_lines_of_money_are_the_plans_cost_without_its_penalties(mixed, windows):
    late = change_order(mixed, "A-006", earliest=None, deadline=7 * HOUR, priority=1)
    day = prepare(with_settings(change_order(late, "A-002", courier_cost=7.5), windows=windows))
    door = day.instance.customers[5].door_stop
    route = Route((1, 1, door, 1), (Sortie(0, 0, 0, 1),), (Handover(5, 2),), fleet=1)
    planned = PlannedDay(day, assemble_plan(day.instance, [route]))
    money, (timed,) = planned.money, planned.schedule.routes
    assert money.total == pytest.approx(timed.cost.total - timed.cost.lateness + 7.5)
    assert (money.couriers, money.robot_day, money.supervision) == pytest.approx((7.5, 2 * 5, 4 * 4))
    assert money.trucks == pytest.approx(15 + 4 * 24 + 5 * timed.driving / HOUR)
    assert money.lateness_penalty == pytest.approx(20 * planned.schedule.lateness / HOUR * (windows == "priced"))
    assert planned.schedule.lateness > 0
    assert ([left.customer for left in planned.by_courier], len(planned.unserved)) == ([1], 9)
    assert planned.unserved[0].reason.endswith("Orders of a higher priority come first.")


def test_a_depot_or_a_drive_that_is_not_used_is_named(small):
    on_the_map, idle = prepare(change_depot(add_depot(small, SOUTH, name="South"), 0, approach_min=10)).notes
    assert on_the_map.startswith("The main depot lies on the map")
    assert idle == "The depot South is not used: no kind of vehicle starts there."


def test_a_depot_within_the_maps_rectangle_but_beyond_its_streets_counts_as_outside(small, monkeypatch):
    monkeypatch.setattr(Town, "bounds", small.town.bounds.grown(3000))
    day = prepare(replace(small, depot=(60.19, 24.95)))
    assert 1000 < day.depots[0].approach.metres < 2500
    assert not order_problems(day)
