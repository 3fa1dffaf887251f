"""Order, stop and fleet files as planners save them, and values as planners type them. Builds on `trbot.scenario`."""

import trbot.scenario  # noqa: F401  (first, for as long as it still imports from this package)
from trbot.spreadsheets.imported import ORDER_ROLES, STOP_ROLES, BadRow, ColumnReading, Imported, Question
from trbot.spreadsheets.numbers import parse_number, parse_weight
from trbot.spreadsheets.order_files import (
    ORDER_SUFFIXES,
    load_orders,
    load_stops,
    read_orders,
    read_stops,
    require_rows,
)
from trbot.spreadsheets.surroundings import surroundings
from trbot.spreadsheets.typed import parse_clock, parse_point, parse_window

__all__ = [
    "ORDER_ROLES",
    "ORDER_SUFFIXES",
    "STOP_ROLES",
    "BadRow",
    "ColumnReading",
    "Imported",
    "Question",
    "load_orders",
    "load_stops",
    "parse_clock",
    "parse_number",
    "parse_point",
    "parse_weight",
    "parse_window",
    "read_orders",
    "read_stops",
    "require_rows",
    "surroundings",
]
