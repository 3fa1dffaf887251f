"""Are robots worth it? Starting the comparison, and showing its results as they come."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st

from trbot.case import DEFAULT_DAYS, MOST_DAYS, Case
from trbot.report import case_panels, case_tables, case_words, html_text
from trbot.report.case_files import case_pdf
from trbot.report.charts import case_charts
from trbot.ui import maps, session, widgets
from trbot.ui.shell import go_to, link_to, static_text
from trbot.ui.work import case_jobs
from trbot.ui.work.workspace import Workspace

_EFFORTS = {"Quick": 1, "Thorough": 5, "Deep": 20}  # times the usual search
_REDRAW_EVERY = 1  # seconds
_CHART_PIXELS = 168
_PLACE = "case"
_INVITATION = (
    "Press Compare. trbot plans your day, and others like it, with drivers only and with robots. "
    "The first verdict comes in seconds; the yearly saving, the payback and the break-evens follow."
)


def controls(workspace: Workspace) -> None:
    """Start the comparison or stop it, and download the PDF."""
    case = workspace.results.case
    if workspace.running("case"):
        with st.container(key="case-progress", width=430, gap=None):
            widgets.job_progress(workspace, "case", "Stop, and keep what is finished")
        return
    if not workspace.scenario.orders:
        link_to("Orders and stops", "Add some orders first")
    else:
        _options()
        label, look = ("Compare again", "secondary") if case else ("Compare", "primary")
        widgets.action(label, partial(_start, workspace), shown_at=_PLACE, type=look, icon=":material/play_arrow:")
    if case and case.can_be_printed:
        pdf, icon = partial(case_pdf, case), ":material/download:"
        st.download_button("case.pdf", pdf, "case.pdf", "application/pdf", on_click="ignore", type="primary", icon=icon)


def results(workspace: Workspace) -> None:
    """The verdict and its charts, which fill in while the comparison runs; then the advised plan and the details."""
    running = workspace.running("case")
    with widgets.slot():
        st.html(f"<style>{static_text('case.css')}</style>")
        session.show_refusal(_PLACE)
        if not running:
            widgets.job_progress(workspace, "case", "")
    st.fragment(_findings, run_every=_REDRAW_EVERY if running else None)(workspace)
    if (case := workspace.results.case) and case.plans and not running:
        _advised_plan(workspace, case)


def _options() -> None:
    with st.popover("Options", icon=":material/tune:"):
        about = "Yours, then the others in your order file. If it has no others, trbot draws similar days."
        st.number_input("Days", 1, MOST_DAYS, DEFAULT_DAYS, key="case-days", help=about, persist_state="session")
        st.segmented_control(
            "Search",
            list(_EFFORTS),
            default="Quick",
            required=True,
            key="case-effort",
            help="Thorough searches 5 times as long, and Deep 20 times.",
            persist_state="session",
        )
        link_to("Fleet and costs", "Wages, door times and the robots' price")


def _start(workspace: Workspace) -> None:
    days, effort = st.session_state.get("case-days", DEFAULT_DAYS), st.session_state.get("case-effort") or "Quick"
    case_jobs.start_case(workspace, days, _EFFORTS[effort])


def _findings(workspace: Workspace) -> None:
    case, running = workspace.results.case, workspace.running("case")
    if case is None:
        widgets.empty_state("The first verdict will appear here." if running else _INVITATION)
        return
    with widgets.slot():
        if running and not case.activity:
            widgets.note("This is the last comparison. The new one takes its place when its first day is planned.")
        elif not case.is_about(workspace.scenario):
            widgets.warn("This is out of date: the inputs have changed since. Press Compare again.")
    _verdict(case)
    if case.can_be_printed:
        _headlines(case)
        _sensitivity(case)
        _days(case)
    elif case.days:
        with _card("ways"):
            widgets.section("Cost of the day, by way of working", "Compare again for many days and the business case.")
            _bars(case_panels.way_bars(case), "ways")


@contextmanager
def _card(name: str) -> Iterator[None]:
    with st.container(key=f"card-case-{name}", border=True, gap="xxsmall", height="stretch"):
        yield


def _verdict(case: Case) -> None:
    verdict, lines, notes = case.verdict, [case.verdict.detail], []
    if case.can_be_printed:
        lines.append(case_words.advice(case))
        notes = [case_words.basis(case), case_words.leaning(case), *case_words.cautions(case)]
    so_far = "So far: " if case.activity and len(case.days) < case.days_wanted else ""
    st.html(
        f'<div class="trbot-verdict" data-answer="{verdict.answer}" role="status">'
        f"<h2>{so_far}{html_text(verdict.headline)}</h2><p>{html_text(' '.join(lines))}</p>"
        f'<p class="trbot-note">{html_text(" ".join(notes))}</p></div>'
    )


def _headlines(case: Case) -> None:
    day, year, payback = st.columns([1, 1.1, 0.9], gap=12)
    with day, _card("day"):
        _headline(case_panels.daily_headline(case))
        _bars(case_panels.way_bars(case), "ways")
    with year, _card("year"):
        _headline(case_panels.yearly_headline(case))
        _bars(case_panels.source_bars(case), "sources")
    with payback, _card("payback"):
        _headline(case_panels.payback_headline(case))
        widgets.chart(case_charts.cash_chart(case, _CHART_PIXELS, dark=session.is_dark()), "case-cash")


def _headline(headline: case_panels.Headline) -> None:
    notes = html_text(" ".join(f"{note}." for note in headline.notes))
    label, figure = html_text(headline.label), html_text(headline.figure)
    st.html(f'<div class="trbot-headline"><div><span>{label}</span><b>{figure}</b></div><small>{notes}</small></div>')


def _bars(rows: list[case_panels.BarRow], name: str) -> None:
    widgets.chart(case_charts.case_bars(rows, _CHART_PIXELS, dark=session.is_dark()), f"case-{name}")


def _sensitivity(case: Case) -> None:
    waiting = "This comes after the days." if case.activity else "The comparison was stopped before this."
    tornado, break_evens = st.columns([2.1, 0.9], gap=12)
    with tornado, _card("tornado"):
        widgets.section("What the answer depends on", case_panels.tornado_caption(case) if case.factors else waiting)
        if case.factors:
            widgets.chart(case_charts.tornado_chart(case, dark=session.is_dark()), "case-tornado")
    with break_evens, _card("break-evens"):
        found = case_panels.break_evens(case)
        widgets.section("Break-evens", "Each with the rest unchanged." if found else waiting)
        items = "".join(f"<dt>{html_text(label)}</dt><dd>{html_text(text)}</dd>" for label, text in found)
        st.html(f'<dl class="trbot-break-evens">{items}</dl>')


def _days(case: Case) -> None:
    chart, table = st.columns([1, 2], gap=12)
    with chart, _card("days"):
        widgets.section("The saving, day by day", "The grey band is the 95% interval of the mean.")
        widgets.chart(case_charts.days_chart(case, 200, dark=session.is_dark()), "case-days-chart")
    with table, _card("table"):
        widgets.section("The ways of working", f"Means over the days. {case_words.counts_sentence(case)}")
        widgets.prose_table(case_tables.ways_table(case))


def _advised_plan(workspace: Workspace, case: Case) -> None:
    plan, details = st.columns([1.9, 1.1], gap=12)
    with plan, _card("plan"):
        labels = case_panels.plan_labels(case)
        with st.container(horizontal=True, vertical_alignment="center"):
            key = f"case-way-{case.advised}"
            way = st.selectbox("Plan", labels, format_func=labels.__getitem__, key=key, label_visibility="collapsed")
            pressed = st.button("Adopt as my plan", icon=":material/check:", help="With the settings of its way")
            if pressed and session.attempt(case_jobs.adopt_way, workspace, case, way):
                go_to("Plan")
        if case.days:
            widgets.note(case_words.plan_sentence(case, way))
        maps.plan_map(case.planned(way), workspace.backdrop, "case-map")
    if case.can_be_printed:
        with details, _card("assumptions"):
            assumed, method = st.tabs(["What it assumes", "How it was worked out"])
            with assumed, st.container(height=560, border=False):
                widgets.prose_table(case_tables.assumed_table(case))
            with method:
                for sentence in case_words.method(case):
                    widgets.note(sentence)
