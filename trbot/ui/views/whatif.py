"""What-if studies: starting them, watching their points come in, and adopting one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

import streamlit as st

from trbot import report
from trbot.report import charts
from trbot.report.study_tables import cost_label, point_label, sweep_title
from trbot.study import AXES, Comparison, Mode, Outcome, Point, Sweep, suggested_values
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to, link_to
from trbot.ui.work import study_jobs
from trbot.ui.work.state import Study
from trbot.ui.work.workspace import Workspace

_PAPER_AXES = ("trucks", "stops")
_EFFORTS = {"Quick": 1, "Thorough": 5, "Deep": 20}  # times the usual search of each point
_REDRAW_EVERY = 0.7  # seconds
_PLACE = "study"


def trucks_and_stops(workspace: Workspace) -> None:
    with _panel("How many trucks and stops?", "The day is planned at every value, from your current plan."):
        typed = {name: _values(workspace, name, "paper") for name in _PAPER_AXES}
        _run(workspace, "Draw both charts", lambda: _sweep(workspace, {name: {name: typed[name]} for name in typed}))
    _results(workspace, _PAPER_AXES, "Press Draw both charts to see where more trucks or stops no longer pay.")


def other_settings(workspace: Workspace) -> None:
    labels = {name: axis.label for name, axis in AXES.items() if name not in _PAPER_AXES}
    with _panel("How much does it matter?", "The day is planned at every value of one setting."):
        name = st.selectbox("Setting", labels, format_func=labels.__getitem__, key="axis", persist_state="session")
        typed = _values(workspace, name, "other")
        _run(workspace, "Draw the chart", lambda: _sweep(workspace, {name: {name: typed}}))
    _results(workspace, [name], "Press Draw the chart to see what this setting does to the cost.")


def heat_map(workspace: Workspace) -> None:
    with _panel("Which pair is cheapest?", "The day is planned for every fleet size with every number of stops."):
        typed = {name: _values(workspace, name, "heat") for name in _PAPER_AXES}
        _run(workspace, "Draw the heat map", lambda: _sweep(workspace, {study_jobs.HEAT_MAP: typed}))
    _results(workspace, [study_jobs.HEAT_MAP], "Press Draw the heat map to see the cost of every pair.")


def robots_worth_it(workspace: Workspace) -> None:
    about = (
        "The same day with drivers only, with the truck waiting for its robots, with the truck driving on to meet "
        "them, and with the best mix. Each is searched for equally long."
    )
    with _panel("Are robots worth it?", about):
        _run(workspace, "Compare the four", lambda: study_jobs.start_comparison(workspace, _times()))
    _results(
        workspace, [study_jobs.MODES], "Press Compare the four to see what robots save, and what one may cost a day."
    )


@contextmanager
def _panel(title: str, about: str) -> Iterator[None]:
    with st.container(width=264), st.container(key="fill-question", height=600, border=True):
        widgets.section(title, about)
        yield


def _times() -> int:
    return _EFFORTS[st.session_state.get("study-effort") or "Quick"]


def _values(workspace: Workspace, name: str, group: str) -> str:
    """Returns the field's key, since a button's callback must read what was typed just before the click."""
    settings, key = workspace.scenario.settings, f"values-{group}-{name}"
    usual = ", ".join(f"{value:g}" for value in suggested_values(settings, name))
    label = literal(f"{AXES[name].title(settings.currency)}")
    st.text_input(label, usual, key=key, persist_state="session", help="The values to try, with commas between.")
    return key


def _sweep(workspace: Workspace, sweeps: Mapping[str, Mapping[str, str]]) -> None:
    read = {
        name: {axis: study_jobs.parse_values(st.session_state[key]) for axis, key in axes.items()}
        for name, axes in sweeps.items()
    }
    study_jobs.start_sweeps(workspace, read, _times())


def _run(workspace: Workspace, label: str, start: Callable[[], object]) -> None:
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
        st.fragment(_studies, run_every=_REDRAW_EVERY if workspace.running("study") else None)(workspace, names, hint)


def _studies(workspace: Workspace, names: Sequence[str], hint: str) -> None:
    found = workspace.studies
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


def _study(workspace: Workspace, name: str, study: Study) -> None:
    dark, outcomes = session.is_dark(), study_jobs.outcomes_of(study)
    if isinstance(study, Sweep):
        title, advice, about = sweep_title(study), study.advice, study.note
        figure = (charts.heat_map if len(study.axes) > 1 else charts.sweep_chart)(study, dark=dark)
    else:
        title, advice, about = "Cost of the day, by way of working", study.verdict, ""
        figure = charts.comparison_chart(study, dark=dark)
    widgets.section(title, "Stopped early, so these points may not be the best." if study.stopped else "")
    if not study_jobs.is_about(study, workspace.scenario):
        widgets.warn("This is out of date: the inputs have changed since it was drawn.")
    choose = partial(_choose_clicked, name, study)
    figure.update_layout(height=None)  # it takes what room its card has left
    widgets.chart(figure, f"chart-{name}", height="stretch", on_select=choose, selection_mode="points")
    if advice:
        widgets.advice(advice)
    if about:
        widgets.note(about)
    if isinstance(study, Comparison):
        widgets.table(report.comparison_table(study))
    if study.fraction >= 1 or study.stopped or not workspace.running("study"):
        _adoption(workspace, name, study, {_label(study, outcome): outcome for outcome in outcomes})


def _label(study: Study, outcome: Outcome) -> str:
    what = point_label(study, outcome) if isinstance(study, Sweep) and isinstance(outcome, Point) else ""
    return f"{outcome.label if isinstance(outcome, Mode) else what}: {cost_label(outcome, study.currency)}"


def _choose_clicked(name: str, study: Study) -> None:
    for point in st.session_state[f"chart-{name}"]["selection"]["points"][:1]:
        outcomes = study_jobs.outcomes_of(study)
        index = next(
            iter(point["customdata"].values() if isinstance(point["customdata"], dict) else point["customdata"])
        )
        if index < len(outcomes):
            st.session_state[f"point-{name}"] = _label(study, outcomes[index])


def _adoption(workspace: Workspace, name: str, study: Study, outcomes: Mapping[str, Outcome]) -> None:
    labels = list(outcomes)
    advised = study.recommended if isinstance(study, Sweep) else None
    first = labels.index(_label(study, advised or min(outcomes.values(), key=lambda outcome: outcome.plan.rank)))
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        label = st.selectbox("Point to adopt", labels, first, key=f"point-{name}", label_visibility="collapsed")
        about = "Choose a point in the list, or click it in the chart"
        if st.button("Adopt as my plan", key=f"adopt-{name}", icon=":material/check:", help=about):
            study_jobs.adopt(workspace, "adopting a plan", study_jobs.solved_of(outcomes[label]))
            go_to("Plan")
