"""The one way in to every method. Each is imported when it is wanted, as Numba and OR-Tools take a moment."""

import os
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, get_args

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.fields import require_limit, require_whole, shown
from trbot.solver.result import Progress, Result

Method = Literal["vns", "paper", "rule", "exact"]
METHODS: tuple[Method, ...] = get_args(Method)
MOST_WORKERS = 64
_HEAD_START = 1.0  # seconds of VNS before the exact method


def solve(
    instance: Instance,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    method: Method = "vns",
) -> Result:
    """Plan the day, and check the plan against the model.

    seconds, iterations: the limit, one or the other. With neither, 0.1 s a customer, from 2 s to 60 s. Compiling is
        not counted. The same seed, iterations and workers give the same plan.
    workers: threads; one for each core by default.
    start: a plan to improve, matched to the instance by its ids and repaired. The result is no worse than a start
        that needs no repair.
    progress: called on this thread about ten times a second.
    stop: once it is set, the best plan so far is returned.
    """
    if seconds is not None and iterations is not None:
        raise InputError("Give a limit in seconds or in iterations, not both.")
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {shown(method)}.")
    require_limit(seconds, "seconds")
    require_whole(iterations or 0, "iterations", high=10**15)
    require_whole(seed, "seed", low=-(2**64), high=2**64)
    workers = min(_cores(), MOST_WORKERS) if workers is None else workers
    require_whole(workers, "workers", low=1, high=MOST_WORKERS)
    options: dict[str, Any] = {"seed": int(seed), "workers": int(workers), "progress": progress, "stop": stop}
    if method == "exact":
        return _solve_exactly(instance, seconds, iterations, start, options)
    return _runner(method)(instance, seconds=seconds, iterations=iterations, start=start, **options)


def is_compiled() -> bool:
    """False if the next solve must first compile the search, which takes about half a minute."""
    from trbot.solver import vns

    return vns.is_compiled()


def compile_solver() -> None:
    """Compile the search now, or load it from the cache."""
    from trbot.solver import vns

    vns.compile_kernel()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _runner(method: Method) -> Callable[..., Result]:
    if method == "vns":
        from trbot.solver import vns

        return vns.run
    from trbot.solver.methods import paper_vns, rule

    return paper_vns.run if method == "paper" else rule.run


def _solve_exactly(
    instance: Instance, seconds: float | None, iterations: int | None, start: Plan | None, options: dict[str, Any]
) -> Result:
    from trbot.solver.methods import exact

    if iterations is not None:
        raise InputError("The exact method has no iterations. Give its limit in seconds.")
    exact.require_supported(instance)
    head_start = _HEAD_START if seconds is None else min(_HEAD_START, seconds / 4)
    first = _runner("vns")(instance, seconds=head_start, start=start, **options | {"progress": None})
    left = None if seconds is None else max(0, seconds - first.seconds)
    result = exact.run(instance, seconds=left, start=first.plan, **options)
    improved = (result.plan.rank[0], result.plan.cost + 1e-6) < first.plan.rank
    found = first.seconds + result.seconds_to_best if improved else first.seconds_to_best
    return replace(result, seconds=first.seconds + result.seconds, seconds_to_best=found)
