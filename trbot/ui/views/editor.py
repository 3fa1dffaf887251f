"""The map on which places are edited."""

from collections.abc import Mapping
from typing import Any

import folium
import streamlit as st

from trbot.report.webmap import Script, plan_layer, script_json
from trbot.report.webmap.payload import corners
from trbot.report.webmap.script import packed
from trbot.scenario import Scenario
from trbot.streets import Bounds
from trbot.ui import maps, session, widgets
from trbot.ui.work import gestures, place_edits
from trbot.ui.work.marks import Mark
from trbot.ui.work.place_ref import Kind, Ref
from trbot.ui.work.workspace import Workspace

TABS = {"order": "Orders", "stop": "Stops", "depot": "Depots", "closure": "Closures"}

_KEY = "editor-map"
_MARGIN_METRES = 30


def selected() -> Ref | None:
    """The place that is selected in this tab, if any."""
    return st.session_state.get("selected")


def select(ref: Ref | None) -> None:
    """Select a place, or none, and open the table of its kind."""
    st.session_state.selected = ref
    if ref:
        st.session_state.places = TABS[ref.kind]


def delete(workspace: Workspace, ref: Ref) -> None:
    """Delete a place. A depot's number passes to the next one, so no depot stays selected."""
    place_edits.delete(workspace, ref)
    if (chosen := selected()) and chosen.kind == ref.kind == "depot":
        select(None)


def show_all(kind: Kind) -> None:
    """Bring every place into sight, as after an import. No other edit moves the map."""
    st.session_state.update(selected=None, places=TABS[kind], framing=st.session_state.get("framing", 0) + 1)


def routes_switch(workspace: Workspace) -> None:
    """A switch that draws the plan under the places."""
    st.toggle("Show routes", key="routes", persist_state="session", disabled=workspace.step.solved is None)


def gcj02_switch(workspace: Workspace) -> None:
    """In a Chinese town, a switch that says which coordinates the planner types."""
    if place_edits.has_gcj02(workspace.scenario):
        widgets.gcj02_switch("I type GCJ-02", key="typing-gcj02", persist_state="session")


def types_gcj02() -> bool:
    """Whether typed coordinates are to be read as GCJ-02."""
    return bool(st.session_state.get("typing-gcj02"))


def editor_map(workspace: Workspace, marks: Mapping[Ref, Mark]) -> None:
    """Draw the map with its tools, and perform the gestures that it has sent."""
    scenario, chosen = workspace.scenario, selected()
    sender = (st.session_state.get(_KEY) or {}).get("map", "")
    data = {
        "marks": [_drawn(mark) for mark in marks.values()],
        "selected": [chosen.kind, chosen.id] if chosen in marks and chosen else None,
        "confirmed": [sender, workspace.last_gestures.get(sender, 0)],
        "loadId": workspace.load_id,
        "framing": st.session_state.get("framing", 0),
        "bounds": corners(_bounds(scenario)),
    }
    planned = workspace.planned if st.session_state.get("routes") else None
    layer = (
        plan_layer(planned, places=False, controls=False, faded=workspace.is_stale)
        if planned
        else folium.FeatureGroup()
    )
    Script(f"trbot.edit(window.map, {script_json(data)});").add_to(layer)
    message = maps.show_map(scenario.town, workspace.backdrop, _KEY, layer, on_change=lambda: _handle(workspace))
    if _handle(workspace, message):  # a rerun cut the callback short
        st.rerun()


def _handle(workspace: Workspace, message: Mapping[str, Any] | None = None) -> bool:
    handled = gestures.handle(workspace, message or st.session_state.get(_KEY) or {})
    if handled:
        st.session_state.selected = handled.selected
        for refusal in handled.refusals:
            session.tell(refusal, is_refusal=True)
        if message is None:
            select(handled.selected)
        else:
            st.session_state[_KEY] = message
    return handled is not None


def _bounds(scenario: Scenario) -> Bounds:
    town = scenario.town.bounds
    points = [order.point for order in scenario.orders if town.contains(*order.point)]
    depots = [depot.point for depot in scenario.depots if town.contains(*depot.point)]
    return Bounds.around([*depots, *points], _MARGIN_METRES) if points else town


def _drawn(mark: Mark) -> dict[str, Any]:
    lines = (mark.title, mark.about, *mark.rules, mark.snap_note, mark.problem, mark.doubt)
    drawn: dict[str, Any] = {
        "ref": [mark.ref.kind, mark.ref.id],
        "at": mark.point,
        "tip": [line for line in lines if line],
    }
    line = mark.street.points if mark.street else mark.snapped and (mark.point, mark.snapped)
    optional = {
        "line": line and packed(line),
        "look": mark.look,
        "flagged": bool(mark.problem),
        "doubted": bool(mark.doubt),
    }
    heading = {} if mark.heading is None else {"heading": round(mark.heading)}
    return drawn | {name: value for name, value in optional.items() if value} | heading
