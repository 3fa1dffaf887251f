"""Our variable neighbourhood search, from an instance to a checked plan."""

import threading
from contextlib import closing, suppress
from functools import cache

import numpy as np

from trbot.errors import RuleError
from trbot.model import Costs, Customer, Fleet, Instance, Plan, Stop
from trbot.model.assemble import assemble_plan
from trbot.model.rules import check_routes
from trbot.solver.kernel.anneal import advance
from trbot.solver.kernel.jit import is_cached
from trbot.solver.problem import make_task
from trbot.solver.result import Result
from trbot.solver.run_control import OnProgress, RunControl
from trbot.solver.search_state import SearchState
from trbot.solver.solution import to_route
from trbot.solver.starts import carry_over, from_plan
from trbot.solver.strategy import search
from trbot.solver.workers import Workers


def default_seconds(instance: Instance) -> float:
    return min(60, max(2, len(instance.customers) / 10))


def is_compiled() -> bool:
    return bool(advance.signatures) or is_cached()


@cache
def compile_kernel() -> None:
    """Load the machine code, or make it, by planning one parcel."""
    zero = np.zeros((1, 1))
    task = make_task(Instance(Fleet(1, 1), Costs(), (Stop(""),), (Customer("", 0),), zero, zero, zero))
    assert task is not None
    SearchState(task).adopt([], task.members, task.trucks, 0)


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
    compile_kernel()
    watch = RunControl(default_seconds(instance) if seconds is None and iterations is None else seconds, progress, stop)
    task = make_task(instance)
    if task is None:
        return watch.result(instance, assemble_plan(instance, ()))
    given = _still_valid(instance, start) if start else None
    if given:
        watch.found(*given.rank)
    with closing(Workers(task, watch, iterations, seed, workers)) as team:
        draft = search(team, from_plan(task, start) if start else [])
    routes = sorted(
        (to_route(task, tour) for tour in draft.tours), key=lambda route: (route.start, min(route.customers))
    )
    plan = assemble_plan(instance, routes)
    # A plan that is as good keeps its trucks' numbers, and the planner's map its colours.
    if given and (len(given.unserved), given.cost * (1 - 1e-12)) <= plan.rank:
        plan = given
    return watch.result(instance, plan, team.iterations)


def _still_valid(instance: Instance, start: Plan) -> Plan | None:
    """The start as a plan for this instance, if it needs no repair."""
    with suppress(RuleError):
        routes = carry_over(instance, start)
        if routes is not None:
            check_routes(instance, routes)
            return assemble_plan(instance, routes)
    return None
