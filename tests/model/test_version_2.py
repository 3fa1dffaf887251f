"""The rules of version 2, on a day whose times were worked out by hand."""

import json
import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tests.model.tiny import BUSY_ROUTE, ROUTE, busy, priced, tiny
from trbot.errors import InputError, RuleError
from trbot.model import Break, Handover, Route, Sortie, check_plan
from trbot.model.assemble import assemble_plan, number_robots
from trbot.model.documents import instance_from_dict, instance_to_dict, plan_from_dict, plan_to_dict
from trbot.model.plan import number_trucks
from trbot.model.versions import CUSTOMER_KEYS, FLEET_KEYS, later_keys


@pytest.fixture(scope="module")
def schedule():
    return check_plan(busy(), assemble_plan(busy(), [BUSY_ROUTE]))


def test_the_drivers_day_is_timed_without_a_gap(schedule):
    activities = schedule.routes[0].activities
    assert [(activity.kind, activity.end) for activity in activities] == [
        *[("drive", 200), ("park", 210), ("walk", 230), ("service", 270), ("service", 275), ("walk", 295)],
        *[("launch", 300), ("hold", 340), ("drive", 440), ("release_wait", 700), ("reload", 750)],
        *[("break_wait", 800), ("break", 860), ("rejoin", 868), ("drive", 968), ("park", 978), ("service", 1018)],
        ("drive", 1118),
    ]
    assert all(before.end == after.start for before, after in pairwise(activities))


def test_rounds_trips_and_loads_say_what_is_carried(schedule):
    route = schedule.routes[0]
    walked, (trip,) = route.rounds[0], route.trips
    assert (walked.customers, walked.legs, walked.via_truck, walked.weight) == ([0, 1], (20, 0, 20), (False,), 7)
    assert [delivery.same_door for delivery in walked.deliveries] == [False, True]
    assert (trip.legs, trip.launch, trip.back, trip.kerb_wait, trip.aboard) == ((30, 20, 100), 340, 570, 0, 868)
    assert [(job.arrive, job.start, job.travel) for job in trip.deliveries] == [(370, 400, 30), (440, 450, 120)]
    assert [(load.customers, load.weight, load.volume) for load in route.loads] == [((0, 1, 2, 3), 10, 3), ((4,), 9, 0)]
    assert (route.fleet, route.load, route.driver_break.start, route.handling) == (1, 10, 800, 13)


def test_paid_hours_own_prices_and_a_skipped_customer_are_charged(schedule):
    assert vars(schedule.cost) == {
        "truck_fixed": 7,
        "truck_driving": 800,
        "truck_standing": 1600,
        "robot_driving": 75,
        "lateness": 100,
        "skipped": 25,
    }
    assert schedule.routes[0].paid_idle == 982
    assert assemble_plan(busy(), [BUSY_ROUTE]).rank == (0, 2607)


def test_without_a_link_the_driver_goes_by_way_of_the_truck():
    instance = replace(busy((2, {"latest": None})), walk_between=np.zeros((0, 3)))
    walked = check_plan(instance, assemble_plan(instance, [BUSY_ROUTE])).routes[0].rounds[0]
    assert (walked.legs, walked.via_truck, walked.end) == ((20, 40, 20), (True,), 370)


def test_each_limit_may_be_used_to_the_full():
    limits = {"capacity": 10, "volume": 3, "carry": 7, "robot_payload": 3, "robot_range": 150, "longest": 1018}
    assert assemble_plan(busy(**limits, driver_break=Break(60, 800, 800)), [BUSY_ROUTE]).cost == 2607


@pytest.mark.parametrize(
    ("instance", "changes", "fault"),
    [
        (busy(capacity=9.5), {}, "overloaded"),
        (busy(volume=2.5), {}, "more volume"),
        (busy(carry=6), {}, "too much to carry"),
        (busy(robot_parcels=1), {}, "more parcels than compartments"),
        (busy(robot_payload=2), {}, "overloaded"),
        (busy(robot_range=149), {}, "out of range"),
        (busy(longest=1017), {}, "longer than the longest"),
        (busy(reloads=0), {}, "too many reloads"),
        (busy(robot_wait=9), {}, "waits too long at a door"),
        (busy(truck_time=np.array([[0, 100], [261, 0]])), {}, "waits too long for its truck"),
        (busy(truck_time=np.array([[0, 100], [np.inf, 0]])), {}, "no road"),
        (busy(depot=1), {}, "start and end at the depot"),
        (busy(driver_break=Break(60, 0, 749)), {}, "break starts too late"),
        (busy(driver_break=None), {}, "its fleet has none"),
        (busy(), {"break_visit": None}, "lacks its break"),
        (busy(), {"reloads": (1,)}, "away from the depot"),
        (busy(), {"start": 99}, "before its shift"),
        (busy(), {"fleet": 2}, "does not exist"),
        (busy((2, {"latest": 399})), {}, "after their latest"),
        (busy((4, {"fleets": (0,)})), {}, "not for this fleet"),
        (busy(), {"sorties": BUSY_ROUTE.sorties[::-1]}, "no way through"),
        (busy(), {"handovers": (Handover(0, 0),)}, "no walk"),
    ],
)
def test_each_broken_rule_is_named(instance, changes, fault):
    with pytest.raises(RuleError, match=fault):
        assemble_plan(instance, [replace(BUSY_ROUTE, **changes)])


def test_under_moving_only_a_reload_may_return_to_the_depot():
    instance, there_and_back = replace(busy(), policy="moving"), Route((0, 1, 0, 0), (), (Handover(0, 1),), fleet=1)
    assert assemble_plan(instance, [replace(there_and_back, reloads=(2,))]).routes[0].start == 100
    with pytest.raises(RuleError, match="visited twice"):
        assemble_plan(instance, [there_and_back])


