"""`trbot plan`: from a town and its orders to a plan and its exports."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from trbot.cli.inputs import Inputs, with_inputs
from trbot.cli.progress import announce_compiling, progress_bar, stop_on_interrupt
from trbot.errors import InputError, RuleError
from trbot.files import require_writable
from trbot.garbage import collecting_rarely

if TYPE_CHECKING:
    from trbot.model import Plan
    from trbot.scenario import Day, PlannedDay
    from trbot.scenario.saving import KeptPlans

_FIGURES = (
    *("cost", "penalty", "per_parcel", "served", "on_time", "expected_on_time"),
    *("trucks", "finish", "truck_distance", "walk_distance", "robot_distance"),
)
_WITH_A_NOTE = ("penalty", "served", "on_time", "expected_on_time", "trucks")
_UNSERVED_SHOWN = 10


@with_inputs
@collecting_rarely()
def command(
    inputs: Inputs,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the plan and its exports.")],
    seconds: Annotated[float | None, Option(metavar="S", help="Time limit. Default: 0.1 s an order, 2-60 s.")] = None,
    iterations: Annotated[int | None, Option(metavar="N", help="Search this many steps instead: repeatable.")] = None,
    seed: Annotated[int, Option(metavar="N", help="Seed of the search.")] = 0,
    workers: Annotated[int | None, Option(metavar="N", help="Cores to use. Default: all.")] = None,
    svg: Annotated[bool, Option("--svg", help="Write the map as SVG too.")] = False,
    map_truck: Annotated[int | None, Option(metavar="N", min=1, help="Write a map of truck N alone too.")] = None,
    steady: Annotated[bool, Option("--steady", help="Change the scenario's stored plan as little as can be.")] = False,
) -> None:
    """Plan a day on real streets, and write the plan, maps, report and schedule.

    Ctrl-C ends the search early and keeps the best plan so far.
    """
    from trbot.report import font_hint, write_exports
    from trbot.scenario import kept_plans_in, prepare

    with progress_bar() as show:
        scenario, saved = inputs.load(show)
        if map_truck and map_truck > (trucks := scenario.settings.total_trucks):
            raise InputError(f"--map-truck: there is no truck {map_truck} in a fleet of {trucks}.")
        require_writable(out / "plan.json")
        before, kept = _stored_day(inputs, required=steady), kept_plans_in(inputs.scenario) if inputs.scenario else {}
        if steady and before:  # a new order file must not move the stops
            scenario = replace(scenario, stop_demand=before.scenario.stop_demand)
        day = prepare(scenario, progress=show)
    announce_compiling()
    with progress_bar() as show:
        with stop_on_interrupt() as stop:
            options: dict[str, Any] = {
                "seconds": seconds,
                "iterations": iterations,
                "seed": seed,
                "workers": workers,
                "stop": stop,
            }
            options["progress"] = lambda best: show(
                f"Planning: best cost {best.cost - best.penalty:,.2f}", best.fraction
            )
            planned, remarks = _plan_with_remarks(day, before, saved, options, steady=steady)
        show("Writing the plan", 0)
        written = write_exports(
            planned, out, svg=svg, truck=map_truck, progress=show, extra=_stored_files(planned, kept)
        )
    print(_summary(planned), *remarks, sep="\n")
    names = ("driver-*.html" if path.match("driver-*.html") else path.name for path in written)
    print(f"Wrote to {out}: {', '.join(dict.fromkeys(names))}")
    if hint := font_hint(planned):
        print(hint)


def _stored_day(inputs: Inputs, *, required: bool) -> "PlannedDay | None":
    """The scenario file's own plan with its own day, before any option changed it."""
    from trbot.scenario import PlannedDay, open_scenario, prepare

    if inputs.scenario:
        scenario, plan = open_scenario(inputs.scenario)
        with suppress(RuleError):
            if plan:
                return PlannedDay(prepare(scenario), plan)
    if required:
        raise InputError("--steady needs a scenario file with a plan that fits it, such as `trbot plan` writes.")
    return None


