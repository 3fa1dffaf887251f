"""Clicks and drags on the map, and the way from a spreadsheet to a report."""

import csv
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from trbot.scenario import PlannedDay, open_scenario, prepare

ODD_TEXT = Path(__file__).parents[1] / "scenario" / "files" / "odd-text.csv"
KAISANIEMI, STATION = (60.1745, 24.9455), (60.1735, 24.9405)
MARKDOWN = [
    "**a** :smile: :red[b] $x$ <i>c",
    "a -> b -- [d](e) www.a.bc",
    ":material/home: `x` <= y <-> z",
    "a@b.cd http://e.fg :streamlit:",
]
UNIONINKATU = (60.17300, 24.95060)


def test_each_click_and_drag_acts_once_and_leaves_the_view_alone(planner):
    page, mouse = planner.page, planner.page.mouse
    planner.go_to("Orders and stops")
    planner.wait_for_edit()
    planner.tool("Zoom in")
    page.wait_for_timeout(600)
    planner.drag(planner.map, 25, 60)
    page.wait_for_timeout(1000)
    view = pytest.approx(planner.view(), abs=1)

    planner.tool("Add order")
    first, second = planner.spot(*KAISANIEMI), planner.spot(*STATION)
    mouse.click(*first)
    mouse.dblclick(*second)  # before the first is answered
    planner.wait_for_edit()
    expect(planner.map).to_have_attribute("data-orders", "62")
    expect(page.get_by_text("62 orders,")).to_be_visible()
    expect(page.get_by_text("The plan is out of date")).to_be_visible()

    planner.tool("Select")
    where = page.get_by_role("textbox", name="Address, or latitude")
    planner.mark("order", "N1").click()
    expect(page.get_by_role("heading", name="Order N1")).to_be_visible()
    expect(where).not_to_be_empty()  # Streamlit draws a new field before it fills it
    before, box = where.input_value(), planner.mark("order", "N1").bounding_box()
    planner.drag(planner.mark("order", "N1"), 30, 20)
    expect(where).not_to_have_value(before)
    planner.wait_for_edit()
    assert round(planner.mark("order", "N1").bounding_box()["x"] - box["x"]) in (29, 30, 31)
    planner.press("Undo")
    expect(where).to_have_value(before)
    page.keyboard.press("Control+y")
    expect(where).not_to_have_value(before)

    page.get_by_role("textbox", name="Weight").fill("0,5 t")
    page.keyboard.press("Enter")
    expect(page.get_by_role("textbox", name="Weight")).to_have_value("500")
    expect(planner.mark("order", "N1").locator(".trbot-flagged")).to_be_visible()
    planner.mark("order", "N1").click()
    page.keyboard.press("Delete")
    expect(planner.map).to_have_attribute("data-orders", "61")

    planner.tool("Add stop")
    mouse.click(*first)
    expect(planner.map).to_have_attribute("data-stops", "22")
    planner.tool("Close street")
    mouse.click(*planner.spot(*UNIONINKATU))
    expect(page.get_by_role("heading", name="Unioninkatu")).to_be_visible()
    expect(planner.map).to_have_attribute("data-closures", "1")
    page.wait_for_timeout(600)  # or the two clicks would be a double click
    mouse.click(*planner.spot(*UNIONINKATU))
    expect(planner.map).to_have_attribute("data-closures", "0")
    assert planner.view() == view
    assert planner.in_map("() => window.feature_group.length") == 1  # streamlit-folium's list of layers, kept short

    planner.press("Plan the day")
    expect(planner.figure("served")).to_contain_text("of 61")


