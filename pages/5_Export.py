"""Handing the plan over, and saving the work."""

import streamlit as st

from trbot.report import headline
from trbot.ui import widgets
from trbot.ui.shell import link_to, page
from trbot.ui.views import file_transfer
from trbot.ui.views.stored_work import stored_work

GROUPS = {
    "For the road": ["drivers.zip", "drivers.pdf", "arrivals.csv"],
    "To read and print": ["report.pdf", "map.html", "map.png", "map.svg"],
    "For other programs": ["schedule.xlsx", "schedule.csv", "schedule-stops.csv", "routes.geojson", "routes.gpx"],
}

with page("Export") as workspace:
    planned = workspace.planned
    with widgets.heading("Export", headline(planned) if planned else "There is no plan to export yet."):
        if planned:
            truck = file_transfer.truck_choice(planned)
        else:
            link_to("Plan", "Go to the plan")
    if planned:
        file_transfer.cautions(workspace, planned)
    lists, preview = st.columns([3, 2])
    with lists, st.grid(2, min_column_width=330):
        if planned:
            for title, filenames in GROUPS.items():
                with st.container(key=f"card-{title}", border=True, height="stretch", gap=12):
                    widgets.group_title(title)
                    file_transfer.exports(workspace, planned, truck, filenames)
                    if "report.pdf" in filenames:
                        file_transfer.case_export(workspace)
        with st.container(key="card-save", border=True, height="stretch", gap=12):
            widgets.group_title("To carry on later")
            widgets.section("Save the scenario", "Streets, orders, settings, the plan and kept plans, in one file.")
            file_transfer.save_scenario(workspace)
            widgets.group_title("From earlier")
            file_transfer.open_scenario(workspace)
            stored_work(workspace)
    if planned:
        with preview, st.container(key="fill-preview", height=600, border=True):
            widgets.group_title("The printed map")
            file_transfer.preview(planned, truck)
