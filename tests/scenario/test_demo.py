"""The demo days show the product at its defaults."""

import pytest

from trbot.errors import InputError
from trbot.scenario import Settings, demo_scenario, plan_day
from trbot.streets import metres_between


@pytest.mark.parametrize("name", ["helsinki", "suburb"])
def test_several_trucks_serve_every_order_and_drive_on_to_meet_their_robots(name):
    scenario = demo_scenario(name)
    planned = plan_day(scenario, iterations=6000, workers=1)
    routes = planned.plan.routes
    assert (len(scenario.orders), len(planned.day.layout.stops), scenario.settings) == (60, 21, Settings())
    assert (planned.plan.unserved, planned.day.notes) == ((), ())
    assert len(routes) > 1
    assert sum(route.visits[s.launch] != route.visits[s.rejoin] for route in routes for s in route.sorties) >= 10


def test_the_orders_are_at_real_addresses_or_buildings():
    helsinki, suburb = demo_scenario("helsinki"), demo_scenario("suburb")
    for order in helsinki.orders:
        found = helsinki.town.find_address(order.address)
        assert metres_between(order.point, (found.lat, found.lon)) < 50
    assert all(metres_between(order.point, suburb.town.building_centres).min() < 5 for order in suburb.orders)


def test_an_unknown_demo_names_the_real_ones():
    with pytest.raises(InputError, match="helsinki or suburb"):
        demo_scenario("paris")
