"""Bringing orders, stops and the fleet in: from a file, or made up."""

import secrets
from dataclasses import replace
from typing import Any

import streamlit as st

from trbot.demo import orders_template
from trbot.report import Column, Table, html_text
from trbot.report.formatting import counted
from trbot.scenario import MAX_ORDERS, LeftOutRow, Order
from trbot.spreadsheets import ORDER_SUFFIXES, ColumnMemory, Imported, fleet_template, with_fleet
from trbot.spreadsheets.coordinates import from_gcj02
from trbot.spreadsheets.file_limits import MAX_FILE_BYTES
from trbot.spreadsheets.import_summary import kind_text, order_text, summary
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to
from trbot.ui.views import editor, import_columns, import_places
from trbot.ui.work import place_edits, towns
from trbot.ui.work.imports import FileKind, Upload, scenario_changes
from trbot.ui.work.jobs import message_of
from trbot.ui.work.workspace import Workspace

_STOPS_KEPT = " Your own stops were kept: under Stops you can have them suggested afresh."
_GCJ02 = "file-gcj02"
_ROWS_LISTED = 200
_ORDERS_LISTED = 3
_TITLES: dict[FileKind, str] = {"order": "Import orders", "stop": "Import stops", "fleet": "Import a fleet"}
_NOUNS: dict[FileKind, str] = {"order": "order", "stop": "stop", "fleet": "kind"}
_NEEDS: dict[FileKind, str] = {
    "order": "Each order needs an address or coordinates, and may have a weight, a time window and more.",
    "stop": "Each stop needs an address or coordinates, and may have an id and a name.",
    "fleet": "Each row is a kind of vehicle, and each column a setting. What it leaves out is as in your first kind.",
}
_TEMPLATES = {"order": (orders_template, "orders.csv"), "fleet": (fleet_template, "fleet.csv")}


def import_buttons(workspace: Workspace) -> None:
    """The buttons that import orders and stops. A file that waited for its town comes up by itself."""
    if (waiting := workspace.waiting_file) and waiting.tried_in != workspace.scenario.town.key:
        st.session_state.update(importing=waiting.kind, brought_along=waiting)
        workspace.waiting_file = None
    _buttons(workspace, "order", "stop")


def import_fleet_button(workspace: Workspace) -> None:
    """The button that imports the fleet table."""
    _buttons(workspace, "fleet")


def scatter_button(workspace: Workspace) -> None:
    """The button that makes up orders."""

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
    """Open the dialog for this kind of file, or close it. The session holds it, as any job's end redraws the page."""
    st.session_state.update(importing=kind, brought_along=None)


def _buttons(workspace: Workspace, *kinds: FileKind) -> None:
    for kind in kinds:
        st.button(_TITLES[kind], icon=":material/upload_file:", on_click=hold_open, args=[kind])
    if (wanted := st.session_state.get("importing")) in kinds:
        st.dialog(_TITLES[wanted], width=980, on_dismiss=hold_open)(_dialog)(workspace, wanted)


def _dialog(workspace: Workspace, kind: FileKind) -> None:
    formats = "CSV, Excel or OpenDocument" if kind == "fleet" else "CSV, Excel, OpenDocument or GeoJSON"
    file = st.file_uploader(
        f"A spreadsheet as you have it: {formats}",
        ORDER_SUFFIXES,
        key=f"{kind}-file",
        max_upload_size=MAX_FILE_BYTES >> 20,
    )
    if file and st.session_state.get("upload_id") != file.file_id:
        memory = ColumnMemory(workspace.folder)
        st.session_state.update(upload_id=file.file_id, upload=Upload(kind, file.name, file.getvalue(), memory))
    upload: Upload | None = st.session_state.upload if file else st.session_state.get("brought_along")
    if upload is None:
        widgets.note(f"{_NEEDS[kind]} Your own headers will do.")
        if kind in _TEMPLATES:
            template, name = _TEMPLATES[kind]
            options: dict[str, Any] = {"icon": ":material/download:", "type": "tertiary", "on_click": "ignore"}
            st.download_button("Download a template", template(), name, "text/csv", **options)
        return
    gcj02 = bool(st.session_state.get(_GCJ02))
    try:
        _review(workspace, upload, upload.read(workspace.scenario, gcj02), gcj02)
    except Exception as error:
        st.error(literal(message_of(error)), icon=":material/error:")
        if upload.answers != {"remembered": "no"} or upload.columns:
            st.button("Read it afresh", on_click=upload.forget_choices, help="Without your choices, now or earlier.")


