"""Columns that were not understood, but look as if they bear on the plan. Each is put to the planner."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.cells import Cell, plain, quoted
from trbot.spreadsheets.column_contents import (
    holds_days,
    is_clock,
    is_date,
    is_flag,
    is_likely_window,
    is_span,
    is_weight,
    mostly,
    names_weight_unit,
    some,
)
from trbot.spreadsheets.column_fallbacks import fallback_role
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.headers import HINT, KEYWORD, claims, is_about_goods, is_past, is_unrelated, party_of, unit_in
from trbot.spreadsheets.imported import NO_COLUMN, Question
from trbot.spreadsheets.meanings import yes_or_no
from trbot.spreadsheets.moments import bare_number
from trbot.spreadsheets.numbers import is_number
from trbot.spreadsheets.order_notes import asks_for_a_person, noted_times
from trbot.spreadsheets.roles import MOMENT_ROLES, PLACE_ROLES, REPEATABLE_ROLES, SIDE_ROLES, SPAN_ROLES, WINDOW_ROLES
from trbot.spreadsheets.source_table import column_letters
from trbot.spreadsheets.status_words import job_type_of, progress_of
from trbot.spreadsheets.terms import Terms, tokens

OTHER_COLUMNS = "other_columns"  # answered "none", it stands for that answer about every doubtful column

_NO_BEARING = (
    "id",
    "name",
    "surname",
    "note",
    "weight_unit",
    "job_type",
    "is_depot",
    "flipped",
    *PLACE_ROLES,
    *SIDE_ROLES,
    "dimensions",
    "length_unit",
    "depot_name",
)
_ASKED_ON_A_HINT = ("vehicles", "courier_cost", "window", "window_2", "closed", "day", "door_time")
_MOMENTS = ("deadline", "earliest", "earliest_2", "deadline_2", "closed_from", "closed_until", "ready", "door_time")
_PACKAGING = Terms("pallets, boxes, cartons, cases, crates, bags, parcels, packages, pieces, items, units")
_ZONE = Terms("time zone, tz, zeitzone")
_VEHICLE = Terms("vehicle*, truck*, fahrzeug*, véhicule*, vehículo*")
_BARRED = Terms("not allowed, forbidden, banned, ausgeschlossen*, verboten*, exclu*, interdit*, prohibid*")
_AMOUNT = Terms("quantity, quantities, qty, weight, kg, demand, load, amount, menge, gewicht, cantidad, peso")
_URGENT = Terms("urgent, urgente, rush, critical, dringend, eilig, срочно, срочный, 加急")
_SHIFT = Terms("shift, wave, schicht, turno, смена, 班次")
_TIME_UNIT = Terms("mins, minutes, sec, seconds, minuten, minutos, min, мин, минут, 分钟")
# Yes-or-no columns that are known to ask nothing of the plan.
_HARMLESS_FLAGS = Terms(
    """fragile, frágil, zerbrechlich, хрупк*, stackable, gift, cod, cash, prepaid, residential, commercial, business,
    recurring, repeat, new, member, newsletter, marketing, accepts, sms, notify, notification, notifications, insured,
    insurance, seguro,
    taxable, verified, geocoded, lift, elevator, лифт, weekend, holiday, late, delayed, on time, default"""
)
_FLAG_ROLES = ("ended", "is_wanted", "is_pickup", "driver_only", "robot_allowed", "priority")
_ROWS_JUDGED = 60
_MOST_STATES = 12  # a column with more different values is no status


class Doubt(NamedTuple):
    """What a column seems to hold, in words, and the roles that it could play."""

    holds: str
    roles: tuple[str, ...]


def ask_about_the_rest(roles: Roles) -> None:
    """Put each doubtful column to the planner, and give it the role that they choose."""
    unknown = [
        column
        for column in roles.free()
        if not claims(roles.headers[column]) and not is_unrelated(roles.headers[column])
    ]
    is_foreign = len(unknown) > len(roles.headers) / 2
    for column in roles.free():
        header, cells = roles.headers[column], roles.samples[column]
        if not some(cells, lambda cell: yes_or_no(cell) is not False):
            continue
        _note_what_is_assumed(roles, header, cells)
        if _is_settled(roles, header):
            continue
        if mostly(cells, is_date) and "day" not in roles and claims(header).keys() & {"earliest", "deadline"}:
            roles.set(column, "day")  # the "Deadline date" beside a "Deadline time"
        elif doubt := _doubt(roles, header, cells):
            ask_about(roles, column, doubt)
        elif _is_end_of_a_range(roles, column):
            ask_about(roles, column, Doubt("times", _MOMENTS))
        elif not is_about_goods(header) and not is_unrelated(header) and some(cells, _holds_a_rule):
            roles.set(column, "note")
        elif is_foreign and not is_unrelated(header) and (doubt := _doubt_in_another_language(roles, column)):
            ask_about(roles, column, doubt)


def _note_what_is_assumed(roles: Roles, header: str, cells: list[Cell]) -> None:
    if mostly(cells, is_date) and claims(header).get("window", 0) >= KEYWORD:
        roles.dialogue.note(
            f"The column {quoted(header)} holds dates, so it gives no windows. "
            "A spreadsheet turns 9-11 into a date: write 09:00-11:00."
        )
    elif is_past(header) and len(cells) > 1 and not roles.is_filled("day") and mostly(cells, is_date):
        roles.dialogue.note(f"{quoted(header)} has several dates, but is not taken for the day of delivery.")
    elif _VEHICLE.occur_in(tokens(header)) and _BARRED.occur_in(tokens(header)):
        roles.dialogue.note(f"{quoted(header)} is not read. List the kinds of vehicle that may take each order.")
    elif _ZONE.occur_in(tokens(header)) and roles.is_filled(*MOMENT_ROLES, *SPAN_ROLES):
        roles.dialogue.note(f"{quoted(header)} is not read: times that name no zone are taken to be the town's.")


def doubtful_columns(questions: Sequence[Question]) -> int:
    """How many of the questions ask what a column is."""
    return sum(question.key.startswith("column_") for question in questions)


def ask_about(roles: Roles, column: int, doubt: Doubt) -> None:
    """Put one column to the planner. Until they answer, it has no role."""
    vacant = [role for role in doubt.roles if role in REPEATABLE_ROLES or not roles.is_filled(role)]
    # A second window is offered only once there is a first.
    unneeded = [role for before, group in pairwise(WINDOW_ROLES) if not roles.is_filled(*before) for role in group]
    options = {role: roles.labels[role] for role in vacant if role not in unneeded or role == doubt.roles[0]}
    if (first := doubt.roles[0]) not in vacant:
        options[first] = f"{roles.labels[first]}, in place of {quoted(roles.header(first))}"
    options[NO_COLUMN] = "Nothing that the plan must keep"
    text = f"{roles.describe(column)} seems to hold {doubt.holds}. What is it?"
    evident = NO_COLUMN if roles.dialogue.answers.get(OTHER_COLUMNS) == NO_COLUMN else None
    fallback = role if (role := fallback_role(roles, column)) in options else None
    answer = roles.dialogue.put(
        f"column_{column_letters(column).lower()}", text, options, evident=evident, fallback=fallback
    )
    if answer not in (None, NO_COLUMN):
        roles.set(column, answer)


def _is_settled(roles: Roles, header: str) -> bool:
    """Whether the planner has given the role that the header claims to another column."""
    given = set(roles.given.values()) - set(REPEATABLE_ROLES)
    return any(score >= KEYWORD and role in given for role, score in claims(header).items())


def _doubt(roles: Roles, header: str, cells: list[Cell]) -> Doubt | None:
    is_amount = _AMOUNT.occur_in(tokens(header)) and mostly(cells, is_number)
    if is_amount and job_type_of(header) == "pickup":
        return Doubt("what is to be picked up", ("is_pickup",))
    if is_past(header) or party_of(header) in ("sender", "payer"):
        return None
    if is_unrelated(header):
        if mostly(cells, lambda cell: ":" in plain(cell) and is_span(cell)):
            return Doubt("time windows", SPAN_ROLES)
        return _doubt_from_header(roles, header, cells) if "courier_cost" in claims(header) else None
    if holds_days(cells) and not mostly(cells, is_number) and not some(cells, is_clock):
        return Doubt("days", ("day",)) if len(cells) > 1 and not roles.is_filled("day") else None
    return _doubt_from_cells(roles, header, cells) or _doubt_from_header(roles, header, cells)


def _doubt_from_cells(roles: Roles, header: str, cells: list[Cell]) -> Doubt | None:
    if mostly(cells, is_likely_window) or some(cells, _is_worded_window):
        return Doubt("time windows", SPAN_ROLES)
    if some(cells, is_clock):
        return Doubt("times", (*_MOMENTS, *(["day"] if some(cells, lambda cell: len(plain(cell)) > 12) else [])))
    if mostly(cells, names_weight_unit) or (unit_in(header) in ("kg", "lb") and mostly(cells, is_weight)):
        return Doubt("weights", ("weight",))
    if len(cells) <= _MOST_STATES and not is_about_goods(header):
        if some(cells, lambda cell: progress_of(cell) in ("cancelled", "done", "unclear")):
            return Doubt("the state of each order", ("status",))
        if some(cells, lambda cell: job_type_of(cell) == "pickup" and len(tokens(cell)) <= 3):
            return Doubt("pick-ups", ("job_type",))
        if len(cells) > 1 and some(cells, lambda cell: _URGENT.match(tokens(cell))):
            return Doubt("priorities", ("priority",))
    return None


def _doubt_from_header(roles: Roles, header: str, cells: list[Cell]) -> Doubt | None:
    claimed = sorted(claims(header).items(), key=lambda claim: -claim[1])
    for role, score in claimed:
        is_sure = score >= (HINT if role in _ASKED_ON_A_HINT else KEYWORD)
        is_settled = role in ("day", "quantity", "ended") and (roles.is_filled(role) or len(cells) == 1)
        if (
            role in ("courier_cost", "door_time")
            and score < KEYWORD
            and not mostly(cells, lambda cell: plain(cell).lstrip("$€£")[:1].isdigit())
        ):
            continue
        if role == "quantity" and mostly(
            cells, lambda cell: plain(cell)[:3].isalpha() and len(tokens(cell)) > 1
        ):  # "Items" that lists the goods
            continue
        if is_sure and role not in _NO_BEARING and not is_settled:
            also: tuple[str, ...] = _MOMENTS if role in MOMENT_ROLES + SPAN_ROLES and mostly(cells, is_number) else ()
            also = ("is_wanted",) if role == "ready" and mostly(cells, is_flag) else also
            return Doubt(f"the {roles.labels[role].split(',')[0].lower()}", tuple(dict.fromkeys((role, *also))))
    text = tokens(header)
    if qualifiers.WINDOW.occur_in(text) or qualifiers.TIME.occur_in(text):
        return Doubt("times", _MOMENTS if mostly(cells, is_number) else SPAN_ROLES)
    if _SHIFT.match(text) and len(cells) > 1:
        return Doubt("shifts", ("day",))
    if _TIME_UNIT.match(text[-1:]) and len(text) > 1 and mostly(cells, is_number):
        return Doubt("lengths of time", ("door_time",))
    if _PACKAGING.occur_in(text) and mostly(cells, is_number) and not roles.is_filled("quantity", "weight"):
        return Doubt("counts", ("quantity",))
    if qualifiers.SPECIAL_HANDLING.occur_in(text):
        return Doubt("special handling", ("driver_only",) if mostly(cells, is_flag) else ("vehicles",))
    if _tells_rows_apart(roles, header, cells) and not _HARMLESS_FLAGS.occur_in(text) and not is_about_goods(header):
        return Doubt("a yes or a no for each order", _FLAG_ROLES)
    return None


def _tells_rows_apart(roles: Roles, header: str, cells: list[Cell]) -> bool:
    """Whether some rows say yes and others do not, in words or with a tick. In any language that may be a state."""
    is_in_words = all(is_flag(cell) and not is_number(cell) for cell in cells)
    column = roles.headers.index(header)
    return is_in_words and len({yes_or_no(row.cells[column]) for row in roles.table.rows}) > 1


def _doubt_in_another_language(roles: Roles, column: int) -> Doubt | None:
    """Where most headers are not understood, small numbers may be counts, and a few repeated words may be states."""
    cells = roles.samples[column]
    if len(cells) > 1 and all(plain(cell).isdecimal() and len(plain(cell)) <= 2 for cell in cells):
        return Doubt("counts or minutes", ("quantity", "door_time", "priority"))
    is_repeated = 1 < len(cells) <= min(_MOST_STATES, len(roles.table.rows) / 2)
    return Doubt("states, kinds or days", ("status", "day")) if is_repeated and not mostly(cells, is_number) else None


def _is_worded_window(cell: Cell) -> bool:
    """Such as "9:00-11:00", "morning" or "before noon"."""
    return (":" in plain(cell) or not any(map(str.isdigit, plain(cell)))) and len(plain(cell)) > 1 and is_span(cell)


def _is_end_of_a_range(roles: Roles, column: int) -> bool:
    """Whether it and a neighbour hold numbers that could be a window in minutes, in hours, or as 830 and 1200."""

    def is_range(first: int, last: int) -> bool:
        pairs = [(plain(row.cells[first]), plain(row.cells[last])) for row in roles.table.rows[:_ROWS_JUDGED]]
        pairs = [pair for pair in pairs if any(pair)]
        is_a_pair = not set(tokens(roles.headers[first])).isdisjoint(tokens(roles.headers[last]))
        if is_a_pair and pairs and all(_are_hours(*pair) for pair in pairs):
            return True
        return bool(pairs) and all(
            a.isdecimal() and b.isdecimal() and int(a[:9]) < int(b[:9]) and 300 <= int(b[:9]) <= 2400 for a, b in pairs
        )

    unknown = [
        other
        for other in range(len(roles.headers))
        if not claims(roles.headers[other]) and not is_unrelated(roles.headers[other])
    ]
    return any({first, first + 1} <= set(unknown) and is_range(first, first + 1) for first in (column - 1, column))


def _are_hours(first: str, last: str) -> bool:
    opens, closes = bare_number(first), bare_number(last)
    return opens is not None and closes is not None and float(opens) < float(closes) <= 24


def _holds_a_rule(cell: Cell) -> bool:
    return asks_for_a_person(cell) or any(noted_times(cell))
