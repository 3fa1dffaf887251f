"""`trbot stops`: the kerbs that stay useful over many days."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from trbot.cli.inputs import Inputs, with_inputs
from trbot.cli.progress import announce_compiling, progress_bar
from trbot.cli.sweep_command import aligned
from trbot.files import require_writable


@with_inputs
def command(
    inputs: Inputs,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for stops.csv and stops.pdf.")],
    days: Annotated[int | None, Option(metavar="N", help="How many days to plan; 8 if left out.")] = None,
    seconds: Annotated[float | None, Option(metavar="S", help="How long to search for each day.")] = None,
    iterations: Annotated[int | None, Option(metavar="N", help="Search this many steps instead: repeatable.")] = None,
    seed: Annotated[int, Option(metavar="N", help="Seed of the search.")] = 0,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
) -> None:
    """Find the kerbs that stay useful over many days, as a list and a map to take to the city."""
    from trbot.report.kerb_list import kerb_table, write_kerbs
    from trbot.study import USUAL_DAYS, useful_stops

    require_writable(out / "stops.csv")
    with progress_bar() as show:
        scenario, _ = inputs.load(show)
    if not scheduler:
        announce_compiling()
    with progress_bar() as show:
        show("Planning the days", 0)
        options: dict[str, Any] = {"seconds": seconds, "iterations": iterations, "seed": seed, "scheduler": scheduler}
        options["on_day_planned"] = lambda so_far: show("Planning the days", so_far.fraction)
        study = useful_stops(scenario, USUAL_DAYS if days is None else days, **options)
    written = write_kerbs(study, out)
    print(*(aligned(kerb_table(study)) if study.kept else ()), study.advice, study.note, sep="\n")
    print(f"Wrote to {out}: {', '.join(path.name for path in written)}")
