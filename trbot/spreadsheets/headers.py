"""What a column's header says: its role, whose it is, and its unit."""

import re
from functools import lru_cache
from typing import Literal

from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.cells import Cell, Grid, words
from trbot.spreadsheets.numbers import UNITS
from trbot.spreadsheets.roles import CLOSED_ROLES, PLACE_ROLES, SIDE_ROLES, WINDOW_ROLES
from trbot.spreadsheets.rule_vocabulary import RULE_VOCABULARY
from trbot.spreadsheets.status_words import progress_of
from trbot.spreadsheets.terms import Terms, Tokens, tokens
from trbot.spreadsheets.vocabulary import VOCABULARY

Party = Literal["recipient", "unnamed", "outlet", "sender", "payer"]

# How surely a header names a role.
NAME, KEYWORD, HINT, PART_HINT = 4, 3, 2, 1
HEADER_ROWS = 30  # how far down a header is looked for
_LONGEST = 80
_BRACKETS = re.compile(r"[(\[（【][^)\]）】]*[)\]）】]")
_UNIT_WORDS = Terms(
    """in, en, em, deg, degrees, wgs, 84, cm, см, мин, hh, mm, ss, min, mins, minutes, sec, secs, seconds, eur, usd,
    gbp, optional, utc, gmt, """
    + ", ".join(unit for unit in UNITS if unit.isascii())
)
_NOT_A_PLACE = Terms("email, e mail, mail, ip, web, mac, url, type, status, id, correo, электронн*, 邮箱, 邮件")
_GOODS = Terms("product, item, lineitem, sku, variant, goods, brand, name, title, artikel*, produit, producto, товар*")
_TRAVEL = Terms("travel, drive, driving, transit, route, trip, tour, fahr*, trajet")
_DENIES_PRIORITY = Terms("low, non, not, nicht, keine, niedrige, sin, baja, sans, basse, низкий")
_DATE = Terms("date, datetime, datum, fecha, data, дата")
_ASKING = Terms("is, was, has been, flag, yn, y n, ist, est, es, está, foi, ли, заказ, 是否")
_OF_A_DEPOT = Terms(
    """id, name, code, no, nr, number, assigned, home, from, ship, start, source, origin, dispatch, nom, nombre, nome,
    código, origen, origem, отгрузки, отправления, 发货, 名称"""
)
_TIME_ROLES = WINDOW_ROLES[0]
_OF_A_PARTY = (*PLACE_ROLES, "name", "surname")
_PARTY_WORDS = (qualifiers.PAYER, qualifiers.SENDER, qualifiers.OUTLET, qualifiers.RECIPIENT)


def _also_unlinked(listed: str) -> str:
    """Programs write "tiempo de servicio" as "tiempo_servicio"."""
    phrases = [tokens(name) for name in listed.split(",")]
    shortened = (qualifiers.LINKING.removed_from(phrase) for phrase in phrases if len(phrase) > 2)
    return ", ".join([listed, *(" ".join(phrase) for phrase in shortened if len(phrase) > 1)])


_LISTS = {
    role: (
        Terms(_also_unlinked(lists.get("names", ""))),
        Terms(lists.get("keywords", ""), in_compounds=True),
        Terms(lists.get("hints", "")),
    )
    for role, lists in (VOCABULARY | RULE_VOCABULARY).items()
}