def _review(workspace: Workspace, upload: Upload, imported: Imported[Any], gcj02: bool) -> None:
    elsewhere = upload.read_elsewhere(workspace.scenario, imported, gcj02)
    place = elsewhere.rows[0].point if elsewhere else workspace.scenario.town.bounds.centre
    with widgets.slot():
        if upload.kind != "fleet" and (gcj02 or from_gcj02(place) != place):  # only China's maps are shifted
            widgets.gcj02_switch("Coordinates are GCJ-02", key=_GCJ02)
    import_columns.open_questions(upload, imported.questions)
    if elsewhere:
        _offer_their_streets(workspace, upload, elsewhere)
    elif upload.may_need_another_town(imported):
        _offer_another_town(workspace, upload)
    if imported.rows or (imported.places_to_check and not elsewhere):
        _understood(workspace, upload, imported)
        import_places.address_checks(upload, imported)
    _left_out((elsewhere or imported).bad_rows)
    import_columns.column_roles(upload, imported)


def _understood(workspace: Workspace, upload: Upload, imported: Imported[Any]) -> None:
    """What the file gave, in words and on a map, with the buttons that take it."""
    if upload.kind == "fleet":
        words, examples = (
            st.container(),
            [kind_text(row, workspace.scenario.settings.currency) for row in imported.rows],
        )
    else:
        words, picture = st.columns((11, 9))
        examples = [order_text(row) for row in imported.rows[:_ORDERS_LISTED] if isinstance(row, Order)]
        with picture:
            import_places.import_map(workspace, upload, imported)
    with words:
        headline, *details = summary(imported) if imported.rows else ["No row is placed yet."]
        widgets.section(headline)
        if lines := [*details, *imported.notes]:
            st.html(f"<ul>{''.join(f'<li>{html_text(line)}</li>' for line in lines)}</ul>")
        st.html("".join(f'<p class="trbot-note">{html_text(line)}</p>' for line in examples) or "<p></p>")
        if imported.rows:
            _offer_the_rows(workspace, upload, imported)


def _offer_their_streets(workspace: Workspace, upload: Upload, imported: Imported[Order]) -> None:
    with st.container(key="card-elsewhere", border=True):
        town = workspace.scenario.town.name
        widgets.section(f"These orders lie outside {town}", "Get the streets around them, and they come along.")
        with st.container(horizontal=True):
            download = st.button("Download the streets around them", type="primary", icon=":material/cloud_download:")
            if st.button("Use a street file") or download:
                upload.confirm(imported)
                workspace.waiting_orders, workspace.waiting_file = imported.rows, None
                workspace.waiting_import = imported
                if download:
                    towns.download(workspace, towns.surroundings(imported.rows))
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


def _offer_the_rows(workspace: Workspace, upload: Upload, imported: Imported[Any]) -> None:
    kind, scenario = upload.kind, workspace.scenario
    present = {"order": len(scenario.orders), "stop": len(scenario.stops), "fleet": 0}[kind]
    amount = counted(len(imported.rows), _NOUNS[kind])
    with_depot = bool(imported.depot) and st.checkbox("Move the depot to where the file has it", value=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        instead = st.button(f"Use {'this' if len(imported.rows) == 1 else 'these'} {amount}", type="primary")
        beside = present and st.button(f"Add to the {present:,} there")

    def take() -> None:
        if kind == "fleet":
            workspace.edit("importing the fleet", lambda now: with_fleet(now, imported.rows))
        elif kind == "stop":
            place_edits.take_stops(workspace, imported.rows, instead=instead)
        else:
            changes = scenario_changes(scenario, imported, instead=instead, with_depot=with_depot)
            place_edits.take_orders(workspace, imported.rows, instead=instead, **changes)
        upload.confirm(imported)

    if (instead or beside) and session.attempt(take, shown_at="import"):
        session.tell(f"{amount} imported." + (_STOPS_KEPT if kind == "order" and instead and scenario.stops else ""))
        if kind != "fleet":
            editor.show_all(kind)
        hold_open()
        st.rerun()
    session.show_refusal("import")


def _left_out(rows: tuple[LeftOutRow, ...]) -> None:
    if not rows:
        return
    about = "Mend the faults in the file, and import it again." if any(row.kind == "fault" for row in rows) else ""
    about += f" The first {_ROWS_LISTED} are listed." if len(rows) > _ROWS_LISTED else ""
    widgets.section(f"{counted(len(rows), 'row')} left out", about)
    faults_first = sorted(rows, key=lambda row: row.kind != "fault")
    cells = tuple((row.row, row.id, row.cause) for row in faults_first[:_ROWS_LISTED])
    with st.container(height=230 if len(cells) > 7 else "content", border=False):
        widgets.prose_table(Table("", (Column("Row", "count"), Column("Id"), Column("Why")), cells))
