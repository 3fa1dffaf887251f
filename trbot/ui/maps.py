"""The maps. A town's streets go to the browser once, as a file; each rerun sends only what lies on them."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import folium
from streamlit.components.v1 import declare_component

from trbot import __version__, caches, paths
from trbot.report.webmap import Script, base_map, plan_layer, publish_assets, script_json
from trbot.scenario import PlannedDay
from trbot.streets import Town, tiles_credit
from trbot.ui import session
from trbot.ui.large_scripts import send_as_files
from trbot.ui.shell import STATIC
from trbot.ui.work.state import Backdrop

OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"

_FRAME_FILES = ("frame.js", "editor.js", "frame.css")
_HEIGHT = 560  # until `pages.css` stretches the frame to the window


def tiles_url(backdrop: Backdrop) -> str:
    """The planner's tile address, or else the server's, or else OpenStreetMap's."""
    return backdrop.url or os.environ.get("TRBOT_TILES_URL") or OSM_TILES


def credit_of(backdrop: Backdrop) -> str:
    """The credit for the backdrop's tiles, as plain text. The server's own credit is for the server's own tiles."""
    is_servers = tiles_url(backdrop) == os.environ.get("TRBOT_TILES_URL")
    given = backdrop.credit or (os.environ.get("TRBOT_TILES_CREDIT", "") if is_servers else "")
    return tiles_credit(tiles_url(backdrop), given)


def plan_map(
    planned: PlannedDay, backdrop: Backdrop, key: str, changes: Mapping[str, Sequence[str]] | None = None
) -> None:
    """Draw a plan to look at, with a ring round each order that `plan_diff.changed_orders` lists."""
    layer = plan_layer(planned)
    Script(f"trbot.showChanges(window.map, {script_json(changes or {})});").add_to(layer)
    show_map(planned.scenario.town, backdrop, key, layer, scripts=["changes.js"])


def show_map(
    town: Town,
    backdrop: Backdrop,
    key: str,
    layer: folium.FeatureGroup | None = None,
    *,
    on_change: Callable[[], object] | None = None,
    scripts: Sequence[str] = (),
) -> dict[str, Any]:
    """Draw a town with a layer on it, and return the map's last message.

    Pan and zoom last as long as the town, the theme and the backdrop stay the same. `scripts` names further .js and
    .css files of `static/` for the map's frame.
    """
    from streamlit_folium import st_folium  # Streamlit serves a component only if a running page imported it

    folder = paths.cache_dir() / "map"
    caches.trim_cache("map")
    publish_assets(town, folder)
    assets, static = _served("assets", folder), _served("static", STATIC)
    tiles, credit = (tiles_url(backdrop), credit_of(backdrop)) if backdrop.shown else (None, "")
    base = base_map(town, assets_url=assets, dark=session.is_dark(), tiles=tiles, tiles_credit=credit)
    links = [(name, f"{static}/{name}?{__version__}") for name in (*_FRAME_FILES, *scripts)]
    base.default_js = [*base.default_js, *(link for link in links if link[0].endswith(".js"))]
    base.default_css = [*base.default_css, *(link for link in links if link[0].endswith(".css"))]
    layer = layer or folium.FeatureGroup()
    send_as_files(layer, key)
    # streamlit-folium holds on to every layer that it has ever drawn.
    Script("window.feature_group = [];").add_to(layer)
    returned = st_folium(
        base,
        key=key,
        height=_HEIGHT,
        width=None,
        returned_objects=[],
        feature_group_to_add=layer,
        on_change=on_change,
        render=False,
    )
    return dict(returned or {})


def _served(name: str, folder: os.PathLike[str]) -> str:
    """A folder's address as the map's frame sees it, behind any proxy. Streamlit serves a component's folder."""
    return f"../{declare_component(name, path=os.fspath(folder)).name}"
