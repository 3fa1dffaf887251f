"""What-if studies in the background, and adopting what they find."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from trbot.errors import InputError
from trbot.model import Plan
from trbot.scenario import Scenario, parse_number
from trbot.study import Outcome, Sweep, compare_modes, default_seconds, sweep
from trbot.study.modes import TIMES_A_POINT
from trbot.ui.work.jobs import Job
from trbot.ui.work.plan_jobs import ready_solver
from trbot.ui.work.state import Solved, Study
from trbot.ui.work.workspace import Workspace

Axes = Mapping[str, Sequence[float]]

HEAT_MAP = "heat_map"  # a sweep along one axis is kept under that axis's name
MODES = "modes"


def start_sweeps(workspace: Workspace, sweeps: Mapping[str, Axes], times: float = 1) -> Job:
    """Run the sweeps one after the other. `times` scales the usual search."""
    solved, seconds = workspace.step.solved, times * default_seconds(workspace.scenario)

    def run(scenario: Scenario, **options: Any) -> Sweep:
        start = _best_known(workspace, scenario) or (solved.plan if solved else None)
        return sweep(scenario, start=start, seconds=seconds, **options)

    return _start(workspace, {name: partial(run, axes=axes) for name, axes in sweeps.items()})


def start_comparison(workspace: Workspace, times: float = 1) -> Job:
    seconds = times * TIMES_A_POINT * default_seconds(workspace.scenario)
    return _start(workspace, {MODES: partial(compare_modes, seconds=seconds)})


def adopt(workspace: Workspace, label: str, solved: Solved) -> None:
    """Make a plan and its inputs the current ones, and measure its changes from the plan that it replaces."""
    with workspace.lock:
        if searching := workspace.running("plan"):
            searching.stop.set()
        before = workspace.step.solved
        workspace.open(label, solved.scenario, solved)
        workspace.baseline = before if before and before.is_like(solved) else None


def solved_of(outcome: Outcome) -> Solved:
    return Solved(outcome.scenario, outcome.plan)


def is_about(study: Study, scenario: Scenario) -> bool:
    """Whether this is the day that was studied, or one of the study's own variants of it."""
    studied = [study.scenario, *(outcome.scenario for outcome in outcomes_of(study))]
    return any(other.fingerprint == scenario.fingerprint for other in studied)


def outcomes_of(study: Study) -> Sequence[Outcome]:
    return study.points if isinstance(study, Sweep) else study.modes


def parse_values(text: str) -> list[float]:
    """A typed list, such as "3, 5, 7". With semicolons between the values, a comma is a decimal mark."""
    text = text.strip(" ,;")
    parts = re.split(r"\s*;\s*" if ";" in text else r"[,\s]+", text)
    if not text:
        raise InputError("Type the values to try, such as 3, 5, 7.")
    return sorted({parse_number(part) for part in parts})


def _best_known(workspace: Workspace, scenario: Scenario) -> Plan | None:
    """The best plan of this very day, be it the or a study's, so that no chart falls behind an earlier one."""
    known: list[Solved | Outcome] = [outcome for study in workspace.studies.values() for outcome in outcomes_of(study)]
    known += filter(None, [workspace.step.solved])
    plans = [one.plan for one in known if one.scenario.fingerprint == scenario.fingerprint]
    return min(plans, key=lambda plan: plan.rank, default=None)


def _start(workspace: Workspace, runs: Mapping[str, Callable[..., Study]]) -> Job:
    scenario = workspace.scenario
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")

    def work(job: Job) -> None:
        ready_solver(job)
        for done, (name, run) in enumerate(runs.items()):

            def show(study: Study, name: str = name, done: int = done) -> None:
                job.fraction = (done + study.fraction) / len(runs)
                if outcomes_of(study):
                    workspace.put_study(name, study)

            job.report("Planning the day in each variant", done / len(runs))
            scheduler = os.environ.get("TRBOT_SCHEDULER")
            show(run(scenario, scheduler=scheduler, on_point=show, stop=job.stop))
            workspace.save_studies()

    return workspace.start("study", "Getting ready", work)
