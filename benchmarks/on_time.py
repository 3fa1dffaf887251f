"""What an on-time target costs, against padding all times alike.

    python -m benchmarks.on_time [--iterations N] [--seeds N]

Padding is given every advantage: a whole search for each factor, and the cheapest factor that meets the target.
Both are judged on random days that the search did not see.
"""

import argparse
from dataclasses import replace
from statistics import mean

from trbot.delays import OnTimeTarget, replay, solve_on_time
from trbot.demo import demo_scenario
from trbot.model import Instance, Plan, make_schedule
from trbot.scenario import Day, Scenario, money_of, prepare
from trbot.scenario.clock import HOUR
from trbot.solver import solve

FACTORS = (1, 1.03, 1.06, 1.1, 1.15, 1.25, 1.4)
TARGETS = (0.95, 0.99)
ORDERS = 100


def with_windows(town: str) -> Scenario:
    """A part of the demo day with a one-hour window for every order, so that punctuality has a price."""
    demo = demo_scenario(town)
    opens = [demo.settings.start + (0.5 + number % 4 * 0.75) * HOUR for number in range(ORDERS)]
    orders = [replace(order, earliest=at, deadline=at + HOUR) for order, at in zip(demo.orders, opens, strict=False)]
    return replace(demo, orders=orders, stop_demand=(), settings=replace(demo.settings, trucks=6, paid_h=0))


def padded(instance: Instance, factor: float) -> Instance:
    """The instance with every leg, walk, handling and service longer by this factor."""
    fleet, links = instance.fleet, (1, 1, factor)
    longer = {
        name: factor * getattr(fleet, name) for name in ("stop_time", "launch_time", "rejoin_time", "reload_time")
    }
    longer |= {"robot_pace": factor * fleet.robot_pace, "robot_range": factor * (fleet.robot_range or 0)}
    return replace(
        instance,
        fleet=replace(fleet, **longer),
        customers=tuple(
            replace(c, robot_service=factor * c.robot_service, driver_service=factor * c.driver_service)
            for c in instance.customers
        ),
        truck_time=factor * instance.truck_time,
        walk_out=instance.walk_out * links,
        walk_between=instance.walk_between * links,
        same_door_service=factor * (instance.same_door_service or 0),
    )


def outcome(day: Day, plan: Plan) -> tuple[float, float]:
    """The plan's money at the true times, and its on-time share; no share if it leaves an order out."""
    on_time = 0 if plan.unserved else replay(day.instance, plan, seed=1).on_time
    return money_of(day, make_schedule(day.instance, plan)).total, on_time


def main() -> None:
    """Print a row for each town and target, with means over the seeds."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=20_000)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    print("| town | target | no target | padded | trbot |\n|---|---|---|---|---|")
    for town in ("helsinki", "suburb"):
        day = prepare(with_windows(town))
        runs = [{"iterations": options.iterations, "seed": seed, "workers": 1} for seed in range(options.seeds)]
        paddings = [[outcome(day, solve(padded(day.instance, f), **run).plan) for f in FACTORS] for run in runs]
        for target in TARGETS:
            best = [min(tried, key=lambda found: (max(0, target - found[1]), found[0])) for tried in paddings]
            ours = [outcome(day, solve_on_time(day.instance, OnTimeTarget(target), **run).plan) for run in runs]
            cells = (
                f"{mean(cost for cost, _ in found):.2f} at {mean(share for _, share in found):.1%}"
                for found in ([tried[0] for tried in paddings], best, ours)
            )
            print(f"| {town} | {target:.0%} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
