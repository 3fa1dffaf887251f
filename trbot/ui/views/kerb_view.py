"""Where the stops should be: the kerbs that stay useful over many days, as a map and a list."""

from functools import partial

import streamlit as st

from trbot.report.kerb_list import KERBS_TITLE, kerb_table, kerbs_csv, kerbs_pdf
from trbot.study import USUAL_DAYS, StopStudy
from trbot.study.stop_study import MOST_DAYS
from trbot.ui import widgets
from trbot.ui.shell import go_to
from trbot.ui.views.whatif import REDRAW_EVERY, question_panel, run_button, search_times
from trbot.ui.work import study_jobs
from trbot.ui.work.workspace import Workspace


def where_to_stop(workspace: Workspace) -> None:
    """The question, and its answer as it comes."""

    def start() -> None:
        study_jobs.start_stop_study(workspace, st.session_state["kerb-days"], search_times())

    about = "Many days are planned with twice as many kerbs to choose from, to see which stay useful."
    with question_panel("Which kerbs to ask the city for?", about):
        about = "The days in your order file, or else days drawn to be like yours."
        st.number_input("Days", 2, MOST_DAYS, USUAL_DAYS, key="kerb-days", help=about, persist_state="session")
        run_button(workspace, "Find the kerbs", start)
    with st.container(key="answers"):
        st.fragment(_answer, run_every=REDRAW_EVERY if workspace.running("study") else None)(workspace)


def _answer(workspace: Workspace) -> None:
    study, running = workspace.results.studies.get(study_jobs.KERBS), workspace.running("study")
    if not isinstance(study, StopStudy):
        widgets.empty_state(
            "The first days will appear here." if running else "Press Find the kerbs for a list and a map."
        )
        return
    finished = study.fraction >= 1 or study.stopped or not running
    left, right = st.columns(2, gap=12)
    with left, st.container(key="fill-study-kerb-map", border=True, height=600):
        if finished:
            st.image(_picture(study, study.scenario.fingerprint, repr(study.kerbs)), width="stretch")
        else:
            widgets.empty_state("The map is drawn when all days are planned.")
    with right, st.container(key="fill-study-kerb-list", border=True, gap="xsmall", height=600):
        widgets.section(KERBS_TITLE, "Stopped early, so it rests on fewer days." if study.stopped else "")
        if not study_jobs.is_about(study, workspace.scenario):
            widgets.warn("This is out of date: the inputs have changed since it was drawn.")
        widgets.advice(study.advice)
        widgets.note(study.note)
        widgets.table(kerb_table(study).without("Truck faces", "Latitude", "Longitude", "Stop"), height="stretch")
        if finished and study.kept:
            _buttons(workspace, study)


def _buttons(workspace: Workspace, study: StopStudy) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for label, make, name, mime in (
            ("PDF", kerbs_pdf, "stops.pdf", "application/pdf"),
            ("CSV", kerbs_csv, "stops.csv", "text/csv"),
        ):
            st.download_button(label, partial(make, study), name, mime, icon=":material/download:", on_click="ignore")
        same_town = study.scenario.town.key == workspace.scenario.town.key
        if st.button("Use these stops", icon=":material/check:", disabled=not same_town):
            study_jobs.adopt_kerbs(workspace, study)
            go_to("Plan")


@st.cache_data(max_entries=4, show_spinner="Drawing the map")
def _picture(_study: StopStudy, fingerprint: str, kerbs: str) -> bytes:
    """The last two arguments are the cache's key."""
    from trbot.report.printed.kerb_pages import kerb_map_png

    return kerb_map_png(_study)