@lru_cache(maxsize=4096)
def claims(header: str) -> dict[str, int]:
    """The roles that a header may name, and how surely. A sender's address claims "address" too: see `party_of`."""
    if len(header) > _LONGEST or not (every := tokens(header)):
        return {}
    core = _UNIT_WORDS.removed_from(tokens(_BRACKETS.sub(" ", header)))
    unqualified = _without(core, qualifiers.RECIPIENT, qualifiers.NEUTRAL)
    place = _without(core, *_PARTY_WORDS, qualifiers.FROM, qualifiers.TO, qualifiers.NEUTRAL)
    found = {}
    for role in _LISTS.keys() - _TIME_ROLES:
        rest = place if role in _OF_A_PARTY else core if role == "id" else unqualified
        found[role] = _score(role, every, [core, rest, qualifiers.LINKING.removed_from(rest)])
    if _LISTS["day"][2].match(_without(unqualified, qualifiers.SCHEDULING, qualifiers.LINKING)):
        found["day"] = max(found["day"], HINT)
    amount = _without(every, qualifiers.IN_ALL, qualifiers.PER_ITEM, qualifiers.RECIPIENT)
    is_a_unit = bool(amount) and amount[0] in UNITS and len(amount[0]) > 1
    if is_a_unit and (len(amount) == 1 or every[1:2] == ("per",)):  # such as "Pounds", "Total kg" or "Kg per box"
        found["weight"] = NAME
    if found["quantity"] and unit_in(header) in ("kg", "lb"):  # such as "Quantity (kg)"
        found["weight"], found["quantity"] = KEYWORD, 0
    state = _without(every, _ASKING, qualifiers.NEUTRAL)  # such as "Is order cancelled?"
    if len(state) == 1 and progress_of(state[0]) in ("cancelled", "done") and not qualifiers.CLOSED.occur_in(every):
        found["ended"] = NAME
    inside = tokens(" ".join(_BRACKETS.findall(header)))
    found |= {role: NAME + 1 for role in ("latlon", "lonlat") if _LISTS[role][0].match(inside)}
    found |= _further_address_line(every, place) | _time_claims(every, core, accented="à" in header.casefold())
    ruled_out = _ruled_out(header) | {role for role in SIDE_ROLES if found[role] == PART_HINT}  # any stray L or H
    return {role: found[role] for role in sorted(found) if found[role] and role not in ruled_out}


@lru_cache(maxsize=4096)
def party_of(header: str) -> Party:
    """Whose column it is. An "outlet" is a shop or the like, which may send the goods or receive them."""
    text = tokens(header)
    if qualifiers.PAYER.occur_in(text):
        return "payer"
    if qualifiers.SENDER.occur_in(text):
        return "sender"
    if qualifiers.FROM.occur_in(text) and _names_a_place(qualifiers.FROM.removed_from(text)):
        return "sender"
    if qualifiers.RECIPIENT.occur_in(text) or qualifiers.TO.occur_in(text):
        return "recipient"
    return "outlet" if qualifiers.OUTLET.occur_in(text) else "unnamed"


def is_past(header: str) -> bool:
    """Whether the column tells when something happened, such as the ordering or the payment."""
    return qualifiers.PAST.occur_in(tokens(header)) and not qualifiers.WINDOW.occur_in(tokens(header))


def is_unrelated(header: str) -> bool:
    """Whether the header shows that the column has no bearing on the plan."""
    is_anothers = party_of(header) in ("sender", "payer")
    return is_anothers or is_past(header) or is_total(header) or qualifiers.UNRELATED.occur_in(tokens(header))


def is_about_goods(header: str) -> bool:
    """Whether the column tells of the product, which may be called "Signature blend" or "Spring collection"."""
    return _GOODS.occur_in(tokens(header))


def names_only_a_depot(header: str) -> bool:
    """Whether the header says no more than which depot, as "Assigned warehouse ID" does."""
    return not _without(tokens(header), _LISTS["depot_name"][1], _OF_A_DEPOT, qualifiers.LINKING)


def says_weight(header: str) -> bool:
    """Whether the header has a word for weight, which "Demand" and "Load" have not."""
    return _LISTS["weight"][1].occur_in(tokens(header)) or unit_in(header) is not None


def is_total(cell: Cell) -> bool:
    """Whether the cell is a word such as "Total"."""
    return qualifiers.TOTALS.match(tokens(cell))


def unit_in(header: str) -> str | None:
    """The unit of weight that a header names, as in "Weight (lb)", "weight_g" or "重量千克"."""
    for word in reversed(words(header)):
        spelling = re.sub(".*(?:weight|gewicht|poids|peso|重量|重)(?:in|en)?", "", word)
        if spelling in UNITS:
            return UNITS[spelling]
    return None


def row_score(row: list[Cell]) -> int:
    """How much a row looks like a header: the surest claim to each role, added up."""
    best: dict[str, int] = {}
    for cell in row[:200]:
        if isinstance(cell, str) and (claimed := _header_claims(cell)):
            role = max(claimed, key=claimed.__getitem__)
            best[role] = max(best.get(role, 0), claimed[role])
    return sum(score for score in best.values() if score > PART_HINT)


def grid_score(grid: Grid) -> int:
    """The score of the likeliest header among the first rows."""
    return max((row_score(row) for row in grid[:HEADER_ROWS]), default=0)


