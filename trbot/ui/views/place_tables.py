"""The tables beside the editor's map."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit import column_config as columns

from trbot.report.formatting import counted
from trbot.report.table import titled
from trbot.scenario import MAX_STOPS
from trbot.ui import session, widgets
from trbot.ui.views import editor
from trbot.ui.views.editable_grid import GridColumn, TypedCells, button_column, editable_grid
from trbot.ui.work import place_edits
from trbot.ui.work.marks import ORDER_RULES, Mark
from trbot.ui.work.place_ref import Kind, Ref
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
    "depot": {"name": columns.TextColumn("Depot", width=110), "where": _WHERE},
    "closure": {},
}
_READ_ONLY: dict[Kind, dict[str, dict[str, Any]]] = {
    "order": {"standing": {"label": "Gap", "width": 66, "help": "From the door to the nearest footway"}},
    "stop": {"standing": {"label": "Stands in", "width": 180}},
    "depot": {"standing": {"label": "Stands in", "width": 150}, "about": {"label": "Trucks", "width": 140}},
    "closure": {"title": {"label": "Street"}, "about": {"label": "Closure"}},
}


def tables(workspace: Workspace, marks: Mapping[Ref, Mark]) -> None:
    """Draw a tab for each kind of place, and in the open one its tools and its grid."""
    tabs = st.tabs(list(editor.TABS.values()), key="places", on_change="rerun", height="stretch")
    toolbars = (_order_tools, _stop_tools, _depot_tools, _closure_tools)
    for tab, kind, tools in zip(tabs, _EDITABLE, toolbars, strict=True):
        if tab.open:
            rows = [mark for ref, mark in marks.items() if ref.kind == kind]
            with tab, st.container(gap="xsmall", height="stretch"):
                with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                    tools(workspace, rows)
                if rows:
                    _grid(workspace, kind, rows)


def problems(marks: Mapping[Ref, Mark]) -> None:
    """Buttons that lead one by one through the places that cannot be used, and through those to check."""
    flagged = [ref for ref, mark in marks.items() if mark.problem]
    doubted = [ref for ref, mark in marks.items() if mark.doubt and not mark.problem]
    _next_button(flagged, "problems", f":red[:material/error: {counted(len(flagged), 'problem')}]")
    _next_button(doubted, "doubts", f":orange[:material/help: {len(doubted):,} to check]")


def _next_button(refs: Sequence[Ref], key: str, label: str) -> None:
    if refs:
        chosen = editor.selected()
        following = refs[(refs.index(chosen) + 1) % len(refs)] if chosen in refs else refs[0]
        st.button(label, key=key, help="Show the next one", on_click=editor.select, args=[following])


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


def _depot_tools(workspace: Workspace, rows: Sequence[Mark]) -> None:
    widgets.note(f"{counted(len(rows), 'depot')}. Each kind of vehicle has one, chosen under Fleet and costs.")
    _add_by_address(workspace, "depot")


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
    refs, chosen = [mark.ref for mark in rows], editor.selected()

    def apply(cells: TypedCells) -> None:
        place_edits.change(workspace, {refs[row]: typed for row, typed in cells.items()}, gcj02=editor.types_gcj02())

    def delete(row: int) -> None:
        session.attempt(editor.delete, workspace, refs[row])

    def editable(configs: Mapping[str, Any]) -> dict[str, GridColumn]:
        return {name: GridColumn([mark.cells[name] for mark in rows], config) for name, config in configs.items()}

    read_only = {
        name: GridColumn([getattr(mark, name) for mark in rows], columns.TextColumn(disabled=True, **options))
        for name, options in _READ_ONLY[kind].items()
    }
    grid = {
        "show": button_column(
            f"show-{kind}", [_icon(mark, chosen) for mark in rows], lambda row: editor.select(refs[row])
        ),
        "delete": button_column(f"delete-{kind}", ["delete"] * len(rows), delete),
        **editable(_EDITABLE[kind]),
        **read_only,
        **editable(_rule_columns(rows, workspace.scenario.settings.currency) if kind == "order" else {}),
    }
    editable_grid(workspace, kind, grid, apply, height="stretch")


def _rule_columns(orders: Sequence[Mark], currency: str) -> dict[str, Any]:
    """A column for each rule that some order has."""
    return {
        name: columns.TextColumn(titled(spec.label, spec.unit.format(currency=currency)), help=spec.help or None)
        for name, spec in ORDER_RULES.items()
        if any(mark.cells[name] for mark in orders)
    }


def _icon(mark: Mark, chosen: Ref | None) -> str:
    if mark.problem or mark.doubt:
        return "warning" if mark.problem else "help"
    return "my_location" if mark.ref == chosen else "location_on"
