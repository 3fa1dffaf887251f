"""What `load_orders` makes of a doubtful column: what release 1.0 made of it, so that programs keep running."""

from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.column_contents import is_clock, is_likely_window, is_span, mostly
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.imported import NO_COLUMN
from trbot.spreadsheets.terms import Terms, tokens
from trbot.spreadsheets.vocabulary import VOCABULARY

_ENDS = {role: Terms(VOCABULARY[role]["hints"]) for role in ("earliest", "deadline")}


def fallback_role(roles: Roles, column: int) -> str | None:
    """A column is passed over, unless it may hold the file's only times. None where those must be asked about."""
    header, cells = tokens(roles.headers[column]), roles.samples[column]
    vacant = [role for role in _ENDS if not roles.is_filled(role, "window")]
    if len(vacant) == len(_ENDS) and mostly(cells, is_span):
        if qualifiers.TIME.occur_in(header) or qualifiers.WINDOW.occur_in(header):
            return "window"
        return None if mostly(cells, is_likely_window) else NO_COLUMN
    if vacant and mostly(cells, is_clock):
        return next((role for role in vacant if _ENDS[role].occur_in(header)), None)
    return NO_COLUMN
