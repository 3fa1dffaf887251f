"""Studies as plain dictionaries, in format version 2. The scenario is kept beside them, not in them."""

from dataclasses import asdict, replace
from typing import Any

from trbot.errors import InputError
from trbot.model.documents import Document, plan_from_dict, plan_to_dict
from trbot.scenario import Scenario, StopSite
from trbot.scenario.clock import HOUR
from trbot.study.advice import with_advice
from trbot.study.axes import scenario_at
from trbot.study.pin_prices import PinPrice
from trbot.study.results import Point, Sweep
from trbot.study.stop_study import KerbUse, StopStudy

Study = Sweep | StopStudy

VERSION = 2
_OF_A_POINT = (
    "cost",
    "penalty",
    "by_courier",
    "lateness",
    "late_orders",
    "on_time",
    "target",
    "finish",
    "seconds_to_best",
)
_OF_A_SWEEP = ("advice", "fraction", "stopped", "noise", "kind")
_OF_A_STOP_STUDY = ("days", "drawn", "kept_count", "extra_cost", "extra_unserved", "fraction", "stopped")


def study_to_dict(study: Study) -> Document:
    """What a study's file holds."""
    if isinstance(study, StopStudy):
        kerbs = [asdict(kerb) for kerb in study.kerbs]
        return {"format": "trbot-stops", "version": VERSION, "kerbs": kerbs, **_picked(study, _OF_A_STOP_STUDY)}
    return {
        "format": "trbot-sweep",
        "version": VERSION,
        "axes": [[name, list(values)] for name, values in study.axes.items()],
        "points": [{"values": dict(point.values), **_point_to_dict(point)} for point in study.points],
        "recommended": study.recommended and dict(study.recommended.values),
        **_picked(study, _OF_A_SWEEP),
    }


def study_from_dict(document: Any, scenario: Scenario) -> Study:
    """A kept study of any version. `scenario` is the one that it was run on."""
    try:
        if document["version"] > VERSION:
            raise InputError("The study was kept by a newer trbot. Upgrade trbot, or run the study again.")
        if document["format"] == "trbot-stops":
            return _stop_study(document, scenario)
        return _sweep(document, scenario) if document["version"] > 1 else _sweep_of_version_1(document, scenario)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError("The kept study is damaged. Run it again.") from error


def _picked(source: object, names: tuple[str, ...]) -> Document:
    return {name: getattr(source, name) for name in names}


def _point_to_dict(point: Point) -> Document:
    permitted = sorted(point.scenario.driver_orders)
    pins = {"pin_price": asdict(point.pin_price)} if point.pin_price else {}
    return {"plan": plan_to_dict(point.plan), "driver_orders": permitted, **pins, **_picked(point, _OF_A_POINT)}


def _point_fields(entry: Document, scenario: Scenario) -> Document:
    return {
        "scenario": replace(scenario, driver_orders=frozenset(entry["driver_orders"])),
        "plan": plan_from_dict(entry["plan"]),
        "pin_price": PinPrice(**entry["pin_price"]) if "pin_price" in entry else None,
        **{name: entry[name] for name in _OF_A_POINT},
    }


def _sweep(document: Document, scenario: Scenario) -> Sweep:
    if document["format"] != "trbot-sweep":
        raise ValueError(document["format"])
    points = tuple(
        Point(values=entry["values"], **_point_fields(entry, scenario_at(scenario, entry["values"], document["kind"])))
        for entry in document["points"]
    )
    return Sweep(
        scenario=scenario,
        axes={name: tuple(values) for name, values in document["axes"]},
        points=points,
        recommended=next((point for point in points if point.values == document["recommended"]), None),
        **{name: document[name] for name in _OF_A_SWEEP},
    )


def _sweep_of_version_1(document: Document, scenario: Scenario) -> Sweep:
    """Its costs held the price of lateness, which now stands apart. Advice that quotes such costs is given anew."""
    points = [_point_of_version_1(entry, scenario) for entry in document["points"]]
    sweep = _sweep(document | {"points": points, "noise": None, "kind": 0}, scenario)
    return with_advice(sweep) if any(point.penalty for point in sweep.points) else sweep


def _point_of_version_1(entry: Document, scenario: Scenario) -> Document:
    penalty = entry["lateness"] / HOUR * scenario.settings.lateness_hour_cost
    return entry | {
        "cost": entry["plan"]["cost"] - penalty,
        "penalty": penalty,
        "by_courier": 0,
        "on_time": None,
        "target": 0,
    }


def _stop_study(document: Document, scenario: Scenario) -> StopStudy:
    kerbs = tuple(KerbUse(**entry | {"site": StopSite(**entry["site"])}) for entry in document["kerbs"])
    return StopStudy(scenario=scenario, kerbs=kerbs, **{name: document[name] for name in _OF_A_STOP_STUDY})
