"""Nothing is lost: not by an edit, a restart, a damaged file or a full disk."""

import json
import secrets
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from tests.ui.helpers import finish, press, text_of
from trbot.demo import demo_scenario
from trbot.errors import InputError, TrbotError
from trbot.ui.work import place_edits, plan_jobs, store, study_jobs
from trbot.ui.work.open_workspaces import workspace_for
from trbot.ui.work.place_ref import Ref
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.state import Backdrop, Solved
from trbot.ui.work.stored import folder_of
from trbot.ui.work.workspace import Workspace


def test_an_edit_makes_the_plan_stale_and_undo_makes_it_current_again(workspace, small_day):
    place_edits.delete(workspace, Ref("order", "H-01"))
    assert (workspace.is_stale, workspace.undo_label) == (True, "deleting order H-01")
    workspace.undo()
    assert (workspace.scenario, workspace.is_stale) == (small_day.scenario, False)
    workspace.redo()
    assert len(workspace.scenario.orders) == 7
    workspace.undo()
    set_setting(workspace, "trucks", 5)
    assert workspace.redo_label is None


def test_an_edit_that_changes_nothing_is_no_step(workspace):
    set_setting(workspace, "trucks", workspace.scenario.settings.trucks)
    assert workspace.undo_label == "opening a scenario"


def test_a_restart_finds_the_scenario_its_stale_plan_the_kept_plans_and_the_studies(workspace, token, small_day):
    workspace.results.keep_plan("Monday", workspace.step.solved)
    study_jobs.start_sweeps(workspace, {"trucks": {"trucks": [1, 2]}})
    finish(workspace)
    place_edits.add(workspace, "order", (60.1716, 24.944), name="Café 咖啡")
    workspace.set_backdrop(Backdrop(shown=True))

    again = Workspace(folder_of(token))
    assert (again.scenario, again.backdrop, again.is_stale) == (workspace.scenario, workspace.backdrop, True)
    assert again.planned.schedule.cost == again.results.plans["Monday"].planned.schedule.cost == small_day.schedule.cost
    assert [point.cost for point in again.results.studies["trucks"].points] == [
        p.cost for p in workspace.results.studies["trucks"].points
    ]


@pytest.fixture
def version_1_token():
    """A planner whose folder was written by release 1.0."""
    token = secrets.token_urlsafe(32)
    shutil.copytree(Path(__file__).parent / "desk-version-1", folder_of(token))
    return token


def test_a_workspace_of_format_version_1_opens_whole_at_the_same_cost_and_again_once_rewritten(version_1_token):
    folder = folder_of(version_1_token)
    shutil.copy(Path(__file__).parent / "studies-with-comparison-version-1.json", folder / "studies.json")
    for _ in range(2):
        workspace = Workspace(folder)
        assert workspace.load_errors == []
        assert [order.id for order in workspace.scenario.orders] == ["S-01", "S-02", "S-03"]
        assert (workspace.step.is_planned, list(workspace.results.plans), list(workspace.results.studies)) == (
            True,
            ["Monday"],
            ["trucks"],
        )
        assert workspace.planned.schedule.cost.total == pytest.approx(48.55017752)
        assert workspace.results.plans["Monday"].planned is not None
        assert workspace.results.case.plans["drivers"].plan.cost == pytest.approx(30.21030889)
        workspace.set_backdrop(Backdrop(shown=True))
        workspace.results.save_studies()
    workspace.results.discard_case()
    assert Workspace(folder).results.case is None


def test_version_1_work_is_offered_the_new_defaults_until_they_are_taken_or_declined(visit, version_1_token):
    workspace = workspace_for(version_1_token)
    before = workspace.scenario.settings
    app = visit("Plan", token=version_1_token)
    assert "Time to park 1 min 2 min" in text_of(app)
    press(app, "No thanks")
    assert (workspace.scenario.settings, workspace.step.is_planned) == (before, True)
    assert "Plan more realistically" not in text_of(app)
    workspace.undo()
    press(visit("Fleet and costs", token=version_1_token), "Use the new defaults")
    finish(workspace)
    settings = workspace.planned.scenario.settings
    assert (settings.walk_max_m, settings.windows, settings.stop_count) == (200, "on_time_first", before.stop_count)
    assert "Plan more realistically" not in text_of(visit("Plan", token=version_1_token))


