"""Giving each column its role: by its header, and then by what it holds."""

import re
from collections.abc import Sequence

from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.cells import as_text, quoted
from trbot.spreadsheets.column_contents import (
    fits,
    is_date,
    is_flag,
    is_measure,
    is_span,
    is_weight,
    is_weight_unit,
    mostly,
    names_weight_unit,
)
from trbot.spreadsheets.column_doubts import ask_about_the_rest
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.headers import HINT, KEYWORD, claims, party_of, says_weight, unit_in
from trbot.spreadsheets.numbers import is_number
from trbot.spreadsheets.order_rules import names_known_vehicles
from trbot.spreadsheets.place_columns import doubt_shared_coordinates, find_place, holding, match_place
from trbot.spreadsheets.roles import COORDINATE_ROLES, MOMENT_ROLES, PLACE_ROLES, REPEATABLE_ROLES, SPAN_ROLES
from trbot.spreadsheets.terms import Terms, tokens
from trbot.spreadsheets.weekdays import weekdays_in

_MATCHED_APART = (*PLACE_ROLES, "name", "surname", "weight")
_FIRST_WILL_DO = ("id", "weight_unit", "flipped")
_NOT_THE_QUANTITY = Terms("shipped, refunded, returned, fulfilled, cancelled, stock, geliefert")
_NOT_A_LOAD = Terms("route, tour, trip, driver, vehicle, year, month, week, km, day")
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
    _match_weight(roles)
    _take_weekdays(roles)
    _match_headers(roles, vehicle_names)
    _settle_ready_time(roles)
    find_place(roles)
    doubt_shared_coordinates(roles)
    _find_weight(roles)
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
    if score < KEYWORD:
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


def _match_weight(roles: Roles) -> None:
    """Of several weights the total counts. Pounds and ounces in two columns are one weight."""
    if "weight" in roles:
        return
    scores = {column: claims(roles.headers[column]).get("weight", 0) for column in roles.free()}
    columns = [column for column, score in scores.items() if fits("weight", roles.samples[column], score)]
    rivals = [column for column in columns if roles.samples[column]]
    rivals = [column for column in rivals if says_weight(roles.headers[column])] or rivals
    is_lb_and_oz = [unit_in(roles.headers[column]) for column in rivals] == ["lb", "oz"]
    if is_lb_and_oz and all(re.match(r"(1[0-5]|\d)\b", as_text(cell)) for cell in roles.samples[rivals[1]]):
        roles.set(rivals.pop(), "ounces")
    totals = [column for column in rivals if qualifiers.IN_ALL.occur_in(tokens(roles.headers[column]))]
    if len(rivals) > 1:
        roles.ask_for(
            "weight", totals + [column for column in rivals if column not in totals], evident=len(totals) == 1
        )
        for column in set(rivals) & set(roles.free()):
            roles.set(column, None)
    elif columns:
        roles.set((rivals or columns)[0], "weight")


def _find_weight(roles: Roles) -> None:
    """Look among the cells for a weight and its unit, where no header names them."""
    if "weight" not in roles and roles.is_filled("weight_unit") and roles.is_filled("quantity"):
        roles.set(roles.columns("quantity")[0], "weight")  # as in "Quantity 12, Unit kg"
    if "weight" not in roles:
        candidates = holding(roles, is_weight)
        with_unit = [
            column
            for column in candidates
            if unit_in(roles.headers[column]) or mostly(roles.samples[column], names_weight_unit)
        ]
        unknown = [column for column in candidates if _could_name_a_load(roles.headers[column])]
        if len(with_unit) == 1:
            roles.set(with_unit[0], "weight")
        elif with_unit or unknown:
            roles.ask_for("weight", with_unit or unknown, optional=True)
    if "weight" in roles and "weight_unit" not in roles:
        for column in holding(roles, is_weight_unit):
            if column - 1 in roles.columns("weight") or any(len(as_text(cell)) > 1 for cell in roles.samples[column]):
                roles.set(column, "weight_unit")


def _could_name_a_load(header: str) -> bool:
    claimed, text = claims(header), tokens(header)
    is_known = qualifiers.RECIPIENT.match(text) or qualifiers.TIME.occur_in(text) or _NOT_A_LOAD.occur_in(text)
    return "weight" in claimed or not (is_known or "id" in claimed or max(claimed.values(), default=0) >= HINT)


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
