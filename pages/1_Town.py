"""Choosing the streets."""

import streamlit as st

from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import file_transfer, town_picker

with page("Town") as workspace:
    with widgets.heading("Town", "Get the streets of the area where you deliver."):
        town_picker.backdrop(workspace)
        with st.popover("Open a saved scenario", icon=":material/folder_open:"):
            file_transfer.open_scenario(workspace)
        town_picker.onward(workspace)
    with st.container(horizontal=True):
        with st.container(width=440), st.container(key="fill-town", height=600, border=True):
            with st.container(gap="xsmall"):
                town_picker.summary(workspace)
            town_picker.sources(workspace)
        with st.container():
            town_picker.town_map(workspace)
