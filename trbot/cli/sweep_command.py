"""`trbot sweep`: the cost of a day against one or two of its settings."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from trbot.cli.inputs import Inputs, with_inputs
from trbot.cli.progress import announce_compiling, progress_bar
from trbot.errors import InputError, TrbotError
from trbot.files import require_writable

if TYPE_CHECKING:
    from trbot.report import Table
    from trbot.scenario import Settings
    from trbot.study import Sweep

_VARY_HELP = (
    "A setting and its values, such as trucks=3,5,7: trucks, stops, robots, robot_speed (km/h), robot_day_cost, "
    "driver_time (min), compartments, walk (m), parking (min) or on_time_target (%). "
    "A name alone takes suggested values. Given twice, every combination is planned."
)


@with_inputs
def command(
    inputs: Inputs,
    vary: Annotated[list[str], Option(metavar="NAME=A,B,C", help=_VARY_HELP)],
    out: Annotated[Path, Option(metavar="DIR", help="The folder for sweep.csv and the charts.")],
    seconds: Annotated[float | None, Option(metavar="S", help="How long to search for each point.")] = None,
    iterations: Annotated[int | None, Option(metavar="N", help="Search this many steps instead: repeatable.")] = None,
    seed: Annotated[int, Option(metavar="N", help="Seed of the search.")] = 0,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    kind: Annotated[
        str | None, Option(metavar="NAME", help="The kind of vehicle to vary; the first if left out.")
    ] = None,
) -> None:
    """Plan a day at several values of one or two settings, and chart the cost. Ctrl-C keeps the finished points."""
    from trbot.report import write_sweep
    from trbot.study import Sweep, suggested_values, sweep

    asked = _parsed_axes(vary)
    require_writable(out / "sweep.csv")
    with progress_bar() as show:
        scenario, saved = inputs.load(show)
    varied = _kind_index(scenario.settings, kind)
    axes = {name: values or suggested_values(scenario.settings, name, varied) for name, values in asked.items()}
    if not scheduler:
        announce_compiling()
    latest = Sweep(scenario=scenario, axes={})

    def keep(so_far: Sweep) -> None:
        nonlocal latest
        latest, planned = so_far, len(so_far.points)
        show(f"Planned {planned} of {so_far.size}" if planned < so_far.size else "Improving the plans", so_far.fraction)

    try:
        with progress_bar() as show:
            show("Planning", 0)
            limits: dict[str, Any] = {"seconds": seconds, "iterations": iterations, "seed": seed, "kind": varied}
            done = sweep(scenario, axes, **limits, start=saved, scheduler=scheduler, on_point=keep)
    except (KeyboardInterrupt, TrbotError):
        if latest.points:
            write_sweep(latest, out)
            print(f"trbot: Cut short. {len(latest.points)} of {latest.size} points are in {out}.", file=sys.stderr)
        raise
    written = write_sweep(done, out)
    print(_summary(done))
    print(f"Wrote to {out}: {', '.join(path.name for path in written)}")


def _parsed_axes(given: list[str]) -> dict[str, list[float]]:
    """An axis is named by its own name, or by its setting's as in `--set`."""
    from trbot.study import AXES

    names = {alias: axis.name for axis in AXES.values() for alias in (axis.name, axis.setting)}
    axes: dict[str, list[float]] = {}
    for text in given:
        label, equals, values = text.partition("=")
        if (name := names.get(label.strip().casefold().replace("-", "_"))) is None:
            raise InputError(f'--vary: There is no setting "{label}" to vary. Choose from {", ".join(AXES)}.')
        if name in axes:
            raise InputError(f"--vary: {name} is given twice. List all its values at once.")
        try:
            axes[name] = [float(value) for value in values.rstrip(", ").split(",")] if equals else []
        except ValueError as error:
            raise InputError(f'--vary: Give numbers with commas between, as in trucks=3,5,7, not "{text}".') from error
    return axes


def _kind_index(settings: "Settings", name: str | None) -> int:
    from trbot.scenario.vehicles import name_key

    names = [kind.vehicle_name for kind in settings.kinds]
    keys = [name_key(known) for known in names]
    if name is not None and name_key(name) not in keys:
        raise InputError(f'--kind: There is no kind of vehicle "{name}". Choose from {", ".join(names)}.')
    return 0 if name is None else keys.index(name_key(name))


def _summary(done: "Sweep") -> str:
    from trbot.report.study_tables import sweep_notes, sweep_table

    table = sweep_table(done).without("By robot", "By driver", "Lateness (min)", "Time to best (s)")
    return "\n".join([*aligned(table), *sweep_notes(done), done.advice])


def aligned(table: "Table") -> list[str]:
    """A table's lines for the terminal, its headings first."""
    rows = [[column.title for column in table.columns], *table.text_rows()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
