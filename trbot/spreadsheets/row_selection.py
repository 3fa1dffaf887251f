"""Which rows of an order file are deliveries to make: not the depot, a pick-up, or one that is cancelled or done."""

from typing import Literal, NamedTuple

from trbot.spreadsheets.cells import Cell, as_text, is_empty, plain, quoted
from trbot.spreadsheets.column_contents import is_date, passes
from trbot.spreadsheets.columns import Record, Roles
from trbot.spreadsheets.headers import NAME, claims
from trbot.spreadsheets.meanings import yes_or_no
from trbot.spreadsheets.order_notes import says_cancelled
from trbot.spreadsheets.source_table import SourceRow
from trbot.spreadsheets.status_words import job_type_of, progress_of
from trbot.spreadsheets.terms import Terms, tokens

_MOST_QUESTIONS = 12  # on the values of one column
_MOST_DEPOT_ROWS = 2  # a route's start and its end
_METHOD = Terms("method, service, versandart, 方式")
_SHIPPED = Terms("shipped, dispatched, versandt, versendet, expédié")
_ZERO = ("0", "0.0", "0,0")
_PLAN, _LEAVE = "plan", "leave"
# Such a status tells of something else than the delivery, so "Completed" there leaves nothing out.
_SIDE_STATUS = Terms(
    """payment, financial, paid, invoice, billing, tax, geocode, geocoding, address, customer, account, pick, picking,
    packing, print, label, sync, zahl*, bezahl*, paiement, pago, pagamento, betaal*, płatności, maksu*, оплаты, 支付,
    付款"""
)


class Exclusion(NamedTuple):
    """Why a row is not planned. One that `was_delivered` still shows what its day was like."""

    kind: Literal["status", "pickup"]
    cause: str
    was_delivered: bool = False


def depot_rows(rows: list[SourceRow], roles: Roles) -> list[SourceRow]:
    """The rows that stand for the depot: so marked, so named, or a first row with no weight as routing data has it."""
    records = [roles.record(row) for row in rows]
    marked = [row for row, record in zip(rows, records, strict=True) if _is_marked_as_depot(record)]
    if len(marked) > _MOST_DEPOT_ROWS and len(marked) < len(rows):
        text = f"{len(marked)} rows, such as row {marked[0].number}, seem to be marked as the depot. What are they?"
        return (
            marked if roles.dialogue.ask("depot_row", text, {"depot": "Depots", "order": "Orders"}) == "depot" else []
        )
    if marked or len(rows) < 2:
        return marked if len(marked) < len(rows) else []
    mention = _first_row_mention(rows, roles)
    for at in range(len(rows)):
        if mention or _looks_like_the_depot(records, at):
            label = quoted(
                mention or records[at].get("name") or records[at].get("id") or records[at].get("address", "")
            )
            options = {"depot": "The depot", "order": "An order"}
            is_sure = _is_named_depot(records[at]) and _has_no_weight(records[at]) and at == 0
            text = f"What is row {rows[at].number}, {label}?"
            answer = roles.dialogue.ask(
                "depot_row", text, options, evident="depot" if is_sure else None, fallback="order"
            )
            return [rows[at]] if answer == "depot" else []
    return []


def exclusions(rows: list[SourceRow], roles: Roles) -> dict[int, Exclusion]:
    """Why rows are not to be planned, by row number. A value that is not understood is put to the planner."""
    found: dict[int, Exclusion] = {}
    for column in roles.columns(*_READERS):
        cells = [row.cells[column] for row in rows]
        values = [cell for cell in dict.fromkeys(cells) if not is_empty(cell)]
        verdicts = _READERS[roles.role_of(column) or ""](roles, column, values, len(set(cells)) == 1)
        for row, cell in zip(rows, cells, strict=True):
            if (verdict := verdicts.get(cell)) and (row.number not in found or found[row.number].was_delivered):
                found[row.number] = verdict
    found = _by_quantity([row for row in rows if row.number not in found], roles) | found
    if rows and len(found) == len(rows):
        text = f"No row is a delivery that is still to be made. {found[rows[0].number].cause} Plan them all the same?"
        options = {"yes": "Yes, plan all but the cancelled ones", "no": "No"}
        if roles.dialogue.ask("plan_anyway", text, options) == "yes":
            return {number: why for number, why in found.items() if not why.was_delivered and why.kind != "pickup"}
    return found


