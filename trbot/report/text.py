"""Keeping users' text as text, wherever it is shown."""

import re

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def one_line(text: str, longest: int | None = None) -> str:
    """Without line breaks, or anything else that XML or a font cannot hold; cut short past `longest`."""
    line = _CONTROLS.sub(" ", text)
    return line if longest is None or len(line) <= longest else line[: longest - 1] + "…"


def html_text(text: str) -> str:
    """Safe in HTML, in a Folium template, in a JavaScript template string and in a Plotly label."""
    return re.sub(r"""[&<>"'`$\\{}%]""", lambda match: f"&#{ord(match[0])};", one_line(text))


def markdown_text(text: str) -> str:
    """Shown letter for letter by Markdown, with Streamlit's colours, emoji and maths."""
    return _PUNCTUATION.sub(r"\\\g<0>", one_line(text))


def csv_text(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a CSV cell as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r")) else text