def test_from_a_spreadsheet_to_the_files_with_every_name_letter_for_letter(planner, tmp_path):
    page = planner.page
    with ODD_TEXT.open(encoding="utf-8") as file:
        names = {row["id"]: row["name"] for row in csv.DictReader(file)}
    planner.go_to("Orders and stops")
    planner.press("Import orders")
    page.get_by_role("dialog").wait_for()
    planner.upload(ODD_TEXT)
    planner.press("Use these 7 orders")
    expect(planner.map).to_have_attribute("data-orders", "7")
    expect(page.get_by_role("dialog")).to_have_count(0)
    for order, name in names.items():
        planner.mark("order", order).dispatch_event("mouseover")
        expect(planner.frame.locator(".trbot-tip b").last).to_have_text(f"Order {order}: {name}")
        planner.mark("order", order).dispatch_event("click")
        expect(page.locator(".st-key-card-selected h2")).to_have_text(f"Order {order}: {name}")

    for odd in MARKDOWN:
        page.get_by_role("textbox", name="Weight").fill(odd)
        page.keyboard.press("Enter")
        expect(page.get_by_test_id("stAlert")).to_contain_text(odd)
        expect(page.get_by_test_id("stAlert").get_by_role("link")).to_have_count(0)

    planner.mark("order", "A-001").dispatch_event("click")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)
    planner.wait_for_page()
    expect(page.get_by_role("textbox", name="Weight")).to_have_value("2.5")
    type_into_the_table(page, across=275, row=0, text="3,25")
    expect(page.get_by_role("textbox", name="Weight")).to_have_value("3.25")
    planner.press("Undo")
    expect(page.get_by_test_id("glide-cell-4-0")).to_have_text("2.5")

    planner.press("Plan the day")
    expect(planner.figure("served")).to_contain_text("7 of 7")
    cost = planner.figure("cost").locator("b").inner_text()
    planner.go_to("Export")
    files = {"report-pdf": "report.pdf", "arrivals-csv": "arrivals.csv", "drivers-zip": "drivers.zip"}
    for key, filename in (files | {"scenario": "scenario.trbot"}).items():
        with page.expect_download() as download:
            page.locator(f".st-key-export-{key} button").click()
        assert download.value.suggested_filename == filename
        download.value.save_as(tmp_path / filename)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    assert all(order in (tmp_path / "arrivals.csv").read_text("utf-8") for order in names)
    assert "driver-truck-1.html" in ZipFile(tmp_path / "drivers.zip").namelist()
    scenario, plan = open_scenario(tmp_path / "scenario.trbot")
    assert (
        {order.id: order.name for order in scenario.orders},
        f"€{PlannedDay(prepare(scenario), plan).money.total:.2f}",
    ) == (names, cost)


def test_a_second_depot_outside_the_map_with_its_own_kind_of_vehicle_and_then_all_deleted(planner):
    page = planner.page
    planner.go_to("Orders and stops")
    planner.wait_for_edit()
    planner.tool("Add depot")
    page.mouse.click(*planner.spot(60.1745, 24.9600))  # east of the streets
    expect(planner.map).to_have_attribute("data-depots", "2")
    expect(page.get_by_text("Outside the map: an estimated")).to_be_visible()
    for label, text in (("Drive to the town's edge", "4"), ("Distance to the town's edge", "1,5")):
        page.get_by_role("textbox", name=label).fill(text)
        page.keyboard.press("Enter")
    expect(page.get_by_text("Outside the map: 4.0 min and 1.50 km")).to_be_visible()

    planner.press("Add trucks here")
    expect(page.get_by_role("heading", name="Trucks: Kind 2")).to_be_visible()
    expect(page.get_by_role("combobox", name="Depot")).to_have_value("Depot 2")
    planner.wait_for_page()
    type_into_the_table(page, across=170, row=0, text="none")
    expect(page.get_by_text("Not taken yet. Trucks")).to_be_visible()
    expect(page.get_by_test_id("glide-cell-2-0")).to_have_text("none")
    type_into_the_table(page, across=170, row=0, text="0")
    planner.press("Plan the day")  # before the table has reported
    expect(planner.figure("trucks")).to_contain_text("1 of 1")
    expect(planner.frame.get_by_text("Kind 2 1")).to_be_visible()

    planner.go_to("Export")
    planner.press("List")
    planner.press("Delete all")
    planner.press("Delete all for good")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.get_by_text("Your stored work is deleted.")).to_be_visible()
    expect(page.get_by_role("button", name="Undo").last).to_be_disabled()


def test_a_fleet_is_uploaded_and_a_link_waits_for_a_cell_that_is_still_being_typed(planner):
    page, fleet = planner.page, b"Vehicle,Count,Robots\nSprinter,2,4\nCargo bike,2,0\n"
    planner.go_to("Fleet and costs")
    planner.press("Import a fleet")
    page.get_by_role("dialog").wait_for()
    planner.upload({"name": "fleet.csv", "mimeType": "text/csv", "buffer": fleet})
    planner.press("Use these 2 kinds")
    expect(page.get_by_test_id("glide-cell-1-1")).to_have_text("Cargo bike")
    expect(page.get_by_role("dialog")).to_have_count(0)
    planner.wait_for_page()
    type_into_the_table(page, across=190, row=1, text="5", enter=False)
    planner.go_to("Town")
    planner.go_to("Fleet and costs")
    expect(page.get_by_test_id("glide-cell-2-1")).to_have_text("5")


def type_into_the_table(page, across, row, text, enter=True):
    box = page.get_by_test_id("stDataFrame").bounding_box()
    page.mouse.dblclick(box["x"] + across, box["y"] + 50 + 30 * row, delay=60)
    page.locator(".gdg-input").fill(text)
    if enter:
        page.keyboard.press("Enter")
