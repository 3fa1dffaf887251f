"""The comparison from end to end, on a few orders and with short, repeatable searches."""

import csv
import threading
from dataclasses import replace

import pytest
from pypdf import PdfReader

from tests.case.made_up import few_orders
from trbot.case import WAYS, compare
from trbot.cli import main
from trbot.delays import replay
from trbot.errors import InputError
from trbot.model import check_plan, load_instance, load_plan
from trbot.report import case_words
from trbot.scenario import VehicleKind, save_scenario
from trbot.study import pool

QUICK = {"days": 2, "iterations": 150, "sensitivity": False}
SLOW_DRIVERS = {"driver_door_min": 30, "paid_h": 0}


@pytest.fixture(scope="module")
def slow_drivers():
    return compare(few_orders(8, **SLOW_DRIVERS), **QUICK | {"days": 4, "sensitivity": True})


def test_robots_win_against_slow_drivers(slow_drivers):
    assert (slow_drivers.verdict.answer, slow_drivers.fraction, slow_drivers.stopped) == ("worth_it", 1, False)
    assert [day.number for day in slow_drivers.days] == [1, 2, 3, 4]
    assert all(day.best.cost == min(day.way(way).cost for way in WAYS) < day.drivers.cost for day in slow_drivers.days)


def test_a_break_even_holds_when_the_case_is_made_again_on_either_side_of_it(slow_drivers):
    found = {factor.name: factor for factor in slow_drivers.factors}
    assert len(found) == 8
    assert all(found[name].is_searched for name in ("driver_door_min", "parking_min", "truck_hour_cost"))
    for times, wins in ((0.7, False), (1.3, True)):
        door = times * found["driver_door_min"].break_even
        again = compare(few_orders(8, **SLOW_DRIVERS | {"driver_door_min": door}), **QUICK | {"days": 4})
        assert (again.saving.mean > 0) == wins


def test_an_adopted_plan_costs_the_same_but_for_the_refit(slow_drivers):
    mix, adopted = slow_drivers.days[0].mix, slow_drivers.to_adopt("mix")
    assert adopted.money.total == pytest.approx(mix.cost - 5 * mix.trucks_used)
    assert slow_drivers.is_about(adopted.scenario)
    assert not slow_drivers.is_about(few_orders(7, **SLOW_DRIVERS))


def test_where_a_short_day_is_paid_anyway_the_best_mix_carries_no_robots():
    case = compare(few_orders(8), **QUICK)
    assert case.verdict.answer == "not_worth_it"
    assert [(day.best, day.best.robots_used) for day in case.days] == [(day.drivers, 0) for day in case.days]


def test_every_solve_has_the_same_effort_and_target_and_drivers_never_have_fewer_than_the_mix(monkeypatch):
    tasks, submit = [], pool.Threads.submit_one
    monkeypatch.setattr(pool.Threads, "submit_one", lambda self, task: tasks.append(task) or submit(self, task))
    case = compare(few_orders(6, on_time_target=90, driver_delivers="never", walk_max_m=0), **QUICK)
    assert {(task.iterations, task.target.share) for task in tasks} == {(150, 0.9)}
    assert all(len(task.instance.walk_out) for task in tasks)
    robots = [task.instance.fleet.robots_per_truck for task in tasks if task.instance.policy == "flexible"]
    assert robots.count(0) > robots.count(case.days[0].mix.robots[0]) > 0


def test_a_search_that_is_far_too_short_says_so_and_widens_the_interval(slow_drivers):
    case = compare(slow_drivers.scenario, **QUICK | {"days": 1, "iterations": 5})
    assert "too short" in case_words.cautions(case)[0]
    assert case.saving.margin >= 0.2 * case.mean_cost("drivers")
    assert not slow_drivers.is_rushed


def test_a_seed_repeats_the_case():
    first, again = (compare(few_orders(6, **SLOW_DRIVERS), **QUICK, seed=5) for _ in range(2))
    assert first.days == again.days


def test_too_few_trucks_do_not_pass_for_a_gain_from_robots():
    case = compare(few_orders(8, trucks=1, shift_h=2, driver_door_min=20, paid_h=0), **QUICK | {"days": 1})
    assert (case.days[0].drivers.unserved, case.days[0].drivers.trucks_used) == (0, 2)
    assert {plan.scenario.settings.trucks for plan in case.plans.values()} == {1 + case.days[0].extra_trucks}
    assert "Drivers ran short of trucks" in case_words.cautions(case)[0]


