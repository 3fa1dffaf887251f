"""Single cells: their text, and when they count as empty."""

import re
import unicodedata
from functools import lru_cache

Cell = str | float
Grid = list[list[Cell]]

_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_GAPS = re.compile(r"[\t\r\n\v\f\x85\xa0\u2028\u2029]+")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\ud800-\udfff\ufeff\ufffe\uffff]")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "—": "-", "‒": "-", "’": "'", "‘": "'", "”": '"', "“": '"', "º": "°"})
_KEPT_AS_TEXT = re.compile(r"""="([-+\d.,: ]+)"|'([-+\d.,: ]+)""")  # how exports guard leading zeros from Excel
_NOTHING = {"", "-", "--", "---", "/", "n/a", "na", "n.a.", "none", "null", "nan", "nat", "\\n", "无", "k.a."}


def tidy(cell: Cell) -> Cell:
    """Text on one line, without padding or unprintable marks. Every visible letter is kept."""
    if not isinstance(cell, str):
        return cell
    if guarded := _KEPT_AS_TEXT.fullmatch(cell):
        return (guarded[1] or guarded[2]).strip()
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", _GAPS.sub(" ", _COLOUR_CODES.sub("", cell)))).strip()


def as_text(cell: Cell) -> str:
    """A number as a spreadsheet shows it: order 12 is not order 12.0."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@lru_cache(maxsize=1 << 14)
def plain(cell: Cell) -> str:
    """Lower-case text with ordinary digits, dashes and quotes, ready to be parsed."""
    text = as_text(tidy(cell)).translate(_LOOKALIKES)
    return unicodedata.normalize("NFKC", text).casefold().strip()


def is_empty(cell: Cell) -> bool:
    """Whether the cell is blank, or holds a mark for nothing such as "n/a"."""
    return isinstance(cell, str) and len(cell) < 5 and plain(cell) in _NOTHING


def quoted(cell: Cell) -> str:
    """The cell in quotes for a message, cut short if it is long."""
    text = as_text(cell)
    return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words of a header, without case or accents: "tw_Start", "twStart" and "TW start" are alike."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l").replace("ı", "i").replace("ø", "o"))
    return tuple(re.findall(r"[^\W_]+|#", "".join(letter for letter in letters if not unicodedata.combining(letter))))
