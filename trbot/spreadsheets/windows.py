"""A file's windows, closed hours and ready times, once its notation and its time zone are settled."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from trbot.errors import InputError
from trbot.scenario.clock import DAY, HOUR, LATEST, format_clock
from trbot.scenario.places import Point
from trbot.spreadsheets.amounts import TIME_UNITS, unit_named
from trbot.spreadsheets.cells import Cell, plain, quoted, words
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.moments import NOTATIONS, Moment, Window, bare_number
from trbot.spreadsheets.roles import CLOSED_ROLES, MOMENT_ROLES, SPAN_ROLES, WINDOW_ROLES
from trbot.spreadsheets.time_words import SOONEST
from trbot.spreadsheets.time_zones import town_offset
from trbot.spreadsheets.times import is_day_first, parse_date, parse_moment, parse_spans

Times = tuple[float | None, float | None]  # seconds from midnight; None is open on that side

_DAWN, _OFFICES_OPEN, _NOON, _EVENING = 6 * HOUR, 8 * HOUR, 12 * HOUR, 18 * HOUR
_NOTATION_OF_UNIT = {"min": "minutes", "s": "seconds"}


class Windows:
    """Reads the times of rows. `point` is a place in the town, by which its time zone is known."""

    def __init__(self, records: list[Record], roles: Roles, point: Point | None) -> None:
        dialogue = roles.dialogue
        self._groups = [
            group for group in WINDOW_ROLES if roles.is_filled(*group, *["weekday_hours"] * ("window" in group))
        ]
        self._notation = _notation(records, roles)
        headers = (roles.headers[column] for column in roles.columns(*MOMENT_ROLES, *SPAN_ROLES))
        self._zone = 0 if any({"utc", "gmt"} & set(words(header)) for header in headers) else None
        self._counted_from = _counted_from(records, self._notation, dialogue)
        moments = [moment for record in records for moment in self._moments(record)]
        self._afternoons = _means_afternoons(moments, dialogue)
        self._day_first = is_day_first({moment.date_text for moment in moments if moment.date_text})
        zones = {(moment.zone, self._written_date(moment)) for moment in moments if moment.zone is not None}
        self._offset = town_offset(zones, point, dialogue) if zones else None
        self._is_night = _is_night([seconds for moment in moments if (seconds := self._seconds(moment)) is not None])
        soonest = [
            cell
            for record in records
            for role, cell in record.items()
            if _is_time_role(role) and plain(cell) in SOONEST
        ]
        if soonest:
            dialogue.note(f"{quoted(soonest[0])} is no time window: {len(soonest)} row(s) may be served at any time.")

    def read(self, record: Record) -> dict[str, Any]:
        """The row's times, as arguments of `Order`."""
        windows = [window for group in self._groups for window in self._times(record, group)]
        times = window_fields(windows)
        if closed := self._times(record, CLOSED_ROLES):
            if any(None in span for span in closed) and "closed" not in record and CLOSED_ROLES[1] in record:
                raise InputError("Its closed hours have only one end. Give both.")
            times["closed"] = tuple(map(closed_span, closed))
        if ready := self._moment(record.get("ready", ""), "earliest"):
            times["ready"] = self._seconds(ready)
        return times

    def date_of(self, record: Record) -> date | None:
        """The date that the row's windows name. In a file of night work, the small hours go with the evening before."""
        for moment in self._moments(record):
            with suppress(InputError, OverflowError):
                day, seconds = _local(moment, self._day_first, self._offset)
                if day:
                    return day - timedelta(days=self._is_night and seconds is not None and seconds < _NOON)
        return None

    def _times(self, record: Record, group: tuple[str, str, str]) -> list[Times]:
        """Where a row has both a from-to cell and a pair of columns, both hold."""
        pair, spans = ([self._converted(window) for window in windows] for windows in self._written(record, group))
        pair, spans = ([times for times in found if times != (None, None)] for found in (pair, spans))
        return overlap(pair, spans)

    def _converted(self, window: Window) -> Times:
        window = _in_working_hours(window) if self._afternoons else window
        return window_times(window, day_first=self._day_first, utc_offset=self._offset)

    def _written(self, record: Record, group: tuple[str, str, str]) -> tuple[list[Window], list[Window]]:
        first, last, both = (record.get(role, "") for role in group)
        pair = self._moment(first, "earliest"), self._moment(last, "deadline")
        return [] if _is_unset(pair) else [self._zoned(pair)], list(map(self._zoned, parse_spans(both)))

    def _moment(self, cell: Cell, role: str) -> Moment | None:
        moment = parse_moment(cell, self._notation, role=role)
        if moment and moment.seconds is not None and self._counted_from and bare_number(cell):
            return replace(moment, seconds=moment.seconds + self._counted_from)
        return moment

    def _zoned(self, window: Window) -> Window:
        """In the zone that the headers name, if any."""
        if self._zone is None:
            return window
        opens, closes = (replace(end, zone=self._zone) if end and end.zone is None else end for end in window)
        return opens, closes

    def _moments(self, record: Record) -> list[Moment]:
        moments = []
        for group in (*self._groups, *([CLOSED_ROLES] if record.keys() & CLOSED_ROLES else [])):
            with suppress(InputError):
                pair, spans = self._written(record, group)
                moments += [moment for window in pair + spans for moment in window if moment]
        with suppress(InputError):
            if "ready" in record and (ready := parse_moment(record["ready"], self._notation)):
                moments.append(replace(ready, date_text=""))  # it may be ready the day before
        return moments

    def _seconds(self, moment: Moment) -> float | None:
        return _local(replace(moment, date_text=""), self._day_first, self._offset)[1]

    def _written_date(self, moment: Moment) -> date | None:
        with suppress(InputError):
            return _local(moment, self._day_first, None)[0]
        return None


