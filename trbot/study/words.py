"""Shares and counts as they read in a sentence."""

from collections.abc import Sequence

_NAMED = 5


def share(part: float, whole: float) -> str:
    """A part of a whole as a percentage, with a decimal below 10%."""
    percent = 100 * part / whole if whole else 100
    return f"{percent:.0f}%" if percent >= 9.95 else f"{percent:.1f}%"


def on_time_words(on_time: float) -> str:
    """Such as "94.9% on time". It is rounded down, so that a target just missed does not read as met."""
    return f"{int(1000 * on_time + 1e-6) / 10:g}% on time"


def orders(count: int, kind: str = "") -> str:
    """Such as "1 order" or "3 late orders"."""
    return " ".join(filter(None, [f"{count:,}", kind, "order" if count == 1 else "orders"]))


def listed(ids: Sequence[str]) -> str:
    """The first few ids, and how many more there are."""
    return ", ".join(ids[:_NAMED]) + (f" and {len(ids) - _NAMED:,} more" if ids[_NAMED:] else "")
