"""Every page, in every state that a workspace can be in."""

import datetime
import re
from dataclasses import replace

import pytest

from tests.ui.helpers import FILES, finish, press, text_of
from trbot.report import key_figures, percent
from trbot.report.tours import tours
from trbot.scenario import SETTINGS, LeftOutRow
from trbot.spreadsheets import load_orders
from trbot.ui.shell import PAGES
from trbot.ui.views import plan_panels
from trbot.ui.work import place_edits, plan_jobs
from trbot.ui.work.jobs import UNEXPECTED
from trbot.ui.work.place_ref import DEPOT, Ref
from trbot.ui.work.setting_edits import add_kind, set_setting
from trbot.ui.work.state import Solved

READINGS = ["Timeline", "Trucks", "Orders", "Costs", "Delays", "Problems"]


def planned_with(workspace, **settings):
    for name, value in settings.items():
        set_setting(workspace, name, value)
    plan_jobs.start_planning(workspace)
    finish(workspace)


def mixed_fleet_by_night(workspace):
    set_setting(workspace, "start", 22 * 3600)
    place_edits.scatter(workspace, 6, instead=True, windows=True, seed=0)
    place_edits.add(workspace, "depot", (60.21, 24.98), name="<b>North</b>")
    add_kind(workspace, vehicle_name="*Bike*", depot_name="<b>North</b>", robots_per_truck=0)
    planned_with(workspace)
    assert workspace.step.is_planned


STATES = {
    "stale": lambda workspace: set_setting(workspace, "trucks", 40),
    "empty": lambda workspace: workspace.open("", replace(workspace.scenario, orders=())),
    "no trucks": lambda workspace: planned_with(workspace, trucks=0),
    "depot astray": lambda workspace: workspace.open("", replace(workspace.scenario, depot=(40.0, 24.9))),
    "mixed fleet by night": mixed_fleet_by_night,
}


@pytest.mark.parametrize("state", STATES)
def test_every_page_opens(visit, workspace, state):
    STATES[state](workspace)
    for title in PAGES:
        assert UNEXPECTED not in text_of(visit(title)), title
    for reading in READINGS:
        assert UNEXPECTED not in text_of(visit("Plan", reading=reading)), reading


def test_the_figures_are_the_schedules(visit, small_day):
    text = text_of(visit("Plan"))
    for figure in key_figures(small_day).values():
        assert (f"{figure.label} {figure.text}" in text) == (figure.value is not None)


def test_a_stale_plan_says_so_until_it_is_planned_again(visit, workspace):
    set_setting(workspace, "robot_speed_kmh", 4)
    assert "out of date. These files" in text_of(visit("Export"))
    app = visit("Plan")
    assert "its inputs have changed" in text_of(app)
    press(app, "Plan the day")
    finish(workspace)
    assert "out of date" not in text_of(app.run())


@pytest.mark.parametrize(("setting", "value"), [("trucks", 9), ("robots_per_truck", 0), ("stop_count", 12)])
def test_a_slider_plans_again_and_follows_undo(visit, workspace, small_day, setting, value):
    app = visit("Plan")
    app.slider(setting).set_value(value).run()
    finish(workspace)
    assert getattr(workspace.planned.scenario.settings, setting) == value
    assert "against the last plan" in text_of(app.run())
    press(app, "Undo")
    assert app.slider(setting).value == getattr(small_day.scenario.settings, setting)
    assert workspace.planned.plan == small_day.plan


def test_changes_are_shown_only_against_a_plan_for_the_same_day(visit, workspace):
    planned_with(workspace, truck_day_cost=100)
    assert "against the last plan" in text_of(visit("Plan"))
    place_edits.scatter(workspace, 8, instead=True, windows=False, seed=1)
    planned_with(workspace)
    assert "against the last plan" not in text_of(visit("Plan"))


def test_a_trucks_stops_list_each_of_its_orders_once(visit, small_day):
    text = text_of(visit("Plan", reading="Trucks"))
    listed = re.findall(r"(?<=[:,] )H-\d+", text)
    assert sorted(listed) == sorted(drop.order.id for drop in tours(small_day)[0].drops)


def test_idle_trucks_and_unserved_orders_are_explained(visit, workspace):
    place_edits.take_orders(workspace, load_orders(FILES / "odd-text.csv"), instead=True)
    planned_with(workspace, driver_delivers="never", trucks=4)
    text = text_of(visit("Plan", reading="Problems"))
    assert "One more would cost €35.00 for the day with its robots, and €30.00 an hour for at least 4 h." in text
    assert f"{len(workspace.planned.unserved)} order" in text.partition("left unserved.")[0].splitlines()[-1]
    assert 'Café "Å" 咖啡馆' in text
    assert workspace.planned.plan.unserved[0].reason in text


