"""How every number and time is rounded and written, so that the screen and the files agree to the last digit."""

import math
from collections.abc import Sequence
from typing import Literal

from trbot.money import money as money
from trbot.scenario.clock import HOUR, MINUTE, format_clock

# The unit of a raw value is metres for "km", seconds for "minutes" and "hours", and seconds from midnight for "clock".
Kind = Literal[
    "text", "any", "count", "money", "km", "kg", "m3", "hours", "minutes", "seconds", "percent", "clock", "degrees"
]
DECIMALS: dict[Kind, int] = {
    "count": 0,
    "money": 2,
    "km": 2,
    "kg": 3,
    "m3": 3,
    "hours": 2,
    "minutes": 1,
    "seconds": 2,
    "percent": 1,
    "degrees": 6,
}
NOTHING = "–"

_SCALES: dict[Kind, float] = {"km": 1 / 1000, "hours": 1 / HOUR, "minutes": 1 / MINUTE, "percent": 100}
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
    return text.rstrip("0").rstrip(".") if kind in ("kg", "m3") else text


def minutes(seconds: float) -> str:
    """Seconds as "1.5 min"."""
    return f"{_shown(seconds, 'minutes')} min"


def whole_minutes(seconds: float) -> str:
    """Seconds as "30 min", with a decimal only where one is needed."""
    return f"{_shown(seconds, 'minutes').removesuffix('.0')} min"


def hours(seconds: float) -> str:
    """Seconds as "4.25 h"."""
    return f"{_shown(seconds, 'hours')} h"


def kilometres(metres: float) -> str:
    """Metres as "1.23 km"."""
    return f"{_shown(metres, 'km')} km"


def kilograms(weight: float) -> str:
    """Kilograms as "2.5 kg"."""
    return f"{_shown(weight, 'kg')} kg"


def cubic_metres(volume: float) -> str:
    """Cubic metres as "0.04 m³"."""
    return f"{_shown(volume, 'm3')} m³"


def percent(share: float) -> str:
    """A share of 0 to 1 as "87.5%"."""
    return f"{_shown(share, 'percent').removesuffix('.0')}%"


def counted(count: int, noun: str) -> str:
    """Such as "1 order" or "1,200 orders"."""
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
