"""Background work: its cap, its errors and its Stop."""

import threading
import time

import pytest

from tests.ui.helpers import finish
from trbot.errors import InputError
from trbot.study import sweep
from trbot.ui.work import jobs, planning, studies
from trbot.ui.work.jobs import QUEUED, UNEXPECTED, Job


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_jobs_beyond_the_cap_wait_their_turn_and_can_be_stopped_meanwhile(monkeypatch):
    one_place, ran = threading.Semaphore(1), []
    monkeypatch.setattr(jobs, "places", lambda: one_place)
    first = Job(lambda job: (ran.append("first"), job.stop.wait()), "")
    wait_until(lambda: ran)
    second, third = (Job(lambda job, name=name: ran.append(name), "") for name in ("second", "third"))
    wait_until(lambda: second.message == third.message == QUEUED)
    second.stop.set()
    assert second.wait(60)
    first.stop.set()
    assert third.wait(60)
    assert ran == ["first", "third"]


@pytest.mark.parametrize(("error", "shown"), [(InputError("Mend it."), "Mend it."), (KeyError("secret"), UNEXPECTED)])
def test_a_failed_job_has_a_message_for_the_planner(error, shown):
    def fail(job):
        raise error

    job = Job(fail, "")
    job.wait()
    assert job.error == shown


def test_stop_keeps_the_best_plan_so_far(desk, small_day):
    before = desk.step.solved
    job = planning.start_planning(desk, planning.Effort(1e5, 1e5))
    wait_until(lambda: job.curve)
    job.stop.set()
    finish(desk)
    assert desk.baseline is before
    assert desk.planned.result.stopped
    assert desk.planned.plan.cost <= job.curve[0][1] + 1e-6 <= small_day.plan.cost + 2e-6


def test_of_quick_slider_moves_the_last_counts_and_is_measured_from_the_plan_before_them(desk):
    before = desk.step.solved
    with desk.lock:
        for robots in (1, 2, 3):
            planning.replan_with(desk, "robots_per_truck", robots)
    finish(desk)
    assert (desk.planned.instance.fleet.robots_per_truck, desk.is_stale, desk.baseline) == (3, False, before)


def test_the_second_chart_starts_from_what_the_first_found_for_the_same_day(desk, monkeypatch):
    desk.open("", desk.scenario)
    starts = []
    monkeypatch.setattr(
        studies, "sweep", lambda *day, **options: starts.append(options["start"]) or sweep(*day, **options)
    )
    studies.start_sweeps(desk, {"trucks": {"trucks": [3]}, "stops": {"stops": [5]}})
    finish(desk)
    assert starts == [None, desk.studies["trucks"].points[0].plan]


def test_a_sweep_can_be_stopped_and_a_point_of_it_adopted(desk):
    job = studies.start_sweeps(desk, {"robots": {"robots": range(1, 40)}}, times=10)
    wait_until(lambda: "robots" in desk.studies)
    job.stop.set()
    finish(desk)
    sweep = desk.studies["robots"]
    assert sweep.stopped
    studies.adopt(desk, "adopting a plan", studies.solved_of(sweep.points[0]))
    assert desk.planned.schedule.cost.total == pytest.approx(sweep.points[0].cost)
    assert studies.is_about(sweep, desk.scenario)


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
    assert studies.parse_values(text) == values
