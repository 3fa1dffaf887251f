"""Making the case in the background, and adopting one of its plans."""

import os

from trbot.case import Case, compare, seconds_a_solve
from trbot.errors import InputError
from trbot.ui.work.jobs import Job
from trbot.ui.work.solver_loading import ready_solver
from trbot.ui.work.state import Solved
from trbot.ui.work.workspace import Workspace


def start_case(workspace: Workspace, days: int, times: float = 1) -> Job:
    """Compare over `days`; `times` scales the usual search. The last case stays until the new one has its first day."""
    scenario = workspace.scenario
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")

    def work(job: Job) -> None:
        latest = Case(scenario=scenario)

        def show(case: Case) -> None:
            nonlocal latest
            latest, job.message, job.fraction = case, case.activity or job.message, case.fraction
            if case.days:
                workspace.results.put_case(case)

        ready_solver(job)
        seconds, scheduler = times * seconds_a_solve(scenario), os.environ.get("TRBOT_SCHEDULER")
        try:
            compare(scenario, days=days, seconds=seconds, scheduler=scheduler, on_update=show, stop=job.stop_requested)
        except Exception:
            show(latest.cut_short())
            raise

    return workspace.start_job("case", "Getting ready", work)


def adopt_way(workspace: Workspace, case: Case, way: str) -> None:
    """Make a way's plan for day 1 the current plan, with its settings."""
    workspace.adopt("adopting a plan", Solved.of(case.to_adopt(way)))


def discard_case(workspace: Workspace) -> None:
    """Stop the making of the case, and delete it."""
    workspace.stop_and_wait("case")
    workspace.results.discard_case()
