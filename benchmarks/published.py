"""Public benchmark files as instances: VRPLIB files, Solomon's set, and Agatz, Bouman and Schmidt's TSP-D set."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import vrplib

from benchmarks.vrplib_files import read_vrplib, rounding_of
from trbot.model import Costs, Customer, Fleet, Instance, Stop
from trbot.model.instance import Matrix

SOLOMON_SCALE = 10  # the published optima truncate distances to one decimal
HARD_LATENESS = 1000  # a price that makes the windows hard


@dataclass(frozen=True)
class Published:
    """`best` is the cost in the solution file beside the instance, if there is one."""

    instance: Instance
    best: float | None


def read_published(path: Path) -> Published:
    """The instance in a file of any of the three kinds, in the units of its published costs."""
    if path.suffix == ".vrp":
        return Published(read_vrplib(path), _solution_cost(path, rounding_of(path).solution_scale))
    if path.read_text().lstrip().startswith("/*"):
        return Published(_read_tspd(path), _tspd_optimum(path))
    return Published(_read_solomon(path), _solution_cost(path, SOLOMON_SCALE))


def _read_solomon(path: Path) -> Instance:
    data = vrplib.read_instance(path, instance_format="solomon")
    demands = data["demand"].tolist()
    opens, closes = (data["time_window"].T * SOLOMON_SCALE).tolist()
    service = (data["service_time"] * SOLOMON_SCALE).tolist()
    customers = [
        Customer(f"c{node}", demands[node], opens[node], closes[node], door_stop=node, driver_service=service[node])
        for node in range(1, len(demands))
    ]
    fleet = Fleet(data["vehicles"], 0, data["capacity"], shift=closes[0])
    costs = Costs(truck_driving=1, lateness=HARD_LATENESS)
    return _instance(path, fleet, costs, customers, np.floor(data["edge_weight"] * SOLOMON_SCALE), np.inf)


def _read_tspd(path: Path) -> Instance:
    """The drone is a robot, and a truck that costs as much standing as driving makes the cost the tour's time."""
    lines = [line.split() for line in re.sub(r"/\*.*?\*/", "", path.read_text()).splitlines() if line.strip()]
    truck_pace, drone_pace = float(lines[0][0]), float(lines[1][0])
    places = np.array([line[:2] for line in lines[3:]], dtype=float)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    customers = [Customer(f"c{node}", 0, door_stop=node) for node in range(1, len(places))]
    costs = Costs(truck_driving=1, truck_standing=1)
    return _instance(path, Fleet(1, 1), costs, customers, distances * truck_pace, distances[:, 1:] * drone_pace)


def _instance(
    path: Path, fleet: Fleet, costs: Costs, customers: list[Customer], drives: Matrix, robot_times: Matrix | float
) -> Instance:
    stops = tuple(Stop(f"s{node}") for node in range(len(drives)))
    outward = np.broadcast_to(robot_times, (len(stops), len(customers)))
    return Instance(fleet, costs, stops, tuple(customers), drives, outward, outward.T, name=path.stem)


def _solution_cost(path: Path, scale: int) -> float | None:
    solution = path.with_suffix(".sol")
    return round(float(vrplib.read_solution(solution)["cost"]) * scale, 2) if solution.exists() else None


def _tspd_optimum(path: Path) -> float | None:
    solution = path.parent / "solutions" / f"{path.stem}-DP.txt"
    total = re.search(r"Total cost : ([\d.]+)", solution.read_text()) if solution.exists() else None
    return float(total[1]) if total else None
