"""A column that names the depot from which each order leaves."""

from collections import Counter
from collections.abc import Mapping

from trbot.errors import InputError
from trbot.scenario.vehicles import name_key
from trbot.spreadsheets.cells import as_text, is_empty, quoted
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.row_selection import Exclusion
from trbot.spreadsheets.source_table import SourceRow

_EVERY_DEPOT, _OWN_DEPOT = "all", "own"


def settle_depots(
    rows: list[SourceRow], roles: Roles, vehicle_depots: Mapping[str, str]
) -> tuple[dict[int, tuple[str, ...]], dict[int, Exclusion]]:
    """By row number, the kinds of vehicle that stand at its depot; and the rows of depots that are not planned.

    `vehicle_depots` has the name of each kind's depot.
    """
    cells = {row.number: row.cells[column] for row in rows for column in roles.columns("depot_name")}
    depots = {number: as_text(cell) for number, cell in cells.items() if not is_empty(cell)}
    spellings = {name_key(name): name for name in reversed(depots.values())}
    counts = Counter(spellings[name_key(name)] for name in depots.values())
    kinds = {key: tuple(kind for kind, depot in vehicle_depots.items() if name_key(depot) == key) for key in spellings}
    is_known = all(kinds.values())
    if not counts or (len(counts) == 1 and not is_known):
        return {}, {}
    options = {_OWN_DEPOT: "All, each from its own depot"} if is_known else {}
    options |= {name: f"Only those of {name} ({count})" for name, count in counts.items()}
    options[_EVERY_DEPOT] = "All, from any depot of the fleet"
    text = f"{quoted(roles.header('depot_name'))} names {len(counts)} depot(s). Which orders should be planned?"
    text += "" if is_known else " To serve each from its own, first give the fleet depots with these names."
    answer = roles.dialogue.ask("depot", text, options, evident=_OWN_DEPOT if is_known else None, fallback=_EVERY_DEPOT)
    if answer == _OWN_DEPOT:
        return {number: kinds[name_key(name)] for number, name in depots.items()}, {}
    others = {number: name for number, name in depots.items() if name_key(name) != name_key(answer)}
    left_out = {number: Exclusion("status", f"It leaves from {quoted(name)}.") for number, name in others.items()}
    return {}, {} if answer == _EVERY_DEPOT else left_out


def kinds_allowed(at_depot: tuple[str, ...], named: tuple[str, ...]) -> tuple[str, ...]:
    """Those of the kinds at an order's depot that the order names, if it names any."""
    kinds = tuple(kind for kind in at_depot if not named or name_key(kind) in map(name_key, named))
    if not kinds:
        raise InputError("None of its kinds of vehicle stands at its depot. Change its depot or its kinds.")
    return kinds
