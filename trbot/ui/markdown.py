"""Plain text for the many places where Streamlit takes Markdown."""

import re

from trbot.report import markdown_text

# Streamlit turns these into arrows, links and pictures after it has parsed the text, so escaping does not stop it.
_REWRITTEN = re.compile(r"(?<!\S)[-<>~](?=(?:[->=]|->)(?!\S))|www(?=\.)|:(?=//|[\w+-]+:)|(?<=\S)@", re.IGNORECASE)
_NO_WIDTH = "\u200b"


def literal(text: str) -> str:
    """Markdown that Streamlit shows as this very text, letter for letter."""
    return markdown_text(_REWRITTEN.sub(rf"\g<0>{_NO_WIDTH}", text))
