"""Sweeps and comparisons as plain dictionaries, format version 1. The scenario is kept beside them, not in them."""

from dataclasses import replace
from typing import Any

from trbot.errors import InputError
from trbot.model.documents import Document, plan_from_dict, plan_to_dict
from trbot.scenario import Scenario
from trbot.study.modes import scenario_in
from trbot.study.results import Comparison, Mode, Outcome, Point, Sweep
from trbot.study.sweeps import scenario_at

VERSION = 1
_FIGURES = ("lateness", "late_orders", "finish", "seconds_to_best", "comparable_cost")
_OF_A_SWEEP = ("advice", "fraction", "stopped")
_OF_A_COMPARISON = ("saving", "break_even", "verdict", "fraction", "stopped")


def study_to_dict(study: Sweep | Comparison) -> Document:
    if isinstance(study, Comparison):
        modes = [{"name": mode.name, **_outcome_to_dict(mode)} for mode in study.modes]
        return {"format": "trbot-comparison", "version": VERSION, "modes": modes, **_picked(study, _OF_A_COMPARISON)}
    return {
        "format": "trbot-sweep",
        "version": VERSION,
        "axes": [[name, list(values)] for name, values in study.axes.items()],
        "points": [{"values": dict(point.values), **_outcome_to_dict(point)} for point in study.points],
        "recommended": study.recommended and dict(study.recommended.values),
        **_picked(study, _OF_A_SWEEP),
    }


def study_from_dict(document: Any, scenario: Scenario) -> Sweep | Comparison:
    """`scenario` is the one that the study was run on."""
    try:
        if document["version"] > VERSION:
            raise InputError("The study was kept by a newer trbot. Upgrade trbot, or run the study again.")
        if document["format"] == "trbot-sweep":
            return _sweep(document, scenario)
        return _comparison(document, scenario)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError("The kept study is damaged. Run it again.") from error


def _picked(source: object, names: tuple[str, ...]) -> Document:
    return {name: getattr(source, name) for name in names}


def _outcome_to_dict(outcome: Outcome) -> Document:
    permitted = sorted(outcome.scenario.driver_orders)
    return {"plan": plan_to_dict(outcome.plan), "driver_orders": permitted, **_picked(outcome, _FIGURES)}


def _outcome_fields(entry: Document, scenario: Scenario) -> Document:
    return {
        "scenario": replace(scenario, driver_orders=frozenset(entry["driver_orders"])),
        "plan": plan_from_dict(entry["plan"]),
        **{name: entry[name] for name in _FIGURES},
    }


def _sweep(document: Document, scenario: Scenario) -> Sweep:
    points = tuple(
        Point(values=entry["values"], **_outcome_fields(entry, scenario_at(scenario, entry["values"])))
        for entry in document["points"]
    )
    return Sweep(
        scenario=scenario,
        axes={name: tuple(values) for name, values in document["axes"]},
        points=points,
        recommended=next((point for point in points if point.values == document["recommended"]), None),
        **{name: document[name] for name in _OF_A_SWEEP},
    )


def _comparison(document: Document, scenario: Scenario) -> Comparison:
    modes = tuple(
        Mode(name=entry["name"], **_outcome_fields(entry, scenario_in(scenario, entry["name"])))
        for entry in document["modes"]
    )
    return Comparison(scenario=scenario, modes=modes, **{name: document[name] for name in _OF_A_COMPARISON})
