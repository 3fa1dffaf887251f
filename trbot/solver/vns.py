"""Our variable neighbourhood search, from an instance to a checked plan."""

import threading
from contextlib import closing
from functools import cache

import numpy as np

from trbot.model import Costs, Customer, Fleet, Instance, Plan, Stop, make_schedule
from trbot.model.assemble import assemble_plan
from trbot.model.carrying import refit_plan
from trbot.solver.kernel.anneal import advance
from trbot.solver.kernel.jit import is_cached
from trbot.solver.problem import make_task
from trbot.solver.result import Result
from trbot.solver.run_control import OnProgress, RunControl
from trbot.solver.search_state import SearchJob, SearchState
from trbot.solver.solution import to_route
from trbot.solver.starts import from_plan, keep_truck_numbers
from trbot.solver.strategy import search
from trbot.solver.workers import Workers


def default_seconds(instance: Instance) -> float:
    """How long to search where no limit is given."""
    return min(60, max(2, len(instance.customers) / 10))


def is_compiled() -> bool:
    """Whether the kernel's machine code is in memory or on disk."""
    return bool(advance.signatures) or is_cached()


@cache
def compile_kernel() -> None:
    """Load the machine code, or make it, by planning one parcel."""
    zero = np.zeros((1, 1))
    task = make_task(Instance(Fleet(1, 1), Costs(), (Stop(""),), (Customer("", 0),), zero, zero, zero))
    assert task is not None
    SearchState(task).adopt(SearchJob((), task.members, task.trucks, task.fleet_limits), 0)


def run(
    instance: Instance,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int = 1,
    start: Plan | None = None,
    progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Search, with the options of `solve`."""
    compile_kernel()
    control = RunControl(
        default_seconds(instance) if seconds is None and iterations is None else seconds, progress, stop
    )
    task = make_task(instance)
    if task is None:
        return control.result(instance, assemble_plan(instance, ()))
    given = refit_plan(instance, start) if start else None
    if given:
        cost = make_schedule(instance, given).cost
        control.found(*given.rank, cost.lateness + cost.skipped)
    with closing(Workers(task, control, iterations, seed, workers)) as threads:
        solution = search(threads, from_plan(task, start) if start else [])
    routes = sorted(
        (to_route(task, route) for route in solution.routes), key=lambda route: (route.start, min(route.customers))
    )
    plan = assemble_plan(instance, keep_truck_numbers(instance, routes, start) if start else routes)
    # A plan that is as good keeps its trucks' numbers, and the planner's map its colours.
    if given and (given.rank[0], given.cost * (1 - 1e-12)) <= plan.rank:
        plan = given
    return control.result(instance, plan, threads.iterations)
