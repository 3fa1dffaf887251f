"""How near the optimum our reading of the paper's VNS comes on ISG1-2, for which the paper reports 0.98%.

    python -m benchmarks.paper_reading [--seeds 10]

The new instances played no part in choosing the reading. Their gaps are to our own search's plans, which are unproven.
"""

import argparse
from statistics import fmean
from unittest.mock import patch

from benchmarks.results import print_header, print_row
from trbot import Instance, load_instance, load_plan, solve
from trbot.model.generator import generate
from trbot.paths import data_dir
from trbot.solver.methods import paper_vns
from trbot.solver.methods.paper_moves import NEIGHBOURHOODS

GROUPS = ("isg1", "isg2")
NEW_SEEDS = range(100, 120)

Cases = list[tuple[Instance, float]]  # each instance with its best cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=10)
    seeds = parser.parse_args().seeds
    proven = [shipped_cases(group) for group in GROUPS]
    print_header("", "ISG1, mean", "ISG2, mean", "both, mean", "worst")
    print_gaps("our reading", proven, seeds)
    keeping_stops = [neighbourhood._replace(refit=False) for neighbourhood in NEIGHBOURHOODS]
    with patch.object(paper_vns, "NEIGHBOURHOODS", keeping_stops):
        print_gaps("the same, if trucks keep their stops in a swap", proven, seeds)
    print_gaps("our reading, once on each of 40 new instances", [new_cases(group) for group in GROUPS], 1)


def shipped_cases(group: str) -> Cases:
    folder = data_dir() / "paper"
    files = sorted((folder / "instances").glob(f"{group}-*.json"))
    return [(load_instance(file), load_plan(folder / "best" / file.name).cost) for file in files]


def new_cases(group: str) -> Cases:
    instances = [generate(group, seed=seed) for seed in NEW_SEEDS]
    return [(instance, solve(instance, iterations=10_000, workers=1).plan.cost) for instance in instances]


def print_gaps(title: str, groups: list[Cases], seeds: int) -> None:
    first, second = (
        [paper_vns.run(instance, seed=seed).plan.cost / best - 1 for instance, best in cases for seed in range(seeds)]
        for cases in groups
    )
    figures = fmean(first), fmean(second), fmean(first + second), max(first + second)
    print_row(title, *(f"{figure:z.2%}" for figure in figures))


if __name__ == "__main__":
    main()
