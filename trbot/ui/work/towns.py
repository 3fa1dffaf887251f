"""Moving a workspace to another town."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from trbot.demo import demo_scenario
from trbot.errors import InputError
from trbot.scenario import Depot, Order, Point, Scenario, kept_plans_in, scenario_from_bytes, with_depots
from trbot.spreadsheets import parse_point
from trbot.streets import (
    DEMO_TOWNS,
    MAX_SNAP_METRES,
    Bounds,
    Place,
    Town,
    download_town,
    load_town_bytes,
    metres_between,
)
from trbot.ui.work.imports import scenario_changes
from trbot.ui.work.jobs import Job
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace

_AROUND_ORDERS_METRES = 800
_DEPOT_CANDIDATES = 500
_LONGEST_APPROACH_METRES = 60_000


def open_demo(workspace: Workspace, name: str) -> Job:
    """Start to replace the scenario with a demo town and its day."""

    def work(job: Job) -> None:
        workspace.open("opening a demo", demo_scenario(name))
        workspace.waiting_orders = ()

    return workspace.start_job("town", "Opening the demo", work)


def open_saved(workspace: Workspace, content: bytes, filename: str) -> None:
    """Replace the scenario with a saved one, and its plan if it has one. Its kept plans join the planner's own."""
    scenario, plan = scenario_from_bytes(content, filename)
    workspace.results.add_plans({name: Solved(*pair) for name, pair in kept_plans_in(content, filename).items()})
    workspace.open("opening a scenario", scenario, Solved(scenario, plan) if plan else None)


def download(workspace: Workspace, area: Bounds | Place, name: str | None = None) -> Job:
    """Start to download an area's streets and move there."""
    return _start(workspace, "Asking for the streets", lambda job: download_town(area, name=name, progress=job.report))


def load_file(workspace: Workspace, content: bytes, filename: str, around: Bounds | None) -> Job:
    """Start to read a street file, or only the surroundings of `around` in it, and move there."""

    def load(job: Job) -> Town:
        return load_town_bytes(content, filename, around=around, progress=job.report, always_crop=True)

    return _start(workspace, "Reading the file", load)


def circle(centre: str, radius_km: float) -> Bounds:
    """The square round a typed point."""
    if radius_km <= 0:
        raise InputError("The radius must be more than 0 km.")
    return Bounds.around([parse_point(centre)], 1000 * radius_km)


def rectangle(corner: str, opposite: str) -> Bounds:
    """The rectangle between two typed corners."""
    bounds = Bounds.around([parse_point(corner), parse_point(opposite)])
    if not bounds.area_km2:
        raise InputError("The two corners lie on one line. Give opposite corners of the rectangle.")
    return bounds


def drawn_area(message: Mapping[str, Any]) -> Bounds:
    """The rectangle in a message from `static/area.js`."""
    try:
        (south, west), (north, east) = message["area"]
    except (LookupError, TypeError, ValueError) as error:
        raise InputError("The map sent no area. Draw it again.") from error
    if isinstance(west, float) and isinstance(east, float) and west > east:
        raise InputError("A town may not span the 180th meridian. Draw the area on one side of it.")
    return Bounds(south, west, north, east)


def surroundings(orders: Sequence[Order]) -> Bounds:
    """The orders' area, without the odd one far from the rest, which is a mistake and no wish for a huge map."""
    points = np.array([order.point for order in orders])
    metres = metres_between(points, np.median(points, axis=0))
    reach = max(5 * float(np.percentile(metres, 75, method="lower")), 5000)
    return Bounds.around(points[metres <= reach], _AROUND_ORDERS_METRES)


def checked_tiles_url(text: str) -> str:
    """A tile address that Leaflet can use, or an empty one. Raises `InputError`."""
    url = text.strip()
    # Leaflet throws on a placeholder that it does not know.
    is_sound = url.startswith(("https://", "http://")) and set(re.findall(r"\{(.*?)\}", url)) - {"s", "r"} == set("xyz")
    if url and not is_sound:
        raise InputError("A tile address starts with https:// and holds {z}, {x} and {y}.")
    return url


def moved_to(town: Town, scenario: Scenario, waiting: Sequence[Order] = ()) -> Scenario:
    """The scenario in another town. The settings come along, and so does every place if some order is on its map.

    `waiting` orders replace the scenario's. A depot that cannot come along is put among the orders, unconfirmed.
    """
    orders = next((given for given in (waiting, scenario.orders) if any(_is_on(town, o.point) for o in given)), ())
    lat, lon = np.median([order.point for order in orders], axis=0) if orders else town.bounds.centre
    # A demo's depot is nobody's own, unless they have planned their orders from it.
    has_own_depots = orders is scenario.orders or scenario.town.name not in DEMO_TOWNS.values()
    depots = [_moved_depot(depot, town, scenario.town, (lat, lon), is_own=has_own_depots) for depot in scenario.depots]
    left_behind: dict[str, Any] = {} if orders is scenario.orders else {"left_out": (), "other_days": ()}
    return replace(
        with_depots(scenario, depots),
        town=town,
        name=town.name,
        orders=orders,
        stops=[stop for stop in scenario.stops if _is_on(town, stop.point)],
        closures=[closure for closure in scenario.closures if town.street_of(closure)],
        stop_demand=(),
        **left_behind,
    )


def _is_on(town: Town, point: Point) -> bool:
    return town.bounds.metres_outside(*point) <= MAX_SNAP_METRES


def _moved_depot(depot: Depot, town: Town, old_town: Town, centre: Point, *, is_own: bool) -> Depot:
    if town.bounds != old_town.bounds:  # the drive that the planner gave led to another edge
        depot = replace(depot, approach_min=None, approach_km=None)
    is_a_drive_away = town.bounds.metres_outside(*depot.point) <= _LONGEST_APPROACH_METRES
    if _is_on(town, depot.point) or (is_own and depot.confirmed and is_a_drive_away):
        return depot
    lat, lon = _street_near(town, centre)
    return replace(depot, lat=lat, lon=lon, flipped=False, confirmed=False)


def _street_near(town: Town, point: Point) -> Point:
    points = town.street_points(_DEPOT_CANDIDATES)
    lat, lon = np.round(points[np.argmin(metres_between(points, point))], 6).tolist()
    return lat, lon


def _start(workspace: Workspace, message: str, get_town: Callable[[Job], Town]) -> Job:
    def work(job: Job) -> None:
        town = get_town(job)
        job.report("Placing the depot", 1)
        with workspace.lock:
            moved = moved_to(town, workspace.scenario, workspace.waiting_orders)
            if workspace.waiting_orders and moved.orders == workspace.waiting_orders:
                if imported := workspace.waiting_import:
                    moved = replace(moved, **scenario_changes(moved, imported, instead=True, with_depot=True))
                workspace.waiting_orders, workspace.waiting_import = (), None
            workspace.open("changing the town", moved)

    return workspace.start_job("town", message, work)
