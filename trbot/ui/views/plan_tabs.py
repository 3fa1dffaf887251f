"""The ways to read a plan: its map, its timeline and its tables."""

import streamlit as st

from trbot import report
from trbot.report import charts, html_text
from trbot.report.formatting import counted
from trbot.report.palette import ink_on
from trbot.report.tours import Call, Event, Tour, tours
from trbot.scenario import PlannedDay
from trbot.ui import maps, session, widgets
from trbot.ui.shell import link_to
from trbot.ui.work.workspace import Workspace

_MOST_PILLS = 8  # more trucks than this are chosen from a list


def tabs(workspace: Workspace, planned: PlannedDay) -> None:
    """Only the open tab is worked out. The map is always there, so that it keeps its pan and zoom."""
    readers = {"Timeline": _timeline, "Trucks": _trucks, "Orders": _orders, "Costs": _costs, "Problems": _problems}
    map_tab, *other_tabs = st.tabs(["Map", *readers], key="reading", on_change="rerun")
    with map_tab:
        is_being_adjusted = workspace.running("plan") and planned.scenario.orders == workspace.scenario.orders
        maps.plan_map(planned, workspace.backdrop, "plan-map", faded=workspace.is_stale and not is_being_adjusted)
    for tab, (name, read) in zip(other_tabs, readers.items(), strict=True):
        if tab.open:
            with tab, st.container(key=f"fill-{name}", height=500, border=False):
                read(planned)


def nothing_yet(workspace: Workspace) -> None:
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


def _one_truck(planned: PlannedDay, key: str, *, or_all: bool) -> int | None:
    trucks: dict[str, int | None] = {"All trucks": None} if or_all else {}
    trucks |= {f"Truck {number}": number for number in range(1, len(planned.plan.routes) + 1)}
    names = list(trucks)
    if len(planned.plan.routes) > _MOST_PILLS:
        return trucks[st.selectbox("Truck", names, key=f"{key}-list", label_visibility="collapsed", width=180)]
    return trucks[st.pills("Truck", names, default=names[0], required=True, key=key, label_visibility="collapsed")]


def _timeline(planned: PlannedDay) -> None:
    truck = _one_truck(planned, "timeline-truck", or_all=True)
    widgets.chart(charts.gantt(planned, truck=truck, dark=session.is_dark()), "gantt")


def _trucks(planned: PlannedDay) -> None:
    if not planned.plan.routes:
        widgets.note("No truck leaves the depot.")
        return
    widgets.table(report.truck_table(planned))
    (tour,) = tours(planned, _one_truck(planned, "stops-truck", or_all=False))
    head = "".join(f"<th>{title}</th>" for title in ("Stop", "Place", "Arrive", "Leave", "What happens, in order"))
    rows = "".join(_stop_row(planned, tour, call) for call in tour.calls)
    st.html(f'<table class="trbot-prose trbot-stops"><tr>{head}</tr>{rows}</table>')


def _stop_row(planned: PlannedDay, tour: Tour, call: Call) -> str:
    """A stop, with the badge that it has on the map."""
    colour, clock = report.truck_colour(tour.number, session.is_dark()), planned.day.clock
    badge = f'<b class="trbot-badge" style="background:{colour};color:{ink_on(colour)}">{call.number}</b>'
    drive = f"<small>after {report.kilometres(call.drive.metres)}</small>" if call.drive else ""
    cells = (
        badge if call.number else "Depot",
        html_text(call.place) + drive,
        "" if call is tour.calls[0] else clock(call.arrive),
        "" if call is tour.calls[-1] else clock(call.leave),
        " ".join(map(_task, tour.events[call])),
    )
    return f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"


def _task(event: Event) -> str:
    courier, order = event.drop.courier, event.drop.order.id
    look, text = {
        "launch": ("out", f"{courier} takes {order}"),
        "collect": ("back", f"{courier} is back"),
        "hand over": ("out", f"Driver delivers {order}"),
    }[event.action]
    return f'<span class="trbot-task trbot-task-{look}">{html_text(text)}</span>'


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
        widgets.prose_table(_filled(table))
    if not tables:
        st.success("Every order is served within its window.", icon=":material/check_circle:")
