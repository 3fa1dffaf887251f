"""Conditional tags, such as `motor_vehicle:conditional = no @ (Mo-Fr 07:00-19:00)`.

A plan has hours but no date. So a condition may hold never, sometimes or always during the shift, and callers obey
the strictest value that can be in force.
"""

import operator
import re
from collections.abc import Iterable
from enum import IntEnum

from trbot.streets.profiles import DAY, HOUR, TruckProfile
from trbot.streets.tag_rules.measures import Tags, metres, tonnes

VISITORS = frozenset({"destination", "delivery"})

_CLAUSE = re.compile(r"([^@]*)@\s*(\([^)]*\)|[^;]*)\s*;?")
_TIMES = re.compile(r"(\d{1,2})(?:[:.](\d\d))?\s*[-–]\s*(\d{1,2})[:.](\d\d)")
_COMPARISON = re.compile(r"(?:max)?(weight|height|width|length)(?:rating)?\s*([<>]=?)(.+)")
_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_EVERY_DAY = frozenset({"", "mo-su", "24/7"})


class _Holds(IntEnum):
    NEVER = 0
    SOMETIMES = 1
    ALWAYS = 2


def possible_values(tags: Tags, keys: Iterable[str], truck: TruckProfile, *, visiting: bool = False) -> list[str]:
    """Every value that can be in force during the shift; none if no key is tagged.

    `keys` run from the general to the specific, which overrides. A `visiting` truck has business in the street.
    """
    values: list[str] = []
    for key in keys:
        if key in tags:
            values = [tags[key]]
        for value, condition in _CLAUSE.findall(tags.get(f"{key}:conditional", "")):
            holds = min(_holds(part, truck, visiting) for part in condition.lower().strip("() ").split(" and "))
            if holds:
                values = [value.strip()] if holds is _Holds.ALWAYS else [*(values or ["default"]), value.strip()]
    return values


def _holds(condition: str, truck: TruckProfile, visiting: bool) -> _Holds:
    if VISITORS.intersection(re.split(r"[;,\s]+", condition)):
        return _Holds.ALWAYS if visiting else _Holds.NEVER
    if comparison := _COMPARISON.match(condition.strip()):
        name, sign, text = comparison.groups()
        limit = tonnes(text) if name == "weight" else metres(text)
        if limit is not None:
            own = truck.weight_t if name == "weight" else getattr(truck, f"{name}_m")
            return _Holds.ALWAYS if _OPERATORS[sign](own, limit) else _Holds.NEVER
    return max(_holds_in_hours(rule, truck.hours) for rule in condition.split(";"))


def _holds_in_hours(rule: str, hours: tuple[float, float]) -> _Holds:
    start, end = hours
    spans = []
    for first_hour, first_minute, last_hour, last_minute in _TIMES.findall(rule):
        opens = int(first_hour) * HOUR + int(first_minute or 0) * 60
        closes = int(last_hour) * HOUR + int(last_minute) * 60
        closes += DAY * (closes <= opens)
        spans += [(opens + day, closes + day) for day in (-DAY, 0, DAY)]
    if spans and not any(opens < end and start < closes for opens, closes in spans):
        return _Holds.NEVER
    daily = _TIMES.sub("", rule).strip(" ,") in _EVERY_DAY
    covered = not spans or any(opens <= start and end <= closes for opens, closes in spans)
    return _Holds.ALWAYS if daily and covered else _Holds.SOMETIMES
