"""The parsers that serve both a file's cells and the dashboard's typed fields."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trbot.errors import InputError
from trbot.scenario import format_clock
from trbot.spreadsheets import parse_clock, parse_number, parse_point, parse_weight, parse_window
from trbot.streets import demo_town, metres_between


def clocks(times):
    return tuple(None if time is None else format_clock(time) for time in times)


@pytest.mark.parametrize(
    ("expected", "spellings"),
    {
        "09:00": ["9", "9:00", "09:00:00", "9am", "9 a.m.", "9h", "9 Uhr", "0900", "klo 9.00", "上午9点", "０９：００"],
        "09:30": ["9.30", "9,30", "9h30", "930", "9:30 AM", "9点半", "9时30分", "9u30", "9.30 Uhr", "godz. 9:30"],
        "14:15": ["2:15 pm", "2.15PM", "1415", "下午2:15", "14:15h", "14:15:00.000", "by 14:15", "2:15\u202fPM"],
        "12:00": ["noon", "12 noon", "12:00 PM", "12pm", "中午12点"],
        "00:30": ["12:30 am", "0:30", "0030"],
        "08:05": [
            *("2026-03-31 08:05", "2026-03-31T08:05:00+03:00", "2026-03-31T08:05:00-05:00", "31.03.2026 8:05"),
            *("3/31/26 8:05 AM", "31 Mar 2026 08:05", "March 31, 2026, 8:05 am", "Tue 31/03/2026 08:05"),
            *("2026年3月31日 8:05", "08:05 31.03.2026", "31-Mar-26 08:05"),
        ],
        "02:00 +1": ["02:00 +1"],
    }.items(),
)
def test_a_time_is_read_as_people_type_it(expected, spellings):
    assert {text: format_clock(parse_clock(text)) for text in spellings} == dict.fromkeys(spellings, expected)


@pytest.mark.parametrize("text", ["25:00", "9:75", "13 am", "soon", "9.5", "2026-03-31", "9-11", "-5", "1e9"])
def test_what_is_not_surely_a_time_is_refused(text):
    with pytest.raises(InputError, match="Write it like"):
        parse_clock(text)


@pytest.mark.parametrize(
    ("expected", "spellings"),
    {
        ("09:00", "11:00"): [
            *("09:00-11:00", "9 – 11", "9-11am", "9:00 to 11:00", "von 9 bis 11 Uhr", "9h à 11h", "0900-1100"),
            *("9点至11点", "09:00~11:00", "between 9 and 11", "2026-03-31 09:00 - 2026-03-31 11:00", "9.00-11.00"),
            *(
                "31/03/2026 09:00-11:00",
                "2026-03-31T09:00/2026-03-31T11:00",
                "de 9 a 11",
                *(
                    "09:00 11:00",
                    "09:00, 11:00",
                    "九点到十一点",
                    "9-11 am EST",
                    "today 9-11",
                    "1. März 2026 09:00-11:00",
                ),
                "2026-03-31 09:00:00-11:00:00",
            ),
        ],
        ("13:00", "15:00"): ["1-3pm", "1pm-3", "下午1点-3点", "13-15"],
        ("11:00", "13:00"): ["11-1pm", "11am-1"],
        (None, "12:00"): ["-12:00", "before noon", "bis 12 Uhr", "12:00前", "<12:00", "Morning", "AM", "上午"],
        ("12:00", None): ["afternoon", "PM", "nachmittags"],
        ("14:00", None): ["14:00-", "after 2pm", "ab 14:00", "14点以后"],
        (None, None): ["", "-", "any time", "全天", "EOD"],
        ("18:00", "00:00 +1"): ["18:00-00:00", "18:00-24:00"],
        ("22:00", "02:00 +1"): ["22:00-02:00 +1", "2026-03-31 22:00 - 2026-04-01 02:00"],
    }.items(),
)
def test_a_window_is_read_from_one_cell(expected, spellings):
    assert {text: clocks(parse_window(text)) for text in spellings} == dict.fromkeys(spellings, expected)


@pytest.mark.parametrize("text", ["12:00-09:00", "10:00", "evening", "9-10, 14-16"])
def test_what_is_not_one_window_is_refused(text):
    with pytest.raises(InputError, match="window"):
        parse_window(text)


def test_numbers_take_any_decimal_and_thousands_mark():
    spellings = [
        "1234.5",
        "1234,5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1\u202f234,5",
        "1'234.5",
        "1.2345E3",
        "１２３４.５",
    ]
    assert {parse_number(text) for text in spellings} == {1234.5}
    assert parse_number("0,125") == 0.125
    assert parse_number("1.250.000") == 1_250_000


@pytest.mark.parametrize("text", ["1,250", "1.250", "nan", "inf", "1e999", "1,2,3", "", "12 34"])
def test_a_number_in_doubt_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_weights_are_converted_from_the_unit_in_the_cell():
    kilograms = {"2,5 kg": 2.5, "2500g": 2.5, "5斤": 2.5, "0.0025 t": 2.5, "2.5KG": 2.5, "1 lb 8 oz": 0.680389}
    assert {text: round(parse_weight(text), 6) for text in kilograms} == kilograms


@pytest.mark.parametrize("text", ["3 boxes", "-2", "2-3 kg", "about 2", "2 x 3 kg", "(2)"])
def test_what_is_not_a_weight_is_refused(text):
    with pytest.raises(InputError, match="weight"):
        parse_weight(text)


@pytest.mark.parametrize(
    "text",
    [
        *("60.1706, -24.9475", "60.1706,-24.9475", "60.1706 -24.9475", "60,1706; -24,9475", "60,1706, -24,9475"),
        *("(60.1706, −24.9475)", "60.1706°N 24.9475°W", "N 60.1706 W 24.9475", "24.9475 W, 60.1706 N"),
        *("60°10'14.16\"N 24°56'51\"W", "60°10′14.16″N, 24°56′51″W", "N60°10.236' W24°56.85'", "60,1706,-24,9475"),
        *("POINT (-24.9475 60.1706)", "北纬60度10分14.16秒 西经24度56分51秒", "geo:60.1706,-24.9475"),
        *("60 10 14.16 N 24 56 51 W", "60.1706N24.9475W"),
        "https://maps.example/place/Shop/@60.17,-24.94,17z/data=!4m6!3d60.1706!4d-24.9475",
        "https://maps.example/?mlat=60.1706&mlon=-24.9475#map=17/60.16/-24.94",
    ],
)
def test_a_position_is_read_in_decimals_or_with_degree_signs(text):
    assert parse_point(text) == pytest.approx((60.1706, -24.9475), abs=1e-9)


@pytest.mark.parametrize("text", ["60.17", "60,17", "60.1N 24.9S", "60°75'N 24°5'E", "6672000, 386000", "0, 0"])
def test_what_is_not_a_position_is_refused(text):
    with pytest.raises(InputError):
        parse_point(text)


def test_a_typed_position_is_checked_against_the_town_and_may_be_an_address():
    town = demo_town("helsinki")
    assert metres_between(parse_point("Vuorikatu 3", town), (60.170596, 24.947862)) < 50
    with pytest.raises(InputError, match="look swapped"):
        parse_point("24.9478, 60.1706", town)


def test_gcj02_is_undone_in_china_only():
    # A published pair of positions, in Shanghai.
    assert metres_between(parse_point("31.1753040, 121.5315419", gcj02=True), (31.1774276, 121.5272106)) < 0.5
    assert parse_point("60.17, 24.94", gcj02=True) == (60.17, 24.94)


@settings(max_examples=300)
@given(st.text("0123456789 .,:;-+/°'\"eapmhnswtz点年月²٣½", max_size=24))
def test_no_text_makes_a_parser_crash_or_give_nonsense(text):
    with suppress(InputError):
        assert (time := parse_clock(text)) is None or 0 <= time <= 48 * 3600
    with suppress(InputError):
        earliest, deadline = parse_window(text)
        assert earliest is None or deadline is None or earliest <= deadline
    with suppress(InputError):
        assert 0 <= parse_weight(text) < float("inf")
    with suppress(InputError):
        lat, lon = parse_point(text)
        assert abs(lat) <= 90
        assert abs(lon) <= 180
