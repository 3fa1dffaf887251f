"""Plan deliveries by trucks that carry sidewalk robots.

The names in `__all__` are the public interface; the packages below are not. Each name is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trbot.errors import TrbotError
    from trbot.model import Instance, Plan, Schedule, check_plan, load_instance, load_plan, save_instance, save_plan
    from trbot.report import write_exports
    from trbot.scenario import (
        Order,
        PlannedDay,
        Scenario,
        Settings,
        StopSite,
        demo_scenario,
        load_orders,
        load_stops,
        open_scenario,
        plan_day,
        save_scenario,
    )
    from trbot.solver import Progress, Result, solve
    from trbot.streets import load_town

__version__ = "1.0.0"
__all__ = [
    "Instance",
    "Order",
    "Plan",
    "PlannedDay",
    "Progress",
    "Result",
    "Scenario",
    "Schedule",
    "Settings",
    "StopSite",
    "TrbotError",
    "check_plan",
    "demo_scenario",
    "load_instance",
    "load_orders",
    "load_plan",
    "load_stops",
    "load_town",
    "open_scenario",
    "plan_day",
    "save_instance",
    "save_plan",
    "save_scenario",
    "solve",
    "write_exports",
]

# Lightest first, so that a name costs no heavier import than its own.
_PACKAGES = ("errors", "model", "solver", "streets", "scenario", "report")


def __getattr__(name: str) -> Any:
    if name in __all__:
        for package in _PACKAGES:
            module = import_module(f"trbot.{package}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'trbot' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