def test_two_planners_have_a_workspace_each(workspace, token):
    assert workspace_for(token) is workspace
    assert workspace_for("another" * 6).scenario == demo_scenario()
    assert token not in str(folder_of(token))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"version": 1, "scen', "damaged"),
        ("[]", "damaged"),
        (json.dumps({"version": store.VERSION + 1}), "newer trbot"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_and_never_overwritten(workspace, token, content, cause):
    workspace.results.keep_plan("Monday", workspace.step.solved)
    (folder_of(token) / "work.json").write_text(content)
    again = Workspace(folder_of(token))
    set_setting(again, "trucks", 4)
    assert cause in again.load_errors[0]
    assert [path.read_text() for path in folder_of(token).glob("*.unreadable")] == [content]
    assert list(again.results.plans) == ["Monday"]


def test_a_full_disk_is_reported_and_the_work_goes_on(workspace, monkeypatch):
    def refuse(path, content):
        raise TrbotError("No space left on device.")

    with monkeypatch.context() as patch:
        patch.setattr(store, "write_atomically", refuse)
        set_setting(workspace, "trucks", 7)
    assert (workspace.scenario.settings.trucks, workspace.unsaved) == (7, {"work": "No space left on device."})
    set_setting(workspace, "trucks", 8)
    assert workspace.unsaved == {}


def test_a_plan_that_ends_after_a_later_edit_is_stale_and_undo_finds_it(workspace):
    set_setting(workspace, "trucks", 1)
    with workspace.lock:
        plan_jobs.start_planning(workspace)
        set_setting(workspace, "trucks", 2)
    finish(workspace)
    assert (workspace.is_stale, workspace.planned.scenario.settings.trucks) == (True, 1)
    workspace.undo()
    assert workspace.step.is_planned


def test_a_worse_plan_does_not_replace_a_better_one(workspace, small_day):
    workspace.receive(Solved(small_day.scenario, replace(small_day.plan, cost=small_day.plan.cost + 1)))
    assert workspace.step.solved.plan == small_day.plan


def test_a_stored_plan_that_no_longer_fits_is_planned_again(workspace, small_day):
    fewer = replace(small_day.scenario, orders=small_day.scenario.orders[:3])
    workspace.open("opening a scenario", fewer, Solved(fewer, replace(small_day.plan, cost=0)))
    plan_jobs.plan_if_unplanned(workspace)
    finish(workspace)
    assert len(workspace.planned.schedule.deliveries) == 3


def test_a_kept_plan_is_not_overwritten(workspace):
    workspace.results.keep_plan("Monday", workspace.step.solved)
    for name in (" Monday ", " "):
        with pytest.raises(InputError, match="name"):
            workspace.results.keep_plan(name, workspace.step.solved)


def test_undo_and_redo_outlast_a_restart_with_their_plans(workspace, small_day):
    set_setting(workspace, "trucks", 7)
    set_setting(workspace, "trucks", 8)
    workspace.undo()
    restarted = Workspace(workspace.folder)
    assert (restarted.undo_label, restarted.redo_label) == (workspace.undo_label, workspace.redo_label)
    restarted.undo()
    assert (restarted.is_stale, restarted.planned.plan) == (False, small_day.plan)
    restarted.redo()
    restarted.redo()
    assert restarted.scenario.settings.trucks == 8


def test_a_damaged_undo_step_is_skipped_and_costs_nothing_else(workspace):
    set_setting(workspace, "trucks", 7)
    (workspace.folder / "undo" / workspace.history.past[-1].file).write_bytes(b"\x1f\x8b")
    restarted = Workspace(workspace.folder)
    with pytest.raises(TrbotError, match="damaged"):
        restarted.undo()
    assert restarted.scenario.settings.trucks == 7
    restarted.undo()
    assert len(restarted.scenario.orders) == 200