def window_fields(windows: list[Times]) -> dict[str, Any]:
    """Windows, of which any will do, as the arguments `earliest`, `deadline` and `more_windows` of `Order`."""
    if not windows:
        return {}
    (earliest, deadline), *others = dict.fromkeys(windows)
    return {"earliest": earliest, "deadline": deadline, "more_windows": tuple(map(closed_span, others))}


def overlap(first: list[Times], second: list[Times]) -> list[Times]:
    """The times that lie in a window of each list. An empty list allows any time."""
    if not first or not second:
        return first or second
    common = []
    for one in first:
        for other in second:
            opens = max((time for time in (one[0], other[0]) if time is not None), default=None)
            closes = min((time for time in (one[1], other[1]) if time is not None), default=None)
            if opens is None or closes is None or opens <= closes:
                common.append((opens, closes))
    if not common:
        raise InputError("Its columns give windows that have no time in common. Keep the one that holds.")
    return common


def closed_span(times: Times) -> tuple[float, float]:
    """The window with a midnight for each open end."""
    opens = times[0] or 0.0
    return opens, (DAY if opens < DAY else LATEST) if times[1] is None else times[1]


def window_times(window: Window, *, day_first: bool = True, utc_offset: float | None = None) -> Times:
    """Seconds from the midnight before the window opens. Times that name a zone are turned into `utc_offset`."""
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
        if earliest < _EVENING or deadline >= _OFFICES_OPEN:
            times = f"{format_clock(earliest)} to {format_clock(deadline)}"
            raise InputError(f"Its window ends before it starts ({times}). Swap the times, or add +1 for the next day.")
        deadline += DAY  # from the evening to the early morning
    return earliest, None if deadline is not None and deadline > LATEST else deadline


def _local(moment: Moment, day_first: bool, utc_offset: float | None) -> tuple[date | None, float | None]:
    day = parse_date(moment.date_text, day_first) if moment.date_text else None
    if moment.zone is None or utc_offset is None or moment.seconds is None:
        return day, moment.seconds
    days, seconds = divmod(moment.seconds - moment.zone + utc_offset, DAY)
    return day and date.fromordinal(min(max(1, day.toordinal() + int(days)), date.max.toordinal())), seconds


def _is_time_role(role: str) -> bool:
    return role in MOMENT_ROLES or role in SPAN_ROLES


def _is_unset(pair: Window) -> bool:
    """Databases write 00:00 to 00:00 for no window."""
    return not any(pair) or all(moment and moment.seconds == 0 and not moment.date_text for moment in pair)


