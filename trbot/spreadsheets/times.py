"""Times of day and windows as people type them, with or without a date."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import lru_cache

from dateutil import parser as date_parser

from trbot.errors import InputError
from trbot.scenario.clock import DAY, HOUR, MINUTE
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted
from trbot.spreadsheets.time_words import spelled


@dataclass(frozen=True)
class Moment:
    """A time as it was written. `seconds` is None for a date alone; `half` is "am" or "pm" where one was given.

    `is_loose` marks a time such as 3 or 3:30, which may be meant as one in the afternoon.
    """

    seconds: float | None
    date_text: str = ""
    utc: bool = False
    half: str = ""
    is_loose: bool = field(default=False, compare=False)


Window = tuple[Moment | None, Moment | None]
BareNumber = Callable[[str], Moment | None]

_HALVES = {"上午": "am", "早上": "am", "凌晨": "am", "下午": "pm", "晚上": "pm", "傍晚": "pm", "中午": "noon"}
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"""(?:[^\W\d]{{2,10}}\.?,?\s+)??(?<![\d:.])(?P<date>\d{{4}}[-/.年]\d\d?[-/.月]\d\d?日?
    |\d\d?(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{{4}}|\d\d(?![:.\d]))|\d\d?月\d\d?日
    |\d\d?(?:st|nd|rd|th|\.)?[ -]{_MONTH}[-, ]+(?:\d{{4}}|\d\d(?![:.\d]))
    |{_MONTH}\ \d\d?(?:st|nd|rd|th)?,?\ \d{{4}})[t,]?""",
    re.VERBOSE,
)
_CLOCK = re.compile(
    r"""(?P<lead>上午|早上|凌晨|下午|晚上|傍晚|中午)?\s*(?P<hours>\d\d?)\s*
    (?:(?:[:.hu点时時]\s*(?P<minutes>\d\d|半|\d(?=分))分?(?:[:.]?(?<!\d)(?P<seconds>\d\d)(?:[.,]\d+)?秒?)?)|[点时時])?\s*
    (?:h|(?P<half>[ap])\.?\s?(?:m\.?)?)?\s*(?P<next>\(?\+1\)?)?""",
    re.VERBOSE,
)
_ZONE = re.compile(
    r"(?<=\d)\s*(?:(?P<utc>z|utc|gmt|\+00(?::?00)?)|\+\d\d(?::?\d\d)?|(?<=:\d\d:\d\d)(?:\.\d+)?-\d\d:?\d\d)$"
)
_BARE = re.compile(r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?")
_OPENS = (
    "(?:from|after|not before|between|ab|von|nach|zwischen|à partir de|a partir de|desde|dès|après|de|entre"
    "|dalle|dopo|das|vanaf|van|na|od|po|från|с|после|>=?)"
)
_CLOSES = (
    "(?:by|before|until|till|up to|bis|vor|spätestens|avant|jusqu'à|hasta|antes de|até|entro|prima delle"
    "|voor|tot|do|przed|före|до|<=?)"
)
_BETWEEN = re.compile(
    r"[-~〜/至到→]|\.\.+|(?<=:\d\d)[,;]? ?(?=\d\d?:\d\d$)"
    r"|\b(?:to|until|till|and|bis|und|à|a|et|y|e|alle|às|até|hasta|tot|en|do|til|до)\b"
)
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
    return Moment(seconds % DAY, day, utc=True)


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
    text = plain(cell)
    return text.replace(",", ".") if _BARE.fullmatch(text) and float(text.replace(",", ".")) < 1e15 else None


def parse_moment(cell: Cell, notation: str | None = None, *, role: str | None = None) -> Moment | None:
    """One time. `notation` names what a bare number means; without it 9, 9.30 and 0930 are understood.

    Where the `role` is "earliest" it may be written "after 9:00", and where it is "deadline", "by 12:00".
    """
    text = spelled(cell)
    if is_empty(text):
        return None
    if moment := _moment(text, notation):
        return moment
    start, end = (not re.fullmatch(r"-\d+", text) and _window(text)) or (None, None)
    if (start is None) != (end is None):
        if role in (None, "earliest" if start else "deadline"):
            return start or end
        meant = "an earliest time, not a deadline" if start else "a deadline, not an earliest time"
        raise InputError(f"{quoted(cell)} is {meant}. Move it to the other column.")
    raise InputError(f"{quoted(cell)} is not a time of day. Write it like 09:30 or 2:15 pm.")


def parse_span(cell: Cell) -> Window:
    """A from-to cell, which may be open at either end."""
    text = spelled(cell)
    if is_empty(text):
        return None, None
    if window := _window(text):
        return window
    raise InputError(f"{quoted(cell)} is not a time window. Write it like 09:00-11:00, 09:00- or -11:00.")


@lru_cache(maxsize=1024)
def parse_date(text: str, day_first: bool) -> date:
    dashed = re.sub("[年月]", "-", text).rstrip("日")
    try:
        day_first = day_first and not re.match(r"\d{4}|\d+月", text)
        return date_parser.parse(dashed, dayfirst=day_first, default=datetime(2000, 1, 1)).date()
    except (ValueError, OverflowError) as error:
        raise InputError(f"{quoted(text)} is not a date. Write it like 2026-03-31, or leave it out.") from error


def _moment(text: str, notation: str | None = None) -> Moment | None:
    text = text.strip()
    if number := bare_number(text):
        if notation:
            moment = NOTATIONS[notation][0](number)
        else:
            moment = _four_digits(number) or (None if re.search(r"\.[1-9]$", number) else _hours_and_minutes(number))
        return moment and replace(moment, is_loose=bool(re.fullmatch(r"[1-9](\.\d+)?", number)))
    if not (dated := _DATE.search(text)):
        return _clock(text.removesuffix("z"), utc=text.endswith("z"))
    rest = (text[: dated.start()] + text[dated.end() :]).strip(" ,")
    if zone := _ZONE.search(rest):
        rest = rest[: zone.start()]
    moment = _clock(rest, utc=bool(zone and zone["utc"])) if rest else Moment(None)
    return moment and replace(moment, date_text=dated["date"])


def _clock(text: str, *, utc: bool) -> Moment | None:
    if not (match := _CLOCK.fullmatch(text.strip())):
        return None
    hours, seconds = int(match["hours"]), int(match["seconds"] or 0)
    minutes = 30 if match["minutes"] == "半" else int(match["minutes"] or 0)
    half = f"{match['half']}m" if match["half"] else _HALVES.get(match["lead"], "")
    if half == "noon":
        half = "am" if hours == 11 else "pm"
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "pm" else 0)
    elif half == "am":
        return None
    total = hours * HOUR + minutes * MINUTE + seconds + (DAY if match["next"] else 0)
    sound = minutes < 60 and seconds < 60 and hours * HOUR + minutes * MINUTE <= DAY
    is_loose = len(match["hours"]) == 1 and not (half or match["seconds"] or match["next"])
    return Moment(total, utc=utc, half=half, is_loose=is_loose) if sound else None


def _window(text: str) -> Window | None:
    text = text.strip("[]") if not text.startswith("(") else text.strip("()")
    closing = re.fullmatch(rf"{_CLOSES}\s*(.+)|(.+?)\s*(?:之前|以前|前|mennessä)", text)
    if closing and (end := _moment(closing[1] or closing[2])):
        return None, end
    opening = re.fullmatch(rf"{_OPENS}\s*(.+)|(.+?)\s*(?:之后|以后|后|onwards?|alkaen|\+)", text)
    if opening and (start := _moment(opening[1] or opening[2])):
        return start, None
    text = opening[1] if opening and opening[1] else text
    dates = [dated.span("date") for dated in _DATE.finditer(text)]
    for gap in _BETWEEN.finditer(text):
        if any(first <= gap.start() < last for first, last in dates):
            continue
        left, right = text[: gap.start()].strip(), text[gap.end() :].strip()
        start, end = _moment(left), _moment(right)
        if (start or not left) and (end or not right):
            return _sharing_half(start, end)
    return None


def _sharing_half(start: Moment | None, end: Moment | None) -> Window:
    """In "1-3 pm" and "下午2点-4点" one mark serves both times."""
    if start is None or end is None or start.seconds is None or end.seconds is None:
        return start, end
    noon = 12 * HOUR
    if end.half == "pm" and not start.half and start.seconds + noon <= end.seconds:
        return replace(start, seconds=start.seconds + noon, is_loose=False), end
    if start.half and not end.half and end.seconds < min(start.seconds, noon):
        return start, replace(end, seconds=end.seconds + noon, is_loose=False)
    return start, end
