"""Planning a workspace's day in the background."""

import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from trbot import editing
from trbot.delays.directed_search import solve_directed
from trbot.demo import stored_plan
from trbot.errors import InputError
from trbot.report.tours import tours
from trbot.report.webmap.payload import plan_json
from trbot.scenario import Day, PlannedDay, Scenario, plan_day, prepare
from trbot.ui.work.jobs import Job
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.solver_loading import ready_solver
from trbot.ui.work.state import Offer, Solved
from trbot.ui.work.workspace import Workspace

if TYPE_CHECKING:
    from trbot.solver import Progress

SEARCHING = "Searching"
SEARCHING_ON = "This is a rough first plan. Searching for a better one"

_LONG_SEARCH = 8  # seconds, from which a day without a plan gets a first one to look at meanwhile
_USUAL_ORDERS = 200  # a day with more is searched for longer


@dataclass(frozen=True)
class PlanEffort:
    """How long to search: `seconds` for a usual day, and more for a larger one, up to `most_seconds`."""

    seconds: float
    most_seconds: float

    def seconds_for(self, scenario: Scenario) -> float:
        """The seconds of search for this scenario's number of orders."""
        return min(self.seconds * max(len(scenario.orders) / _USUAL_ORDERS, 1), self.most_seconds)


# The new plan should show within 2 s, and drawing it takes most of one. Preparing the day counts, for up to half.
AFTER_A_SLIDER = PlanEffort(0.8, 15)
EFFORTS = {"Quick": PlanEffort(4, 60), "Thorough": PlanEffort(20, 300), "Deep": PlanEffort(120, 1800)}


def start_planning(workspace: Workspace, effort: PlanEffort | None = None, *, steady: bool = False) -> Job:
    """Plan the scenario as it stands, from the plan that the workspace has.

    With `steady`, a plan that an edit has outdated is changed as little as can be, and a second job then finds what
    planning afresh would save. Otherwise, if there are pins, that job finds what they cost.
    """
    effort = effort or EFFORTS["Quick"]
    step = workspace.step
    scenario, baseline = step.scenario, step.solved
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")
    steady = steady and can_keep_steady(workspace)
    workspace.stop("alternative")

    def work(job: Job) -> None:
        began, seconds = time.monotonic(), effort.seconds_for(scenario)
        day = prepare(scenario, progress=lambda message, _: job.report(message, 0))
        if effort is AFTER_A_SLIDER:
            seconds -= min(time.monotonic() - began, seconds / 2)
        ready_solver(job)
        job.report(SEARCHING, 0)
        if steady and baseline and (before := baseline.planned):
            solved = _drawn(editing.plan_steadily(day, before, seconds=seconds, stop=job.stop_requested), job)
            workspace.receive(solved, baseline)
            if not job.stop_requested.is_set() and workspace.step.solved is solved:
                _look_for(workspace, editing.plan_afresh, effort, "Plan afresh", "planning afresh")
            return
        job.curve = None if effort is AFTER_A_SLIDER else []
        latest = workspace.step.solved  # a search that this one stopped has handed in its plan by now
        if seconds >= _LONG_SEARCH and not (latest and latest.is_like(scenario)):
            _show_first_plan(workspace, day, job)
        planned = plan_day(
            day,
            seconds=seconds,
            seed=secrets.randbelow(2**31) if latest else 0,  # or searching again would retrace the last search
            start=latest.plan if latest and latest.scenario.town == scenario.town else None,
            progress=_ProgressCurve(job),
            stop=job.stop_requested,
        )
        workspace.receive(_drawn(planned, job), baseline)
        if (scenario.pins or scenario.locks) and not job.stop_requested.is_set():
            price_pins(workspace)

    return workspace.start_job("plan", "Getting ready", work)


