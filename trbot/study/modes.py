"""Are robots worth it? The same day and trucks, worked in four ways."""

import threading
from collections.abc import Callable
from dataclasses import replace

from trbot.errors import InputError
from trbot.scenario import RANGES, Scenario, Settings, prepare
from trbot.study.engine import Effort, Found, Variant, solve_together
from trbot.study.pool import open_pool
from trbot.study.results import MODES, Comparison, Mode
from trbot.study.sweeps import default_seconds
from trbot.study.variants import Figures, prepare_alike, with_settings
from trbot.study.verdict import judge

TIMES_A_POINT = 3  # there are few solves, and a claim of savings rests on them


def compare_modes(
    scenario: Scenario,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    on_point: Callable[[Comparison], None] | None = None,
    stop: threading.Event | None = None,
) -> Comparison:
    """Plan the day in each of `MODES`, each for `seconds` or `iterations`. The options are those of `sweep`.

    It takes no `start`: a plan from an earlier search would give the modes with robots more effort than the other.
    """
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")
    usual = TIMES_A_POINT * default_seconds(scenario)
    effort = Effort(usual if seconds is iterations is None else seconds, iterations, seed)
    names, latest = [*MODES, "drivers"], Comparison(scenario=scenario, fraction=0)

    def report(found: list[Found | None], fraction: float) -> None:
        nonlocal latest
        modes = tuple(Mode(name=names[index], **fields) for index, fields in figures(found[:-1]).items())
        latest = replace(latest, modes=modes, fraction=fraction)
        if more_drivers := figures(found).get(len(MODES)):
            latest = judge(latest, Mode(name="drivers", **more_drivers))
        if on_point:
            on_point(latest)

    with open_pool(scheduler) as pool:
        drivers, waiting, moving, mixed = (scenario_in(scenario, name) for name in MODES)
        days = [prepare(drivers), *prepare_alike([waiting, moving]), prepare(mixed), prepare(_more_trucks(drivers))]
        figures = Figures(days)
        variants = [Variant(day.instance, pricing=name) for day, name in zip(days, names, strict=True)]
        solve_together(variants, effort, pool, report=report, stop=stop)
    return replace(latest, stopped=latest.fraction < 1)


def _more_trucks(scenario: Scenario) -> Scenario:
    return with_settings(scenario, trucks=min(4 * scenario.settings.trucks + 4, RANGES["trucks"].high))


def scenario_in(scenario: Scenario, mode: str) -> Scenario:
    """The driver may deliver everything in the first mode and the last, and only what a robot cannot in between."""
    if mode == "drivers":
        return with_settings(scenario, robots_per_truck=0, policy="flexible", driver_delivers="cheaper")
    robots = scenario.settings.robots_per_truck or Settings().robots_per_truck
    policy, driver = ("flexible", "cheaper") if mode == "mixed" else (mode, "needed")
    return with_settings(scenario, robots_per_truck=robots, policy=policy, driver_delivers=driver)
