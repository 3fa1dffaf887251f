"""Background work: its cap, its errors and its Stop."""

import threading
import time
from dataclasses import replace

import pytest

from tests.small_day import small_day as whole_day
from tests.ui.helpers import finish
from trbot.errors import InputError
from trbot.ui.work import jobs, plan_jobs, study_jobs
from trbot.ui.work.jobs import QUEUED, UNEXPECTED, Job
from trbot.ui.work.setting_edits import set_setting


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_jobs_beyond_the_cap_wait_their_turn_and_can_be_stopped_meanwhile(monkeypatch):
    one_place, ran = threading.Semaphore(1), []
    monkeypatch.setattr(jobs, "job_slots", lambda: one_place)
    first = Job(lambda job: (ran.append("first"), job.stop_requested.wait()), "")
    wait_until(lambda: ran)
    second, third = (Job(lambda job, name=name: ran.append(name), "") for name in ("second", "third"))
    wait_until(lambda: second.message == third.message == QUEUED)
    second.stop_requested.set()
    assert second.wait(60)
    first.stop_requested.set()
    assert third.wait(60)
    assert ran == ["first", "third"]


@pytest.mark.parametrize(("error", "shown"), [(InputError("Mend it."), "Mend it."), (KeyError("secret"), UNEXPECTED)])
def test_a_failed_job_has_a_message_for_the_planner(error, shown):
    def fail(job):
        raise error

    job = Job(fail, "")
    job.wait()
    assert job.error == shown


def test_stop_keeps_the_best_plan_so_far(workspace, small_day):
    before = workspace.step.solved
    job = plan_jobs.start_planning(workspace, plan_jobs.PlanEffort(1e5, 1e5))
    wait_until(lambda: job.curve)
    job.stop_requested.set()
    finish(workspace)
    assert workspace.baseline is before
    assert job.error is None
    assert workspace.planned.plan.cost <= job.curve[0][1] + 1e-6 <= small_day.plan.cost + 2e-6


def test_of_quick_slider_moves_the_last_counts_and_is_measured_from_the_plan_before_them(workspace):
    before = workspace.step.solved
    with workspace.lock:
        for robots in (1, 2, 3):
            plan_jobs.replan_with(workspace, "robots_per_truck", robots)
    finish(workspace)
    assert (workspace.planned.instance.fleet.robots_per_truck, workspace.is_stale, workspace.baseline) == (
        3,
        False,
        before,
    )


def test_two_charts_give_one_cost_for_the_day_that_they_share(workspace):
    study_jobs.start_sweeps(workspace, {"trucks": {"trucks": [3]}, "stops": {"stops": [5]}})
    finish(workspace)
    assert workspace.results.studies["trucks"].points[0].cost == workspace.results.studies["stops"].points[0].cost


def test_a_sweep_can_be_stopped_and_a_point_of_it_adopted(workspace):
    job = study_jobs.start_sweeps(workspace, {"robots": {"robots": range(1, 40)}}, times=10)
    wait_until(lambda: "robots" in workspace.results.studies)
    job.stop_requested.set()
    finish(workspace)
    sweep = workspace.results.studies["robots"]
    assert sweep.stopped
    workspace.adopt("adopting a plan", study_jobs.solved_of(sweep.points[0]))
    assert workspace.planned.money.total == pytest.approx(sweep.points[0].cost)
    assert study_jobs.is_about(sweep, workspace.scenario)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("3,5,7", [3, 5, 7]),
        ("7, 3, 5,", [3, 5, 7]),
        ("0,5; 1;1,5", [0.5, 1, 1.5]),
        ("0.5 1 1", [0.5, 1]),
        ("3,5, 7", [3, 5, 7]),
    ],
)
def test_values_are_read_as_people_list_them(text, values):
    assert study_jobs.parse_values(text) == values


def test_a_long_search_hands_in_a_first_plan_and_then_a_better_one(workspace):
    # With windows, a better plan may cost more money for less lateness.
    orders = [replace(order, earliest=None, deadline=None) for order in whole_day().orders]
    workspace.open("opening a scenario", replace(whole_day(), orders=orders))
    job = plan_jobs.start_planning(workspace, plan_jobs.PlanEffort(1e5, 1e5))
    wait_until(lambda: job.interim_results)
    first = workspace.step.solved
    assert (job.running, workspace.step.is_planned, first.plan.unserved) == (True, True, ())
    plan_jobs.replan_with(workspace, "trucks", workspace.scenario.settings.trucks)
    assert workspace.running("plan") is job
    wait_until(lambda: job.curve and job.curve[-1][1] < 0.98 * first.planned.money.total)
    job.stop_requested.set()
    finish(workspace)
    assert workspace.step.solved.beats(first)
    assert workspace.baseline is None


def test_a_day_that_has_a_plan_keeps_it_through_a_long_search(workspace):
    before = workspace.step.solved
    set_setting(workspace, "robots_per_truck", 1)
    job = plan_jobs.start_planning(workspace, plan_jobs.PlanEffort(1e5, 1e5))
    wait_until(lambda: job.curve)
    assert workspace.step.solved is before
