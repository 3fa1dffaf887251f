"""The first screen: the plan."""

import streamlit as st

from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import plan

with page("Plan") as desk, st.container(horizontal=True):
    planned = desk.planned
    with st.container(key="controls", width=272), st.container(key="fill-controls", height=600, border=True):
        widgets.section("The fleet", "Move a slider to plan the day again.")
        plan.sliders(desk)
        with st.container(gap="xsmall"):
            plan.search(desk)
            plan.keep(desk)
        plan.notes(desk)
    with st.container(key="results", gap="xxsmall"):
        if planned:
            plan.figures(desk, planned)
            plan.readings(desk, planned)
        else:
            plan.nothing_yet(desk)
