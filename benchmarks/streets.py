"""Times loading a town, making its matrices and editing its map.

    python benchmarks/streets.py porto_alegre.osm.pbf [--customers 1000] [--stops 250]
    python benchmarks/streets.py --demo --customers 60 --stops 21
    python benchmarks/streets.py --grid 20 --customers 5000 --stops 1000   # a made-up town, 20 km square

Each load runs in a new process with a cache of its own, so its time includes the imports.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from trbot import paths
from trbot.streets import Closure, Kerb, LatLon, Network, RobotProfile, Town, TruckProfile, load_town

BLOCK_DEGREES = 0.0009  # 100 m at the equator
DOOR_DEGREES = 0.0001  # about how far a customer lies from the street


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", type=Path)
    source.add_argument("--demo", action="store_true")
    source.add_argument("--grid", type=int, metavar="KM")
    parser.add_argument("--customers", type=int, default=1000)
    parser.add_argument("--stops", type=int, default=250)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TRBOT_CACHE_DIR"] = scratch
        file = options.file or paths.data_dir() / "towns" / "helsinki.osm.pbf"
        if options.grid:
            file = write_grid(Path(scratch) / "grid.osm", options.grid)
        print("| step | seconds | CPU seconds |\n|---|---|---|")
        loading = f"from trbot.streets import load_town; load_town({str(file)!r})"
        for step in ("first load", "load from the cache"):
            with timed(step):
                subprocess.run([sys.executable, "-c", loading], check=True)
        town = load_town(file)
        plan_and_edit(town, options.customers, options.stops)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(f"\n{town}: peak memory {peak / (1e6 if sys.platform == 'darwin' else 1e3):,.0f} MB")


def plan_and_edit(town: Town, customer_count: int, stop_count: int) -> None:
    offsets = np.random.default_rng(0).normal(0, DOOR_DEGREES, (customer_count + 1, 2))
    extra, *customers = [(lat, lon) for lat, lon in (town.street_points(customer_count + 1) + offsets).tolist()]
    with timed("build the graphs and place the depot"):
        depot = next(point for point in customers if not network(town, point).depot.problem)
    with timed(f"snap {customer_count:,} customers"):
        doors = network(town, depot).snap_doors(customers)
    with timed(f"suggest {stop_count:,} stops"):
        stops = network(town, depot).suggest_stops(doors, stop_count)
    # Stops of their own, since the distances from the suggested ones are known by now.
    stops = [(lat, lon) for lat, lon in town.street_points(len(stops), seed=1).tolist()]
    with timed(f"matrices for {len(stops):,} stops"):
        kerbs = matrices(network(town, depot), stops, customers)
    usable = [kerb for kerb in kerbs if not kerb.problem][:21]
    with timed(f"paths of {len(usable) - 1} truck legs"):
        legs = [network(town, depot).truck_path(*usable[at : at + 2]) for at in range(len(usable) - 1)]
    with timed("matrices after adding a stop"):
        matrices(network(town, depot), [*stops, extra], customers)
    with timed("matrices after adding a customer"):
        matrices(network(town, depot), stops, [*customers[:-1], extra])
    with timed("find and close a street, and snap again"):
        street = town.street_at(*legs[0].points[len(legs[0].points) // 2])
        closed = network(town, depot, [street.closure()] if street else [])
        closed.snap_doors(customers)
    with timed("matrices after closing it"):
        matrices(closed, stops, customers)
    with timed("a parking place and a walk for every customer"):
        parked = [stop.kerb for stop in closed.door_stops(customers)]
    with timed("walks within 200 m, from kerbs and between doors"):
        closed.kerb_walks(parked, customers, 200, nearest=30)
        walks = closed.door_walks(customers, 200, nearest=30)
    with timed("robot links to each door's 30 nearest within 1 km"):
        closed.robot_links(closed.snap_doors(customers), 1000, nearest=30)
    with timed(f"paths of {len(walks[:200])} walks"):
        for first, second, _ in walks[:200]:
            closed.walk_path(customers[int(first)], customers[int(second)], 1.4)


def network(town: Town, depot: LatLon, closures: Sequence[Closure] = ()) -> Network:
    return Network(town, TruckProfile(), RobotProfile(), closures, depot)


def matrices(streets: Network, stops: list[LatLon], customers: list[LatLon]) -> list[Kerb]:
    kerbs = [streets.depot, *(streets.snap_stop(*stop) for stop in stops)]
    streets.truck_times(kerbs)
    streets.robot_times(kerbs, streets.snap_doors(customers))
    return kerbs


def write_grid(path: Path, kilometres: int) -> Path:
    """Streets 100 m apart, every other one of them one-way, each block a way with a point halfway."""
    size = kilometres * 20 + 1
    with path.open("w") as file:
        file.write('<osm version="0.6">\n')
        for row, column in np.ndindex(size, size):
            lat, lon = row * BLOCK_DEGREES / 2, column * BLOCK_DEGREES / 2
            file.write(f'<node id="{1 + row * size + column}" lat="{lat:.7f}" lon="{lon:.7f}"/>\n')
        for way, (across, line, block) in enumerate(np.ndindex(2, size // 2 + 1, size // 2), start=1):
            steps = (size, 1) if across else (1, size)
            nodes = "".join(f'<nd ref="{1 + 2 * line * steps[0] + (2 * block + at) * steps[1]}"/>' for at in range(3))
            tags = f'<tag k="highway" v="residential"/><tag k="oneway" v="{("no", "yes", "no", "-1")[line % 4]}"/>'
            file.write(f'<way id="{way}">{nodes}{tags}</way>\n')
        file.write("</osm>\n")
    return path


@contextmanager
def timed(step: str) -> Iterator[None]:
    started, cpu = time.perf_counter(), sum(os.times()[:4])
    yield
    print(f"| {step} | {time.perf_counter() - started:.2f} | {sum(os.times()[:4]) - cpu:.2f} |", flush=True)


if __name__ == "__main__":
    main()
