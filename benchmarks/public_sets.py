"""Our search on public instances, with PyVRP beside it on those that have no robots.

    python -m benchmarks.public_sets X-n101-k25.vrp C101.txt --seconds 10
    python -m benchmarks.public_sets uniform-*-n1?.txt --seconds 2
    python -m benchmarks.public_sets fleets/ depots/ reloads/ prizes/

Each folder of .vrp files gets a table of its own. Without --seconds, both solvers get the default time of `solve`.
A gap needs the published solution: NAME.sol beside the instance, or solutions/NAME-DP.txt for TSP-D.
PyVRP uses one core, so it gets one run for each of ours, side by side, and the best of them counts.
"""

import os
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.published import read_published
from benchmarks.results import gap, make_parser, mean_and_worst, percent, print_header, print_row
from benchmarks.vrplib_files import rounding_of
from trbot import Instance, solve
from trbot.model.instance import POLICIES, Policy
from trbot.solver.vns import default_seconds


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FILE_OR_FOLDER")
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--policy", choices=POLICIES, default="flexible")
    options = parser.parse_args()
    tables = {path.name: sorted(path.glob("*.vrp")) for path in options.paths if path.is_dir()}
    if files := [path for path in options.paths if not path.is_dir()]:
        tables["instance"] = files
    if empty := [title for title, files in tables.items() if not files]:
        parser.error(f"there is no .vrp file in {empty[0]}")
    for title, files in tables.items():
        print_table(title, files, options.seconds, options.seed, options.workers, options.policy)


def print_table(
    title: str, files: Sequence[Path], seconds: float | None, seed: int, workers: int, policy: Policy
) -> None:
    """Solve each file with both solvers, and print its row at once."""
    print_header(title, "customers", "seconds", "published best", "trbot", "gap", "PyVRP's gap")
    costs, ours, theirs = [], [], []
    for file in files:
        published = read_published(file)
        instance, best = replace(published.instance, policy=policy), published.best
        limit = default_seconds(instance) if seconds is None else seconds
        result = solve(instance, seconds=limit, seed=seed, workers=workers)
        unserved, cost = result.plan.rank
        costs.append(cost)
        gaps = ["", ""]
        if best:
            ours.append(None if unserved or result.schedule.lateness else gap(cost, best))
            gaps[0] = percent(ours[-1])
        if best and instance.fleet.robots_per_truck == 0:
            their_cost = best_of_pyvrp(file, limit, seed, workers)
            theirs.append(gap(their_cost, best) if np.isfinite(their_cost) else None)
            gaps[1] = percent(theirs[-1])
        print_row(
            instance.name, len(instance.customers), f"{limit:g}", f"{best:,.2f}" if best else "", f"{cost:,.2f}", *gaps
        )
    summaries = [mean_and_worst(column) if column else "" for column in (ours, theirs)]
    print_row("mean / worst", "", "", "", f"{mean(costs):,.2f}", *summaries)


def best_of_pyvrp(file: Path, seconds: float, seed: int, runs: int) -> float:
    """The lowest cost of so many runs side by side; infinite if none kept the rules."""
    with ProcessPoolExecutor(runs, get_context("spawn")) as processes:
        return min(processes.map(partial(run_pyvrp, file, seconds), range(seed, seed + runs)))


def run_pyvrp(file: Path, seconds: float, seed: int) -> float:
    """PyVRP reads VRPLIB files itself, so that no conversion of ours can hold it back."""
    if file.suffix == ".vrp":
        rounding = rounding_of(file)
        data, scale = pyvrp.read(file, rounding.pyvrp_name), rounding.pyvrp_scale
    else:
        data, scale = solomon_for_pyvrp(read_published(file).instance), 1
    return float(pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).cost()) / scale


def solomon_for_pyvrp(instance: Instance) -> pyvrp.ProblemData:
    """One of Solomon's instances, which all have a capacity, a shift and deadlines."""
    model, fleet = pyvrp.Model(), instance.fleet
    places = [model.add_location(0, 0) for _ in instance.stops]
    model.add_depot(places[0])
    model.add_vehicle_type(fleet.trucks, int(fleet.capacity or 0), tw_late=int(fleet.shift or 0))
    for place, customer in zip(places[1:], instance.customers, strict=True):
        model.add_client(
            place,
            delivery=int(customer.weight),
            service_duration=int(customer.driver_service),
            tw_early=int(customer.earliest),
            tw_late=int(customer.deadline or 0),
        )
    times: list[Any] = [instance.truck_time.astype(np.int64)]
    return model.data().replace(distance_matrices=times, duration_matrices=times)


if __name__ == "__main__":
    main()