def _by_quantity(rows: list[SourceRow], roles: Roles) -> dict[int, Exclusion]:
    """A quantity of 0 may mean nothing to deliver. In every row, it means that the column is not kept."""
    empty = [row for row in rows for column in roles.columns("quantity") if plain(row.cells[column]) in _ZERO]
    if not 0 < len(empty) < len(rows) or not _is_left(
        roles, "status_quantity", roles.columns("quantity")[0], "0", None
    ):
        return {}
    return {row.number: Exclusion("status", "Its quantity is 0.") for row in empty}


def _is_marked_as_depot(record: Record) -> bool:
    return bool(yes_or_no(record.get("is_depot", ""))) or job_type_of(record.get("job_type", "")) == "depot"


def _is_named_depot(record: Record) -> bool:
    return any(job_type_of(record[role]) == "depot" for role in ("id", "name") if not is_empty(record.get(role, "")))


def _first_row_mention(rows: list[SourceRow], roles: Roles) -> Cell:
    """A name such as "Leeds Depot" in the first row, where no other row has one."""
    for column in range(len(roles.headers)):
        if roles.role_of(column) in (None, "id", "name") and _mentions_a_depot(rows[0].cells[column]):
            return "" if any(_mentions_a_depot(row.cells[column]) for row in rows[1:]) else rows[0].cells[column]
    return ""


def _mentions_a_depot(cell: Cell) -> bool:
    text = tokens(cell)
    return len(text) <= 4 and any(len(word) > 2 and job_type_of(word) == "depot" for word in text)


def _has_no_weight(record: Record) -> bool:
    return is_empty(record.get("weight", "")) or plain(record["weight"]) in _ZERO


def _looks_like_the_depot(records: list[Record], at: int) -> bool:
    if _is_named_depot(records[at]):
        return at == 0 or _has_no_weight(records[at])
    if at or not _has_no_weight(records[0]) or plain(records[0].get("id", "0")) not in ("0", "1"):
        return False
    return not is_empty(records[0].get("weight", "")) and not any(map(_has_no_weight, records[1:]))


def _is_left(roles: Roles, prefix: str, column: int, cell: Cell, evident: str | None) -> bool:
    text = f"Should the rows whose {quoted(roles.headers[column])} is {quoted(cell)} be planned?"
    key = "_".join((prefix, *tokens(cell)[:6]))
    return (
        roles.dialogue.put(key, text, {_PLAN: "Plan them", _LEAVE: "Leave them out"}, evident=evident, fallback=_PLAN)
        == _LEAVE
    )


def _by_status(roles: Roles, column: int, values: list[Cell], is_constant: bool) -> dict[Cell, Exclusion]:
    header, verdicts = roles.headers[column], {}
    is_side = _SIDE_STATUS.occur_in(tokens(header))
    unknown = [cell for cell in values if progress_of(cell) is None]
    if len(unknown) > _MOST_QUESTIONS:
        roles.dialogue.note(
            f"Most values of {quoted(header)} are not known, such as {quoted(unknown[0])}. They are planned."
        )
    for cell in values:
        progress = progress_of(cell)
        passes_unasked = is_side or is_constant or len(unknown) > _MOST_QUESTIONS
        if progress == "open" or (progress == "done" and is_side) or (progress is None and passes_unasked):
            continue
        if _is_left(roles, "status", column, cell, _LEAVE if progress in ("done", "cancelled") else None):
            verdicts[cell] = Exclusion("status", f"Its {header} is {quoted(cell)}.", progress == "done")
    return verdicts