def test_a_van_that_drivers_could_do_without_is_owned_up_to():
    day = few_orders(8, truck_capacity_kg=20, reload_min=120, break_min=0, **SLOW_DRIVERS)
    case = compare(day, **QUICK | {"days": 1})
    vans, cost = case.fewer_vans
    assert (case.days[0].drivers.trucks_used, vans) == (2, 1)
    assert cost - case.days[0].drivers.cost == pytest.approx(2 * 30 - 15, abs=3)


def test_a_mixed_fleet_keeps_its_kinds_and_their_orders():
    bike = VehicleKind(vehicle_name="Bike", trucks=1, robots_per_truck=0, truck_capacity_kg=5, reloads=0, paid_h=0)
    day = few_orders(8, other_kinds=[bike], **SLOW_DRIVERS)
    orders = [replace(day.orders[0], vehicles=["Bike"]), replace(day.orders[1], delivered_by="robot"), *day.orders[2:]]
    case = compare(replace(day, orders=orders), **QUICK | {"days": 1})
    for way in WAYS:
        result = case.days[0].way(way)
        assert (result.unserved, result.trucks_of(1), result.robots[1]) == (0, 1, 0)
    assert "1 × Truck, 1 × Bike and" in case_words.advice(case)


def test_a_case_that_is_stopped_keeps_its_first_verdict():
    stop = threading.Event()
    case = compare(few_orders(), **QUICK, stop=stop, on_update=lambda so_far: so_far.days and stop.set())
    assert (len(case.days), case.stopped, case.verdict.answer) == (1, True, "not_worth_it")
    assert "Stopped after 1 of 2 days" in case_words.basis(case)


@pytest.mark.parametrize(
    ("orders", "options", "says"), [(0, {}, "no orders"), (2, {"days": 0}, "days"), (2, {"seconds": -1}, "seconds")]
)
def test_bad_input_is_refused_by_name(orders, options, says):
    with pytest.raises(InputError, match=says):
        compare(few_orders(orders), **options)


def test_the_command_writes_the_case_and_plans_that_check(tmp_path, capsys):
    own = few_orders(6, **SLOW_DRIVERS)
    own = replace(own, orders=[replace(order, deadline=8.5 * 3600) for order in own.orders])
    save_scenario(tmp_path / "day.trbot", replace(own, other_days=[("Tuesday", own.orders[:3])]))
    out = tmp_path / "out"
    main(["compare", str(tmp_path / "day.trbot"), "--days=5", "--iterations=150", "--no-sensitivity", f"--out={out}"])
    said = capsys.readouterr()
    assert "Based on 2 days from your order file" in said.out
    assert "the order file has only 2" in said.err
    assert len(PdfReader(out / "case.pdf").pages) == 4
    with (out / "compare.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == ["way", "day", "cost", "unserved", "trucks_used", "on_time"]
    assert [(row["way"], row["day"]) for row in rows] == [(way, day) for day in "12" for way in WAYS]
    for row in rows[:4]:
        instance, plan = load_instance(out / row["way"] / "instance.json"), load_plan(out / row["way"] / "plan.json")
        cost = check_plan(instance, plan).cost
        assert [customer.id for customer in instance.customers] == [order.id for order in own.orders]
        assert float(row["cost"]) == pytest.approx(cost.total - cost.lateness, abs=0.005)
        assert float(row["on_time"]) == pytest.approx(replay(instance, plan).on_time, abs=1e-4)
        assert int(row["trucks_used"]) == len(plan.routes)


def test_the_command_takes_a_file_of_several_days_with_no_question(tmp_path, capsys):
    own = few_orders(4)
    save_scenario(tmp_path / "day.trbot", own)
    rows = [f"{order.id},{order.lat},{order.lon},1,2026-06-{16 - at % 2}" for at, order in enumerate(own.orders)]
    (tmp_path / "june.csv").write_text("\n".join(["id,lat,lon,kg,Delivery date", *rows]), encoding="utf-8")
    inputs = [str(tmp_path / "day.trbot"), f"--orders={tmp_path / 'june.csv'}"]
    main(["compare", *inputs, "--iterations=20", "--no-sensitivity", f"--out={tmp_path / 'out'}"])
    assert "Based on 2 days from your order file" in capsys.readouterr().out
    customers = load_instance(tmp_path / "out" / "best" / "instance.json").customers
    assert [customer.id for customer in customers] == [order.id for order in own.orders[1::2]]
