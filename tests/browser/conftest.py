"""A real Chromium. Every test that takes `page` or `new_page` fails if a page asks an outside host or throws."""

import secrets
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.browser import PATIENCE_MS, Planner, Server, launch_chromium
from tests.small_day import small_day
from tests.streets.standin import StandIn
from trbot.scenario import plan_day
from trbot.ui.identity import COOKIE
from trbot.ui.work.state import Solved
from trbot.ui.work.stored import folder_of
from trbot.ui.work.workspace import Workspace


def is_outside(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https", "ws", "wss") and parts.hostname not in ("127.0.0.1", "localhost")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Opens a page in a browser profile of its own. It takes the options of Playwright's `new_context`."""
    contexts, outside, thrown = [], [], []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    def open_page(**options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        context.set_default_timeout(PATIENCE_MS)
        context.route(is_outside, refuse)
        context.on("weberror", lambda event: thrown.append(event.error.stack or event.error.message))
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not outside, "A page asked an outside host"
    assert not thrown, "A page's script threw an error"


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture(scope="session")
def server():
    """One dashboard for all tests. Each has a workspace of its own, since each has its own browser profile."""
    with StandIn() as services, Server(services.environment) as running:
        yield running


@pytest.fixture(scope="session")
def small_plan():
    return Solved.of(plan_day(small_day(), iterations=600, workers=1))


@pytest.fixture
def planner(page, server, small_plan):
    """A planner who comes back to a day of 60 orders, and sees its plan."""
    token = secrets.token_urlsafe(32)
    Workspace(folder_of(token)).open("opening a scenario", small_plan.scenario, small_plan)
    page.context.add_cookies([{"name": COOKIE, "value": token, "url": server.url, "httpOnly": True}])
    page.goto(server.url)
    planner = Planner(page)
    planner.wait_for_plan()
    return planner
