"""The ways to read a plan: its map, its timeline and its tables."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from trbot import report
from trbot.report import charts, html_text
from trbot.report.formatting import counted
from trbot.report.palette import ink_on
from trbot.report.problem_lists import LEFT_OUT_TITLE
from trbot.report.tour_parts import Call, DriverTask, Tour
from trbot.report.tours import per_plan, tours
from trbot.scenario import SETTINGS, PlannedDay
from trbot.ui import maps, session, widgets
from trbot.ui.markdown import literal
from trbot.ui.shell import link_to
from trbot.ui.views import picking
from trbot.ui.views.field_widgets import declared_field
from trbot.ui.work import plan_jobs, remarks
from trbot.ui.work.picks import Picked
from trbot.ui.work.plan_diff import change_table
from trbot.ui.work.workspace import Workspace

_TAB, _LISTED = "reading", "truck-listed"
_PICKING_TABS = ("Trucks", "Orders", "Changes", "Delays", "Problems")
_MOST_PILLS = 8  # more trucks than this are chosen from a list
_MOST_CHARTED = 20  # trucks in one timeline, which a browser is slow to draw
_MOST_PROSE_ROWS = 200  # a longer table is shown as a grid, which scrolls
_TASK_LOOKS = {"collect": "collect", "load": "pause", "reload": "pause", "break": "pause"}

_order_overview = per_plan(report.order_overview)  # each click on a row draws the page again


def tabs(workspace: Workspace, planned: PlannedDay) -> None:
    """Draw the tabs. Only the open one is worked out, but the map is always there, to keep its pan and zoom.

    While something is picked, a table that can pick shares the height with the map.
    """
    views: dict[str, Callable[[PlannedDay], None]] = {
        "Timeline": _timeline,
        "Trucks": _trucks,
        "Orders": _orders,
        "Changes": partial(_changes, workspace),
        "Costs": _costs,
        "Delays": partial(_delays, workspace),
        "Problems": _problems,
    }
    map_tab, *other_tabs = st.tabs(["Map", *views], key=_TAB, on_change="rerun")
    share = "whole" if map_tab.open else "none"
    for tab, (name, show) in zip(other_tabs, views.items(), strict=True):
        if tab.open:
            share = "half" if name in _PICKING_TABS and picking.picked(planned).ids else "none"
            with tab, st.container(key=f"fill-{name}", height=500, border=False):
                show(planned)
    with st.container(key="plan-map-holder", gap=None):
        st.html(f'<span data-map-share="{share}"></span>')  # for pages.css
        picking.plan_map(workspace, planned)


def open_tab(name: str) -> None:
    """For a button's callback: bring the tab with this name to the front."""
    st.session_state[_TAB] = name


def nothing_yet(workspace: Workspace) -> None:
    """Draw the bare town, and say what it takes to get a plan."""
    with st.container(horizontal=True, vertical_alignment="center"):
        if not workspace.scenario.orders:
            widgets.section("There are no orders to plan yet", "Import your spreadsheet, or scatter some to explore.")
            link_to("Orders and stops", "Add orders")
        elif workspace.running("plan"):
            count = counted(len(workspace.scenario.orders), "order")
            widgets.section(f"Planning {count}", "The plan will appear on this map.")
        else:
            widgets.section("There is no plan yet", "Press Plan the day.")
    maps.show_map(workspace.scenario.town, workspace.backdrop, "empty-map")


def _choose_truck(planned: PlannedDay, key: str, groups: Sequence[str] = ()) -> int:
    """The number of the truck that the planner picks, counted from 1; or 0, -1, -2... for one of these groups."""
    labels = {-index: name for index, name in enumerate(groups)} | {tour.number: tour.label for tour in tours(planned)}
    if len(labels) > _MOST_PILLS:
        chosen = st.selectbox(
            "Truck", labels, format_func=labels.__getitem__, key=f"{key}-list", label_visibility="collapsed", width=220
        )
    else:
        chosen = st.pills(
            "Truck",
            labels,
            default=next(iter(labels)),
            required=True,
            format_func=lambda number: literal(labels[number]),
            key=key,
            label_visibility="collapsed",
        )
    return chosen or 0


def _timeline(planned: PlannedDay) -> None:
    numbers = range(1, len(planned.plan.routes) + 1)
    groups = [numbers[first : first + _MOST_CHARTED] for first in range(0, len(numbers), _MOST_CHARTED)] or [numbers]
    names = [f"Trucks {one[0]} to {one[-1]} of {len(numbers)}" for one in groups] if groups[1:] else ["All trucks"]
    chosen = _choose_truck(planned, "timeline-truck", names)
    truck, among = (chosen, None) if chosen > 0 else (None, groups[-chosen])
    widgets.chart(charts.gantt(planned, truck=truck, among=among, dark=session.is_dark()), "gantt")


