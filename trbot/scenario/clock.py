"""Times of day, held as seconds from midnight."""

from functools import lru_cache

MINUTE = 60
HOUR = 3600
DAY = 24 * HOUR
LATEST = 2 * DAY  # a night shift runs on into the next day


def format_clock(seconds: float) -> str:
    """HH:MM to the nearest minute. A time on the next day is marked "+1"."""
    return _clock_at(int(seconds / MINUTE + 0.5))


@lru_cache(maxsize=4096)
def _clock_at(minutes_from_midnight: int) -> str:
    days, minutes = divmod(minutes_from_midnight, DAY // MINUTE)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")
