"""Asking what if."""

import streamlit as st

from trbot.ui.shell import page
from trbot.ui.views import kept_plans, kerb_view, whatif

QUESTIONS = {
    "Trucks and stops": whatif.trucks_and_stops,
    "Where to stop": kerb_view.where_to_stop,
    "On time": whatif.on_time_target,
    "Other settings": whatif.other_settings,
    "Heat map": whatif.heat_map,
    "Compare kept plans": kept_plans.side_by_side,
}

with page("What if") as workspace, st.container(key="questions"):
    tabs = st.tabs(list(QUESTIONS), key="question", on_change="rerun")
    for tab, show in zip(tabs, QUESTIONS.values(), strict=True):
        if tab.open:
            with tab, st.container(horizontal=True, gap=12):
                show(workspace)
