"""How large a day may be. Each limit is checked before the work that it protects."""

from pathlib import Path

from trbot.errors import InputError
from trbot.streets import MAX_ORDERS as MAX_ORDERS
from trbot.streets import MAX_STOPS as MAX_STOPS

MAX_DEPOTS = 20
MAX_DAYS = 1000
MAX_SCENARIO_BYTES = 256 << 20
MAX_DOCUMENT_BYTES = 64 << 20  # the JSON in a scenario file


def require_count(count: int, limit: int, what: str) -> None:
    """Refuse more than `limit` of `what`."""
    if count > limit:
        raise InputError(f"{count:,} {what} are over the limit of {limit:,}. Split the day by area or by time.")


def read_limited(source: str | Path | bytes, name: str, limit: int, remedy: str) -> bytes:
    """The content of a file or an upload, unless it has more than `limit` bytes."""
    if not isinstance(source, bytes):
        try:
            with Path(source).open("rb") as file:
                source = file.read(limit + 1)
        except OSError as error:
            raise InputError(f"Cannot read {source!s}: {error.strerror}. Check the name and the folder.") from error
    if len(source) > limit:
        raise InputError(f"{name} is over the limit of {limit >> 20} MB. {remedy}")
    return source
