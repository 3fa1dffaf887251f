"""The fleet and the costs as a planner types them."""

from dataclasses import replace
from typing import Any

from trbot.errors import InputError
from trbot.scenario import RANGES, Settings, format_clock, parse_clock, parse_number, parse_weight
from trbot.ui.work.workspace import Workspace


def set_setting(workspace: Workspace, name: str, value: Any) -> None:
    label = f"changing {RANGES[name].label.lower()}" if name in RANGES else "changing a setting"
    workspace.edit(label, lambda scenario: replace(scenario, settings=replace(scenario.settings, **{name: value})))


def set_typed(workspace: Workspace, name: str, text: str) -> None:
    set_setting(workspace, name, _read(name, text, workspace.scenario.settings))


def restore_defaults(workspace: Workspace) -> None:
    workspace.edit(
        "restoring the defaults", lambda now: replace(now, settings=Settings(stop_count=now.settings.stop_count))
    )


def typed_form(settings: Settings, name: str) -> str:
    """Text that reads back as the same value."""
    value = getattr(settings, name)
    return format_clock(value) if name == "start" else number_text(value)


def number_text(value: float) -> str:
    text = f"{value:.12g}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text  # 1.125 could also mean 1125


def unit_of(settings: Settings, name: str) -> str:
    return "" if name == "start" else RANGES[name].unit.format(currency=settings.currency)


def _read(name: str, text: str, settings: Settings) -> float:
    allowed, unit = RANGES[name], unit_of(settings, name)
    if name == "start":
        start = parse_clock(text)
        if start is None or start > allowed.high:
            raise InputError(f"{allowed.label} needs a time of day, such as 08:00.")
        return start
    bare = text.strip().removesuffix(unit).removeprefix(settings.currency).removesuffix(settings.currency).strip()
    if not bare:
        raise InputError(f"{allowed.label} needs a number.")
    value = parse_weight(text) if unit == "kg" else parse_number(bare)
    if not allowed.low <= value <= allowed.high:
        raise InputError(
            f"{allowed.label} must be from {allowed.low:,.10g} to {allowed.high:,.10g} {unit}".strip() + "."
        )
    return value
