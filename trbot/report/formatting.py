"""How every number and time is rounded and written, so that the screen and the files agree to the last digit."""

import math
from collections.abc import Sequence
from typing import Literal

from trbot.money import money as money
from trbot.scenario.clock import MINUTE, format_clock

# The unit of each kind's raw value: metres for "km", seconds for "minutes", seconds from midnight for "clock".
Kind = Literal["text", "any", "count", "money", "km", "kg", "minutes", "seconds", "percent", "clock", "degrees"]
DECIMALS: dict[Kind, int] = {
    "count": 0,
    "money": 2,
    "km": 2,
    "kg": 3,
    "minutes": 1,
    "seconds": 2,
    "percent": 1,
    "degrees": 6,
}
NOTHING = "–"

_SCALES: dict[Kind, float] = {"km": 1 / 1000, "minutes": 1 / MINUTE, "percent": 100}
_NOISE = 1e-6


def rounded(value: float, kind: Kind) -> float:
    """A raw value in the unit and to the digit that it is shown with."""
    if kind == "clock":
        return int(value / MINUTE + 0.5) * MINUTE
    if kind == "count":
        return int(value)
    shown = round(float(value) * _SCALES.get(kind, 1), DECIMALS[kind]) + 0.0
    step = 10.0 ** -DECIMALS[kind]
    # A little lateness must not read as none, nor one late order in 5,000 as all on time.
    if kind == "minutes" and value > _NOISE:
        return max(shown, step)
    if kind == "percent" and value < 1 - _NOISE:
        return min(shown, 100 - step)
    return shown


def written(shown: float, kind: Kind, *, grouped: bool = True) -> str:
    """A rounded value without its unit. `grouped` separates the thousands."""
    if kind == "clock":
        return format_clock(shown)
    if kind == "any":
        return f"{shown:.15g}"
    text = f"{shown:{',' if grouped else ''}.{DECIMALS[kind]}f}"
    return text.rstrip("0").rstrip(".") if kind == "kg" else text


def minutes(seconds: float) -> str:
    return f"{_shown(seconds, 'minutes')} min"


def kilometres(metres: float) -> str:
    return f"{_shown(metres, 'km')} km"


def kilograms(weight: float) -> str:
    return f"{_shown(weight, 'kg')} kg"


def percent(share: float) -> str:
    return f"{_shown(share, 'percent').removesuffix('.0')}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def window(earliest: float | None, deadline: float | None) -> str:
    """A delivery window in words. Both ends are seconds from midnight."""
    if earliest is None:
        return "any time" if deadline is None else f"by {format_clock(deadline)}"
    if deadline is None:
        return f"from {format_clock(earliest)}"
    return f"{format_clock(earliest)}–{format_clock(deadline)}"


def apportion(parts: Sequence[float], total: float, kind: Kind) -> list[float]:
    """Nudge raw parts of a raw total by under one last digit each, so that they add up to it as shown."""
    steps_per_unit = _SCALES.get(kind, 1) * 10 ** DECIMALS[kind]
    exact = [part * steps_per_unit for part in parts]
    steps = [math.floor(part + _NOISE) for part in exact]
    spare = round(rounded(total, kind) * 10 ** DECIMALS[kind]) - sum(steps)
    for index in sorted(range(len(steps)), key=lambda index: steps[index] - exact[index])[: max(spare, 0)]:
        steps[index] += 1
    return [step / steps_per_unit for step in steps]


def _shown(value: float, kind: Kind) -> str:
    return written(rounded(value, kind), kind)
