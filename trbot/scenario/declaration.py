"""Declaring a setting, or an attribute of an order, once.

A dataclass field made by `declared` carries a `FieldSpec`. Checking, the forms, `--set`, the saved file and the list of
assumptions all read that.
"""

import datetime
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any, Literal

from trbot.errors import InputError
from trbot.model.fields import LARGEST, require_number, require_whole, shown
from trbot.money import money
from trbot.scenario.clock import format_clock

FieldType = Literal["whole", "number", "clock", "switch", "choice", "text", "date", "spans", "names"]
TimeSpan = tuple[float, float]  # from and until, in seconds from midnight

DEAREST = 1e9  # some currencies count a day's wage in millions
_MOST_SPANS = 48


@dataclass(frozen=True, kw_only=True)
class FieldSpec:
    """What a value is called and what it may be.

    A "clock" is seconds from midnight, "spans" are pairs of those, and "names" is a tuple of texts. `low` and `high`
    bound a number, a time or the length of a text. `unit` may hold `{currency}`.
    """

    type: FieldType
    label: str
    name: str = ""
    default: Any = None
    unit: str = ""
    low: float = 0
    high: float = LARGEST
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)  # value → its label
    none_label: str = ""  # what None means, where it is allowed
    help: str = ""
    group: str = ""
    advanced: bool = False  # folded away on a form
    per_kind: bool = False  # each kind of vehicle has its own
    version_1: Any = ...  # what a version 1 file means by leaving it out; `...` for the default

    @property
    def optional(self) -> bool:
        """Whether the value may be None."""
        return bool(self.none_label)

    @property
    def whole(self) -> bool:
        """Whether the value is a count."""
        return self.type == "whole"

    def checked(self, value: Any, what: str = "") -> Any:
        """The value in its plain form, so that 3, 3.0 and NumPy's 3 save alike. An error calls it `what`."""
        if self.optional and (value is None or (self.low > 0 and isinstance(value, Real) and value == 0)):
            return None  # a limit that cannot be 0 is switched off by it
        return _CHECKS[self.type](self, value, what or self.name)

    def text(self, value: Any, currency: str = "") -> str:
        """The value with its unit, as a report prints it."""
        if value is None:
            return self.none_label
        if self.type in _WORDINGS:
            return _WORDINGS[self.type](value)
        if self.type == "choice":
            return self.choices[value]
        if self.unit.startswith("{currency}"):
            return money(value, currency) + self.unit.removeprefix("{currency}")
        return f"{value:,.10g}{'' if self.unit == '%' else ' '}{self.unit}".strip()


def declared(default: Any, field_type: FieldType, label: str, unit: str = "", **details: Any) -> Any:
    """A dataclass field with this default (or `MISSING`). `details` are the other attributes of `FieldSpec`."""
    spec = FieldSpec(type=field_type, label=label, unit=unit, default=default, **details)
    return field(default=default, metadata={"spec": spec})


def declared_fields(record_type: Any) -> dict[str, FieldSpec]:
    """The specs of a dataclass's declared fields, by name."""
    return {
        entry.name: replace(entry.metadata["spec"], name=entry.name) for entry in fields(record_type) if entry.metadata
    }


def check_fields(record: object, specs: Mapping[str, FieldSpec], owner: str = "") -> None:
    """Check a frozen dataclass's declared fields, and store them in plain form. An error begins with `owner`."""
    for name, spec in specs.items():
        value = getattr(record, name)
        if value is not spec.default or type(value) is int:  # an int default may stand for a float
            object.__setattr__(record, name, spec.checked(value, f"{owner}: {name}" if owner else name))


def _whole(spec: FieldSpec, value: Any, what: str) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    require_whole(value, what, low=int(spec.low), high=int(spec.high))
    return int(value)


def _number(spec: FieldSpec, value: Any, what: str) -> float:
    require_number(value, what, low=spec.low, high=spec.high)
    return float(value)


def _clock(spec: FieldSpec, value: Any, what: str) -> float:
    return _number(spec, value, f"{what}, in seconds from midnight,")


def _switch(spec: FieldSpec, value: Any, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {shown(value)}.")
    return value


def _choice(spec: FieldSpec, value: Any, what: str) -> str:
    if not isinstance(value, str) or value not in spec.choices:
        raise InputError(f"{what} must be one of {', '.join(spec.choices)}, not {shown(value)}.")
    return str(value)


def _text(spec: FieldSpec, value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} must be text, not {shown(value)}.")
    if len(value.strip()) < spec.low:
        raise InputError(f"{what} needs some text.")
    if spec.high < LARGEST and (len(value) > spec.high or not value.isprintable()):
        raise InputError(f"{what} must be one line of up to {spec.high:g} letters, not {shown(value)}.")
    return value


def _date(spec: FieldSpec, value: Any, what: str) -> datetime.date:
    try:
        day = datetime.date.fromisoformat(value) if isinstance(value, str) else value
        day = datetime.date(day.year, day.month, day.day)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"{what} must be a date such as 2027-03-15, not {shown(value)}.") from error
    require_whole(day.year, f"{what}'s year", low=int(spec.low), high=int(spec.high))
    return day


def _spans(spec: FieldSpec, value: Any, what: str) -> tuple[TimeSpan, ...]:
    try:
        pairs = [(begins, ends) for begins, ends in value]
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be a list of (from, until) pairs, not {shown(value)}.") from error
    if len(pairs) > _MOST_SPANS:
        raise InputError(f"{what} has {len(pairs)} spans of time, and the limit is {_MOST_SPANS}. Join some.")
    spans = sorted((_clock(spec, begins, what), _clock(spec, ends, what)) for begins, ends in pairs)
    for span in spans:
        if span[1] < span[0]:
            raise InputError(f"{what}: {_spans_text([span])} ends before it starts. Swap the two times.")
    return tuple(spans)


def _names(spec: FieldSpec, value: Any, what: str) -> tuple[str, ...]:
    names = tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else (value,)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{what} must be a list of names, not {shown(value)}.")
    return tuple(dict.fromkeys(name.strip() for name in names if name.strip()))


def _spans_text(spans: Iterable[TimeSpan]) -> str:
    return ", ".join(f"{format_clock(begins)}-{format_clock(ends)}" for begins, ends in spans)


_CHECKS: dict[FieldType, Callable[[FieldSpec, Any, str], Any]] = {
    "whole": _whole,
    "number": _number,
    "clock": _clock,
    "switch": _switch,
    "choice": _choice,
    "text": _text,
    "date": _date,
    "spans": _spans,
    "names": _names,
}
_WORDINGS: dict[FieldType, Callable[[Any], str]] = {
    "clock": format_clock,
    "switch": lambda value: "yes" if value else "no",
    "text": str,
    "date": lambda day: f"{day:%A} {day.day} {day:%B %Y}",
    "spans": _spans_text,
    "names": ", ".join,
}
