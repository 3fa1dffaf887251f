"""Every page, in every state that a workspace can be in."""

import re
import threading
from dataclasses import replace

import pytest

import trbot.solver
from tests.ui.helpers import FILES, finish, press, text_of
from trbot.report import key_figures
from trbot.report.tours import tours
from trbot.scenario import RANGES, Settings, load_orders
from trbot.ui.shell import PAGES
from trbot.ui.views import plan_panels
from trbot.ui.work import place_edits, plan_jobs
from trbot.ui.work.jobs import UNEXPECTED
from trbot.ui.work.setting_edits import set_setting

READINGS = ["Timeline", "Trucks", "Orders", "Costs", "Problems"]


def planned_with(workspace, **settings):
    for name, value in settings.items():
        set_setting(workspace, name, value)
    plan_jobs.start_planning(workspace)
    finish(workspace)


STATES = {
    "stale": lambda workspace: set_setting(workspace, "trucks", 40),
    "empty": lambda workspace: workspace.open("", replace(workspace.scenario, orders=())),
    "no trucks": lambda workspace: planned_with(workspace, trucks=0),
    "depot at sea": lambda workspace: workspace.open("", replace(workspace.scenario, depot=(60.1, 24.9))),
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
        assert f"{figure.label} {figure.text}" in text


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
    listed = re.findall(r"(?:takes|delivers) (H-\d+)", text)
    assert sorted(listed) == sorted(drop.order.id for drop in tours(small_day)[0].drops)


def test_settings_that_do_not_fit_the_orders_are_named(visit, workspace):
    assert "Every parcel is light enough" in text_of(visit("Fleet and costs"))
    for name, value in {"trucks": 1, "truck_capacity_kg": 20, "robot_payload_kg": 0.1, "start": 15 * 3600}.items():
        set_setting(workspace, name, value)
    text = text_of(visit("Fleet and costs"))
    assert "the trucks hold 20 kg. Some orders will be left unserved" in text
    assert "8 parcels are too heavy for a robot" in text
    assert "lie outside the shift, 15:00 to" in text


def test_idle_trucks_and_unserved_orders_are_explained(visit, workspace):
    place_edits.take_orders(workspace, load_orders(FILES / "odd-text.csv"), instead=True)
    planned_with(workspace, driver_delivers="never", trucks=4)
    text = text_of(visit("Plan", reading="Problems"))
    assert "3 trucks stay at the depot. One more would cost €35.00" in text
    assert 'Café "Å" 咖啡馆' in text
    assert workspace.planned.plan.unserved[0].reason in text


def test_compiling_happens_behind_a_message(visit, workspace, monkeypatch):
    started, compiled = threading.Event(), threading.Event()
    plan_jobs.warm_up()
    monkeypatch.setattr(trbot.solver, "is_compiled", lambda: False)
    monkeypatch.setattr(trbot.solver, "compile_solver", lambda: (started.set(), compiled.wait(120)))
    plan_jobs.start_planning(workspace)
    assert started.wait(120)
    text = text_of(visit("Plan"))
    compiled.set()
    assert "Compiling the solver" in text


def test_a_fault_of_our_own_shows_no_traceback(visit, monkeypatch):
    monkeypatch.setattr(plan_panels, "figures", lambda *_: 1 / 0)
    assert UNEXPECTED in text_of(visit("Plan"))


def test_every_setting_has_a_field(visit):
    app = visit("Fleet and costs")
    keys = {field.key for field in (*app.text_input, *app.number_input, *app.selectbox, *app.toggle)}
    assert {f"set-{name}" for name in vars(Settings())} - keys == {"set-stop_count"}


def test_settings_are_read_as_people_type_them(visit, workspace):
    app = visit("Fleet and costs")
    typed = {"robot_speed_kmh": "6,5 km/h", "start": "7.30", "truck_capacity_kg": "1.2 t", "truck_day_cost": "€ 20"}
    for name, text in typed.items():
        app.text_input(f"set-{name}").set_value(text).run()
    assert [getattr(workspace.scenario.settings, name) for name in typed] == [6.5, 7.5 * 3600, 1200, 20]
    assert app.text_input("set-start").value == "07:30"


@pytest.mark.parametrize("text", ["", "fast", "nan", "-3", "1e999"])
def test_a_bad_setting_is_refused_and_its_field_goes_back(visit, workspace, text):
    app = visit("Fleet and costs")
    app.text_input("set-robot_speed_kmh").set_value(text).run()
    assert len(app.error) == 1
    assert UNEXPECTED not in text_of(app)
    assert (app.text_input("set-robot_speed_kmh").value, workspace.is_stale) == ("5", False)


@pytest.mark.parametrize(
    ("question", "button", "names"),
    [
        ("Trucks and stops", "Draw both charts", ["trucks", "stops"]),
        ("Other settings", "Draw the chart", ["robots"]),
        ("Heat map", "Draw the heat map", ["heat_map"]),
        ("Are robots worth it?", "Compare the four", ["modes"]),
    ],
)
def test_each_study_ends_in_advice_and_says_when_it_is_out_of_date(visit, workspace, question, button, names):
    app = visit("What if", question=question, **{"values-heat-trucks": "1, 2", "values-heat-stops": "3, 5"})
    app.session_state.question = question
    press(app, button)
    finish(workspace)
    app = visit("What if", question=question)
    assert len(app.get("plotly_chart")) == len(names)
    for study in map(workspace.studies.get, names):
        advice = study.verdict if "modes" in names else study.advice
        assert advice.endswith(".")
        assert advice in text_of(app)
    set_setting(workspace, "parking_min", 2)
    assert "since it was drawn" in text_of(visit("What if", question=question))


def test_sums_in_two_currencies_are_not_subtracted(visit, workspace):
    workspace.keep("Euros", workspace.step.solved)
    planned_with(workspace, currency="£", truck_day_cost=900)
    assert "+£" not in text_of(visit("What if", question="Compare kept plans")) + text_of(visit("Plan"))


def test_two_plans_are_compared_with_what_differs(visit, workspace):
    workspace.keep("<b>Monday</b>", workspace.step.solved)
    planned_with(workspace, robot_speed_kmh=3)
    assert f"{RANGES['robot_speed_kmh'].label} 5 km/h 3 km/h" in text_of(
        visit("What if", question="Compare kept plans")
    )
