"""A search that keeps to a planner's directions."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from trbot.model import Instance, Plan, make_schedule
from trbot.model.assemble import assemble_plan
from trbot.model.carrying import surviving_routes
from trbot.model.open_part import OpenPart
from trbot.model.schedule import schedule_route
from trbot.solver import Progress, Result, solve


def solve_directed(
    instance: Instance, *, start: Plan | None, progress: Callable[[Progress], None] | None, **options: Any
) -> Result:
    """As `solve`, but the plan keeps to `instance.directions`."""
    if not instance.directions:
        return solve(instance, start=start, progress=progress, **options)
    part = OpenPart(instance, instance.directions)
    result = solve(
        part.instance,
        start=part.start_from(surviving_routes(instance, start)) if start else None,
        progress=progress and _with_locked_routes(instance, progress),
        **options,
    )
    plan = assemble_plan(instance, part.whole_routes(result.plan))
    return replace(result, plan=plan, schedule=make_schedule(instance, plan))


def _with_locked_routes(instance: Instance, progress: Callable[[Progress], None]) -> Callable[[Progress], None]:
    """Progress for the whole day, from that of the part which is searched."""
    costs = [schedule_route(instance, route).cost for route in instance.directions.locked]
    total, lateness = sum(cost.total for cost in costs), sum(cost.lateness for cost in costs)
    return lambda now: progress(replace(now, cost=now.cost + total, penalty=now.penalty + lateness))
