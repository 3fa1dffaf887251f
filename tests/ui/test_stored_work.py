"""Listing and deleting stored work: a planner their own, and the operator everyone's."""

import io
import os
import time

import pytest

from tests.ui.helpers import press, text_of
from trbot.cli import main
from trbot.demo import demo_scenario
from trbot.ui.work import plan_jobs
from trbot.ui.work.open_workspaces import workspace_for
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace


@pytest.fixture(autouse=True)
def _own_state_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("TRBOT_STATE_DIR", str(tmp_path))


@pytest.fixture
def colleague(small_day):
    other = workspace_for("colleague" * 4)
    other.open("opening a scenario", small_day.scenario)
    other.results.keep_plan("A colleague's secret", Solved.of(small_day))
    return other


def test_a_planner_lists_and_deletes_their_own_work_and_nobody_elses(visit, workspace, colleague):
    workspace.results.keep_plan("Monday", workspace.step.solved)
    app = visit("Export")
    press(app, "List")
    assert "Monday A kept plan: 8 orders" in text_of(app)
    assert "secret" not in text_of(app)
    press(app, "Delete for good")
    assert Workspace(workspace.folder).results.plans == {}
    press(app, "Delete all for good")
    assert (workspace.scenario, workspace.undo_label) == (demo_scenario(), None)
    assert list(Workspace(colleague.folder).results.plans) == ["A colleague's secret"]


def test_deleting_all_leaves_no_file_even_of_a_search_that_was_running(workspace):
    plan_jobs.start_planning(workspace, plan_jobs.PlanEffort(1e5, 1e5))
    workspace.delete_all()
    assert not workspace.folder.exists()
    set_setting(workspace, "trucks", 7)
    assert Workspace(workspace.folder).scenario == workspace.scenario


def test_the_streets_of_a_deleted_plan_stay_only_as_long_as_undo_needs_them(workspace, small_day):
    workspace.results.keep_plan("Monday", workspace.step.solved)
    workspace.open("opening a demo", demo_scenario("suburb"))
    workspace.results.discard_plan("Monday")
    restarted = Workspace(workspace.folder)
    restarted.undo()
    assert restarted.scenario == small_day.scenario
    restarted.redo()
    restarted.discard_history()
    assert [path.stem for path in workspace.folder.glob("*.town")] == [workspace.scenario.town.key]
    assert not list(workspace.folder.glob("undo/*"))


def test_the_operator_lists_all_and_deletes_only_what_they_name_and_confirm(workspace, colleague, capsys, monkeypatch):
    for path in colleague.folder.rglob("*"):
        os.utime(path, (time.time() - 40 * 86400,) * 2)
    main(["workspaces"])
    listed = [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:-1]]
    assert listed == [workspace.folder.name[:12], colleague.folder.name[:12]]
    for arguments in (["--delete", "--yes"], ["zz", "--delete", "--yes"], ["", "--delete", "--yes"]):
        with pytest.raises(SystemExit, match="1"):
            main(["workspaces", *arguments])
    monkeypatch.setattr("sys.stdin", io.StringIO("n\n"))
    main(["workspaces", "--older-than", "30", "--delete"])
    assert (workspace.folder.exists(), colleague.folder.exists()) == (True, True)
    main(["workspaces", "--older-than", "30", "--delete", "--yes"])
    assert (workspace.folder.exists(), colleague.folder.exists()) == (True, False)
    main(["workspaces", listed[0], "--delete", "--yes"])
    assert not workspace.folder.exists()
