"""Every page, in every state that a desk can be in."""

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
from trbot.ui.views import plan
from trbot.ui.work import places, planning
from trbot.ui.work.jobs import UNEXPECTED
from trbot.ui.work.settings import set_setting

READINGS = ["Timeline", "Trucks", "Orders", "Costs", "Problems"]


def planned_with(desk, **settings):
    for name, value in settings.items():
        set_setting(desk, name, value)
    planning.start_planning(desk)
    finish(desk)


STATES = {
    "stale": lambda desk: set_setting(desk, "trucks", 40),
    "empty": lambda desk: desk.open("", replace(desk.scenario, orders=())),
    "no trucks": lambda desk: planned_with(desk, trucks=0),
    "depot at sea": lambda desk: desk.open("", replace(desk.scenario, depot=(60.1, 24.9))),
}


@pytest.mark.parametrize("state", STATES)
def test_every_page_opens(visit, desk, state):
    STATES[state](desk)
    for title in PAGES:
        assert UNEXPECTED not in text_of(visit(title)), title
    for reading in READINGS:
        assert UNEXPECTED not in text_of(visit("Plan", reading=reading)), reading


def test_the_figures_are_the_schedules(visit, small_day):
    text = text_of(visit("Plan"))
    for figure in key_figures(small_day).values():
        assert f"{figure.label} {figure.text}" in text


def test_a_stale_plan_says_so_until_it_is_planned_again(visit, desk):
    set_setting(desk, "robot_speed_kmh", 4)
    assert "out of date. These files" in text_of(visit("Export"))
    app = visit("Plan")
    assert "its inputs have changed" in text_of(app)
    press(app, "Plan the day")
    finish(desk)
    assert "out of date" not in text_of(app.run())


@pytest.mark.parametrize(("setting", "value"), [("trucks", 9), ("robots_per_truck", 0), ("stop_count", 12)])
def test_a_slider_plans_again_and_follows_undo(visit, desk, small_day, setting, value):
    app = visit("Plan")
    app.slider(setting).set_value(value).run()
    finish(desk)
    assert getattr(desk.planned.scenario.settings, setting) == value
    assert "against the last plan" in text_of(app.run())
    press(app, "Undo")
    assert app.slider(setting).value == getattr(small_day.scenario.settings, setting)
    assert desk.planned.plan == small_day.plan


def test_changes_are_shown_only_against_a_plan_for_the_same_day(visit, desk):
    planned_with(desk, truck_day_cost=100)
    assert "against the last plan" in text_of(visit("Plan"))
    places.scatter(desk, 8, instead=True, windows=False, seed=1)
    planned_with(desk)
    assert "against the last plan" not in text_of(visit("Plan"))


def test_a_trucks_stops_list_each_of_its_orders_once(visit, small_day):
    text = text_of(visit("Plan", reading="Trucks"))
    listed = re.findall(r"(?:takes|delivers) (H-\d+)", text)
    assert sorted(listed) == sorted(drop.order.id for drop in tours(small_day)[0].drops)


def test_settings_that_do_not_fit_the_orders_are_named(visit, desk):
    assert "Every parcel is light enough" in text_of(visit("Fleet and costs"))
    for name, value in {"trucks": 1, "truck_capacity_kg": 20, "robot_payload_kg": 0.1, "start": 15 * 3600}.items():
        set_setting(desk, name, value)
    text = text_of(visit("Fleet and costs"))
    assert "the trucks hold 20 kg. Some orders will be left unserved" in text
    assert "8 parcels are too heavy for a robot" in text
    assert "lie outside the shift, 15:00 to" in text


def test_idle_trucks_and_unserved_orders_are_explained(visit, desk):
    places.take_orders(desk, load_orders(FILES / "odd-text.csv"), instead=True)
    planned_with(desk, driver_delivers="never", trucks=4)
    text = text_of(visit("Plan", reading="Problems"))
    assert "3 trucks stay at the depot. One more would cost €35.00" in text
    assert 'Café "Å" 咖啡馆' in text
    assert desk.planned.plan.unserved[0].reason in text


