"""A day too large to wait for, to send on every click, or to draw in detail."""

import secrets
from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.browser import Planner
from trbot.scenario import Settings, scatter_orders
from trbot.ui.identity import COOKIE
from trbot.ui.work.plan_jobs import SEARCHING_ON
from trbot.ui.work.stored import folder_of
from trbot.ui.work.workspace import Workspace


def test_its_first_plan_can_be_read_while_the_search_goes_on(page, server, small_plan):
    empty = replace(small_plan.scenario, orders=(), settings=Settings(trucks=30))
    token, messages, files = secrets.token_urlsafe(32), [], []
    Workspace(folder_of(token)).open("scattering", replace(empty, orders=scatter_orders(empty, 1000)), small_plan)
    page.context.add_cookies([{"name": COOKIE, "value": token, "url": server.url, "httpOnly": True}])
    page.on("websocket", lambda socket: socket.on("framereceived", lambda message: messages.append(len(message))))
    page.on(
        "request",
        lambda request: (
            files.append(request.url) if request.url.endswith(".bin") and "/media/" in request.url else None
        ),
    )
    page.goto(server.url)
    planner = Planner(page)
    planner.choose("Search for", "10 min")
    planner.press("Plan the day")
    planner.frame.locator(".trbot-overview").wait_for()
    expect(page.get_by_text(SEARCHING_ON)).to_be_visible()

    order = next(mark for mark in planner.plan_marks() if mark["order"])
    page.mouse.click(order["x"], order["y"])
    expect(page.locator(".st-key-picked")).to_contain_text(order["order"])
    assert len(files) == 1
    assert max(messages) < 150_000

    planner.press("Stop")
    planner.wait_for_plan()
    planner.frame.locator(".trbot-truck").first.click()
    expect(planner.map).to_have_attribute("data-routes", "1")
    expect(planner.frame.locator(".trbot-overview")).to_have_count(0)
