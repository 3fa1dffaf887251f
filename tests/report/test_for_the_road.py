"""The drivers' pages for phones, the arrival ranges, and what keeps a busy day short."""

import csv
import datetime
import io
import zipfile
from dataclasses import replace

import pytest
from pypdf import PdfReader

from tests.report.days import ORDERS, full_day, laid_out, scenario
from trbot.editing import leave_out
from trbot.errors import InputError
from trbot.report import export, order_table, timeline, unserved_table
from trbot.report.charts import gantt
from trbot.report.phone import phone_sheet_name
from trbot.report.tours import drops, tours


def arrivals(planned, **options):
    rows = csv.DictReader(io.StringIO(export(planned, "arrivals.csv", **options).decode("utf-8-sig")))
    return {row["Order"]: row for row in rows}


def test_the_archive_holds_each_trucks_page_under_its_name():
    archive = zipfile.ZipFile(io.BytesIO(export(full_day(), "drivers.zip")))
    assert archive.namelist() == ["driver-van-1.html", "driver-bike-b-2.html"]
    assert archive.read("driver-bike-b-2.html") == export(full_day(), "driver.html", truck=2)
    with pytest.raises(InputError, match="Choose a truck"):
        export(full_day(), "driver.html")


def test_kinds_whose_names_make_one_file_name_get_a_file_each(monkeypatch):
    van = tours(full_day())[0]
    alike = [replace(van, number=n, kind=replace(van.kind, vehicle_name=name)) for n, name in ((1, "A/b"), (2, "a B"))]
    monkeypatch.setattr("trbot.report.phone.sheet_html.tours", lambda planned: alike)
    assert [phone_sheet_name(full_day(), tour) for tour in alike] == ["driver-a-b-1_1.html", "driver-a-b-1_2.html"]


def test_every_order_has_the_schedules_range_or_the_reason_for_none():
    rows, table = arrivals(full_day()), order_table(full_day()).as_columns()
    assert list(rows) == table["Order"]
    for title in ("Expect from", "Expect by"):
        assert [row[title] for row in rows.values()] == table[title]
    first = rows["H-15"]
    when = f"Monday 15 March 2027 between {first['Expect from']} and {first['Expect by']}"
    assert (first["Message"], first["Door code"]) == (f"We expect to deliver order H-15 on {when}.", "4711")
    assert (rows["H-21"]["Message"], rows["H-21"]["Note"][:27]) == ("", "Not delivered: Heavier than")
    assert set(arrivals(full_day(), truck=1)) == {drop.order.id for drop in drops(full_day(), 1)}


def test_after_midnight_a_customer_is_told_the_next_days_date():
    order = replace(ORDERS[0], earliest=3600, deadline=7200)
    (row,) = arrivals(laid_out(scenario([order], trucks=1, start=22 * 3600, date=datetime.date(2027, 3, 15)))).values()
    assert (row["Date"], row["Expect from"][:3]) == ("2027-03-16", "01:")
    assert "on Tuesday 16 March 2027 between 01:" in row["Message"]


def test_a_busy_days_timeline_is_an_overview_that_keeps_every_trip_and_warning(monkeypatch):
    planned = full_day()
    detailed = timeline.lanes(planned)
    monkeypatch.setattr(timeline, "_MOST_IN_DETAIL", 20)
    van, robots, bike = overview = timeline.lanes(planned)
    assert [lane.label for lane in overview] == ["Van 1", "Robots", "Bike <b> 2"]
    assert {"Driving", "At a stop", "Reloading", "Break"} <= {bar.activity for bar in van.bars}
    assert [(bar.start, bar.end) for bar in robots.bars] == [(trip.start, trip.end) for trip in tours(planned)[0].trips]
    assert len({timeline.bar_place(1, bar) for bar in robots.bars}) == 2
    assert bike.at_risk == detailed[-1].at_risk != ()
    assert "Delivery window" not in {trace.name for trace in gantt(planned).data}
    assert [lane.label for lane in timeline.lanes(planned, 1)] == ["Van 1", "Robot 1", "Robot 2"]


def test_the_report_is_short_and_the_sheets_share_one_drawing_of_the_streets():
    assert len(PdfReader(io.BytesIO(export(full_day(), "report.pdf"))).pages) <= 4
    both, one = export(full_day(), "drivers.pdf"), export(full_day(), "drivers.pdf", truck=1)
    assert len(one) < len(both) < 1.3 * len(one)


def test_an_order_left_out_by_hand_is_not_called_impossible_and_gets_no_message():
    planned = laid_out(scenario(ORDERS[:2], trucks=1))
    planned = leave_out(planned, [ORDERS[0].id]).planned
    assert unserved_table(planned).as_columns()["Verdict"] == ["Left out"]
    assert [bool(row["Message"]) for row in arrivals(planned).values()] == [False, True]
