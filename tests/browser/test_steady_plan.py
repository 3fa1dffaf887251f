"""Planning again after a drag on the map."""

import re

import pytest
from playwright.sync_api import expect

from tests.small_day import small_day
from trbot.scenario import change_kind, plan_day
from trbot.ui.work.state import Solved


@pytest.fixture(scope="module")
def small_plan():
    """With trucks to spare. On a day that is late already, an edit may rightly have the whole day planned again."""
    return Solved.of(plan_day(change_kind(small_day(), 0, trucks=10), iterations=600, workers=1))


def test_a_dragged_order_is_planned_steadily_and_planning_afresh_is_priced(planner):
    page = planner.page
    planner.go_to("Orders and stops")
    planner.wait_for_edit()
    planner.drag(planner.mark("order").last, 8, -8)
    page.locator(".trbot-stale").wait_for()
    planner.press("Plan the day")
    expect(page.locator(".st-key-card-changes")).to_contain_text(re.compile(r"(No order|none|\b[1-3]) changed truck"))
    expect(page.locator(".st-key-card-alternative")).to_contain_text("Planning afresh would")
    expect(planner.figure("cost")).to_contain_text("against the last plan")
