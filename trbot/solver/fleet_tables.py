"""The fleets and their roads, laid out for the kernel."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trbot.model.instance import Costs, Fleet, Instance
from trbot.solver.kernel.records import MARGIN, NO_LIMIT, NONE, FleetData, TruckLeg, new_records
from trbot.solver.neighbours import Indices
from trbot.solver.truck_legs import TruckLegs


def kernel_limit(limit: float | None, absent: float = NO_LIMIT) -> float:
    """A limit of the model as the kernel compares with it."""
    return absent if limit is None else float(limit) + MARGIN


def legs_by_fleet(instance: Instance, order: Indices, usable_by: NDArray[np.bool_]) -> list[TruckLegs]:
    """Each fleet's legs, between the stops in the kernel's `order`. Fleets whose legs are the same share them."""
    made: dict[object, TruckLegs] = {}
    numbers, moving, legs = np.argsort(order), instance.policy == "moving", []
    for index, fleet in enumerate(instance.fleets):
        matrix, usable = instance.roads(index), usable_by[index][order]
        key = (id(matrix), fleet.stop_time, fleet.depot if fleet.stop_time or moving else None, usable.tobytes())
        if key not in made:
            driving, depot = matrix[np.ix_(order, order)], int(numbers[fleet.depot])
            made[key] = TruckLegs(driving, fleet.stop_time, depot, usable, may_repeat_stops=not moving)
        legs.append(made[key])
    return legs


def leg_tables(distinct: Sequence[TruckLegs], places: Indices) -> tuple[Any, Any]:
    """The kernel's `legs` and `legs_into`: a block of rows for each of these. Stop i stands where `places[i]` does."""
    size = len(places)
    legs, legs_into = (new_records(TruckLeg, len(distinct) * size, size) for _ in range(2))
    for number, each in enumerate(distinct):
        block = legs[number * size : (number + 1) * size]
        block["time"] = each.times[np.ix_(places, places)]
        block["driving"] = np.nan_to_num(each.driving[np.ix_(places, places)], copy=False, posinf=0)
        legs_into[number * size : (number + 1) * size] = block.T
    return legs, legs_into


def linked_stops(legs: Any, fleets: Any, first_home: int) -> Indices:
    """For each row of `legs`, the stops that a road leads to, ended by NONE. No way leads through another's home."""
    linked, size = np.isfinite(legs["time"]), legs.shape[1]
    for fleet in fleets:
        block = linked[fleet.roads : fleet.roads + size]
        np.fill_diagonal(block, False)
        block[:, [home for home in range(first_home, size) if home != fleet.home]] = False
        block[fleet.depot, fleet.home] = False
    table = np.full((len(legs), linked.sum(axis=1).max() + 1), NONE, dtype=np.int64)
    for number, row in enumerate(linked):
        table[number, : row.sum()] = np.flatnonzero(row)
    return table


def fleet_records(instance: Instance, depots: Sequence[int], homes: Sequence[int], roads: Sequence[int]) -> Any:
    """A `FleetData` for each fleet, given the kernel's numbers for its depot and home, and its first row of legs."""
    records = new_records(FleetData, len(instance.fleets))
    records["depot"], records["home"], records["roads"] = depots, homes, roads
    own_prices = [customer.lateness for customer in instance.customers if customer.deadline is not None]
    twins: dict[object, list[int]] = {}
    for index, (record, fleet) in enumerate(zip(records, instance.fleets, strict=True)):
        prices = instance.prices(index)
        _fill_limits(record, fleet, len(instance.customers))
        _fill_prices(record, prices, [prices.lateness if price is None else price for price in own_prices])
        may_gain = prices.truck_standing > 0 or (fleet.longest, fleet.driver_break, fleet.robot_wait) != (None,) * 3
        record.late_start = fleet.late_start and may_gain
        twins.setdefault(_twin_key(instance, index, roads[index]), []).append(index)
    for ring in twins.values():
        records["twin"][ring] = np.roll(ring, -1)
    return records


def _fill_limits(record: Any, fleet: Fleet, customers: int) -> None:
    for name in ("opens", "paid", "robot_parcels", "robot_pace", "launch_time", "rejoin_time", "reload_time"):
        record[name] = getattr(fleet, name)
    for name in ("shift", "longest", "robot_range"):
        record[name] = kernel_limit(getattr(fleet, name))
    for name in ("capacity", "volume", "carry", "robot_payload"):
        record[name] = kernel_limit(getattr(fleet, name), np.inf)
    record.robots, record.reloads = min(fleet.robots_per_truck, customers), min(fleet.reloads, customers)
    record.robot_wait = np.inf if fleet.robot_wait is None or not record.robots else fleet.robot_wait
    record.launches_delay = fleet.launch_time > 0 or fleet.robot_wait is not None
    record.has_terms = fleet.paid > 0 or fleet.longest is not None or fleet.driver_break is not None
    record.free_load = record.break_earliest = record.break_latest = np.inf
    if pause := fleet.driver_break:
        record.break_time, record.break_earliest, record.break_latest = pause.time, pause.earliest, pause.latest


def _fill_prices(record: Any, prices: Costs, lateness_prices: Sequence[float]) -> None:
    record.fixed_price, record.standing_price = prices.truck_fixed, prices.truck_standing
    record.driving_price, record.robot_price = prices.truck_driving - prices.truck_standing, prices.robot_driving
    record.lateness_price, record.least_lateness_price = prices.lateness, min(lateness_prices, default=prices.lateness)


def _twin_key(instance: Instance, index: int, roads: int) -> object:
    """Equal for fleets between which a route can move with its times, and its customers, as they are."""
    fleet = instance.fleets[index]
    if fleet.reloads or any(customer.release or customer.volume for customer in instance.customers):
        return index
    prices = replace(instance.prices(index), truck_fixed=0, truck_driving=0)
    allowed = tuple(customer.allows(index) for customer in instance.customers)
    return replace(fleet, trucks=0, capacity=None, name="", costs=prices), roads, allowed
