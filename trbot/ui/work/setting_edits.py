"""Edits of the settings and of the fleet table, each as one undo step."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from trbot import scenario as scenarios
from trbot.scenario import SETTINGS, Scenario, Settings
from trbot.spreadsheets.typed_fields import parse_field
from trbot.ui.work.workspace import Workspace

_CASE_GROUP = "Business case"  # what robots cost to own is in no plan
# These say what day it is and what the fleet consists of, so no default can stand in for them.
_KEPT_BY_RESTORE = ("stop_count", "date", "vehicle_name", "depot_name", "other_kinds")


def set_setting(workspace: Workspace, name: str, value: Any, kind: int = 0) -> None:
    """Change one setting. One that each kind of vehicle has for itself changes in the kind with this index."""

    def change(scenario: Scenario) -> Scenario:
        if SETTINGS[name].per_kind:
            return scenarios.change_kind(scenario, kind, **{name: value})
        return replace(scenario, settings=replace(scenario.settings, **{name: value}))

    workspace.edit(f"the change to “{SETTINGS[name].label}”", change, keeps_plan=SETTINGS[name].group == _CASE_GROUP)


def change_kinds(workspace: Workspace, cells: Mapping[int, Mapping[str, Any]]) -> None:
    """Apply what was typed into the fleet table, all or none: text by setting, for each kind's index."""

    def change(scenario: Scenario) -> Scenario:
        currency = scenario.settings.currency
        for kind, typed in cells.items():
            fields = {name: parse_field(SETTINGS[name], text or "", currency) for name, text in typed.items()}
            scenario = scenarios.change_kind(scenario, kind, **fields)
        return scenario

    workspace.edit("editing the fleet table", change)


def add_kind(workspace: Workspace, **fields: Any) -> int:
    """Add a kind of vehicle like the first, but for `fields`. Returns its index."""
    with workspace.lock:
        workspace.edit("adding a kind of vehicle", lambda scenario: scenarios.add_kind(scenario, **fields))
        return len(workspace.scenario.settings.kinds) - 1


def remove_kind(workspace: Workspace, kind: int) -> None:
    """Delete the kind of vehicle with this index."""
    workspace.edit("deleting a kind of vehicle", lambda scenario: scenarios.remove_kind(scenario, kind))


def restore_defaults(workspace: Workspace) -> None:
    """Put the day's settings and the first kind's back to their defaults. Other kinds stay as they are."""

    def change(scenario: Scenario) -> Scenario:
        kept = {name: getattr(scenario.settings, name) for name in _KEPT_BY_RESTORE}
        return replace(scenario, settings=Settings(**kept), predates_rules=False)

    workspace.edit("restoring the defaults", change)


def take_new_defaults(workspace: Workspace) -> None:
    """Switch on the rules that a day saved in format version 1 lacks."""
    workspace.edit("taking the new defaults", scenarios.adopt_new_defaults)


def decline_new_defaults(workspace: Workspace) -> None:
    """Keep the settings of a day saved in format version 1, and stop offering the new defaults."""
    workspace.edit("declining the new defaults", lambda scenario: replace(scenario, predates_rules=False))
