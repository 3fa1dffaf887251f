"""Times of day and windows as people type them, with or without a date."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import lru_cache

from dateutil import parser as date_parser

from trbot.errors import InputError
from trbot.scenario.clock import DAY, HOUR, MINUTE
from trbot.spreadsheets.cells import Cell, is_empty, quoted
from trbot.spreadsheets.moments import NOTATIONS, Moment, Window, bare_number, usual_reading
from trbot.spreadsheets.time_words import named_zone, spelled

_HALVES = {"上午": "am", "早上": "am", "凌晨": "am", "下午": "pm", "晚上": "pm", "傍晚": "pm", "中午": "noon"}
_SURELY_MORNING = 8 * HOUR  # with no am or pm, an earlier hour may be meant as after noon
_EVENING = 18 * HOUR
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"""(?:[^\W\d]{{2,10}}\.?,?\s+)??(?<![\d:.])(?P<date>\d{{4}}[-/.年]\d\d?[-/.月]\d\d?日?
    |\d\d?(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{{4}}|\d\d(?![:.\d]))|\d\d?月\d\d?日
    |\d\d?(?:st|nd|rd|th|\.)?[ -]{_MONTH}[-, ]+(?:\d{{4}}|\d\d(?![:.\d]))
    |{_MONTH}\ \d\d?(?:st|nd|rd|th)?,?\ \d{{4}}|{_MONTH}-\d\d-\d\d(?:\d\d)?(?![:.\d]))[t,]?""",
    re.VERBOSE,
)
_CLOCK = re.compile(
    r"""(?P<lead>上午|早上|凌晨|下午|晚上|傍晚|中午)?\s*(?P<hours>\d\d?)\s*
    (?:(?:[:.hu点时時]\s*(?P<minutes>\d\d|半|\d(?=分))分?(?:[:.]?(?<!\d)(?P<seconds>\d\d)(?:[.,]\d+)?秒?)?)|[点时時])?\s*
    (?:h|(?P<half>[ap])\.?\s?(?:m\.?)?)?\s*(?P<next>\(?\+1\)?)?""",
    re.VERBOSE,
)
_ZONE = re.compile(
    r"(?<=[\dm])\s*\(?(?:(?:z|utc|gmt)(?P<named>[-+]\d\d?(?::?\d\d)?)?|(?P<ahead>\+\d\d(?::?\d\d)?))\)?$"
    r"|(?<=:\d\d:\d\d)(?:\.\d+)? ?(?P<behind>-(?:0\d|1[01]):?[03]0)$"
)
_SEVERAL = re.compile(r"[;,|/&+、]|\b(?:and|or|und|oder|et|ou|y|o|e|en|of|i|ja|tai|och|и|или)\b|[或和]|\s")
_OPENS = (
    "(?:from|after|not before|between|ab|von|nach|nicht vor|zwischen|à partir de|a partir de|desde|dès|après|de|entre"
    "|dalle|dopo|das|vanaf|van|na|od|po|från|с|после|>=?)"
)
_CLOSES = (
    "(?:by|before|not after|no later than|until|till|up to|bis|vor|nicht nach|spätestens|avant|jusqu'à|hasta"
    "|antes de|até|entro|prima delle|voor|tot|do|przed|före|до|<=?)"
)
_BETWEEN = re.compile(
    r"[-~〜/至到→]|\.\.+|(?<=:\d\d)[,;]? ?(?=\d\d?:\d\d$)"
    r"|\b(?:to|until|till|and|bis|und|à|a|et|y|e|alle|às|até|hasta|tot|en|do|til|до)\b"
)


def parse_moment(cell: Cell, notation: str | None = None, *, role: str | None = None) -> Moment | None:
    """One time. `notation` names what a bare number means; without it 9, 9.30 and 0930 are understood.

    Where the `role` is "earliest" it may be written "after 9:00", and where it is "deadline", "by 12:00".
    """
    text = spelled(cell)
    if is_empty(text):
        return None
    if moment := _moment(text, notation):
        return _in_named_zone(moment, cell)
    opens, closes = (not re.fullmatch(r"-\d+", text) and _window(text)) or (None, None)
    if (opens is None) != (closes is None):
        if role in (None, "earliest" if opens else "deadline"):
            return opens or closes
        meant = "an earliest time, not a deadline" if opens else "a deadline, not an earliest time"
        raise InputError(f"{quoted(cell)} is {meant}. Move it to the other column.")
    raise InputError(f"{quoted(cell)} is not a time of day. Write it like 09:30 or 2:15 pm.")


def parse_span(cell: Cell) -> Window:
    """A from-to cell, which may be open at either end."""
    text = spelled(cell)
    if is_empty(text):
        return None, None
    if window := _window(text):
        return _in_named_zone(window[0], cell), _in_named_zone(window[1], cell)
    raise InputError(f"{quoted(cell)} is not a time window. Write it like 09:00-11:00, 09:00- or -11:00.")


def parse_spans(cell: Cell) -> list[Window]:
    """Each window of a cell that may hold several, such as "9-11; 14-16". Empty where any time will do."""
    try:
        return [window] if any(window := parse_span(cell)) else []
    except InputError:
        if windows := _windows(spelled(cell)):
            return list(windows)
        raise


@lru_cache(maxsize=4096)
def _windows(text: str) -> tuple[Window, ...]:
    """Cut after the longest first window that leaves whole windows, since "from 9 to 13" is one and not two."""
    text = text.strip(" ;,|/&+")
    if not text or text[-1] == "-" or text[0] == "-":
        return ()
    if (window := _window(text)) and any(window):
        return (window,)
    for cut in reversed(list(_SEVERAL.finditer(text))):
        left = text[: cut.start()].strip()
        first = None if _ends_with_a_gap(left) else _window(left)
        if first and any(first) and (rest := _windows(text[cut.end() :])):
            return (both, *rest[1:]) if (both := _two_ends(first, rest[0])) else (first, *rest)
    return ()


def _ends_with_a_gap(text: str) -> bool:
    return any(gap.end() == len(text) for gap in _BETWEEN.finditer(text))


def _two_ends(first: Window, second: Window) -> Window | None:
    """The one window that "after 9, before 12" names. "Before 12, after 2" names two."""
    if (first[0] and first[1]) or (second[0] and second[1]):
        return None
    opens, closes = first[0] or second[0], first[1] or second[1]
    if opens is None or closes is None or (first[1] and opens.is_loose and (opens.seconds or 0) < _SURELY_MORNING):
        return None
    start, end = opens.seconds or 0, closes.seconds or 0
    is_overnight = start >= _EVENING and end < _SURELY_MORNING
    return _sharing_half(opens, closes) if start < end or is_overnight else None


def _in_named_zone(moment: Moment | None, cell: Cell) -> Moment | None:
    zone = named_zone(cell) if moment else None
    return moment if moment is None or zone is None else replace(moment, zone=zone)


@lru_cache(maxsize=1024)
def parse_date(text: str, day_first: bool) -> date:
    """The date of a `Moment.date_text`. `day_first` settles 01/02/2026."""
    dashed = re.sub("[年月]", "-", text).rstrip("日")
    try:
        day_first = day_first and not re.match(r"\d{4}|\d+月", text)
        return date_parser.parse(dashed, dayfirst=day_first, default=datetime(2000, 1, 1)).date()
    except (ValueError, OverflowError) as error:
        raise InputError(f"{quoted(text)} is not a date. Write it like 2026-03-31, or leave it out.") from error


def date_within(text: str) -> str:
    """The first date in a lower-case text, as it is written there, or ""."""
    return dated["date"] if (dated := _DATE.search(text)) else ""


def is_day_first(texts: set[str]) -> bool:
    """How to read dates such as 01/02 and 02/02: in the order that puts them closest together, as orders are."""

    def span(day_first: bool) -> int:
        days = []
        for text in texts:
            with suppress(InputError):
                days.append(parse_date(text, day_first).toordinal())
        return max(days, default=0) - min(days, default=0)

    return span(True) <= span(False)


def _moment(text: str, notation: str | None = None) -> Moment | None:
    text = text.strip()
    if number := bare_number(text):
        moment = NOTATIONS[notation][0](number) if notation else usual_reading(number)
        return moment and replace(moment, is_loose=bool(re.fullmatch(r"[1-9](\.\d+)?", number)))
    if not (dated := _DATE.search(text)):
        return _clock(text) if "-" in text else _zoned_clock(text)  # with no date, 09:00:00-11:00 is a window
    rest = (text[: dated.start()] + text[dated.end() :]).strip(" ,")
    moment = _zoned_clock(rest) if rest else Moment(None)
    return moment and replace(moment, date_text=dated["date"])


@lru_cache(maxsize=4096)
def _zoned_clock(text: str) -> Moment | None:
    if not (zone := _ZONE.search(text)):
        return _clock(text)
    offset = (zone["named"] or zone["ahead"] or zone["behind"] or "+0").replace(":", "")
    hours, minutes = divmod(abs(int(offset)), 100) if len(offset) > len("+00") else (abs(int(offset)), 0)
    moment = _clock(text[: zone.start()])
    seconds = (hours * HOUR + minutes * MINUTE) * (-1 if offset[0] == "-" else 1)
    return moment and replace(moment, zone=seconds)


def _clock(text: str) -> Moment | None:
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
    return Moment(total, half=half, is_loose=is_loose) if sound else None


@lru_cache(maxsize=4096)
def _window(text: str) -> Window | None:
    text = text.strip("[]") if not text.startswith("(") else text.strip("()")
    closing = re.fullmatch(rf"{_CLOSES}\s*(.+)|(.+?)\s*(?:之前|以前|前|mennessä)", text)
    if closing and (closes := _moment(closing[1] or closing[2])):
        return None, closes
    opening = re.fullmatch(rf"{_OPENS}\s*(.+)|(.+?)\s*(?:之后|以后|后|onwards?|alkaen|\+)", text)
    if opening and (opens := _moment(opening[1] or opening[2])):
        return opens, None
    text = opening[1] if opening and opening[1] else text
    dates = [dated.span("date") for dated in _DATE.finditer(text)]
    for gap in _BETWEEN.finditer(text):
        if any(first <= gap.start() < last for first, last in dates):
            continue
        left, right = text[: gap.start()].strip(), text[gap.end() :].strip()
        opens, closes = _moment(left), _moment(right)
        if (opens or not left) and (closes or not right):
            return _sharing_half(opens, closes)
    return None


def _sharing_half(opens: Moment | None, closes: Moment | None) -> Window:
    """In "1-3 pm" and "下午2点-4点" one mark serves both times, and so does a zone."""
    if opens and closes and opens.zone is None:
        opens = replace(opens, zone=closes.zone)
    if opens is None or closes is None or opens.seconds is None or closes.seconds is None:
        return opens, closes
    noon = 12 * HOUR
    if closes.half == "pm" and not opens.half and opens.seconds + noon <= closes.seconds:
        return replace(opens, seconds=opens.seconds + noon, is_loose=False), closes
    if opens.half and not closes.half and closes.seconds < min(opens.seconds, noon):
        return opens, replace(closes, seconds=closes.seconds + noon, is_loose=False)
    return opens, closes
