"""What every page has: the bar along the top, the planner's workspace, and a message in place of any traceback."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from urllib.parse import quote

import streamlit as st

from trbot.report import html_text
from trbot.report.palette import theme
from trbot.ui import identity, session, widgets
from trbot.ui.first_imports import import_the_rest
from trbot.ui.markdown import literal
from trbot.ui.work import plan_jobs, solver_loading
from trbot.ui.work.jobs import QUEUED, Job, message_of
from trbot.ui.work.workspace import JobKind, Workspace

STATIC = Path(__file__).parent / "static"
PAGES = {
    "Town": ("pages/1_Town.py", "location_city"),
    "Orders and stops": ("pages/2_Orders_and_stops.py", "package_2"),
    "Fleet and costs": ("pages/3_Fleet_and_costs.py", "local_shipping"),
    "Plan": ("app.py", "route"),
    "Are robots worth it?": ("pages/6_Robots_worth_it.py", "balance"),
    "What if": ("pages/4_What_if.py", "query_stats"),
    "Export": ("pages/5_Export.py", "download"),
}

_INPUT_PAGES = ("Town", "Orders and stops", "Fleet and costs")  # the others show a plan, and so ask for one
_BUSY_WITH: dict[JobKind, str] = {
    "town": "Getting the town",
    "plan": "Planning",
    "alternative": "Looking for a cheaper plan",
    "study": "Asking what if",
    "case": "Making the case",
    "solver": "Loading the solver",
}
_HELD_UP = {solver_loading.COMPILING: "Compiling the solver, just this once…", QUEUED: "Waiting for other jobs…"}
_POLL_SECONDS = 0.2
_WARM_UP_AFTER = 2  # seconds, in which the browser draws the first screen

_has_shown_a_page = threading.Event()


@contextmanager
def page(title: str) -> Iterator[Workspace]:
    """Draw the frame of the page with this title in `PAGES`, and yield the planner's workspace for its body."""
    st.set_page_config(f"{title} · trbot", static_text("logo.svg"), layout="wide")
    _apply_theme()
    bar, alerts, body = (
        st.container(key="bar", horizontal=True, gap="xxsmall"),
        st.container(),
        st.container(key="page"),
    )
    with bar:
        _links(title)
    with alerts, st.spinner("Opening your day. A large one takes a little longer."):
        try:
            workspace = session.current_workspace()
            if title not in _INPUT_PAGES:
                plan_jobs.plan_if_unplanned(workspace)
        except Exception as error:
            st.error(literal(message_of(error)), icon=":material/error:")
            st.stop()
    if _has_shown_a_page.is_set() or workspace.jobs:
        import_the_rest()
    watched = _running(workspace)  # before the page reads the workspace, so that no job's end goes unseen
    with bar:
        st.fragment(_status, run_every=widgets.polling_seconds(workspace, _POLL_SECONDS) if watched else None)(
            workspace, watched
        )
        _undo_buttons(workspace)
    with alerts:
        _storage_alerts(workspace)
    with body:
        try:
            yield workspace
        except Exception as error:
            st.error(literal(message_of(error)), icon=":material/error:")
    session.show_messages()
    if not watched.issuperset(_running(workspace)):
        st.rerun()
    _warm_up()


@cache
def _warm_up() -> None:
    """Load what the next click may need, while the planner reads the server's first screen."""

    def load() -> None:
        solver_loading.start_loading()
        import_the_rest()

    _has_shown_a_page.set()
    timer = threading.Timer(_WARM_UP_AFTER, load)
    timer.daemon = True
    timer.start()


def go_to(title: str) -> None:
    """Switch to the page with this title. It does not return."""
    st.switch_page(PAGES[title][0])


def link_to(title: str, label: str) -> None:
    """Draw a link to the page with this title."""
    st.page_link(PAGES[title][0], label=label, icon=":material/arrow_forward:", icon_position="right")


@cache
def static_text(name: str) -> str:
    """The text of a file in `static/`."""
    return (STATIC / name).read_text("utf-8")


def _apply_theme() -> None:
    dark = session.is_dark()
    colours = vars(theme(dark))
    variables = "".join(
        f"--trbot-{name}:{colours[name]};" for name in ("ink", "muted", "panel", "line", "accent", "bad")
    )
    variables += f"--trbot-logo:url(data:image/svg+xml,{quote(static_text('logo.svg'))});"
    st.html(f"<style>:root{{{variables}}}{static_text('pages.css')}</style>")
    helper = st.components.v2.component("trbot_tab", js=static_text("tab.js"))
    data = {"cookie": f"{identity.COOKIE}={session.token()}; Max-Age={identity.KEPT_SECONDS}", "dark": dark}
    helper(key="tab", data=data, on_changed_change=lambda: None)


def _links(title: str) -> None:
    st.html('<span class="trbot-brand">trbot</span>', width="content")
    for name, (path, icon) in PAGES.items():
        with st.container(key="here" if name == title else None, width="content"):
            st.page_link(path, label=name, icon=f":material/{icon}:")


def _running(workspace: Workspace) -> frozenset[tuple[int, int]]:
    return frozenset((id(job), job.interim_results) for job in workspace.jobs.values() if job.running)


def _status(workspace: Workspace, watched: frozenset[tuple[int, int]]) -> None:
    """Runs by itself while a job does, and redraws the page when one ends or has a result to show."""
    if not watched <= _running(workspace):
        st.rerun()
    busy = [_progress_text(kind, job) for kind in _BUSY_WITH if (job := workspace.running(kind))]
    if busy:
        look, text = "busy", busy[0]
    elif workspace.is_stale:
        look, text = "stale", "The plan is out of date"
    else:
        look, text = "calm", workspace.scenario.name
    st.html(f'<div class="trbot-state"><span class="trbot-{look}" role="status">{html_text(text)}</span></div>')


def _progress_text(kind: JobKind, job: Job) -> str:
    return _HELD_UP.get(job.message) or f"{_BUSY_WITH[kind]}… {job.fraction:.0%}"


def _undo_buttons(workspace: Workspace) -> None:
    for name, label, action in (
        ("undo", workspace.undo_label, workspace.undo),
        ("redo", workspace.redo_label, workspace.redo),
    ):
        st.button(
            name.title(),
            key=name,
            icon=f":material/{name}:",
            type="tertiary",
            help=literal(f"{name.title()} {label}") if label else None,
            disabled=label is None,
            on_click=session.callback(action),
        )


def _storage_alerts(workspace: Workspace) -> None:
    for cause in list(workspace.unsaved.values())[:1]:
        st.error(literal(f"Your work is not being saved. {cause} Until then, save it under Export."))
    if workspace.load_errors:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal(" ".join(workspace.load_errors)), icon=":material/warning:")
            st.button("Understood", on_click=workspace.load_errors.clear)
