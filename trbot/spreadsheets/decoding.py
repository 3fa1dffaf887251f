"""From a file's bytes to its text."""

import codecs
import re
import unicodedata
from collections.abc import Callable

import chardet

from trbot.errors import InputError
from trbot.spreadsheets.cells import quoted
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.spelling import is_local, oddness
from trbot.streets import Town

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "iso8859-2": "Central European, ISO",
    "koi8-r": "Cyrillic, KOI8",
    "cp866": "Cyrillic, DOS",
    "cp850": "Western European, DOS",
    "mac-roman": "Western European, Mac",
}
_RARE = {"iso8859-2", "koi8-r", "cp866", "cp850", "mac-roman"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN_WORDS = re.compile(rb"(?<![^\s,;\"])[^\s,;\"\x80-\xff]*+[\x80-\xff][^\s,;\"]*")
_STRAY = re.compile("[\udc80-\udcff]")
_WHICH = "The file does not say how its letters are encoded. Which of these reads properly?"
_EAST_ASIAN = ("gb18030", "cp949")
_EVERYDAY_LETTERS = {letter for page in range(1250, 1259) for letter in bytes(range(256)).decode(f"cp{page}", "ignore")}
_SAMPLE = 1 << 16
_CLEAR_LEAD = 1.25  # how much likelier than the next reading a code page must be to go unasked
_FEW_BYTES = 40  # statistics on less text than this mislead, so the lead must be greater


def decode(content: bytes, dialogue: Dialogue, merit: Callable[[str], int], town: Town | None) -> str:
    """The file's text. `merit` scores a reading by the headers that it recognises, which settles most code pages."""
    if encoding := _wide_encoding(content):
        try:
            return content.decode(encoding)
        except UnicodeError as error:
            raise InputError("it is cut short or damaged. Save it again as CSV UTF-8.") from error
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", content[:_SAMPLE])) > 5 + len(content[:_SAMPLE]) // 50:
        raise InputError("it is not a table. Save the orders as CSV, XLSX, XLS, ODS or GeoJSON.")
    text = content.decode("utf-8-sig", "surrogateescape")
    strays = len(_STRAY.findall(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound < 2 * strays and not content.startswith(codecs.BOM_UTF8):
        return content.decode(_code_page(content, dialogue, merit, town))
    if _may_be_east_asian(content, text):
        pages = [page for page in _EAST_ASIAN if _decodes(content, page)]
        options = {page: f"{CODE_PAGES.get(page, 'UTF-8')}: {_example(content, page)}" for page in (*pages, "utf-8")}
        if (page := dialogue.ask("encoding", _WHICH, options)) != "utf-8":
            return content.decode(page)
    if strays:
        dialogue.note(f"{strays} letter(s) were not UTF-8 like the rest, and were read as Western European.")
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _may_be_east_asian(content: bytes, text: str) -> bool:
    """A few Chinese or Korean words can pass for UTF-8, but then as letters that hardly any language uses."""
    if content.isascii() or content.startswith(codecs.BOM_UTF8) or not _decodes(content, "gb2312"):
        return False
    rare = {letter for letter in set(text) - _EVERYDAY_LETTERS if "\u0180" <= letter < "\u0800"}
    return any(not unicodedata.combining(letter) for letter in rare)


def _example(content: bytes, page: str) -> str:
    return quoted(b" ".join(_FOREIGN_WORDS.findall(content)[:10]).decode(page, "replace"))


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes, dialogue: Dialogue, merit: Callable[[str], int], town: Town | None) -> str:
    """Told by the headers, then by the spelling, then by the town's own letters, then by chardet's statistics."""
    foreign = b" ".join(dict.fromkeys(_FOREIGN_WORDS.findall(content)[:2000]))
    readings = {page: foreign.decode(page, "replace") for page in CODE_PAGES if _decodes(content, page)}
    merits = {
        page: (merit(content[:_SAMPLE].decode(page, "ignore")), -oddness(reading), is_local(reading, town))
        for page, reading in readings.items()
    }
    odds = dict.fromkeys(readings, 0.0)
    for guess in chardet.detect_all(foreign, ignore_threshold=True, include_encodings=list(readings)):
        page = codecs.lookup(guess["encoding"] or "ascii").name.replace("big5hkscs", "big5").replace("big5", "cp950")
        if page in odds:
            odds[page] = guess["confidence"] / (1.5 if page in _RARE else 1)
    best, *others = ranked = sorted(readings, key=lambda page: (merits[page], odds[page]), reverse=True)
    rivals = [page for page in others if merits[page] == merits[best] and readings[page] != readings[best]]
    lead = _CLEAR_LEAD if len(foreign) >= _FEW_BYTES else 2 * _CLEAR_LEAD
    clear = all(odds[best] > lead * odds[page] for page in rivals)
    options = {page: f"{CODE_PAGES[page]}: {quoted(readings[page])}" for page in ranked}
    chosen = dialogue.ask("encoding", _WHICH, options, evident=best if clear else None)
    dialogue.notes.append(f"The text was read as {CODE_PAGES[chosen]} (encoding {chosen}).")
    return chosen


def _decodes(content: bytes, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeError:
        return False
    return True
