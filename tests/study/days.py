"""A small day in the demo town, quick enough to sweep in a test."""

from dataclasses import replace

from trbot.scenario import demo_scenario

EFFORT = {"iterations": 400}


def small_day(orders=10, **settings):
    """Light parcels that can come at any time, so that only `settings` stand in a robot's way."""
    demo = demo_scenario("suburb")
    light = [replace(order, weight_kg=5, earliest=None, deadline=None) for order in demo.orders[:orders]]
    changed = replace(demo.settings, **({"stop_count": 4} | settings))
    return replace(demo, orders=light, stop_demand=(), settings=changed)
