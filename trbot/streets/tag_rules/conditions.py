"""Conditional tags, such as `motor_vehicle:conditional = no @ (Mo-Fr 07:00-19:00)`.

A condition may hold never, sometimes or always during the shift. Travel times are the same all day, so callers obey
the strictest value that can be in force.
"""

import datetime
import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass

from trbot.streets.geo import LatLon
from trbot.streets.profiles import TruckProfile
from trbot.streets.tag_rules.measures import Tags, metres, tonnes
from trbot.streets.tag_rules.timed_rules import Holds, holds_by_clock, holds_during

VISITORS = frozenset({"destination", "delivery"})

_OLD_CLAUSE = re.compile(r"([^@]*)@\s*(\([^)]*\)|[^;]*)\s*;?")
_BRACKETED = r"\((?:[^()]|\([^()]*\))*\)"
_CLAUSE = re.compile(rf"([^@]*)@\s*({_BRACKETED}(?:\s*and\s*(?:{_BRACKETED}|[^;@]*))*|[^;]*)\s*[;,]?", re.IGNORECASE)
_COMPARISON = re.compile(r"(?:max)?(weight|height|width|length)(?:rating)?\s*([<>]=?)(.+)")
_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class RuleContext:
    """Who travels, when and where. `old_rules` reads tags as for a version 1 town, whose times must never change.

    `read_on` is the day on which the town was loaded.
    """

    truck: TruckProfile
    place: LatLon = (0, 0)
    old_rules: bool = False
    read_on: datetime.date | None = None


def possible_values(tags: Tags, keys: Iterable[str], context: RuleContext, *, visiting: bool = False) -> list[str]:
    """Every value that can be in force during the shift; none if no key is tagged.

    `keys` run from the general to the specific, which overrides. A `visiting` truck has business in the street.
    The value is `default` for those parts of the shift that no tag speaks of.
    """
    values: list[str] = []
    for key in keys:
        if key in tags:
            values = [tags[key]]
        for value, parts in _clauses(tags.get(f"{key}:conditional", ""), old_rules=context.old_rules):
            holds = min(_holds(part, context, visiting) for part in parts)
            if holds:
                values = [value.strip()] if holds is Holds.ALWAYS else [*(values or ["default"]), value.strip()]
    return values


def _clauses(text: str, *, old_rules: bool) -> list[tuple[str, list[str]]]:
    """Each value with the conditions that must all hold, as in `no @ (07:00-19:00) AND (weight>7.5)`."""
    if old_rules:
        return [(value, when.lower().strip("() ").split(" and ")) for value, when in _OLD_CLAUSE.findall(text)]
    return [
        (value, [_unbracketed(part) for part in re.split(r"\band\b", _unbracketed(when.lower()))])
        for value, when in _CLAUSE.findall(text)
    ]


def _unbracketed(condition: str) -> str:
    """The brackets of `(sunset+01:00)-(sunrise-01:00)` stay."""
    text = condition.strip()
    if re.fullmatch(_BRACKETED, text):
        return text[1:-1].strip()
    return text if text.count("(") == text.count(")") else text.strip("() ")


def _holds(condition: str, context: RuleContext, visiting: bool) -> Holds:
    truck = context.truck
    if VISITORS.intersection(re.split(r"[;,\s]+", condition)):
        return Holds.ALWAYS if visiting else Holds.NEVER
    if comparison := _COMPARISON.match(condition.strip()):
        name, sign, text = comparison.groups()
        limit = tonnes(text) if name == "weight" else metres(text)
        if limit is not None:
            own = truck.weight_t if name == "weight" else getattr(truck, f"{name}_m")
            return Holds.ALWAYS if _OPERATORS[sign](own, limit) else Holds.NEVER
    if context.old_rules:
        return holds_by_clock(condition, truck.hours)
    return holds_during(condition, truck.hours, truck.date, context.place, context.read_on)