def _header_claims(cell: str) -> dict[str, int]:
    """Without the roles whose headers are also common values, such as "Cancelled", "Pickup" and "Urgent"."""
    if sum(map(str.isdigit, cell)) > 3:
        return {}
    like_values = (
        "ended",
        "is_wanted",
        "is_pickup",
        "is_depot",
        "depot_name",
        "dimensions",
        *SIDE_ROLES,
        "priority",
        "driver_only",
        "robot_allowed",
        "ready",
        "closed",
    )
    return {role: score for role, score in claims(cell).items() if role not in like_values}


def _without(text: Tokens, *lists: Terms) -> Tokens:
    for terms in lists:
        text = terms.removed_from(text)
    return text


def _score(role: str, every: Tokens, shortened: list[Tokens]) -> int:
    names, keywords, hints = _LISTS[role]
    forms = [every, *shortened]
    if any(names.match(form) or keywords.match(form) for form in forms):
        return NAME
    if keywords.occur_in(every):
        return KEYWORD
    if any(map(hints.match, forms)):
        return HINT
    long_words = tuple(word for word in every if len(word) > 1)
    return PART_HINT if names.occur_in(every) or hints.occur_in(long_words) else 0


def _names_a_place(text: Tokens) -> bool:
    rest = qualifiers.NEUTRAL.removed_from(text)
    return any(_score(role, text, [rest]) >= HINT for role in _OF_A_PARTY)


def _further_address_line(every: Tokens, place: Tokens) -> dict[str, int]:
    """The claims of "Address line 2", which "Address 1&2" is not."""
    if place[-1:] in (("2",), ("3",)) and "1" not in every and _score("address", place[:-1], []) >= KEYWORD:
        return {"address": 0, "address_2": NAME}
    return {}


def _time_claims(every: Tokens, core: Tokens, *, accented: bool) -> dict[str, int]:
    """Which end of which window a header names. A word that is not understood leaves it with no claim."""
    is_closed = qualifiers.CLOSED.occur_in(every)
    nth = 2 if qualifiers.THIRD.occur_in(every) else 1 if qualifiers.SECOND.occur_in(every) else 0
    plain = _without(core, qualifiers.CLOSED, qualifiers.FIRST, qualifiers.SECOND, qualifiers.THIRD)
    context = (
        qualifiers.WINDOW,
        qualifiers.TIME,
        qualifiers.SCHEDULING,
        qualifiers.NEUTRAL,
        qualifiers.RECIPIENT,
        _DATE,
    )
    rest = _without(plain, *context, qualifiers.OUTLET)
    ends = [rest, qualifiers.LINKING.removed_from(rest)]
    if qualifiers.LINKING.match(rest) and plain[-1:] != rest:  # the "de" of "hora de entrega" is no "from"
        ends = [()]
    elif rest == ("a",) and plain != rest and not accented:  # nor is the A of "TW A" an "à"
        return {}
    sure = qualifiers.WINDOW.occur_in(every) or is_closed
    scores = []
    for role in _TIME_ROLES:
        score = _score(role, every, [core, plain])
        names_it = (
            not ends[-1] and not _LISTS["deadline"][2].match(ends[0]) and not _LISTS["earliest"][2].match(ends[0])
        )
        if role != "window":
            names_it = any(map(_LISTS[role][2].match, ends))
        elif not (sure or qualifiers.TIME.occur_in(every)):
            names_it = False
        scores.append(max(score if score > PART_HINT else 0, (KEYWORD if sure else HINT) * names_it))
    return dict(zip(CLOSED_ROLES if is_closed else WINDOW_ROLES[nth], scores, strict=True))


def _ruled_out(header: str) -> set[str]:
    text, roles = tokens(header), set[str]()
    if _NOT_A_PLACE.occur_in(text):
        roles |= set(PLACE_ROLES)
    if qualifiers.NOT_THE_WEIGHT.occur_in(text):
        roles.add("weight")
    if _LISTS["weight"][1].occur_in(text):
        roles |= {"volume", "quantity"}
    if _DENIES_PRIORITY.match(text[:1]):
        roles.add("priority")
    if _TRAVEL.occur_in(text):
        roles.add("door_time")
    if _GOODS.occur_in(text) or is_past(header):
        roles.add("job_type")
    if is_past(header) or party_of(header) in ("sender", "payer"):
        roles |= {"day", *(role for group in (*WINDOW_ROLES, CLOSED_ROLES) for role in group)}
    if party_of(header) == "sender":
        roles |= {"id", "weight", "quantity", "volume", "note"}
    return roles
