"""Drawing the area to download on the Town page."""

from playwright.sync_api import expect

from benchmarks.browser import Planner


def test_an_area_drawn_on_the_map_is_downloaded(page, server):
    planner = Planner(page)
    page.goto(f"{server.url.rstrip('/')}/Town")
    planner.frame.locator("[data-streets]").wait_for()
    expect(page.get_by_role("link", name="usage policy")).to_be_visible()
    view = planner.view()

    planner.tool("Draw an area")
    for corner in ((60.166, 24.938), (60.170, 24.944)):
        page.mouse.click(*planner.spot(*corner))
    expect(page.get_by_text("0.1 km²")).to_be_visible()

    planner.tool("Draw an area")
    page.mouse.move(*planner.spot(60.174, 24.940))
    page.mouse.down()
    page.mouse.move(*planner.spot(60.166, 24.952), steps=4)
    page.mouse.up()
    expect(page.get_by_text("0.6 km²")).to_be_visible()
    assert planner.view() == view

    planner.press("Get its streets")
    page.get_by_text("Open now: The area at 60.1").wait_for()
    expect(page.get_by_text("0.6 km² ·")).to_be_visible()
    expect(planner.frame.locator(".trbot-area")).to_have_count(0)
