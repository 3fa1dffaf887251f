"""The places of an imported file on a map, and the addresses that are to be checked."""

from functools import partial
from typing import Any

import folium
import streamlit as st

from trbot.report.webmap import Script, script_json
from trbot.report.webmap.payload import corners
from trbot.spreadsheets import Imported, PlaceToCheck
from trbot.streets import Bounds
from trbot.ui import maps, widgets
from trbot.ui.markdown import literal
from trbot.ui.work.imports import Upload
from trbot.ui.work.workspace import Workspace

_MAP_KEY = "import-map"
_FRAME_KEY = "import-map-frame"
_CHOSEN_KEY = "address-to-check"
_NAMED, _DOTTED = 5, 1000  # how many of the file's places are drawn with their ids, and without
_MARGIN_METRES = 40
_MAP_HEIGHT = 340


def place_being_checked(imported: Imported[Any]) -> PlaceToCheck | None:
    """The address that the planner has picked from the list, or else the first."""
    places = imported.places_to_check
    return next((place for place in places if place.row == st.session_state.get(_CHOSEN_KEY)), next(iter(places), None))


def import_map(workspace: Workspace, upload: Upload, imported: Imported[Any]) -> None:
    """The first rows with their ids. A click places the address that is being checked."""
    place, town = place_being_checked(imported), workspace.scenario.town
    houses = place.candidates if place else ()
    is_one_street = len({house.street for house in houses}) == 1
    candidates = [((house.lat, house.lon), house.number if is_one_street else house.label) for house in houses]
    candidates += [(place.point, f"{place.id}?")] if place and place.point else []
    points = [row.point for row in imported.rows[:_DOTTED]]
    in_sight = [point for point, _ in candidates if houses] or points
    data = {
        "first": [(row.point, row.id) for row in imported.rows[:_NAMED] if not place or row.id != place.id],
        "others": points[_NAMED:],
        "candidates": candidates,
        "placing": place and place.key,
        "bounds": corners(Bounds.around(in_sight, _MARGIN_METRES) if in_sight else town.bounds),
    }

    def take_click() -> None:
        click = st.session_state.get(_MAP_KEY) or {}
        if place and click.get("key") == place.key:
            upload.answer(place.key, str(click.get("point")))

    layer = folium.FeatureGroup()
    Script(f"trbot.showImport(window.map, {script_json(data)});").add_to(layer)
    st.html(f"<style>.st-key-{_FRAME_KEY} :is(div, iframe) {{ max-height: {_MAP_HEIGHT}px; }}</style>")
    with st.container(key=_FRAME_KEY):
        maps.show_map(town, workspace.backdrop, _MAP_KEY, layer, on_change=take_click, scripts=["import-map.js"])


def address_checks(upload: Upload, imported: Imported[Any]) -> None:
    """One address at a time, with its reason and the ways to place it."""
    if upload.placings:
        st.button("Undo the last placing", icon=":material/undo:", type="tertiary", on_click=upload.undo_placing)
    if not (place := place_being_checked(imported)):
        return
    places = {entry.row: entry for entry in imported.places_to_check}
    with st.container(key="card-addresses", border=True):
        about = "Pick one of the map's addresses, type another, or click the door on the map."
        widgets.section(f"{len(places):,} address{'es' * (len(places) > 1)} to check", about)
        if st.session_state.get(_CHOSEN_KEY) != place.row:
            st.session_state[_CHOSEN_KEY] = place.row
        chooser, typing = st.columns(2)
        chooser.selectbox("Address", places, format_func=lambda row: _title(places[row]), key=_CHOSEN_KEY)
        key = f"typed-place-{upload.turn}-{place.row}"
        typing.text_input(
            "Another address, or coordinates",
            key=key,
            on_change=lambda: upload.answer(place.key, st.session_state[key]),
        )
        widgets.note(place.reason)
        with st.container(horizontal=True, gap="xsmall"):
            options = {str(number): found.label for number, found in enumerate(place.candidates, 1)}
            if place.point:
                options["{:.7f}, {:.7f}".format(*place.point)] = "It is right there"
            for answer, label in options.items():
                st.button(literal(label), key=f"place-{answer}", on_click=partial(upload.answer, place.key, answer))


def _title(place: PlaceToCheck) -> str:
    return f"Row {place.row}: {place.address} ({'approximate' if place.point else 'not placed'})"
