"""What-if studies: starting them, watching their points come in, and adopting one."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from trbot import report
from trbot.report import charts
from trbot.report.studies import cost_label, point_label, sweep_title
from trbot.study import AXES, Comparison, Mode, Outcome, Point, Sweep, suggested_values
from trbot.ui import session, widgets
from trbot.ui.shell import go_to
from trbot.ui.work import studies
from trbot.ui.work.desk import Desk
from trbot.ui.work.state import Study

_PAPER_AXES = ("trucks", "stops")
_EFFORTS = {"Quick": 1, "Thorough": 5, "Deep": 20}  # times the usual search of each point
_REDRAW_EVERY = 0.7  # seconds
_PLACE = "study"


def effort_choice() -> None:
    st.caption("Search", help="Thorough searches each point 5 times as long, and Deep 20 times.", width="content")
    st.segmented_control(
        "Search each point",
        list(_EFFORTS),
        key="study-effort",
        default="Quick",
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )


def trucks_and_stops(desk: Desk) -> None:
    with _controls():
        typed = {name: _values(desk, name, "paper") for name in _PAPER_AXES}
        _run(desk, "Draw both charts", lambda: _sweep(desk, {name: {name: typed[name]} for name in typed}))
    hint = "How many trucks and stops does this day need? Each chart plans the day at every value."
    _results(desk, _PAPER_AXES, hint)


def other_settings(desk: Desk) -> None:
    names = [name for name in AXES if name not in _PAPER_AXES]
    with _controls():
        name = st.selectbox(
            "Vary", names, format_func=lambda name: AXES[name].label, key="axis", persist_state="session"
        )
        typed = _values(desk, name, "other")
        _run(desk, "Draw the chart", lambda: _sweep(desk, {name: {name: typed}}))
    _results(desk, [name], "How much does this setting matter? The chart plans the day at every value.")


def heat_map(desk: Desk) -> None:
    with _controls():
        typed = {name: _values(desk, name, "heat") for name in _PAPER_AXES}
        _run(desk, "Draw the heat map", lambda: _sweep(desk, {studies.HEAT_MAP: typed}))
    _results(desk, [studies.HEAT_MAP], "The day's cost for every pair of a fleet size and a number of stops.")


def robots_worth_it(desk: Desk) -> None:
    with _controls():
        widgets.note(
            "The same day with drivers only, with the truck waiting for its robots, with the truck driving on to meet "
            "them, and with the best mix. Each is searched for equally long."
        )
        _run(desk, "Compare the four", lambda: studies.start_comparison(desk, _times()))
    _results(
        desk, [studies.MODES], "Do robots save money on this day, and what may a robot cost before they stop doing so?"
    )


def _controls() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom", wrap=False)


def _times() -> int:
    return _EFFORTS[st.session_state.get("study-effort") or "Quick"]


def _values(desk: Desk, name: str, group: str) -> str:
    """Returns the field's key, since a button's callback must read what was typed just before the click."""
    settings, key = desk.scenario.settings, f"values-{group}-{name}"
    usual = ", ".join(f"{value:g}" for value in suggested_values(settings, name))
    label = report.markdown_text(f"{AXES[name].title(settings.currency)}: values to try")
    st.text_input(label, usual, key=key, persist_state="session")
    return key


def _sweep(desk: Desk, sweeps: Mapping[str, Mapping[str, str]]) -> None:
    read = {
        name: {axis: studies.parse_values(st.session_state[key]) for axis, key in axes.items()}
        for name, axes in sweeps.items()
    }
    studies.start_sweeps(desk, read, _times())


def _run(desk: Desk, label: str, start: Callable[[], object]) -> None:
    busy = desk.running("study") is not None or not desk.scenario.orders
    widgets.action(label, start, shown_at=_PLACE, type="primary", icon=":material/play_arrow:", disabled=busy)


def _results(desk: Desk, names: Sequence[str], hint: str) -> None:
    with st.container():
        session.show_refusal(_PLACE)
        widgets.job_progress(desk, "study", "Stop, and keep the points that are finished")
    st.fragment(_studies, run_every=_REDRAW_EVERY if desk.running("study") else None)(desk, names, hint)


def _studies(desk: Desk, names: Sequence[str], hint: str) -> None:
    found = desk.studies
    if not any(name in found for name in names):
        widgets.empty_state("The first points will appear here." if desk.running("study") else hint)
        return
    for column, name in zip(st.columns(len(names)), names, strict=True):
        if name in found:
            with column, st.container(key=f"card-{name}", border=True, gap="xsmall"):
                _study(desk, name, found[name])


def _study(desk: Desk, name: str, study: Study) -> None:
    dark, outcomes = session.is_dark(), studies.outcomes_of(study)
    if isinstance(study, Sweep):
        title, advice, about = sweep_title(study), study.advice, study.note
        figure = (charts.heat_map if len(study.axes) > 1 else charts.sweep_chart)(study, dark=dark)
    else:
        title, advice, about = "Cost of the day, by way of working", study.verdict, ""
        figure = charts.comparison_chart(study, dark=dark)
    widgets.section(title, "Stopped early, so these points may not be the best." if study.stopped else "")
    if not studies.is_about(study, desk.scenario):
        widgets.warn("This is out of date: the inputs have changed since it was drawn.")
    widgets.chart(figure, f"chart-{name}", on_select=partial(_choose_clicked, name, study), selection_mode="points")
    if advice:
        widgets.advice(advice)
    if about:
        widgets.note(about)
    if isinstance(study, Comparison):
        widgets.table(report.comparison_table(study))
    if study.fraction >= 1 or study.stopped or not desk.running("study"):
        _adoption(desk, name, study, {_label(study, outcome): outcome for outcome in outcomes})


def _label(study: Study, outcome: Outcome) -> str:
    what = point_label(study, outcome) if isinstance(study, Sweep) and isinstance(outcome, Point) else ""
    return f"{outcome.label if isinstance(outcome, Mode) else what}: {', '.join(cost_label(outcome, study.currency))}"


def _choose_clicked(name: str, study: Study) -> None:
    for point in st.session_state[f"chart-{name}"]["selection"]["points"][:1]:
        outcomes = studies.outcomes_of(study)
        index = next(
            iter(point["customdata"].values() if isinstance(point["customdata"], dict) else point["customdata"])
        )
        if index < len(outcomes):
            st.session_state[f"point-{name}"] = _label(study, outcomes[index])


def _adoption(desk: Desk, name: str, study: Study, outcomes: Mapping[str, Outcome]) -> None:
    labels = list(outcomes)
    advised = study.recommended if isinstance(study, Sweep) else None
    first = labels.index(_label(study, advised or min(outcomes.values(), key=lambda outcome: outcome.plan.rank)))
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        label = st.selectbox("Point to adopt", labels, first, key=f"point-{name}", label_visibility="collapsed")
        about = "Choose a point in the list, or click it in the chart"
        if st.button("Adopt as my plan", key=f"adopt-{name}", icon=":material/check:", help=about):
            studies.adopt(desk, "adopting a plan", studies.solved_of(outcomes[label]))
            go_to("Plan")
