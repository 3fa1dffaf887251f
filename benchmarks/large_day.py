"""The whole job of `trbot plan` on a city's day of made-up orders, in CPU time and peak memory.

    python -m benchmarks.large_day porto_alegre.osm.pbf

The day has a truck for every 50 orders and a stop for every 20. Each run is a new process that reads the map and the
orders, searches for 3 s and writes every export. The solver is compiled beforehand.
"""

import csv
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.results import make_parser, print_header, print_row
from benchmarks.towns import made_up_day
from trbot import Scenario, Settings, load_plan
from trbot.paths import compiled_dir
from trbot.report import export
from trbot.scenario import PlannedDay, open_scenario, prepare
from trbot.scenario.clock import format_clock
from trbot.solver import compile_solver

ORDERS_PER_TRUCK, ORDERS_PER_STOP = 50, 20
SEARCH_SECONDS = 3
MEGABYTE = 1e6


@dataclass(frozen=True)
class Run:
    """What one `trbot plan` took, what it printed, and where it wrote."""

    seconds: float
    megabytes: float
    summary: str
    folder: Path

    def figure(self, label: str) -> str:
        found = re.search(rf"^  {label}  +(\S+)", self.summary, re.MULTILINE)
        return found[1] if found else ""

    def size(self, name: str) -> str:
        return f"{(self.folder / name).stat().st_size / MEGABYTE:,.1f} MB"


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("extract", type=Path)
    parser.add_argument("--orders", type=int, default=5000)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the orders and the exports")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(options.extract, options.orders, options.seed, options.keep or Path(scratch), Path(scratch) / "cache")


def measure(extract: Path, orders: int, seed: int, folder: Path, cache: Path) -> None:
    with ProcessPoolExecutor(1) as elsewhere:  # a child's peak memory is never below that of its parent
        elsewhere.submit(compile_solver).result()
        day, tenth = elsewhere.map(partial(day_options, extract, seed=seed, folder=folder), (orders, orders // 10))
    cheaper = ["--driver", "cheaper"]
    jobs = {
        f"{orders:,} orders, first load of the map": day,
        f"{orders:,} orders": day,
        f"{orders // 10:,} orders": tenth,
        f"{orders:,} orders, `--driver cheaper`": day + cheaper,
        f"{orders // 10:,} orders, `--driver cheaper`": tenth + cheaper,
    }
    print_header(
        "`trbot plan`", "CPU time", "peak memory", "instance.json", "cost", "unserved", "on time, and with delays"
    )
    runs = []
    for number, (title, arguments) in enumerate(jobs.items()):
        runs.append(run := plan(arguments, folder / f"run-{number}", cache))
        took = f"{run.seconds:.1f} s", f"{run.megabytes:,.0f} MB", run.size("instance.json")
        unserved = len(load_plan(run.folder / "plan.json").unserved)
        on_time = f"{run.figure('On time')}, {run.figure('Expected on time')}"
        print_row(title, *took, run.figure("Cost of the day"), unserved, on_time)
    print_header("figure", "measured")
    for title, (large, small) in {"": runs[1:3], ", `--driver cheaper`": runs[3:5]}.items():
        growth = f"{large.seconds / small.seconds:.1f} ×, {large.megabytes / small.megabytes:.1f} ×"
        print_row(f"time and memory for ten times the orders{title}", growth)
    print_row("report.pdf alone", f"{report_seconds(runs[1].folder):.1f} s, {runs[1].size('report.pdf')}")


def day_options(extract: Path, orders: int, seed: int, folder: Path) -> list[str]:
    """Write the orders to a file, and return the options that plan them."""
    scenario, path = made_up_day(extract, orders, Settings(stop_count=0)), folder / f"orders-{orders}.csv"
    write_orders(scenario, path)
    return [
        *(f"--streets={extract}", f"--orders={path}", "--depot={},{}".format(*scenario.depot)),
        *(f"--trucks={max(1, orders // ORDERS_PER_TRUCK)}", f"--stops={orders // ORDERS_PER_STOP}"),
        *(f"--seconds={SEARCH_SECONDS}", f"--seed={seed}"),
    ]


def write_orders(scenario: Scenario, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["id", "lat", "lon", "weight_kg", "earliest", "deadline"])
        for order in scenario.orders:
            window = ("" if moment is None else format_clock(moment) for moment in (order.earliest, order.deadline))
            rows.writerow([order.id, order.lat, order.lon, order.weight_kg, *window])


def plan(arguments: list[str], out: Path, cache: Path) -> Run:
    """Run `trbot plan` with its own cache of towns, but with the solver that is already compiled."""
    command = [sys.executable, "-c", "from trbot.cli import main; main()", "plan", *arguments, f"--out={out}"]
    environment = os.environ | {"TRBOT_CACHE_DIR": str(cache), "TRBOT_COMPILED_DIR": str(compiled_dir())}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        summary = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"`trbot plan {' '.join(arguments)}` failed.")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / MEGABYTE
    return Run(usage.ru_utime + usage.ru_stime, megabytes, summary, out)


def report_seconds(folder: Path) -> float:
    """The report of a stored plan, with its replay and the paths on its map still to be worked out."""
    scenario, stored = open_scenario(folder / "scenario.trbot")
    assert stored
    planned, began = PlannedDay(prepare(scenario), stored), time.process_time()
    export(planned, "report.pdf")
    return time.process_time() - began


if __name__ == "__main__":
    main()
