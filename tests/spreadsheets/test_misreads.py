"""Columns that are easily read wrongly, with no error to show for it."""

import pytest

from tests.spreadsheets.reading import asked, read, windows, with_columns
from trbot.streets import demo_town

YRJONKATU_17 = pytest.approx((60.1674, 24.94), abs=1e-4)


@pytest.mark.parametrize("header", ["weightInLbs", "weightinlbs", "ParcelWeightLbs", "grossweightlb"])
def test_a_unit_is_seen_in_a_header_without_spaces(header):
    assert with_columns(header, "10").rows[0].weight_kg == pytest.approx(4.536, abs=1e-3)


@pytest.mark.parametrize("header", ["Weight #", "Weight mg", "Gewicht dag"])
def test_an_unknown_unit_is_not_taken_for_kilograms(header):
    assert asked(with_columns(header, "10")) == "weight_unit"


@pytest.mark.parametrize(("header", "rows"), [("window", ["11-1", "3:30-6"]), ("from;to", ["11:00;1:00", "3:30;6:00"])])
def test_small_hours_without_am_or_pm_are_asked_about(header, rows):
    assert asked(with_columns(header, *rows)) == "small_hours"
    assert windows(with_columns(header, *rows, answers={"small_hours": "pm"})) == ["11:00-13:00", "15:30-18:00"]
    assert windows(with_columns(header, *rows, answers={"small_hours": "am"})) == ["03:30-06:00"]


def test_a_window_that_may_be_morning_or_evening_is_named():
    imported = with_columns("window", "1-3", "6-8", answers={"small_hours": "pm"})
    assert [bad.cause.endswith("Add am or pm.") for bad in imported.bad_rows] == [True]


@pytest.mark.parametrize("rows", [["04:00-06:00"], ["4-6", "13-15"], ["4am-6am"]])
def test_small_hours_stand_where_the_file_shows_its_clock(rows):
    assert windows(with_columns("window", *rows))[0] == "04:00-06:00"


@pytest.mark.parametrize(
    "cells",
    [
        *("20260301 0900;20260301 1100", "1899-12-30 09:00:00;1900-01-01 11:00:00", "0 days 09:00:00;0 days 11:00:00"),
        *("1772348400;1772355600", "1772348400000;1772355600000", "1 de marzo de 2026 9:00;1 mars 2026 11h00"),
    ],
)
def test_times_as_databases_export_them(cells):
    assert windows(with_columns("earliest;deadline", cells, answers={"utc_offset": "+2"})) == ["09:00-11:00"]


def test_a_week_of_orders_is_not_planned_as_one_day_unasked():
    assert asked(with_columns("Date", "2026-03-02", "2026-03-03")) == "day"


def test_hours_under_an_unknown_header_are_asked_about():
    assert asked(with_columns("Wunsch", "9-11", "10-12")) == "column_d"


def test_windows_that_a_spreadsheet_turned_into_dates_are_pointed_out():
    assert "turns 9-11 into a date" in with_columns("kg;window", "1;2026-09-11").notes[0]


def test_of_two_address_columns_neither_is_guessed():
    lines = "Other address,Customer address", "Vuorikatu 3,Yrjönkatu 17"
    assert asked(read(*lines, town=demo_town())) == "address_column"
    assert read(*lines, town=demo_town(), answers={"address_column": "Customer address"}).rows[0].point == YRJONKATU_17


@pytest.mark.parametrize(
    "lines",
    [
        ("Address 1,Address 2", "Acme Oy,Yrjönkatu 17"),
        ("Address 1,Address 2", "Yrjönkatu 17,3rd floor"),
        ("Order,No,Street", "A,17,Yrjönkatu"),
        ("Street,Address", "Yrjönkatu,Yrjönkatu 17"),
        ("lat;lon", "60.167.395;2.493.997"),
        ("lat,lon", "60167395,24939970"),
        ("id  lat        lon ", "  A 60.167395  24.93997 "),
        ("lat,lon", '="60.167395",="24.93997"'),
    ],
)
def test_a_place_is_put_together_from_its_columns(lines):
    assert read(*lines, town=demo_town()).rows[0].point == YRJONKATU_17


def test_coordinates_in_metres_are_not_mistaken_for_degrees_without_a_mark():
    assert "WGS 84" in read("x,y", "386100,6672100", town=demo_town()).bad_rows[0].cause


def test_an_address_in_another_town_is_left_out():
    imported = read("Address,City,kg", "Yrjönkatu 17,Tampere,1", "Vuorikatu 3,HELSINKI,1", town=demo_town())
    assert [order.address for order in imported.rows] == ["Vuorikatu 3"]
    assert "Tampere" in imported.bad_rows[0].cause


def test_coordinates_that_a_spreadsheet_rounded_are_pointed_out():
    assert "two decimals" in read("lat,lon,kg", "60.17,24.94,1", "60.17,24.95,1").notes[0]
