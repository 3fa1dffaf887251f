"""The ways of getting a town, and what is known about the present one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from trbot.errors import InputError
from trbot.report.formatting import counted
from trbot.scenario import parse_number
from trbot.streets import ATTRIBUTION, DEMO_TOWNS, MAX_DOWNLOAD_KM2, TOWN_SUFFIXES, Bounds, Place, search_places
from trbot.ui import maps, session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to
from trbot.ui.work import towns
from trbot.ui.work.workspace import Workspace

_PLACE = "town"
_POINT = "60.1699, 24.9384"
_DEMO_NOTES = {"helsinki": "One-way streets and dense blocks.", "suburb": "Houses with gardens, and longer trips."}


def sources(workspace: Workspace) -> None:
    if waiting := workspace.waiting_orders:
        st.info(f"{counted(len(waiting), 'order')} from your file will come along to their town.")
    if (file := workspace.waiting_file) and file.tried_in == workspace.scenario.town.key:
        st.info(literal(f"Get the town of the addresses in {file.name}. The file is waiting for it."))
    with st.container():
        widgets.job_progress(workspace, "town", "Stop, and keep the town that is open")
        session.show_refusal(_PLACE)
        if (job := workspace.jobs.get("town")) and job.succeeded:
            then = "" if workspace.scenario.orders else "import your orders and "
            st.success(f"The town is ready. Next, under **Orders and stops**, {then}drag the depot to where yours is.")
    ways = {"Name": _by_name, "Point": _by_point, "Rectangle": _by_rectangle, "File": _from_file, "Demo": _demos}
    tabs = st.tabs(list(ways), default="File" if waiting and not workspace.running("town") else None, key="source")
    for tab, show in zip(tabs, ways.values(), strict=True):
        with tab:
            show(workspace)


def onward(workspace: Workspace) -> None:
    is_next = (job := workspace.jobs.get("town")) and job.succeeded
    options: dict[str, Any] = {"icon": ":material/arrow_forward:", "icon_position": "right"}
    if st.button("Orders and stops", type="primary" if is_next else "secondary", **options):
        go_to("Orders and stops")


def summary(workspace: Workspace) -> None:
    town = workspace.scenario.town
    facts = [f"{town.bounds.area_km2:,.1f} km²", f"{len(town.addresses):,} addresses", ATTRIBUTION]
    widgets.section(f"Open now: {town.name}", " · ".join(facts))
    for note in town.notes:
        widgets.warn(note)


def backdrop(workspace: Workspace) -> None:
    def set_url(text: str) -> None:
        workspace.set_backdrop(replace(workspace.backdrop, url=towns.checked_tiles_url(text)))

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
    if not found:
        widgets.note("The name goes to OpenStreetMap's place search, and only when you press Search.")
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
    widgets.note(f"Found by Nominatim. {ATTRIBUTION}")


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
    crop = st.radio(
        "If the file is large, keep", crops, int(bool(workspace.waiting_orders)), crops.__getitem__, key="crop"
    )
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