def _plan_steadily(day: "Day", before: "PlannedDay", options: dict[str, Any]) -> tuple["PlannedDay", list[str]]:
    """The steady plan, and what planning afresh would save."""
    from trbot.editing import plan_afresh, plan_steadily

    planned = plan_steadily(day, before, **{name: value for name, value in options.items() if name != "progress"})
    return planned, [plan_afresh(planned, **options).text]


def _plan_with_remarks(
    day: "Day", before: "PlannedDay | None", saved: "Plan | None", options: dict[str, Any], *, steady: bool
) -> tuple["PlannedDay", list[str]]:
    """The plan, with lines on what changed since the stored one and on what the pins cost."""
    from trbot.editing import plan_changes, price_of_pins
    from trbot.scenario import plan_day

    if steady and before:
        planned, remarks = _plan_steadily(day, before, options)
    else:
        planned, remarks = plan_day(day, start=saved, **options), []
    if before:
        remarks.insert(0, "Since the stored plan: " + "\n  ".join(plan_changes(before, planned).lines()))
    if (day.scenario.pins or day.scenario.locks) and not options["stop"].is_set():
        remarks.append(price_of_pins(planned, **options).text)
    return planned, remarks


def _stored_files(planned: "PlannedDay", kept: "KeptPlans") -> dict[str, bytes]:
    from trbot.model.documents import plan_to_dict
    from trbot.model.json_files import instance_bytes, json_bytes
    from trbot.scenario import scenario_to_bytes

    return {
        "instance.json": instance_bytes(planned.instance),
        "plan.json": json_bytes(plan_to_dict(planned.plan)),
        "scenario.trbot": scenario_to_bytes(planned.scenario, planned.plan, kept),
    }


def _summary(planned: "PlannedDay") -> str:
    from trbot.report.formatting import counted

    scenario = planned.scenario
    counts = counted(len(scenario.orders), "order"), counted(len(planned.day.layout.stops), "stop")
    date = f" on {scenario.settings.date}" if scenario.settings.date else ""
    lines = [f"{scenario.name}{date}: {', '.join(counts)}", *_figure_lines(planned)]
    if couriered := [scenario.orders[left.customer].id for left in planned.by_courier]:
        more = f" and {len(couriered) - _UNSERVED_SHOWN:,} more" if couriered[_UNSERVED_SHOWN:] else ""
        lines.append(f"By courier: {', '.join(couriered[:_UNSERVED_SHOWN])}{more}.")
    return "\n".join(filter(None, [*lines, *_unserved_lines(planned), planned.target_note, *planned.day.notes]))


def _figure_lines(planned: "PlannedDay") -> list[str]:
    """The key figures that the day has, with the lines of its cost after the first."""
    from trbot.money import money
    from trbot.report import key_figures

    figures, currency = key_figures(planned), planned.scenario.settings.currency
    total, *others = (
        (figure.label, f"{figure.text} ({figure.note})" if key in _WITH_A_NOTE else figure.text)
        for key in _FIGURES
        if (figure := figures[key]).value is not None
    )
    paid = {line: getattr(planned.money, line) for line in ("trucks", "robots", "supervision", "couriers")}
    rows = [total, *((f"  {line}", money(amount, currency)) for line, amount in paid.items() if amount), *others]
    width = max(len(label) for label, _ in rows)
    return [f"  {label:<{width}}  {text}" for label, text in rows]


def _unserved_lines(planned: "PlannedDay") -> list[str]:
    """A line for each reason, as one closure or a missing truck can be the reason for many orders."""
    ids_by_reason: dict[str, list[str]] = {}
    for left in planned.unserved:
        ids_by_reason.setdefault(left.reason, []).append(planned.scenario.orders[left.customer].id)
    shown = {reason: ids[:_UNSERVED_SHOWN] for reason, ids in islice(ids_by_reason.items(), _UNSERVED_SHOWN)}
    lines = [f"Not served, {', '.join(ids)}: {reason}" for reason, ids in shown.items()]
    if others := len(planned.unserved) - sum(map(len, shown.values())):
        lines.append(f"Not served: {others:,} more. See report.pdf or schedule.xlsx.")
    return lines
