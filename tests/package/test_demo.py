"""The demo days are ordinary mornings that show the product at its defaults."""

from collections import Counter

import pytest

from trbot import InputError, Settings, demo_scenario, plan_day
from trbot.streets import metres_between

TOWNS = ["helsinki", "suburb"]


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


def test_the_orders_are_at_real_addresses_or_buildings():
    helsinki, suburb = demo_scenario("helsinki"), demo_scenario("suburb")
    for order in helsinki.orders:
        found = helsinki.town.find_address(order.address)
        assert metres_between(order.point, (found.lat, found.lon)) < 50
    assert all(metres_between(order.point, suburb.town.building_centres).min() < 5 for order in suburb.orders)


def test_an_unknown_demo_names_the_real_ones():
    with pytest.raises(InputError, match="helsinki or suburb"):
        demo_scenario("paris")
