"""Handing the plan over, and saving the work."""

import streamlit as st

from trbot.report import headline
from trbot.ui import widgets
from trbot.ui.shell import link_to, page
from trbot.ui.views import files

GROUPS = {
    "To read and print": ["report.pdf", "map.html", "map.png", "map.svg"],
    "For other programs": ["schedule.xlsx", "schedule.csv", "schedule-stops.csv", "routes.geojson", "routes.gpx"],
}

with page("Export") as desk:
    planned = desk.planned
    with widgets.heading("Export", headline(planned) if planned else "There is no plan to export yet."):
        if planned:
            truck = files.truck_choice(planned)
        else:
            link_to("Plan", "Go to the plan")
    if planned:
        files.cautions(desk, planned)
    with st.grid(3, min_column_width=340):
        if planned:
            for title, filenames in GROUPS.items():
                with st.container(key=f"card-{title}", border=True, height="stretch"):
                    widgets.group_title(title)
                    files.exports(desk, planned, truck, filenames)
        with st.container(key="card-scenario", border=True, height="stretch"):
            widgets.group_title("To carry on later")
            widgets.section(
                "Scenario", "One file with the streets, orders, settings and plan. It opens on any computer."
            )
            files.save_scenario(desk)
            files.open_scenario(desk)
