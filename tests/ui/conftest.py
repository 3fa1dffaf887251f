"""A small day, short searches, and pages to open without a browser."""

import secrets
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from tests.small_day import small_day as whole_day
from trbot import paths
from trbot.scenario import plan_day
from trbot.ui.shell import PAGES
from trbot.ui.work import plan_jobs, study_jobs
from trbot.ui.work.open_workspaces import workspace_for
from trbot.ui.work.state import Solved


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setattr(plan_jobs.PlanEffort, "seconds_for", lambda effort, scenario: effort.seconds / 50)
    monkeypatch.setattr(study_jobs, "default_seconds", lambda scenario: 0.02)


@pytest.fixture(scope="session")
def small_day():
    demo = whole_day()
    scenario = replace(demo, orders=demo.orders[:8], settings=replace(demo.settings, stop_count=5))
    return plan_day(scenario, iterations=300, workers=1)


@pytest.fixture
def token():
    return secrets.token_urlsafe(32)


@pytest.fixture
def workspace(token, small_day):
    workspace = workspace_for(token)
    workspace.open("opening a scenario", small_day.scenario, Solved.of(small_day))
    yield workspace
    for job in workspace.jobs.values():
        job.stop_requested.set()
        job.wait()


@pytest.fixture
def visit(token, workspace):
    """Opens a page on the `workspace`. Keywords are what its tab has chosen so far."""

    def open_page(title, **state):
        app = AppTest.from_file(str(paths.project_dir() / "app.py"), default_timeout=120)
        for key, value in {"token": token, **state}.items():
            app.session_state[key] = value
        app.switch_page(PAGES[title][0]).run()
        assert not app.exception
        return app

    return open_page
