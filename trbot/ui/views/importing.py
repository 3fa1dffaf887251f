"""Bringing orders and stops in: from a file, or made up."""

import secrets
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from trbot.report import Column, Table, html_text
from trbot.report.formatting import counted
from trbot.scenario import (
    MAX_ORDERS,
    ORDER_ROLES,
    ORDER_SUFFIXES,
    STOP_ROLES,
    BadRow,
    Imported,
    Order,
    Question,
    orders_template,
)
from trbot.scenario.limits import MAX_FILE_BYTES
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to
from trbot.ui.views import editor
from trbot.ui.work import place_edits, towns
from trbot.ui.work.imports import FileKind, Upload
from trbot.ui.work.jobs import message_of
from trbot.ui.work.workspace import Workspace

_KEPT_AS_IS = "Keep as my own column"
_STOPS_KEPT = " Your own stops were kept: under Stops you can have them suggested afresh."
_BAD_ROWS_LISTED = 200


def import_buttons(workspace: Workspace) -> None:
    """The dialog is held open by the session, since the end of any job redraws the page."""
    kinds: tuple[FileKind, ...] = ("order", "stop")
    for kind in kinds:
        st.button(f"Import {kind}s", icon=":material/upload_file:", on_click=hold_open, args=[kind])
    if (waiting := workspace.waiting_file) and waiting.tried_in != workspace.scenario.town.key:
        st.session_state.update(importing=waiting.kind, brought_along=waiting)
        workspace.waiting_file = None
    if wanted := st.session_state.get("importing"):
        st.dialog(f"Import {wanted}s", width=980, on_dismiss=hold_open)(_dialog)(workspace, wanted)


def scatter_button(workspace: Workspace) -> None:
    def scatter() -> None:
        state = st.session_state
        options = {"instead": state.scatter_instead, "windows": state.scatter_windows}
        place_edits.scatter(workspace, state.scatter_count, seed=secrets.randbelow(2**31), **options)
        editor.show_all("order")

    with widgets.form_popover("Scatter orders", "scatter", "Scatter", scatter, icon=":material/scatter_plot:"):
        widgets.note("Made-up orders at real addresses, to explore with.")
        st.number_input("How many", 1, MAX_ORDERS, 60, 10, key="scatter_count")
        st.checkbox("Give most of them a time window", True, key="scatter_windows")
        st.checkbox("Replace the orders that are there", True, key="scatter_instead")


def hold_open(kind: FileKind | None = None) -> None:
    st.session_state.update(importing=kind, brought_along=None)


def _dialog(workspace: Workspace, kind: FileKind) -> None:
    file = st.file_uploader(
        "A spreadsheet as you have it: CSV, Excel, OpenDocument or GeoJSON",
        ORDER_SUFFIXES,
        key=f"{kind}-file",
        max_upload_size=MAX_FILE_BYTES >> 20,
    )
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        gcj02 = widgets.gcj02_switch("Coordinates are GCJ-02")
        if kind == "order":
            options: dict[str, Any] = {"icon": ":material/download:", "type": "tertiary", "on_click": "ignore"}
            st.download_button("Download a template", orders_template(), "orders.csv", "text/csv", **options)
    if file and st.session_state.get("upload_id") != file.file_id:
        st.session_state.update(upload_id=file.file_id, upload=Upload(kind, file.name, file.getvalue()))
    upload: Upload | None = st.session_state.upload if file else st.session_state.get("brought_along")
    if upload is None:
        needs = "and may have a weight and a time window" if kind == "order" else "and may have an id and a name"
        widgets.note(f"Each {kind} needs an address or coordinates, {needs}. Your own headers will do.")
        return
    try:
        _review(workspace, upload, upload.read(workspace.scenario, gcj02), gcj02)
    except Exception as error:
        st.error(literal(message_of(error)), icon=":material/error:")
        if upload.columns or upload.answers:
            st.button("Undo my choices", on_click=upload.forget_choices)


def _review(workspace: Workspace, upload: Upload, imported: Imported[Any], gcj02: bool) -> None:
    for question in imported.questions:
        with st.container(key="card-question", border=True):
            widgets.section("The file leaves one thing open", question.text)
            with st.container(horizontal=True, gap="xsmall"):
                for answer, label in question.options.items():
                    choose = partial(upload.answer, question.key, answer)
                    st.button(literal(label), key=f"answer-{answer}", on_click=choose)
    elsewhere = upload.read_elsewhere(workspace.scenario, imported, gcj02)
    if elsewhere:
        _offer_their_streets(workspace, elsewhere.rows)
    elif upload.may_need_another_town(imported):
        _offer_another_town(workspace, upload)
    if imported.rows:
        _offer_the_rows(workspace, upload, imported.rows)
    _bad_rows((elsewhere or imported).bad_rows)
    if imported.columns:
        widgets.section("How each column was read", " ".join(imported.notes) or "Change any that is wrong.")
        _columns(upload, imported)
    if imported.choices:
        with st.expander("Change a unit, a format or the encoding"):
            for question in imported.choices:
                _settled(upload, question)


