"""Changing a plan by hand, with real clicks and drags."""

import re

import pytest
from playwright.sync_api import expect

from tests.small_day import PLAN_FILE, small_day
from trbot.model import load_plan
from trbot.scenario import PlannedDay, prepare
from trbot.ui.work.state import Solved


@pytest.fixture(scope="module")
def small_plan():
    """A stored plan, so that the moves which these tests make stay possible when the search changes."""
    return Solved.of(PlannedDay(prepare(small_day()), load_plan(PLAN_FILE)))


def drag(page, start, end):
    page.mouse.move(start["x"], start["y"])
    page.mouse.down()
    page.mouse.move(end["x"], end["y"], steps=3)
    page.mouse.up()


def settle(planner):
    planner.wait_for_edit()
    planner.wait_for_page()


def test_an_order_is_picked_moved_after_a_preview_and_put_back(planner):
    page, card = planner.page, planner.page.locator(".st-key-picked")
    first_plan, changes = planner.map.get_attribute("data-plan"), page.locator(".st-key-card-changes")
    order = next(mark for mark in planner.plan_marks() if mark["order"] and mark["truck"] == "Truck 1")
    page.mouse.click(order["x"], order["y"])
    expect(card.get_by_role("heading").first).to_contain_text(order["order"])
    card.get_by_text("Why this truck?").click()
    expect(card.get_by_role("row", name=re.compile("^Truck 3"))).to_contain_text("Costs")

    planner.choose("Move to a truck", "Truck 3")
    expect(page.locator(".st-key-card-preview")).to_contain_text(re.compile("Costs.*finishes.*lateness"))
    expect(planner.map).not_to_have_attribute("data-plan", first_plan)
    expect(changes).to_have_count(0)
    planner.press("Take the move")
    expect(changes).to_contain_text("1 changed truck")
    expect(card.get_by_role("button", name="Unpin")).to_be_visible()
    expect(planner.frame.get_by_text("Changed truck (1)")).to_be_visible()

    settle(planner)
    planner.map.press("Control+z")
    expect(planner.map).to_have_attribute("data-plan", first_plan)
    expect(card.get_by_role("button", name="Pin", exact=True)).to_be_visible()


def test_a_box_picks_a_group_and_drags_propose_moves(planner):
    page, card = planner.page, planner.page.locator(".st-key-picked")
    answer = page.locator(".st-key-card-preview, .st-key-card-refusal")
    marks = planner.plan_marks()
    orders = [mark for mark in marks if mark["order"]]
    view = planner.view()
    planner.tool("Pick several")
    top_left, bottom_right = (
        {axis: end(o[axis] for o in orders[:3]) + pad for axis in "xy"} for end, pad in ((min, -8), (max, 8))
    )
    drag(page, top_left, bottom_right)
    expect(card.get_by_role("heading").first).to_have_text(re.compile(r"\d+ orders"))
    assert {order["order"] for order in orders[:3]} <= set(planner.map.get_attribute("data-picked").split())

    settle(planner)
    drag(page, orders[0], next(mark for mark in marks if mark["stops"]))
    expect(answer).to_be_visible()
    planner.press("Close")
    expect(planner.map).to_have_attribute("data-picked", "")

    first, second = [mark for mark in planner.plan_marks() if mark["stops"] and mark["truck"] == "Truck 1"][:2]
    page.mouse.click(first["x"], first["y"])
    expect(card.get_by_placeholder(f"Move Truck 1's stop {first['stops'][0]}")).to_be_visible()
    settle(planner)
    drag(page, first, second)
    expect(answer).to_be_visible()
    assert planner.view() == view


