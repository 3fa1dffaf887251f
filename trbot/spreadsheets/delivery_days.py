"""Which day each row of an order file is for, and which day is to be planned."""

import re
from collections import Counter
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, as_text, is_empty, plain
from trbot.spreadsheets.columns import Record
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.times import date_within, is_day_first, parse_date, parse_moment
from trbot.spreadsheets.weekdays import WEEKDAYS, weekdays_in
from trbot.spreadsheets.windows import Windows

_EVERY_DAY, _FIRST_DAY = "all", "first"
_NOTED_DAY = re.compile(r"(?:delivery[ _-]?(?:date|day)|lieferdatum|date de livraison|fecha de entrega)\W+(.{6,40})")


class DeliveryDay(NamedTuple):
    """A day that a file names. Days sort by `rank`, in the calendar's order; `key` is the answer that chooses it."""

    rank: float
    key: str
    label: str
    calendar_date: date | None = None


class DeliveryDays:
    """Reads the days of rows: dates, weekdays, or any other text that tells days apart."""

    def __init__(self, records: list[Record], windows: Windows | None) -> None:
        cells = {cell for record in records if not is_empty(cell := _day_cell(record))}
        self._windows = windows
        self._weekdays = weekdays_in(cells)
        self._dates = {cell: text for cell in cells if (text := _date_text(cell))}
        self._day_first = is_day_first(set(self._dates.values()))

    def of(self, record: Record) -> list[DeliveryDay]:
        """The days on which the row is due. It has none if it does not say, and several for "Mon, Wed"."""
        cell = _day_cell(record)
        if self._windows and (day := self._windows.date_of(record)):
            return [_dated(day)]
        if cell in self._dates:
            with suppress(InputError):
                return [_dated(parse_date(self._dates[cell], self._day_first))]
        if cell in self._weekdays:
            return [DeliveryDay(day, WEEKDAYS[day].lower(), WEEKDAYS[day]) for day in self._weekdays[cell]]
        if is_empty(cell):
            return []
        number = re.search(r"\d+", plain(cell))
        return [DeliveryDay(float(number[0][:9]) if number else 0, plain(cell), as_text(cell))]

    def weekday_of(self, record: Record) -> int | None:
        """The weekday (0 is Monday) on which the row is due, if it names just one."""
        days = self.of(record)
        if len(days) != 1:
            return None
        if days[0].calendar_date:
            return days[0].calendar_date.weekday()
        return WEEKDAYS.index(days[0].label) if days[0].label in WEEKDAYS else None

    def sure_date(self, day: DeliveryDay | None, records: list[Record]) -> date | None:
        """The day's date, unless it is written like 01/02/2026, which may be either of two."""
        if (
            day is None
            or day.calendar_date is None
            or day.calendar_date.day > 12
            or day.calendar_date.day == day.calendar_date.month
        ):
            return day.calendar_date if day else None
        cells = (as_text(cell) for record in records[:50] for cell in record.values())
        return (
            None if any(re.search(r"(?<![\d/-])\d\d?([/-])\d\d?\1\d\d", cell) for cell in cells) else day.calendar_date
        )


def choose_day(counts: Counter[DeliveryDay], dialogue: Dialogue) -> DeliveryDay | None:
    """The day to plan, from the number of rows on each. None if no row names a day, or if all are to be merged."""
    if not counts or (len(counts) == 1 and "day" not in dialogue.answers):
        return next(iter(counts), None)
    days = {day.key: day for day in sorted(counts, key=lambda day: day[:2])}
    if dialogue.answers.get("day") == _FIRST_DAY:
        return next(iter(days.values()))
    options = {key: f"{day.label} ({counts[day]} row{'s' * (counts[day] > 1)})" for key, day in days.items()}
    options[_EVERY_DAY] = "All of them, as if on one day"
    return days.get(
        dialogue.ask("day", f"The orders are for {len(days)} different days. Which should be planned?", options)
    )


def days_apart(first: Cell, second: Cell) -> int:
    """The fewest days that can lie between the dates of two cells. 0 unless both have one."""
    texts = date_within(plain(first)), date_within(plain(second))
    with suppress(InputError):
        if all(texts):
            return min(abs(parse_date(texts[0], order) - parse_date(texts[1], order)).days for order in (True, False))
    return 0


def _day_cell(record: Record) -> Cell:
    """Web shops' delivery add-ons write the date into a note, as "Delivery Date: 2026-03-31"."""
    noted = _NOTED_DAY.search(plain(record.get("note", ""))) if is_empty(record.get("day", "")) else None
    return date_within(noted[1]) if noted else record.get("day", "")


def _dated(day: date) -> DeliveryDay:
    return DeliveryDay(day.toordinal(), day.isoformat(), f"{day:%a %d %b %Y}", day)


def _date_text(cell: Cell) -> str:
    if packed := re.fullmatch(r"(20\d\d)([01]\d)([0-3]\d)", plain(cell)):
        return "-".join(packed.groups())
    with suppress(InputError):
        return moment.date_text if (moment := parse_moment(cell, "days")) else ""
    return ""
