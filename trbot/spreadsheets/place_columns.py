"""Finding the columns that say where each row goes: the recipient's, and never the sender's or the payer's."""

import re

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted
from trbot.spreadsheets.column_contents import CellTest, fits, is_address, is_degrees, is_pair, mostly
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.headers import HINT, KEYWORD, Party, claims, is_unrelated, party_of
from trbot.spreadsheets.roles import ADDRESS_ROLES, COORDINATE_ROLES, SIDE_ROLES

_LOCATING = (*COORDINATE_ROLES, "address")
_WHOSE: dict[Party, str] = {"outlet": "a shop's", "sender": "the sender's", "payer": "the payer's"}


def match_place(roles: Roles) -> None:
    """Give the place and name roles to the columns whose headers claim them."""
    parties = _parties(roles)
    _take_house_number(roles, parties)
    for party in parties:
        own = [column for column in roles.free() if party_of(roles.headers[column]) == party]
        # Beside a delivery address, a second address keeps its postcode and town to itself.
        has_another = roles.is_filled("address") and bool(_claiming(roles, "address", own))
        for role in (*COORDINATE_ROLES, *(() if has_another else ADDRESS_ROLES), "name", "surname"):
            if role in roles.labels and _is_wanted(roles, role):
                _take(roles, role, _claiming(roles, role, [column for column in own if column in roles.free()]))


def find_place(roles: Roles) -> None:
    """Where the headers do not name a whole place, look at the cells, and ask."""
    if roles.is_filled("latlon", "lonlat") or (roles.is_filled("lat") and roles.is_filled("lon")):
        return
    if not roles.is_filled("lat", "lon"):
        if pairs := holding(roles, is_pair):
            roles.ask_for(
                "latlon", pairs, evident=len(pairs) == 1 and "address" not in roles, optional="address" in roles
            )
            return
        if "address" in roles:
            return
        if len(holding(roles, lambda cell: is_degrees(cell) and not plain(cell).isdecimal())) < 2 and (
            texts := holding(roles, is_address)
        ):
            roles.ask_for("address", texts)
            return
        named = [column for column in roles.free() if claims(roles.headers[column]).get("address") == HINT]
        if named and not holding(roles, lambda cell: is_degrees(cell) and not plain(cell).isdecimal()):
            roles.ask_for("address", named)
            return
    for role in ("lat", "lon"):
        if role not in roles:
            if not (candidates := holding(roles, is_degrees)):
                lacking = f"{roles.labels[role].lower()} column" if roles.columns(*COORDINATE_ROLES) else "places"
                found = ", ".join(map(quoted, roles.headers[:12]))
                raise InputError(f"it has no {lacking} among {found}. Give lat and lon columns, or an address.")
            roles.ask_for(role, candidates)


def doubt_shared_coordinates(roles: Roles) -> None:
    """Ask about coordinates that are the same for different addresses, as a sender's or a town centre's are."""
    columns = roles.columns(*COORDINATE_ROLES)
    if not columns or any(len(roles.samples[column]) != 1 for column in columns):
        return
    texts = roles.columns("address") or holding(roles, _is_street_and_number)
    if (address := next((column for column in texts if len(roles.samples[column]) > 1), None)) is not None:
        text = "All the rows have the same coordinates. What tells where the orders go?"
        options = {"address": roles.describe(address), "coordinates": "The coordinates"}
        if roles.dialogue.ask("place_by", text, options) == "address":
            roles.set(address, "address")
            for column in columns:
                roles.set(column, None)


def holding(roles: Roles, test: CellTest) -> list[int]:
    """The free columns most of whose values pass the test, but for those that are known to be about something else."""
    return [
        column
        for column in roles.free()
        if not is_unrelated(roles.headers[column])
        and party_of(roles.headers[column]) != "outlet"
        and mostly(roles.samples[column], test)
    ]


