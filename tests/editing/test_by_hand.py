"""Moves, pins, locks and steady plans on a small day."""

from dataclasses import replace

import pytest

from tests.small_day import ORDER_FILES, small_day
from trbot import editing
from trbot.cli import main
from trbot.editing.finding import routes_by_truck
from trbot.editing.steady import _Repair
from trbot.report import truck_table
from trbot.scenario import (
    TruckId,
    change_kind,
    change_order,
    kept_plans_in,
    open_scenario,
    plan_day,
    prepare,
    remove_order,
    save_scenario,
)

QUICK = {"iterations": 200, "workers": 1}
FIRST, SPARE = TruckId("Truck", 1), TruckId("Truck", 6)


@pytest.fixture(scope="module")
def planned():
    return plan_day(change_kind(small_day(), 0, trucks=6), **QUICK)


@pytest.fixture(scope="module")
def order(planned):
    return editing.truck_card(planned, FIRST).orders[0]


def test_a_move_is_priced_pinned_and_kept_by_the_search(planned, order):
    preview = editing.move_to_truck(planned, [order], SPARE)
    assert preview.money == pytest.approx(preview.planned.money.total - planned.money.total)
    assert [change.order for change in preview.changes.changed_truck] == [order]
    assert editing.order_card(plan_day(preview.planned.scenario, **QUICK), order).truck == SPARE
    alone = editing.lock_route(preview.planned, SPARE)
    assert "the lock on Truck 6 would" in editing.price_of_pins(alone, iterations=1000, workers=1).text
    fewer = plan_day(change_kind(preview.planned.scenario, 0, trucks=5), **QUICK)
    assert not fewer.unserved
    assert "pinned to Truck 6, which the fleet lacks" in fewer.day.notes[0]


def test_a_preview_says_when_the_order_would_arrive_and_its_new_truck_be_back(planned, order):
    preview = editing.move_to_truck(planned, [order], SPARE)
    arrival = dict(editing.order_card(preview.planned, order).facts)["When"][:5]
    back = dict(editing.truck_card(preview.planned, SPARE).facts)["Out"][6:11]
    assert preview.times.startswith(f"It arrives at {arrival}")
    assert f"Truck 6 goes out, until {back}." in preview.times
    assert "Truck 6 stays at the depot." in editing.leave_out(preview.planned, [order]).times


def test_a_move_that_breaks_a_rule_names_it(planned, order):
    heavy = editing.plan_steadily(change_order(planned.scenario, order, weight_kg=20), planned, **QUICK)
    preview = editing.give_to(heavy, [order], "robot")
    assert preview.planned is None
    assert "Too heavy for a robot: 20 kg" in preview.refusal


def test_an_order_left_out_stays_out_until_it_is_brought_back(planned, order):
    again = plan_day(editing.leave_out(planned, [order]).planned.scenario, **QUICK)
    assert ["left out by hand" in left.reason for left in again.unserved] == [True]
    assert editing.bring_back(again, [order]).planned.unserved == ()


def test_a_locked_route_outlives_a_file_and_a_search(planned, order, tmp_path):
    locked = editing.lock_route(planned, FIRST)
    save_scenario(tmp_path / "day.trbot", locked.scenario, locked.plan, {"First": (planned.scenario, planned.plan)})
    assert kept_plans_in(tmp_path / "day.trbot")["First"][1].routes == planned.plan.routes
    assert plan_day(open_scenario(tmp_path / "day.trbot")[0], seed=5, **QUICK).plan.routes[0] == planned.plan.routes[0]
    assert "locked" in editing.move_to_truck(locked, [order], SPARE).refusal


def test_a_steady_plan_leaves_untouched_routes_alone(planned, order):
    after = editing.plan_steadily(remove_order(planned.scenario, order), planned, **QUICK)
    changes = editing.plan_changes(planned, after)
    assert (changes.removed, changes.changed_truck) == ((order,), ())
    assert [route.end for route in after.schedule.routes[1:]] == [route.end for route in planned.schedule.routes[1:]]


def test_a_plan_that_changes_much_is_taken_to_serve_an_order_but_not_to_save_a_few_minutes(planned, order):
    routes = routes_by_truck(planned)
    on_other_trucks = {(fleet, 5 - truck): replace(route, truck=5 - truck) for (fleet, truck), route in routes.items()}
    repair = _Repair(planned.day, planned, seed=0)
    for late_minutes, is_worth in ((15, False), (16, True)):
        repair._standing = repair._standing._replace(late_minutes=late_minutes)
        assert repair.is_worth_its_changes(on_other_trucks) == is_worth
        assert repair.is_worth_its_changes(routes)
    without = editing.plan_steadily(remove_order(planned.scenario, order), planned, **QUICK)
    assert _Repair(prepare(planned.scenario), without, seed=0).is_worth_its_changes(on_other_trucks)


def test_the_command_matches_a_new_order_file_by_id(planned, order, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("trbot.report.write_exports", lambda *_, **__: [])
    before = editing.plan_steadily(remove_order(planned.scenario, order), planned, **QUICK)
    save_scenario(day := tmp_path / "day.trbot", before.scenario, before.plan)
    options = ["--orders", ORDER_FILES["helsinki"], "--out", tmp_path, "--iterations", 100, "--workers", 1]
    main(["plan", str(day), "--steady", *map(str, options)])
    printed = capsys.readouterr().out
    assert f"New: {order}." in printed
    assert "Planning afresh would" in printed


def test_why_this_truck_prices_the_move_to_one_idle_truck_and_each_in_use(planned, order):
    own, *others = editing.why_this_truck(planned, order)
    assert (own.truck, own.current, len(others)) == (FIRST, True, len(planned.plan.routes))
    for option in others:
        assert option.preview.money == pytest.approx(editing.move_to_truck(planned, [order], option.truck).money)


def test_an_order_is_found_by_its_id_and_is_on_the_card_of_a_stop(planned, order):
    assert editing.find_orders(planned.scenario, order.lower())[0].id == order
    assert editing.find_orders(planned.scenario, "no such order") == []
    route = planned.plan.routes[0]
    cards = [editing.stop_card(planned, planned.instance.stops[stop].id) for stop in set(route.visits)]
    assert [FIRST in card.trucks for card in cards if order in card.orders] == [True]


def test_a_trucks_card_gives_the_cost_that_the_table_does(planned):
    table = truck_table(planned)
    (column,) = [column.title for column in table.columns if column.title.startswith("Cost")]
    cards = [editing.truck_card(planned, truck) for truck in editing.trucks_of(planned.scenario)]
    costs = [dict(card.facts)["Cost"] for card in cards if card.orders]
    assert costs == [f"€{cost:.2f}" for cost in table.as_columns()[column]]


def test_an_order_is_given_to_the_driver(planned):
    by_robot = planned.scenario.orders[planned.plan.routes[0].sorties[0].customer].id
    assert editing.order_card(editing.give_to(planned, [by_robot], "driver").planned, by_robot).by == "driver"
