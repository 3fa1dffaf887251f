"""Keeping users' text as text, wherever it is shown."""

import re

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_BETWEEN_FIELDS = re.compile(r"( · | – |: |\. |  +)")
_OUR_OWN = re.compile("[A-Za-z·]")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def one_line(text: str, longest: int | None = None) -> str:
    """Without line breaks, or anything else that XML or a font cannot hold; cut short past `longest`."""
    line = text if text.isprintable() else _CONTROLS.sub(" ", text)
    return line if longest is None or len(line) <= longest else line[: longest - 1] + "…"


def has_right_to_left(text: str) -> bool:
    """Whether it holds Arabic, Hebrew or another script that reads from the right."""
    return bool(_RIGHT_TO_LEFT.search(text))


def isolated(text: str) -> str:
    """Text that reads from the right, between invisible marks that keep the numbers beside it in their places."""
    return f"\u2068{text}\u2069" if has_right_to_left(text) else text


def with_directions(line: str) -> str:
    """The line, marked so that our own fields stay in their order and each reads in its own direction.

    Without the marks, the numbers in "near <a Hebrew street> · 32.1, 34.8" would change places.
    """
    if not has_right_to_left(line) or not _OUR_OWN.search(line):
        return line
    return "\u200e" + "".join(map(isolated, _BETWEEN_FIELDS.split(line)))


def html_text(text: str) -> str:
    """Safe in HTML, in a Folium template, in a JavaScript template string and in a Plotly label."""
    return re.sub(r"""[&<>"'`$\\{}%]""", lambda match: f"&#{ord(match[0])};", one_line(text))


def markdown_text(text: str) -> str:
    """Shown letter for letter by Markdown, with Streamlit's colours, emoji and maths."""
    return _PUNCTUATION.sub(r"\\\g<0>", one_line(text))


def csv_text(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a CSV cell as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r")) else text