def test_the_search_the_table_and_the_map_pick_for_each_other(planner):
    page, title = planner.page, planner.page.locator(".st-key-picked").get_by_role("heading").first
    page.get_by_placeholder("Find an order").fill("h-37")
    expect(planner.map).to_have_attribute("data-picked", "H-37")
    page.get_by_role("tab", name="Orders").click()
    grid = page.locator(".st-key-order-grid")
    expect(grid.locator("tbody tr").first).to_contain_text("H-37")
    expect(grid.locator("tbody tr").first).to_have_attribute("aria-selected", "true")
    settle(planner)
    grid.click(position={"x": 200, "y": 88})  # the second row
    expect(title).to_contain_text("H-01")
    expect(planner.map).to_have_attribute("data-picked", "H-01")
    expect(planner.map).to_be_in_viewport(ratio=0.95)

    page.get_by_role("tab", name="Map").click()
    planner.frame.get_by_role("button", name="Truck 1").click()
    planner.press("Lock the route")
    expect(page.get_by_role("button", name="Unlock the route")).to_be_visible()
    planner.press("Close")
    expect(page.get_by_text("1 route locked")).to_be_visible()

    page.get_by_role("tab", name="Trucks").click()
    row = page.locator("tr[data-pick]").filter(has=page.locator(".trbot-badge")).first
    of_first_truck = row.text_content()
    page.get_by_role("radio", name="Truck 2").click()
    expect(row).not_to_have_text(of_first_truck)
    row.get_by_role("button").click()
    expect(page.get_by_placeholder("Move Truck 2's stop 1")).to_be_visible()
    expect(page.get_by_role("heading", name="The stops of Truck 2")).to_be_attached()
    expect(row).to_have_attribute("aria-selected", "true")
    expect(planner.map).to_have_attribute("data-picked", bytes.fromhex(row.get_attribute("data-pick")).decode())


def test_an_order_at_risk_is_picked_in_its_table_and_goes_through_the_moves_of_its_card(planner):
    page, card = planner.page, planner.page.locator(".st-key-picked")
    page.get_by_role("tab", name="Problems").click()
    row = page.locator("tr[data-pick]").first
    order = row.get_by_role("button").inner_text()
    row.get_by_role("cell").last.click()
    expect(planner.map).to_have_attribute("data-picked", order)
    expect(row).to_have_attribute("aria-selected", "true")
    expect(row).to_be_in_viewport()

    for move, said in (("Leave out", "1 order is no longer on a truck"), ("Bring back", "1 order is now served")):
        planner.press(move)
        expect(planner.figure("cost")).to_contain_text("if you take the move")
        expect(page.locator(".st-key-card-changes")).to_have_count(0)
        planner.press("Take the move")
        expect(page.locator(".st-key-card-changes")).to_contain_text(said)
    expect(card.get_by_role("row", name="Who")).to_be_visible()


def test_shift_clicks_pick_a_group_that_is_dropped_on_the_legend_and_a_locked_truck_refuses_it(planner):
    page, refusal = planner.page, planner.page.locator(".st-key-card-refusal")
    line = planner.frame.get_by_role("button", name="Truck 2")
    line.click()
    planner.press("Lock the route")
    page.get_by_role("button", name="Unlock the route").wait_for()
    planner.press("Close")
    expect(planner.map).to_have_attribute("data-picked", "")
    settle(planner)

    first, second, third = [mark for mark in planner.plan_marks() if mark["order"] and mark["truck"] == "Truck 1"][:3]
    page.keyboard.down("Shift")
    for mark in (first, second, third, second):
        page.mouse.click(mark["x"], mark["y"])
    page.keyboard.up("Shift")
    expect(planner.map).to_have_attribute("data-picked", f"{first['order']} {third['order']}")
    settle(planner)
    plan, box = planner.map.get_attribute("data-plan"), line.bounding_box()
    drag(page, first, {"x": box["x"] + 60, "y": box["y"] + 8})
    expect(refusal).to_contain_text("Truck 2's route is locked. Unlock it first. Nothing was changed.")
    planner.press("Understood")
    expect(refusal).to_have_count(0)
    assert planner.map.get_attribute("data-plan") == plan

    planner.press("Give to the driver")
    planner.press("Take the move")
    planner.press(first["order"])
    expect(page.get_by_role("row", name="Who")).to_contain_text("Truck 1, by the driver")
    planner.press("Give to a robot")
    planner.press("Take the move")
    expect(page.get_by_role("row", name="Who")).to_contain_text("Truck 1, by robot")


def test_a_map_says_that_its_file_is_gone_only_until_the_next_plan_comes(planner):
    notice = planner.frame.get_by_text("The map could not be drawn")
    planner.in_map("map => { trbot.runWhenFetched(window.lost = L.featureGroup().addTo(map), ['../../media/0.bin']) }")
    expect(notice).to_be_visible()
    planner.in_map("() => { window.lost.remove() }")
    expect(notice).to_have_count(0)
