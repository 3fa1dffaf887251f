"""What-if studies: starting them, watching their points come in, and adopting one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

import streamlit as st

from trbot.report import charts
from trbot.report.study_tables import cost_label, point_label, sweep_notes, sweep_title
from trbot.study import AXES, Point, Sweep, suggested_values
from trbot.study.axes import TARGET
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to, link_to
from trbot.ui.work import study_jobs
from trbot.ui.work.workspace import Workspace

_PAPER_AXES = ("trucks", "stops")
_EFFORTS = {"Quick": 1, "Thorough": 5, "Deep": 20}  # times the usual search of each point
REDRAW_EVERY = 0.7  # seconds
_PLACE = "study"


def trucks_and_stops(workspace: Workspace) -> None:
    """The paper's two charts."""
    with question_panel("How many trucks and stops?", "The day is planned at every value, from your current plan."):
        _kind_picker(workspace)
        typed = {name: _values(workspace, name, "paper") for name in _PAPER_AXES}
        run_button(
            workspace, "Draw both charts", lambda: _sweep(workspace, {name: {name: typed[name]} for name in typed})
        )
    _results(workspace, _PAPER_AXES, "Press Draw both charts to see where more trucks or stops no longer pay.")


def other_settings(workspace: Workspace) -> None:
    """A chart for any one of the remaining axes."""
    labels = {name: axis.label for name, axis in AXES.items() if name not in (*_PAPER_AXES, TARGET)}
    with question_panel("How much does it matter?", "The day is planned at every value of one setting."):
        name = st.selectbox("Setting", labels, format_func=labels.__getitem__, key="axis", persist_state="session")
        if AXES[name].per_kind:
            _kind_picker(workspace)
        typed = _values(workspace, name, "other")
        run_button(workspace, "Draw the chart", lambda: _sweep(workspace, {name: {name: typed}}))
    _results(workspace, [name], "Press Draw the chart to see what this setting does to the cost.")


def heat_map(workspace: Workspace) -> None:
    """The cost of every pair of fleet size and number of stops."""
    with question_panel(
        "Which pair is cheapest?", "The day is planned for every fleet size with every number of stops."
    ):
        _kind_picker(workspace)
        typed = {name: _values(workspace, name, "heat") for name in _PAPER_AXES}
        run_button(workspace, "Draw the heat map", lambda: _sweep(workspace, {study_jobs.HEAT_MAP: typed}))
    _results(workspace, [study_jobs.HEAT_MAP], "Press Draw the heat map to see the cost of every pair.")


def on_time_target(workspace: Workspace) -> None:
    """What it costs to be on time more often."""
    about = "The day is planned for each target, and replayed with ordinary delays. 0 is no target."
    with question_panel("What does punctuality cost?", about):
        typed = _values(workspace, TARGET, "target")
        run_button(workspace, "Draw the chart", lambda: _sweep(workspace, {TARGET: {TARGET: typed}}))
    _results(workspace, [TARGET], "Press Draw the chart to see what each on-time target costs.")


@contextmanager
def question_panel(title: str, about: str) -> Iterator[None]:
    """The column in which a question is set up."""
    with st.container(width=264), st.container(key="fill-question", height=600, border=True):
        widgets.section(title, about)
        yield


def search_times() -> int:
    """How many times the usual search the planner has asked for."""
    return _EFFORTS[st.session_state.get("study-effort") or "Quick"]


def _kind_picker(workspace: Workspace) -> None:
    if len(names := [kind.vehicle_name for kind in workspace.scenario.settings.kinds]) > 1:
        about = "The other kinds stay as they are."
        st.selectbox("Kind of vehicle to vary", names, key="study-kind", help=about, persist_state="session")


def _kind(workspace: Workspace) -> int:
    names = [kind.vehicle_name for kind in workspace.scenario.settings.kinds]
    chosen = st.session_state.get("study-kind")
    return names.index(chosen) if chosen in names else 0


def _values(workspace: Workspace, name: str, group: str) -> str:
    """Returns the field's key, since a button's callback must read what was typed just before the click."""
    settings, kind = workspace.scenario.settings, _kind(workspace)
    key = f"values-{group}-{name}{f'-{kind}' if kind and AXES[name].per_kind else ''}"
    usual = ", ".join(f"{value:g}" for value in suggested_values(settings, name, kind))
    label = literal(f"{AXES[name].title(settings.currency)}")
    st.text_input(label, usual, key=key, persist_state="session", help="The values to try, with commas between.")
    return key


