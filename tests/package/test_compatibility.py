"""Programs and commands written for an earlier release keep working."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import trbot
from tests.package.interface import describe
from tests.small_day import DEPOTS, ORDER_FILES
from trbot.paths import data_dir

RELEASES = sorted((Path(__file__).parent / "files").glob("interface-*.json"))


@pytest.fixture(scope="module")
def today():
    return describe()


@pytest.fixture(params=RELEASES, ids=lambda file: file.stem)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


def test_every_name_takes_its_old_arguments_in_their_old_places(released, today):
    for name, then in released["names"].items():
        now = today["names"][name]
        assert now["positional"][: len(then["positional"])] == then["positional"], name
        assert set(now["keywords"]) >= set(then["keywords"]), name
        assert set(now["required"]) <= set(then["required"]), name
        assert set(now["members"]) >= set(then["members"]), name


def test_every_command_takes_its_old_options(released, today):
    for name, then in released["commands"].items():
        now = today["commands"][name]
        assert now["arguments"] == then["arguments"], name
        assert now["flags"].items() >= then["flags"].items(), name
        assert set(now["required"]) <= set(then["required"]), name


def test_pages_keep_their_addresses_and_variables_their_names(released, today):
    assert set(today["pages"]) >= set(released["pages"])
    assert set(today["environment"]) >= set(released["environment"])


def test_a_program_for_release_1_0_runs(tmp_path):
    town = trbot.load_town(data_dir() / "towns" / "suburb.osm.pbf")
    orders = trbot.load_orders(ORDER_FILES["suburb"], town)[:8]
    settings = trbot.Settings(trucks=2, lateness_hour_cost=20)
    scenario = trbot.Scenario(town, DEPOTS["suburb"], orders, settings=settings)
    planned = trbot.plan_day(scenario, iterations=200, workers=1)
    trbot.save_scenario(tmp_path / "day.trbot", scenario, planned.plan)
    assert trbot.open_scenario(tmp_path / "day.trbot") == (scenario, planned.plan)

    instance = planned.instance
    one_truck = replace(instance, fleet=replace(instance.fleet, trucks=1))
    trbot.save_instance(one_truck, tmp_path / "instance.json")
    result = trbot.solve(trbot.load_instance(tmp_path / "instance.json"), iterations=200, start=planned.plan)
    schedule = trbot.check_plan(one_truck, result.plan)
    (route,), cost = schedule.routes, schedule.cost
    parts = cost.truck_fixed + cost.truck_driving + cost.truck_standing + cost.robot_driving + cost.lateness
    assert parts == pytest.approx(result.plan.cost)
    assert sorted(delivery.customer for delivery in schedule.deliveries) == list(range(8))
    assert all(visit.arrive <= visit.parked <= visit.handed_over <= visit.leave for visit in route.visits)
    assert route.sorties
    assert all(each.launch <= each.arrive <= each.start <= each.finish <= each.back for each in route.sorties)
