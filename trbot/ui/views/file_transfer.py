"""Files that leave and enter: the exports, and saved scenarios."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import streamlit as st

from trbot import report
from trbot.case import Case
from trbot.report.case_files import case_pdf
from trbot.report.exports import PHONE_SHEET
from trbot.report.phone import phone_sheet_name
from trbot.report.tours import tours
from trbot.scenario import PlannedDay, Scenario, scenario_to_bytes
from trbot.scenario.limits import MAX_SCENARIO_BYTES
from trbot.study import Sweep
from trbot.ui import session, widgets
from trbot.ui.shell import go_to
from trbot.ui.work import towns
from trbot.ui.work.study_jobs import is_about
from trbot.ui.work.workspace import Workspace

_MOST_PREVIEWED = 1000  # orders


def truck_choice(planned: PlannedDay) -> int | None:
    """Draw the choice of what to export. Returns a truck's number, from 1, or None for the whole plan."""
    names = ["The whole plan", *(f"{tour.label} alone" for tour in tours(planned))]
    return (
        names.index(st.selectbox("What to export", names, key="export-truck", label_visibility="collapsed", width=190))
        or None
    )


def cautions(workspace: Workspace, planned: PlannedDay) -> None:
    """Warn if the plan is out of date, or if the PDF lacks a font for its text."""
    if workspace.is_stale:
        widgets.warn("The plan is out of date. These files show it as it was made, before your latest changes.")
    if hint := report.font_hint(planned):
        widgets.warn(hint)


def exports(workspace: Workspace, planned: PlannedDay, truck: int | None, filenames: Sequence[str]) -> None:
    """Each file is made when its button is pressed. Studies go in only if they are about this plan's day."""
    found = [study for study in workspace.results.studies.values() if is_about(study, planned.scenario)]
    sweeps = [study for study in found if isinstance(study, Sweep)]
    case = _case_about(workspace, planned)
    for filename in filenames:
        kind = report.EXPORTS[filename]
        only = truck if kind.per_truck else None
        made, saved_as, mime = filename, filename.replace(".", f"-truck-{only}.") if only else filename, kind.mime
        if only and filename == "drivers.zip":
            made, saved_as, mime = PHONE_SHEET, phone_sheet_name(planned, *tours(planned, only)), "text/html"
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
            widgets.section(kind.label, kind.about + (" Always the whole plan." if truck and not only else ""))
            st.download_button(
                made.rpartition(".")[2].upper(),
                partial(report.export, planned, made, truck=only, sweeps=sweeps, comparison=case),
                saved_as,
                mime,
                key=f"export-{filename}",
                icon=":material/download:",
                type="primary" if filename == "report.pdf" else "secondary",
                on_click="ignore",
                width=112,
            )


def case_export(workspace: Workspace) -> None:
    """Draw a button for case.pdf, once the case has a verdict."""
    if (case := workspace.results.case) and case.can_be_printed:
        earlier = "" if _is_about(case, workspace.scenario) else " Made for earlier inputs."
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
            widgets.section("Are robots worth it?", f"The case, for a manager.{earlier}")
            options: dict[str, Any] = {"icon": ":material/download:", "on_click": "ignore", "width": 112}
            st.download_button(
                "PDF", partial(case_pdf, case), "case.pdf", "application/pdf", key="export-case", **options
            )


def _case_about(workspace: Workspace, planned: PlannedDay) -> Case | None:
    case = workspace.results.case
    return case if case and case.days and _is_about(case, planned.scenario) else None


def _is_about(case: Case, scenario: Scenario) -> bool:
    """Whether this is the day that the case was made for, in any of its ways of working."""
    compared = [case.scenario, *(way.scenario for way in case.plans.values())]
    return any(other.fingerprint == scenario.fingerprint for other in compared)


def preview(planned: PlannedDay, truck: int | None) -> None:
    """Draw the printed map. That of a large day takes seconds, so it waits to be asked for."""
    is_large = truck is None and len(planned.scenario.orders) > _MOST_PREVIEWED
    if is_large and not st.toggle("Show it, which takes a few seconds", key="preview-large"):
        return
    with st.spinner("Drawing the map"):
        st.image(_picture(planned, truck), width="stretch")


@lru_cache(maxsize=4)
def _picture(planned: PlannedDay, truck: int | None) -> bytes:
    return report.export(planned, "map.png", truck=truck)


def save_scenario(workspace: Workspace) -> None:
    """Draw the scenario's name, and a button that downloads it with its plan."""

    def rename(name: str) -> None:
        workspace.edit("renaming the scenario", lambda scenario: replace(scenario, name=name.strip()))

    step = workspace.step
    plan = step.solved.plan if step.solved and step.is_planned else None
    kept = {name: (solved.scenario, solved.plan) for name, solved in workspace.results.plans.items()}
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        widgets.bound(
            st.text_input, "Name, as printed on the report", "scenario-name", step.scenario.name, rename, max_chars=80
        )
        st.download_button(
            "Save",
            partial(scenario_to_bytes, step.scenario, plan, kept=kept),
            "scenario.trbot",
            "application/octet-stream",
            key="export-scenario",
            icon=":material/save:",
            on_click="ignore",
            width=112,
        )
    if step.solved and not plan:
        widgets.note("The plan is out of date, so the file will hold the inputs alone.")


def open_scenario(workspace: Workspace) -> None:
    """Draw an upload for a saved scenario, and go to its plan once one is opened."""
    file = st.file_uploader(
        "Open a saved scenario", "trbot", key="scenario-file", max_upload_size=MAX_SCENARIO_BYTES >> 20
    )
    if file and session.attempt(towns.open_saved, workspace, file.getvalue(), file.name, shown_at="open"):
        session.tell(f"Opened {workspace.scenario.name}. Undo brings back your earlier work.")
        go_to("Plan")
    session.show_refusal("open")