def test_rows_left_out_stay_in_sight_and_go_with_their_orders(visit, workspace):
    rows = (LeftOutRow("monday.csv", 4, "X-1", "It was cancelled.", "status"),)
    place_edits.take_orders(workspace, workspace.scenario.orders, instead=True, left_out=rows)
    planned_with(workspace, date=datetime.date(2027, 3, 15))
    app = visit("Plan")
    assert "1 row of your file left out." in text_of(app)
    assert "Monday 15 March 2027" in text_of(app)
    press(app, "See which, and why")
    assert "X-1 monday.csv 4 It was cancelled." in text_of(app)
    place_edits.scatter(workspace, 3, instead=True, windows=False, seed=0)
    assert workspace.scenario.left_out == ()


def test_a_depot_that_trbot_placed_says_so_until_it_is_confirmed(visit, workspace, small_day):
    placed = replace(small_day.scenario, depot_confirmed=False)
    workspace.open("changing the town", placed, Solved(placed, small_day.plan))
    assert "trbot placed this depot" in text_of(visit("Orders and stops", selected=DEPOT))
    app = visit("Plan")
    assert "trbot placed the depot" in text_of(app)
    press(app, "It is right")
    assert "trbot placed" not in text_of(app)
    assert (workspace.step.is_planned, workspace.planned.plan.routes) == (True, small_day.plan.routes)


def test_a_new_on_time_target_plans_again_and_a_missed_one_says_so(visit, workspace):
    first = workspace.scenario.orders[0].id
    place_edits.change(workspace, {Ref("order", first): {"earliest": "", "deadline": "8:00"}})
    app = visit("Plan", reading="Delays")
    app.text_input("on_time_target").set_value("99 %")
    app.session_state.reading = "Delays"
    app.run()
    finish(workspace)
    planned = workspace.planned
    assert planned.scenario.settings.on_time_target == 99
    text = text_of(visit("Plan", reading="Delays"))
    assert "The on-time target of 99% is missed." in text
    assert planned.target_note in text
    assert f"{percent(planned.replay.on_time)} of deliveries are on time" in text


def test_a_fault_of_our_own_shows_no_traceback(visit, monkeypatch):
    monkeypatch.setattr(plan_panels, "notes", lambda *_: 1 / 0)
    assert UNEXPECTED in text_of(visit("Plan"))


@pytest.mark.parametrize(
    ("question", "button", "names"),
    [
        ("Trucks and stops", "Draw both charts", ["trucks", "stops"]),
        ("Other settings", "Draw the chart", ["robots"]),
        ("Heat map", "Draw the heat map", ["heat_map"]),
    ],
)
def test_each_study_ends_in_advice_and_says_when_it_is_out_of_date(visit, workspace, question, button, names):
    app = visit("What if", question=question, **{"values-heat-trucks": "1, 2", "values-heat-stops": "3, 5"})
    app.session_state.question = question
    press(app, button)
    finish(workspace)
    app = visit("What if", question=question)
    assert len(app.get("plotly_chart")) == len(names)
    for study in map(workspace.results.studies.get, names):
        advice = study.advice
        assert advice.endswith(".")
        assert advice in text_of(app)
    set_setting(workspace, "parking_min", 3)
    assert "since it was drawn" in text_of(visit("What if", question=question))


def test_sums_in_two_currencies_are_not_subtracted(visit, workspace):
    workspace.results.keep_plan("Euros", workspace.step.solved)
    planned_with(workspace, truck_day_cost=500)
    assert all("+€" in text_of(app) for app in (visit("What if", question="Compare kept plans"), visit("Plan")))
    planned_with(workspace, currency="£", truck_day_cost=900)
    assert "+£" not in text_of(visit("What if", question="Compare kept plans")) + text_of(visit("Plan"))


def test_two_plans_are_compared_with_what_differs(visit, workspace):
    workspace.results.keep_plan("<b>Monday</b>", workspace.step.solved)
    planned_with(workspace, robot_speed_kmh=3)
    assert f"{SETTINGS['robot_speed_kmh'].label} 5 km/h 3 km/h" in text_of(
        visit("What if", question="Compare kept plans")
    )
