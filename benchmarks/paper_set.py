"""Our search, the paper's VNS and CP-SAT on the 30 instances of the paper's recipe, each with the same time.

    python -m benchmarks.paper_set [--seconds 2] [--seed 1]

Gaps are to the best plans known, in data/paper/best. CP-SAT starts from nothing, unlike in `trbot solve`.
"""

import os

from benchmarks.results import gap, make_parser, mean_and_worst, print_header, print_row
from trbot import Instance, Plan, load_instance, load_plan, solve
from trbot.model.generator import GROUPS
from trbot.paths import data_dir
from trbot.solver.methods import exact

PEERS = ("trbot", "the paper's VNS", "CP-SAT")


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=2)
    options = parser.parse_args()
    folder = data_dir() / "paper"
    print_header("size", "customers", *(f"{peer}, mean / worst" for peer in PEERS))
    everything = []
    for name, group in GROUPS.items():
        rows = []
        for file in sorted((folder / "instances").glob(f"{name}-*.json")):
            best = load_plan(folder / "best" / file.name).cost
            plans = run_peers(load_instance(file), options.seconds, options.seed)
            rows.append([None if plan.unserved else gap(plan.cost, best) for plan in plans])
        print_row(name.upper(), group.customers, *map(mean_and_worst, zip(*rows, strict=True)))
        everything += rows
    print_row("all", "", *map(mean_and_worst, zip(*everything, strict=True)))


def run_peers(instance: Instance, seconds: float, seed: int) -> list[Plan]:
    return [
        solve(instance, seconds=seconds, seed=seed).plan,
        solve(instance, seconds=seconds, seed=seed, method="paper").plan,
        exact.run(instance, seconds=seconds, seed=seed, workers=os.cpu_count() or 1).plan,
    ]


if __name__ == "__main__":
    main()
