"""The demo days are ordinary mornings that show the product at its defaults."""

from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.stored_demos import built_from_sources
from trbot import InputError, Settings, Town, check_plan, demo_scenario, open_scenario, plan_day
from trbot.demo import demo_file, stored_plan
from trbot.scenario import prepare
from trbot.streets import metres_between

TOWNS = ["helsinki", "suburb"]
REMAKE = "Make the stored demos again: python -m benchmarks.stored_demos"


@pytest.mark.parametrize("name", TOWNS)
def test_it_is_an_ordinary_day(name):
    scenario = demo_scenario(name)
    windows = Counter(order.deadline and order.deadline - order.earliest for order in scenario.orders)
    assert (len(scenario.orders), scenario.settings) == (200, Settings())
    assert windows.keys() == {None, 2 * 3600}
    assert windows[None] > 100
    assert 100 < len({order.point for order in scenario.orders}) < 200


@pytest.mark.parametrize("name", TOWNS)
def test_two_or_three_trucks_serve_every_order_and_drive_on_to_meet_their_robots(name):
    planned = plan_day(demo_scenario(name), iterations=2000, workers=1)
    routes = planned.plan.routes
    assert (planned.plan.unserved, planned.day.notes, planned.schedule.lateness) == ((), (), 0)
    assert len(routes) in (2, 3)
    assert sum(route.visits[s.launch] != route.visits[s.rejoin] for route in routes for s in route.sorties) >= 1


@pytest.mark.parametrize("name", TOWNS)
def test_the_stored_demo_is_todays_and_its_plan_is_valid_at_its_stated_cost(name):
    (stored, plan), today = open_scenario(demo_file(name)), built_from_sources(name)
    packed_here = Town.from_contents(stored.town.name, stored.town.contents)  # another zlib gives other bytes
    assert replace(stored, town=packed_here) == today, REMAKE
    assert stored_plan(stored), REMAKE
    assert check_plan(prepare(today).instance, plan).cost.total == pytest.approx(plan.cost, abs=1e-6), REMAKE
    assert (plan.unserved, stored_plan(stored).target_note) == ((), "")


def test_a_demo_that_was_changed_has_no_stored_plan():
    demo = demo_scenario()
    assert stored_plan(replace(demo, orders=demo.orders[1:])) is None
    assert stored_plan(replace(demo, settings=Settings(robots_per_truck=1))) is None


def test_the_orders_are_at_real_addresses_or_buildings():
    helsinki, suburb = demo_scenario("helsinki"), demo_scenario("suburb")
    for order in helsinki.orders:
        found = helsinki.town.find_address(order.address)
        assert metres_between(order.point, (found.lat, found.lon)) < 50
    assert all(metres_between(order.point, suburb.town.building_centres).min() < 5 for order in suburb.orders)


def test_an_unknown_demo_names_the_real_ones():
    with pytest.raises(InputError, match="helsinki or suburb"):
        demo_scenario("paris")
