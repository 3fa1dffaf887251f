"""Two plans side by side."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from trbot import report
from trbot.scenario import PlannedDay
from trbot.ui import maps, widgets
from trbot.ui.shell import go_to
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace

_CURRENT = ""  # no kept plan can have this name


def side_by_side(workspace: Workspace) -> None:
    """Draw two plans of the planner's choice, and a table of how their figures and settings differ."""
    current = workspace.step.solved
    plans = workspace.kept | ({_CURRENT: current} if current else {})
    if not workspace.kept:
        widgets.empty_state("Press Keep this plan on the Plan page, change something, and compare the two here.")
        return
    with st.container(key="versus"):
        first, second, figures = st.columns([1, 1, 1.1])
    with first:
        left = _one(workspace, plans, "first", max(len(plans) - 2, 0))
    with second:
        right = _one(workspace, plans, "second", len(plans) - 1)
    if left and right:
        with figures:
            _differences(left, right)


def _one(workspace: Workspace, plans: Mapping[str, Solved], side: str, index: int) -> PlannedDay | None:
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        name = st.selectbox(
            f"The {side} plan",
            plans,
            index,
            format_func=lambda name: name or "The current plan",
            key=f"versus-{side}",
            label_visibility="collapsed",
        )
        is_current = name == _CURRENT
        if st.button(
            "Adopt", key=f"adopt-{side}", help="Make it the current plan, with its inputs", disabled=is_current
        ):
            workspace.adopt("adopting a kept plan", plans[name])
            go_to("Plan")
        discard = partial(workspace.discard, name)
        widgets.action("", discard, key=f"discard-{side}", icon=":material/delete:", help="Delete", disabled=is_current)
    planned = plans[name].planned
    if planned:
        maps.plan_map(planned, workspace.backdrop, f"map-{side}")
    else:
        widgets.warn("This plan no longer fits its streets. Adopt it to plan its day again.")
    return planned


def _differences(left: PlannedDay, right: PlannedDay) -> None:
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
    html = ""
    for title, listed in (("Results", rows), ("What differs", differing)):
        if listed:
            html += f"<tr><th>{title}</th><th>Left</th><th>Right</th><th></th></tr>"
        for *texts, chip in listed:
            html += f"<tr>{''.join(map(widgets.cell, texts))}<td>{chip}</td></tr>"
    st.html(f'<table class="trbot-versus">{html}</table>')
