"""Walking rounds, robots with compartments, and what counts as the same door."""

from dataclasses import replace

import numpy as np
import pytest

from tests.scenario.helpers import with_settings
from tests.small_day import small_day
from trbot.scenario import Order, change_order, prepare

WALK_SPEED = 5 / 3.6


@pytest.fixture(scope="module")
def day():
    return prepare(with_settings(small_day(), driver_delivers="cheaper", robot_parcels=3, stop_count=6))


def doors(small, *places, **settings):
    """The instance for orders at these (metres north of one house, address)."""
    lat, lon = small.orders[0].point
    orders = [Order(str(n), lat + north / 111_195, lon, address=address) for n, (north, address) in enumerate(places)]
    scenario = replace(small, orders=orders)
    return prepare(with_settings(scenario, driver_delivers="cheaper", robot_parcels=2, **settings)).instance


def test_a_door_is_walked_to_from_its_own_stop_and_from_others_within_the_limit(day):
    instance = day.instance
    own = {(customer.door_stop, number) for number, customer in enumerate(instance.customers)}
    others = [seconds for pair, seconds in instance.walk_out_times.items() if pair not in own]
    assert own <= instance.walk_out_times.keys()
    assert 190 < max(others) * WALK_SPEED <= 200
    assert 190 < instance.walk_between[:, 2].max() * WALK_SPEED <= 200
    assert {customer.driver_service for customer in instance.customers} == {180}


def test_every_link_has_a_path_that_takes_its_time(day):
    instance = day.instance
    for links, path_of in (
        (instance.walk_out, day.walk_path),
        (instance.walk_between, day.walk_path_between),
        (instance.robot_between, day.robot_path_between),
    ):
        assert len(links) > 30
        for origin, customer, seconds in links[:: len(links) // 30].tolist():
            path = path_of(int(origin), int(customer))
            assert path.seconds == pytest.approx(seconds, abs=0.01 if seconds > 1 else 1)
            assert tuple(path.points[-1]) == pytest.approx(day.scenario.orders[int(customer)].point)


def test_with_no_walking_the_driver_parks_at_every_door_and_the_walk_is_part_of_the_service(small):
    day = prepare(with_settings(small, walk_max_m=0, driver_delivers="cheaper"))
    assert (len(day.instance.walk_out), len(day.instance.walk_between), day.walk_path_between(0, 1)) == (0, 0, None)
    assert (metres := day.door_stops[5].walk_metres) > 0
    assert day.instance.customers[5].driver_service == pytest.approx(180 + 2 * metres / WALK_SPEED)


@pytest.mark.parametrize("walk_max_m", [200, 0])
def test_the_same_door_is_the_same_point_or_address_and_not_merely_near(small, walk_max_m):
    places = (0, "Vuorikatu 3"), (0, ""), (8, "Vuorikatu 3, apt 7"), (1, "Vuorikatu 5")
    instance = doors(small, *places, walk_max_m=walk_max_m)
    for links in (instance.walk_between, instance.robot_between):
        assert sorted(links[links[:, 2] == 0, :2].tolist()) == [[0, 1], [0, 2], [1, 2]]
    assert instance.robot_between_times[0, 3] >= 1
    assert len({customer.door_stop for customer in instance.customers[:3]}) == 1
    assert instance.same_door_service == 30


def test_the_links_of_a_crowded_door_grow_with_its_parcels_and_not_with_their_square(small):
    instance = doors(small, *[(0, "")] * 300, *[(20, "")] * 300)
    assert len(instance.walk_between) < 31 * 600
    assert instance.walk_between_times[298, 299] == 0 < instance.walk_between_times[0, 300]


def test_a_robot_with_one_compartment_needs_no_links(small):
    assert not len(prepare(small).instance.robot_between)


def test_driver_only_and_robot_only_shut_the_other_way_out(day):
    marked = change_order(day.scenario, day.scenario.orders[0].id, delivered_by="driver")
    instance = prepare(change_order(marked, marked.orders[1].id, delivered_by="robot")).instance
    assert np.isinf(instance.robot_out[:, 0]).all()
    assert np.isinf(instance.robot_back[0]).all()
    assert 0 in day.instance.robot_between[:, :2]
    assert 0 not in instance.robot_between[:, :2]
    assert instance.customers[1].door_stop is None
    assert 1 not in [*instance.walk_out[:, 1], *instance.walk_between[:, :2].ravel()]
