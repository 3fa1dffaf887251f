"""VRPLIB files as instances: the X set, and the sets with windows, kinds of vehicle, depots, reloads or prizes.

Each set keeps its authors' rounding, so that costs compare with the published ones.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

from trbot import Costs, Customer, Fleet, InputError, Instance, Stop
from trbot.model.instance import Matrix

MOST_RELOADS = 20  # the files set no limit, and their best plans stay far below this
PRICE_SCALE = 100  # the files give the vehicles' prices in hundredths


@dataclass(frozen=True)
class Rounding:
    """Distances and times are multiplied by `scale`, and distances then go through `rounded`.

    `pyvrp_name` is the nearest rounding of PyVRP's reader, under which costs are `pyvrp_scale` times ours.
    Ours are `solution_scale` times those in the solution files.
    """

    scale: int
    rounded: Callable[[Matrix], Matrix]
    pyvrp_name: str
    pyvrp_scale: int = 1
    solution_scale: int = 1


_ONE_DECIMAL = Rounding(10, np.floor, "dimacs")
ROUNDINGS = {
    "CVRP": Rounding(1, np.round, "round"),
    "HFVRP": Rounding(1, np.asarray, "exact", 1000 * PRICE_SCALE),
    "MDVRPTW": Rounding(1000, np.round, "exact"),
    "MTVRPTWR": _ONE_DECIMAL,
    "PCVRPTW": _ONE_DECIMAL,
    "VRPTW": replace(_ONE_DECIMAL, solution_scale=10),
}


def rounding_of(path: Path) -> Rounding:
    """How the published costs of this file's type were rounded."""
    kind = vrplib.read_instance(path, compute_edge_weights=False).get("type")
    if kind not in ROUNDINGS:
        raise InputError(f"{path.name} is of the type {kind}. The benchmark reads {', '.join(ROUNDINGS)}.")
    return ROUNDINGS[kind]


def read_vrplib(path: Path) -> Instance:
    """Every node is a stop, and every node but the depots a customer whom the driver serves there."""
    data, rounding = vrplib.read_instance(path), rounding_of(path)
    nodes = range(data["dimension"])
    customers = tuple(_customer(data, node, rounding.scale) for node in nodes if node not in data["depot"])
    vehicles = range(data.get("vehicles", len(customers)))  # the X set leaves their number free
    kinds = Counter(_vehicle(data, number, rounding.scale) for number in vehicles)
    first, *others = (replace(kind, trucks=count) for kind, count in kinds.items())
    no_way = np.full((len(nodes), len(customers)), np.inf)
    return Instance(
        first,
        Costs(truck_driving=1),
        tuple(Stop(f"s{node}") for node in nodes),
        customers,
        rounding.rounded(data["edge_weight"] * rounding.scale),
        no_way,
        no_way.T,
        name=path.stem,
        other_fleets=tuple(others),
    )


def _entry(data: dict[str, Any], key: str, index: int, default: Any = None) -> Any:
    """The value for one node or vehicle. A file gives one for each, or one for all, or none."""
    value = data.get(key, default)
    return value[index].tolist() if isinstance(value, np.ndarray) else value


def _scaled(value: float | None, scale: int) -> Any:
    return None if value is None else value * scale


def _customer(data: dict[str, Any], node: int, scale: int) -> Customer:
    earliest, latest = _entry(data, "time_window", node, (0, None))
    return Customer(
        f"c{node}",
        _entry(data, "demand", node),
        earliest=earliest * scale,
        latest=_scaled(latest, scale),
        door_stop=node,
        driver_service=_entry(data, "service_time", node, 0) * scale,
        release=_entry(data, "release_time", node, 0) * scale,
        skip_cost=_scaled(_entry(data, "prize", node), scale),
    )


def _vehicle(data: dict[str, Any], number: int, scale: int) -> Fleet:
    depot = _entry(data, "vehicles_depot", number, 1) - 1
    opens, closes = _entry(data, "time_window", depot, (0, None))
    longest = _entry(data, "vehicles_max_duration", number)
    own_prices = Costs(
        truck_driving=_entry(data, "vehicles_unit_distance_cost", number, PRICE_SCALE) / PRICE_SCALE,
        truck_fixed=_entry(data, "vehicles_fixed_cost", number, 0) / PRICE_SCALE,
    )
    return Fleet(
        trucks=1,
        robots_per_truck=0,
        capacity=_entry(data, "capacity", number),
        depot=depot,
        opens=opens * scale,
        shift=_scaled(closes, scale),
        longest=_scaled(longest, scale),
        late_start=longest is not None,
        reloads=MOST_RELOADS if "vehicles_reload_depot" in data else 0,
        costs=None if own_prices == Costs(truck_driving=1) else own_prices,
    )
