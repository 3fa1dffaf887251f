"""Opening hours that differ by weekday, in one cell or in a column for each day."""

import re
from collections.abc import Mapping
from functools import lru_cache

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, is_empty, plain
from trbot.spreadsheets.terms import Terms, tokens
from trbot.spreadsheets.times import parse_spans
from trbot.spreadsheets.weekdays import weekdays_in

CLOSED = "closed"

_CLOSED_WORDS = """closed, off, geschlossen, ruhetag, fermé, cerrado, chiuso, fechado, gesloten, zamknięte, nieczynne,
    zavřeno, suljettu, stängt, stengt, lukket, выходной, закрыто, 休息, 定休日"""
_CLOSED = Terms(_CLOSED_WORDS)
_HOLIDAYS = re.compile(r"\bph (?:off|closed)\b")
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_TEXT = 300


def says_closed(cell: Cell) -> bool:
    """Whether the cell is a word for a day on which nobody is there."""
    return _CLOSED.match(tokens(cell))


@lru_cache(maxsize=4096)
def hours_by_weekday(cell: Cell) -> Mapping[int, str]:
    """The hours of each weekday (0 is Monday) that a cell such as "Mo-Fr 8-18; Sa 9-12; Su off" names.

    Empty for any other cell. A day that is off has `CLOSED`.
    """
    text = _HOLIDAYS.sub("", plain(cell))
    if len(text) > _LONGEST_TEXT or not _WORD.match(text):
        return {}
    days = weekdays_in(word for word in _WORD.findall(text) if not says_closed(word))
    if not days:
        return {}
    name = rf"(?<![^\W\d])(?:{'|'.join(map(str, days))})(?![^\W\d])\.?"
    before, *parts = re.split(rf"({name}(?:[\s,/&-]+{name})*)", text)
    week: dict[int, str] = {}
    for named, written in zip(parts[::2], parts[1::2], strict=True):
        ends = [days[word][0] for word in _WORD.findall(named)]
        listed = set(ends)
        for at, between in enumerate(re.split(name, named)[1:-1]):
            if "-" in between:
                listed |= {(ends[at] + step) % 7 for step in range((ends[at + 1] - ends[at]) % 7)}
        if not (hours := _hours(written)):
            return {}
        for day in listed:  # as in the opening hours syntax, a later rule for a day replaces an earlier one
            week[day] = f"{week[day]}; {hours}" if len(listed) == 1 and _adds_to(week, day, parts, named) else hours
    return {} if before.strip() else week


def _adds_to(week: Mapping[int, str], day: int, parts: list[str], named: str) -> bool:
    """In "Mo 8-12, Mo 14-18" both hold."""
    return week.get(day, CLOSED) != CLOSED and parts.count(named) > 1


def _hours(written: str) -> str:
    text = written.strip(" :;,|")
    if says_closed(text):
        return CLOSED
    try:
        return text if not is_empty(text) and parse_spans(text) else ""
    except InputError:
        return ""