def _is_night(times: list[float]) -> bool:
    """Whether the times lie on both sides of midnight, and none in the working day."""
    times = [time for time in times if time % DAY]
    has_both = any(time >= _EVENING for time in times) and any(time <= _OFFICES_OPEN for time in times)
    return has_both and not any(_OFFICES_OPEN < time < _EVENING for time in times)


def _notation(records: list[Record], roles: Roles) -> str | None:
    """What bare numbers mean: the notation that reads the most of them, if no other reads as many differently."""
    cells = (record[role] for record in records for role in MOMENT_ROLES if role in record)
    numbers = list(dict.fromkeys(filter(None, map(bare_number, cells))))
    readings = {name: [read(number) for number in numbers] for name, (read, _) in NOTATIONS.items()}
    counts = {name: sum(moment is not None for moment in moments) for name, moments in readings.items()}
    if not any(counts.values()):
        return None
    best = [name for name, count in counts.items() if count == max(counts.values())]
    if "minutes" in best and {"0", "1440"} <= set(numbers):  # the whole day
        best = ["minutes"]
    # Every header must name the unit, since beside "tw_max", "tw_min" names none.
    units = {unit_named(roles.headers[column], TIME_UNITS) for column in roles.columns(*MOMENT_ROLES)}
    best = [name for name in best if len(units) == 1 and name == _NOTATION_OF_UNIT.get(next(iter(units)) or "")] or best
    doubtful = [number for at, number in enumerate(numbers) if len({readings[name][at] for name in best}) > 1]
    options = {name: NOTATIONS[name][1] for name, count in counts.items() if count}
    text = f"What does a time such as {quoted((doubtful or numbers)[0])} mean?"
    return roles.dialogue.ask("times", text, options, evident=None if doubtful else best[0])


def _counted_from(records: list[Record], notation: str | None, dialogue: Dialogue) -> float:
    """The time from which minutes or seconds count. Routing data often counts from the start of the shift."""
    if notation not in _NOTATION_OF_UNIT.values():
        return 0
    numbers = (float(bare_number(record.get("deadline", "")) or 0) for record in records)
    first = min(filter(None, numbers), default=DAY) * (60 if notation == "minutes" else 1)
    if first >= _DAWN:
        return 0
    options = {"00:00": "Midnight"} | {f"{hour:02}:00": f"A start at {hour:02}:00" for hour in range(4, 15)}
    text = f"Counted from midnight, the first deadline is at {format_clock(first)}. From when do the {notation} count?"
    return int(dialogue.ask("times_from", text, options, fallback="00:00")[:2]) * HOUR


def _means_afternoons(moments: Iterable[Moment], dialogue: Dialogue) -> bool:
    """Whether "1-3" is after lunch. A time from 13:00 on, written without "pm", shows a 24-hour clock."""
    times = {(moment.seconds, moment.is_loose) for moment in moments if moment.seconds is not None and not moment.half}
    doubtful = sorted(seconds for seconds, is_loose in times if is_loose and HOUR <= seconds < _DAWN)
    if not doubtful:
        return False
    is_24_hours = any(seconds >= _NOON + HOUR for seconds, _ in times)
    text = f"A time such as {format_clock(doubtful[0]).removeprefix('0')} has no am or pm. Which is meant?"
    options = {"pm": "Afternoon: read 1:00 to 7:59 as 13:00 to 19:59", "am": "Early morning, as written"}
    return dialogue.ask("small_hours", text, options, evident="am" if is_24_hours else None) == "pm"


def _in_working_hours(window: Window) -> Window:
    opens, closes = map(_after_noon, window)
    if opens and closes and opens != window[0] and (opens.seconds or 0) > (closes.seconds or DAY):
        raise InputError("Its window may be in the morning or in the evening. Add am or pm.")
    return opens, closes


def _after_noon(moment: Moment | None) -> Moment | None:
    if moment and moment.is_loose and moment.seconds and HOUR <= moment.seconds < _OFFICES_OPEN:
        return replace(moment, seconds=moment.seconds + _NOON)
    return moment
