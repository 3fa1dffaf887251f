"""How much a plan changes after one edit, and how long a move by hand takes to preview.

    python -m benchmarks.steadiness MAP_FILE [--orders N] [--edits N] [--iterations N] [--seed N] [--trucks N]

The orders are scattered over the map, with the depot at its centre. Each edit is made to the same first plan, and
hits something that the plan uses. The limits are 5% of the other orders on another truck, and 10% moved by over 15 min.
"""

import argparse
import random
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from trbot import editing
from trbot.scenario import (
    PlannedDay,
    Scenario,
    Settings,
    add_order,
    change_stop,
    plan_day,
    prepare,
    remove_order,
    scatter_orders,
)
from trbot.streets import load_town
from trbot.streets.geo import METRES_PER_DEGREE

STOP_MOVE_M = 110


def order_added(planned: PlannedDay, chance: random.Random) -> Scenario:
    """One more order, like the others."""
    (new,) = scatter_orders(planned.scenario, 1, seed=chance.randrange(2**31))
    return add_order(planned.scenario, new.point, weight_kg=new.weight_kg, earliest=new.earliest, deadline=new.deadline)


def order_removed(planned: PlannedDay, chance: random.Random) -> Scenario:
    """One order fewer."""
    return remove_order(planned.scenario, chance.choice(planned.scenario.orders).id)


def stop_moved(planned: PlannedDay, chance: random.Random) -> Scenario:
    """A stop in use, moved north or south."""
    sites = [planned.day.sites[stop] for route in planned.plan.routes for stop in route.visits]
    site = chance.choice([site for site in sites if site.kind in ("own", "suggested")] or planned.day.layout.stops)
    north = chance.choice((-1, 1)) * STOP_MOVE_M / METRES_PER_DEGREE
    return change_stop(planned.scenario, site.id, lat=site.point[0] + north)


def street_closed(planned: PlannedDay, chance: random.Random) -> Scenario:
    """A street on a truck's way, closed to trucks and robots."""
    legs = [leg for route in planned.plan.routes for leg in pairwise(route.visits) if leg[0] != leg[1]]
    points = planned.day.truck_path(*chance.choice(legs)).points
    street = planned.scenario.town.street_at(*points[len(points) // 2 - 1 :][:2].mean(axis=0))
    assert street
    return replace(planned.scenario, closures=(street.closure("both", "both"),))


EDITS = (order_added, order_removed, stop_moved, street_closed)


def measure_edits(planned: PlannedDay, count: int, chance: random.Random) -> None:
    """Print the worst of `count` edits of each kind."""
    print("| edit | changed truck | moved over 15 min | newly unserved | least on time | CPU s |\n" + "|---" * 6 + "|")
    for edit in EDITS:
        trials = []
        for _ in range(count):
            day, began = prepare(edit(planned, chance)), time.process_time()
            after = editing.plan_steadily(day, planned, iterations=3000, workers=1)
            seconds, changes = time.process_time() - began, editing.plan_changes(planned, after)
            shares = (len(part) / changes.compared for part in (changes.changed_truck, changes.moved))
            trials.append((*shares, len(after.unserved) - len(planned.unserved), -after.replay.on_time, seconds))
        trucks, times, unserved, on_time, seconds = map(max, zip(*trials, strict=True))
        name = edit.__name__.replace("_", " ")
        print(f"| {name} | {trucks:.1%} | {times:.1%} | {unserved} | {-on_time:.1%} | {seconds:.2f} |", flush=True)


def measure_moves(planned: PlannedDay, count: int, chance: random.Random) -> None:
    """Print the slowest of `count` previews of each kind."""
    ids, trucks = [order.id for order in planned.scenario.orders], editing.trucks_of(planned.scenario)
    first = next(truck for truck in trucks if editing.truck_card(planned, truck).stops)
    stops = range(len(editing.truck_card(planned, first).stops))
    moves: dict[str, Callable[[], editing.Preview]] = {
        "an order to a truck": lambda: editing.move_to_truck(planned, chance.sample(ids, 1), chance.choice(trucks)),
        "ten orders to a truck": lambda: editing.move_to_truck(planned, chance.sample(ids, 10), chance.choice(trucks)),
        "to the driver": lambda: editing.give_to(planned, chance.sample(ids, 1), "driver"),
        "to a robot": lambda: editing.give_to(planned, chance.sample(ids, 1), "robot"),
        "left out": lambda: editing.leave_out(planned, chance.sample(ids, 1)),
        "a stop reordered": lambda: editing.move_stop(planned, first, chance.choice(stops), chance.choice(stops)),
    }
    print("\n| move | refused | slowest, CPU s |\n" + "|---" * 3 + "|")
    for name, move in moves.items():
        refused, slowest = 0, 0.0
        for _ in range(count):
            began = time.process_time()
            refused += bool(move().refusal)
            slowest = max(slowest, time.process_time() - began)
        print(f"| {name} | {refused} of {count} | {slowest:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("map_file")
    for name, default in (("orders", 200), ("edits", 8), ("iterations", 10_000), ("seed", 0), ("trucks", 5)):
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    town = load_town(given.map_file)
    scenario = Scenario(town, town.bounds.centre, settings=Settings(trucks=given.trucks))
    scenario = replace(scenario, orders=scatter_orders(scenario, given.orders, seed=given.seed))
    planned = plan_day(scenario, iterations=given.iterations, seed=given.seed, workers=1)
    served = len(planned.schedule.deliveries)
    print(f"{served} orders on {len(planned.plan.routes)} trucks, {planned.replay.on_time:.1%} on time\n", flush=True)
    measure_moves(planned, given.edits, random.Random(given.seed))
    print()
    measure_edits(planned, given.edits, random.Random(given.seed))


if __name__ == "__main__":
    main()
