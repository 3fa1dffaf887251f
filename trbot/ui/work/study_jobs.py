"""What-if studies in the background, and adopting what they find."""

import os
import re
from collections.abc import Callable, Mapping
from typing import Any

from trbot.errors import InputError
from trbot.scenario import Scenario, with_stops
from trbot.spreadsheets import parse_number
from trbot.study import Point, StopStudy, Study, Sweep, default_seconds, useful_stops
from trbot.study.engine import Effort
from trbot.study.sweeps import Axes, empty_sweep, run_sweeps
from trbot.ui.work.jobs import Job
from trbot.ui.work.solver_loading import ready_solver
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace

HEAT_MAP = "heat_map"  # a sweep along one axis is kept under that axis's name
KERBS = "useful_stops"


def start_sweeps(workspace: Workspace, sweeps: Mapping[str, Axes], times: float = 1, kind: int = 0) -> Job:
    """Run the sweeps together with this day's earlier charts, which they keep in step. `times` scales the search."""
    scenario, solved = workspace.scenario, workspace.step.solved
    wanted = {name: empty_sweep(scenario, axes, kind) for name, axes in sweeps.items()}
    earlier = {
        name: study
        for name, study in workspace.results.studies.items()
        if isinstance(study, Sweep) and name not in wanted and study.scenario.fingerprint == scenario.fingerprint
    }

    def run(job: Job, **options: Any) -> None:
        def show(found: Mapping[str, Sweep]) -> None:
            job.fraction = min(found[name].fraction for name in wanted)
            for name, sweep in found.items():
                if sweep.points and (name in wanted or name in workspace.results.studies):
                    workspace.results.put_study(name, sweep)

        effort, start = Effort(times * default_seconds(scenario)), solved.plan if solved else None
        show(run_sweeps(wanted, effort, earlier=earlier, start=start, on_point=show, **options))

    return _start(workspace, "Planning the day in each variant", run)


def start_stop_study(workspace: Workspace, days: int, times: float = 1) -> Job:
    """Look for the kerbs that stay useful over so many days. `times` scales each day's search."""
    scenario = workspace.scenario

    def run(job: Job, **options: Any) -> None:
        def show(study: StopStudy) -> None:
            job.fraction = study.fraction
            if study.days:
                workspace.results.put_study(KERBS, study)

        show(useful_stops(scenario, days, seconds=times * default_seconds(scenario), on_day_planned=show, **options))

    return _start(workspace, "Planning each of the days", run)


def adopt_kerbs(workspace: Workspace, study: StopStudy) -> None:
    """Make the kerbs that stay useful the planner's own stops."""
    workspace.edit("using the useful stops", lambda scenario: with_stops(scenario, [kerb.site for kerb in study.kept]))


def solved_of(point: Point) -> Solved:
    """A point's plan with its inputs, to adopt."""
    return Solved(point.scenario, point.plan)


def is_about(study: Study, scenario: Scenario) -> bool:
    """Whether this is the day that was studied, or one of a sweep's own variants of it."""
    points = study.points if isinstance(study, Sweep) else ()
    studied = [study.scenario, *(point.scenario for point in points)]
    return any(other.fingerprint == scenario.fingerprint for other in studied)


def parse_values(text: str) -> list[float]:
    """A typed list, such as "3, 5, 7". With semicolons between the values, a comma is a decimal mark."""
    text = text.strip(" ,;")
    parts = re.split(r"\s*;\s*" if ";" in text else r"[,\s]+", text)
    if not text:
        raise InputError("Type the values to try, such as 3, 5, 7.")
    return sorted({parse_number(part) for part in parts})


def _start(workspace: Workspace, message: str, run: Callable[..., None]) -> Job:
    def work(job: Job) -> None:
        ready_solver(job)
        job.report(message, 0)
        try:
            run(job, scheduler=os.environ.get("TRBOT_SCHEDULER"), stop=job.stop_requested)
        finally:  # what is on the screen is kept, even if a cluster was lost
            workspace.results.save_studies()

    return workspace.start_job("study", "Getting ready", work)
