"""What a version 1 scenario means, and the one step from there to today's defaults."""

from dataclasses import dataclass, replace
from typing import Any

from trbot.scenario.definition import Scenario
from trbot.scenario.settings import SETTINGS, Settings

VERSION_1_SETTINGS: dict[str, Any] = {
    name: spec.version_1 for name, spec in SETTINGS.items() if spec.version_1 is not ...
}


@dataclass(frozen=True)
class SettingChange:
    """One setting that the new defaults change. `before` and `after` are worded with their units."""

    name: str
    label: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.label}: {self.before} → {self.after}"


def new_defaults(settings: Settings) -> tuple[Settings, tuple[SettingChange, ...]]:
    """The settings with today's default wherever they still have version 1's value, and the list of those changes.

    What the planner chose stays: their own time to park, and their own price for lateness with `windows` priced.
    """
    changes = {
        name: SETTINGS[name].default for name, old in VERSION_1_SETTINGS.items() if getattr(settings, name) == old
    }
    if settings.lateness_hour_cost != SETTINGS["lateness_hour_cost"].default:
        changes.pop("windows", None)
    listed = tuple(
        SettingChange(name, spec.label, *(spec.text(value, settings.currency) for value in values))
        for name, spec in SETTINGS.items()
        if name in changes and (values := (getattr(settings, name), changes[name]))
    )
    return replace(settings, **changes), listed


def adopt_new_defaults(scenario: Scenario) -> Scenario:
    """The scenario with the settings of `new_defaults`, and no longer marked as predating the rules."""
    return replace(scenario, settings=new_defaults(scenario.settings)[0], predates_rules=False)
