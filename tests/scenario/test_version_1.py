"""Scenarios that release 1.0 saved, each with the instance that it made of them. Never rewrite those files."""

import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest

from tests.scenario.helpers import with_settings
from trbot.model.documents import instance_to_dict
from trbot.scenario import (
    PlannedDay,
    Settings,
    adopt_new_defaults,
    new_defaults,
    open_scenario,
    prepare,
    scenario_from_bytes,
    scenario_to_bytes,
)

FILES = Path(__file__).parent / "files"
COSTS = {"never": 85.65440741111111, "needed": 131.69612768888888, "cheaper": 88.49845861111112}


@pytest.fixture(scope="module")
def old():
    return open_scenario(FILES / "version-1-needed.trbot")[0]


@pytest.mark.parametrize("mode", COSTS)
def test_it_gives_the_same_instance_and_its_plan_the_same_cost(mode):
    scenario, plan = open_scenario(FILES / f"version-1-{mode}.trbot")
    planned = PlannedDay(prepare(scenario), plan)
    assert instance_to_dict(planned.instance) == json.loads(
        gzip.decompress((FILES / f"version-1-{mode}.json.gz").read_bytes())
    )
    assert planned.schedule.cost.total == pytest.approx(COSTS[mode], rel=1e-12)
    assert planned.money.lateness_penalty > 0
    assert planned.money.total + planned.money.lateness_penalty == pytest.approx(COSTS[mode])


def test_saving_it_again_keeps_the_rules_off_and_the_offer_open(old):
    again, _ = scenario_from_bytes(scenario_to_bytes(old))
    assert again == old
    assert (again.predates_rules, again.settings.windows, again.settings.walk_max_m) == (True, "priced", 0)


def test_the_new_defaults_are_adopted_in_one_step_that_lists_its_changes(old):
    adopted = adopt_new_defaults(old)
    assert adopted.settings == Settings(driver_delivers="needed", stop_count=5, policy="moving", robot_range_km=0.45)
    assert not adopted.predates_rules
    changes = {change.name: str(change) for change in new_defaults(old.settings)[1]}
    assert changes["parking_min"] == "Time to park: 1 min → 2 min"
    assert changes["robot_wait_min"] == "Longest that a robot stands: no limit → 10 min"
    assert replace(old.settings, **{name: getattr(adopted.settings, name) for name in changes}) == adopted.settings
    assert new_defaults(adopted.settings)[1] == ()


def test_the_new_defaults_leave_what_the_planner_chose(old):
    settings = adopt_new_defaults(with_settings(old, parking_min=4, lateness_hour_cost=50)).settings
    assert (settings.parking_min, settings.lateness_hour_cost, settings.windows) == (4, 50, "priced")
    assert settings.walk_max_m == 200
