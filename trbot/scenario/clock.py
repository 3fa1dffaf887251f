"""Times of day, held as seconds from midnight."""

MINUTE = 60
HOUR = 3600
DAY = 24 * HOUR
LATEST = 2 * DAY  # a night shift runs on into the next day


def format_clock(seconds: float) -> str:
    """HH:MM to the nearest minute. A time on the next day is marked "+1"."""
    days, minutes = divmod(int(seconds / MINUTE + 0.5), DAY // MINUTE)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")