def test_compiling_happens_behind_a_message(visit, desk, monkeypatch):
    started, compiled = threading.Event(), threading.Event()
    planning.warm_up()
    monkeypatch.setattr(trbot.solver, "is_compiled", lambda: False)
    monkeypatch.setattr(trbot.solver, "compile_solver", lambda: (started.set(), compiled.wait(120)))
    planning.start_planning(desk)
    assert started.wait(120)
    text = text_of(visit("Plan"))
    compiled.set()
    assert "Compiling the solver" in text


def test_a_fault_of_our_own_shows_no_traceback(visit, monkeypatch):
    monkeypatch.setattr(plan, "figures", lambda *_: 1 / 0)
    assert UNEXPECTED in text_of(visit("Plan"))


def test_every_setting_has_a_field(visit):
    app = visit("Fleet and costs")
    keys = {field.key for field in (*app.text_input, *app.number_input, *app.selectbox, *app.toggle)}
    assert {f"set-{name}" for name in vars(Settings())} - keys == {"set-stop_count"}


def test_settings_are_read_as_people_type_them(visit, desk):
    app = visit("Fleet and costs")
    typed = {"robot_speed_kmh": "6,5 km/h", "start": "7.30", "truck_capacity_kg": "1.2 t", "truck_day_cost": "€ 20"}
    for name, text in typed.items():
        app.text_input(f"set-{name}").set_value(text).run()
    assert [getattr(desk.scenario.settings, name) for name in typed] == [6.5, 7.5 * 3600, 1200, 20]
    assert app.text_input("set-start").value == "07:30"


@pytest.mark.parametrize("text", ["", "fast", "nan", "-3", "1e999"])
def test_a_bad_setting_is_refused_and_its_field_goes_back(visit, desk, text):
    app = visit("Fleet and costs")
    app.text_input("set-robot_speed_kmh").set_value(text).run()
    assert len(app.error) == 1
    assert UNEXPECTED not in text_of(app)
    assert (app.text_input("set-robot_speed_kmh").value, desk.is_stale) == ("5", False)


@pytest.mark.parametrize(
    ("question", "button", "names"),
    [
        ("Trucks and stops", "Draw both charts", ["trucks", "stops"]),
        ("Other settings", "Draw the chart", ["robots"]),
        ("Heat map", "Draw the heat map", ["heat_map"]),
        ("Are robots worth it?", "Compare the four", ["modes"]),
    ],
)
def test_each_study_ends_in_advice_and_says_when_it_is_out_of_date(visit, desk, question, button, names):
    app = visit("What if", question=question, **{"values-heat-trucks": "1, 2", "values-heat-stops": "3, 5"})
    app.session_state.question = question
    press(app, button)
    finish(desk)
    app = visit("What if", question=question)
    assert len(app.get("plotly_chart")) == len(names)
    for study in map(desk.studies.get, names):
        advice = study.verdict if "modes" in names else study.advice
        assert advice.endswith(".")
        assert advice in text_of(app)
    set_setting(desk, "parking_min", 2)
    assert "since it was drawn" in text_of(visit("What if", question=question))


def test_sums_in_two_currencies_are_not_subtracted(visit, desk):
    desk.keep("Euros", desk.step.solved)
    planned_with(desk, currency="£", truck_day_cost=900)
    assert "+£" not in text_of(visit("What if", question="Compare kept plans")) + text_of(visit("Plan"))


def test_two_plans_are_compared_with_what_differs(visit, desk):
    desk.keep("<b>Monday</b>", desk.step.solved)
    planned_with(desk, robot_speed_kmh=3)
    assert f"{RANGES['robot_speed_kmh'].label} 5 km/h 3 km/h" in text_of(
        visit("What if", question="Compare kept plans")
    )
