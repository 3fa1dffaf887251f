"""Placing depots, orders, stops and closures."""

import streamlit as st

from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import editor, importing, place_tables, plan_panels
from trbot.ui.views.inspector import inspector
from trbot.ui.work.marks import marks_of

with page("Orders and stops") as workspace:
    marks = marks_of(workspace)
    with widgets.heading("Orders and stops", "Import your spreadsheet, or edit on the map."):
        with st.container(width="content", horizontal=True, gap="xsmall"):
            place_tables.problems(marks)
        editor.gcj02_switch(workspace)
        editor.routes_switch(workspace)
        importing.import_buttons(workspace)
        importing.scatter_button(workspace)
        plan_panels.plan_button(workspace)
    map_side, table_side = st.columns(2, gap=12)
    with map_side:
        editor.editor_map(workspace, marks)
    with table_side, st.container(key="fill-places", height=600, border=False, gap=None):
        with st.container():
            if (chosen := editor.selected()) and chosen in marks:
                inspector(workspace, marks[chosen])
        place_tables.tables(workspace, marks)
