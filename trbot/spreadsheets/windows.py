"""A file's time windows, once its notation, its day and its time zone are settled."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date

from trbot.errors import InputError
from trbot.scenario.clock import DAY, HOUR, LATEST, format_clock
from trbot.spreadsheets.cells import quoted, words
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.positions import Record
from trbot.spreadsheets.times import NOTATIONS, Moment, Window, bare_number, parse_date, parse_moment, parse_span

Times = tuple[float | None, float | None]
Moments = tuple[Moment | None, ...]

_ENDS = ("earliest", "deadline")
_EVERY_DAY = "all"
_DAWN, _OFFICES_OPEN, _NOON = 6 * HOUR, 8 * HOUR, 12 * HOUR
_ZONES = sorted([*range(-11, 15), -3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5])
_HEADER_UNITS = {"min": "minutes", "minutes": "minutes", "s": "seconds", "sec": "seconds", "seconds": "seconds"}


class Windows:
    def __init__(self, records: list[Record], headers: Iterable[str], dialogue: Dialogue) -> None:
        self._notation = _notation(records, headers, dialogue)
        windows = []
        for record in records:
            with suppress(InputError):
                windows.append(self._dated(record))
        moments = [moment for window in windows for moment in window if moment]
        self._afternoons = _means_afternoons(windows, dialogue)
        self._offset = _utc_offset(dialogue) if any(moment.utc for moment in moments) else 0
        self._day_first = _is_day_first({moment.date_text for moment in moments if moment.date_text})
        self._day = self._choose_day(windows, dialogue)

    def is_for_another_day(self, record: Record) -> bool:
        with suppress(InputError):
            return self._day is not None and self._day_of(self._dated(record)) not in (None, self._day)
        return False

    def read(self, record: Record) -> Times:
        window = _in_working_hours(self._written(record)) if self._afternoons else self._written(record)
        return window_times(window, day_first=self._day_first, utc_offset=self._offset)

    def _written(self, record: Record) -> Window:
        if "window" in record:
            return parse_span(record["window"])
        earliest, deadline = (parse_moment(record.get(role, ""), self._notation, role=role) for role in _ENDS)
        return earliest, deadline

    def _dated(self, record: Record) -> Moments:
        """All that may say which day a row is for, surest first."""
        day = None
        with suppress(InputError):
            day = parse_moment(record.get("day", ""))
        return *self._written(record), day

    def _day_of(self, window: Moments) -> date | None:
        days = (_local(moment, self._day_first, self._offset)[0] for moment in window if moment)
        return next((day for day in days if day), None)

    def _choose_day(self, windows: list[Moments], dialogue: Dialogue) -> date | None:
        days: Counter[date] = Counter()
        for window in windows:
            with suppress(InputError):
                days.update(filter(None, [self._day_of(window)]))
        if len(days) < 2:
            return None
        options = {day.isoformat(): f"{day:%a %d %b %Y} ({count} orders)" for day, count in sorted(days.items())}
        options[_EVERY_DAY] = "All of them, as if on one day"
        answer = dialogue.ask(
            "day", f"The orders are for {len(days)} different days. Which should be planned?", options
        )
        return None if answer == _EVERY_DAY else date.fromisoformat(answer)


def window_times(window: Window, *, day_first: bool = True, utc_offset: float = 0) -> Times:
    """Seconds from the midnight before the window opens."""
    (first_day, earliest), (last_day, deadline) = (
        _local(moment, day_first, utc_offset) if moment else (None, None) for moment in window
    )
    if first_day and last_day and last_day < first_day:
        raise InputError(f"Its window ends before it starts ({first_day} to {last_day}). Swap the two.")
    if first_day and last_day and deadline is not None:
        deadline += (last_day - first_day).days * DAY
    if deadline == 0:  # "18:00-00:00" runs to midnight, and so does a date that was exported with a time of zero
        deadline = DAY
    if earliest is not None and deadline is not None and deadline < earliest:
        times = f"{format_clock(earliest)} to {format_clock(deadline)}"
        raise InputError(f"Its window ends before it starts ({times}). Swap the times, or add +1 for the next day.")
    return earliest, None if deadline is not None and deadline > LATEST else deadline


def _local(moment: Moment, day_first: bool, utc_offset: float) -> tuple[date | None, float | None]:
    day = parse_date(moment.date_text, day_first) if moment.date_text else None
    if not moment.utc or moment.seconds is None:
        return day, moment.seconds
    days, seconds = divmod(moment.seconds + utc_offset, DAY)
    return day and date.fromordinal(min(max(1, day.toordinal() + int(days)), date.max.toordinal())), seconds


def _notation(records: list[Record], headers: Iterable[str], dialogue: Dialogue) -> str | None:
    """What bare numbers mean: the notation that reads the most of them, if no other reads as many differently."""
    cells = (record.get(role, "") for record in records for role in _ENDS)
    numbers = list(dict.fromkeys(filter(None, map(bare_number, cells))))
    readings = {name: [read(number) for number in numbers] for name, (read, _) in NOTATIONS.items()}
    counts = {name: sum(moment is not None for moment in moments) for name, moments in readings.items()}
    if not any(counts.values()):
        return None
    best = [name for name, count in counts.items() if count == max(counts.values())]
    named = {_HEADER_UNITS.get(word) for header in headers for word in words(header)}
    best = [name for name in best if name in named] or best
    doubtful = [number for at, number in enumerate(numbers) if len({readings[name][at] for name in best}) > 1]
    options = {name: NOTATIONS[name][1] for name, count in counts.items() if count}
    text = f"What does a time such as {quoted((doubtful or numbers)[0])} mean?"
    return dialogue.ask("times", text, options, evident=None if doubtful else best[0])


def _means_afternoons(windows: list[Moments], dialogue: Dialogue) -> bool:
    """Whether "1-3" is after lunch. A time from 13:00 on, written without "pm", shows a 24-hour clock."""
    moments = [moment for window in windows for moment in window if moment and moment.seconds is not None]
    times = {(moment.seconds or 0, moment.is_loose) for moment in moments if not moment.half}
    doubtful = sorted(seconds for seconds, is_loose in times if is_loose and HOUR <= seconds < _DAWN)
    if not doubtful:
        return False
    is_24_hours = any(seconds >= _NOON + HOUR for seconds, _ in times)
    text = f"A time such as {format_clock(doubtful[0]).removeprefix('0')} has no am or pm. Which is meant?"
    options = {"pm": "Afternoon: read 1:00 to 7:59 as 13:00 to 19:59", "am": "Early morning, as written"}
    return dialogue.ask("small_hours", text, options, evident="am" if is_24_hours else None) == "pm"


def _in_working_hours(window: Window) -> Window:
    start, end = map(_after_noon, window)
    if start and end and start != window[0] and (start.seconds or 0) > (end.seconds or DAY):
        raise InputError("Its window may be in the morning or in the evening. Add am or pm.")
    return start, end


def _after_noon(moment: Moment | None) -> Moment | None:
    if moment and moment.is_loose and moment.seconds and HOUR <= moment.seconds < _OFFICES_OPEN:
        return replace(moment, seconds=moment.seconds + _NOON)
    return moment


def _utc_offset(dialogue: Dialogue) -> float:
    options = {f"{hours:+g}": f"UTC{hours:+g}" for hours in _ZONES}
    text = "The times are in UTC. How many hours ahead of UTC are the town's clocks on that day?"
    return float(dialogue.ask("utc_offset", text, options)) * HOUR


def _is_day_first(texts: set[str]) -> bool:
    """01/02 and 02/02 are read in the order that puts them closest together, as a day's orders are."""

    def span(day_first: bool) -> int:
        days = []
        for text in texts:
            with suppress(InputError):
                days.append(parse_date(text, day_first).toordinal())
        return max(days, default=0) - min(days, default=0)

    return span(True) <= span(False)
