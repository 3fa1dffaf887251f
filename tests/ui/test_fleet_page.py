"""The form of settings, the fleet table, and the check of the fleet against the orders."""

from dataclasses import replace

import pytest

from tests.ui.helpers import press, text_of
from trbot.errors import InputError
from trbot.scenario import SETTINGS, Order, Settings, VehicleKind
from trbot.scenario.clock import HOUR
from trbot.ui.work import setting_edits
from trbot.ui.work.fit import findings
from trbot.ui.work.jobs import UNEXPECTED

BIKE = VehicleKind(vehicle_name="Bike", trucks=1, truck_capacity_kg=50, reloads=0, robots_per_truck=0)


def field_keys(block):
    return {field.key for kind in ("text_input", "selectbox", "toggle", "date_input") for field in block.get(kind)}


def test_every_setting_has_a_field_and_the_advanced_ones_are_folded_away(visit):
    app = visit("Fleet and costs")
    assert field_keys(app) == {f"set-{name}" for name in SETTINGS} - {"set-stop_count"}
    folded = {key for fold in app.expander for key in field_keys(fold)}
    assert folded == {f"set-{name}" for name, spec in SETTINGS.items() if spec.advanced}
    assert not app.dataframe


def test_settings_are_read_as_people_type_them(visit, workspace):
    app = visit("Fleet and costs")
    typed = {"robot_speed_kmh": "6,5 km/h", "start": "7.30", "truck_capacity_kg": "1.2 t", "carry_kg": ""}
    for name, text in typed.items():
        app.text_input(f"set-{name}").set_value(text).run()
    assert [getattr(workspace.scenario.settings, name) for name in typed] == [6.5, 7.5 * HOUR, 1200, None]
    assert app.text_input("set-start").value == "07:30"


def test_a_bad_setting_changes_nothing_and_stays_in_its_field_beside_the_reason(visit, workspace):
    app = visit("Fleet and costs")
    for text in ("", "fast", "nan", "-3", "1e999"):
        app.text_input("set-robot_speed_kmh").set_value(text).run()
        assert ["Robot speed" in error.value for error in app.error] == [True]
        assert UNEXPECTED not in text_of(app)
        assert (app.text_input("set-robot_speed_kmh").value, workspace.is_stale) == (text, False)
    setting_edits.set_setting(workspace, "robot_speed_kmh", 4)
    assert (app.run().text_input("set-robot_speed_kmh").value, len(app.error)) == ("4", 0)


def test_a_price_for_lateness_makes_it_priced_and_a_robots_price_leaves_the_plan_current(workspace):
    setting_edits.set_setting(workspace, "robot_price", 9000)
    assert workspace.step.is_planned
    assert workspace.planned.scenario.settings.robot_price == 9000
    setting_edits.set_setting(workspace, "lateness_hour_cost", 50)
    assert (workspace.scenario.settings.windows, workspace.is_stale) == ("priced", True)


def test_the_cards_edit_the_chosen_kind_and_the_sliders_the_first(visit, workspace):
    app = visit("Fleet and costs")
    press(app, "Add a kind of vehicle")
    app.text_input("set-truck_capacity_kg-1").set_value("80").run()
    assert list(app.dataframe[0].value["truck_capacity_kg"]) == ["400", "80"]
    visit("Plan").slider("trucks").set_value(2).run()
    assert [(kind.trucks, kind.truck_capacity_kg) for kind in workspace.scenario.settings.kinds] == [(2, 400), (1, 80)]


def test_the_fleet_table_takes_all_that_was_typed_or_none(workspace):
    setting_edits.add_kind(workspace)
    with pytest.raises(InputError, match="Truck capacity"):
        setting_edits.change_kinds(workspace, {0: {"trucks": "5"}, 1: {"truck_capacity_kg": "much"}})
    setting_edits.change_kinds(workspace, {1: {"vehicle_name": "Bike", "start": "22:00", "truck_volume_m3": "0,5"}})
    setting_edits.restore_defaults(workspace)
    first, bike = workspace.scenario.settings.kinds
    assert (first.trucks, bike.vehicle_name, bike.start, bike.truck_volume_m3) == (3, "Bike", 22 * HOUR, 0.5)


@pytest.fixture
def check(small_day):
    """The troubles and the other findings for some orders, each given by its fields."""

    def run(*orders, **settings):
        listed = [Order(f"A{number}", 60.17, 24.94, **fields) for number, fields in enumerate(orders)]
        found = findings(replace(small_day.scenario, orders=listed, settings=Settings(**settings)))
        return [" ".join(one.text for one in found if one.is_trouble == wanted) for wanted in (True, False)]

    return run


@pytest.mark.parametrize(
    ("earliest", "deadline", "fits"),
    [(1, 3, True), (23, 25, True), (None, 5, True), (5, None, True), (9, 11, False), (20, 22, False), (6, 8, False)],
)
def test_a_night_shift_fits_the_windows_of_its_night(check, earliest, deadline, fits):
    window = {"earliest": earliest and earliest * HOUR, "deadline": deadline and deadline * HOUR}
    troubles, _ = check(window, start=22 * HOUR, shift_h=8)
    assert troubles == ("" if fits else "1 time window lies outside the shift, 22:00 to 06:00 +1.")


def test_a_window_must_lie_in_the_shift_of_a_kind_that_may_take_the_order(check):
    evening, fleet = {"earliest": 19 * HOUR, "deadline": 20 * HOUR}, [replace(BIKE, start=18 * HOUR, shift_h=3)]
    assert check(evening, other_kinds=fleet)[0] == ""
    assert "1 time window lies outside the shifts" in check(evening | {"vehicles": ["Truck"]}, other_kinds=fleet)[0]
    assert check(evening | {"more_windows": [(9 * HOUR, 10 * HOUR)]})[0] == ""
    assert "ready at the depot too late" in check({"deadline": 10 * HOUR, "ready": 11 * HOUR})[0]


def test_the_load_counts_every_kind_its_reloads_and_couriers(check):
    orders, fleet = [{"weight_kg": 40}] * 4, {"trucks": 1, "truck_capacity_kg": 60, "other_kinds": [BIKE]}
    troubles, fine = check(*orders, **fleet)
    assert (troubles, "weigh 160 kg, and the trucks hold 110 kg at once, or 170 kg with reloads" in fine) == ("", True)
    assert "left unserved" in check(*orders, **fleet, reloads=0)[0]
    assert "by courier" in check(*orders[:2], *[{"weight_kg": 40, "courier_cost": 9}] * 2, **fleet, reloads=0)[1]
    assert "for Bike only weigh 80 kg" in check(*[{"weight_kg": 40, "vehicles": ["bike"]}] * 2, other_kinds=[BIKE])[0]


def test_volumes_and_orders_that_nobody_can_take_are_named(check):
    assert (
        "take up 4.5 m³, and the trucks hold 2 m³" in check(*[{"volume_m3": 1.5}] * 3, trucks=1, truck_volume_m3=2)[0]
    )
    assert "A0: Larger than a truck's volume of 2 m³" in check({"volume_m3": 3}, truck_volume_m3=2)[0]
    assert "A0: It needs Fridge" in check({"vehicles": ["Fridge"]})[0]
    assert "for robots only" in check({"weight_kg": 11, "delivered_by": "robot"})[0]
    assert "1 parcel is too heavy for a robot, and left to the drivers" in check({"weight_kg": 11})[1]
