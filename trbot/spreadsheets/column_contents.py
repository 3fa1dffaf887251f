"""What a column's cells look like, and whether they fit a role."""

import re
from collections.abc import Callable

from trbot.errors import InputError
from trbot.scenario.clock import HOUR
from trbot.spreadsheets.amounts import parse_count, parse_minutes, parse_price, parse_volume
from trbot.spreadsheets.cells import Cell, as_text, plain
from trbot.spreadsheets.coordinates import on_earth, parse_degrees, parse_pair
from trbot.spreadsheets.headers import HINT, KEYWORD
from trbot.spreadsheets.meanings import parse_carrier, parse_in_person, parse_priority, yes_or_no
from trbot.spreadsheets.moments import bare_number
from trbot.spreadsheets.numbers import UNIT_CODES, UNITS, amounts, is_number
from trbot.spreadsheets.roles import MOMENT_ROLES, SPAN_ROLES
from trbot.spreadsheets.status_words import job_type_of, progress_of
from trbot.spreadsheets.times import parse_moment, parse_spans
from trbot.spreadsheets.weekdays import weekdays_in
from trbot.spreadsheets.weekly_hours import hours_by_weekday

CellTest = Callable[[Cell], object]

CLOCK_MARK = re.compile(r"\d:\d\d|\d\s*(?:[ap]\.?m\b|h\b|h\d|uhr|点|时|時)|klo|\d\.\d0\s*-\s*\d\d?\.\d0")
_DAWN = 6 * HOUR
_LONGEST_CALL_MIN = 240  # "Service time 14:00" is an appointment


def passes(cell: Cell, test: CellTest) -> bool:
    """Whether the test is true of the cell. One that refuses the cell is not."""
    try:
        return bool(test(cell))
    except InputError:
        return False


def mostly(cells: list[Cell], test: CellTest) -> bool:
    """Whether over half of the cells pass the test."""
    return sum(passes(cell, test) for cell in cells) > len(cells) / 2


def some(cells: list[Cell], test: CellTest) -> bool:
    """Whether any of the cells passes the test."""
    return any(passes(cell, test) for cell in cells)


def fits(role: str, cells: list[Cell], score: int) -> bool:
    """Whether a column with these filled cells may play the role, which its header claims with this score."""
    if not cells:
        return score >= KEYWORD
    if role in SPAN_ROLES:  # a "slot" of single times is no from-to column
        return mostly(cells, _is_any_span) or (some(cells, is_span) and not mostly(cells, _is_time))
    if role in MOMENT_ROLES:
        holds_times = mostly(cells, _is_time) or (score >= KEYWORD and some(cells, is_clock))
        return score >= HINT and holds_times and not all(passes(cell, is_date) for cell in cells)
    if role == "day":  # a "Due date" with times in it is a deadline
        is_named = score >= KEYWORD and not mostly(cells, lambda cell: is_number(cell) and len(plain(cell)) > 2)
        return score >= HINT and not some(cells, _has_hours) and (is_named or holds_days(cells))
    if role in _OF_THE_COLUMN:
        return _OF_THE_COLUMN[role](cells, score)
    if role in _OF_EACH_CELL:
        least_score, test = _OF_EACH_CELL[role]
        return score >= least_score and mostly(cells, test)
    return score >= KEYWORD or (role in _BY_CONTENT and mostly(cells, _BY_CONTENT[role]))


def holds_days(cells: list[Cell]) -> bool:
    """Whether most cells are dates or weekdays."""
    named = weekdays_in(cells)
    return mostly(cells, lambda cell: cell in named or _is_day_number(cell) or is_date(cell))


def is_degrees(cell: Cell) -> bool:
    """Whether it is fine enough to place a door, which a parcel's length or width is not."""
    degrees = parse_degrees(cell)[0]
    return abs(degrees) > 1000 or round(degrees, 2) != degrees


def is_pair(cell: Cell) -> bool:
    """Whether it holds both coordinates of a door."""
    point = parse_pair(cell)
    return (on_earth(point) or on_earth(point[::-1])) and any(round(degrees, 2) != degrees for degrees in point)


def is_address(cell: Cell) -> bool:
    """Whether it has a word and a number."""
    return bool(re.search(r"[^\W\d]{3}", text := as_text(cell)) and re.search(r"\d", text))


def is_weight(cell: Cell) -> bool:
    """Whether it could be a weight. Dates, phone numbers and postcodes could not."""
    parts = amounts(cell)
    if len(parts) == 1 and not parts[0][1]:
        return is_number(cell) and not re.match(r"0\d|\+|\d{5}|\d+ ", parts[0][0])
    return bool(parts) and all(word in UNITS for _, word in parts)


def names_weight_unit(cell: Cell) -> bool:
    """Whether it is a number with a unit of weight."""
    return any(word in UNITS for _, word in amounts(cell))


def is_weight_unit(cell: Cell) -> bool:
    """Whether it is a unit of weight alone."""
    return plain(cell) in UNIT_CODES


def is_measure(cell: Cell) -> bool:
    """Whether it is a decimal number or a time, which no id is."""
    return bool(re.fullmatch(r"-?\d+[.,]\d+", plain(cell))) or is_clock(cell)


def is_flag(cell: Cell) -> bool:
    """Whether it says yes or no."""
    return yes_or_no(cell) is not None


