"""Checks on single values, each naming the field at fault."""

from numbers import Integral, Real

from trbot.errors import InputError

# Far above any real time, weight or price, and low enough that sums keep their precision.
LARGEST = 1e12


def shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."


def require_number(value: object, field: str, *, low: float = 0, high: float = LARGEST) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or value < low or not value <= high:
        raise InputError(f"{field} must be a number from {low:g} to {high:g}, not {shown(value)}.")


def require_limit(value: object, field: str) -> None:
    """A limit may also be None, which is no limit."""
    if value is not None:
        require_number(value, field)


def require_whole(value: object, field: str, *, low: int = 0, high: int = 10**9) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{field} must be a whole number from {low} to {high}, not {shown(value)}.")
