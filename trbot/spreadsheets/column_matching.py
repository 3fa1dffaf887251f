"""Giving each column its role: by its header, and then by what it holds."""

import re
from collections.abc import Sequence

from trbot.spreadsheets.cells import as_text, quoted
from trbot.spreadsheets.column_contents import (
    CellTest,
    fits,
    is_date,
    is_flag,
    is_measure,
    is_span,
    mostly,
    passes,
)
from trbot.spreadsheets.column_doubts import Doubt, ask_about, ask_about_the_rest
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.delivery_days import days_apart
from trbot.spreadsheets.dimensions import sides_in
from trbot.spreadsheets.headers import HINT, KEYWORD, claims, names_only_a_depot, party_of
from trbot.spreadsheets.numbers import is_number
from trbot.spreadsheets.opening_days import days_of_columns
from trbot.spreadsheets.order_rules import names_known_vehicles
from trbot.spreadsheets.place_columns import doubt_shared_coordinates, find_place, match_place
from trbot.spreadsheets.roles import (
    COORDINATE_ROLES,
    MOMENT_ROLES,
    PLACE_ROLES,
    REPEATABLE_ROLES,
    SIDE_ROLES,
    SPAN_ROLES,
)
from trbot.spreadsheets.terms import Terms, tokens
from trbot.spreadsheets.weekdays import weekdays_in
from trbot.spreadsheets.weekly_hours import says_closed
from trbot.spreadsheets.weight_columns import find_weight, match_weight

_MATCHED_APART = (*PLACE_ROLES, "name", "surname", "weight", *SIDE_ROLES, "dimensions", "depot_name")
_FIRST_WILL_DO = ("id", "weight_unit", "length_unit", "flipped")
_MOST_DEPOTS = 20
_NOT_THE_QUANTITY = Terms("shipped, refunded, returned, fulfilled, cancelled, stock, geliefert")
_FEWEST_WEEKDAYS = 3
_FEWEST_PLACES = 5
_STILL_TO_SHIP = Terms("to ship, to deliver, open, remaining, outstanding")


def match_stop_columns(roles: Roles) -> None:
    """Settle the columns of a file of stops."""
    match_place(roles)
    _match_headers(roles, None)
    find_place(roles)


def match_order_columns(roles: Roles, vehicle_names: Sequence[str] | None) -> None:
    """Settle the columns of a file of orders. `vehicle_names` are the fleet's kinds, if they are known."""
    _take_order_name(roles)
    match_place(roles)
    match_weight(roles)
    _take_weekdays(roles)
    _match_headers(roles, vehicle_names)
    _settle_ready_time(roles)
    find_place(roles)
    doubt_shared_coordinates(roles)
    _take_sizes(roles)
    _take_depot_name(roles)
    find_weight(roles)
    _doubt_another_date(roles)
    ask_about_the_rest(roles)


def _take_order_name(roles: Roles) -> None:
    """Web shops head the order's number "Name", and give the recipient's name a column of its own."""
    has_recipient = any(
        party_of(header) == "recipient" and claims(header).get("name", 0) > HINT for header in roles.headers
    )
    pattern = r"\S*\d{3}\S*" if has_recipient else r"#\S*\d"
    for column in roles.free():
        is_numbered = mostly(roles.samples[column], lambda cell: re.fullmatch(pattern, as_text(cell)))
        if tokens(roles.headers[column]) == ("name",) and is_numbered and "id" not in roles:
            roles.set(column, "id")


def _take_weekdays(roles: Roles) -> None:
    """Standing orders have a column for each weekday, with a mark where one is due."""
    named = weekdays_in(roles.headers[column] for column in roles.free())
    columns = [column for column in roles.free() if len(named.get(roles.headers[column], ())) == 1]
    marks = [cell for column in columns for cell in roles.samples[column]]
    if len(columns) >= _FEWEST_WEEKDAYS and mostly(marks, lambda cell: is_flag(cell) or is_number(cell)):
        for column in columns:
            roles.set(column, "weekday")
    daily = [
        column
        for column in days_of_columns(roles, roles.free())
        if all(says_closed(cell) or passes(cell, is_span) for cell in roles.samples[column])
    ]
    if len(daily) > 1 and any(map(roles.samples.__getitem__, daily)):
        for column in daily:
            roles.set(column, "weekday_hours")


def _named(roles: Roles, role: str, test: CellTest) -> list[int]:
    """The free columns whose headers name the role, and most of whose cells pass the test."""
    claiming = (column for column in roles.free() if claims(roles.headers[column]).get(role, 0) >= KEYWORD)
    return [] if role in roles else [column for column in claiming if mostly(roles.samples[column], test)]


def _take_sizes(roles: Roles) -> None:
    """Three sides give the volume, where no column does."""
    if roles.is_filled("volume"):
        return
    sides = {role: _named(roles, role, lambda cell: len(sides_in(cell)) == 1) for role in SIDE_ROLES}
    if all(columns or role in roles for role, columns in sides.items()):
        for role, columns in sides.items():
            for column in columns[:1]:
                roles.set(column, role)
    for column in _named(roles, "dimensions", lambda cell: len(sides_in(cell)) == len(SIDE_ROLES))[:1]:
        roles.set(column, "dimensions")


