"""What a planner edits: places, orders, fleet and closures. Reading them, saving them, and making the instance."""

from trbot.scenario.clock import format_clock
from trbot.scenario.limits import MAX_ORDERS, MAX_STOPS
from trbot.scenario.places import Order, Point, StopSite
from trbot.scenario.reading.result import ORDER_ROLES, STOP_ROLES, BadRow, Column, Imported, Question
from trbot.scenario.scenario import Scenario
from trbot.scenario.settings import DRIVER_MODES, RANGES, DriverMode, Settings

__all__ = [
    "DRIVER_MODES",
    "MAX_ORDERS",
    "MAX_STOPS",
    "ORDER_ROLES",
    "RANGES",
    "STOP_ROLES",
    "BadRow",
    "Column",
    "DriverMode",
    "Imported",
    "Order",
    "Point",
    "Question",
    "Scenario",
    "Settings",
    "StopSite",
    "format_clock",
]
