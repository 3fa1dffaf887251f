"""`trbot compare`: are robots worth it?"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from trbot.cli.inputs import Inputs, with_inputs
from trbot.cli.progress import announce_compiling, progress_bar, stop_on_interrupt
from trbot.errors import TrbotError
from trbot.files import require_writable

if TYPE_CHECKING:
    from trbot.case import Case

_INTERRUPTED = 130
_DAYS_HELP = "How many days: yours, then the others in the order file, or else similar ones. Default: 10."


@with_inputs
def command(
    inputs: Inputs,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for case.pdf, compare.csv and day 1's plans.")],
    days: Annotated[int | None, Option(metavar="N", help=_DAYS_HELP)] = None,
    seconds: Annotated[float | None, Option(metavar="S", help="How long to search in each solve.")] = None,
    iterations: Annotated[int | None, Option(metavar="N", help="Search this many steps instead: repeatable.")] = None,
    seed: Annotated[int, Option(metavar="N", help="Seed of the search. The days stay the same.")] = 0,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    sensitivity: Annotated[bool, Option(help="Make the tornado chart and find the break-evens.")] = True,
) -> None:
    """Are robots worth it? Compare drivers only with three ways of using robots over many days, and write the case.

    Ctrl-C ends it early and writes what is finished.
    """
    from trbot.case import DEFAULT_DAYS, Case, compare

    require_writable(out / "case.pdf")
    with progress_bar() as show:
        scenario, _ = _from_the_first_day(inputs).load(show)
    if not scheduler:
        announce_compiling()
    case = Case(scenario=scenario)

    def keep(so_far: Case) -> None:
        nonlocal case
        if so_far.days and not case.days:
            print(f"First verdict, from day 1 alone: {so_far.verdict}", flush=True)
        case = so_far
        show(case.activity, case.fraction)

    try:
        with progress_bar() as show, stop_on_interrupt() as stop:
            compare(
                scenario,
                days=DEFAULT_DAYS if days is None else days,
                seconds=seconds,
                iterations=iterations,
                seed=seed,
                scheduler=scheduler,
                sensitivity=sensitivity,
                on_update=keep,
                stop=stop,
            )
    except TrbotError:
        if case.days:
            _write(case.cut_short(), out)
        raise
    if case.days:
        _write(case, out)
    if days and case.days_wanted < days:
        print(f"trbot: --days {days}: the order file has only {case.days_wanted}.", file=sys.stderr)
    if case.stopped:
        print(f"trbot: Interrupted{'' if case.days else ' before day 1 was planned'}.", file=sys.stderr)
        raise Exit(_INTERRUPTED)


def _from_the_first_day(inputs: Inputs) -> Inputs:
    """An order file of several days is what a case wants, so it needs no question. The planner's own answer stands."""
    return inputs if inputs.date else replace(inputs, answers=["day=first", *(inputs.answers or ())])


def _write(case: "Case", out: Path) -> None:
    from trbot.case import WAYS
    from trbot.report.case_files import write_case

    write_case(case, out)
    print(_summary(case))
    print(f"Wrote to {out}: case.pdf, compare.csv, and instance.json and plan.json in {', '.join(WAYS)}")


def _summary(case: "Case") -> str:
    from trbot.report import case_panels, case_words

    bars = case_panels.way_bars(case)
    width = max(len(bar.label) for bar in bars)
    headlines = case_panels.yearly_headline(case), case_panels.payback_headline(case)
    lines = [
        f"\n{case.verdict}",
        *(f"  {bar.label:<{width}}  {bar.text}" for bar in bars),
        *(f"{headline.label}: {headline.figure} ({'; '.join(headline.notes)})" for headline in headlines),
        *(f"{label}: {text}" for label, text in case_panels.break_evens(case)),
        *(sentence(case) for sentence in (case_words.advice, case_words.basis, case_words.leaning)),
        *case_words.cautions(case),
    ]
    return "\n".join(filter(None, lines))