def _take_depot_name(roles: Roles) -> None:
    """Such as "Depot" or "warehouse_id", but not the depot's coordinates, times or telephone."""
    for column in _named(roles, "depot_name", lambda cell: not is_measure(cell)):
        if names_only_a_depot(roles.headers[column]) and len(roles.samples[column]) <= _MOST_DEPOTS:
            roles.set(column, "depot_name")
            return


def _doubt_another_date(roles: Roles) -> None:
    """A time that is dated days away from the row's delivery date is that of something else, such as a bid."""
    for day_column in roles.columns("day"):
        for column in roles.columns("earliest", "deadline"):
            pairs = [(row.cells[day_column], row.cells[column]) for row in roles.table.rows]
            apart = sum(days_apart(*pair) > 1 for pair in pairs)
            if apart > len(pairs) / 2 and roles.headers[column] not in roles.given:
                role = roles.role_of(column) or ""
                roles.set(column, None)
                ask_about(roles, column, Doubt(f"times on other days than {quoted(roles.header('day'))}", (role,)))


def _match_headers(roles: Roles, vehicle_names: Sequence[str] | None) -> None:
    """The surest claims first. Two filled columns that claim one role alike are asked about."""
    bids = [
        (score, role, column)
        for column in roles.free()
        for role, score in claims(roles.headers[column]).items()
        if role in roles.labels and role not in _MATCHED_APART and _is_believable(roles, role, column, vehicle_names)
    ]
    for score, role, column in sorted(bids, key=lambda bid: (not roles.samples[bid[2]], -bid[0])):
        free = roles.free()
        if column not in free or (role in roles and role not in REPEATABLE_ROLES):
            continue
        rivals = _best_of(
            roles, role, [other for other in free if (score, role, other) in bids and roles.samples[other]]
        )
        if role in REPEATABLE_ROLES or not rivals:
            roles.set(column, role)
        elif len(rivals) > 1 and role not in _FIRST_WILL_DO:
            roles.ask_for(role, rivals)
        else:
            roles.set(rivals[0], role)


def _is_believable(roles: Roles, role: str, column: int, vehicle_names: Sequence[str] | None) -> bool:
    header, cells = roles.headers[column], roles.samples[column]
    score = claims(header)[role]
    if role == "id":
        return _could_be_the_id(roles, column, score)
    if role == "vehicles" and cells and vehicle_names is not None:
        return score >= HINT and mostly(cells, lambda cell: names_known_vehicles(cell, vehicle_names))
    if role == "quantity" and _NOT_THE_QUANTITY.occur_in(tokens(header)):
        return False
    return fits(role, cells, score)


def _could_be_the_id(roles: Roles, column: int, score: int) -> bool:
    """An order's lines share its id, but many places do not."""
    cells, different = roles.samples[column], len(set(roles.table.filled(column)))
    if mostly(cells, is_date):
        return False
    is_prose = mostly(cells, lambda cell: re.search(r"[^\W\d]{3} [^\W\d]{2}", as_text(cell)))  # a landmark or the goods
    if score < KEYWORD or is_prose:
        return different >= 0.9 * len(roles.table.rows) and not mostly(cells, is_measure)
    located = roles.columns("address", *COORDINATE_ROLES)
    places = max((len(set(roles.table.filled(place))) for place in located), default=0)
    is_shared = places >= _FEWEST_PLACES and different < places / 2
    return not is_shared and not mostly(cells, lambda cell: ":" in as_text(cell) and is_span(cell))


def _best_of(roles: Roles, role: str, rivals: list[int]) -> list[int]:
    if role in MOMENT_ROLES + SPAN_ROLES:  # of "Deadline date" and "Deadline time", the second
        return [column for column in rivals if not mostly(roles.samples[column], is_date)] or rivals
    if role == "quantity":
        return [column for column in rivals if _STILL_TO_SHIP.occur_in(tokens(roles.headers[column]))] or rivals
    if role == "day" and all(len(roles.samples[column]) == 1 for column in rivals):
        return rivals[:1]
    return rivals


def _settle_ready_time(roles: Roles) -> None:
    """In routing data, a "Ready time" beside a deadline opens the window."""
    header = roles.header("ready")
    is_bare = tokens(header) in (("ready", "time"), ("ready",)) and header not in roles.given
    if is_bare and roles.is_filled("ready") and "deadline" in roles and "earliest" not in roles:
        options = {"earliest": "When the customer can first take it", "ready": "When it can leave the depot"}
        evident = "earliest" if "due" in tokens(roles.header("deadline")) else "ready"
        role = roles.dialogue.ask("ready_time", f"What is {quoted(header)}?", options, evident=evident)
        roles.dialogue.note(f"{quoted(header)} was read as: {options[role].lower()}.")
        roles.set(roles.columns("ready")[0], role)
