"""The solver's speed, memory and response times, on made-up days whose trucks each carry 25 parcels.

python -m benchmarks.scaling
"""

import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.results import make_parser, print_header, print_row
from trbot import Instance, Progress, save_instance, solve
from trbot.model import Costs, Customer, Fleet, Stop
from trbot.solver import compile_solver

PARCELS_PER_TRUCK = 25
CUSTOMERS_PER_KM2 = 25
SMALL, LARGE = 100, 1000
SECONDS = 5
ITERATIONS_PER_CUSTOMER = 200
REPEATS = 3


def main() -> None:
    seed = make_parser(__doc__).parse_args().seed
    compile_solver()
    small, large = made_up_day(SMALL, seed), made_up_day(LARGE, seed)
    print_header("figure", "measured")
    with tempfile.TemporaryDirectory() as scratch:
        measure_command(Path(scratch), made_up_day(10, seed), large)
    paces = [[pace(day, workers) for day in (small, large) for workers in (1, 2)] for _ in range(REPEATS)]
    small_one, small_two, large_one, large_two = np.median(paces, axis=0)
    print_row(f"iterations a second on one worker, {SMALL} customers", f"{small_one:,.0f}")
    counted = partial(pace, per_customer=ITERATIONS_PER_CUSTOMER)
    like_for_like = median(counted(small) / counted(large) for _ in range(REPEATS))
    against = f"time of an iteration, {LARGE:,} customers against {SMALL}"
    print_row(f"{against}, at {ITERATIONS_PER_CUSTOMER} iterations a customer", f"{like_for_like:.2f} ×")
    print_row(f"the same, in runs of {SECONDS} s", f"{small_one / large_one:.2f} ×")
    print_row(f"iterations of two workers against one, {SMALL} customers", f"{small_two / small_one:.2f} ×")
    print_row(f"the same, {LARGE:,} customers", f"{large_two / large_one:.2f} ×")
    print_row(f"first full plan, {LARGE:,} customers", f"{first_full_plan(large):.2f} s")
    slowest = max(stop_delay(large, after) for after in (0.05, 0.3, 1, 2))
    print_row(f"from Stop to the checked plan, {LARGE:,} customers, slowest of four", f"{slowest:.2f} s")


def made_up_day(count: int, seed: int) -> Instance:
    """The planner's prices, four customers to a stop, and a town that grows with the count."""
    rng, side = np.random.default_rng(seed), 1000 * (count / CUSTOMERS_PER_KM2) ** 0.5
    places, homes = rng.uniform(0, side, (count // 4 + 1, 2)), rng.uniform(0, side, (count, 2))
    walks = np.linalg.norm(places[:, None] - homes, axis=2) / 1.4
    opens = (rng.integers(3, size=count) * 7200).tolist()
    trucks = count // PARCELS_PER_TRUCK + 2
    return Instance(
        Fleet(trucks, 4, PARCELS_PER_TRUCK, robot_range=3600, stop_time=60, late_start=True),
        Costs(35 / 3600, 30 / 3600, 1 / 3600, 20 / 3600, 35),
        tuple(Stop(f"s{number}") for number in range(len(places))),
        tuple(Customer(f"c{number}", 1, at, at + 7200, 120) for number, at in enumerate(opens)),
        np.linalg.norm(places[:, None] - places, axis=2) / 7,
        walks,
        walks.T,
    )


def pace(day: Instance, workers: int = 1, *, per_customer: int | None = None) -> float:
    """Iterations a second, in a run of a fixed time or of so many iterations for each customer."""
    iterations = per_customer and per_customer * len(day.customers)
    result = solve(day, seconds=None if iterations else SECONDS, iterations=iterations, workers=workers)
    return result.iterations / result.seconds


def first_full_plan(day: Instance) -> float:
    reports: list[Progress] = []
    solve(day, seconds=3, progress=reports.append)
    return next(step.seconds for step in reports if step.unserved == 0)


def stop_delay(day: Instance, after: float) -> float:
    stop = threading.Event()
    threading.Timer(after, stop.set).start()
    began = time.perf_counter()
    solve(day, seconds=60, stop=stop)
    return time.perf_counter() - began - after


def measure_command(scratch: Path, tiny: Instance, large: Instance) -> None:
    def run(day: Instance, seconds: float, **environment: str) -> float:
        save_instance(day, scratch / "day.json")
        arguments = ["solve", str(scratch / "day.json"), "--out", str(scratch / "plan.json"), f"--seconds={seconds}"]
        command = [sys.executable, "-c", "from trbot.cli import main; main()", *arguments]
        began = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True, env=os.environ | environment)
        return time.perf_counter() - began - seconds

    print_row("`trbot solve` beyond its time limit, 10 customers", f"{median(run(tiny, 1) for _ in range(5)):.2f} s")
    run(large, SECONDS)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print_row(f"its peak memory, {LARGE:,} customers", f"{peak:,.0f} MB")
    print_row("its first run, which compiles", f"{run(tiny, 0, TRBOT_COMPILED_DIR=str(scratch)):.0f} s")


if __name__ == "__main__":
    main()
