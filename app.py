"""The first screen: the plan."""

import streamlit as st

from trbot.ui.shell import page
from trbot.ui.views import picking, plan_cards, plan_changes_view, plan_panels, plan_tabs
from trbot.ui.views.defaults_offer import defaults_offer
from trbot.ui.views.plan_figures import figures

with page("Plan") as workspace, st.container(key="plan", horizontal=True, gap=12):
    planned = workspace.planned
    with st.container(key="controls", width=284), st.container(key="fill-controls", height=600, border=True, gap=10):
        with st.container(gap="xsmall"):
            if planned:
                picking.search_box(planned)
        if planned and (picked := picking.picked(planned)).ids:
            with st.container(key="picked", gap=10):
                plan_cards.card(workspace, planned, picked)
                if not workspace.step.is_planned or workspace.running("plan"):
                    plan_panels.search(workspace)
                plan_changes_view.what_changed(workspace)
                plan_changes_view.alternative(workspace)
        else:
            plan_panels.sliders(workspace)
            with st.container(gap="xsmall"):
                plan_panels.search(workspace)
                plan_changes_view.what_changed(workspace)
                plan_changes_view.alternative(workspace)
            with st.container(gap="xsmall"):
                defaults_offer(workspace)
                plan_panels.notes(workspace)
                if planned:
                    plan_changes_view.pins(workspace, planned)
                plan_panels.keep(workspace)
            plan_panels.invitation(workspace)
    with st.container(key="results", gap="xsmall"):
        if planned:
            plan_tabs.tabs(workspace, planned)
        else:
            plan_tabs.nothing_yet(workspace)
    if planned:
        with st.container(key="figures", width=224), st.container(key="fill-figures", height=600, border=True):
            figures(workspace, planned)
