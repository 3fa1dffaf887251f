"""Asking what if."""

import streamlit as st

from trbot.ui import widgets
from trbot.ui.shell import link_to, page
from trbot.ui.views import kept, whatif

QUESTIONS = {
    "Trucks and stops": whatif.trucks_and_stops,
    "Are robots worth it?": whatif.robots_worth_it,
    "Robots and drivers": whatif.other_settings,
    "Trucks × stops": whatif.heat_map,
    "Compare kept plans": kept.side_by_side,
}

with page("What if") as desk:
    with widgets.heading("What if", "Plan the same day many times over, and see what makes a difference."):
        if not desk.scenario.orders:
            link_to("Orders and stops", "Add some orders first")
        whatif.effort_choice()
    tabs = st.tabs(list(QUESTIONS), key="question", on_change="rerun")
    for tab, show in zip(tabs, QUESTIONS.values(), strict=True):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                show(desk)
