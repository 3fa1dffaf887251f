"""A case as a plain dictionary. The planner's scenario is kept beside it, not in it.

Version 1 is the "trbot-comparison" of one day that came before the case. It opens as a case with its own verdict.
"""

import re
from dataclasses import replace
from typing import Any, get_type_hints

import msgspec

from trbot.case.day_results import DayResult, Shift, WayResult
from trbot.case.whole_case import Case, WayPlan
from trbot.case.working_ways import WAYS
from trbot.errors import InputError
from trbot.model.documents import Document, plan_from_dict, plan_to_dict
from trbot.scenario import SETTINGS, Scenario, scenario_from_dict, scenario_to_dict

FORMAT, VERSION = "trbot-comparison", 2

_PLAIN_FIELDS = {name: kind for name, kind in get_type_hints(Case).items() if name not in ("scenario", "plans")}


def case_to_dict(case: Case) -> Document:
    """Everything but `case.scenario`, ready for JSON."""
    plans = {
        way: {"scenario": scenario_to_dict(scenario), "plan": plan_to_dict(plan)}
        for way, (scenario, plan) in case.plans.items()
    }
    plain = {name: msgspec.to_builtins(getattr(case, name)) for name in _PLAIN_FIELDS}
    return {"format": FORMAT, "version": VERSION, **plain, "plans": plans}


def case_from_dict(document: Any, scenario: Scenario) -> Case:
    """The case of version 1 or 2 that was made for `scenario`. One that was kept unfinished counts as stopped."""
    try:
        if document["version"] > VERSION:
            raise InputError("The comparison was kept by a newer trbot. Upgrade trbot, or compare again.")
        case = _from_version_1(document, scenario) if document["version"] == 1 else _from_version_2(document, scenario)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, msgspec.ValidationError) as error:
        raise InputError("The kept comparison is damaged. Compare again.") from error
    return case.cut_short()


def _from_version_2(document: Document, scenario: Scenario) -> Case:
    plans = {
        way: WayPlan(scenario_from_dict(entry["scenario"], scenario.town), plan_from_dict(entry["plan"]))
        for way, entry in document["plans"].items()
    }
    plain = {name: msgspec.convert(document[name], kind) for name, kind in _PLAIN_FIELDS.items() if name in document}
    return Case(scenario=scenario, plans=plans, **plain)


def _from_version_1(document: Document, scenario: Scenario) -> Case:
    """Its costs stay as they were shown, with the price of lateness in them. A stopped one may lack some ways."""
    plans = {
        entry["name"].replace("mixed", "best"): WayPlan(_version_1_way(scenario, entry), plan_from_dict(entry["plan"]))
        for entry in document["modes"]
    }
    results = {way: _version_1_result(way_plan) for way, way_plan in plans.items()}
    days = []
    if results.keys() == WAYS.keys():
        ways: Document = {"mix": results["best"], **results}
        days.append(DayResult(number=1, label="Your day", orders=len(scenario.orders), **ways))
    verdict = re.sub(r"; you have set (.+?)\.(?= |$)", r", against the \1 assumed.", document["verdict"])
    costs = ", ".join(f"{WAYS[way]} {result.cost:,.2f}" for way, result in results.items())
    return Case(
        scenario=scenario,
        days=tuple(days),
        plans=plans,
        fraction=document["fraction"],
        stopped=document["stopped"],
        earlier_verdict=verdict or f"It was stopped before its verdict. The day's cost so far: {costs}.",
    )


def _version_1_way(scenario: Scenario, entry: Document) -> Scenario:
    name = entry["name"]
    robots = 0 if name == "drivers" else scenario.settings.robots_per_truck or SETTINGS["robots_per_truck"].default
    policy, driver = (name, "needed") if name in ("waiting", "moving") else ("flexible", "cheaper")
    settings = scenario.settings.with_every_kind(robots_per_truck=robots, policy=policy, driver_delivers=driver)
    return replace(scenario, settings=settings, driver_orders=frozenset(entry["driver_orders"]))


def _version_1_result(way_plan: WayPlan) -> WayResult:
    scenario, plan = way_plan
    return WayResult(
        cost=plan.cost,
        unserved=len(plan.unserved),
        on_time=None,
        shifts=tuple(Shift(0, 0, 0) for _ in plan.routes),
        robots=(scenario.settings.robots_per_truck,),
        by_robot=sum(len(route.sorties) for route in plan.routes),
    )
