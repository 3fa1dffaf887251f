"""Our search on public instances, with PyVRP beside it on those that have no robots.

    python -m benchmarks.public_sets X-n101-k25.vrp C101.txt --seconds 10
    python -m benchmarks.public_sets uniform-*-n1?.txt --seconds 2

A gap needs the published solution: NAME.sol beside the instance, or solutions/NAME-DP.txt for TSP-D.
PyVRP uses one core, so it gets one run for each of ours, side by side, and the best of them counts.
"""

import os
from concurrent.futures import ProcessPoolExecutor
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
from trbot import Instance, solve

NO_LIMIT = 10**9


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    options = parser.parse_args()
    print_header("instance", "published best", "trbot", "gap", "PyVRP's gap")
    costs, ours, theirs = [], [], []
    for file in options.files:
        published = read_published(file)
        instance, best = published.instance, published.best
        result = solve(instance, seconds=options.seconds, seed=options.seed, workers=options.workers)
        costs.append(result.plan.cost)
        cells = ["", ""]
        if best:
            kept_to_rules = not result.plan.unserved and result.schedule.lateness == 0
            ours.append(gap(result.plan.cost, best) if kept_to_rules else None)
            cells[0] = percent(ours[-1])
        if best and instance.fleet.robots_per_truck == 0:
            cost = best_of_pyvrp(instance, options.seconds, options.seed, options.workers)
            theirs.append(gap(cost, best) if np.isfinite(cost) else None)
            cells[1] = percent(theirs[-1])
        print_row(instance.name, f"{best:,.2f}" if best else "", f"{costs[-1]:,.2f}", *cells)
    summaries = [mean_and_worst(gaps) if gaps else "" for gaps in (ours, theirs)]
    print_row("mean / worst", "", f"{mean(costs):,.2f}", *summaries)


def best_of_pyvrp(instance: Instance, seconds: float, seed: int, runs: int) -> float:
    with ProcessPoolExecutor(runs, get_context("spawn")) as processes:
        return min(processes.map(partial(run_pyvrp, instance, seconds), range(seed, seed + runs)))


def run_pyvrp(instance: Instance, seconds: float, seed: int) -> float:
    model, fleet = pyvrp.Model(), instance.fleet
    places = [model.add_location(0, 0) for _ in instance.stops]
    model.add_depot(places[0])
    model.add_vehicle_type(fleet.trucks, int(fleet.capacity or NO_LIMIT), tw_late=int(fleet.shift or NO_LIMIT))
    for place, customer in zip(places[1:], instance.customers, strict=True):
        model.add_client(
            place,
            delivery=int(customer.weight),
            service_duration=int(customer.driver_service),
            tw_early=int(customer.earliest),
            tw_late=int(customer.deadline or NO_LIMIT),
        )
    times: list[Any] = [instance.truck_time.astype(np.int64)]
    data = model.data().replace(distance_matrices=times, duration_matrices=times)
    return float(pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).cost())


if __name__ == "__main__":
    main()
