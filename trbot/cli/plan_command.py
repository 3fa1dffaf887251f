"""`trbot plan`: from a town and its orders to a plan and its exports."""

from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from trbot.cli.inputs import Inputs, with_inputs
from trbot.cli.progress import announce_compiling, progress_bar, stop_on_interrupt
from trbot.errors import InputError
from trbot.files import require_writable

if TYPE_CHECKING:
    from trbot.scenario import PlannedDay

_FIGURES = ("cost", "per_parcel", "served", "on_time", "trucks", "finish", "truck_distance", "robot_distance")
_UNSERVED_SHOWN = 10


@with_inputs
def command(
    inputs: Inputs,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the plan and its exports.")],
    seconds: Annotated[float | None, Option(metavar="S", help="Time limit. Default: 0.1 s an order, 2-60 s.")] = None,
    iterations: Annotated[int | None, Option(metavar="N", help="Search this many steps instead: repeatable.")] = None,
    seed: Annotated[int, Option(metavar="N", help="Seed of the search.")] = 0,
    workers: Annotated[int | None, Option(metavar="N", help="Cores to use. Default: all.")] = None,
    svg: Annotated[bool, Option("--svg", help="Write the map as SVG too.")] = False,
    map_truck: Annotated[int | None, Option(metavar="N", min=1, help="Write a map of truck N alone too.")] = None,
) -> None:
    """Plan a day on real streets, and write the plan, maps, report and schedule.

    Ctrl-C ends the search early and keeps the best plan so far.
    """
    from trbot.model import save_instance, save_plan
    from trbot.report import font_hint, write_exports
    from trbot.scenario import plan_day, prepare, save_scenario

    with progress_bar() as show:
        scenario, saved = inputs.load(show)
        if map_truck and map_truck > scenario.settings.trucks:
            raise InputError(f"--map-truck: there is no truck {map_truck} in a fleet of {scenario.settings.trucks}.")
        require_writable(out / "plan.json")
        day = prepare(scenario, progress=show)
    announce_compiling()
    with progress_bar() as show:
        with stop_on_interrupt() as stop:
            planned = plan_day(
                day,
                seconds=seconds,
                iterations=iterations,
                seed=seed,
                workers=workers,
                start=saved,
                progress=lambda best: show(f"Planning: best cost {best.cost:,.2f}", best.fraction),
                stop=stop,
            )
        show("Writing the plan", 0)
        save_instance(day.instance, out / "instance.json")
        save_plan(planned.plan, out / "plan.json")
        save_scenario(out / "scenario.trbot", scenario, planned.plan)
        written = write_exports(planned, out, svg=svg, truck=map_truck, progress=show)
    print(_summary(planned))
    print(f"Wrote to {out}: instance.json, plan.json, scenario.trbot, {', '.join(path.name for path in written)}")
    if hint := font_hint(planned):
        print(hint)


def _summary(planned: "PlannedDay") -> str:
    from trbot.report import key_figures

    scenario = planned.scenario
    figures = itemgetter(*_FIGURES)(key_figures(planned))
    width = max(len(figure.label) for figure in figures)
    counts = _counted(len(scenario.orders), "order"), _counted(len(planned.day.layout.stops), "stop")
    lines = [f"{scenario.name}: {', '.join(counts)}"]
    lines += [f"  {figure.label:<{width}}  {figure.text}" for figure in figures]
    return "\n".join([*lines, *_unserved_lines(planned), *planned.day.notes])


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _unserved_lines(planned: "PlannedDay") -> list[str]:
    """A line for each reason, as one closure or a missing truck can be the reason for many orders."""
    ids_by_reason: dict[str, list[str]] = {}
    for left in planned.plan.unserved:
        ids_by_reason.setdefault(left.reason, []).append(planned.scenario.orders[left.customer].id)
    shown = {reason: ids[:_UNSERVED_SHOWN] for reason, ids in islice(ids_by_reason.items(), _UNSERVED_SHOWN)}
    lines = [f"Not served, {', '.join(ids)}: {reason}" for reason, ids in shown.items()]
    if others := len(planned.plan.unserved) - sum(map(len, shown.values())):
        lines.append(f"Not served: {others:,} more. See report.pdf or schedule.xlsx.")
    return lines
