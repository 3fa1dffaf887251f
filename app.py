"""The first screen: the plan."""

import streamlit as st

from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import plan, readings

with page("Plan") as desk, st.container(key="plan", horizontal=True, gap=12):
    planned = desk.planned
    with st.container(key="controls", width=264), st.container(key="fill-controls", height=600, border=True, gap=10):
        widgets.section("The fleet", "Move a slider to plan the day again.")
        plan.sliders(desk)
        with st.container(gap="xsmall"):
            plan.search(desk)
            plan.keep(desk)
        with st.container(gap="xsmall"):
            plan.notes(desk)
        plan.invitation(desk)
    with st.container(key="results", gap="xsmall"):
        if planned:
            readings.readings(desk, planned)
        else:
            readings.nothing_yet(desk)
    if planned:
        with st.container(key="figures", width=224), st.container(key="fill-figures", height=600, border=True):
            plan.figures(desk, planned)
