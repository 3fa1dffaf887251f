"""Order, stop and fleet files as planners save them, and values as planners type them. Builds on `trbot.scenario`."""

from trbot.spreadsheets.column_memory import ColumnMemory
from trbot.spreadsheets.file_reading import ORDER_SUFFIXES, require_rows
from trbot.spreadsheets.fleet_files import fleet_template, read_fleet, with_fleet
from trbot.spreadsheets.import_summary import describe
from trbot.spreadsheets.imported import ColumnReading, Imported, PlaceToCheck, Question
from trbot.spreadsheets.numbers import parse_number, parse_weight
from trbot.spreadsheets.order_files import load_orders, load_stops, order_context, read_orders, read_stops
from trbot.spreadsheets.roles import ORDER_ROLES, STOP_ROLES
from trbot.spreadsheets.surroundings import surroundings
from trbot.spreadsheets.typed import parse_clock, parse_point, parse_window

__all__ = [
    "ORDER_ROLES",
    "ORDER_SUFFIXES",
    "STOP_ROLES",
    "ColumnMemory",
    "ColumnReading",
    "Imported",
    "PlaceToCheck",
    "Question",
    "describe",
    "fleet_template",
    "load_orders",
    "load_stops",
    "order_context",
    "parse_clock",
    "parse_number",
    "parse_point",
    "parse_weight",
    "parse_window",
    "read_fleet",
    "read_orders",
    "read_stops",
    "require_rows",
    "surroundings",
    "with_fleet",
]
