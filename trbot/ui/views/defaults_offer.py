"""The offer of today's defaults to a day that was saved before the rules that they switch on."""

from functools import partial

import streamlit as st

from trbot.report import Column, Table
from trbot.scenario import new_defaults
from trbot.ui import widgets
from trbot.ui.work import plan_jobs, setting_edits
from trbot.ui.work.workspace import Workspace

_ABOUT = "This day was saved before trbot knew rounds on foot, breaks, paid hours and delays, so they are off."


def defaults_offer(workspace: Workspace, *, wide: bool = False) -> None:
    """Draw the offer until it is taken or declined. `wide` lays it out in one row."""
    changes = new_defaults(workspace.scenario.settings)[1] if workspace.scenario.predates_rules else ()
    if not changes:
        return
    with st.container(key="card-offer", border=True, gap="xsmall", horizontal=wide, vertical_alignment="center"):
        widgets.section("Plan more realistically", _ABOUT)
        take = partial(_take_and_plan, workspace)
        widgets.action("Use the new defaults", take, type="primary", width="content" if wide else "stretch")
        with st.container(horizontal=True, gap="small", width="content", wrap=False):
            with st.popover("What changes", type="tertiary"):
                rows = tuple((change.label, change.before, change.after) for change in changes)
                widgets.prose_table(Table("", (Column("Setting"), Column("Now"), Column("New")), rows))
                widgets.note("The figures that you put in yourself stay, and Undo takes this back.")
            widgets.action("No thanks", partial(setting_edits.decline_new_defaults, workspace), type="tertiary")


def _take_and_plan(workspace: Workspace) -> None:
    setting_edits.take_new_defaults(workspace)
    if workspace.scenario.orders:
        plan_jobs.start_planning(workspace)
