"""Tiny instances with a random mix of all the rules, and random plans that the plain model finds valid."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np

from trbot.errors import RuleError
from trbot.model import Break, Costs, Customer, Fleet, Handover, Instance, Route, Stop
from trbot.model.assemble import assemble_plan, number_robots

STOPS = CUSTOMERS = 3


def mixed_instance(seed):
    rng = random.Random(seed)

    def some(**values):
        return {name: value for name, value in values.items() if rng.random() < 0.3}

    def times(rows, columns, missing):
        cells = [np.inf if rng.random() < missing else max(0, rng.randint(-1, 12)) for _ in range(rows * columns)]
        return np.reshape(cells, (rows, columns))

    def links(pairs):
        return [(a, b, rng.choice([0, 1, 4])) for a, b in pairs if rng.random() < 0.4]

    def fleet():
        limits = some(capacity=5, volume=3, carry=4, shift=45, longest=30, robot_payload=4, robot_range=14)
        hours = some(opens=3, late_start=True, paid=25, driver_break=Break(4, 6, 12), stop_time=2, reload_time=3)
        robots = some(robot_parcels=2, robot_pace=1.5, robot_wait=2, launch_time=2, rejoin_time=1)
        own = some(depot=1, reloads=1, costs=Costs(2, 1, 0.5, 1, 4), truck_time=times(STOPS, STOPS, 0.2))
        return Fleet(1, rng.randint(0, 2), **limits, **hours, **robots, **own)

    def customer(number):
        hours = some(earliest=rng.randint(1, 15), deadline=rng.randint(3, 20), latest=25, closed=((5, 13),), release=7)
        others = some(lateness=5, skip_cost=rng.randint(5, 30), fleets=(0,), volume=2, robot_service=3)
        door = rng.choice([None, 1, 2])
        return Customer(f"c{number}", rng.randint(1, 3), door_stop=door, driver_service=3, **hours, **others)

    return Instance(
        fleet(),
        Costs(1, rng.choice([0, 0.5, 1]), 0.25, 2, rng.choice([0, 5])),
        tuple(Stop(f"s{number}") for number in range(STOPS)),
        tuple(customer(number) for number in range(CUSTOMERS)),
        times(STOPS, STOPS, 0.15),
        times(STOPS, CUSTOMERS, 0.5),
        times(CUSTOMERS, STOPS, 0.5),
        policy=rng.choice(["flexible", "moving", "waiting"]),
        other_fleets=(fleet(),) if rng.random() < 0.3 else (),
        walk_out=links((stop, number) for stop in range(STOPS) for number in range(CUSTOMERS)),
        walk_between=links(combinations(range(CUSTOMERS), 2)),
        robot_between=links(combinations(range(CUSTOMERS), 2)),
        **some(same_door_service=1),
    )


def random_plans(instance, tries, seed=0):
    """Those of so many random plans that keep the rules."""
    rng = random.Random(seed)
    for _ in range(tries):
        loads = [[] for _ in instance.fleets]
        for number in rng.sample(range(CUSTOMERS), rng.choice([1, 2, 3, 3, 3])):
            rng.choice(loads).append(number)
        try:
            yield assemble_plan(instance, [_random_route(instance, *load, rng) for load in enumerate(loads)])
        except RuleError:
            continue


def _random_route(instance, fleet_index, customers, rng):
    fleet = instance.fleets[fleet_index]
    visits = (fleet.depot, *rng.choices(range(STOPS), k=rng.randint(0, 4)), fleet.depot)
    trips, handovers = [], []
    for number in customers:
        if not fleet.robots_per_truck or rng.random() < 0.5:
            handovers.append(Handover(number, rng.randrange(len(visits))))
        elif trips and fleet.robot_parcels > 1 and rng.random() < 0.5:
            trips[-1][0].append(number)
        else:
            trips.append(([number], *sorted(rng.sample(range(len(visits)), 2))))
    route = Route(visits, number_robots(trips), tuple(handovers), fleet.opens, fleet_index)
    at_depot = [visit for visit in range(1, len(visits) - 1) if visits[visit] == fleet.depot]
    if fleet.reloads and at_depot:
        route = replace(route, reloads=tuple(rng.sample(at_depot, rng.randint(0, 1))))
    if fleet.driver_break:
        route = replace(route, break_visit=rng.choice([None, *range(len(visits))]))
    return replace(route, start=route.start + rng.choice([0, rng.randint(0, 12)])) if fleet.late_start else route