def _trucks(planned: PlannedDay) -> None:
    if not planned.plan.routes:
        widgets.note("No truck leaves the depot.")
        return
    picking.truck_grid(planned, report.truck_table(planned).filled())
    with st.container(gap=None):
        if any(route.sorties for route in planned.plan.routes):
            with st.expander("Each robot's day", key="robot-days", type="compact", on_change="rerun") as fold:
                if fold.open:
                    widgets.note("Robots are assumed to charge on board.")
                    widgets.table(report.robot_table(planned))
        with st.expander("What goes into each load", key="loads", type="compact", on_change="rerun") as fold:
            if fold.open:
                widgets.table(report.load_table(planned).filled())
    chosen = picking.picked(planned)
    tour = _tour_to_list(planned, chosen)
    head = "".join(f"<th>{title}</th>" for title in ("Stop", "Place", "Arrive", "Leave", "What happens, in order"))
    rows = [(call.site.id, _stop_cells(planned, tour, call)) for call in tour.calls]
    picking.picking_rows("stop", head, rows, chosen.ids if chosen.kind == "stop" else (), "stop-rows")


def _tour_to_list(planned: PlannedDay, chosen: Picked) -> Tour:
    """The picked truck, or one that calls at the picked stop, if possible the one listed last. Or else a choice."""
    numbers = [
        tour.number
        for tour in tours(planned)
        if chosen in (Picked("truck", (tour.label,)), *(Picked("stop", (call.site.id,)) for call in tour.calls))
    ]
    number = min(numbers, key=lambda number: number != st.session_state.get(_LISTED), default=0)
    (tour,) = tours(planned, number or _choose_truck(planned, "stops-truck"))
    st.session_state[_LISTED] = tour.number
    if number:
        widgets.section(f"The stops of {tour.label}")
    return tour


def _stop_cells(planned: PlannedDay, tour: Tour, call: Call) -> str:
    """A stop, with the badge that it has on the map."""
    colour, clock = report.truck_colour(tour.number, session.is_dark()), planned.day.clock
    badge = f'<b class="trbot-badge" style="background:{colour};color:{ink_on(colour)}">{call.number}</b>'
    drive = f"<small>after {report.kilometres(call.drive.metres)}</small>" if call.drive else ""
    cells = (
        badge if call.number else "Depot",
        f"<button>{html_text(call.place)}</button>{drive}",
        "" if call is tour.calls[0] else clock(call.arrive),
        "" if call is tour.calls[-1] else clock(call.leave),
        " ".join(map(_task, tour.tasks[call])),
    )
    return "".join(f"<td>{cell}</td>" for cell in cells)


def _task(task: DriverTask) -> str:
    look = _TASK_LOOKS.get(task.action, "deliver")
    return f'<span class="trbot-task trbot-task-{look}">{html_text(task.summary)}</span>'


def _orders(planned: PlannedDay) -> None:
    picking.order_grid(planned, _order_overview(planned), "order-grid")


def _changes(workspace: Workspace, planned: PlannedDay) -> None:
    if (changes := workspace.changes) is None:
        widgets.note("After a new plan or a move by hand, this lists the orders that changed truck or time.")
        return
    widgets.note(changes.summary)
    if (table := change_table(changes)).rows:
        picking.order_grid(planned, table.filled(), "change-grid")


def _costs(planned: PlannedDay) -> None:
    widgets.section("Where the money goes")
    widgets.chart(charts.cost_chart(planned, dark=session.is_dark()), "costs")
    widgets.table(report.cost_table(planned))


def _delays(workspace: Workspace, planned: PlannedDay) -> None:
    settings, key = workspace.scenario.settings, "on_time_target"
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        widgets.advice(remarks.delay_summary(planned))
        with st.container(width=170):
            apply = partial(plan_jobs.replan_with, workspace, key)
            declared_field(SETTINGS[key], key, settings.on_time_target, apply, settings.currency, key)
    with widgets.slot():
        session.show_refusal(key)
        if planned.target_note:
            widgets.warn(planned.target_note)
    widgets.note(
        "A higher target leaves more slack, and costs more. How much times vary is an assumption, set under Fleet and "
        "costs. The Orders tab has an arrival range to give to each customer."
    )
    if (at_risk := report.risk_table(planned)).rows:
        _listed(planned, at_risk)


def _problems(planned: PlannedDay) -> None:
    tables = report.problem_tables(planned)
    for table in tables:
        _listed(planned, table)
    if not tables:
        st.success("Every order is served within its window, with time to spare.", icon=":material/check_circle:")
    if notes := planned.day.notes:
        widgets.section("About the inputs")
        with st.container(gap="xsmall"):
            for note in notes:
                widgets.warn(note)


def _listed(planned: PlannedDay, table: report.Table) -> None:
    widgets.section(f"{table.title} ({len(table.rows):,})")
    is_long, key = len(table.rows) > _MOST_PROSE_ROWS, f"rows-{widgets.key_of(table.title)}"
    if table.title == LEFT_OUT_TITLE:  # they are no orders, though one may share an order's id
        (partial(widgets.table, height=400) if is_long else widgets.prose_table)(table.filled())
    elif is_long:
        picking.order_grid(planned, table.filled(), key, 400)
    else:
        picking.order_rows(planned, table.filled(), key)
