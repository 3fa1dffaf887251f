"""The base map, the plan's layer, and the two together as a page."""

from dataclasses import asdict
from typing import Any

import folium

from trbot.report.key_figures import headline
from trbot.report.notices import day_label
from trbot.report.palette import theme
from trbot.report.text import html_text, one_line
from trbot.report.tours import tours
from trbot.report.webmap import assets
from trbot.report.webmap.map_credits import street_credit, tile_credit
from trbot.report.webmap.payload import corners, plan_json
from trbot.report.webmap.script import Script, Verbatim, script_json
from trbot.scenario import PlannedDay
from trbot.streets import Bounds, Town


def base_map(
    town: Town,
    *,
    assets_url: str | None = None,
    dark: bool = False,
    view: Bounds | None = None,
    tiles: str | None = None,
    tiles_credit: str = "",
) -> folium.Map:
    """A town's streets, drawn by us. The same arguments give the same script, so a dashboard keeps pan and zoom.

    `assets_url` is where the folder of `publish_assets` is served; without it the map carries its files inside.
    Without a `view`, the map frames the first plan that it is given. `tiles` is a URL with {z}, {x} and {y};
    they are credited with the plain text `tiles_credit`, or else to their server.
    """
    base = folium.Map(
        location=(view or town.bounds).centre,
        tiles=None,
        zoom_control=False,
        attribution_control=False,
        zoom_snap=0.05,
        zoom_delta=0.5,
        wheel_px_per_zoom_level=90,
    )
    base.default_js = [("trbot-script", assets.script().url(assets_url))]
    base.default_css = [("trbot-styles", assets.styles().url(assets_url))]
    base.glyphicons_css = ""
    options = {
        "streets": assets.streets(town).url(assets_url),
        "bounds": corners(view or town.bounds),
        "framed": view is not None,
        "dark": dark,
        "theme": asdict(theme(dark)),
        "keepLeft": town.left_hand,
        "credit": street_credit(),
        "tiles": tiles,
        "tilesCredit": tile_credit(tiles, tiles_credit),
    }
    Script(f"trbot.open(parent, {script_json(options)});").add_to(base)
    return base


def plan_layer(
    planned: PlannedDay,
    *,
    truck: int | None = None,
    robot: int | None = None,
    places: bool = True,
    controls: bool = True,
    faded: bool = False,
    notices: bool = True,
) -> folium.FeatureGroup:
    """The plan, for a base map of its town; or one truck, or one of that truck's robots.

    `places` draws the depot, stops, orders and closures. `controls` adds the legend and playback, and
    `notices` what the plan leaves out or guesses, under the legend.
    """
    tours(planned, truck)
    options = {
        "truck": truck,
        "robot": robot if truck else None,
        "places": places,
        "controls": controls,
        "faded": faded,
        "notices": notices,
    }
    group = folium.FeatureGroup(name="Plan", control=False)
    Script(f"trbot.planLayer({plan_json(planned)}, {script_json(options)}).addTo(parent);").add_to(group)
    return group


def map_html(planned: PlannedDay, truck: int | None = None) -> bytes:
    """One file that opens offline. Its policy forbids every request, so it stays so wherever it is sent."""
    base = base_map(planned.scenario.town)
    plan_layer(planned, truck=truck).add_to(base)
    name = one_line(planned.scenario.name, 90)
    lines = ", ".join(map(script_json, (name, day_label(planned), headline(planned))))
    Script(f"trbot.viewOf(parent).addHeading({lines});").add_to(base)
    page: Any = base.get_root()
    page.header.add_child(Verbatim(f"<title>{html_text(name)}: delivery plan</title>"))
    page.header.add_child(Verbatim(assets.static_file("head.html").decode()))
    return str(page.render()).encode()