def is_date(cell: Cell) -> bool:
    """Whether it is a date with no time of day."""
    moment = parse_moment(cell)
    return moment is not None and bool(moment.date_text) and not moment.seconds


def is_clock(cell: Cell) -> bool:
    """Whether it is a time of day that cannot be taken for a number or a date."""
    moment = parse_moment(cell) if CLOCK_MARK.search(plain(cell)) and not passes(cell, is_span) else None
    return moment is not None and moment.seconds is not None and not is_date(cell)


def is_span(cell: Cell) -> bool:
    """Whether it is one window or several."""
    if re.search(r"\d{4}-\d\d-\d\d.*:\d\d:\d\d\S* ?-\d\d:?00$", plain(cell)):  # it ends in a zone, not in a time
        return False
    return bool(hours_by_weekday(cell)) or any(
        moment and moment.seconds is not None for window in parse_spans(cell) for moment in window
    )


def is_likely_window(cell: Cell) -> bool:
    """Whether it is a window that is marked as times, or a pair of working hours such as 9-11."""
    if CLOCK_MARK.search(plain(cell)):
        return is_span(cell)
    if not re.search(r"\d\D+\d", plain(cell)):
        return False
    ends = [[moment.seconds if moment else None for moment in window] for window in parse_spans(cell)]
    return bool(ends) and all(first is not None and last is not None and _DAWN <= first < last for first, last in ends)


def _is_time(cell: Cell) -> bool:
    return bare_number(cell) is not None or parse_moment(cell) is None or not passes(cell, _is_whole_span)


def _is_whole_span(cell: Cell) -> bool:
    return bool(hours_by_weekday(cell)) or (is_span(cell) and all(parse_spans(cell)[0]))


def _is_any_span(cell: Cell) -> bool:
    return bool(hours_by_weekday(cell)) or not parse_spans(cell) or is_span(cell)


def _has_hours(cell: Cell) -> bool:
    return passes(cell, is_span) or passes(cell, is_clock)


def _is_day_number(cell: Cell) -> bool:
    """A spreadsheet's count of days, 20260330, or a date with no year."""
    return bool(re.fullmatch(r"[45]\d{4}|20\d\d[01]\d[0-3]\d|[0-3]?\d\.[01]?\d\.|[0-3]\d/[0-3]\d", plain(cell)))


def _is_door_time(cell: Cell) -> bool:
    return parse_minutes(cell, decimal=".") < _LONGEST_CALL_MIN or ":" not in plain(cell)


def _is_status_column(cells: list[Cell], score: int) -> bool:
    return score >= KEYWORD or mostly(cells, progress_of) or (score >= HINT and some(cells, _has_ended))


def _has_ended(cell: Cell) -> bool:
    return progress_of(cell) in ("done", "cancelled")


def _is_job_column(cells: list[Cell], score: int) -> bool:
    return some(cells, lambda cell: job_type_of(cell, codes=score >= HINT and mostly(cells, _is_job_code)))


def _is_job_code(cell: Cell) -> bool:
    return plain(cell) in ("p", "d", "pu", "del")


def _is_carrier_column(cells: list[Cell], score: int) -> bool:
    return mostly(cells, parse_carrier)


def _is_ended_column(cells: list[Cell], score: int) -> bool:
    if score < KEYWORD:
        return mostly(cells, lambda cell: (moment := parse_moment(cell)) and moment.date_text)
    return not mostly(cells, lambda cell: is_number(cell) and not is_flag(cell))


def _is_address_column(cells: list[Cell], score: int) -> bool:
    is_street = mostly(cells, lambda cell: is_address(cell) and not _has_hours(cell) and not passes(cell, is_pair))
    return score >= KEYWORD or (score == HINT and is_street and not holds_days(cells))


def _reads(parse: Callable[[Cell], object]) -> CellTest:
    return lambda cell: parse(cell) is not None


_OF_THE_COLUMN: dict[str, Callable[[list[Cell], int], bool]] = {
    "status": _is_status_column,
    "job_type": _is_job_column,
    "delivered_by": _is_carrier_column,
    "address": _is_address_column,
    "ended": _is_ended_column,
    "weight": lambda cells, score: score >= KEYWORD and not mostly(cells, is_weight_unit),
}
# The least score that a header needs, and what most of its cells must be.
_OF_EACH_CELL: dict[str, tuple[int, CellTest]] = {
    "quantity": (HINT, _reads(lambda cell: parse_count(cell, "."))),
    "volume": (KEYWORD, _reads(lambda cell: parse_volume(cell, decimal="."))),
    "door_time": (KEYWORD, _is_door_time),
    "courier_cost": (KEYWORD, _reads(lambda cell: parse_price(cell, "."))),
    "priority": (KEYWORD, _reads(parse_priority)),
    "driver_only": (HINT, _reads(parse_in_person)),
    "robot_only": (KEYWORD, is_flag),
    "robot_allowed": (KEYWORD, is_flag),
    "is_wanted": (KEYWORD, is_flag),
    "is_pickup": (KEYWORD, is_flag),
    "is_depot": (KEYWORD, is_flag),
}
_BY_CONTENT: dict[str, CellTest] = {
    "lat": is_degrees,
    "lon": is_degrees,
    "latlon": is_pair,
    "lonlat": is_pair,
    "weight_unit": is_weight_unit,
}
