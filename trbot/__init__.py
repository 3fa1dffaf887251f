"""Plan deliveries by trucks that carry sidewalk robots.

The names in `__all__` are the public interface; the packages below are not. Each name is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trbot.case import Case, compare
    from trbot.delays import Replay, Variation, replay
    from trbot.demo import demo_scenario
    from trbot.editing import plan_changes, plan_steadily
    from trbot.errors import InputError, RuleError, TrbotError
    from trbot.model import (
        Break,
        Cost,
        Costs,
        Customer,
        Fleet,
        Handover,
        Instance,
        Plan,
        Route,
        Schedule,
        Sortie,
        Stop,
        Unserved,
        check_plan,
        load_instance,
        load_plan,
        save_instance,
        save_plan,
    )
    from trbot.report import export, write_exports
    from trbot.report.case_files import write_case
    from trbot.scenario import (
        Depot,
        Order,
        Pin,
        PlannedDay,
        Scenario,
        Settings,
        StopSite,
        TruckId,
        VehicleKind,
        open_scenario,
        plan_day,
        save_scenario,
    )
    from trbot.solver import Progress, Result, solve
    from trbot.spreadsheets import load_orders, load_stops
    from trbot.streets import AddressError, Closure, ServiceError, TooLargeError, Town, load_town
    from trbot.study import Sweep, sweep, useful_stops

__version__ = "1.0.0"
__all__ = [
    "AddressError",
    "Break",
    "Case",
    "Closure",
    "Cost",
    "Costs",
    "Customer",
    "Depot",
    "Fleet",
    "Handover",
    "InputError",
    "Instance",
    "Order",
    "Pin",
    "Plan",
    "PlannedDay",
    "Progress",
    "Replay",
    "Result",
    "Route",
    "RuleError",
    "Scenario",
    "Schedule",
    "ServiceError",
    "Settings",
    "Sortie",
    "Stop",
    "StopSite",
    "Sweep",
    "TooLargeError",
    "Town",
    "TrbotError",
    "TruckId",
    "Unserved",
    "Variation",
    "VehicleKind",
    "check_plan",
    "compare",
    "demo_scenario",
    "export",
    "load_instance",
    "load_orders",
    "load_plan",
    "load_stops",
    "load_town",
    "open_scenario",
    "plan_changes",
    "plan_day",
    "plan_steadily",
    "replay",
    "save_instance",
    "save_plan",
    "save_scenario",
    "solve",
    "sweep",
    "useful_stops",
    "write_case",
    "write_exports",
]

# Lightest first, so that a name costs no heavier import than its own.
_PACKAGES = (
    "errors",
    "model",
    "solver",
    "delays",
    "streets",
    "scenario",
    "spreadsheets",
    "demo",
    "study",
    "case",
    "report",
    "report.case_files",
    "editing",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for package in _PACKAGES:
            module = import_module(f"trbot.{package}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'trbot' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
