"""What this tab has picked in the plan, and the map, tables and search box that pick it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import streamlit as st

from trbot import editing
from trbot.report import Table, html_text
from trbot.report.order_words import order_label
from trbot.report.webmap import Script, plan_layer, script_json
from trbot.scenario import PlannedDay
from trbot.ui import maps, session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import static_text
from trbot.ui.work import picks, solver_loading
from trbot.ui.work.picks import Move, Picked, Proposal
from trbot.ui.work.plan_diff import changed_orders
from trbot.ui.work.workspace import Workspace

_MAP, _SEARCH = "plan-map", "find-order"
_SCRIPTS = ("changes.js", "picker.js")
_MOST_FOUND = 6
_MOST_UNSCROLLED, _TRUCK_GRID_HEIGHT = 10, 320  # the stops of the chosen truck stand under the grid
_ADVICE = {
    "": "Click an order, a stop or a route.",
    "orders": "Drag onto another route to move.",
    "stop": "Drag onto another stop to reorder.",
    "truck": "",
}


def picked(planned: PlannedDay) -> Picked:
    """What is picked, as far as it exists in this plan."""
    chosen: Picked = st.session_state.get("picked", Picked())
    return chosen.within(planned)


def pick(chosen: Picked, *, in_table: bool = False) -> None:
    """Pick something, or nothing, and drop any proposed move. A table lists first what was picked outside it."""
    st.session_state.update(picked=chosen, proposal=None, postponed=None)
    if not in_table:
        st.session_state["picked-outside"] = chosen


def proposal(workspace: Workspace) -> Proposal | None:
    """The move that waits to be taken or dropped, if the plan is still the one that it was worked out on."""
    if (postponed := st.session_state.get("postponed")) and not solver_loading.is_compiling():
        st.session_state.postponed = None
        step, move = postponed
        if step is workspace.step:
            session.attempt(propose, workspace, move)
    waiting: Proposal | None = st.session_state.get("proposal")
    return waiting if waiting and waiting.step is workspace.step else None


def propose(workspace: Workspace, move: Move) -> None:
    """Work out a move, and show it until it is taken or dropped. While the solver compiles, the move waits."""
    if solver_loading.is_compiling() and not picks.hindrance(workspace):
        st.session_state.postponed = (workspace.step, move)
        workspace.start_job("solver", solver_loading.COMPILING, solver_loading.ready_solver)
        session.tell(f"{solver_loading.COMPILING} Your move is shown as soon as that is done.")
    else:
        st.session_state.proposal = picks.propose(workspace, move)


def take_proposal(workspace: Workspace, waiting: Proposal) -> None:
    """Make the move. It is forgotten, or Undo would bring its preview back."""
    drop_proposal()
    picks.take(workspace, waiting)


def drop_proposal() -> None:
    """Leave the plan as it is."""
    st.session_state.proposal = None


def plan_map(workspace: Workspace, planned: PlannedDay) -> None:
    """Draw the plan, or the proposed one, with what is picked, pinned and changed."""
    chosen, waiting = picked(planned), proposal(workspace)
    proposed = waiting.preview.planned if waiting else None
    shown = proposed or planned
    changes = waiting.preview.changes if waiting and proposed else workspace.changes
    is_being_adjusted = workspace.running("plan") and planned.scenario.orders == workspace.scenario.orders
    data = {
        "pick": {"kind": chosen.kind, "ids": chosen.ids},
        "answered": st.session_state.get("pick-answered"),
        "loadId": workspace.load_id,
        "trucks": picks.truck_labels(shown),
        "pinned": [pin.order for pin in shown.scenario.pins],
        "changes": changed_orders(changes),
        "isPreview": proposed is not None,
        "advice": "Preview: not yet taken." if proposed else _ADVICE[chosen.kind if chosen.ids else ""],
    }
    layer = plan_layer(shown, faded=workspace.is_stale and not is_being_adjusted, notices=False)
    Script(f"trbot.pick(window.map, {script_json(data)});").add_to(layer)

    def hear() -> None:
        _hear(workspace, st.session_state.get(_MAP) or {})

    message = maps.show_map(shown.scenario.town, workspace.backdrop, _MAP, layer, on_change=hear, scripts=_SCRIPTS)
    if _hear(workspace, message):  # a rerun cut the callback short
        st.rerun()


def _hear(workspace: Workspace, message: Mapping[str, Any]) -> bool:
    """Act on the map's message, once. Returns whether it was new."""
    if "pick" not in message or message["number"] == st.session_state.get("pick-answered"):
        return False
    st.session_state["pick-answered"] = message["number"]
    chosen = Picked(message["pick"]["kind"], tuple(message["pick"]["ids"]))
    pick(chosen)
    if message["drop"] and message["loadId"] == workspace.load_id:
        session.attempt(propose, workspace, picks.dropped_move(chosen, message["drop"]))
    return True


