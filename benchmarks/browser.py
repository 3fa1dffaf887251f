"""Running the dashboard and working it in Chromium, for its benchmark and its browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, FrameLocator, Locator, Page, Playwright, expect

PATIENCE_MS = 120_000  # a first start compiles the solver

_CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_NO_BACKGROUND_TRAFFIC = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
_DRAWN = """(node, selector) => new Promise((done) => {
  const look = () => requestAnimationFrame(node.ownerDocument.querySelector(selector) ? done : look);
  look();
})"""
_PLAN_MARKS = """map => {
  const { targets } = trbot.viewOf(map);
  const isClear = (one) => targets.every((other) => other === one || L.point(other.point).distanceTo(one.point) > 5);
  return targets.filter((target) => target.things?.[0].truck && isClear(target)).map(({ point, things: [thing] }) => ({
    ...map.layerPointToContainerPoint(point), order: thing.order, stops: thing.numbers, truck: thing.truck.label,
  })).filter(({ x, y }) => {
    const hit = document.elementFromPoint(x, y);
    return hit && !hit.closest('.trbot-panel, .leaflet-control');
  });
}"""


def launch_chromium(playwright: Playwright) -> Browser:
    """The Chromium on PATH, or else the one that Playwright installed. It can reach this machine only."""
    expect.set_options(timeout=PATIENCE_MS)
    found = next(filter(None, map(shutil.which, _CHROMIUM_NAMES)), None)
    return playwright.chromium.launch(executable_path=found, args=_NO_BACKGROUND_TRAFFIC)


def until_drawn(within: Locator, selector: str) -> None:
    """Playwright's own waits look only every tenth of a second or so; this looks at every frame."""
    within.evaluate(_DRAWN, selector)


class Server:
    """`trbot app` in a process of its own, started outside the project. It keeps its port when started again."""

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        self._environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1]), **(environment or {})}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def __enter__(self) -> "Server":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> None:
        command = [sys.executable, "-P", "-c", "from trbot.cli import main; main()", "app", "--no-browser"]
        self.process = subprocess.Popen(
            [*command, "--port", str(self.port)],
            env=self._environment,
            cwd=tempfile.gettempdir(),
            stdout=subprocess.PIPE,
            text=True,
        )
        assert self.process.stdout is not None
        line = self.process.stdout.readline()
        if "http://" not in line:
            self.kill()
            raise RuntimeError(f"The dashboard did not start: {line}")
        self.url = line.split()[-1]

    def kill(self) -> None:
        self.process.kill()
        self.process.communicate()


class Planner:
    """One browser tab, worked with the mouse and the keyboard."""

    def __init__(self, page: Page) -> None:
        self.page = page

    @property
    def frame(self) -> FrameLocator:
        return self.page.frame_locator("iframe").first

    @property
    def map(self) -> Locator:
        return self.frame.locator(".trbot-map")

    def go_to(self, title: str) -> None:
        self.page.locator(".st-key-bar").get_by_role("link", name=title).click()
        expect(self.page).to_have_title(f"{title} · trbot")
        self.wait_for_page()

    def press(self, label: str) -> None:
        self.page.get_by_role("button", name=label).filter(visible=True).last.click()

    def wait_for_page(self) -> None:
        self.page.locator('[data-test-script-state="notRunning"]').wait_for()

    def wait_for_plan(self) -> None:
        """Until no job runs, and a plan for the present inputs is drawn on its streets."""
        self.page.locator('body:has(.trbot-calm) .trbot-figures[data-state="current"]').wait_for()
        self.frame.locator('[data-streets][data-routes]:not([data-routes="0"])').wait_for()

    def wait_for_edit(self) -> None:
        """Until the map shows the server's answer to every click and drag."""
        self.frame.locator('[data-streets][data-unconfirmed="0"]').wait_for()

    def figure(self, name: str) -> Locator:
        return self.page.locator(f'[data-figure="{name}"]')

    def mark(self, kind: str, name: str = "") -> Locator:
        return self.frame.locator(f'.trbot-marker[data-kind="{kind}"]' + (f'[data-id="{name}"]' if name else ""))

    def tool(self, label: str) -> None:
        self.frame.get_by_role("button", name=label).click()

    def in_map(self, script: str, argument: Any = None) -> Any:
        """Evaluate a function of Leaflet's map."""
        return self.map.evaluate(f"(_, argument) => ({script})(window.map, argument)", argument)

    def view(self) -> list[float]:
        """The map's corner in the pixels of the whole world, which any pan or zoom changes."""
        return list(self.in_map("map => Object.values(map.getPixelBounds().min)"))

    def spot(self, lat: float, lon: float) -> tuple[float, float]:
        """Where a point of the town is in the window."""
        x, y = self.in_map("(map, at) => Object.values(map.latLngToContainerPoint(at))", [lat, lon])
        box = self.map.bounding_box()
        assert box is not None
        return box["x"] + x, box["y"] + y

    def drag(self, thing: Locator, across: float, down: float) -> None:
        box, mouse = thing.bounding_box(), self.page.mouse
        assert box is not None
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + across, y + down, steps=4)
        mouse.up()

    def plan_marks(self) -> list[dict[str, Any]]:
        """The orders and stop numbers that stand clear of other marks on the plan's map, with their `x` and `y`."""
        box = self.map.bounding_box()
        assert box is not None
        return [mark | {"x": mark["x"] + box["x"], "y": mark["y"] + box["y"]} for mark in self.in_map(_PLAN_MARKS)]

    def choose(self, field: str, option: str) -> None:
        self.page.get_by_role("combobox", name=field).click()
        self.page.get_by_role("option", name=option).first.click()

    def slide(self, label: str, value: int) -> None:
        """Drag a slider's handle to a value."""
        slider = self.page.get_by_test_id("stSlider").filter(has=self.page.get_by_text(label, exact=True))
        field, box = slider.get_by_role("slider"), slider.bounding_box()
        low, high, now = field.evaluate("field => [field.min, field.max, field.value].map(Number)")
        assert box is not None
        self.drag(field.locator("xpath=../.."), (value - now) / (high - low) * (box["width"] - 12), 0)

    def upload(self, file: Any) -> None:
        self.page.get_by_test_id("stFileUploader").filter(visible=True).last.locator("input").set_input_files(file)
