"""A day with every rule at once, followed into each table and file."""

import io
import json
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise
from xml.etree import ElementTree

import openpyxl
import pytest
from pypdf import PdfReader

from tests.report.days import HOUR, full_day, mixed_day
from trbot import report
from trbot.report.tours import tours
from trbot.report.webmap.payload import plan_json
from trbot.scenario import LeftOutRow, PlannedDay

GPX = {"": "http://www.topografix.com/GPX/1/1"}


@cache
def pdf_pages():
    readers = [PdfReader(io.BytesIO(report.export(full_day(), name))) for name in ("report.pdf", "drivers.pdf")]
    return [" ".join(page.extract_text().split()) for reader in readers for page in reader.pages]


def sheet_of(label):
    return " ".join(page for page in pdf_pages() if f"{label}: driver's sheet" in page)


def features(planned):
    return [feature["properties"] for feature in json.loads(report.export(planned, "routes.geojson"))["features"]]


def with_changes(planned, **changes):
    """The same plan, for changes that do not touch its instance."""
    return PlannedDay(replace(planned.day, scenario=replace(planned.scenario, **changes)), planned.plan)


def test_trucks_are_named_by_their_kind_and_identity_and_chosen_by_their_place_in_the_plan():
    assert [(tour.number, tour.label) for tour in tours(full_day())] == [(1, "Van 1"), (2, "Bike <b> 2")]
    assert set(report.stop_table(full_day(), 2).as_columns()["Vehicle"]) == {"Bike <b> 2"}


def test_every_leg_starts_where_the_last_ended_and_reaches_its_door_when_the_schedule_says():
    subtours = [subtour for tour in tours(full_day()) for subtour in tour.subtours]
    assert max(len(subtour.drops) for subtour in subtours) > 2
    for subtour in subtours:
        ends = [subtour.drops[0].leaves.point, *(leg.path.points[-1] for leg in subtour.legs)]
        starts = [*(leg.path.points[0] for leg in subtour.legs), subtour.drops[0].returns.point]
        assert [tuple(point) for point in starts] == [pytest.approx(tuple(point), abs=1e-6) for point in ends]
        assert sum(leg.path.seconds for leg in subtour.legs) == pytest.approx(sum(subtour.times.legs), abs=0.1)
        for drop in (drop for drop in subtour.drops if not drop.times.same_door):
            assert min(abs(leg.end - drop.times.arrive) for leg in subtour.legs) < 0.1


def test_the_road_from_a_depot_outside_is_a_leg_of_its_own_each_way():
    van, approach = tours(full_day())[0], full_day().day.depots[0].approach
    outside = [leg.path for leg in van.legs if leg.kind == "approach"]
    assert [(path.metres, path.seconds) for path in outside] == [pytest.approx((approach.metres, approach.seconds))] * 4
    assert sum(leg.path.metres for leg in van.legs) == pytest.approx(van.metres)
    assert all(before.end == pytest.approx(after.start) for call in van.calls for before, after in pairwise(call.legs))


def test_the_cost_is_money_in_lines_that_can_be_worked_by_hand():
    van, bike = full_day().schedule.routes
    trucks = 2 * (15 + 4 * 30) + 5 * (van.driving + bike.driving) / HOUR
    lines = {"Trucks and drivers": trucks, "Robots": 2 * 5 + van.robot_travel / HOUR, "Supervision": 2 * 4 * 20 / 10}
    lines |= {"Couriers": 6.5, "Total": sum(lines.values()) + 6.5}
    assert dict(row[:2] for row in report.cost_table(full_day()).rows) == pytest.approx(lines, abs=0.01)
    assert report.truck_table(full_day()).as_columns()["Paid (h)"] == [4, 4]


def test_each_robot_has_its_kilometres():
    robots = report.robot_table(full_day()).as_columns()
    at_5_kmh = [5 * trip.travel / HOUR for trip in full_day().schedule.routes[0].trips]
    assert robots["Distance (km)"] == pytest.approx(at_5_kmh, abs=0.01)
    assert f"robot 2: {at_5_kmh[1]:.2f} km Robots are assumed to charge on board" in " ".join(pdf_pages())


def test_the_order_table_keeps_its_first_columns_and_adds_the_rules_in_use():
    table = report.order_table(full_day())
    titles, orders = [column.title for column in table.columns], table.as_columns()
    assert (titles[:4], titles[17], titles[-1]) == (["Order", "Name", "Status", "Truck"], "Why unserved", "Door code")
    assert orders["Status"][3:5] == ["By courier", "Unserved"]
    assert (orders["May be delivered by"][0], orders["Further windows"][1]) == ("driver only", "13:00-15:00")
    assert (orders["Window to"][1], orders["Courier's price (€)"][3]) == ("09:00", "6.5")
    assert sorted(filter(None, orders["Compartment"])) == [1, 1, 2, 2, 3, 3]
    assert "Priority" not in report.order_table(mixed_day()).as_columns()


@pytest.mark.parametrize("delays", [{}, {"travel_cv": 0, "service_cv": 0, "day_cv": 0}])
def test_a_delivery_with_no_slack_is_never_safe(delays):
    planned = with_changes(full_day(), settings=replace(full_day().scenario.settings, **delays))
    drop, orders = tours(planned)[1].drops[-1], report.order_table(planned).as_columns()
    assert orders["Outlook"][drop.index] == ("Tight" if delays else "At risk")
    assert orders["Expect from"][drop.index] <= orders["Delivered"][drop.index] <= orders["Expect by"][drop.index]
    assert report.risk_table(planned).as_columns()["Order"] == [drop.order.id]
    assert plan_json(planned).count('"atRisk":true') == 1


