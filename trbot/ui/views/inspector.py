"""The card in which the selected place is edited."""

from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from trbot.scenario import DEPOT_FIELDS, FieldSpec
from trbot.spreadsheets.typed_fields import typed_form
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to
from trbot.ui.views import editor, fleet_table
from trbot.ui.views.field_widgets import label_of
from trbot.ui.work import place_edits
from trbot.ui.work.marks import CLOSED_TO, ORDER_RULES, Mark, directions
from trbot.ui.work.place_ref import depot_ref
from trbot.ui.work.workspace import Workspace

_PLACE = "inspector"
_WHERE = "Address, or latitude and longitude"


def inspector(workspace: Workspace, mark: Mark) -> None:
    """Draw the card of a place: its fields, what is wrong with it, and what can be done."""
    with st.container(key="card-selected", border=True, gap="xsmall"):
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            widgets.section(mark.title, mark.snap_note or ("" if mark.problem else mark.about))
            _actions(workspace, mark)
        with widgets.slot():
            if mark.problem:
                widgets.warn(mark.problem)
            elif mark.doubt:
                with _row(vertical_alignment="center"):
                    widgets.warn(mark.doubt)
                    widgets.action("It is right", partial(place_edits.confirm, workspace, mark.ref), key="confirm")
        {"order": _order, "stop": _stop, "depot": _depot, "closure": _closure}[mark.ref.kind](workspace, mark)
        session.show_refusal(_PLACE)


def _actions(workspace: Workspace, mark: Mark) -> None:
    kind = mark.ref.kind
    if kind in ("stop", "depot") and mark.look != "outside":
        widgets.action(
            "Flip",
            partial(place_edits.change, workspace, {mark.ref: {"flipped": not mark.cells["flipped"]}}),
            icon=":material/u_turn_left:",
            help="Face the other way along the street" if mark.can_flip else "Trucks can stand here one way only",
            disabled=not mark.can_flip,
        )
    if kind != "depot" or workspace.scenario.other_depots:
        label, icon = ("Reopen", "lock_open") if kind == "closure" else ("Delete", "delete")
        widgets.action(label, partial(editor.delete, workspace, mark.ref), icon=f":material/{icon}:", key="delete")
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
    with _row():
        _field(workspace, mark, "name", "Name")
        _field(workspace, mark, "weight_kg", "Weight (kg)", width=84)
        _field(workspace, mark, "earliest", "From", placeholder="any time", width=84)
        _field(workspace, mark, "deadline", "Until", placeholder="any time", width=84)
    _field(workspace, mark, "where", _WHERE)
    if mark.rules:
        widgets.note(" · ".join(mark.rules))
    with st.expander("Rules for this order", key="order-rules", type="compact"):
        grid = st.grid(3, min_column_width=150, gap="xsmall")
        for spec in ORDER_RULES.values():
            with grid.container():
                _rule(workspace, mark, spec)


def _rule(workspace: Workspace, mark: Mark, spec: FieldSpec) -> None:
    label, about = label_of(spec, workspace.scenario.settings.currency), literal(spec.help) or None
    if spec.type == "choice":
        labels = {"" if value == spec.default else value: text.capitalize() for value, text in spec.choices.items()}
        _field(workspace, mark, spec.name, label, st.selectbox, options=labels, format_func=labels.get, help=about)
    else:
        usual = "any" if spec.type == "names" else spec.none_label or typed_form(spec, spec.default) or "none"
        _field(workspace, mark, spec.name, label, placeholder=usual, help=about)


def _stop(workspace: Workspace, mark: Mark) -> None:
    with _row():
        _field(workspace, mark, "name", "Name")
        _field(workspace, mark, "where", _WHERE)


def _depot(workspace: Workspace, mark: Mark) -> None:
    scenario = workspace.scenario
    _stop(workspace, mark)
    if mark.look == "outside" or mark.cells["approach_min"] or mark.cells["approach_km"]:
        with _row():
            for spec in (DEPOT_FIELDS["approach_min"], DEPOT_FIELDS["approach_km"]):
                _field(workspace, mark, spec.name, label_of(spec, ""), placeholder=spec.none_label, help=spec.help)
    else:
        widgets.note("It may lie outside the map: type its latitude and longitude, or zoom out and drag it there.")
    if all(depot_ref(scenario.depot_of(kind)) != mark.ref for kind in scenario.settings.kinds):
        with _row(vertical_alignment="center"):
            widgets.note("No trucks start here yet.")
            if st.button("Add trucks here", icon=":material/local_shipping:"):
                fleet_table.add_kind(workspace, depot_name=mark.title)
                go_to("Fleet and costs")


def _row(**options: Any) -> DeltaGenerator:
    return st.container(horizontal=True, gap="xsmall", wrap=False, **options)


def _closure(workspace: Workspace, mark: Mark) -> None:
    assert mark.street is not None
    ways = directions(mark.street)
    with _row():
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
