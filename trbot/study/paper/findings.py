"""Which of the paper's findings hold, judged from the runs at hand."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import correlation, fmean

from trbot.study.paper.experiments import PROVABLE, InstanceRuns, MeanCurve, Results, Run
from trbot.study.paper.knee import knee

HOLDS, PARTLY, FAILS, UNTESTED = "Holds", "Holds in part", "Does not hold", "Not tested"

# As published.
WORST_GAP, MEAN_SAVING, EXACT_SECONDS = 0.0284, 0.3099, 3600
ADVISED = {"trucks": (5, 5), "stops": (21, 33)}

STEP = 0.01  # of a cost: less counts as neither a rise nor a fall
CRITERIA = (
    "A gap holds if its mean is within the paper's worst, 2.84%. The saving holds if its mean is at least two thirds "
    "of the paper's. A cost falls if it ends over 1% lower and no step raises it by over 1%. A time grows if it ends "
    "at least half as long again and its correlation with the count is over 0.7. The knee is the first point that has "
    "made nine tenths of the curve's fall; 2% above the lowest cost always counts, and 3% never does."
)


@dataclass(frozen=True)
class Verdict:
    """Whether a claim holds for one method, and the figures that say so."""

    outcome: str
    evidence: str

    def __str__(self) -> str:
        return f"{self.outcome}: {self.evidence}."


@dataclass(frozen=True)
class Finding:
    """The paper's claim, and a verdict for each method that it was tried with."""

    claim: str
    verdicts: dict[str, Verdict]


def judge_findings(results: Results) -> list[Finding]:
    """Each claim of the paper that these results bear on, with its verdicts."""
    return list(_findings(results))


def _findings(results: Results) -> Iterator[Finding]:
    table2 = results.tables.get("table2", [])
    if small := [row for row in table2 if row.name.startswith(PROVABLE)]:
        yield _of_rows("The VNS is near the optimum on ISG1-2: 0.98% above it, 2.84% at worst.", small, _gap)
        yield _of_rows("On ISG1-2 the VNS takes less time than the exact model: 15.84% less.", small, _speed)
    if large := [row.baseline for row in table2 if not row.name.startswith(PROVABLE)]:
        verdict = _unprovable(large, results.design.bound_seconds)
        yield Finding("The exact model cannot solve ISG3 in an hour.", {"Exact model": verdict})
    if rows := results.tables.get("table3"):
        yield _of_rows("On ISG3-6 the VNS is far cheaper than the dispatch rule: by 30.99%.", rows, _saving)
    if curves := results.figures.get("figure3"):
        yield _of_curves("Cost falls with more trucks, and then levels off.", curves, _falls_and_levels)
        yield _of_curves("Five trucks are the right fleet.", curves, _advised)
        yield _of_curves("The search takes longer with more trucks.", curves, _slows)
    if curves := results.figures.get("figure4"):
        yield _of_curves("Cost falls with more stops.", curves, _falls)
        yield _of_curves("21 to 33 stops are the right number.", curves, _advised)
        yield _of_curves("The search takes longer with more stops.", curves, _slows)


def _of_rows(claim: str, rows: Sequence[InstanceRuns], judge: Callable[[list[tuple[Run, Run]]], Verdict]) -> Finding:
    theirs, ours = [(row.baseline, row.theirs) for row in rows], [(row.baseline, row.ours) for row in rows]
    return Finding(claim, {"Paper's VNS": judge(theirs), "Our VNS": judge(ours)})


def _of_curves(claim: str, curves: Sequence[MeanCurve], judge: Callable[[MeanCurve, list[Run]], Verdict]) -> Finding:
    def overall(side: str) -> Verdict:
        verdicts = {}
        for curve in curves:
            runs = getattr(curve, side)
            complete = not any(math.isnan(run.cost) for run in runs)
            verdicts[curve.group.upper()] = judge(curve, runs) if complete else Verdict(UNTESTED, "left customers out")
        outcomes = {verdict.outcome for verdict in verdicts.values()} - {UNTESTED} or {UNTESTED}
        evidence = "; ".join(f"{group} {verdict.evidence}" for group, verdict in verdicts.items())
        return Verdict(outcomes.pop() if len(outcomes) == 1 else PARTLY, evidence)

    return Finding(claim, {"Paper's VNS": overall("theirs"), "Our VNS": overall("ours")})


