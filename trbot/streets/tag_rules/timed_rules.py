"""Whether a time, such as `Mo-Fr 07:00-19:00; PH off`, holds during a shift."""

import calendar
import datetime
import functools
import re
from enum import IntEnum

from opening_hours import OpeningHours, State, validate

from trbot.streets.geo import LatLon
from trbot.streets.profiles import DAY, HOUR
from trbot.streets.tag_rules.measures import Tags

Hours = tuple[float, float]  # a shift's start and end, in seconds from midnight

_TIMES = re.compile(r"(\d{1,2})(?:[:.](\d\d))?\s*[-–]\s*(\d{1,2})[:.](\d\d)")
_EVERY_DAY = frozenset({"", "mo-su", "24/7"})
_BAD_WEATHER = re.compile(r"wet|rain|snow|ice|icy|fog|flood(ed|ing|s)?")
_YEAR = re.compile(r"\b(19|20)\d\d\b")
_USUAL_READ_ON = datetime.date(2026, 12, 21)  # for a town that keeps no such day; it must never change
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = f"(?:{'|'.join(_MONTHS)})"
_WEEKDAY = "(?:mo|tu|we|th|fr|sa|su)"
# Monday to Friday of one week in each month, so that a rule for a season holds on some of them.
_WORKING_DAYS = tuple(
    datetime.date(2025, month, day) for month in range(1, 13) for day in calendar.monthcalendar(2025, month)[2][:5]
)
# What mappers write, and what the opening hours syntax wants for it.
_RESPELLINGS = (
    (r"\s*[-–—]\s*", "-"),
    (rf"\b({_WEEKDAY})(?:n|e|es|d|u|urs|i|t|dnes|tur)?(?:day)?\b", r"\1"),
    (r"\b(?:at )?night\b", "sunset-sunrise"),
    (r"\b24 ?h\b", "00:00-24:00"),
    (r"\b(\d{1,2})[.h](\d\d)\b(?!\.)", r"\1:\2"),
    (r"\b(0\d|1[0-8]|\d\d(?=\d\d-0))(\d\d)-(\d\d)(\d\d)\b", r"\1:\2-\3:\4"),
    (rf"(^|[,;] ?|{_WEEKDAY} )(\d{{1,2}})-(?=\d)", r"\1\2:00-"),
    (r"(:\d\d-\d{1,2})(?![\d:])", r"\1:00"),
    (rf"\b({_MONTH} \d{{1,2}}),? (\d{{4}})\b", r"\2 \1"),
    (rf"\b(?<!:)(\d{{1,2}}) ({_MONTH}) (\d{{4}})\b", r"\3 \2 \1"),
    (r"\b([ps]h)\b", lambda holiday: holiday[1].upper()),
)


class Holds(IntEnum):
    """For how much of a shift a condition is met."""

    NEVER = 0
    SOMETIMES = 1
    ALWAYS = 2


@functools.lru_cache(maxsize=4096)
def holds_during(
    condition: str, hours: Hours, date: datetime.date | None, place: LatLon, read_on: datetime.date | None = None
) -> Holds:
    """`condition` is in lower case. With a `date`, public holidays and the sun are those of `place`.

    With none, the shift is on any working day, the sun is up from 07:00 to 19:00, and a rule that names a year is
    read as of `read_on`, so that the calendar cannot change a stored plan. The weather is always fair.
    """
    if _BAD_WEATHER.fullmatch(condition.strip()):
        return Holds.NEVER
    text = _respelled(condition)
    if not validate(text):
        return holds_by_clock(condition, hours)
    times = OpeningHours(text, coords=place) if date else OpeningHours(text)
    days = (date,) if date else (_next_working_day(read_on or _USUAL_READ_ON),) if _YEAR.search(text) else _WORKING_DAYS
    states = [state for day in days for state in _states(times, day, hours)]
    if all(state == State.CLOSED for state in states):
        return Holds.NEVER
    return Holds.ALWAYS if all(state == State.OPEN for state in states) else Holds.SOMETIMES


def names_a_year(tags: Tags) -> bool:
    """Whether any of the tags is a rule for certain dates, such as roadworks."""
    return any(key.endswith(":conditional") and _YEAR.search(value) for key, value in tags.items())


def holds_by_clock(condition: str, hours: Hours) -> Holds:
    """Reads the times of day only; any other words may or may not apply. Version 1 towns read every rule so."""
    return max(_rule_holds_by_clock(rule, hours) for rule in condition.split(";"))


def _rule_holds_by_clock(rule: str, hours: Hours) -> Holds:
    shift_start, shift_end = hours
    spans = []
    for first_hour, first_minute, last_hour, last_minute in _TIMES.findall(rule):
        opens = int(first_hour) * HOUR + int(first_minute or 0) * 60
        closes = int(last_hour) * HOUR + int(last_minute) * 60
        closes += DAY * (closes <= opens)
        spans += [(opens + day, closes + day) for day in (-DAY, 0, DAY)]
    if spans and not any(opens < shift_end and shift_start < closes for opens, closes in spans):
        return Holds.NEVER
    daily = _TIMES.sub("", rule).strip(" ,") in _EVERY_DAY
    covered = not spans or any(opens <= shift_start and shift_end <= closes for opens, closes in spans)
    return Holds.ALWAYS if daily and covered else Holds.SOMETIMES


def _states(times: OpeningHours, day: datetime.date, hours: Hours) -> list[State]:
    midnight = datetime.datetime.combine(day, datetime.time())
    first, last = (midnight + datetime.timedelta(seconds=s) for s in (hours[0], max(hours[1], hours[0] + 1)))
    return [state for _, _, state, _ in times.intervals(first, last)]


def _next_working_day(day: datetime.date) -> datetime.date:
    return day + datetime.timedelta(days=7 - day.weekday() if day.weekday() > calendar.FRIDAY else 0)


def _respelled(condition: str) -> str:
    text = re.sub(r"\b(\d\d?)\.(\d\d?)\.(\d{4})\b", r"\3-\2-\1", condition.strip())
    text = re.sub(r"\b(\d{4})-(0?[1-9]|1[0-2])-(\d\d?)\b", lambda d: f"{d[1]} {_MONTHS[int(d[2]) - 1]} {d[3]}", text)
    for written, wanted in _RESPELLINGS:
        text = re.sub(written, wanted, text)
    # The syntax has no span from an hour of one date to an hour of another, so take those days whole.
    text = re.sub(rf"({_MONTH} \d\d?) \d\d?:\d\d(-(?:\d{{4}} )?{_MONTH} \d\d?) \d\d?:\d\d", r"\1\2", text)
    return _with_times_joined(text)


def _with_times_joined(text: str) -> str:
    """In `Mo-Fr 07:00-09:00; 16:00-18:00` the mapper means both spans, though the syntax lets the last one win."""
    rules: list[str] = []
    last_days = None
    for rule in filter(None, map(str.strip, text.split(";"))):
        parts = re.fullmatch(r"([^:]*?)\s*(\d\d?:\d\d-[\d:, -]+)", rule)
        if parts and last_days is not None and parts[1] in ("", last_days):
            rules[-1] += f",{parts[2]}"
        else:
            rules.append(rule)
            last_days = parts[1] if parts else None
    return "; ".join(rules)
