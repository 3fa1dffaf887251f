"""What the last plan changed, what is pinned, and what a plan without those ties would save."""

from functools import partial

import streamlit as st

from trbot import editing
from trbot.report.formatting import counted
from trbot.scenario import PlannedDay
from trbot.ui import widgets
from trbot.ui.views import picking, plan_tabs
from trbot.ui.work import picks, plan_jobs
from trbot.ui.work.plan_diff import changed_orders
from trbot.ui.work.workspace import Workspace


def what_changed(workspace: Workspace) -> None:
    """Say in a sentence how the plan differs from the one before, and lead to the list."""
    changes = workspace.changes
    if changes is None or workspace.is_stale or picking.proposal(workspace):
        return
    with st.container(key="card-changes", border=True, gap=None):
        widgets.section("What changed", changes.summary)
        if any(changed_orders(changes).values()) or changes.removed or changes.now_unserved:
            st.button("See which orders", type="tertiary", on_click=plan_tabs.open_tab, args=["Changes"])


def alternative(workspace: Workspace) -> None:
    """Say what planning afresh, or without the pins, would save, and offer that plan."""
    offer = workspace.offer
    if offer is None or offer.against is not workspace.step.solved or workspace.is_stale:
        widgets.job_progress(workspace, "alternative", "Stop looking")
        return
    with st.container(key="card-alternative", border=True, gap=None):
        widgets.note(offer.alternative.text)
        if offer.alternative.is_better:
            widgets.action(offer.action, partial(plan_jobs.take_offer, workspace, offer), type="tertiary")


def pins(workspace: Workspace, planned: PlannedDay) -> None:
    """Count what the planner has fixed by hand, folded away with the ways to price and release it."""
    scenario = planned.scenario
    counts = (
        (scenario.pins, "order", "pinned"),
        (scenario.locks, "route", "locked"),
        (scenario.held_back, "order", "left out"),
    )
    title = ", ".join(f"{counted(len(things), noun)} {what}" for things, noun, what in counts if things)
    if not title or picks.hindrance(workspace):
        return
    with st.expander(title, type="compact"), st.container(key="listed-pins", gap=None):
        widgets.note("Every search and study keeps to these.")
        for label, ids in (("pinned", [pin.order for pin in scenario.pins]), ("left out", sorted(scenario.held_back))):
            if ids:
                st.button(
                    f"Pick those {label}", type="tertiary", on_click=picking.pick, args=[picks.Picked.orders(ids)]
                )
        if scenario.pins or scenario.locks:
            widgets.action("What do they cost?", partial(plan_jobs.price_pins, workspace), type="tertiary")
            release = partial(picks.change_pins, workspace, "releasing all pins and locks", editing.release_all)
            widgets.action("Release pins and locks", release, type="tertiary")
