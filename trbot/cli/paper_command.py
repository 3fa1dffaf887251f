"""`trbot paper`: the paper's experiments, with its method and ours side by side."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from trbot.cli.progress import announce_compiling, progress_bar
from trbot.files import require_writable


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the write-up, tables and figures.")],
    part: Annotated[
        list[str] | None, typer.Option(help="Only table2, table3, figure3 or figure4. May be repeated.")
    ] = None,
    group: Annotated[list[str] | None, typer.Option(help="Only this size, isg1 to isg6. May be repeated.")] = None,
    instances: Annotated[int, typer.Option(help="Instances of each size, up to 5. A figure takes up to 3.")] = 5,
    seconds: Annotated[float, typer.Option(help="Our VNS's time for each instance or point.")] = 2,
    proof_seconds: Annotated[float, typer.Option(help="The exact model's limit on each of ISG1-2.")] = 90,
    bound_seconds: Annotated[float, typer.Option(help="Its limit on each of ISG3. The paper gave it 3600.")] = 10,
    seed: Annotated[int, typer.Option(help="Seeds every search.")] = 0,
) -> None:
    """Repeat the paper's Tables 2 and 3 and Figures 3 and 4, and say which findings hold.

    Ctrl-C keeps what is finished.
    """
    from trbot.study.paper import Design, judge_findings, run_experiments, write_results
    from trbot.study.paper.writeup import CAVEAT

    design = Design(
        parts=[name.lower() for name in part or ()],
        groups=[name.lower() for name in group or ()],
        instances=instances,
        seconds=seconds,
        proof_seconds=proof_seconds,
        bound_seconds=bound_seconds,
        seed=seed,
    )
    require_writable(out / "README.md")
    announce_compiling()
    with progress_bar() as show:
        results = run_experiments(design, show)
    findings = judge_findings(results)
    write_results(results, findings, out)
    for finding in findings:
        print(finding.claim, *(f"  {who}. {verdict}" for who, verdict in finding.verdicts.items()), sep="\n")
    print(f"\n{CAVEAT}\nThe tables and figures are in {out / 'README.md'}.")
    if results.cut_short:
        print(f"trbot: {results.cut_short}", file=sys.stderr)
        raise KeyboardInterrupt
