"""The panels beside the plan: its sliders, its search and its notes."""

from dataclasses import replace
from functools import partial

import streamlit as st

from trbot import report
from trbot.report import charts
from trbot.report.formatting import counted
from trbot.scenario import SETTINGS
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import go_to, link_to
from trbot.ui.views import editor, importing, picking, plan_tabs
from trbot.ui.work import place_edits, plan_jobs, remarks
from trbot.ui.work.jobs import Job
from trbot.ui.work.picks import Picked
from trbot.ui.work.place_ref import depot_ref
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace

# Each slider's least value, its usual end, and how far it must reach for each order of a larger day.
_SLIDERS = {"trucks": (1, 13, 1 / 25), "robots_per_truck": (0, 10, 0), "stop_count": (0, 60, 1 / 3)}


def sliders(workspace: Workspace) -> None:
    """Draw the sliders that plan again. Those for trucks and robots act on the first kind of vehicle."""
    settings = workspace.scenario.settings
    first_kind = f" Trucks and robots are those of {settings.vehicle_name}." if settings.other_kinds else ""
    widgets.section("The fleet", f"Move a slider to plan the day again.{first_kind}")
    for setting, (least, usual, per_order) in _SLIDERS.items():
        allowed, value = SETTINGS[setting], getattr(settings, setting)
        needed = min(max(value, per_order * len(workspace.scenario.orders)), allowed.high)
        most = usual
        while most < needed:
            most = min(2 * most, int(allowed.high))
        limits = {"min_value": min(least, value), "max_value": most}
        widgets.bound(
            st.slider, allowed.label, setting, value, partial(plan_jobs.replan_with, workspace, setting), **limits
        )


def search(workspace: Workspace) -> None:
    """Draw a way to start the search, or its progress."""
    if not workspace.running("plan"):
        if workspace.is_stale:
            widgets.warn("The plan is out of date: its inputs have changed since it was made.")
        efforts, scenario = plan_jobs.EFFORTS, workspace.scenario
        with st.container(horizontal=True, gap="xsmall", wrap=False, vertical_alignment="bottom"):
            name = st.selectbox(
                "Search for",
                efforts,
                key="effort",
                format_func=lambda name: _duration(efforts[name].seconds_for(scenario)),
                filter_mode=None,
                persist_state="session",
                width=92,
            )
            widgets.action(
                "Improve the plan" if workspace.step.is_planned else "Plan the day",
                partial(plan_jobs.start_planning, workspace, efforts[name], steady=True),
                key="search",
                type="secondary" if workspace.step.is_planned else "primary",
                width="stretch",
                disabled=not scenario.orders,
            )
        if plan_jobs.can_keep_steady(workspace):
            widgets.note("That changes as little as it can. Or let trucks and times change freely:")
            widgets.action("Plan afresh", partial(plan_jobs.start_planning, workspace, efforts[name]), width="stretch")
    widgets.job_progress(workspace, "plan", "Stop, and keep the best plan so far", partial(_cost_curve, workspace))


def keep(workspace: Workspace) -> None:
    """Draw a button that keeps the plan under a name, for comparing later."""
    solved = workspace.step.solved
    if solved is None or workspace.running("plan") or workspace.is_stale:
        return

    usual = _name_for(solved)
    key = f"plan-name-{usual}"  # so that the name on offer follows the plan

    def save() -> None:
        workspace.results.keep_plan(st.session_state[key], solved)
        session.tell("Kept. Compare it with another under What if.")

    with widgets.form_popover("Keep this plan", "keep", "Keep", save, icon=":material/bookmark:", width="stretch"):
        st.text_input("Name", usual, key=key, max_chars=60)


