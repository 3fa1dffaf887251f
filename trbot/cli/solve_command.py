"""`trbot solve`: an instance file in, a plan file out. It imports neither Streamlit nor OSMnx."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trbot.cli.progress import announce_compiling, progress_bar, stop_on_interrupt
from trbot.files import require_writable

if TYPE_CHECKING:
    from trbot.model import Instance, Plan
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
        Method, typer.Option(help="Our search, the paper's, its dispatch rule, or the exact model on CP-SAT.")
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
        f"{len(plan.routes)} of {sum(fleet.trucks for fleet in instance.fleets)} trucks used.",
        *_fleet_lines(instance, plan),
    ]
    if skipped := sum(left.skipped for left in plan.unserved):
        lines.append(f"{skipped} left out at their skip cost, {result.schedule.cost.skipped:,.2f} in all.")
    lines.append(
        f"{'Stopped after' if result.stopped else 'Took'} {result.seconds:.1f} s, "
        f"with the best plan at {result.seconds_to_best:.1f} s"
        + (f"; {result.iterations:,} iterations." if result.iterations else ".")
    )
    if result.bound is not None:
        lines.append(f"Lower bound {result.bound:,.2f}: {'proven optimal' if result.proven else 'not proven'}.")
    unserved = [left for left in plan.unserved if not left.skipped]
    lines += [f"Unserved {customers[left.customer].id!r}: {left.reason}" for left in unserved[:_MOST_NAMED]]
    if len(unserved) > _MOST_NAMED:
        lines.append(f"The plan file has the reasons for {len(unserved) - _MOST_NAMED} more.")
    return lines


def _fleet_lines(instance: "Instance", plan: "Plan") -> list[str]:
    """A line for each fleet, where there are several or they reload."""
    lines = []
    for index, fleet in enumerate(instance.fleets):
        routes = [route for route in plan.routes if route.fleet == index]
        if instance.other_fleets or fleet.reloads:
            name = f"Fleet {fleet.name!r}" if fleet.name else f"Fleet {index}"
            reloads = f", reloads {sum(len(route.reloads) for route in routes)}" if fleet.reloads else ""
            served = sum(len(route.customers) for route in routes)
            lines.append(f"{name}: trucks {len(routes)} of {fleet.trucks}, customers {served}{reloads}.")
    return lines
