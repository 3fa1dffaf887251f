"""The cost of a day against one or two of its settings."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from trbot.errors import InputError
from trbot.model import Plan
from trbot.model.fields import require_whole, shown
from trbot.scenario import Scenario
from trbot.study.axes import AXES, scenario_at
from trbot.study.engine import Effort, Found, solve_together
from trbot.study.pool import open_pool
from trbot.study.results import Sweep
from trbot.study.sweep_grid import SweepGrid

MOST_POINTS = 200
SECONDS_AN_ORDER, LEAST_SECONDS, MOST_SECONDS = 0.03, 1.8, 30

Axes = Mapping[str, Sequence[float]]


def default_seconds(scenario: Scenario) -> float:
    """How long each point of a sweep is searched, on one core, unless told otherwise."""
    return min(MOST_SECONDS, max(LEAST_SECONDS, SECONDS_AN_ORDER * len(scenario.orders)))


def sweep(
    scenario: Scenario,
    axes: Axes,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    start: Plan | None = None,
    scheduler: str | None = None,
    on_point: Callable[[Sweep], None] | None = None,
    stop: threading.Event | None = None,
    kind: int = 0,
) -> Sweep:
    """Plan the day at every combination of one or two axes' values, each for `seconds` or `iterations`.

    No point is worse than `start` where that plan fits it. `on_point` gets the sweep so far after each solve, on the
    calling thread; a point may still improve after it has appeared. `scheduler` is the address of a Dask cluster.
    An axis of a vehicle, such as trucks, varies the `kind` of this index in `scenario.settings.kinds`.
    """
    effort = Effort(default_seconds(scenario) if seconds is iterations is None else seconds, iterations, seed)
    wanted = {"": empty_sweep(scenario, axes, kind)}
    report = (lambda sweeps: on_point(sweeps[""])) if on_point else None
    return run_sweeps(wanted, effort, start=start, scheduler=scheduler, on_point=report, stop=stop)[""]


def empty_sweep(scenario: Scenario, axes: Axes, kind: int = 0) -> Sweep:
    """A sweep that is yet to be run. An `InputError` says what is wrong with the axes."""
    if not 1 <= len(axes) <= 2:
        raise InputError(f"A sweep varies one or two settings, not {len(axes)}. Choose from {', '.join(AXES)}.")
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")
    if (size := math.prod(len(values) for values in axes.values())) > MOST_POINTS:
        raise InputError(f"{size:,} points are over the limit of {MOST_POINTS}. Give fewer values.")
    require_whole(kind, "kind", high=len(scenario.settings.kinds) - 1)
    checked = {name: _checked_values(scenario, name, values, kind) for name, values in axes.items()}
    return Sweep(scenario=scenario, axes=checked, kind=kind, fraction=0)


def run_sweeps(
    wanted: Mapping[str, Sweep],
    effort: Effort,
    *,
    earlier: Mapping[str, Sweep] | None = None,
    start: Plan | None = None,
    scheduler: str | None = None,
    on_point: Callable[[dict[str, Sweep]], None] | None = None,
    stop: threading.Event | None = None,
) -> dict[str, Sweep]:
    """Run empty sweeps of one scenario together, and return them by name. The options are those of `sweep`.

    `earlier` sweeps of that scenario lend their plans and take over better ones, and are returned too.
    So a point has the same cost in every chart that shows it.
    """
    grid, latest = SweepGrid(wanted, earlier or {}), {**wanted, **(earlier or {})}

    def report(found: list[Found | None], fraction: float) -> None:
        nonlocal latest
        latest = grid.sweeps(found, fraction)
        if on_point:
            on_point(latest)

    with open_pool(scheduler) as pool:
        if variants := grid.variants(stop):
            solve_together(variants, effort, pool, start=start, report=report, stop=stop)
    return latest | {name: replace(latest[name], stopped=latest[name].fraction < 1) for name in wanted}


def _checked_values(scenario: Scenario, name: str, values: Sequence[float], kind: int) -> tuple[float, ...]:
    if name not in AXES:
        raise InputError(f"A sweep cannot vary {shown(name)}. Choose from {', '.join(AXES)}.")
    setting = AXES[name].setting
    try:
        checked = tuple(
            AXES[name].value_in(scenario_at(scenario, {name: value}, kind).settings, kind) for value in values
        )
    except InputError as error:
        raise InputError(str(error).replace(setting, name, 1)) from error
    if not checked or len(set(checked)) < len(checked):
        raise InputError(f"{name} needs one or more values, all different. Give each once.")
    return checked
