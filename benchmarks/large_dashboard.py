"""The dashboard's steps on a city's day, for `python -m benchmarks.dashboard EXTRACT --large-day`."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.browser import Planner, until_drawn
from benchmarks.timings import Timings
from benchmarks.towns import made_up_day
from trbot import Settings, save_scenario

_ORDERS_PER_TRUCK, _ORDERS_PER_STOP = 50, 20
_PATIENCE_MS = 900_000
_SETTLE_MS = 1000
_PLAN = '[data-streets][data-routes]:not([data-routes="0"])'
_GRID = "canvas"
_TABS = {"Timeline": ".barlayer .point", "Trucks": _GRID, "Orders": _GRID, "Problems": ".trbot-section"}
_PAN = """(map, pixels) => new Promise((done) => {
  map.panBy([pixels, 0], { animate: false });
  requestAnimationFrame(() => requestAnimationFrame(done));
})"""


def time_large_day(planner: Planner, timings: Timings, extract: Path, orders: int) -> None:
    """Open a saved day with no plan, and look round its first plan while the search goes on, and then its last."""
    page, sizes = planner.page, list[int]()
    page.set_default_timeout(_PATIENCE_MS)
    page.on("websocket", lambda socket: socket.on("framereceived", lambda message: sizes.append(len(message))))
    page.reload()
    planner.go_to("Export")
    settings = Settings(trucks=orders // _ORDERS_PER_TRUCK, stop_count=orders // _ORDERS_PER_STOP)
    with tempfile.TemporaryDirectory() as folder:
        save_scenario(file := Path(folder) / "large.trbot", made_up_day(extract, orders, settings))
        began = time.perf_counter()
        planner.upload(file)
        page.get_by_text("rough first plan").wait_for()
    planner.frame.locator(_PLAN).wait_for()
    timings.add(f"{orders:,} orders: from opening the day to its first plan", time.perf_counter() - began)
    _look_round(planner, timings, sizes, "during the search")
    planner.wait_for_plan()
    timings.add(f"{orders:,} orders: from opening the day to its searched plan", time.perf_counter() - began)
    _look_round(planner, timings, sizes, "after the search")


def _look_round(planner: Planner, timings: Timings, sizes: list[int], when: str) -> None:
    page, body = planner.page, planner.page.locator("body")

    @contextmanager
    def step(name: str) -> Iterator[None]:
        page.wait_for_timeout(_SETTLE_MS)
        sizes.clear()
        with timings.timed(f"{when}: {name}"):
            yield
        print(f"          and {sum(sizes) / 1e3:,.0f} kB of messages")

    with step("moving the map"):
        planner.in_map(_PAN, 20)
    order = next(mark for mark in planner.plan_marks() if mark["order"])
    with step("a click on an order to its card"):
        page.mouse.click(order["x"], order["y"])
        until_drawn(body, ".st-key-picked")
    planner.press("Close")
    for tab, content in _TABS.items():
        with step(f"the tab {tab}"):
            page.get_by_role("tab", name=tab).click()
            until_drawn(body, f".st-key-fill-{tab} {content}")
    page.get_by_role("tab", name="Map").click()
    for title, on_map in {"Orders and stops": "[data-streets][data-orders]", "Export": "", "Plan": _PLAN}.items():
        with step(f"the page {title}"):
            planner.go_to(title)
            if on_map:
                planner.frame.locator(on_map).wait_for()
