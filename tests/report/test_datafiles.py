"""The workbook, CSV, GeoJSON and GPX files, each read back by another library."""

import csv
import datetime
import io
import json
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
import shapely

from tests.case.made_up import made_up_case
from tests.report.days import ODD_NAMES, ORDERS, laid_out, mixed_day, scenario, trucks_sweep
from trbot.report import export, key_figures, order_table, stop_table
from trbot.streets import metres_between

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def workbook(planned, **studies):
    return openpyxl.load_workbook(io.BytesIO(export(planned, "schedule.xlsx", **studies)))


def columns(sheet):
    return {title: list(values) for title, *values in sheet.iter_cols(values_only=True)}


def csv_columns(content):
    return {
        title: list(cells) for title, *cells in zip(*csv.reader(io.StringIO(content.decode("utf-8-sig"))), strict=True)
    }


def metres_along(points):
    return metres_between(points[:-1], points[1:]).sum()


def test_the_workbook_has_real_times_and_numbers_that_agree_with_the_screen():
    orders, screen = columns(workbook(mixed_day())["Orders"]), order_table(mixed_day()).as_columns()
    assert orders["Delivered"] == [datetime.time.fromisoformat(text) if text else None for text in screen["Delivered"]]
    for title in ("Late (min)", "Weight (kg)", "Robot distance (km)", "Truck", "Latitude"):
        assert orders[title] == screen[title]
    assert (orders["Value"][0], orders["Phone"][0], orders["Order"][4]) == (12.5, "+358 40 123", "007")


def test_the_workbook_holds_the_key_figures_and_the_studies():
    book = workbook(mixed_day(), sweeps=[trucks_sweep()], comparison=made_up_case())
    summary = {label: value for label, value, *_ in book["Summary"].values}
    assert summary["Cost of the day (€)"] == summary["Total"] == key_figures(mixed_day())["cost"].value
    assert columns(book["What if 1"])["Cost (€)"][:3] == [230, 120.5, 250.13]
    assert str(made_up_case().verdict) in columns(book["Robots or drivers"])["Way of working"]


def test_text_in_the_workbook_is_never_a_formula_a_link_or_markup():
    names = [*ODD_NAMES, "http://example.com", "<r><t>x</t></r>", "{=1+1}", "_x0041_"]
    orders = [replace(ORDERS[0], id=f"={number}", name=name, extra={"=A1": name}) for number, name in enumerate(names)]
    book = workbook(laid_out(scenario(orders, name="=2+2")))
    assert columns(book["Orders"])["Name"] == columns(book["Orders"])["=A1"] == names
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]


def test_the_csv_files_agree_with_the_screen_and_hold_no_formula():
    planned = mixed_day()
    orders = csv_columns(export(planned, "schedule.csv"))
    assert orders["Name"][:7] == [f"'{name}" if name == "=1+1" else name for name in ODD_NAMES]
    assert orders["Delivered"] == order_table(planned).as_columns()["Delivered"]
    assert [float(text) for text in orders["Weight (kg)"]] == [order.weight_kg for order in ORDERS]
    stops = csv_columns(export(planned, "schedule-stops.csv", truck=2))
    assert stops["Leave"] == stop_table(planned, 2).as_columns()["Leave"]


def test_geojson_has_every_leg_and_order_in_lon_lat():
    features = json.loads(export(mixed_day(), "routes.geojson"))["features"]

    def shapes(kind):
        chosen = [feature for feature in features if feature["properties"]["kind"] == kind]
        return [(feature["properties"], shapely.geometry.shape(feature["geometry"])) for feature in chosen]

    doors = {facts["order"]: point for facts, point in shapes("order")}
    assert {name: (door.y, door.x) for name, door in doors.items()} == {order.id: order.point for order in ORDERS}
    assert len(shapes("dispatch leg")) == len(shapes("rendezvous leg")) == 6
    for kind, end in (("dispatch leg", -1), ("rendezvous leg", 0)):
        assert all(line.coords[end] == doors[facts["order"]].coords[0] for facts, line in shapes(kind))
    driven = sum(metres_along(shapely.get_coordinates(line)[:, ::-1]) for _, line in shapes("truck leg"))
    assert driven / 1000 == pytest.approx(key_figures(mixed_day())["truck_distance"].value, abs=0.02)


def test_gpx_has_a_round_trip_for_each_truck_and_a_waypoint_for_each_stop():
    planned = mixed_day()
    gpx = ElementTree.fromstring(export(planned, "routes.gpx"))
    assert gpx.findtext("metadata/name", namespaces=GPX) == planned.scenario.name
    tracks = [
        [(float(point.get("lat")), float(point.get("lon"))) for point in track.iterfind("trkseg/trkpt", GPX)]
        for track in gpx.iterfind("trk", GPX)
    ]
    assert [track[0] == track[-1] for track in tracks] == [True, True]
    assert sum(map(metres_along, tracks)) / 1000 == pytest.approx(
        key_figures(planned)["truck_distance"].value, abs=0.02
    )
    stops = sum(stop != "Depot" for stop in stop_table(planned).as_columns()["Stop"])
    assert Counter(kind.text for kind in gpx.iterfind("wpt/type", GPX)) == {"depot": 1, "stop": stops, "door": 1}


def test_rows_of_the_workbook_are_tall_enough_for_their_wrapped_text():
    orders = [replace(ORDERS[0], name="A long name " * 10), replace(ORDERS[2], name="Short")]
    heights = workbook(laid_out(scenario(orders, trucks=1)))["Orders"].row_dimensions
    assert (heights[2].height, heights[3].height) == (45, None)