def test_a_missed_target_is_said_with_what_would_help():
    planned = with_changes(full_day(), settings=replace(full_day().scenario.settings, on_time_target=99.9))
    expected = report.key_figures(planned)["expected_on_time"]
    assert expected.note.endswith("99.9% target missed")
    assert report.notices(planned)[-1] == f"On-time target of 99.9% missed: expect {expected.text}."
    summary = openpyxl.load_workbook(io.BytesIO(report.export(planned, "schedule.xlsx")))["Summary"]
    assert planned.target_note in [cell.value for cell in summary["A"]]
    assert report.key_figures(full_day())["expected_on_time"].note.endswith("95% target met")


def test_rows_left_out_count_against_the_day_unless_they_are_for_another():
    assert report.headline(full_day()).startswith("25 of 29 orders (1 unserved, 1 by courier, 2 rows left out)")
    planned = with_changes(full_day(), left_out=[LeftOutRow("week.csv", 3, "T-1", "For Tuesday.", "other_day")])
    assert report.key_figures(planned)["served"].text == "25 of 27"
    assert ("", "", None, "1 row for other days.") in [table.rows[0] for table in report.problem_tables(planned)]


def test_the_reports_first_page_says_what_its_tiles_and_bars_show():
    summary, figures = pdf_pages()[0], report.key_figures(full_day())
    assert f"The day costs {figures['cost'].text}" in summary
    assert summary.count(f"Cost of the day {figures['cost'].text}") == 2
    for text in ("Monday 15 March 2027", "25 of 29", "2 rows of the order file left out", "Couriers €6.50"):
        assert text in summary
    for text in ("X-9 monday.csv 9 Its weight is not a number.", "The map has no 12 B", "Sent by courier (1)"):
        assert text in pdf_pages()[1]


def test_the_drivers_sheet_has_each_load_compartment_round_and_door():
    van, sheet = tours(full_day())[0], sheet_of("Van 1")
    first, rest = sheet.split("Load 2 of 2")
    reload = rest.split("Route of")[0]
    assert [(drop.order.id in first[first.index("Load 1 of 2") :], drop.order.id in reload) for drop in van.drops] == [
        (bool(drop.robot), not drop.robot) for drop in van.drops
    ]
    for drop in van.drops:
        task = f"Compartment {drop.position}" if drop.robot else "Deliver on foot"
        assert f"{task} {drop.order.id} {drop.order.address} {drop.order.lat:.5f}, {drop.order.lon:.5f}" in sheet
    assert "Round 1 Carry 2 parcels, 5 kg: " + ", ".join(drop.order.id for drop in van.rounds[0].drops) in sheet
    for text in ("08:30 Break, 30 min Until 09:00", "Reload Take on load 2: 6 parcels", "leave the map for Warehouse"):
        assert text in sheet
    for text in ("Same door Twin", "Door code: 4711", "(approximate)", "not confirmed", "Little slack"):
        assert text in sheet_of("Bike <b> 2")


def test_the_workbook_has_the_loads_and_every_list_of_problems():
    book = openpyxl.load_workbook(io.BytesIO(report.export(full_day(), "schedule.xlsx")))
    assert {"Robots", "Rows left out", "Orders at risk", "Approximate addresses", "Sent by courier"} <= set(
        book.sheetnames
    )
    loads = Counter(row[:2] for row in book["Loads"].iter_rows(min_row=2, values_only=True))
    assert loads == {("Van 1", 1): 6, ("Van 1", 2): 6, ("Bike <b> 2", 1): 13}
    assert {"Break, 30 min", "Reload 6 parcels, 15 kg"} <= {cell.value for cell in book["Tasks"]["D"]}
    assert "2 rows of the order file left out, and not planned." in [cell.value for cell in book["Summary"]["A"]]


def test_geojson_and_gpx_have_the_depots_trips_rounds_and_pauses():
    found = features(full_day())
    kinds = Counter(facts["kind"] for facts in found)
    assert [kinds[kind] for kind in ("depot", "dispatch leg", "onward leg", "reload", "break")] == [2, 2, 4, 1, 1]
    assert Counter(facts.get("status") for facts in found if facts["kind"] == "order") == {
        "on time": 25,
        "unserved": 1,
        "by courier": 1,
    }
    walked = sum(facts["km"] for facts in found if facts["kind"] == "walk")
    assert walked == pytest.approx(report.key_figures(full_day())["walk_distance"].value, abs=0.1)
    gpx = ElementTree.fromstring(report.export(full_day(), "routes.gpx", truck=1))
    assert Counter(kind.text for kind in gpx.iterfind("wpt/type", GPX)) == {
        "depot": 2,
        "stop": 5,
        "reload": 1,
        "door": 6,
    }
    assert len(gpx.findall("trk/trkseg", GPX)) == 2


def test_a_night_shift_runs_past_midnight_in_every_file():
    planned = full_day(start=22 * HOUR, shift_h=8)
    back = planned.day.clock(planned.schedule.end)
    assert back.startswith("00:")
    assert back.endswith(" +1")
    for name in ("schedule-stops.csv", "routes.geojson", "routes.gpx", "map.html"):
        assert back in report.export(planned, name).decode()
    sheet = PdfReader(io.BytesIO(report.export(planned, "report.pdf", truck=1)))
    assert f"Arrive {back}" in sheet.pages[-1].extract_text()
    cell = openpyxl.load_workbook(io.BytesIO(report.export(planned, "schedule.xlsx")))["Trucks"]["C2"]
    assert (cell.number_format, cell.value.strftime("%H:%M +1")) == ('hh:mm" +1"', back)