def _gap(pairs: list[tuple[Run, Run]]) -> Verdict:
    """An optimum that is not proven may be lower still, so it can refute the claim but not confirm it."""
    if any(math.isnan(run.cost + exact.cost) for exact, run in pairs):
        return Verdict(FAILS, "customers were left out")
    gaps = [max(0, run.cost / exact.cost - 1) for exact, run in pairs]
    proven = sum(exact.proven for exact, _ in pairs)
    evidence = f"{fmean(gaps):.2%} above it, {max(gaps):.2%} at worst, with {proven} of {len(pairs)} optima proven"
    return Verdict(FAILS if fmean(gaps) > WORST_GAP else HOLDS if proven == len(pairs) else UNTESTED, evidence)


def _speed(pairs: list[tuple[Run, Run]]) -> Verdict:
    exact, search = (fmean(run.seconds for run in runs) for runs in zip(*pairs, strict=True))
    return Verdict(HOLDS if search < exact else FAILS, f"{search:.2f} s against {exact:.2f} s on average")


def _unprovable(runs: list[Run], seconds: float) -> Verdict:
    proven = sum(run.proven for run in runs)
    evidence = f"{proven} of {len(runs)} proven in {seconds:g} s each"
    if proven:
        return Verdict(FAILS if proven == len(runs) else PARTLY, evidence)
    return Verdict(HOLDS, evidence) if seconds >= EXACT_SECONDS else Verdict(UNTESTED, f"{evidence}, short of the hour")


def _saving(pairs: list[tuple[Run, Run]]) -> Verdict:
    savings = [1 - run.cost / rule.cost for rule, run in pairs if not math.isnan(run.cost + rule.cost)]
    if not savings:
        return Verdict(UNTESTED, "customers were left out")
    mean, wins = fmean(savings), sum(saving > 0 for saving in savings)
    outcome = HOLDS if mean >= MEAN_SAVING * 2 / 3 else PARTLY if mean > 0 else FAILS
    return Verdict(
        outcome, f"{abs(mean):.2%} {'cheaper' if mean > 0 else 'dearer'}, and cheaper on {wins} of {len(savings)}"
    )


def _falls(curve: MeanCurve, runs: list[Run]) -> Verdict:
    change = runs[-1].cost / runs[0].cost - 1
    rises = [
        value for value, (a, b) in zip(curve.values[1:], pairwise(runs), strict=True) if b.cost > a.cost * (1 + STEP)
    ]
    evidence = f"{change:+.1%} from {curve.values[0]} to {curve.values[-1]} {curve.axis}"
    if rises:
        evidence += f", rising at {' and '.join(map(str, rises))}"
    return Verdict(FAILS if change > -STEP else PARTLY if rises else HOLDS, evidence)


def _falls_and_levels(curve: MeanCurve, runs: list[Run]) -> Verdict:
    falls = _falls(curve, runs)
    if falls.outcome == HOLDS and knee([run.cost for run in runs]) == len(runs) - 1:
        return Verdict(PARTLY, f"{falls.evidence}, and still falling")
    return falls


def _advised(curve: MeanCurve, runs: list[Run]) -> Verdict:
    value, (low, high) = curve.values[knee([run.cost for run in runs])], ADVISED[curve.axis]
    return Verdict(HOLDS if low <= value <= high else FAILS, f"has its knee at {value}")


def _slows(curve: MeanCurve, runs: list[Run]) -> Verdict:
    times = [run.seconds for run in runs]
    grows = times[-1] > 1.5 * times[0] and correlation(curve.values, times) > 0.7
    return Verdict(HOLDS if grows else FAILS, f"from {times[0]:.2f} s to {times[-1]:.2f} s")