def notes(workspace: Workspace) -> None:
    """Say what the plan leaves out or only guesses, and why trucks stay at the depot."""
    _unconfirmed_depot(workspace)
    planned = workspace.planned
    if planned is None:
        return
    if omissions := remarks.omissions(planned):
        with st.container(key="card-omissions", border=True, gap=None):
            widgets.section(omissions[0], " ".join(omissions[1:]))
            st.button("See which, and why", type="tertiary", on_click=plan_tabs.open_tab, args=["Problems"])
    if workspace.is_stale:
        return
    if any(site.approach and site.approach.estimated for site in planned.day.depots):
        widgets.note("The drive from the depot to the town's edge is an estimate. Give yours under Orders and stops.")
    if not workspace.running("plan") and planned.target_note:
        with st.container(key="card-target", border=True, gap=None):
            widgets.section(f"The on-time target of {planned.scenario.settings.on_time_target:g}% is missed.")
            st.button("See what would help", type="tertiary", on_click=plan_tabs.open_tab, args=["Delays"])
    if idle := remarks.idle_trucks(planned):
        with st.expander(literal(idle[0]), type="compact"):
            widgets.note(idle[1])
    if planned.scenario.driver_orders:
        count = counted(len(planned.scenario.driver_orders), "order")
        widgets.note(
            f"As in the what-if that this plan came from, drivers may deliver {count} whatever the settings say."
        )
        widgets.action("Go by the settings", partial(_forget_driver_orders, workspace), type="tertiary")


def invitation(workspace: Workspace) -> None:
    """Draw the next step: from the demo to one's own day, and from one's own plan to the case and the drivers."""
    if workspace.running("plan"):
        return
    if not remarks.is_demo(workspace.scenario):
        if workspace.step.is_planned:
            with st.container(key="next-steps", gap=None):
                link_to("Are robots worth it?", "Make the case for your manager")
                link_to("Export", "Give the drivers their sheets")
    else:
        with st.container(key="card-invitation", border=True, gap="xsmall"):
            about = "Press play to watch the robots leave and rejoin the trucks."
            widgets.section("This day is made up", about)
            if st.button("Import your orders", type="primary", icon=":material/upload_file:", width="stretch"):
                importing.hold_open("order")
                go_to("Orders and stops")


def plan_button(workspace: Workspace) -> None:
    """Draw a button that leads to the plan, and plans again on the way if the inputs have changed."""
    is_planned = workspace.step.is_planned
    label = "See the plan" if is_planned else "Plan the day"

    def leave() -> None:  # a callback, since a table that reports its last edit would cut the page's run short
        if not workspace.step.is_planned:
            session.attempt(partial(plan_jobs.start_planning, workspace, steady=True))
            picking.pick(Picked())  # or a card would hide what the new plan changes
        st.session_state["leaving-for-plan"] = True

    st.button(
        label,
        key="to-plan",
        type="secondary" if is_planned else "primary",
        icon=":material/arrow_forward:",
        icon_position="right",
        disabled=not workspace.scenario.orders,
        on_click=leave,
    )
    if st.session_state.pop("leaving-for-plan", False):
        go_to("Plan")


def _unconfirmed_depot(workspace: Workspace) -> None:
    depots = workspace.scenario.depots
    for index in [index for index, depot in enumerate(depots) if not depot.confirmed][:1]:
        ref, which = depot_ref(index), depots[index].name if len(depots) > 1 else "the depot"
        with st.container(key="card-depot", border=True, gap=None):
            widgets.section(f"trbot placed {which} for you.")
            with st.container(horizontal=True):
                if st.button("Move it", type="tertiary"):
                    editor.select(ref)
                    go_to("Orders and stops")
                widgets.action("It is right", partial(place_edits.confirm, workspace, ref), type="tertiary")


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"


def _name_for(solved: Solved) -> str:
    settings = solved.scenario.settings
    counts = ((settings.total_trucks, "truck"), (settings.robots_per_truck, "robot"), (settings.stop_count, "stop"))
    return ", ".join(counted(*count) for count in counts)


def _forget_driver_orders(workspace: Workspace) -> None:
    workspace.edit("going by the settings", lambda scenario: replace(scenario, driver_orders=frozenset()))
    plan_jobs.start_planning(workspace)


def _cost_curve(workspace: Workspace, job: Job) -> None:
    if curve := job.curve:
        seconds, costs = zip(*curve, strict=True)
        currency = workspace.scenario.settings.currency
        couriers = any(order.courier_cost is not None for order in workspace.scenario.orders)
        widgets.note(f"Best so far: {report.money(costs[-1], currency)}{', without couriers' * couriers}")
        widgets.chart(charts.progress_chart(seconds, costs, currency, dark=session.is_dark()), "cost-curve")
