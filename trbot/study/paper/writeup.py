"""The experiments as files: `README.md` to read, and a CSV file for each table and figure."""

import csv
import io
import math
from collections.abc import Sequence
from pathlib import Path

from trbot.files import replace_files
from trbot.study.paper.experiments import PER_CURVE, InstanceRuns, MeanCurve, Results
from trbot.study.paper.figures import draw_figure
from trbot.study.paper.findings import CRITERIA, Finding

TITLES = {
    "table2": "Table 2: the exact model against the VNS",
    "table3": "Table 3: the dispatch rule against the VNS",
    "figure3": "Figure 3: cost and time against the number of trucks",
    "figure4": "Figure 4: cost and time against the number of stops",
}
CAPTIONS = {
    "table2": "A gap is measured from the exact model's cost, which is the optimum only where proven. "
    "The exact model starts from our VNS's plan.",
    "table3": "A saving is a share of the rule's cost. The rule runs under the policy `waiting`, "
    "the others under `moving`.",
    "figure3": "Our points share their plans; the paper's VNS solves each alone.",
    "figure4": "Stops are evenly spaced on each road, so a larger count need not include the stops of a smaller one.",
}
CAVEAT = (
    "The paper's instances are unpublished. Every cost here was measured on instances made by its recipe, with our "
    "reading of its method, and none is the paper's cost: only the comparisons carry over."
)

Record = dict[str, str]


def write_results(results: Results, findings: Sequence[Finding], folder: Path) -> None:
    """Write README.md, a CSV file for each part and a PNG for each figure: all of them, or none."""
    files = {}
    records = {part: [_row(part, row) for row in rows] for part, rows in results.tables.items()}
    for part, curves in results.figures.items():
        records[part] = [record for curve in curves for record in _points(curve)]
        files[f"{part}.png"] = draw_figure(TITLES[part], curves)
    blocks = [
        "# The paper's experiments, repeated",
        CAVEAT,
        f"{results.cut_short} {_method(results)}".lstrip(),
        "## Findings",
        *map(_finding, findings),
        CRITERIA,
    ]
    for part, rows in records.items():
        files[f"{part}.csv"] = _csv(rows)
        picture = [f"![{TITLES[part]}]({part}.png)"] if part in results.figures else []
        blocks += [f"## {TITLES[part]}", CAPTIONS[part], *picture, _table(rows)]
    replace_files(folder, files | {"README.md": ("\n\n".join(blocks) + "\n").encode()})


def _method(results: Results) -> str:
    design = results.design
    return (
        f"Seed {design.seed}; {design.instances} of each group's instances in a table, and the mean of "
        f"{min(design.instances, PER_CURVE)} in a figure. Our VNS had {design.seconds:g} s for each, on all cores in a "
        "table and on one in a figure, and its time is that to its best plan. The paper's VNS ran to its own stopping "
        f"rule, on one core. The exact model had up to {design.proof_seconds:g} s on ISG1-2 and "
        f"{design.bound_seconds:g} s on ISG3. An empty cost means that a customer was left out."
    )


def _finding(finding: Finding) -> str:
    return "\n".join(
        [f"**{finding.claim}**", "", *(f"- {who}. {verdict}" for who, verdict in finding.verdicts.items())]
    )


def _row(part: str, row: InstanceRuns) -> Record:
    baseline = row.baseline
    if part == "table2":
        record = {
            "exact_cost": _number(baseline.cost),
            "bound": _number(baseline.bound or 0),
            "proven": "yes" if baseline.proven else "no",
            "exact_seconds": _number(baseline.seconds),
        }
    else:
        record = {"rule_cost": _number(baseline.cost)}
    for who, run in (("paper_vns", row.theirs), ("our_vns", row.ours)):
        gap = 100 * (run.cost / baseline.cost - 1)
        record[f"{who}_cost"] = _number(run.cost)
        record |= {f"{who}_gap_%": _number(gap)} if part == "table2" else {f"{who}_saving_%": _number(-gap)}
        record[f"{who}_seconds"] = _number(run.seconds)
    return {"instance": row.name, **record}


def _points(curve: MeanCurve) -> list[Record]:
    return [
        {
            "group": curve.group,
            curve.axis: str(value),
            "paper_vns_cost": _number(theirs.cost),
            "paper_vns_seconds": _number(theirs.seconds),
            "our_vns_cost": _number(ours.cost),
            "our_vns_seconds": _number(ours.seconds),
        }
        for value, theirs, ours in zip(curve.values, curve.theirs, curve.ours, strict=True)
    ]


def _number(value: float) -> str:
    return "" if math.isnan(value) else f"{value:z.2f}"


def _table(rows: Sequence[Record]) -> str:
    heads = [
        name.replace("_", " ").replace("paper vns", "paper's VNS").replace("our vns", "our VNS") for name in rows[0]
    ]
    lines = [heads, ["---", *["---:"] * (len(heads) - 1)], *(list(row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _csv(rows: Sequence[Record]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
