"""The cost of a day against one or two of its settings."""

import itertools
import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from trbot.errors import InputError
from trbot.model import Plan
from trbot.model.fields import shown
from trbot.scenario import Day, Scenario
from trbot.study.advice import advise
from trbot.study.axes import AXES
from trbot.study.engine import Effort, Found, Variant, grid_neighbours, solve_together
from trbot.study.pool import open_pool
from trbot.study.results import Point, Sweep
from trbot.study.variants import Figures, prepare_alike, with_settings

MOST_POINTS = 200
SECONDS_AN_ORDER, LEAST_SECONDS, MOST_SECONDS = 0.03, 1.8, 30

_ONLY_LIMITS = ("trucks", "stops")  # these decide which plans are allowed, and not what one costs


def default_seconds(scenario: Scenario) -> float:
    """How long each point of a sweep is searched, on one core, unless told otherwise."""
    return min(MOST_SECONDS, max(LEAST_SECONDS, SECONDS_AN_ORDER * len(scenario.orders)))


def sweep(
    scenario: Scenario,
    axes: Mapping[str, Sequence[float]],
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    start: Plan | None = None,
    scheduler: str | None = None,
    on_point: Callable[[Sweep], None] | None = None,
    stop: threading.Event | None = None,
) -> Sweep:
    """Plan the day at every combination of one or two axes' values, each for `seconds` or `iterations`.

    No point is worse than `start` where that plan fits it. `on_point` gets the sweep so far after each solve, on the
    calling thread; a point may still improve after it has appeared. `scheduler` is the address of a Dask cluster.
    """
    checked = _checked_axes(scenario, axes)
    effort = Effort(default_seconds(scenario) if seconds is iterations is None else seconds, iterations, seed)
    grid = [dict(zip(checked, values, strict=True)) for values in itertools.product(*checked.values())]
    latest = Sweep(scenario=scenario, axes=checked, fraction=0)

    def report(found: list[Found | None], fraction: float) -> None:
        nonlocal latest
        points = tuple(Point(values=grid[index], **fields) for index, fields in figures(found).items())
        recommended, advice = advise(points, scenario.settings)
        latest = replace(latest, points=points, recommended=recommended, advice=advice, fraction=fraction)
        if on_point:
            on_point(latest)

    with open_pool(scheduler) as pool:
        days = prepare_alike([scenario_at(scenario, values) for values in grid], stop)
        figures = Figures(days)
        if days:
            solve_together(_variants(days, grid), effort, pool, start=start, report=report, stop=stop)
    return replace(latest, stopped=latest.fraction < 1)


def scenario_at(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    return with_settings(scenario, **{AXES[name].setting: value for name, value in values.items()})


def _variants(days: Sequence[Day], grid: Sequence[Mapping[str, float]]) -> list[Variant]:
    neighbours = grid_neighbours([tuple(values.values()) for values in grid])
    return [
        Variant(day.instance, tuple(value for name, value in values.items() if name not in _ONLY_LIMITS), near)
        for day, values, near in zip(days, grid, neighbours, strict=True)
    ]


def _checked_axes(scenario: Scenario, axes: Mapping[str, Sequence[float]]) -> dict[str, tuple[float, ...]]:
    if not 1 <= len(axes) <= 2:
        raise InputError(f"A sweep varies one or two settings, not {len(axes)}. Choose from {', '.join(AXES)}.")
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")
    if (size := math.prod(len(values) for values in axes.values())) > MOST_POINTS:
        raise InputError(f"{size:,} points are over the limit of {MOST_POINTS}. Give fewer values.")
    return {name: _checked_values(scenario, name, values) for name, values in axes.items()}


def _checked_values(scenario: Scenario, name: str, values: Sequence[float]) -> tuple[float, ...]:
    if name not in AXES:
        raise InputError(f"A sweep cannot vary {shown(name)}. Choose from {', '.join(AXES)}.")
    setting = AXES[name].setting
    try:
        checked = tuple(getattr(scenario_at(scenario, {name: value}).settings, setting) for value in values)
    except InputError as error:
        raise InputError(str(error).replace(setting, name, 1)) from error
    if not checked or len(set(checked)) < len(checked):
        raise InputError(f"{name} needs one or more values, all different. Give each once.")
    return checked
