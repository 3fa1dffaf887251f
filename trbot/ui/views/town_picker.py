"""The ways of getting a town, and what is known about the present one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import folium
import streamlit as st

from trbot.errors import InputError
from trbot.report.formatting import counted
from trbot.report.webmap import Script, script_json
from trbot.spreadsheets import parse_number
from trbot.streets import (
    ATTRIBUTION,
    COPYRIGHT_URL,
    DEMO_TOWNS,
    MAX_DOWNLOAD_KM2,
    NOMINATIM_POLICY_URL,
    TOWN_SUFFIXES,
    Bounds,
    Place,
    search_places,
)
from trbot.ui import maps, session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to
from trbot.ui.work import towns
from trbot.ui.work.workspace import Workspace

_PLACE = "town"
_MAP = "town-map"
_CREDIT = f"[{ATTRIBUTION}]({COPYRIGHT_URL})"
_POINT = "60.1699, 24.9384"
_DEMO_NOTES = {"helsinki": "One-way streets and dense blocks.", "suburb": "Houses with gardens, and longer trips."}


def sources(workspace: Workspace) -> None:
    """Every way of getting a town, under the progress of the one that is on its way."""
    if waiting := workspace.waiting_orders:
        st.info(f"{counted(len(waiting), 'order')} from your file will come along to their town.")
    if (file := workspace.waiting_file) and file.tried_in == workspace.scenario.town.key:
        st.info(literal(f"Get the town of the addresses in {file.name}. The file is waiting for it."))
    with st.container():
        widgets.job_progress(workspace, "town", "Stop, and keep the town that is open")
        session.show_refusal(_PLACE)
        if (job := workspace.jobs.get("town")) and job.succeeded:
            then = "" if workspace.scenario.orders else "import your orders and "
            st.success(f"The town is ready. Next, under **Orders and stops**, {then}put the depot where yours is.")
        _drawn_area(workspace)
    ways = {"Name": _by_name, "Point": _by_point, "Rectangle": _by_rectangle, "File": _from_file, "Demo": _demos}
    tabs = st.tabs(list(ways), default="File" if waiting and not workspace.running("town") else None, key="source")
    for tab, show in zip(tabs, ways.values(), strict=True):
        with tab:
            show(workspace)


def town_map(workspace: Workspace) -> None:
    """The town that is open, on which an area to download can be drawn."""

    def take_drawing() -> None:
        if "area" in (message := st.session_state.get(_MAP) or {}):
            st.session_state.drawn_area = towns.drawn_area(message)

    area: Bounds | None = st.session_state.get("drawn_area")
    options = {"corners": area and [(area.south, area.west), (area.north, area.east)], "mostKm2": MAX_DOWNLOAD_KM2}
    layer = folium.FeatureGroup()
    Script(f"trbot.pickArea(window.map, {script_json(options)});").add_to(layer)
    on_change = session.callback(take_drawing, _PLACE)
    town, files = workspace.scenario.town, ("area.js", "area.css")
    maps.show_map(town, workspace.backdrop, _MAP, layer, on_change=on_change, scripts=files)


def _drawn_area(workspace: Workspace) -> None:
    def clear() -> None:
        st.session_state.drawn_area = None

    def download() -> None:
        towns.download(workspace, st.session_state.drawn_area)
        clear()

    if not (area := st.session_state.get("drawn_area")):
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        widgets.section("Drawn area", _size(area))
        look: dict[str, Any] = {"type": "primary", "icon": ":material/cloud_download:"}
        widgets.action(
            "Get its streets",
            download,
            key="get-drawn",
            shown_at=_PLACE,
            disabled=area.area_km2 > MAX_DOWNLOAD_KM2,
            **look,
        )
        widgets.action("Clear", clear, key="clear-drawn")


def onward(workspace: Workspace) -> None:
    """The way to the next page, which stands out once a town has come."""
    is_next = (job := workspace.jobs.get("town")) and job.succeeded
    options: dict[str, Any] = {"icon": ":material/arrow_forward:", "icon_position": "right"}
    if st.button("Orders and stops", type="primary" if is_next else "secondary", **options):
        go_to("Orders and stops")


def summary(workspace: Workspace) -> None:
    """The town that is open, and what to know about its map."""
    town = workspace.scenario.town
    facts = [f"{town.bounds.area_km2:,.1f} km²", f"{len(town.addresses):,} addresses"]
    widgets.section(f"Open now: {town.name}", " · ".join(facts))
    for note in town.notes:
        widgets.warn(note)


def backdrop(workspace: Workspace) -> None:
    """The choice of map tiles."""

    def set_credit(text: str) -> None:
        workspace.set_backdrop(replace(workspace.backdrop, credit=text.strip()))

    def set_url(text: str) -> None:
        workspace.set_backdrop(replace(workspace.backdrop, url=towns.checked_tiles_url(text), credit=""))

    with st.popover("Backdrop", icon=":material/layers:"):
        widgets.note("trbot draws the streets itself. Tiles add detail, and are fetched from the address below.")
        shown = workspace.backdrop.shown
        widgets.bound(
            st.toggle,
            "Show map tiles",
            "tiles",
            shown,
            lambda on: workspace.set_backdrop(replace(workspace.backdrop, shown=on)),
        )
        widgets.bound(
            st.text_input, "Tile address", "tiles-url", maps.tiles_url(workspace.backdrop), set_url, shown_at="tiles"
        )
        session.show_refusal("tiles")
        widgets.bound(
            st.text_input,
            "Credit for the tiles",
            "tiles-credit",
            workspace.backdrop.credit,
            set_credit,
            placeholder=maps.credit_of(workspace.backdrop) or ATTRIBUTION,
            help="The words that the tiles' provider asks for. They are shown on the map.",
            max_chars=200,
        )


def _submit(label: str, do: Callable[[], object], icon: str = "cloud_download") -> None:
    st.form_submit_button(label, type="primary", icon=f":material/{icon}:", on_click=session.callback(do, _PLACE))


def _by_name(workspace: Workspace) -> None:
    def search() -> None:
        st.session_state.found = []
        st.session_state.found = search_places(st.session_state.place_name)
        if not st.session_state.found:
            raise InputError("No place has that name. Check the spelling, or add the country.")

    with st.form("by-name", border=False), st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.text_input("Town or district", key="place_name", placeholder="Kallio, Helsinki", autocomplete="off")
        _submit("Search", search, "search")
    found: list[Place] = st.session_state.get("found", [])
    st.caption(
        "The name goes to Nominatim, OpenStreetMap's place search, only when you press Search. "
        f"Its [usage policy]({NOMINATIM_POLICY_URL}) applies: no personal data, and no heavy use. {_CREDIT}"
    )
    if not found:
        return
    place = found[
        st.radio(
            "Places found",
            range(len(found)),
            format_func=lambda number: literal(found[number].name),
            captions=[_size(place.bounds) for place in found],
        )
    ]
    area: Place | Bounds = place
    if place.bounds.area_km2 > MAX_DOWNLOAD_KM2:
        area = Bounds.around([(place.lat, place.lon)], 1000 * st.slider("Kilometres around its centre", 1, 9, 3))
    download = partial(towns.download, workspace, area, place.name.split(",")[0])
    widgets.action("Get its streets", download, shown_at=_PLACE, type="primary", icon=":material/cloud_download:")


def _size(bounds: Bounds) -> str:
    too_large = ": too large to get whole" if bounds.area_km2 > MAX_DOWNLOAD_KM2 else ""
    return f"{bounds.area_km2:,.1f} km²{too_large}"


def _circle_fields(key: str) -> Callable[[], Bounds]:
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        st.text_input("Centre: latitude, longitude", key=f"{key}-centre", placeholder=_POINT)
        st.text_input("Radius (km)", "2", key=f"{key}-radius", width=100)
    return lambda: towns.circle(st.session_state[f"{key}-centre"], parse_number(st.session_state[f"{key}-radius"]))


def _by_point(workspace: Workspace) -> None:
    with st.form("by-point", border=False):
        circle = _circle_fields("point")
        _submit("Get the streets around it", lambda: towns.download(workspace, circle()))
    widgets.note(f"The streets come from OpenStreetMap, up to {MAX_DOWNLOAD_KM2} km² at a time.")


def _by_rectangle(workspace: Workspace) -> None:
    def download() -> None:
        towns.download(workspace, towns.rectangle(st.session_state.corner, st.session_state.opposite))

    widgets.note("Press Draw an area on the map, or type its corners.")
    with st.form("by-rectangle", border=False):
        st.text_input("One corner: latitude, longitude", key="corner", placeholder="60.160, 24.920")
        st.text_input("The opposite corner", key="opposite", placeholder="60.185, 24.965")
        _submit("Get the streets inside", download)


def _from_file(workspace: Workspace) -> None:
    file = st.file_uploader(
        "An OpenStreetMap extract, an Overpass reply or an OSMnx graph", TOWN_SUFFIXES, key="town-file"
    )
    orders = workspace.waiting_orders or workspace.scenario.orders
    crops = {"whole": "All of it", "orders": f"The surroundings of my {counted(len(orders), 'order')}"}
    crops = (crops if orders else {"whole": crops["whole"]}) | {"point": "The surroundings of a point"}
    crop = st.radio("Keep", crops, int(bool(workspace.waiting_orders)), crops.__getitem__, key="crop")
    around: Callable[[], Bounds | None] = _circle_fields("crop") if crop == "point" else lambda: None
    if crop == "orders":
        around = partial(towns.surroundings, orders)

    def load() -> None:
        if file:
            towns.load_file(workspace, file.getvalue(), file.name, around())

    widgets.action("Open the file", load, shown_at=_PLACE, type="primary", icon=":material/map:", disabled=not file)


def _demos(workspace: Workspace) -> None:
    for name, title in DEMO_TOWNS.items():
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            widgets.section(title, _DEMO_NOTES.get(name, ""))
            widgets.action("Open", partial(towns.open_demo, workspace, name), key=f"demo-{name}", shown_at=_PLACE)
    widgets.note("Each comes with a made-up day of orders, which replaces yours. Undo brings yours back.")
