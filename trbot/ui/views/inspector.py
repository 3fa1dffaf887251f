"""The card in which the selected place is edited."""

from functools import partial
from typing import Any

import streamlit as st

from trbot.ui import session, widgets
from trbot.ui.views import editor
from trbot.ui.work import place_edits
from trbot.ui.work.marks import CLOSED_TO, Mark, directions
from trbot.ui.work.workspace import Workspace

_PLACE = "inspector"


def inspector(workspace: Workspace, mark: Mark) -> None:
    with st.container(key="card-selected", border=True, gap="xsmall"):
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            widgets.section(mark.title, mark.snap_note or ("" if mark.problem else mark.about))
            _actions(workspace, mark)
        if mark.problem:
            widgets.warn(mark.problem)
        {"order": _order, "stop": _stop, "depot": _depot, "closure": _closure}[mark.ref.kind](workspace, mark)
        session.show_refusal(_PLACE)


def _actions(workspace: Workspace, mark: Mark) -> None:
    kind = mark.ref.kind
    if kind in ("stop", "depot"):
        widgets.action(
            "Flip",
            partial(place_edits.change, workspace, {mark.ref: {"flipped": not mark.cells["flipped"]}}),
            icon=":material/u_turn_left:",
            help="Face the other way along the street" if mark.can_flip else "Trucks can stand here one way only",
            disabled=not mark.can_flip,
        )
    if kind != "depot":
        label, icon = ("Reopen", "lock_open") if kind == "closure" else ("Delete", "delete")
        widgets.action(label, partial(place_edits.delete, workspace, mark.ref), icon=f":material/{icon}:", key="delete")
    st.button(
        "", icon=":material/close:", type="tertiary", help="Close", key="close", on_click=editor.select, args=[None]
    )


def _field(
    workspace: Workspace, mark: Mark, name: str, label: str, widget: Any = st.text_input, **options: Any
) -> None:
    """The key names the place, so that what is typed for one can never land on the next one chosen."""

    def apply(value: object) -> None:
        place_edits.change(workspace, {mark.ref: {name: value}}, gcj02=editor.types_gcj02())

    key = f"{name}-{mark.ref.kind}-{widgets.key_of(mark.ref.id)}"
    widgets.bound(widget, label, key, mark.cells[name], apply, shown_at=_PLACE, **options)


def _order(workspace: Workspace, mark: Mark) -> None:
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        _field(workspace, mark, "name", "Name")
        _field(workspace, mark, "weight_kg", "Weight (kg)", width=84)
        _field(workspace, mark, "earliest", "From", placeholder="any time", width=84)
        _field(workspace, mark, "deadline", "Until", placeholder="any time", width=84)
    _field(workspace, mark, "where", "Address, or latitude and longitude")


def _stop(workspace: Workspace, mark: Mark) -> None:
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        _field(workspace, mark, "name", "Name")
        _depot(workspace, mark)


def _depot(workspace: Workspace, mark: Mark) -> None:
    _field(workspace, mark, "where", "Address, or latitude and longitude")


def _closure(workspace: Workspace, mark: Mark) -> None:
    assert mark.street is not None
    ways = directions(mark.street)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        _field(workspace, mark, "closed_to", "Closed to", st.selectbox, options=CLOSED_TO, format_func=CLOSED_TO.get)
        _field(
            workspace,
            mark,
            "direction",
            "For trucks",
            st.selectbox,
            options=ways,
            format_func=ways.get,
            disabled=mark.cells["closed_to"] == "robots" or not mark.street.for_trucks,
        )