def _sweep(workspace: Workspace, sweeps: Mapping[str, Mapping[str, str]]) -> None:
    read = {
        name: {axis: study_jobs.parse_values(st.session_state[key]) for axis, key in axes.items()}
        for name, axes in sweeps.items()
    }
    study_jobs.start_sweeps(workspace, read, search_times(), _kind(workspace))


def run_button(workspace: Workspace, label: str, start: Callable[[], object]) -> None:
    """The choice of effort, the button that starts a study, and its progress."""
    st.segmented_control(
        "Search",
        list(_EFFORTS),
        default="Quick",
        required=True,
        key="study-effort",
        help="Thorough searches each point 5 times as long, and Deep 20 times.",
        persist_state="session",
        width="stretch",
    )
    if not workspace.scenario.orders:
        link_to("Orders and stops", "Add some orders first")
    elif not workspace.running("study"):
        widgets.action(label, start, shown_at=_PLACE, type="primary", icon=":material/play_arrow:", width="stretch")
    session.show_refusal(_PLACE)
    widgets.job_progress(workspace, "study", "Stop, and keep the points that are finished")


def _results(workspace: Workspace, names: Sequence[str], hint: str) -> None:
    with st.container(key="answers"):
        st.fragment(_studies, run_every=REDRAW_EVERY if workspace.running("study") else None)(workspace, names, hint)


def _studies(workspace: Workspace, names: Sequence[str], hint: str) -> None:
    found = {name: study for name, study in workspace.results.studies.items() if isinstance(study, Sweep)}
    if not any(name in found for name in names):
        widgets.empty_state("The first points will appear here." if workspace.running("study") else hint)
        return
    for column, name in zip(st.columns(len(names), gap=12), names, strict=True):
        with column:
            if name in found:
                with st.container(key=f"fill-study-{name}", border=True, gap="xsmall", height=600):
                    _study(workspace, name, found[name])
            else:
                widgets.empty_state("This chart comes next." if workspace.running("study") else hint)


def _study(workspace: Workspace, name: str, study: Sweep) -> None:
    figure = (charts.heat_map if len(study.axes) > 1 else charts.sweep_chart)(study, dark=session.is_dark())
    widgets.section(sweep_title(study), "Stopped early, so these points may not be the best." if study.stopped else "")
    if not study_jobs.is_about(study, workspace.scenario):
        widgets.warn("This is out of date: the inputs have changed since it was drawn.")
    choose = partial(_choose_clicked, name, study)
    figure.update_layout(height=None)  # it takes what room its card has left
    widgets.chart(figure, f"chart-{name}", height="stretch", on_select=choose, selection_mode="points")
    if study.advice:
        widgets.advice(study.advice)
    if notes := sweep_notes(study):
        widgets.note(" ".join(notes))
    if study.fraction >= 1 or study.stopped or not workspace.running("study"):
        _adoption(workspace, name, study)


def _label(study: Sweep, point: Point) -> str:
    return f"{point_label(study, point)}: {cost_label(point, study.currency)}"


def _choose_clicked(name: str, study: Sweep) -> None:
    for clicked in st.session_state[f"chart-{name}"]["selection"]["points"][:1]:
        data = clicked.get("customdata") or ()
        index = next(iter(data.values() if isinstance(data, dict) else data), len(study.points))
        if index < len(study.points):
            st.session_state[f"point-{name}"] = _label(study, study.points[index])


def _adoption(workspace: Workspace, name: str, study: Sweep) -> None:
    points = {_label(study, point): point for point in study.points}
    labels = list(points)
    own = (point for point in study.points if point.scenario.settings == study.scenario.settings)
    first = labels.index(_label(study, study.recommended or next(own, study.points[0])))
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        label = st.selectbox("Point to adopt", labels, first, key=f"point-{name}", label_visibility="collapsed")
        about = "Choose a point in the list, or click it in the chart"
        if st.button("Adopt as my plan", key=f"adopt-{name}", icon=":material/check:", help=about):
            workspace.adopt("adopting a plan", study_jobs.solved_of(points[label]))
            go_to("Plan")
