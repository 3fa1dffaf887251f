"""Moving a workspace to another town."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from trbot.errors import InputError
from trbot.scenario import Order, Point, Scenario, demo_scenario, parse_point, scenario_from_bytes
from trbot.streets import MAX_SNAP_METRES, Bounds, Place, Town, download_town, load_town_bytes, metres_between
from trbot.ui.work.jobs import Job
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace

_AROUND_ORDERS_METRES = 800
_DEPOT_CANDIDATES = 500


def open_demo(workspace: Workspace, name: str) -> Job:
    def work(job: Job) -> None:
        workspace.open("opening a demo", demo_scenario(name))
        workspace.waiting_orders = ()

    return workspace.start("town", "Opening the demo", work)


def open_saved(workspace: Workspace, content: bytes, filename: str) -> None:
    scenario, plan = scenario_from_bytes(content, filename)
    workspace.open("opening a scenario", scenario, Solved(scenario, plan) if plan else None)


def download(workspace: Workspace, area: Bounds | Place, name: str | None = None) -> Job:
    return _start(workspace, "Asking for the streets", lambda job: download_town(area, name=name, progress=job.report))


def load_file(workspace: Workspace, content: bytes, filename: str, around: Bounds | None) -> Job:
    def load(job: Job) -> Town:
        return load_town_bytes(content, filename, around=around, progress=job.report)

    return _start(workspace, "Reading the file", load)


def circle(centre: str, radius_km: float) -> Bounds:
    if radius_km <= 0:
        raise InputError("The radius must be more than 0 km.")
    return Bounds.around([parse_point(centre)], 1000 * radius_km)


def rectangle(corner: str, opposite: str) -> Bounds:
    bounds = Bounds.around([parse_point(corner), parse_point(opposite)])
    if not bounds.area_km2:
        raise InputError("The two corners lie on one line. Give opposite corners of the rectangle.")
    return bounds


def surroundings(orders: Sequence[Order]) -> Bounds:
    """Without the odd order that lies far from all the others, which is a mistake and not a wish for a huge map."""
    points = np.array([order.point for order in orders])
    metres = metres_between(points, np.median(points, axis=0))
    reach = max(5 * float(np.percentile(metres, 75, method="lower")), 5000)
    return Bounds.around(points[metres <= reach], _AROUND_ORDERS_METRES)


def checked_tiles_url(text: str) -> str:
    url = text.strip()
    # Leaflet throws on a placeholder that it does not know.
    is_sound = url.startswith(("https://", "http://")) and set(re.findall(r"\{(.*?)\}", url)) - {"s", "r"} == set("xyz")
    if url and not is_sound:
        raise InputError("A tile address starts with https:// and holds {z}, {x} and {y}.")
    return url


def moved_to(town: Town, scenario: Scenario, waiting: Sequence[Order] = ()) -> Scenario:
    """The settings come along, and so does every place if some order is on the new map."""

    def is_on_map(point: Point) -> bool:
        return town.bounds.metres_outside(*point) <= MAX_SNAP_METRES

    orders = next((given for given in (waiting, scenario.orders) if any(is_on_map(one.point) for one in given)), ())
    centre = np.median([order.point for order in orders], axis=0) if orders else town.bounds.centre
    return replace(
        scenario,
        town=town,
        name=town.name,
        depot=scenario.depot if is_on_map(scenario.depot) else _street_near(town, (centre[0], centre[1])),
        orders=orders,
        stops=[stop for stop in scenario.stops if is_on_map(stop.point)],
        closures=[closure for closure in scenario.closures if town.street_of(closure)],
        stop_demand=(),
    )


def _street_near(town: Town, point: Point) -> Point:
    points = town.street_points(_DEPOT_CANDIDATES)
    lat, lon = np.round(points[np.argmin(metres_between(points, point))], 6).tolist()
    return lat, lon


def _start(workspace: Workspace, message: str, get_town: Callable[[Job], Town]) -> Job:
    def work(job: Job) -> None:
        town = get_town(job)
        job.report("Placing the depot", 1)
        with workspace.lock:
            workspace.open("changing the town", moved_to(town, workspace.scenario, workspace.waiting_orders))
            if workspace.scenario.orders == workspace.waiting_orders:
                workspace.waiting_orders = ()

    return workspace.start("town", message, work)
