"""How large a day may be. Each limit is checked before the work that it protects."""

from trbot.errors import InputError

MAX_ORDERS = 5000
MAX_STOPS = 1000
MAX_FILE_BYTES = 20 << 20  # an order or stop file
MAX_UNPACKED_BYTES = 100 << 20  # what a workbook unpacks to
MAX_CELLS = 5_000_000
MAX_SCENARIO_BYTES = 512 << 20  # a scenario file, packed or unpacked


def require_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} are over the limit of {limit:,}. Split the day by area or by time.")
