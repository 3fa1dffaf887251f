"""A time as it was written, and what a bare number in a time column may mean."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from trbot.scenario.clock import DAY, HOUR, MINUTE
from trbot.spreadsheets.cells import Cell, plain


@dataclass(frozen=True)
class Moment:
    """A time as it was written. `seconds` is None for a date alone; `half` is "am" or "pm" where one was given.

    `zone` is the seconds ahead of UTC, where it names a zone. `is_loose` marks a time such as 3 or 3:30, which may be
    meant as one in the afternoon.
    """

    seconds: float | None
    date_text: str = ""
    zone: float | None = None
    half: str = ""
    is_loose: bool = field(default=False, compare=False)


Window = tuple[Moment | None, Moment | None]
BareNumber = Callable[[str], Moment | None]
_BARE = re.compile(r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?")
_SHEET_EPOCH = datetime(1899, 12, 30)
_UNIX_EPOCH = datetime(1970, 1, 1)


def _hours(text: str) -> Moment | None:
    value = float(text)
    # 8.5 and 8.33 are decimal hours; 8.3 would be 08:18, which nobody means.
    minutes = round(value * 12) * 5
    return Moment(minutes * MINUTE) if (value == 0 or 1 <= value <= 24) and abs(minutes - value * 60) < 0.4 else None


def _hours_and_minutes(text: str) -> Moment | None:
    hours, minutes = divmod(round(float(text) * 100), 100)
    exact = abs(hours + minutes / 100 - float(text)) < 1e-9
    return _on_the_clock(hours, minutes) if exact and (hours or not minutes) else None


def _four_digits(text: str) -> Moment | None:
    value = float(text)
    long_enough = value >= 100 or value == 0 or (text.isdigit() and len(text) == 4)
    return _on_the_clock(*divmod(int(value), 100)) if value.is_integer() and long_enough else None


def _minutes(text: str) -> Moment | None:
    value = float(text)
    padded = text.startswith("0") and value != 0
    return Moment(value * MINUTE) if value.is_integer() and not padded and (value == 0 or 24 < value <= 1440) else None


def _seconds(text: str) -> Moment | None:
    value = float(text)
    return Moment(value) if value.is_integer() and (value == 0 or 2400 < value <= DAY) else None


def _sheet_time(text: str) -> Moment | None:
    """A spreadsheet's time cell that has lost its format: days, since 1900 where there is a date."""
    days, part = divmod(float(text), 1)
    if days == 0:
        return Moment(round(part * DAY / MINUTE) * MINUTE)
    if not 36_526 < days < 73_050:
        return None
    day = (_SHEET_EPOCH + timedelta(days=days)).date().isoformat()
    return Moment(round(part * DAY / MINUTE) * MINUTE if part else None, day)


def _unix_time(text: str) -> Moment | None:
    seconds = float(text) / (1000 if len(text) == len("1700000000000") else 1)
    if not 1e9 < seconds < 4e9:
        return None
    day = (_UNIX_EPOCH + timedelta(seconds=seconds)).date().isoformat()
    return Moment(seconds % DAY, day, zone=0)


def _on_the_clock(hours: float, minutes: float) -> Moment | None:
    return Moment(hours * HOUR + minutes * MINUTE) if minutes < 60 and hours * 60 + minutes <= 1440 else None


# What a bare number in a time column may mean, and how to put that to a planner.
NOTATIONS: dict[str, tuple[BareNumber, str]] = {
    "h.mm": (_hours_and_minutes, "hours and minutes (8.30 is 08:30)"),
    "hours": (_hours, "decimal hours (8.5 is 08:30)"),
    "hhmm": (_four_digits, "hours and minutes (830 is 08:30)"),
    "minutes": (_minutes, "minutes from midnight (510 is 08:30)"),
    "seconds": (_seconds, "seconds from midnight (30600 is 08:30)"),
    "days": (_sheet_time, "a spreadsheet's fraction of a day (0.375 is 09:00)"),
    "unix": (_unix_time, "seconds or milliseconds since 1970"),
}


def bare_number(cell: Cell) -> str | None:
    """The cell's number with a decimal point, or None if it holds anything else."""
    text = plain(cell)
    return text.replace(",", ".") if _BARE.fullmatch(text) and float(text.replace(",", ".")) < 1e15 else None


def usual_reading(number: str) -> Moment | None:
    """A bare number as people type a time: 9, 9.30 or 0930. 9.5 could be 09:30 or 09:50, so it is none."""
    return _four_digits(number) or (None if re.search(r"\.[1-9]$", number) else _hours_and_minutes(number))
