"""A small day in the demo town, quick enough to sweep in a test."""

from dataclasses import replace

from tests.small_day import small_day as sixty_orders
from trbot.scenario.migration import VERSION_1_SETTINGS

EFFORT = {"iterations": 400}


def small_day(orders=10, **settings):
    """Light parcels that can come at any time, with few rules, so that only `settings` stand in a robot's way."""
    day = sixty_orders("suburb")
    light = [replace(order, weight_kg=5, earliest=None, deadline=None) for order in day.orders[:orders]]
    changed = replace(day.settings, **(dict(VERSION_1_SETTINGS) | {"stop_count": 4} | settings))
    return replace(day, orders=light, stop_demand=(), settings=changed)