def search_box(planned: PlannedDay) -> None:
    """Draw a box that finds orders. A single match opens at once, and several are listed."""

    def found() -> Sequence[Any]:
        text = st.session_state[_SEARCH].strip()
        return editing.find_orders(planned.scenario, text, limit=_MOST_FOUND + 1) if text else []

    def open_only_match() -> None:
        if len(matches := found()) == 1:
            pick(Picked.orders([matches[0].id]))

    def open_order(order: str) -> None:
        st.session_state[_SEARCH] = ""
        pick(Picked.orders([order]))

    options: dict[str, Any] = {"icon": ":material/search:", "label_visibility": "collapsed", "type": "search"}
    hint = "Find an order: id, name, address"
    text = st.text_input(
        "Find an order", key=_SEARCH, placeholder=hint, live=True, on_change=open_only_match, **options
    )
    matches = found()
    if not text.strip() or (len(matches) == 1 and picked(planned).ids == (matches[0].id,)):
        return
    with st.container(key="found", gap=None):
        for order in matches[:_MOST_FOUND]:
            label = literal(" · ".join(filter(None, [order_label(order), order.address])))
            st.button(
                label, key=f"found-{widgets.key_of(order.id)}", type="tertiary", on_click=open_order, args=[order.id]
            )
        if not matches or matches[_MOST_FOUND:]:
            widgets.note("There are more: keep typing." if matches else "No order has that id, name or address.")


def order_grid(planned: PlannedDay, table: Table, key: str, height: widgets.Height = "stretch") -> None:
    """Draw a table whose first column holds order ids. Its chosen rows are the picked orders."""
    outside: Picked = st.session_state.get("picked-outside", Picked())
    first = set(outside.within(planned).orders_in(planned))  # a grid cannot be scrolled to a row from here
    rows = sorted(range(len(table.rows)), key=lambda row: table.rows[row][0] not in first)
    ids = [str(table.rows[row][0]) for row in rows]
    _grid(table, key, rows, ids, set(picked(planned).orders_in(planned)), Picked.orders, "multi-row", height)


def order_rows(planned: PlannedDay, table: Table, key: str) -> None:
    """As `order_grid`, for cells that hold sentences. A click on a row picks its order."""
    head = "".join(f"<th>{html_text(column.title)}</th>" for column in table.columns)
    rows = [
        (order, f"<td><button>{html_text(order)}</button></td>{''.join(map(widgets.cell, others))}")
        for order, *others in table.text_rows()
    ]
    picking_rows("orders", head, rows, picked(planned).orders_in(planned), key)


def picking_rows(
    kind: Literal["orders", "stop"], head: str, rows: Sequence[tuple[str, str]], chosen: Sequence[str], key: str
) -> None:
    """Draw a table of HTML cells. Each of its `rows` is the id that a click on it picks, and its cells."""

    def choose() -> None:
        clicked = st.session_state[key]["pick"]
        pick(Picked(kind, tuple({name for name, _ in rows if widgets.key_of(name) == clicked})))

    body = "".join(
        f'<tr data-pick="{widgets.key_of(name)}" aria-selected="{str(name in chosen).lower()}">{cells}</tr>'
        for name, cells in rows
    )
    script, look = static_text("picking-rows.js"), "trbot-prose trbot-stops" if kind == "stop" else "trbot-prose"
    table = st.components.v2.component("trbot_picking_rows", html="<div></div>", js=script, isolate_styles=False)
    table(key=key, data=f'<table class="{look}"><tr>{head}</tr>{body}</table>', on_pick_change=choose)


def truck_grid(planned: PlannedDay, table: Table) -> None:
    """Draw a table with a row for each truck that goes out. Its chosen row is the picked truck."""
    chosen, labels = picked(planned), picks.truck_labels(planned)
    now = set(chosen.ids if chosen.kind == "truck" else ())
    rows = range(len(labels))
    height: widgets.Height = "content" if len(rows) <= _MOST_UNSCROLLED else _TRUCK_GRID_HEIGHT
    _grid(table, "truck-grid", rows, labels, now, lambda ids: Picked("truck", tuple(ids)), "single-row", height)


def _grid(
    table: Table,
    key: str,
    rows: Sequence[int],
    ids: Sequence[str],
    chosen: set[str],
    pick_of: Callable[[list[str]], Picked],
    mode: str,
    height: widgets.Height,
) -> None:
    """A click on any cell picks its row, and the boxes at the left pick several."""

    def choose() -> None:
        selection = st.session_state[key]["selection"]
        clicked = [row for row, _ in selection["cells"]] or selection["rows"]
        pick(pick_of([ids[row] for row in clicked if row < len(ids)]), in_table=True)

    selected = [row for row, name in enumerate(ids) if name in chosen]
    st.session_state[key] = {"selection": {"rows": selected, "columns": [], "cells": []}}
    widgets.table(table, height, rows, key=key, on_select=choose, selection_mode=[mode, "single-cell"])
