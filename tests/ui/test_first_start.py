"""The dashboard while the solver is still being compiled."""

import threading

import pytest

import trbot.solver
from tests.ui.helpers import finish, press, text_of
from tests.ui.test_jobs import wait_until
from trbot.demo import demo_scenario
from trbot.ui.work import plan_jobs, solver_loading
from trbot.ui.work.picks import Picked


@pytest.fixture
def compiled(monkeypatch):
    """The compile lasts until this event is set."""
    done = threading.Event()
    monkeypatch.setattr(trbot.solver, "is_compiled", done.is_set)
    monkeypatch.setattr(solver_loading, "_compile_in_another_process", done.wait)
    loading = solver_loading._Loading()
    monkeypatch.setattr(solver_loading, "_loading", lambda: loading)
    yield done
    done.set()


@pytest.mark.parametrize("name", ["helsinki", "suburb"])
def test_a_demo_shows_its_plan_without_a_search(visit, workspace, compiled, name):
    workspace.open("opening a demo", demo_scenario(name))
    assert "200 of 200" in text_of(visit("Plan"))
    assert (workspace.jobs, workspace.step.is_planned) == ({}, True)


def test_a_slider_waits_behind_a_message_and_then_counts(visit, workspace, compiled):
    plan_jobs.replan_with(workspace, "robots_per_truck", 1)
    wait_until(lambda: workspace.jobs["plan"].message == solver_loading.COMPILING)
    assert solver_loading.COMPILING in text_of(visit("Plan"))
    compiled.set()
    finish(workspace)
    assert (workspace.planned.instance.fleet.robots_per_truck, workspace.is_stale) == (1, False)


def test_stop_does_not_wait_for_the_compile(workspace, compiled):
    before, job = workspace.step, plan_jobs.start_planning(workspace)
    wait_until(lambda: job.message == solver_loading.COMPILING)
    job.stop_requested.set()
    assert job.wait(60)
    assert (workspace.step, job.error) == (before, None)


def test_a_move_by_hand_is_shown_once_the_compile_ends(visit, workspace, compiled):
    app = visit("Plan", picked=Picked.orders([workspace.scenario.orders[0].id]))
    press(app, "Leave out")
    assert "Your move is shown as soon as that is done" in text_of(app)
    assert "Take the move" not in [button.label for button in app.button]
    compiled.set()
    finish(workspace)
    assert "Take the move" in [button.label for button in app.run().button]
