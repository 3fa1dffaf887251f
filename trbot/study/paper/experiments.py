"""The runs behind the paper's Tables 2 and 3 and its Figures 3 and 4."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from statistics import fmean

from trbot.errors import InputError
from trbot.model import Instance, Plan, load_instance
from trbot.model.fields import require_number, require_whole, shown
from trbot.model.generator import with_stops
from trbot.paths import data_dir
from trbot.solver import Result, solve
from trbot.solver.methods import exact, paper_vns, rule
from trbot.study.engine import Effort, Variant, grid_neighbours, solve_together
from trbot.study.pool import cores, open_pool

PARTS = {
    "table2": ("isg1", "isg2", "isg3"),
    "table3": ("isg3", "isg4", "isg5", "isg6"),
    "figure3": ("isg2", "isg3"),
    "figure4": ("isg2", "isg3"),
}
SWEEPS = {"figure3": ("trucks", (3, 5, 7, 9, 11, 13)), "figure4": ("stops", (9, 21, 33, 45, 57))}
PROVABLE = ("isg1", "isg2")
PER_GROUP, PER_CURVE = 5, 3


@dataclass(frozen=True, kw_only=True)
class Design:
    """What to run, and for how long. The paper's method always runs to its own stopping rule."""

    parts: Sequence[str]
    groups: Sequence[str]
    instances: int
    seconds: float
    proof_seconds: float
    bound_seconds: float
    seed: int = 0

    def __post_init__(self) -> None:
        known_groups = sorted({group for groups in PARTS.values() for group in groups})
        for what, given, known in (("part", self.parts, PARTS), ("group", self.groups, known_groups)):
            if unknown := [name for name in given if name not in known]:
                raise InputError(f"There is no {what} {shown(unknown[0])}. Choose from {', '.join(known)}.")
        if not any(self.groups_of(part) for part in PARTS):
            raise InputError(f"{', '.join(self.parts)} does not use {', '.join(self.groups)}. Choose another group.")
        require_whole(self.instances, "instances", low=1, high=PER_GROUP)
        require_whole(self.seed, "seed", high=2**31 - 1)
        for name in ("seconds", "proof_seconds", "bound_seconds"):
            require_number(getattr(self, name), name.replace("_", "-"), low=0.01, high=24 * 3600)

    def groups_of(self, part: str) -> list[str]:
        """Naming no part, or no group, means all of them."""
        wanted = not self.parts or part in self.parts
        return [group for group in PARTS[part] if wanted and (not self.groups or group in self.groups)]

    def names(self, group: str, most: int = PER_GROUP) -> list[str]:
        """The instances to run of one group, such as "isg2-1"."""
        return [f"{group}-{number}" for number in range(1, min(self.instances, most) + 1)]


@dataclass(frozen=True)
class Run:
    """`cost` is NaN where a customer was left out. `seconds` is, for our VNS, the time to its best plan."""

    cost: float
    seconds: float
    bound: float | None = None
    proven: bool = False


@dataclass(frozen=True)
class InstanceRuns:
    """One instance. The `baseline` is the exact model in Table 2, and the rule in Table 3."""

    name: str
    baseline: Run
    theirs: Run
    ours: Run


@dataclass(frozen=True)
class MeanCurve:
    """Means over a group's instances, at each of `values`."""

    group: str
    axis: str
    values: tuple[int, ...]
    theirs: list[Run]
    ours: list[Run]


@dataclass
class Results:
    """The rows and curves of each part. `cut_short` says where Ctrl-C ended the runs, if it did."""

    design: Design
    tables: dict[str, list[InstanceRuns]] = field(default_factory=dict)
    figures: dict[str, list[MeanCurve]] = field(default_factory=dict)
    cut_short: str = ""


def run_experiments(design: Design, progress: Callable[[str, float], None]) -> Results:
    """One run after another, so that no timing is taken while another method holds the cores.

    Ctrl-C returns the rows and curves that are finished.
    """
    if design.groups_of("table2"):
        exact.require_ortools()
    experiments, steps = _Experiments(design), []
    for part in PARTS:
        for group in design.groups_of(part):
            if part in SWEEPS:
                steps.append((f"{part}: {group}", partial(experiments.add_curve, part, group)))
            else:
                steps += [(f"{part}: {name}", partial(experiments.add_row, part, name)) for name in design.names(group)]
    for done, (message, step) in enumerate(steps):
        try:
            progress(message, done / len(steps))
            step()
        except KeyboardInterrupt:
            if not done:
                raise
            experiments.results.cut_short = f"Cut short at {message}, after {done} of {len(steps)} runs."
            break
    return experiments.results


def shipped_instance(name: str) -> Instance:
    """One of the 30 instances in data/paper, such as "isg2-1"."""
    return load_instance(data_dir() / "paper" / "instances" / f"{name}.json")


class _Experiments:
    def __init__(self, design: Design) -> None:
        self._design = design
        self._searched: dict[str, tuple[Result, Result]] = {}
        self.results = Results(design)

    def add_row(self, part: str, name: str) -> None:
        """Run one instance with both searches and the table's baseline."""
        design, instance = self._design, shipped_instance(name)
        if name not in self._searched:  # ISG3 is in both tables
            self._searched[name] = (
                paper_vns.run(instance, seed=design.seed),
                solve(instance, seconds=design.seconds, seed=design.seed),
            )
        theirs, ours = self._searched[name]
        if part == "table2":
            seconds = design.proof_seconds if name.startswith(PROVABLE) else design.bound_seconds
            baseline = exact.run(instance, seconds=seconds, seed=design.seed, workers=cores(), start=ours.plan)
        else:
            baseline = rule.run(instance)
        row = InstanceRuns(name, _run(baseline), _run(theirs), Run(_cost(ours.plan), ours.seconds_to_best))
        self.results.tables.setdefault(part, []).append(row)

    def add_curve(self, part: str, group: str) -> None:
        """Run a group's instances with both searches at each of the figure's values."""
        design, (axis, values) = self._design, SWEEPS[part]
        effort, neighbours = Effort(design.seconds, seed=design.seed), grid_neighbours([(value,) for value in values])
        theirs, ours = [], []
        for name in design.names(group, PER_CURVE):
            instances = [_varied(shipped_instance(name), axis, value) for value in values]
            theirs.append([_run(paper_vns.run(instance, seed=design.seed)) for instance in instances])
            variants = [Variant(instance, "alike", near) for instance, near in zip(instances, neighbours, strict=True)]
            with open_pool(None) as pool:
                found = solve_together(variants, effort, pool)
            ours.append([Run(_cost(best.plan), best.seconds_to_best) for best in found if best])
        self.results.figures.setdefault(part, []).append(MeanCurve(group, axis, values, _means(theirs), _means(ours)))


def _varied(instance: Instance, axis: str, value: int) -> Instance:
    return (
        with_stops(instance, value)
        if axis == "stops"
        else replace(instance, fleet=replace(instance.fleet, trucks=value))
    )


def _cost(plan: Plan) -> float:
    return math.nan if plan.unserved else plan.cost


def _run(result: Result) -> Run:
    return Run(_cost(result.plan), result.seconds, result.bound, result.proven)


def _means(lines: list[list[Run]]) -> list[Run]:
    return [
        Run(fmean(run.cost for run in runs), fmean(run.seconds for run in runs)) for runs in zip(*lines, strict=True)
    ]
