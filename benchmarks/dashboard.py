"""Times the dashboard in a real Chromium, from a click or a drag to its result on the screen.

    python -m benchmarks.dashboard                                           # the demo, and the starts
    python -m benchmarks.dashboard --starts                                  # the starts alone
    python -m benchmarks.dashboard portland_central.osm.pbf [--orders 200]   # map edits on any extract
    python -m benchmarks.dashboard porto_alegre.osm.pbf --large-day          # 5,000 orders

A start runs from launching `trbot app` to the plan on its streets, in an open window with an empty cache. A
first start has empty folders for the cache, the compiled solver and the stored work.
An edit counts as shown when the server's answer is drawn, not when the map's own preview of it is.
"""

import argparse
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from benchmarks.browser import PATIENCE_MS, Planner, Server, launch_chromium, until_drawn
from benchmarks.large_dashboard import time_large_day
from benchmarks.timings import Timings
from trbot.solver import compile_solver

# A click on a mark would select it, and add nothing.
_FREE_BELOW = """(node, [x, y]) => [0, 30, 60, 90, 120].find((down) =>
  [...node.querySelectorAll('.trbot-marker')]
    .map((mark) => mark.getBoundingClientRect())
    .every((box) => Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y - down) > 24)
) ?? 0"""
_CONFIRMED = '[data-unconfirmed="0"]'
_SLIDES = (("Trucks", (1, 4)), ("Robots per truck", (2, 5)), ("Stops", (33, 12)))
_SETTLE_MS = 700  # between timed steps, so that none pays for the one before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("streets", nargs="?", type=Path)
    parser.add_argument("--orders", type=int, help="how many to scatter over the extract")
    parser.add_argument("--large-day", action="store_true")
    parser.add_argument("--starts", action="store_true")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if options.large_day and not options.streets:
        parser.error("--large-day needs an extract")
    timings = Timings()
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        if not options.starts:
            time_steps(browser, timings, options)
        if not options.streets:
            time_starts(browser, timings, options.repeats)
    timings.print_table()


def time_steps(browser: Browser, timings: Timings, options: argparse.Namespace) -> None:
    compile_solver()
    with tempfile.TemporaryDirectory() as state, Server({"TRBOT_STATE_DIR": state}) as server:
        planner = arrive(new_window(browser), server)
        if options.large_day:
            time_large_day(planner, timings, options.streets, options.orders or 5000)
        elif options.streets:
            open_extract(planner, options.streets, options.orders or 200)
            time_moves(planner, timings, options.repeats)
            time_edits(planner, timings, options.repeats)
        else:
            planner.press("Improve the plan")
            planner.page.get_by_text("Best so far").wait_for()
            for time_some in (time_moves, time_charts, time_sliders, time_edits):
                time_some(planner, timings, options.repeats)
        planner.page.context.close()


def new_window(browser: Browser) -> Page:
    """A new planner's, with nothing in its cache."""
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.set_default_timeout(PATIENCE_MS)
    return page


def idle_window(browser: Browser) -> Page:
    """A new window that Chromium has finished drawing, which takes it as long as a second on both cores."""
    page = new_window(browser)
    page.wait_for_timeout(3 * _SETTLE_MS)
    return page


def arrive(page: Page, server: Server) -> Planner:
    page.goto(server.url, wait_until="commit")
    page.wait_for_function(
        "document.querySelector('iframe')?.contentDocument?.querySelector('[data-streets][data-routes]')"
    )
    return Planner(page)


def time_starts(browser: Browser, timings: Timings, repeats: int) -> None:
    """The last of the first starts waits for the compile, and so leaves what the warm ones find."""
    with tempfile.TemporaryDirectory() as scratch:
        for turn in range(repeats):
            names = ("CACHE", "COMPILED", "STATE")
            server = Server({f"TRBOT_{name}_DIR": f"{scratch}/{turn}/{name}" for name in names})
            page, began = idle_window(browser), time.perf_counter()
            with server:
                planner = arrive(page, server)
                timings.add("first start: `trbot app` to a visible plan", time.perf_counter() - began)
                if turn == repeats - 1:
                    planner.slide("Robots per truck", 2)
                    planner.page.get_by_text("Compiling the solver for this computer").wait_for()
                    with timings.timed("first start: a change of tab during the compile"):
                        planner.page.get_by_role("tab", name="Problems").click()
                        until_drawn(planner.page.locator("body"), ".st-key-fill-Problems")
                    planner.page.get_by_role("tab", name="Map").click()
                    planner.wait_for_plan()
                    timings.add("first start: `trbot app` to a slider's new plan", time.perf_counter() - began)
                planner.page.context.close()
        for _ in range(repeats):
            began = time.perf_counter()
            with server:
                first = arrive(new_window(browser), server)
                timings.add("warm start: the same, opening the window too", time.perf_counter() - began)
                first.page.context.close()
            page, began = idle_window(browser), time.perf_counter()
            with server:
                first = arrive(page, server)
                timings.add("warm start: `trbot app` to a visible plan", time.perf_counter() - began)
                first.page.wait_for_timeout(5 * _SETTLE_MS)
                first.page.context.close()
                page = idle_window(browser)
                with timings.timed("a new planner on a running server"):
                    second = arrive(page, server)
                second.page.context.close()


