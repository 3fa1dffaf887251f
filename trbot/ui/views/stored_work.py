"""What the server stores of this planner's work, and deleting it. No other planner's is ever read."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from trbot.report.formatting import counted
from trbot.spreadsheets.column_memory import FILE_NAME as MAPPINGS_FILE
from trbot.ui import session, widgets
from trbot.ui.work import case_jobs
from trbot.ui.work.stored import size_text, stored_workspace
from trbot.ui.work.workspace import Workspace


def stored_work(workspace: Workspace) -> None:
    """A line on what is stored, and a button that opens the list."""
    stored = stored_workspace(workspace.folder)
    about = f"{size_text(stored.size)}, kept until you delete it." if stored else "Nothing yet."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        widgets.section("Your stored work", about)
        st.button("List", key="stored-work", icon=":material/list:", on_click=_set_open, args=[True], width=112)
    if st.session_state.get("stored-work-open"):
        st.dialog("Your stored work", width=680, on_dismiss=_set_open)(_list)(workspace)


def _set_open(is_open: bool = False) -> None:
    st.session_state["stored-work-open"] = is_open


def _list(workspace: Workspace) -> None:
    if not st.session_state["stored-work-open"]:  # a dialog's buttons redraw the dialog alone
        st.rerun()
    stored, scenario = stored_workspace(workspace.folder), workspace.scenario
    if stored is None:
        widgets.note("Nothing of yours is stored. Your first change will be.")
        return
    widgets.note(
        f"Workspace {stored.id[:12]}: {size_text(stored.size)}, last changed {stored.changed:%Y-%m-%d %H:%M}. "
        "Only this browser can open it. trbot deletes none of it by itself."
    )
    plan = " and its plan" if workspace.step.solved else ""
    widgets.section(scenario.name, f"The open day: {counted(len(scenario.orders), 'order')}{plan}")
    for name, solved in workspace.results.plans.items():
        about = f"A kept plan: {counted(len(solved.scenario.orders), 'order')} in {solved.scenario.town.name}"
        _row("kept", name, name, about, partial(workspace.results.discard_plan, name))
    for name, study in workspace.results.studies.items():
        about = f"A what-if: {counted(len(study.scenario.orders), 'order')} in {study.scenario.town.name}"
        _row("study", name, name.replace("_", " ").capitalize(), about, partial(workspace.results.discard_study, name))
    if case := workspace.results.case:
        about = f"The case: {counted(len(case.scenario.orders), 'order')} in {case.scenario.town.name}"
        _row("case", "", "Are robots worth it?", about, partial(case_jobs.discard_case, workspace))
    for path in workspace.unreadable_files():
        about = "A file that could not be opened, and was set aside"
        _row("file", path.name, path.name, about, partial(path.unlink, missing_ok=True))
    if (path := workspace.folder / MAPPINGS_FILE).exists():
        about = "How the columns of your files are to be read, as you confirmed it"
        _row("mappings", "", "Remembered columns", about, partial(path.unlink, missing_ok=True))
    if steps := len(workspace.history.entries):
        about = f"{counted(steps, 'step')}, with the orders and streets that they had"
        _row("undo", "", "The undo history", about, workspace.discard_history)
    about = "The day, its streets, and everything above. You start again on the demo."
    _row("all", "", "All of it", about, partial(_delete_all, workspace), "Delete all")


def _row(kind: str, name: str, title: str, about: str, delete: Callable[[], object], label: str = "Delete") -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        widgets.section(title, about)
        key = f"delete-{kind}-{widgets.key_of(name)}"
        with widgets.form_popover(label, key, f"{label} for good", delete, icon=":material/delete:"):
            widgets.note("Undo cannot bring it back.")


def _delete_all(workspace: Workspace) -> None:
    workspace.delete_all()
    _set_open(False)
    session.tell("Your stored work is deleted.")
