"""What changes on a large day, with the limits lowered to a small one; and that allowing more is never worse."""

import json
from dataclasses import replace

import numpy as np
import pytest

from tests.scenario.helpers import with_settings
from trbot import demo_scenario, load_instance, save_instance
from trbot.delays.target import judge_plan
from trbot.errors import InputError
from trbot.model import Costs, Customer, Fleet, Instance, Stop, json_files
from trbot.model.carrying import refit_plan
from trbot.report.tours import tours
from trbot.scenario import plan_day, prepare, shared_stops
from trbot.scenario.planning import on_time_target_of


@pytest.fixture(scope="module")
def narrower():
    demo = demo_scenario()
    return with_settings(replace(demo, orders=demo.orders[:120]), robot_payload_kg=4)


@pytest.fixture(scope="module")
def wider(narrower):
    return with_settings(narrower, driver_delivers="cheaper")


def door_stops(day):
    return {site.id for site in day.sites if site.kind == "door"}


def rank(planned):
    return judge_plan(planned.instance, planned.plan, on_time_target_of(planned.scenario.settings)).rank


@pytest.mark.parametrize("most", [60, 15])
def test_doors_share_stops_within_the_walking_limit(narrower, wider, monkeypatch, most):
    assert len(door_stops(prepare(wider))) > 80
    monkeypatch.setattr(shared_stops, "MOST_DOOR_STOPS", most)
    day = prepare(wider)
    assert len(door_stops(day)) <= max(most, 40)
    assert door_stops(prepare(narrower)) <= door_stops(day)
    for number, customer in enumerate(day.instance.customers):
        walk = day.walk_path(customer.door_stop, number)
        assert walk.seconds == pytest.approx(day.instance.walk_from_stop(customer.door_stop, number), abs=0.01)
        assert walk.metres <= max(200, day.door_stops[number].walk_metres)
    planned = plan_day(with_settings(wider, robots_per_truck=0), iterations=200, workers=1)
    assert sum(len(tour.drops) for tour in tours(planned)) == len(wider.orders)


def test_without_walking_rounds_every_door_keeps_its_stop(wider, monkeypatch):
    parked = with_settings(wider, walk_max_m=0)
    every = door_stops(prepare(parked))
    monkeypatch.setattr(shared_stops, "MOST_DOOR_STOPS", 15)
    assert door_stops(prepare(parked)) == every


@pytest.mark.parametrize("most", [2000, 60, 15])
def test_every_walk_of_the_narrower_day_is_open_on_the_wider(narrower, wider, monkeypatch, most):
    monkeypatch.setattr(shared_stops, "MOST_DOOR_STOPS", most)
    few, many = prepare(narrower).instance, prepare(wider).instance
    numbers = {stop.id: number for number, stop in enumerate(many.stops)}
    walks = {(numbers[few.stops[stop].id], door): time for (stop, door), time in few.walk_out_times.items()}
    assert walks.items() <= many.walk_out_times.items()
    assert few.walk_between_times.items() <= many.walk_between_times.items()


@pytest.mark.parametrize(("seed", "iterations", "target"), [(0, 0, 95), (1, 0, 0), (2, 30, 95), (3, 300, 0)])
def test_letting_drivers_deliver_more_never_gives_a_worse_plan(narrower, wider, seed, iterations, target):
    without, allowed = (
        plan_day(with_settings(each, on_time_target=target), iterations=iterations, seed=seed, workers=1)
        for each in (narrower, wider)
    )
    assert refit_plan(allowed.instance, without.plan).cost == pytest.approx(without.plan.cost)
    assert rank(allowed) <= (*rank(without)[:2], without.plan.cost + 1e-6)


def test_nor_does_it_from_the_plan_of_another_day(narrower, wider):
    start = plan_day(with_settings(wider, robots_per_truck=0, trucks=9), iterations=0, workers=1).plan
    without, allowed = (plan_day(each, iterations=0, start=start, workers=1) for each in (narrower, wider))
    assert rank(allowed) <= (*rank(without)[:2], without.plan.cost + 1e-6)


def test_the_two_searches_report_as_one(wider):
    steps = []
    planned = plan_day(wider, iterations=200, workers=1, progress=steps.append)
    fractions = [step.fraction for step in steps]
    assert fractions == sorted(fractions)
    assert fractions[-1] == pytest.approx(1)
    assert steps[-1].iterations == planned.result.iterations


def test_a_large_instance_leaves_out_the_nulls_that_end_its_robots_rows(wider, monkeypatch, tmp_path):
    instance, path = prepare(wider).instance, tmp_path / "instance.json"
    save_instance(instance, path)
    full = json.loads(path.read_bytes())
    assert np.shape(full["robot_out"]) == instance.robot_out.shape
    monkeypatch.setattr(json_files, "_MOST_WITH_FULL_ROWS", 100)
    save_instance(instance, path)
    short, again = json.loads(path.read_bytes()), load_instance(path)
    assert (short["robot_out"][-1], short["truck_time"]) == ([], full["truck_time"])
    assert np.array_equal(again.robot_out, instance.robot_out)
    assert np.array_equal(again.robot_back, instance.robot_back)
    assert again.extra == instance.extra
    path.write_text(json.dumps(short | {"short_rows": False}))
    with pytest.raises(InputError, match=r"robot_out\[\d+\] must be a list of 120 times"):
        load_instance(path)


def test_short_rows_make_a_file_one_of_version_2(monkeypatch, tmp_path):
    stops, robot_out = tuple(Stop(name) for name in "ABCD"), np.array([[5.0], [np.inf], [np.inf], [np.inf]])
    instance = Instance(Fleet(1, 1), Costs(), stops, (Customer("", 1),), np.zeros((4, 4)), robot_out, robot_out.T)
    save_instance(instance, path := tmp_path / "instance.json")
    assert json.loads(path.read_bytes())["version"] == 1
    monkeypatch.setattr(json_files, "_MOST_WITH_FULL_ROWS", 0)
    save_instance(instance, path)
    short = json.loads(path.read_bytes())
    assert (short["version"], short["robot_back"]) == (2, [[5]])
