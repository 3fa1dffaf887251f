"""Tiny random instances, and their optimum by a brute force that shares no code with the product."""

import itertools
import math
import random

import numpy as np

from trbot.model import Costs, Customer, Fleet, Instance, Stop, load_instance, load_plan
from trbot.paths import data_dir


def shipped(name):
    """An instance of the paper set and its best-known plan."""
    folder = data_dir() / "paper"
    return load_instance(folder / "instances" / f"{name}.json"), load_plan(folder / "best" / f"{name}.json")


def tiny_instance(seed, policy="moving", customers=3, doors=False):
    """Sparse one-way links, zero times, windows and tight limits, in half seconds."""
    chance = random.Random(seed)
    stops = chance.randint(2, 4)

    def maybe(value):
        return chance.choice([None, value])

    def times(rows, columns, missing):
        cells = [math.inf if chance.random() < missing else max(0, chance.randint(-3, 16)) / 2 for _ in range(99)]
        return np.reshape(cells[: rows * columns], (rows, columns))

    def customer(number):
        return Customer(
            f"c{number}",
            weight=chance.randint(1, 9) / 2,
            earliest=chance.choice([0, 0, 9]),
            deadline=maybe(chance.randint(2, 14)),
            robot_service=chance.choice([0, 0, 1]),
            door_stop=maybe(chance.randrange(stops)) if doors else None,
        )

    truck_time = times(stops, stops, 0.25)
    np.fill_diagonal(truck_time, 0)
    limits = (maybe(7), maybe(4), maybe(10), chance.choice([0, 1]), maybe(24), chance.random() < 0.3)
    return Instance(
        fleet=Fleet(chance.randint(1, 2), chance.randint(1, 2), *limits),
        costs=Costs(1, chance.choice([0, 0.4]), chance.choice([0.05, 1]), 2, chance.choice([0, 5])),
        stops=tuple(Stop(f"s{number}") for number in range(stops)),
        customers=tuple(customer(number) for number in range(customers)),
        truck_time=truck_time,
        robot_out=times(stops, customers, 0.1),
        robot_back=times(customers, stops, 0.1),
        policy=policy,
    )


def brute_force(instance):
    """The least (unserved, cost) under the policy 'moving', trying every split, path, sortie and start."""
    everyone = range(len(instance.customers))
    groups = (group for size in everyone for group in itertools.combinations(everyone, size + 1))
    cheapest = {(): 0} | {group: _cheapest_route(instance, group) for group in groups}
    outcomes = []
    for owners in itertools.product(range(-1, instance.fleet.trucks), repeat=len(everyone)):
        loads = [tuple(c for c in everyone if owners[c] == truck) for truck in range(instance.fleet.trucks)]
        outcomes.append((owners.count(-1), sum(cheapest[load] for load in loads)))
    return min(outcome for outcome in outcomes if outcome[1] < math.inf)


def _over(value, limit):
    return value == math.inf or (limit is not None and value > limit)


def _cheapest_route(instance, group):
    fleet, best = instance.fleet, math.inf
    weights = [instance.customers[c].weight for c in group]
    if _over(sum(weights), fleet.capacity) or _over(max(weights), fleet.robot_payload):
        return best
    starts = np.arange(0, 9.5, 0.5) if fleet.late_start else [0]
    others = range(1, len(instance.stops))
    for middle in (path for size in range(len(others) + 1) for path in itertools.permutations(others, size)):
        path = (0, *middle, 0)
        for spans in itertools.product(itertools.combinations(range(len(path)), 2), repeat=len(group)):
            if all(sum(i <= leg < j for i, j in spans) <= fleet.robots_per_truck for leg in range(len(path))):
                trips = dict(zip(group, spans, strict=True))
                best = min(best, *(_route_cost(instance, path, trips, start) for start in starts))
    return best


def _route_cost(instance, path, trips, start):
    fleet, costs = instance.fleet, instance.costs
    leaves, driving, walking, late = [start], 0, 0, 0
    for here in range(1, len(path)):
        drive = instance.truck_time[path[here - 1], path[here]]
        driving += drive
        ready = leaves[-1] + drive + (fleet.stop_time if path[here] else 0)
        for number, (launch, rejoin) in trips.items():
            if rejoin == here:
                customer = instance.customers[number]
                out, back = instance.robot_out[path[launch], number], instance.robot_back[number, path[here]]
                if _over(out + back, fleet.robot_range):
                    return math.inf
                served = max(leaves[launch] + out, customer.earliest)
                late += 0 if customer.deadline is None else max(0, served - customer.deadline)
                walking += out + back
                ready = max(ready, served + customer.robot_service + back)
        if _over(ready, fleet.shift):
            return math.inf
        leaves.append(ready)
    truck = costs.truck_driving * driving + costs.truck_standing * (leaves[-1] - start - driving)
    return costs.truck_fixed + truck + costs.robot_driving * walking + costs.lateness * late
