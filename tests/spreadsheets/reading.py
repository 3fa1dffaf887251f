"""Small order files, written out in a test, and what came of them."""

from trbot.scenario import format_clock
from trbot.spreadsheets import read_orders


def read(*lines, encoding="utf-8", **options):
    return read_orders("\n".join(lines).encode(encoding), **options)


def with_columns(header, *rows, separator=";", **options):
    """A file of the given columns, beside an id and a position. The ids count from 0."""
    lines = [f"{number};60.1705;24.9478;{row}" for number, row in enumerate(rows)]
    return read(*(line.replace(";", separator) for line in (f"id;lat;lon;{header}", *lines)), **options)


def asked(imported):
    """The key of the first open question."""
    assert not imported.rows
    return imported.questions[0].key


def each(imported, field):
    """A field of every order of a file that raised no question."""
    assert not imported.questions
    return [getattr(order, field) for order in imported.rows]


def spans_text(spans):
    return " ".join("-".join("" if time is None else format_clock(time) for time in span) for span in spans)


def windows(imported):
    return [spans_text(spans) for spans in each(imported, "windows")]
