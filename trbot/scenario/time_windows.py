"""An order's times of day as seconds from the start of the day's first shift, on night shifts too."""

import math
from dataclasses import dataclass

from trbot.scenario.clock import DAY
from trbot.scenario.places import Order, Window
from trbot.scenario.settings import Settings

Span = tuple[float, float]


@dataclass(frozen=True)
class OpenHours:
    """When an order may be served: from `earliest` to `deadline`, but not in the `closed` spans. None is open."""

    earliest: float | None
    deadline: float | None
    closed: tuple[Span, ...]


def window_in_shift(order: Order, settings: Settings) -> Window:
    """The opening of the order's first window and the end of its last, in seconds from `settings.day_start`."""
    hours = open_hours(order, settings)
    return hours.earliest, hours.deadline


def open_hours(order: Order, settings: Settings) -> OpenHours:
    """Join an order's windows into one, whose gaps are closed. Those outside the shifts count only if all are."""
    closed = _closed_in_shift(order, settings)
    if not order.windows:
        return OpenHours(None, None, tuple(closed))
    spans = sorted(_as_span(_in_shift(window, settings)) for window in order.windows)
    length = settings.day_end - settings.day_start
    usable = [span for span in spans if span[1] > 0 and span[0] < length]
    (opens, ends), *later = usable or [span for span in spans if span[1] <= 0][-1:] or spans[:1]
    for next_opens, next_ends in later:
        if next_opens > ends:
            closed.append((ends, next_opens))
        ends = max(ends, next_ends)
    return OpenHours(None if math.isinf(opens) else opens, None if math.isinf(ends) else ends, tuple(sorted(closed)))


def ready_in_shift(order: Order, settings: Settings) -> float:
    """When the order is at the depot, in seconds from `settings.day_start`; 0 if it is there by then."""
    return max(0.0, _in_shift((order.ready, None), settings)[0] or 0.0)


def _in_shift(window: Window, settings: Settings) -> Window:
    """On a night shift, 01:00 means the coming one."""
    earliest, deadline = window
    times = [time for time in window if time is not None]
    tomorrow = bool(times) and settings.day_end > DAY and max(times) < settings.day_start
    if tomorrow and earliest is not None:
        tomorrow = earliest + DAY < settings.day_end
    zero = settings.day_start - (DAY if tomorrow else 0)
    return None if earliest is None else earliest - zero, None if deadline is None else deadline - zero


def _as_span(window: Window) -> Span:
    return -math.inf if window[0] is None else window[0], math.inf if window[1] is None else window[1]


def _closed_in_shift(order: Order, settings: Settings) -> list[Span]:
    """Closed hours come back every day."""
    return [
        (max(0.0, closes + offset - settings.day_start), reopens + offset - settings.day_start)
        for closes, reopens in order.closed
        for offset in (-DAY, 0, DAY)
        if reopens + offset > settings.day_start and closes + offset < settings.day_end
    ]
