"""`trbot solve`: an instance file in, a plan file out. It imports neither Streamlit nor OSMnx."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trbot.cli.progress import announce_compiling, progress_bar, stop_on_interrupt
from trbot.files import require_writable

if TYPE_CHECKING:
    from trbot.model import Instance
    from trbot.solver import Progress, Result

_MOST_NAMED = 10


class Method(StrEnum):
    VNS = "vns"
    PAPER = "paper"
    RULE = "rule"
    EXACT = "exact"


def command(
    instance: Annotated[Path, typer.Argument(metavar="INSTANCE", help="An instance, .json or .json.gz.")],
    out: Annotated[Path, typer.Option(metavar="PLAN.json", help="Where to write the plan.")],
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="Time limit. By default 0.1 s a customer, from 2 s to 60 s.")
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="Limit in iterations instead, for a plan that can be repeated.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")] = 0,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Threads. By default one for each core.")] = None,
    method: Annotated[
        Method, typer.Option(help="Our search, the paper's, its dispatch rule, or its exact model on CP-SAT.")
    ] = Method.VNS,
    start_plan: Annotated[Path | None, typer.Option(metavar="PLAN.json", help="A plan to repair and improve.")] = None,
) -> None:
    """Solve an instance file. Ctrl-C ends the search early and keeps the best plan so far."""
    from trbot.model import load_instance, load_plan, save_plan
    from trbot.solver import solve

    require_writable(out)
    problem = load_instance(instance)
    start = load_plan(start_plan) if start_plan else None
    if method in (Method.VNS, Method.EXACT):
        announce_compiling()
    with progress_bar() as show, stop_on_interrupt() as stop:

        def report(progress: "Progress") -> None:
            show(f"cost {progress.cost:,.2f}, {progress.unserved} unserved", progress.fraction)

        result = solve(
            problem,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            workers=workers,
            start=start,
            progress=report,
            stop=stop,
            method=method.value,
        )
    save_plan(result.plan, out)
    print("\n".join(_summary(problem, result)))
    if method is Method.RULE and problem.policy == "moving":
        from trbot.solver.methods.rule import NOTE

        print(NOTE)


def _summary(instance: "Instance", result: "Result") -> list[str]:
    plan, customers = result.plan, instance.customers
    lines = [
        f"Cost {plan.cost:,.2f}: {len(customers) - len(plan.unserved)} of {len(customers)} customers served, "
        f"{len(plan.routes)} of {instance.fleet.trucks} trucks used.",
        f"{'Stopped after' if result.stopped else 'Took'} {result.seconds:.1f} s, "
        f"with the best plan at {result.seconds_to_best:.1f} s"
        + (f"; {result.iterations:,} iterations." if result.iterations else "."),
    ]
    if result.bound is not None:
        lines.append(f"Lower bound {result.bound:,.2f}: {'proven optimal' if result.proven else 'not proven'}.")
    lines += [f"Unserved {customers[left.customer].id!r}: {left.reason}" for left in plan.unserved[:_MOST_NAMED]]
    if len(plan.unserved) > _MOST_NAMED:
        lines.append(f"The plan file has the reasons for {len(plan.unserved) - _MOST_NAMED} more.")
    return lines
