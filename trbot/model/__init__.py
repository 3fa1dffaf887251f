"""Instances, plans and schedules, their files, and the rules in plain Python. No geography, no search."""

from trbot.model.instance import POLICIES, Break, Costs, Customer, Fleet, Instance, Policy, Stop
from trbot.model.json_files import load_instance, load_plan, save_instance, save_plan
from trbot.model.plan import Handover, Plan, Route, Sortie, Unserved
from trbot.model.rules import check_plan
from trbot.model.schedule import Cost, Schedule, make_schedule

__all__ = [
    "POLICIES",
    "Break",
    "Cost",
    "Costs",
    "Customer",
    "Fleet",
    "Handover",
    "Instance",
    "Plan",
    "Policy",
    "Route",
    "Schedule",
    "Sortie",
    "Stop",
    "Unserved",
    "check_plan",
    "load_instance",
    "load_plan",
    "make_schedule",
    "save_instance",
    "save_plan",
]
