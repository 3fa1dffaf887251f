"""The form of all settings: a card for each group that `SETTINGS` declares, and the check at its foot."""

from dataclasses import replace
from functools import partial

import streamlit as st

from trbot.report import html_text
from trbot.report.formatting import counted
from trbot.scenario import SETTING_GROUPS, SETTINGS, FieldSpec, Scenario
from trbot.ui import session, widgets
from trbot.ui.views.field_widgets import declared_field
from trbot.ui.work.fit import findings
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.workspace import Workspace

_COLUMNS = 3
_CARD_ROWS = 3  # the height of a card's heading and of its fold, in fields
_EDITED_ELSEWHERE = ("stop_count",)  # beside the stops, and by a slider


def cards(workspace: Workspace, kind: int) -> None:
    """Draw every setting, those of the kind with this index among them. Each card goes to the shortest column."""
    grid = st.grid(_COLUMNS, min_column_width=340, gap=12)
    columns, heights = [grid.container(gap=12) for _ in range(_COLUMNS)], [0] * _COLUMNS
    for group in SETTING_GROUPS:
        specs = [spec for name, spec in SETTINGS.items() if spec.group == group and name not in _EDITED_ELSEWHERE]
        shortest = heights.index(min(heights))
        heights[shortest] += _CARD_ROWS + sum(not spec.advanced for spec in specs)
        with columns[shortest]:
            _card(workspace, group, specs, kind)


def fit(workspace: Workspace) -> None:
    """Draw what can be said of the fleet and the orders without planning."""
    items = [
        f'<li class="trbot-{"trouble" if found.is_trouble else "fine"}">{html_text(found.text)}</li>'
        for found in findings(workspace.scenario)
    ]
    if items:
        with st.container(key="card-fit", border=True, gap="xsmall"):
            widgets.section(f"How this fits your {counted(len(workspace.scenario.orders), 'order')}")
            st.html(f'<ul class="trbot-findings">{"".join(items)}</ul>')


def _card(workspace: Workspace, group: str, specs: list[FieldSpec], kind: int) -> None:
    scenario = workspace.scenario
    kinds, title = scenario.settings.kinds, group
    if len(kinds) > 1 and any(spec.per_kind for spec in specs):
        title = f"{group}: {kinds[kind].vehicle_name}"
        specs = [spec if spec.per_kind else replace(spec, label=f"{spec.label}, all kinds") for spec in specs]
    folded = [spec for spec in specs if _is_folded(spec, scenario)]
    with st.container(key=f"card-settings-{group}", border=True, gap="xxsmall"):
        widgets.section(title, SETTING_GROUPS[group])
        for spec in specs:
            if spec not in folded:
                _field(workspace, spec, kind)
        if folded:
            label = f"{len(folded)} more" if len(folded) < len(specs) else counted(len(folded), "setting")
            with st.expander(label, key=f"more-{group}", type="compact"), st.container(gap="xxsmall"):
                for spec in folded:
                    _field(workspace, spec, kind)


def _is_folded(spec: FieldSpec, scenario: Scenario) -> bool:
    """An advanced setting comes into sight once the planner's other choices make it matter."""
    matters = {"depot_name": bool(scenario.other_depots), "lateness_hour_cost": scenario.settings.windows == "priced"}
    return spec.advanced and not matters.get(spec.name, False)


def _field(workspace: Workspace, spec: FieldSpec, kind: int) -> None:
    scenario, name = workspace.scenario, spec.name
    settings, kind = scenario.settings, kind if spec.per_kind else 0
    value = getattr(settings.kinds[kind] if spec.per_kind else settings, name)
    if name == "depot_name":
        names = {depot.name: depot.name for depot in scenario.depots}
        spec = replace(spec, type="choice", choices=names, help="Add depots under Orders and stops.")
        value = scenario.depots[scenario.depot_of(settings.kinds[kind])].name
    key = f"set-{name}" + (f"-{kind}" if kind else "")
    declared_field(spec, key, value, partial(set_setting, workspace, name, kind=kind), settings.currency, key)
    session.show_refusal(key)
