"""Each setting is declared once, and checking, typed text and the saved file follow from that."""

import copy
import datetime
import pickle
from dataclasses import asdict, fields, replace

import pytest

from trbot.errors import InputError
from trbot.scenario import ORDER_FIELDS, SETTINGS, Order, Settings, VehicleKind
from trbot.spreadsheets.typed_fields import parse_field, typed_form

HOUR = 3600


def test_every_field_is_declared_with_a_label_of_its_own():
    assert {field.name for field in fields(Settings)} == {*SETTINGS, "other_kinds"}
    assert len({spec.label for spec in SETTINGS.values()}) == len(SETTINGS)


@pytest.mark.parametrize("bad", [-1, float("nan"), [], b"x"], ids=repr)
def test_a_bad_value_of_any_setting_is_refused_by_its_name(bad):
    for name in SETTINGS:
        with pytest.raises(InputError, match=f"^{name}"):
            Settings(**{name: bad})


def test_a_bad_value_of_any_attribute_is_refused_with_its_order():
    for name in ORDER_FIELDS.keys() - {"id"}:
        with pytest.raises(InputError, match=f"^Order A: {name}"):
            replace(Order("A", 60, 24), **{name: -1e7})


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"break_from_h": 7}, "break_by_h .* less than break_from_h"),
        ({"other_kinds": [VehicleKind(vehicle_name=" truck")]}, "2 kinds of vehicle are called 'truck'"),
        ({"other_kinds": ["Van"]}, "other_kinds must be a list of VehicleKind"),
        ({"on_time_target": 0.95}, "on_time_target is a percentage: write 95 for"),
        ({"date": "2027-02-30"}, "date must be a date"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        Settings(**changes)


@pytest.mark.parametrize("copied", [lambda s: s, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))])
def test_a_price_for_lateness_means_priced_unless_windows_is_named(copied):
    usual = copied(Settings())
    assert Settings(lateness_hour_cost=20).windows == "priced"
    assert replace(usual, lateness_hour_cost=20).windows == "priced"
    assert replace(copied(Settings(windows="hard")), lateness_hour_cost=5).windows == "priced"
    assert replace(usual, trucks=1).windows == "on_time_first"
    named = copied(replace(usual, lateness_hour_cost=5, windows="on_time_first"))
    assert (named.windows, replace(named, trucks=1).windows) == ("on_time_first", "on_time_first")


def test_settings_are_rebuilt_from_their_own_dictionary():
    settings = Settings(other_kinds=[VehicleKind(vehicle_name="Bike", trucks=1)], date="2027-03-15")
    assert Settings(**asdict(settings)) == settings


def test_a_change_can_reach_the_first_kind_or_every_kind():
    settings = Settings(other_kinds=[VehicleKind(vehicle_name="Bike", trucks=1)])
    assert [kind.trucks for kind in replace(settings, trucks=5).kinds] == [5, 1]
    changed = settings.with_every_kind(trucks=5, stop_count=2)
    assert ([kind.trucks for kind in changed.kinds], changed.stop_count) == ([5, 5], 2)


@pytest.mark.parametrize(("starts", "day_start", "opens"), [((8, 6), 6, [2, 0]), ((22, 1), 22, [0, 3])])
def test_the_day_starts_with_its_first_shift_at_night_too(starts, day_start, opens):
    settings = Settings().with_kinds(VehicleKind(vehicle_name=str(hour), start=hour * HOUR) for hour in starts)
    assert settings.day_start == day_start * HOUR
    assert [settings.shift_of(kind)[0] / HOUR for kind in settings.kinds] == opens


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("carry_kg", "30 lb", 13.6077711),
        ("carry_kg", "", None),
        ("longest_h", "0", None),
        ("longest_h", "4,5 h", 4.5),
        ("robot_wait_min", "0", 0),
        ("robot_wait_min", "No limit", None),
        ("truck_hour_cost", "€32.50/h", 32.5),
        ("on_time_target", "90%", 90),
        ("windows", "On-time first", "on_time_first"),
        ("driver_delivers", "whenever cheaper", "cheaper"),
        ("late_start", "No", False),
        ("date", "15.3.2027", datetime.date(2027, 3, 15)),
        ("start", "10 pm", 22 * HOUR),
        ("closed", "12-13; 23:00-01:00 +1", ((12 * HOUR, 13 * HOUR), (23 * HOUR, 25 * HOUR))),
        ("vehicles", "Van, Cargo bike", ("Van", "Cargo bike")),
        ("priority", "-2", -2),
    ],
)
def test_typed_text_is_read_and_written_back(name, text, value):
    spec = (SETTINGS | ORDER_FIELDS)[name]
    assert parse_field(spec, text, "€") == value
    assert parse_field(spec, typed_form(spec, value)) == value


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("carry_kg", "-3", "Most that a driver carries must be from 0 to 1,000 kg"),
        ("reloads", "1.5", "Reloads must be a whole number"),
        ("paid_h", "", "Hours paid at least: Give a number"),
        ("date", "3/4/2027", "Date must be a date such as"),
        ("closed", "after 12", "Closed hours: .* needs a start and an end"),
    ],
)
def test_bad_text_is_refused_under_the_fields_label(name, text, cause):
    with pytest.raises(InputError, match=cause):
        parse_field((SETTINGS | ORDER_FIELDS)[name], text)