def test_launches_keep_their_order_and_a_trip_its_customers():
    assert number_robots([(7, 2, 3), ([5, 4], 1, 3), (6, 1, 2)]) == (
        *(Sortie(5, 1, 1, 3), Sortie(4, 1, 1, 3)),
        *(Sortie(6, 0, 1, 2), Sortie(7, 0, 2, 3)),
    )


def test_a_route_keeps_its_truck_unless_that_is_gone_or_taken():
    routes = [Route((0, 0), fleet=fleet, truck=truck) for fleet, truck in ((0, None), (0, 0), (0, 0), (1, 5))]
    assert [route.truck for route in number_trucks(routes, [3, 1])] == [1, 0, 2, 0]


def test_files_are_version_1_unless_they_use_a_new_key():
    assert (instance_to_dict(tiny())["version"], plan_to_dict(priced(tiny(), ROUTE))["version"]) == (1, 1)
    assert len(instance_to_dict(tiny())["fleet"]) == 8
    assert instance_to_dict(tiny(carry=0))["version"] == 2
    assert later_keys(tiny(carry=0, driver_break=Break(1, 2, 3))) == ["break", "carry"]


def test_version_2_files_come_back_whole():
    instance = busy(truck_time=np.array([[0, 100], [100, 0]]))
    plan = assemble_plan(instance, [BUSY_ROUTE])
    document = json.loads(json.dumps(instance_to_dict(instance)))
    again = instance_from_dict(document)
    assert (again.fleets, again.customers) == (instance.fleets, instance.customers)
    assert json.loads(json.dumps(instance_to_dict(again))) == document
    assert plan_from_dict(json.loads(json.dumps(plan_to_dict(plan)))) == plan
    assert check_plan(again, plan).cost.total == 2607


def test_absent_keys_take_the_instances_prices_no_robots_and_the_fleets_opening():
    document = instance_to_dict(tiny(opens=50))
    document["fleet"]["costs"] = {"lateness": 0, "truck_fixed": None}
    del document["robot_out"], document["robot_back"]
    instance = instance_from_dict(document)
    assert (instance.prices(0), np.isinf(instance.robot_out).all()) == (replace(tiny().costs, lateness=0), True)
    route = {"visits": [0, 2, 0], "handovers": [{"customer": 1, "visit": 1}]}
    plan = {"format": "trbot-plan", "version": 2, "cost": 567, "routes": [route], "unserved": [{"customer": 0}]}
    assert check_plan(instance, plan_from_dict(plan)).routes[0].start == 50


_FLEET_KEYS = ["break" if key == "driver_break" else key for key in FLEET_KEYS]


@pytest.mark.parametrize("value", [-1, "soon", True, [[]], float("nan")], ids=repr)
@pytest.mark.parametrize(
    ("where", "key"),
    [
        *(("fleets", key) for key in _FLEET_KEYS),
        *(("customers", key) for key in CUSTOMER_KEYS),
        *(("", key) for key in ("fleets", "walk_out", "walk_between", "robot_between", "same_door_service")),
    ],
)
def test_a_bad_value_in_any_new_key_is_named(where, key, value):
    document = instance_to_dict(busy())
    (document[where][1] if where else document)[key] = value
    with pytest.raises(InputError, match=re.escape(f"{where}[1].{key}" if where else key)):
        instance_from_dict(document)


@pytest.mark.parametrize(
    ("where", "key", "value", "named"),
    [
        ("fleets", "depot", 2, "fleets[1].depot"),
        ("fleets", "robot_pace", 0, "fleets[1].robot_pace"),
        ("fleets", "break", {"time": 1, "earliest": 9, "latest": 8}, "fleets[1].break.latest"),
        ("fleets", "break", {"time": 1}, "fleets[1].break.earliest is missing"),
        ("fleets", "costs", {"lateness": -1}, "fleets[1].costs.lateness"),
        ("customers", "closed", [[5, 4]], "customers[1].closed[0][1]"),
        ("customers", "fleets", [2], "customers[1].fleets[0]"),
        ("", "walk_out", [[0, 0, 1], [2, 0, 1]], "walk_out[1][0]"),
        ("", "robot_between", [[0, 1.5, 1]], "robot_between[0][1]"),
        ("", "walk_between", [[0, 1, None]], "walk_between[0][2]"),
    ],
)
def test_a_value_that_does_not_fit_the_rest_is_named(where, key, value, named):
    document = instance_to_dict(busy())
    (document[where][1] if where else document)[key] = value
    with pytest.raises(InputError, match=re.escape(named)):
        instance_from_dict(document)


@pytest.mark.parametrize("key", ["fleet", "reloads", "break", "truck"])
def test_a_bad_value_in_a_routes_new_key_is_named(key):
    document = plan_to_dict(assemble_plan(busy(), [BUSY_ROUTE]))
    document["routes"][0][key] = -1
    with pytest.raises(InputError, match=re.escape(f"routes[0].{key}")):
        plan_from_dict(document)


def test_the_manuals_example_plan_fits_its_instance_and_every_key_is_listed():
    page = (Path(__file__).parents[2] / "docs" / "instances.md").read_text("utf-8")
    instance, plan = map(json.loads, re.findall("```json\n(.*?)```", page, re.DOTALL))
    assert len(check_plan(instance_from_dict(instance), plan_from_dict(plan)).deliveries) == 2
    assert [key for key in (*_FLEET_KEYS, *CUSTOMER_KEYS) if f"`{key}`" not in page] == []
