"""Moves by hand, pins, steady plans and kept plans, as the pages offer them."""

from dataclasses import replace
from functools import partial

import pytest

from tests.ui.helpers import finish, press, text_of
from trbot import editing
from trbot.demo import demo_scenario
from trbot.errors import InputError
from trbot.scenario import scenario_to_bytes
from trbot.ui.work import picks, place_edits, plan_jobs, towns
from trbot.ui.work.picks import Picked
from trbot.ui.work.place_ref import Ref
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.workspace import Workspace


def pin_first_order(workspace):
    picks.change_pins(workspace, "pinning", lambda planned: editing.pin_orders(planned, ["H-01"]))


def test_a_move_changes_nothing_until_it_is_taken_and_undo_takes_it_back_after_a_restart(visit, workspace, small_day):
    app = visit("Plan", picked=Picked.orders(["H-01"]))
    press(app, "Leave out")
    assert workspace.planned.plan == small_day.plan
    press(app, "Take the move")
    assert (set(workspace.scenario.held_back), workspace.is_stale) == ({"H-01"}, False)
    assert "What changed" in text_of(app)
    restarted = Workspace(workspace.folder)
    assert set(restarted.scenario.held_back) == {"H-01"}
    restarted.undo()
    assert restarted.planned.plan == small_day.plan


def test_the_list_of_changes_outlasts_a_pin_undo_and_a_restart(workspace):
    for order in ("H-02", "H-03"):
        picks.take(workspace, picks.propose(workspace, partial(editing.leave_out, ids=[order])))
    pin_first_order(workspace)
    for one in (Workspace(workspace.folder), workspace):
        assert one.changes.now_unserved == ("H-03",)
    restarted = Workspace(workspace.folder)
    restarted.undo()
    restarted.undo()
    assert restarted.changes.now_unserved == ("H-02",)
    restarted.undo()
    assert restarted.changes is None


def test_a_preview_cannot_be_taken_once_another_tab_has_changed_the_day(workspace):
    proposal = picks.propose(workspace, lambda planned: editing.leave_out(planned, ["H-01"]))
    set_setting(workspace, "trucks", 7)
    with pytest.raises(InputError, match="has changed"):
        picks.take(workspace, proposal)
    with pytest.raises(InputError, match="Plan the day first"):
        pin_first_order(workspace)
    assert workspace.scenario.settings.trucks == 7


def test_after_an_edit_the_plan_stays_steady_and_a_fresh_one_is_priced(visit, workspace):
    place_edits.delete(workspace, Ref("order", "H-08"))
    press(visit("Plan"), "Plan the day")
    finish(workspace)
    assert (list(workspace.changes.removed), list(workspace.changes.changed_truck)) == (["H-08"], [])
    assert workspace.offer.alternative.text in text_of(visit("Plan"))
    plan_jobs.take_offer(workspace, workspace.offer)
    assert workspace.undo_label == "planning afresh"


def test_a_slider_keeps_to_a_pin_and_says_what_it_costs(workspace):
    pin_first_order(workspace)
    plan_jobs.replan_with(workspace, "robots_per_truck", 2)
    finish(workspace)
    assert editing.order_card(workspace.planned, "H-01").pinned
    assert (workspace.offer.action, workspace.offer.alternative.planned.scenario.pins) == ("Plan without them", ())


def test_pins_outlast_a_new_file_for_the_same_day_but_not_for_another(workspace):
    pin_first_order(workspace)
    orders = workspace.scenario.orders
    place_edits.take_orders(workspace, orders[:7], instead=True)
    assert [pin.order for pin in workspace.scenario.pins] == ["H-01"]
    place_edits.take_orders(workspace, [replace(order, lat=order.lat + 1e-4) for order in orders], instead=True)
    assert not workspace.scenario.pins


def test_a_saved_file_brings_its_kept_plans_and_overwrites_none(workspace, small_day):
    workspace.results.keep_plan("Monday", workspace.step.solved)
    pin_first_order(workspace)
    content = scenario_to_bytes(
        small_day.scenario, small_day.plan, kept={"Monday": (workspace.scenario, small_day.plan)}
    )
    for _ in range(2):
        towns.open_saved(workspace, content, "day.trbot")
    kept = Workspace(workspace.folder).results.plans
    assert {name: len(solved.scenario.pins) for name, solved in kept.items()} == {"Monday": 0, "Monday (2)": 1}


def test_kept_plans_are_compared_under_their_names(visit, workspace):
    workspace.results.keep_plan("Monday <b>", workspace.step.solved)
    picks.take(workspace, picks.propose(workspace, lambda planned: editing.leave_out(planned, ["H-01"])))
    text = text_of(visit("What if", question="Compare kept plans"))
    assert "Results Monday <b> The current plan" in text
    assert workspace.changes.summary in text
    workspace.results.keep_plan("Tuesday", workspace.step.solved)
    assert "Results Monday <b> Tuesday" in text_of(visit("What if", question="Compare kept plans"))


def test_the_demos_depot_is_to_be_checked_once_own_orders_replace_the_made_up_ones(workspace):
    own = [replace(order, id=f"A{order.id}") for order in demo_scenario().orders[:3]]
    for depot, is_confirmed in ((demo_scenario().depot, False), (own[0].point, True)):
        workspace.open("opening the demo", replace(demo_scenario(), depot=depot))
        place_edits.take_orders(workspace, own, instead=True)
        assert workspace.scenario.depot_confirmed == is_confirmed