def _offer_their_streets(workspace: Workspace, orders: tuple[Order, ...]) -> None:
    with st.container(key="card-elsewhere", border=True):
        town = workspace.scenario.town.name
        widgets.section(f"These orders lie outside {town}", "Get the streets around them, and they come along.")
        with st.container(horizontal=True):
            download = st.button("Download the streets around them", type="primary", icon=":material/cloud_download:")
            if st.button("Use a street file") or download:
                workspace.waiting_orders, workspace.waiting_file = orders, None
                if download:
                    towns.download(workspace, towns.surroundings(orders))
                hold_open()
                go_to("Town")


def _offer_another_town(workspace: Workspace, upload: Upload) -> None:
    town = workspace.scenario.town
    with st.container(key="card-elsewhere", border=True, horizontal=True, vertical_alignment="center"):
        about = f"Addresses are looked up in the town that is open, which is {town.name}. The file will wait for yours."
        widgets.section("Are these addresses in another town?", about)
        if st.button("Choose my town", type="primary", icon=":material/location_city:"):
            workspace.waiting_orders, workspace.waiting_file = (), replace(upload, tried_in=town.key)
            hold_open()
            go_to("Town")


def _offer_the_rows(workspace: Workspace, upload: Upload, rows: tuple[Any, ...]) -> None:
    kind = upload.kind
    take = place_edits.take_orders if kind == "order" else place_edits.take_stops
    present = len(workspace.scenario.orders if kind == "order" else workspace.scenario.stops)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(literal(f"{counted(len(rows), kind)} read from {upload.name}."), icon=":material/check_circle:")
        instead = st.button(f"Use {'this' if len(rows) == 1 else 'these'} {counted(len(rows), kind)}", type="primary")
        beside = present and st.button(f"Add to the {present:,} there")
    if (instead or beside) and session.attempt(lambda: take(workspace, rows, instead=instead), shown_at="import"):
        kept = kind == "order" and instead and workspace.scenario.stops
        session.tell(f"{counted(len(rows), kind)} imported." + (_STOPS_KEPT if kept else ""))
        editor.show_all(kind)
        hold_open()
        st.rerun()
    session.show_refusal("import")


def _bad_rows(bad_rows: tuple[BadRow, ...]) -> None:
    if not bad_rows:
        return
    listed = f" The first {_BAD_ROWS_LISTED} are listed." if len(bad_rows) > _BAD_ROWS_LISTED else ""
    widgets.section(f"{counted(len(bad_rows), 'row')} left out", f"Mend them in the file, and import it again.{listed}")
    rows = tuple((bad.row, bad.id, bad.cause) for bad in bad_rows[:_BAD_ROWS_LISTED])
    with st.container(height=230 if len(rows) > 7 else "content", border=False):
        widgets.prose_table(Table("", (Column("Row", "count"), Column("Id"), Column("Why")), rows))


def _settled(upload: Upload, question: Question) -> None:
    key, options = f"answer-{upload.turn}-{question.key}", list(question.options)
    st.selectbox(
        literal(question.text),
        options,
        index=options.index(question.chosen) if question.chosen in options else None,
        format_func=question.options.__getitem__,
        key=key,
        on_change=lambda: upload.answer(question.key, st.session_state[key]),
    )


def _columns(upload: Upload, imported: Imported[Any]) -> None:
    roles = {"": _KEPT_AS_IS if upload.kind == "order" else "Not used"} | (
        ORDER_ROLES if upload.kind == "order" else STOP_ROLES
    )
    grid = st.grid(4, min_column_width=190)
    for number, column in enumerate(imported.columns):
        key = f"role-{upload.turn}-{number}"
        with grid.container(gap="xxsmall"):
            st.html(f'<b class="trbot-clipped">{html_text(column.header)}</b>')
            st.selectbox(
                literal(f"Read {column.header} as"),
                roles,
                index=list(roles).index(column.role or ""),
                format_func=roles.__getitem__,
                key=key,
                label_visibility="collapsed",
                on_change=lambda key, header: upload.assign(header, st.session_state[key] or None, imported.columns),
                args=[key, column.header],
            )
            samples = f'<p class="trbot-note trbot-clipped">{html_text(" · ".join(column.samples))}</p>'
            st.html(samples + (f'<p class="trbot-note"><i>{html_text(column.note)}</i></p>' if column.note else ""))
