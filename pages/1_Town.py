"""Choosing the streets."""

import streamlit as st

from trbot.ui import maps, widgets
from trbot.ui.shell import page
from trbot.ui.views import files, town

with page("Town") as desk:
    with widgets.heading("Town", "Get the streets of the area where you deliver."):
        town.backdrop(desk)
        with st.popover("Open a saved scenario", icon=":material/folder_open:"):
            files.open_scenario(desk)
        town.onward(desk)
    with st.container(horizontal=True):
        with st.container(width=440), st.container(key="fill-town", height=600, border=True):
            with st.container(gap="xsmall"):
                town.summary(desk)
            town.sources(desk)
        with st.container():
            maps.show_map(desk.scenario.town, desk.backdrop, "town-map")
