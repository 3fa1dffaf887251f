"""The plan: its sliders, its search, its figures, and the ways to read it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from trbot import report
from trbot.report import charts, html_text
from trbot.report.formats import counted
from trbot.scenario import RANGES, PlannedDay
from trbot.ui import maps, session, widgets
from trbot.ui.shell import go_to, link_to
from trbot.ui.work import planning, remarks
from trbot.ui.work.desk import Desk
from trbot.ui.work.jobs import Job
from trbot.ui.work.state import Solved

_SLIDERS = {"trucks": (1, 13), "robots_per_truck": (0, 10), "stop_count": (0, 60)}


def sliders(desk: Desk) -> None:
    for setting, (least, usual) in _SLIDERS.items():
        allowed, value = RANGES[setting], getattr(desk.scenario.settings, setting)
        most = usual
        while most < value:
            most = min(2 * most, int(allowed.high))
        limits = {"min_value": min(least, value), "max_value": most}
        widgets.bound(st.slider, allowed.label, setting, value, partial(planning.replan_with, desk, setting), **limits)


def search(desk: Desk) -> None:
    """A way to start the search, or its progress."""
    if not desk.running("plan"):
        if desk.is_stale:
            widgets.warn("The plan is out of date: its inputs have changed since it was made.")
        efforts, scenario = planning.EFFORTS, desk.scenario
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
                "Improve the plan" if desk.step.is_planned else "Plan the day",
                partial(planning.start_planning, desk, efforts[name]),
                key="search",
                type="secondary" if desk.step.is_planned else "primary",
                width="stretch",
                disabled=not scenario.orders,
            )
    widgets.job_progress(desk, "plan", "Stop, and keep the best plan so far", partial(_cost_curve, desk))


def keep(desk: Desk) -> None:
    solved = desk.step.solved
    if solved is None or desk.running("plan"):
        return

    def save() -> None:
        desk.keep(st.session_state.plan_name, solved)
        session.tell("Kept. Compare it with another under What if.")
        st.session_state.keeping = False

    keeping = st.popover(
        "Keep this plan", icon=":material/bookmark:", width="stretch", key="keeping", on_change="rerun"
    )
    with keeping, st.form("keep", border=False, clear_on_submit=True):
        st.text_input("Name", _name_for(solved), key="plan_name", max_chars=60)
        st.form_submit_button("Keep", type="primary", on_click=lambda: session.attempt(save, shown_at="keep"))
        session.show_refusal("keep")


def notes(desk: Desk) -> None:
    planned = desk.planned
    if planned is None or desk.is_stale:
        return
    if left := len(planned.plan.unserved):
        message = f"{counted(left, 'order')} left unserved. See why, and what would help, under **Problems**."
        st.error(message, icon=":material/error:")
    if idle := remarks.idle_trucks(planned):
        st.info(report.markdown_text(idle), icon=":material/local_shipping:")
    if planned.scenario.driver_orders:
        count = counted(len(planned.scenario.driver_orders), "order")
        widgets.note(
            f"As in the what-if that this plan came from, drivers may deliver {count} whatever the settings say."
        )
        widgets.action("Go by the settings", partial(_forget_driver_orders, desk), type="tertiary")


def figures(desk: Desk, planned: PlannedDay) -> None:
    now = report.key_figures(planned)
    before = desk.baseline.figures if desk.baseline else None
    changes = report.changes(before, now) if before else {}
    rows = [
        f'<div class="trbot-figure" data-figure="{name}"><span>{html_text(figure.label)}</span>'
        f"<b>{html_text(figure.text)}</b>"
        f"<small>{widgets.change_chip(name, changes.get(name)) or html_text(figure.note)}</small></div>"
        for name, figure in now.items()
    ]
    state = "stale" if desk.is_stale else "current"
    st.html(f'<div class="trbot-figures" data-state="{state}">{"".join(rows)}</div>')


def readings(desk: Desk, planned: PlannedDay) -> None:
    """Only the open tab is worked out. The map is always there, so that it keeps its pan and zoom."""
    readers = {"Timeline": _timeline, "Trucks": _trucks, "Orders": _orders, "Costs": _costs, "Problems": _problems}
    map_tab, *tabs = st.tabs(["Map", *readers], key="reading", on_change="rerun")
    with map_tab:
        maps.plan_map(planned, desk.backdrop, "plan-map", faded=desk.is_stale and not desk.running("plan"))
    for tab, (name, read) in zip(tabs, readers.items(), strict=True):
        if tab.open:
            with tab, st.container(key=f"fill-{name}", height=500, border=False):
                read(planned)


def nothing_yet(desk: Desk) -> None:
    if not desk.scenario.orders:
        widgets.section("There are no orders to plan yet", "Import your spreadsheet, or scatter some to explore.")
        link_to("Orders and stops", "Add orders")
    elif desk.running("plan"):
        widgets.section(f"Planning {counted(len(desk.scenario.orders), 'order')}", "The plan will appear on this map.")
    else:
        widgets.section("There is no plan yet", "Press Plan the day.")
    maps.show_map(desk.scenario.town, desk.backdrop, "empty-map")


def plan_button(desk: Desk) -> None:
    """Leads from the inputs to the plan, and plans again on the way if they have changed."""
    is_planned = desk.step.is_planned
    label = "See the plan" if is_planned else "Plan the day"
    if st.button(
        label,
        key="to-plan",
        type="secondary" if is_planned else "primary",
        icon=":material/arrow_forward:",
        icon_position="right",
        disabled=not desk.scenario.orders,
    ):
        if not is_planned:
            session.attempt(planning.start_planning, desk)
        go_to("Plan")


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"


def _name_for(solved: Solved) -> str:
    settings = solved.scenario.settings
    counts = ((settings.trucks, "truck"), (settings.robots_per_truck, "robot"), (settings.stop_count, "stop"))
    return ", ".join(counted(*count) for count in counts)


def _forget_driver_orders(desk: Desk) -> None:
    desk.edit("going by the settings", lambda scenario: replace(scenario, driver_orders=frozenset()))
    planning.start_planning(desk)


def _cost_curve(desk: Desk, job: Job) -> None:
    if curve := job.curve:
        seconds, costs = zip(*curve, strict=True)
        currency = desk.scenario.settings.currency
        widgets.note(f"Best so far: {report.money(costs[-1], currency)}")
        widgets.chart(charts.progress_chart(seconds, costs, currency, dark=session.is_dark()), "cost-curve")


def _one_truck(planned: PlannedDay, key: str, *, or_all: bool) -> int | None:
    trucks: dict[str, int | None] = {"All trucks": None} if or_all else {}
    trucks |= {f"Truck {number}": number for number in range(1, len(planned.plan.routes) + 1)}
    first = next(iter(trucks))
    return trucks[st.pills("Truck", list(trucks), default=first, required=True, key=key, label_visibility="collapsed")]


def _timeline(planned: PlannedDay) -> None:
    truck = _one_truck(planned, "timeline-truck", or_all=True)
    widgets.chart(charts.gantt(planned, truck=truck, dark=session.is_dark()), "gantt")


def _trucks(planned: PlannedDay) -> None:
    if not planned.plan.routes:
        widgets.note("No truck leaves the depot.")
        return
    widgets.table(report.truck_table(planned))
    stops = report.stop_table(planned, _one_truck(planned, "stops-truck", or_all=False))
    widgets.prose_table(_filled(stops.without("Truck", "By way of", "Latitude", "Longitude")))


def _orders(planned: PlannedDay) -> None:
    widgets.table(_filled(report.order_table(planned).without("Latitude", "Longitude")), "stretch")


def _filled(table: report.Table) -> report.Table:
    empty = [title for title, cells in table.as_columns().items() if all(cell in (None, "") for cell in cells)]
    return table.without(*empty)


def _costs(planned: PlannedDay) -> None:
    widgets.section("Where the money goes")
    widgets.chart(charts.cost_chart(planned, dark=session.is_dark()), "costs")
    widgets.table(report.cost_table(planned))


def _problems(planned: PlannedDay) -> None:
    tables = [table for table in (report.unserved_table(planned), report.late_table(planned)) if table.rows]
    for note in planned.day.notes:
        widgets.warn(note)
    for table in tables:
        widgets.section(f"{table.title} ({len(table.rows):,})")
        widgets.prose_table(table)
    if not tables:
        st.success("Every order is served within its window.", icon=":material/check_circle:")
