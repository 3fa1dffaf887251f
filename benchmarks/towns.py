"""Plans on real streets: how near the default time comes to a long search, under each way of working.

    python -m benchmarks.towns                                    # both demo days
    python -m benchmarks.towns town.osm.pbf --orders 200 --trucks 10 --stops 50

Nobody knows these optima. The reference is the best plan of all runs, one of which has `--longer` times the time.
The cost is the search's own, with its penalty for lateness.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.results import gap, make_parser, mean_and_worst, print_header, print_row
from trbot import Instance, Scenario, Settings, demo_scenario, load_town, solve
from trbot.demo import DEPOTS
from trbot.scenario import locate, prepare, scatter_orders
from trbot.solver.vns import default_seconds

WAYS: dict[str, dict[str, Any]] = {
    "flexible": {},
    "moving": {"policy": "moving"},
    "waiting": {"policy": "waiting"},
    "drivers too": {"driver_delivers": "cheaper"},
    "drivers only": {"driver_delivers": "cheaper", "robots_per_truck": 0},
}
_FIGURES = ("gap, mean / worst", "worst run above best run", "gap of the longer run")


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("extract", nargs="?", type=Path)
    parser.add_argument("--orders", type=int, default=100)
    parser.add_argument("--trucks", type=int, default=6)
    parser.add_argument("--stops", type=int, default=30)
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=list(WAYS))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--longer", type=float, default=5)
    options = parser.parse_args()
    if options.extract:
        settings = Settings(trucks=options.trucks, stop_count=options.stops)
        scenarios = [made_up_day(options.extract, options.orders, settings)]
    else:
        scenarios = [demo_scenario(name) for name in DEPOTS]
    print_header("town", "orders", "way", "seconds", "best cost", "trucks", "unserved", *_FIGURES)
    for scenario in scenarios:
        for way in options.ways:
            instance = prepare(replace(scenario, settings=replace(scenario.settings, **WAYS[way]))).instance
            cells = measure(instance, options.seed, options.runs, options.longer)
            print_row(scenario.name, len(scenario.orders), way, *cells)


def made_up_day(extract: Path, orders: int, settings: Settings) -> Scenario:
    town = load_town(extract)
    empty = (Scenario(town, (lat, lon), settings=settings) for lat, lon in town.street_points(100).tolist())
    scenario = next(scenario for scenario in empty if not locate(scenario).depot.problem)
    return replace(scenario, orders=scatter_orders(scenario, orders))


def measure(instance: Instance, seed: int, runs: int, longer: float) -> list[object]:
    seconds = default_seconds(instance)
    plans = [solve(instance, seed=seed + run).plan for run in range(runs)]
    longest = solve(instance, seconds=seconds * longer, seed=seed + runs).plan
    best = min([*plans, longest], key=lambda plan: plan.rank)
    *gaps, long_gap = [
        gap(plan.cost, best.cost) if len(plan.unserved) == len(best.unserved) else None for plan in [*plans, longest]
    ]
    spread = None if None in gaps else gap(max(plan.cost for plan in plans), min(plan.cost for plan in plans))
    figures = [
        mean_and_worst(gaps),
        *("no full plan" if each is None else f"{each:.2f}" for each in (spread, long_gap)),
    ]
    return [f"{seconds:g}", f"{best.cost:,.2f}", len(best.routes), len(best.unserved), *figures]


if __name__ == "__main__":
    main()
