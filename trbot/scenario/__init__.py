"""What a planner edits: places, orders, fleet and closures. Saving them, and making the instance and the plan."""

from trbot.scenario.clock import format_clock
from trbot.scenario.costing import Money, money_of
from trbot.scenario.day import Day
from trbot.scenario.declaration import FieldSpec
from trbot.scenario.definition import Scenario
from trbot.scenario.edits import (
    add_depot,
    add_kind,
    add_order,
    add_stop,
    change_depot,
    change_kind,
    change_order,
    change_stop,
    remove_depot,
    remove_kind,
    remove_order,
    remove_stop,
    with_depots,
    with_stops,
    without_pins,
)
from trbot.scenario.explanations import order_problems
from trbot.scenario.layout import Layout, locate
from trbot.scenario.limits import MAX_ORDERS, MAX_STOPS
from trbot.scenario.migration import SettingChange, adopt_new_defaults, new_defaults
from trbot.scenario.pins import Pin, RouteRecord, TruckId
from trbot.scenario.places import DEPOT_FIELDS, ORDER_FIELDS, Depot, LeftOutRow, Order, OrderDay, Point, StopSite
from trbot.scenario.planning import PlannedDay, on_time_target_of, plan_day
from trbot.scenario.preparing import prepare
from trbot.scenario.saving import kept_plans_in, open_scenario, save_scenario, scenario_from_bytes, scenario_to_bytes
from trbot.scenario.scatter import scatter_orders
from trbot.scenario.scenario_json import scenario_from_dict, scenario_to_dict
from trbot.scenario.settings import DRIVER_MODES, SETTING_GROUPS, SETTINGS, DriverMode, Settings
from trbot.scenario.sites import APPROACH_STREET, Approach, Site
from trbot.scenario.time_windows import window_in_shift
from trbot.scenario.vehicles import KIND_FIELDS, VehicleKind

__all__ = [
    "APPROACH_STREET",
    "DEPOT_FIELDS",
    "DRIVER_MODES",
    "KIND_FIELDS",
    "MAX_ORDERS",
    "MAX_STOPS",
    "ORDER_FIELDS",
    "SETTINGS",
    "SETTING_GROUPS",
    "Approach",
    "Day",
    "Depot",
    "DriverMode",
    "FieldSpec",
    "Layout",
    "LeftOutRow",
    "Money",
    "Order",
    "OrderDay",
    "Pin",
    "PlannedDay",
    "Point",
    "RouteRecord",
    "Scenario",
    "SettingChange",
    "Settings",
    "Site",
    "StopSite",
    "TruckId",
    "VehicleKind",
    "add_depot",
    "add_kind",
    "add_order",
    "add_stop",
    "adopt_new_defaults",
    "change_depot",
    "change_kind",
    "change_order",
    "change_stop",
    "format_clock",
    "kept_plans_in",
    "locate",
    "money_of",
    "new_defaults",
    "on_time_target_of",
    "open_scenario",
    "order_problems",
    "plan_day",
    "prepare",
    "remove_depot",
    "remove_kind",
    "remove_order",
    "remove_stop",
    "save_scenario",
    "scatter_orders",
    "scenario_from_bytes",
    "scenario_from_dict",
    "scenario_to_bytes",
    "scenario_to_dict",
    "window_in_shift",
    "with_depots",
    "with_stops",
    "without_pins",
]
