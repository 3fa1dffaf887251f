"""Two plans side by side."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from trbot import report
from trbot.editing import PlanChanges
from trbot.scenario import PlannedDay
from trbot.ui import maps, widgets
from trbot.ui.shell import go_to
from trbot.ui.work.plan_diff import change_table, changed_orders
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace

_CURRENT = ""  # no kept plan can have this name
_CURRENT_TITLE = "The current plan"


def side_by_side(workspace: Workspace) -> None:
    """Draw two plans of the planner's choice, and a table of how their figures and settings differ."""
    current = workspace.step.solved
    plans = workspace.results.plans | ({_CURRENT: current} if current else {})
    if not workspace.results.plans:
        widgets.empty_state("Press Keep this plan on the Plan page, change something, and compare the two here.")
        return
    with st.container(key="versus"):
        first, second, figures = st.columns([1, 1, 1.1])
    defaults = _two_that_differ(list(plans.values()))
    names = (
        _choose(workspace, plans, "first", first, defaults[0]),
        _choose(workspace, plans, "second", second, defaults[1]),
    )
    before, after = (plans[name] for name in names)
    changes = after.changes_from(before) if before.is_like(after.scenario) else None
    for side, column, solved in (("first", first, before), ("second", second, after)):
        with column:
            _map(workspace, solved.planned, side, changes)
    if before.planned and after.planned:
        titles = [name or _CURRENT_TITLE for name in names]
        with figures, st.container(key="fill-versus", height=600, border=False):
            _changes(changes, titles)
            _differences(before.planned, after.planned, titles)


def _two_that_differ(plans: Sequence[Solved]) -> tuple[int, int]:
    """The positions of the last plan that differs from the newest, and of the newest, under its name if it was kept."""
    others = [index for index, plan in enumerate(plans) if not plan.is_same(plans[-1])]
    if not others:
        return max(len(plans) - 2, 0), len(plans) - 1
    return others[-1], others[-1] + 1


def _choose(workspace: Workspace, plans: Mapping[str, Solved], side: str, column: DeltaGenerator, index: int) -> str:
    with column, st.container(horizontal=True, gap="xsmall", wrap=False):
        name = st.selectbox(
            f"The {side} plan",
            plans,
            index,
            format_func=lambda name: name or _CURRENT_TITLE,
            key=f"versus-{side}",
            label_visibility="collapsed",
        )
        is_current = name == _CURRENT
        if st.button(
            "Adopt", key=f"adopt-{side}", help="Make it the current plan, with its inputs", disabled=is_current
        ):
            workspace.adopt("adopting a kept plan", plans[name])
            go_to("Plan")
        discard = partial(workspace.results.discard_plan, name)
        widgets.action("", discard, key=f"discard-{side}", icon=":material/delete:", help="Delete", disabled=is_current)
    return name


def _map(workspace: Workspace, planned: PlannedDay | None, side: str, changes: PlanChanges | None) -> None:
    if planned:
        maps.plan_map(planned, workspace.backdrop, f"map-{side}", changed_orders(changes))
    else:
        widgets.warn("This plan no longer fits its streets. Adopt it to plan its day again.")


def _changes(changes: PlanChanges | None, titles: Sequence[str]) -> None:
    if changes is None:
        widgets.note("These plans are for different days, so their orders are not compared.")
        return
    widgets.section(f"From “{titles[0]}” to “{titles[1]}”", changes.summary)
    if (table := change_table(changes, *titles)).rows:
        with st.expander("Which orders", type="compact"):
            widgets.table(table.filled(), 300)


def _differences(left: PlannedDay, right: PlannedDay, titles: Sequence[str]) -> None:
    before, after = report.key_figures(left), report.key_figures(right)
    changes = report.changes(before, after)
    changes |= {name: None for name, figure in after.items() if figure.currency != before[name].currency}
    rows = [
        (figure.label, before[name].text, figure.text, widgets.change_chip(name, changes[name]))
        for name, figure in after.items()
        if (figure.value, before[name].value) != (None, None)
    ]
    assumed = [dict(row[:2] for row in report.assumption_table(planned).text_rows()) for planned in (left, right)]
    differing = [
        (label, assumed[0].get(label, "–"), assumed[1].get(label, "–"), "")
        for label in assumed[0] | assumed[1]
        if assumed[0].get(label) != assumed[1].get(label)
    ]
    html, names = "", "".join(f"<th>{report.html_text(title)}</th>" for title in titles)
    for title, listed in (("Results", rows), ("What differs", differing)):
        if listed:
            html += f"<tr><th>{title}</th>{names}<th></th></tr>"
        for *texts, chip in listed:
            html += f"<tr>{''.join(map(widgets.cell, texts))}<td>{chip}</td></tr>"
    st.html(f'<table class="trbot-versus">{html}</table>')
