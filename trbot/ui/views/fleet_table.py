"""The table with a row for each kind of vehicle. A planner with one kind does not see it."""

from functools import partial
from typing import Any

import streamlit as st

from trbot.scenario import SETTINGS, Scenario
from trbot.spreadsheets.typed_fields import typed_form
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.views.editable_grid import GridColumn, button_column, editable_grid
from trbot.ui.views.field_widgets import label_of
from trbot.ui.work import setting_edits
from trbot.ui.work.workspace import Workspace

# The settings in which kinds differ most, under titles that fit a column. The cards below the table hold them all.
_TITLES = {
    "vehicle_name": "Kind",
    "trucks": "How many",
    "depot_name": "Depot",
    "start": "Starts",
    "shift_h": "Shift (h)",
    "truck_capacity_kg": "Load (kg)",
    "truck_volume_m3": "Volume (m³)",
    "reloads": "Reloads",
    "robots_per_truck": "Robots each",
    "robot_parcels": "Compartments",
    "truck_hour_cost": "Per hour",
    "truck_day_cost": "Per day",
}
_CHOSEN = "chosen-kind"


def chosen_kind(workspace: Workspace) -> int:
    """The index of the kind whose settings the cards show."""
    return min(int(st.session_state.get(_CHOSEN, 0)), len(workspace.scenario.settings.kinds) - 1)


def add_kind(workspace: Workspace, **fields: Any) -> None:
    """Add a kind of vehicle, and show its settings."""
    _choose(setting_edits.add_kind(workspace, **fields))


def add_kind_button(workspace: Workspace) -> None:
    """A button that adds a row to the table."""
    about = "For a mixed fleet: another size, shift, depot or robot model"
    widgets.action("Add a kind of vehicle", partial(add_kind, workspace), icon=":material/add:", help=about)


def fleet_table(workspace: Workspace) -> None:
    """Draw the table, and the choice of the kind to edit in full, if there are several kinds."""
    scenario, chosen = workspace.scenario, chosen_kind(workspace)
    kinds = scenario.settings.kinds
    if len(kinds) == 1:
        return
    remove = partial(session.attempt, setting_edits.remove_kind, workspace)
    columns = {"delete": button_column("delete-kind", ["delete"] * len(kinds), remove)}
    columns |= {name: _column(scenario, name) for name in _TITLES if name != "depot_name" or scenario.other_depots}
    with st.container(gap="xsmall"):
        widgets.note("The plan chooses which of these go out. Double-click a cell to edit it.")
        editable_grid(workspace, "fleet", columns, partial(setting_edits.change_kinds, workspace), height="content")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.html('<b class="trbot-lead">All settings of</b>', width="content")
            for index, kind in enumerate(kinds):
                st.button(
                    literal(kind.vehicle_name),
                    key=f"kind-{index}",
                    type="primary" if index == chosen else "secondary",
                    on_click=_choose,
                    args=[index],
                )


def _choose(kind: int) -> None:
    st.session_state[_CHOSEN] = kind


def _column(scenario: Scenario, name: str) -> GridColumn:
    spec, kinds = SETTINGS[name], scenario.settings.kinds
    if name == "depot_name":
        depots = [depot.name for depot in scenario.depots]
        config = st.column_config.SelectboxColumn(_TITLES[name], options=depots, required=True)
        return GridColumn([depots[scenario.depot_of(kind)] for kind in kinds], config)
    config = st.column_config.TextColumn(_TITLES[name], help=label_of(spec, scenario.settings.currency))
    return GridColumn([typed_form(spec, getattr(kind, name)) or spec.none_label for kind in kinds], config)