def time_sliders(planner: Planner, timings: Timings, repeats: int) -> None:
    planner.go_to("Plan")
    for label, values in _SLIDES:
        for turn in range(repeats):
            planner.wait_for_plan()
            planner.page.wait_for_timeout(_SETTLE_MS)
            before = planner.map.get_attribute("data-plan")
            planner.slide(label, values[turn % len(values)])
            with timings.timed(f"slider to its new plan: {label.lower()}"):
                until_drawn(planner.page.locator("body"), '[data-state="stale"]')
                until_drawn(planner.page.locator("body"), '[data-state="current"]')
                until_drawn(planner.map, f'[data-plan]:not([data-plan="{before}"])')


def time_moves(planner: Planner, timings: Timings, repeats: int) -> None:
    planner.go_to("Plan")
    planner.wait_for_plan()
    page, body = planner.page, planner.page.locator("body")
    for order in [mark for mark in planner.plan_marks() if mark["order"]][:repeats]:
        page.wait_for_timeout(_SETTLE_MS)
        page.mouse.click(order["x"], order["y"])
        with timings.timed("a click on an order to its card"):
            until_drawn(body, ".st-key-card-actions")
        page.wait_for_timeout(_SETTLE_MS)
        planner.choose("Move to a truck", "Truck")
        with timings.timed("a move to its preview"):
            until_drawn(body, ".st-key-card-preview, .st-key-card-refusal")
        planner.press("Close")
        page.locator(".st-key-picked").wait_for(state="detached")


def time_charts(planner: Planner, timings: Timings, repeats: int) -> None:
    planner.go_to("What if")
    body = planner.page.locator("body")
    for _ in range(repeats):
        with timings.timed("both paper charts"):
            planner.press("Draw both charts")
            until_drawn(body, ".trbot-busy")
            until_drawn(body, "body:has(.trbot-calm) .st-key-fill-study-stops:has(.point):has(.st-key-adopt-stops)")


def open_extract(planner: Planner, streets: Path, orders: int) -> None:
    page = planner.page
    planner.go_to("Town")
    page.get_by_role("tab", name="File").click()
    planner.upload(streets)
    planner.press("Open the file")
    page.get_by_text("The town is ready").wait_for()
    planner.go_to("Orders and stops")
    planner.press("Scatter orders")
    page.get_by_role("spinbutton", name="How many").fill(str(orders))
    page.get_by_role("button", name="Scatter", exact=True).click()
    expect(planner.map).to_have_attribute("data-orders", str(orders))
    planner.press("Plan the day")
    planner.wait_for_plan()


def time_edits(planner: Planner, timings: Timings, repeats: int) -> None:
    planner.go_to("Orders and stops")
    planner.wait_for_edit()

    def measure(step: str) -> None:
        with timings.timed(f"map edit: {step}"):
            until_drawn(planner.map, _CONFIRMED)
        planner.page.wait_for_timeout(_SETTLE_MS)

    def click(tool: str, beside: Locator, pixels: int) -> None:
        box = beside.bounding_box()
        assert box is not None
        planner.tool(tool)
        x, y = _place_of(beside)
        down = planner.map.evaluate(_FREE_BELOW, [x + pixels, y]) if pixels else 0
        planner.page.mouse.click(box["x"] + box["width"] / 2 + pixels, box["y"] + box["height"] / 2 + down)

    for turn in range(repeats):
        stop = planner.mark("stop", f"S{turn + 1}")
        counts = [int(planner.map.get_attribute(f"data-{kind}") or 0) for kind in ("orders", "stops", "closures")]
        planner.in_map(
            "(map, at) => void map.setView(map.containerPointToLatLng(at), 18, {animate: false})", _place_of(stop)
        )
        planner.page.wait_for_timeout(_SETTLE_MS)
        click("Close street", stop, 0)
        measure("close a street")
        click("Add order", stop, 40)
        measure("add an order")
        planner.drag(planner.frame.locator(".trbot-selected"), 10, 30)
        measure("drag an order")
        click("Add stop", stop, -40)
        measure("add a stop")
        planner.drag(planner.frame.locator(".trbot-selected"), 10, 30)
        measure("drag a stop")
        click("Place depot", stop, 80)
        measure("place the depot")
        for kind, count in zip(("orders", "stops", "closures"), counts, strict=True):
            expect(planner.map).to_have_attribute(f"data-{kind}", str(count + 1))


def _place_of(mark: Locator) -> list[float]:
    """A mark's place in the map's own pixels."""
    return list(mark.evaluate("node => { const { x, y } = node.getBoundingClientRect(); return [x + 10, y + 10]; }"))


if __name__ == "__main__":
    main()
