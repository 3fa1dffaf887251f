"""Takes the pictures in docs/images from the running dashboard: `python -m benchmarks.pictures [NAME]...`."""

import io
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from benchmarks.browser import Planner, Server, launch_chromium

_PROJECT = Path(__file__).parents[1]
_PATIENCE_MS = 600_000  # the case takes minutes on a busy computer
_SETTLE_MS = 2000


def main() -> None:
    """Take the named pictures, or all. Each is of a new planner on the demo."""
    with tempfile.TemporaryDirectory() as state, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        with Server({"TRBOT_STATE_DIR": state}) as server:
            for name in sys.argv[1:] or _SCENES:
                page = browser.new_page(
                    viewport={"width": 1366, "height": 768}, color_scheme="dark" if name == "timeline" else "light"
                )
                page.set_default_timeout(_PATIENCE_MS)
                page.goto(server.url)
                planner = Planner(page)
                planner.wait_for_plan()
                _SCENES[name](planner)
                page.mouse.move(1000, 2)
                planner.wait_for_page()
                page.wait_for_timeout(_SETTLE_MS)
                picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
                few_colours = picture.quantize(kmeans=2, dither=Image.Dither.NONE)
                few_colours.save(_PROJECT / "docs" / "images" / f"{name}.png", optimize=True)
                page.close()


def _timeline(planner: Planner) -> None:
    planner.page.get_by_role("tab", name="Timeline").click()
    planner.page.get_by_test_id("stPlotlyChart").get_by_text("Truck 1").first.wait_for(state="attached")


def _import(planner: Planner) -> None:
    planner.press("Import your orders")
    planner.page.get_by_role("dialog").wait_for()
    planner.upload(_PROJECT / "tests" / "scenario" / "files" / "same-excel-europe.csv")
    planner.page.get_by_role("button", name="Use these").wait_for()


def _editor(planner: Planner) -> None:
    planner.go_to("Orders and stops")
    planner.wait_for_edit()
    planner.mark("order").first.dispatch_event("click")
    planner.page.get_by_text("Rules for this order").click()


def _by_hand(planner: Planner) -> None:
    order = next(mark for mark in planner.plan_marks() if mark["order"] and mark["truck"] == "Truck 1")
    planner.page.mouse.click(order["x"], order["y"])
    planner.choose("Move to a truck", "Truck 2")
    planner.page.locator(".st-key-card-preview, .st-key-card-refusal").wait_for()


def _steady(planner: Planner) -> None:
    planner.go_to("Orders and stops")
    planner.wait_for_edit()
    planner.drag(planner.mark("order").last, 25, -25)
    planner.page.locator(".trbot-stale").wait_for()
    planner.press("Plan the day")
    planner.page.locator(".st-key-card-alternative").wait_for()


def _fleet(planner: Planner) -> None:
    planner.go_to("Fleet and costs")
    planner.press("Add a kind of vehicle")
    planner.page.get_by_role("heading", name="Trucks: Kind 2").wait_for()


def _study(page_title: str, button: str) -> Callable[[Planner], None]:
    def run(planner: Planner) -> None:
        planner.go_to(page_title)
        planner.press(button)
        planner.page.locator(".trbot-busy").wait_for()
        planner.page.locator(".trbot-calm").wait_for()

    return run


_SCENES: dict[str, Callable[[Planner], None]] = {
    "plan": Planner.wait_for_plan,
    "timeline": _timeline,
    "by-hand": _by_hand,
    "steady": _steady,
    "import": _import,
    "editor": _editor,
    "fleet": _fleet,
    "what-if": _study("What if", "Draw both charts"),
    "case": _study("Are robots worth it?", "Compare"),
}

if __name__ == "__main__":
    main()