def _parties(roles: Roles) -> list[Party]:
    """Whose columns give the places, surest first. A shop's may, if they tell more places apart than the others do."""
    usual: list[Party] = ["recipient", "unnamed"]
    if roles.is_filled(*_LOCATING):
        return usual
    varied: dict[Party, int] = {}
    for column in sorted({column for role in _LOCATING for column in _claiming(roles, role, roles.free())}):
        party = party_of(roles.headers[column])
        if len(roles.samples[column]) > (len(roles.samples[varied[party]]) if party in varied else 0):
            varied[party] = column
    own = max((varied[party] for party in usual if party in varied), key=lambda c: len(roles.samples[c]), default=None)
    places = 0 if own is None else len(roles.samples[own])
    others = [party for party in _WHOSE if party in varied and len(roles.samples[varied[party]]) > places]
    others = [party for party in others if own is None or party == "outlet"]
    if not others:
        if "sender" in varied and len(roles.samples[varied["sender"]]) > 1:
            sender = quoted(roles.headers[varied["sender"]])
            roles.dialogue.note(f"The places in {sender} are not visited: every parcel is taken to start at the depot.")
        return usual
    options: dict[str, str] = {party: f"To {roles.describe(varied[party])}, {_WHOSE[party]} place" for party in others}
    options["recipient"] = "To none of these" if own is None else f"To {roles.describe(own)}"
    is_evident = own is None and others[0] == "outlet" and len(roles.samples[varied["outlet"]]) > 1
    answer = roles.dialogue.ask(
        "deliver_to", "Where do the orders go?", options, evident="outlet" if is_evident else None
    )
    return next(([party, "unnamed"] for party in others if party == answer), usual)


def _claiming(roles: Roles, role: str, columns: list[int]) -> list[int]:
    """Those of the columns that claim the role and fit it: filled ones first, and then the surest."""
    scores = {column: claims(roles.headers[column]) for column in columns}
    fitting = [
        column
        for column, claimed in scores.items()
        if role in claimed
        and (claimed[role] == _surest(claimed) or role in ("latlon", "lonlat"))
        and claimed.get("lonlat", 0) <= claimed[role]
        and fits(role, roles.samples[column], claimed[role])
    ]
    return sorted(fitting, key=lambda column: (not roles.samples[column], -scores[column][role]))


def _surest(claimed: dict[str, int]) -> int:
    """A parcel's sides aside: "Breite" is a latitude wherever its cells are."""
    return max(score for role, score in claimed.items() if role not in SIDE_ROLES)


def _is_wanted(roles: Roles, role: str) -> bool:
    if role in ("lat", "lon"):
        return not roles.is_filled(role, "latlon", "lonlat") and role not in roles.given.values()
    return not roles.is_filled(*(COORDINATE_ROLES if role in COORDINATE_ROLES else [role]))


def _take(roles: Roles, role: str, columns: list[int]) -> None:
    if not columns:
        return
    if role in ("address_2", "house_part"):
        for column in columns:
            roles.set(column, role)
        return
    rivals = [column for column in columns if roles.samples[column] and claims(roles.headers[column])[role] >= KEYWORD]
    if role == "address":  # of "Street" and "Full address", the one with the house numbers
        rivals = [column for column in rivals if mostly(roles.samples[column], is_address)] or rivals[:1]
    rivals[1:] = [column for column in rivals[1:] if not _agree(roles, rivals[0], column)]
    if len(rivals) > 1 and role in _LOCATING and not (role == "address" and roles.is_filled(*COORDINATE_ROLES)):
        roles.ask_for(role, rivals)
    else:
        roles.set((rivals or columns)[0], role)


def _agree(roles: Roles, first: int, second: int) -> bool:
    """Whether one column only repeats or extends the other, as a street with its flat does."""
    pairs = ((row.cells[first], row.cells[second]) for row in roles.table.rows)
    texts = [(plain(one), plain(other)) for one, other in pairs if not is_empty(other)]
    return all(one and (one in other or other in one) for one, other in texts)


def _take_house_number(roles: Roles, parties: list[Party]) -> None:
    """A bare "No." after a street is the house's, not the order's. So is one before it, if nothing else can be."""
    own = [column for column, header in enumerate(roles.headers) if party_of(header) in parties]
    if "house_number" in roles or _claiming(roles, "house_number", own):
        return
    streets = [column for column in _claiming(roles, "address", own) if not mostly(roles.samples[column], is_address)]
    has_coordinates = any(_claiming(roles, role, own) for role in COORDINATE_ROLES)
    for column in (street + step for step in ((1,) if has_coordinates else (1, -1)) for street in streets):
        if column in roles.free() and _is_bare_number(roles.headers[column]):
            roles.set(column, "house_number")
            return


def _is_street_and_number(cell: Cell) -> bool:
    return bool(re.search(r"[^\W\d]{6}\.? \d{1,4}\b(?![:./-])|^\d{1,5} [^\W\d]{3,} [^\W\d]{2}", plain(cell)))


def _is_bare_number(header: str) -> bool:
    claimed = claims(header)
    return claimed.get("id") == HINT or ("id" in claimed and "address" in claimed)  # such as "Address 1 Number"