def _show_first_plan(workspace: Workspace, day: Day, job: Job) -> None:
    """Hand in a plan with no regard for the on-time target. One iteration gives the orders left over a second try."""
    job.report("Making a first plan", 0)
    first = solve_directed(day.instance, start=None, progress=None, iterations=1, workers=1)
    workspace.receive(_drawn(PlannedDay(day, first.plan, first), job))
    job.report(SEARCHING_ON, 0)
    job.interim_results += 1


def _drawn(planned: PlannedDay, job: Job) -> Solved:
    """Work out the map here, since for a large day it would hold the page up for seconds. Stop does not wait for it."""
    for work_out in (tours, plan_json):
        if not job.stop_requested.is_set():
            job.message = "Drawing the plan"
            work_out(planned)
    return Solved.of(planned)


def can_keep_steady(workspace: Workspace) -> bool:
    """Whether the plan is out of date, but for much the same day."""
    solved = workspace.step.solved
    return solved is not None and workspace.is_stale and solved.is_like(workspace.scenario)


def price_pins(workspace: Workspace) -> None:
    """Start to find what the plan would save without its pins and locks."""
    _look_for(workspace, editing.price_of_pins, EFFORTS["Quick"], "Plan without them", "planning without the pins")


def take_offer(workspace: Workspace, offer: Offer) -> None:
    """Make the offered plan the current one. Raises `InputError` if the day has changed since it was found."""
    with workspace.lock:
        if offer.against is not workspace.step.solved or workspace.is_stale:
            raise InputError("The day has changed since that plan was found. Plan the day again.")
        workspace.adopt(offer.label, Solved.of(offer.alternative.planned))


def _look_for(
    workspace: Workspace, find: Callable[..., editing.Alternative], effort: PlanEffort, action: str, label: str
) -> None:
    """Search in the background for another plan than the current one, and leave it as the workspace's offer."""
    solved = workspace.step.solved
    if solved is None or workspace.is_stale or (planned := solved.planned) is None:
        return

    def work(job: Job) -> None:
        ready_solver(job)
        job.report(f"Trying “{action}”, to see what it would save", 0)
        seconds = effort.seconds_for(planned.scenario)
        found = find(planned, seconds=seconds, progress=_ProgressCurve(job), stop=job.stop_requested)
        if not job.stop_requested.is_set():
            workspace.offer = Offer(solved, found, action, label)

    workspace.offer = None
    workspace.start_job("alternative", "Getting ready", work)


def replan_with(workspace: Workspace, setting: str, value: float) -> None:
    """Change one setting and plan again briefly, as a slider does.

    A slider that comes back into sight during a search reports its old value again, which must not end the search.
    """
    before = workspace.scenario
    set_setting(workspace, setting, value)
    if workspace.scenario is not before and workspace.scenario.orders:
        start_planning(workspace, AFTER_A_SLIDER)


def plan_if_unplanned(workspace: Workspace) -> None:
    """Plan a day that has orders and no plan, without a click. Each scenario gets one try."""
    with workspace.lock:
        scenario = workspace.scenario
        if workspace.planned or not scenario.orders or workspace.auto_planned == scenario.fingerprint:
            return
        workspace.auto_planned = scenario.fingerprint
        if planned := stored_plan(scenario):
            workspace.show_demo_plan(Solved.of(planned))
        elif not workspace.running("plan"):
            start_planning(workspace)


class _ProgressCurve:
    """Records the best plan's money over time in `job.curve`. It starts afresh when more orders are served."""

    def __init__(self, job: Job) -> None:
        self._job, self._unserved = job, -1

    def __call__(self, progress: "Progress") -> None:
        job = self._job
        job.fraction, money = progress.fraction, progress.cost - progress.penalty
        if job.curve is not None:
            curve = job.curve if progress.unserved == self._unserved else []
            is_flat = len(curve) > 1 and curve[-2][1] == curve[-1][1] == money
            job.curve = [*(curve[:-1] if is_flat else curve), (progress.seconds, money)]
        self._unserved = progress.unserved
