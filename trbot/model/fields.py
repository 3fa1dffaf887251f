"""Checks on single values, each naming the field at fault."""

from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from trbot.errors import InputError

# Far above any real time, weight or price, and low enough that sums keep their precision.
LARGEST = 1e12


def shown(value: object) -> str:
    """A value as a message quotes it, cut to 40 characters."""
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."


def require_number(value: object, field: str, *, low: float = 0, high: float = LARGEST) -> None:
    """Raise an `InputError` that names the field, unless the value is a number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, float | int | Real) or value < low or not value <= high:
        raise InputError(f"{field} must be a number from {low:g} to {high:g}, not {shown(value)}.")


def require_limit(value: object, field: str) -> None:
    """As `require_number`, but None passes: it is no limit."""
    if value is not None:
        require_number(value, field)


def require_whole(value: object, field: str, *, low: int = 0, high: int = 10**9) -> None:
    """Raise an `InputError` that names the field, unless the value is a whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{field} must be a whole number from {low} to {high}, not {shown(value)}.")


def require_list(value: object, field: str) -> Sequence[Any]:
    """The value, if it is a list or a tuple; else an `InputError` that names the field."""
    if not isinstance(value, list | tuple):
        raise InputError(f"{field} must be a list, not {shown(value)}.")
    return value
