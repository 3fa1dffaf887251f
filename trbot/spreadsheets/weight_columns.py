"""Finding the column, or the columns, that give the weight."""

import re

from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.cells import Cell, as_text, plain
from trbot.spreadsheets.column_contents import (
    fits,
    is_weight,
    is_weight_unit,
    mostly,
    names_weight_unit,
)
from trbot.spreadsheets.column_doubts import Doubt, ask_about
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.headers import (
    HINT,
    claims,
    is_unrelated,
    says_weight,
    unit_in,
)
from trbot.spreadsheets.place_columns import holding
from trbot.spreadsheets.terms import Terms, tokens

_ONLY_UNITS = {"kg", "kgs", "кг", "lb", "lbs", "oz"}  # "GR" and "TO" may be provinces
_EVERY_WEIGHT = "all"
_GROSS = Terms("gross, brutto*, brut, bruto, lordo, брутто, 毛重, brgew")
_NET = Terms("net, netto*, neto, líquido, нетто, 净重, ntgew")
_NOT_A_LOAD = Terms(
    "route, tour, trip, driver, vehicle, lp, sr, level, min, mins, minutes, мин, year, month, week, km, day"
)


def match_weight(roles: Roles) -> None:
    """Of several weights the total counts. Pounds and ounces in two columns are one weight."""
    if "weight" in roles:
        return
    scores = {column: claims(roles.headers[column]).get("weight", 0) for column in roles.free()}
    columns = [column for column, score in scores.items() if fits("weight", roles.samples[column], score)]
    rivals = [column for column in columns if roles.samples[column]]
    rivals = [column for column in rivals if says_weight(roles.headers[column])] or rivals
    rivals = sorted({*rivals, *filter(lambda column: _is_in_kilograms(roles, column), roles.free())}) if rivals else []
    is_lb_and_oz = [unit_in(roles.headers[column]) for column in rivals] == ["lb", "oz"]
    if is_lb_and_oz and all(re.match(r"(1[0-5]|\d)\b", as_text(cell)) for cell in roles.samples[rivals[1]]):
        roles.set(rivals.pop(), "ounces")
    if len(rivals) > 1:
        _choose_among_weights(roles, rivals)
    elif columns:
        roles.set((rivals or columns)[0], "weight")


def _is_in_kilograms(roles: Roles, column: int) -> bool:
    """Such as "Frozen kg", which has no word for weight."""
    header = roles.headers[column]
    is_other = is_unrelated(header) or qualifiers.NOT_THE_WEIGHT.occur_in(tokens(header)) or "per" in tokens(header)
    return unit_in(header) == "kg" and not is_other and mostly(roles.samples[column], is_weight)


def _choose_among_weights(roles: Roles, rivals: list[int]) -> None:
    """One of them, or their sum. A total counts before its parts, and a gross weight before the net."""
    names = {column: tokens(roles.headers[column]) for column in rivals}
    best = [column for column in rivals if qualifiers.IN_ALL.occur_in(names[column])] or rivals
    if len(best) > 1 and all(_GROSS.occur_in(names[column]) or _NET.occur_in(names[column]) for column in best):
        best = [column for column in best if _GROSS.occur_in(names[column])]
    options = {roles.headers[column]: roles.describe(column) for column in (*best, *rivals)}
    options[_EVERY_WEIGHT] = "All of them, added up"
    evident = roles.headers[best[0]] if len(best) == 1 else None
    answer = roles.dialogue.ask("weight_column", "Which column holds the weight?", options, evident=evident)
    for column in rivals:
        if answer == _EVERY_WEIGHT:
            roles.set(column, "more_weight" if "weight" in roles else "weight")
        else:
            roles.set(column, "weight" if roles.headers[column] == answer else None)


def find_weight(roles: Roles) -> None:
    """Look among the cells for a weight and its unit, where no header names them."""
    if "weight" not in roles and roles.is_filled("weight_unit") and roles.is_filled("quantity"):
        roles.set(roles.columns("quantity")[0], "weight")  # as in "Quantity 12, Unit kg"
    if "weight" not in roles:
        candidates = [column for column in holding(roles, is_weight) if not all(map(_is_zero, roles.samples[column]))]
        with_unit = [
            column
            for column in candidates
            if unit_in(roles.headers[column]) or mostly(roles.samples[column], names_weight_unit)
        ]
        unknown = [column for column in candidates if _could_name_a_load(roles.headers[column])]
        if len(with_unit) == 1:
            roles.set(with_unit[0], "weight")
        elif with_unit:
            _choose_among_weights(roles, with_unit)
        elif unknown:
            roles.ask_for("weight", unknown, optional=True)
    if "weight" in roles and "weight_unit" not in roles:
        for column in holding(roles, is_weight_unit):
            units = {plain(cell) for cell in roles.samples[column]}
            if column - 1 in roles.columns("weight") or units & _ONLY_UNITS:
                roles.set(column, "weight_unit")
            elif any(len(unit) > 1 for unit in units) and not unit_in(roles.header("weight")):
                ask_about(roles, column, Doubt("units of weight", ("weight_unit",)))


def _is_zero(cell: Cell) -> bool:
    return not as_text(cell).strip("0.,")


def _could_name_a_load(header: str) -> bool:
    claimed, text = claims(header), tokens(header)
    is_known = qualifiers.RECIPIENT.match(text) or qualifiers.TIME.occur_in(text) or _NOT_A_LOAD.occur_in(text)
    return "weight" in claimed or not (is_known or "id" in claimed or max(claimed.values(), default=0) >= HINT)
