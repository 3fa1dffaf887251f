"""The first screen, the search, and what outlasts a reload."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.browser import Planner

PAINTED = """map => {
  const canvas = map.getContainer().querySelector('canvas.trbot-plan');
  return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length / 4;
}"""


def test_the_first_screen_draws_routes_and_a_slider_plans_again(planner):
    page = planner.page
    assert int(planner.map.get_attribute("data-legs")) > 50
    assert planner.in_map(PAINTED) > 5000
    expect(planner.figure("served")).to_contain_text("60 of 60")
    assert page.locator("iframe").bounding_box()["height"] > 600
    expect(page.get_by_role("button", name="Main menu")).to_be_in_viewport()
    # These lean on internals: finding config.toml by sys.argv, streamlit-folium's #map_div, and Streamlit's font rules.
    expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
    assert planner.in_map("map => map.getSize().y") > 600
    assert planner.in_map("() => [...document.fonts].some((face) => face.family.includes('Source Sans'))")

    planner.tool("Zoom in")
    page.wait_for_timeout(600)
    view = pytest.approx(planner.view(), abs=1)
    planner.slide("Trucks", 1)
    expect(planner.map).to_have_attribute("data-routes", "1")
    expect(planner.figure("trucks")).to_contain_text("1 of 1")
    expect(planner.figure("cost").locator(".trbot-change")).to_have_text(re.compile(r"[+-]€\d"))
    assert planner.view() == view

    page.get_by_role("tab", name="Timeline").click()
    expect(page.get_by_test_id("stPlotlyChart").get_by_text("Robot 4")).to_have_count(1)
    page.get_by_role("tab", name="Map").click()
    expect(planner.map).to_be_visible()
    page.wait_for_timeout(300)
    assert planner.view() == view


def test_a_value_typed_just_before_a_change_of_page_counts(planner):
    planner.go_to("Fleet and costs")
    planner.page.get_by_role("textbox", name="Robot speed (km/h)", exact=True).fill("6,5")
    planner.go_to("Plan")
    expect(planner.page.get_by_text("its inputs have changed")).to_be_visible()


def test_a_reload_finds_the_search_and_a_restart_loses_nothing(planner, server, new_page):
    page = planner.page
    planner.slide("Trucks", 6)
    expect(planner.figure("trucks")).to_contain_text("of 6")
    page.get_by_role("combobox", name="Search for").click()
    page.get_by_role("option", name="2 min").click()
    planner.press("Improve the plan")
    expect(page.get_by_text("Best so far")).to_be_visible()

    page.reload()
    expect(page.get_by_text("Best so far")).to_be_visible()
    planner.press("Stop")
    planner.wait_for_plan()
    cost = planner.figure("cost").locator("b").inner_text()

    server.kill()
    server.start()
    tab = Planner(page.context.new_page())
    tab.page.goto(server.url)
    tab.wait_for_plan()
    expect(tab.figure("cost").locator("b")).to_have_text(cost)
    expect(tab.figure("trucks")).to_contain_text("of 6")
    # The tab that stayed open finds the new server by itself.
    tab.press("Undo")
    expect(tab.page.locator(".st-key-redo button").first).to_be_enabled()
    page.locator('[data-test-connection-state="CONNECTED"]').wait_for()
    planner.wait_for_page()
    planner.slide("Trucks", 2)
    expect(planner.figure("trucks")).to_contain_text("of 2")

    stranger = Planner(new_page(color_scheme="dark"))
    stranger.page.goto(tab.page.url)
    stranger.wait_for_plan()
    expect(stranger.figure("trucks")).to_contain_text("of 3")
    expect(stranger.figure("served")).to_contain_text("200 of 200")
    expect(stranger.figure("expected_on_time")).to_be_in_viewport()
    expect(stranger.page.get_by_role("button", name="Import your orders")).to_be_in_viewport()
    expect(stranger.map).to_have_css("color-scheme", "dark")


def test_a_clicked_point_of_a_sweep_becomes_the_plan(planner):
    page = planner.page
    planner.press("Keep this plan")
    page.get_by_role("button", name="Keep", exact=True).click()
    expect(page.get_by_text("Kept.")).to_be_visible()
    expect(page.get_by_role("textbox", name="Name")).to_have_count(0)
    planner.press("Keep this plan")  # left open, it must not hold the planner on this page
    expect(page.get_by_role("textbox", name="Name")).to_be_visible()

    planner.go_to("What if")
    page.get_by_role("textbox", name="Trucks available").fill("4, 5")
    page.get_by_role("textbox", name="Stops").fill("21")
    planner.press("Draw both charts")
    expect(page.locator(".st-key-adopt-stops")).to_be_visible()
    expect(page.locator(".trbot-calm")).to_be_visible()
    chart = page.locator(".st-key-fill-study-trucks")
    expect(chart.locator(".trbot-advice")).to_contain_text("truck")
    planner.wait_for_page()
    chart.locator(".point").first.hover(force=True)
    expect(chart.locator(".hovertext")).to_contain_text(re.compile("^[45] trucks"))
    trucks = chart.locator(".hovertext").text_content()[0]
    chart.locator(".point").first.click(force=True)
    expect(chart.get_by_role("combobox")).to_have_value(re.compile(f"^{trucks} trucks"))
    chart.get_by_role("button", name="Adopt as my plan").click()
    expect(planner.figure("trucks")).to_contain_text(f"of {trucks}")

    planner.go_to("What if")
    page.get_by_role("tab", name="Compare kept plans").click()
    expect(page.get_by_role("row", name="Trucks used")).to_contain_text(re.compile(f"of 3.*of {trucks}"))
    expect(page.frame_locator("iframe").last.locator(".trbot-map")).to_have_attribute(
        "data-routes", re.compile("[1-5]")
    )
