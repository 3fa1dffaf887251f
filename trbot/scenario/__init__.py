"""What a planner edits: places, orders, fleet and closures. Reading them, saving them, and making the instance."""

from trbot.scenario.clock import format_clock
from trbot.scenario.day import Day
from trbot.scenario.definition import Scenario
from trbot.scenario.demo import demo_scenario, orders_template
from trbot.scenario.edits import add_order, add_stop, change_order, change_stop, remove_order, remove_stop, with_stops
from trbot.scenario.explanations import order_problems
from trbot.scenario.layout import Layout, Site, locate
from trbot.scenario.limits import MAX_ORDERS, MAX_STOPS
from trbot.scenario.places import Order, Point, StopSite
from trbot.scenario.planning import PlannedDay, plan_day
from trbot.scenario.preparing import prepare
from trbot.scenario.saving import open_scenario, save_scenario, scenario_from_bytes, scenario_to_bytes
from trbot.scenario.scatter import scatter_orders
from trbot.scenario.scenario_json import scenario_from_dict, scenario_to_dict
from trbot.scenario.settings import DRIVER_MODES, RANGES, DriverMode, Settings
from trbot.scenario.surroundings import surroundings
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
from trbot.spreadsheets.typed import parse_clock, parse_point, parse_window

__all__ = [
    "DRIVER_MODES",
    "MAX_ORDERS",
    "MAX_STOPS",
    "ORDER_ROLES",
    "ORDER_SUFFIXES",
    "RANGES",
    "STOP_ROLES",
    "BadRow",
    "ColumnReading",
    "Day",
    "DriverMode",
    "Imported",
    "Layout",
    "Order",
    "PlannedDay",
    "Point",
    "Question",
    "Scenario",
    "Settings",
    "Site",
    "StopSite",
    "add_order",
    "add_stop",
    "change_order",
    "change_stop",
    "demo_scenario",
    "format_clock",
    "load_orders",
    "load_stops",
    "locate",
    "open_scenario",
    "order_problems",
    "orders_template",
    "parse_clock",
    "parse_number",
    "parse_point",
    "parse_weight",
    "parse_window",
    "plan_day",
    "prepare",
    "read_orders",
    "read_stops",
    "remove_order",
    "remove_stop",
    "require_rows",
    "save_scenario",
    "scatter_orders",
    "scenario_from_bytes",
    "scenario_from_dict",
    "scenario_to_bytes",
    "scenario_to_dict",
    "surroundings",
    "with_stops",
]
