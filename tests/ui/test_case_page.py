"""The page "Are robots worth it?"."""

import re
from dataclasses import replace

import pytest

from tests.case.made_up import made_up_case
from tests.ui.helpers import finish, press, text_of
from trbot.ui.work import case_jobs
from trbot.ui.work.workspace import Workspace

TITLE = "Are robots worth it?"


@pytest.fixture(autouse=True)
def _short_solves(monkeypatch):
    monkeypatch.setattr(case_jobs, "seconds_a_solve", lambda scenario: 0.002)


def test_a_comparison_fills_the_page_and_outlives_a_restart(visit, workspace):
    app = visit(TITLE, **{"case-days": 2})
    assert "Press Compare" in text_of(app)
    press(app, "Compare")
    finish(workspace)
    text = text_of(visit(TITLE))
    assert workspace.results.case.fraction == 1
    assert workspace.results.case.verdict.detail in text
    assert "1 similar day that trbot drew" in text
    assert re.search("Parking time (robots win|none: they)", text)
    assert Workspace(workspace.folder).results.case == workspace.results.case


def test_stopping_keeps_the_days_that_are_finished(visit, workspace, monkeypatch):
    put_case = workspace.results.put_case
    monkeypatch.setattr(
        workspace.results, "put_case", lambda case: (put_case(case), workspace.jobs["case"].stop_requested.set())
    )
    case_jobs.start_case(workspace, days=3)
    finish(workspace)
    assert "Stopped after 1 of 3 days" in text_of(visit(TITLE))


def test_a_case_for_other_inputs_says_so_until_its_plan_is_adopted(visit, workspace):
    workspace.results.put_case(made_up_case())
    app = visit(TITLE)
    assert "This is out of date" in text_of(app)
    press(app, "Adopt as my plan")
    assert (workspace.scenario.settings.robots_per_truck, workspace.scenario.settings.robot_day_cost) == (2, 5)
    assert workspace.step.is_planned
    assert "This is out of date" not in text_of(visit(TITLE))


def test_a_version_1_comparison_shows_its_verdict_and_offers_no_pdf(visit, workspace):
    workspace.results.put_case(made_up_case())
    assert len(visit(TITLE).get("download_button")) == 1
    workspace.results.put_case(replace(made_up_case(), earlier_verdict="Robots lose <b>here</b>."))
    app = visit(TITLE)
    assert "Robots lose <b>here</b>." in text_of(app)
    assert not app.get("download_button")
