"""The tables beside the editor's map."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config as columns

from trbot.report.formatting import counted
from trbot.scenario import MAX_STOPS, Scenario
from trbot.ui import session, widgets
from trbot.ui.views import editor
from trbot.ui.work import place_edits
from trbot.ui.work.marks import Mark
from trbot.ui.work.place_edits import Kind, Ref
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.workspace import Workspace

_WHERE = columns.TextColumn("Address or position", width=152, help="An address, or a latitude and a longitude")
_EDITABLE: dict[Kind, dict[str, Any]] = {
    "order": {
        "id": columns.TextColumn("Order", width=72),
        "name": columns.TextColumn("Name", width=96),
        "weight_kg": columns.TextColumn("kg", width=52),
        "earliest": columns.TextColumn("From", width=68),
        "deadline": columns.TextColumn("Until", width=66),
        "where": _WHERE,
    },
    "stop": {
        "id": columns.TextColumn("Stop", width=66),
        "name": columns.TextColumn("Name", width=90),
        "where": _WHERE,
        "flipped": columns.CheckboxColumn("Flipped", width=82, help="The truck faces the other way"),
    },
    "closure": {},
}
_READ_ONLY: dict[Kind, dict[str, dict[str, Any]]] = {
    "order": {"standing": {"label": "Gap", "width": 66, "help": "From the door to the nearest footway"}},
    "stop": {"standing": {"label": "Stands in", "width": 180}},
    "closure": {"title": {"label": "Street"}, "about": {"label": "Closure"}},
}


@dataclass
class _Edits:
    """A grid keeps showing what was typed into it. That is right only while nothing else changes the scenario."""

    generation: int = field(default_factory=time.time_ns)  # no grid of an earlier session had this key
    applied: dict[tuple[int, str], object] = field(default_factory=dict)
    scenario: Scenario | None = None


def tables(workspace: Workspace, marks: Mapping[Ref, Mark]) -> None:
    tabs = st.tabs(list(editor.TABS.values()), key="places", on_change="rerun", height="stretch")
    for tab, kind, tools in zip(tabs, _EDITABLE, (_order_tools, _stop_tools, _closure_tools), strict=True):
        if tab.open:
            rows = [mark for ref, mark in marks.items() if ref.kind == kind]
            with tab, st.container(gap="xsmall", height="stretch"):
                with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                    tools(workspace, rows)
                if rows:
                    _grid(workspace, kind, rows)


def problems(marks: Mapping[Ref, Mark]) -> None:
    """Leads through the flagged places one by one."""
    flagged = [ref for ref, mark in marks.items() if mark.problem]
    if flagged:
        chosen = editor.selected()
        after = flagged[(flagged.index(chosen) + 1) % len(flagged)] if chosen in flagged else flagged[0]
        label = f":red[:material/error: {counted(len(flagged), 'problem')}]"
        st.button(label, key="problems", help="Show the next one", on_click=editor.select, args=[after])


def _order_tools(workspace: Workspace, rows: Sequence[Mark]) -> None:
    total = sum(order.weight_kg for order in workspace.scenario.orders)
    empty = "No orders yet. Import a file, scatter some, or click them onto the map."
    widgets.note(f"{counted(len(rows), 'order')}, {total:,.1f} kg. Double-click a cell to edit it." if rows else empty)
    _add_by_address(workspace, "order")
    widgets.action("Delete all", partial(place_edits.clear_orders, workspace), disabled=not rows)


def _stop_tools(workspace: Workspace, rows: Sequence[Mark]) -> None:
    widgets.note("Stops to use")
    count = workspace.scenario.settings.stop_count
    options: dict[str, Any] = {"min_value": 0, "max_value": MAX_STOPS, "width": 130, "label_visibility": "collapsed"}
    widgets.bound(
        st.number_input, "Stops to use", "stops-to-use", count, partial(set_setting, workspace, "stop_count"), **options
    )
    _add_by_address(workspace, "stop")
    about = "Replace all stops with those that shorten the robots' trips most"
    widgets.action("Suggest afresh", partial(place_edits.suggest_afresh, workspace), help=about)


def _closure_tools(workspace: Workspace, rows: Sequence[Mark]) -> None:
    how = "Choose Close street on the map, then click the street."
    widgets.note(f"{counted(len(rows), 'closure')}. {how}" if rows else f"Every street is open. {how}")


def _add_by_address(workspace: Workspace, kind: Kind) -> None:
    key = f"add-{kind}"

    def add() -> None:
        editor.select(
            place_edits.add_typed(workspace, kind, st.session_state[f"{key}-where"], gcj02=editor.types_gcj02())
        )
        st.session_state[f"{key}-where"] = ""

    with widgets.form_popover("Add", key, f"Add the {kind}", add, icon=":material/add:"):
        st.text_input("Address, or latitude and longitude", key=f"{key}-where", width=320)


def _grid(workspace: Workspace, kind: Kind, rows: Sequence[Mark]) -> None:
    edits: _Edits = st.session_state.setdefault(f"edits-{kind}", _Edits())
    if edits.applied and edits.scenario is not workspace.scenario:
        edits.generation, edits.applied = edits.generation + 1, {}
    key, refs, chosen = f"grid-{kind}-{edits.generation}", [mark.ref for mark in rows], editor.selected()

    def clicked(name: str) -> Ref:
        return refs[int(st.session_state[f"{name}-{kind}"]["row"])]

    def button(name: str, on_click: Any) -> Any:
        return columns.ButtonColumn("", width=36, pinned=True, type="tertiary", key=f"{name}-{kind}", on_click=on_click)

    content = {
        "show": [f":material/{_sign(mark, chosen)}:" for mark in rows],
        "delete": [":material/delete:"] * len(rows),
        **{name: [mark.cells[name] for mark in rows] for name in _EDITABLE[kind]},
        **{name: [getattr(mark, name) for mark in rows] for name in _READ_ONLY[kind]},
    }
    config = {
        "show": button("show", lambda: editor.select(clicked("show"))),
        "delete": button("delete", lambda: session.attempt(place_edits.delete, workspace, clicked("delete"))),
        **_EDITABLE[kind],
        **{name: columns.TextColumn(disabled=True, **options) for name, options in _READ_ONLY[kind].items()},
    }
    st.data_editor(
        pd.DataFrame(content),
        key=key,
        column_config=config,
        hide_index=True,
        height="stretch",
        row_height=30,
        placeholder="",
        on_change=lambda: _apply(workspace, edits, refs, st.session_state[key]["edited_rows"]),
    )


def _sign(mark: Mark, chosen: Ref | None) -> str:
    if mark.problem:
        return "warning"
    return "my_location" if mark.ref == chosen else "location_on"


def _apply(
    workspace: Workspace, edits: _Edits, refs: Sequence[Ref], edited: Mapping[int, Mapping[str, object]]
) -> None:
    """The grid reports every cell ever typed into it; only those that are new since the last report are applied."""
    typed = {(int(row), name): value for row, cells in edited.items() for name, value in cells.items()}
    fresh: dict[Ref, dict[str, object]] = {}
    for (row, name), value in typed.items():
        if (row, name) not in edits.applied or edits.applied[row, name] != value:
            fresh.setdefault(refs[row], {})[name] = value
    accepted = not fresh or session.attempt(partial(place_edits.change, workspace, fresh, gcj02=editor.types_gcj02()))
    edits.applied, edits.scenario = typed, workspace.scenario if accepted else None
