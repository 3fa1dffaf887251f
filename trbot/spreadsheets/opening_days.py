"""Keeping, of each row's weekly opening hours, those of the day on which it is delivered."""

import datetime
from collections.abc import Mapping
from dataclasses import replace

from trbot.spreadsheets.cells import Cell, as_text, is_empty
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.delivery_days import DeliveryDays
from trbot.spreadsheets.roles import WINDOW_ROLES
from trbot.spreadsheets.row_selection import Exclusion
from trbot.spreadsheets.source_table import SourceRow
from trbot.spreadsheets.weekdays import WEEKDAYS, weekdays_in
from trbot.spreadsheets.weekly_hours import CLOSED, hours_by_weekday, says_closed

_WORKING_DAYS = range(5)
_ANY_WORKING_DAY = "working"
Week = Mapping[int, str]


def with_the_days_hours(
    rows: list[SourceRow], roles: Roles, date: datetime.date | None
) -> tuple[list[SourceRow], dict[int, Exclusion]]:
    """The rows with one day's hours in their window columns, and by row number those that are closed on it.

    The day is the row's own, or else `date`, or else the planner's answer.
    """
    weeks = {row.number: week for row in rows if (week := _weeks_by_column(row, roles))}
    if not weeks:
        return rows, {}
    records = {row.number: roles.record(row) for row in rows}
    days = DeliveryDays(list(records.values()), None)
    own = {number: days.weekday_of(records[number]) for number in weeks}
    undated = [week for number in weeks if own[number] is None for week in weeks[number].values()]
    common = _common_weekday(undated, roles, date) if undated else 0
    kept, closed = [], {}
    for row in rows:
        weekday = common if (named := own.get(row.number)) is None else named
        hours = {column: week.get(weekday, CLOSED) for column, week in weeks.get(row.number, {}).items()}
        if set(hours.values()) == {CLOSED}:
            closed[row.number] = Exclusion("status", f"It is closed on {WEEKDAYS[weekday]}.")
        hours = dict.fromkeys(roles.columns("weekday_hours"), "") | hours
        cells: list[Cell] = [
            hours.get(at, cell) if hours.get(at) != CLOSED else "" for at, cell in enumerate(row.cells)
        ]
        kept.append(replace(row, cells=cells))
    return kept, closed


def _weeks_by_column(row: SourceRow, roles: Roles) -> dict[int, Week]:
    """The columns for single weekdays make one week, under the first of them. A blank among them is a day off."""
    spans = roles.columns(*(group[2] for group in WINDOW_ROLES))
    weeks = {column: week for column in spans if (week := hours_by_weekday(row.cells[column]))}
    daily = {column: row.cells[column] for column in roles.columns("weekday_hours") if not is_empty(row.cells[column])}
    if daily:
        named = days_of_columns(roles, roles.columns("weekday_hours"))
        weeks[min(daily)] = {
            day: CLOSED if says_closed(cell) else as_text(cell)
            for column, cell in daily.items()
            for day in named.get(column, range(7))
        }
    return weeks


def days_of_columns(roles: Roles, columns: list[int]) -> dict[int, list[int]]:
    """The weekdays of those columns whose headers name any, as "Mon-Fri" and "hours_sat" do."""
    forms = {column: (roles.headers[column], *roles.headers[column].replace("_", " ").split()) for column in columns}
    named = weekdays_in(form for column in columns for form in forms[column])
    found = {column: next((named[form] for form in forms[column] if form in named), []) for column in columns}
    return {column: days for column, days in found.items() if days}


def _common_weekday(weeks: list[Week], roles: Roles, date: datetime.date | None) -> int:
    options = {name.lower(): name for name in WEEKDAYS}
    evident = WEEKDAYS[date.weekday()].lower() if date else None
    if all(len({week.get(day) for day in _WORKING_DAYS}) == 1 for week in weeks):
        options[_ANY_WORKING_DAY], evident = "a working day", evident or _ANY_WORKING_DAY
    text = "The opening hours differ by weekday. Which day is planned?"
    answer = roles.dialogue.ask("weekday", text, options, evident=evident)
    roles.dialogue.note(f"The opening hours are those of {options[answer]}.")
    return list(options).index(answer) % 7
