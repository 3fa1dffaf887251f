"""The key figures beside the plan, and how they changed against the plan before."""

import streamlit as st

from trbot import report
from trbot.report import html_text
from trbot.scenario import PlannedDay
from trbot.ui import widgets
from trbot.ui.views import picking
from trbot.ui.work.workspace import Workspace

# These are in sight, and the rest are folded away.
_FIRST = ("cost", "per_parcel", "penalty", "served", "on_time", "expected_on_time", "finish", "trucks", "robot_share")
_FIRST_UNLESS_ZERO = ("lateness", "expected_in_window", "at_risk", "overtime")


def figures(workspace: Workspace, planned: PlannedDay) -> None:
    """Draw the day's date and every figure that the plan has, or that it would have after a proposed move."""
    waiting, now = picking.proposal(workspace), report.key_figures(planned)
    before, against = workspace.baseline.figures if workspace.baseline else None, "against the last plan"
    if waiting and waiting.preview.planned:
        before, now, against = now, report.key_figures(waiting.preview.planned), "if you take the move"
    changes = report.changes(before, now) if before else {}
    chips = {name: widgets.change_chip(name, change) for name, change in changes.items() if change}
    if before:
        chips["cost"] = f"{chips.get('cost', 'No change')} {against}"
    rows = {name: _row(name, figure, chips.get(name, "")) for name, figure in now.items() if figure.value is not None}
    first = [name for name in rows if name in _FIRST or (name in _FIRST_UNLESS_ZERO and now[name].value)]
    folded = "".join(row for name, row in rows.items() if name not in first)
    state = "stale" if workspace.is_stale else "current"
    letters = f"--letters:{len(now['cost'].text)}"  # a long sum is set smaller
    st.html(
        f'<div class="trbot-figures" data-state="{state}" style="{letters}">{"".join(map(rows.__getitem__, first))}'
        f"<details><summary>More figures</summary>{folded}</details>"
        f'<p class="trbot-note">{html_text(report.day_label(planned))}</p></div>'
    )


def _row(name: str, figure: report.Figure, chip: str) -> str:
    """A change takes the place of the figure's note, but never of the note on what is left out."""
    note = html_text(figure.note)
    return (
        f'<div class="trbot-figure" data-figure="{name}"><span>{html_text(figure.label)}</span>'
        f"<b>{html_text(figure.text)}</b><small>{f'{chip} {note}' if name == 'served' else chip or note}</small></div>"
    )