def _by_end_mark(roles: Roles, column: int, values: list[Cell], is_constant: bool) -> dict[Cell, Exclusion]:
    header = roles.headers[column]
    is_done = _SHIPPED.occur_in(tokens(header)) or any(progress_of(word) == "done" for word in tokens(header))
    marks = [cell for cell in values if yes_or_no(cell) is not False and not as_text(cell).startswith("0000-00")]
    if not marks or not _is_left_when_marked(roles, header, marks):
        return {}
    return {cell: Exclusion("status", f"Its {quoted(header)} says {quoted(cell)}.", is_done) for cell in marks}


def _is_left_when_marked(roles: Roles, header: str, marks: list[Cell]) -> bool:
    """Under "Shipped" or a bare date under "Delivered on", the parcel may still be on its way."""
    is_cancelled = any(progress_of(word) == "cancelled" for word in tokens(header))
    is_vague = claims(header).get("ended", NAME) < NAME or _SHIPPED.occur_in(tokens(header))
    is_unsure = is_vague or (all(passes(cell, is_date) for cell in marks) and not is_cancelled)
    text = f"Should the rows that have a {quoted(header)}, such as {quoted(marks[0])}, be planned?"
    options = {_PLAN: "Plan them", _LEAVE: "Leave them out"}
    key = "_".join(("status", *tokens(header)[:6]))
    return roles.dialogue.put(key, text, options, evident=None if is_unsure else _LEAVE, fallback=_PLAN) == _LEAVE


def _by_job_type(roles: Roles, column: int, values: list[Cell], is_constant: bool) -> dict[Cell, Exclusion]:
    kinds = {cell: job_type_of(cell, codes=True) for cell in values}
    # Beside "Delivery" and "Pickup", a "Swap" is in doubt. Among shipping methods, "Express" is not.
    lists_jobs = sum(map(bool, kinds.values())) >= len(values) / 2 and not _METHOD.occur_in(
        tokens(roles.headers[column])
    )
    verdicts = {}
    for cell, kind in kinds.items():
        if kind == "pickup" and _is_left(roles, "type", column, cell, _LEAVE):
            verdicts[cell] = Exclusion("pickup", f"It is a pick-up ({quoted(cell)}), and pick-ups are not planned.")
        elif kind is None and lists_jobs and _is_left(roles, "type", column, cell, None):
            verdicts[cell] = Exclusion("status", f"Its {roles.headers[column]} is {quoted(cell)}.")
    return verdicts


def _by_pickup_flag(roles: Roles, column: int, values: list[Cell], is_constant: bool) -> dict[Cell, Exclusion]:
    cause = f"It is marked in {quoted(roles.headers[column])} as a pick-up, and pick-ups are not planned."
    return {cell: Exclusion("pickup", cause) for cell in values if yes_or_no(cell) is not False}


def _by_wanted_flag(roles: Roles, column: int, values: list[Cell], is_constant: bool) -> dict[Cell, Exclusion]:
    unwanted = (cell for cell in values if yes_or_no(cell) is False)
    return {cell: Exclusion("status", f"Its {quoted(roles.headers[column])} says {quoted(cell)}.") for cell in unwanted}


def _by_note(roles: Roles, column: int, values: list[Cell], is_constant: bool) -> dict[Cell, Exclusion]:
    if not (notes := list(filter(says_cancelled, values))):
        return {}
    text = f"Should the rows with a note such as {quoted(notes[0])} be planned?"
    options = {_PLAN: "Plan them", _LEAVE: "Leave them out"}
    if roles.dialogue.put("note_cancelled", text, options, fallback=_PLAN) != _LEAVE:
        return {}
    return {note: Exclusion("status", f"Its note says {quoted(note)}.") for note in notes}


_READERS = {
    "note": _by_note,
    "is_wanted": _by_wanted_flag,
    "status": _by_status,
    "ended": _by_end_mark,
    "job_type": _by_job_type,
    "is_pickup": _by_pickup_flag,
}
