"""Rules that stand in an order's notes, such as "Signature required" or "after 14:00"."""

import re
from functools import lru_cache
from typing import NamedTuple

from trbot.errors import InputError
from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.cells import Cell, as_text, plain
from trbot.spreadsheets.column_contents import CLOCK_MARK, is_span, passes
from trbot.spreadsheets.meanings import IN_PERSON, NEGATION
from trbot.spreadsheets.terms import Terms, Tokens, tokens
from trbot.spreadsheets.times import parse_spans
from trbot.spreadsheets.windows import Times, window_times

_CLAUSE_END = re.compile(r"[;!|，。]|[.,](?:\s+(?=[^\d\s])|$)")
_ASIDE = re.compile(r"\s[-–—/]\s|[()]")
_CANCELLED = Terms(
    """cancelled, canceled, storniert, storno, annulé, annulée, cancelado, cancelada, anulado, annullato, geannuleerd,
    anulowane, peruttu, отменён, отменен, отмена, 已取消, キャンセル"""
)
_WITHOUT = Terms("without, ohne, sans, sin, senza, sem, zonder, bez, ilman, utan, без")
_DO_NOT_LEAVE = Terms(
    """do not leave, don t leave, never leave, no safe place, no neighbour, no neighbor, nicht abstellen,
    nicht ablegen, kein nachbar, ne pas laisser, no dejar, non lasciare, não deixar, не оставлять"""
)
_LONGEST_CANCELLATION = 5  # words
_LONGEST_NOTE = 400
_LONGEST_WINDOW = 9  # words


class NotedTimes(NamedTuple):
    """The windows and the closed hours that a note gives."""

    windows: list[Times]
    closed: list[Times]


def asks_for_a_person(note: Cell) -> bool:
    """Whether the note asks for a signature, an age check or the like."""
    return any(IN_PERSON.occur_in(clause) and not _is_waived(clause) for clause in map(tokens, _clauses(note)))


def _is_waived(clause: Tokens) -> bool:
    """So it is in "no signature", but not in "never without a signature" or "signature - do not leave"."""
    if _WITHOUT.occur_in(clause) and NEGATION.occur_in(_WITHOUT.removed_from(clause)):
        return False
    return NEGATION.occur_in(_DO_NOT_LEAVE.removed_from(clause))


def says_cancelled(note: Cell) -> bool:
    """Whether a short clause of the note calls the order off."""
    clauses = (tokens(part) for clause in _clauses(note) for part in _ASIDE.split(clause))
    short = (clause for clause in clauses if len(clause) <= _LONGEST_CANCELLATION)
    return any(_CANCELLED.occur_in(clause) and not NEGATION.occur_in(clause) for clause in short)


def mentions_a_time(note: Cell) -> bool:
    """Whether the note holds something like a time of day."""
    return bool(CLOCK_MARK.search(plain(note)))


@lru_cache(maxsize=4096)
def noted_times(note: Cell) -> NotedTimes:
    """The times that can be made out in a note. "Closed 12:00-13:00" and "never after 3 pm" give closed hours."""
    found = NotedTimes([], [])
    for clause in filter(mentions_a_time, _clauses(note)):
        if phrase := _longest_window(clause):
            rest = tokens(clause.replace(phrase, " "))
            is_closed = qualifiers.CLOSED.occur_in(rest) or NEGATION.occur_in(rest)
            try:
                (found.closed if is_closed else found.windows).extend(map(window_times, parse_spans(phrase)))
            except InputError:
                continue
    return found


def _clauses(note: Cell) -> list[str]:
    return _CLAUSE_END.split(as_text(note)[:_LONGEST_NOTE])


def _longest_window(clause: str) -> str | None:
    parts = clause.split()
    for length in range(min(_LONGEST_WINDOW, len(parts)), 0, -1):
        for first in range(len(parts) - length + 1):
            phrase = " ".join(parts[first : first + length])
            if mentions_a_time(phrase) and "-" not in (phrase[0], phrase[-1]) and passes(phrase, is_span):
                return phrase
    return None
