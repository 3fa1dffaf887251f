"""The search's parameters. They follow from what an instance allows, and were chosen on the benchmarks."""

from typing import Any

import numpy as np

from trbot.model import Instance
from trbot.solver.kernel import shakes
from trbot.solver.kernel.records import FLEXIBLE, WAITING, Parameters, Problem, new_records

LARGE_DAY = 500  # customers
_LONG_ROUTE = 30  # customers
_MANY_CUSTOMERS = 30  # from here on, speed gains more than exact prices do


def make_parameters(instance: Instance, problem: Problem) -> Any:
    """The `Parameters` for this problem, whose own are not read."""
    parameters, robots, prices = new_records(Parameters, 1)[0], problem.most_robots, instance.prices()
    kerb_limit = problem.has_kerb_limit
    parameters.ruin_size = 8 if robots and len(instance.customers) > 50 and not kerb_limit else 12
    parameters.longest_string = 10
    parameters.split_string_share = 0.3
    parameters.same_route_chance = 0.5 if robots else 0.1
    parameters.patience = 200
    parameters.blink = 0.02
    haste = 0.02 * min(prices.lateness, prices.truck_driving) if robots else 0
    parameters.time_weight = (0.5 if robots == 1 else 0.3) * prices.truck_standing + haste
    parameters.anchor_share = 0.2
    parameters.reorder_share = 0.6 if kerb_limit else 0.3
    parameters.new_stops = 5
    parameters.new_stop_share = 0.25 if kerb_limit else 0.5
    parameters.near_customers = 40 if problem.has_optional else 16
    parameters.longest_sortie = 4 if kerb_limit else 8
    parameters.shortlist_size = 6
    parameters.clear_cut_chance = 0.7
    parameters.follow_up_size = 0.4
    parameters.packing = 2 if problem.sparse else 0
    parameters.heavy_first = 0.1 if len({fleet.capacity for fleet in instance.fleets}) > 1 else 0
    parameters.upgrade_share = 0.3
    parameters.carrier_share = 0.15 if robots and (problem.has_rounds or problem.has_trips) else 0
    parameters.eager_share = 0.4
    parameters.builds_by_area = robots > 0 and len(instance.customers) >= LARGE_DAY
    parameters.checks_late = len(instance.customers) >= _MANY_CUSTOMERS
    parameters.make_way_chance = 0.8
    if _stops_at_doors(problem):
        parameters.ruin_size, parameters.new_stops, parameters.anchor_share = 10, 1, 0.1
    # Optional customers who are tried again already make each iteration larger.
    if _has_long_timed_routes(problem) and not problem.has_optional:
        parameters.ruin_size = parameters.longest_string = 20
    return parameters


def for_first_plan(problem: Problem) -> Problem | None:
    """The problem with trucks that wait for their robots, where a greedy plan is better for it.

    A robot that may wait only so long at a kerb fixes the times of the stops between its launch and its rejoin, and
    shuts later customers out of them.
    """
    is_better = problem.policy == FLEXIBLE and problem.most_robots > 0 and problem.has_kerb_limit
    return problem._replace(policy=WAITING) if is_better else None


def for_many_late(problem: Problem) -> Problem:
    """While many are late, few prices are exact. On a large day, a short shortlist then prunes the scan instead."""
    if len(np.asarray(problem.customers)) < LARGE_DAY:
        return problem
    parameters = np.array([problem.parameters])[0]
    parameters["shortlist_size"] = 3
    return problem._replace(parameters=parameters, often_bounded=True)


def with_path_shakes_only(problem: Problem) -> Problem:
    """The problem with only those neighbourhoods that reverse or move a stretch of a route."""
    odds = np.zeros(len(shakes.SHAKES))
    odds[[shakes.REVERSE, shakes.MOVE_STRETCH]] = 0.75, 0.25
    return problem._replace(shake_odds=np.cumsum(odds))


def make_shake_odds(problem: Problem) -> Any:
    """The cumulative odds of the neighbourhoods in `shakes.SHAKES`."""
    odds = np.zeros(len(shakes.SHAKES))
    odds[[shakes.STRINGS, shakes.NEAREST, shakes.ANY, shakes.ROUTE]] = 10, 3, 1, 0.6 if problem.sparse else 0.2
    odds[[shakes.SWAP, shakes.REVERSE, shakes.MOVE_STRETCH]] = 1, 1, 1
    if len(np.asarray(problem.customers)) >= LARGE_DAY:
        odds[shakes.ANY] = 0.1
    if problem.most_robots:
        odds[[shakes.STAYS, shakes.OPEN_STOP, shakes.MOVE_STAY]] = 1, 1, 2
    if problem.most_robots == 1 and not problem.sparse:
        odds[[shakes.REVERSE, shakes.MOVE_STRETCH]] = 5, 4
    if _stops_at_doors(problem):
        odds[[shakes.ANY, shakes.ROUTE, shakes.OPEN_STOP, shakes.MOVE_STAY, shakes.SWAP]] = 0.1, 0.05, 0.3, 0.3, 2
    if problem.has_rounds:
        odds[[shakes.STAYS, shakes.OPEN_STOP, shakes.MOVE_PARKING]] = 2, 1, 3
    if problem.sparse:
        odds[[shakes.OPEN_STOP, shakes.REROUTE]] = 0, 8
    if problem.fleet_count > 1:
        odds[[shakes.CHANGE_FLEET, shakes.SPLIT_ROUTE]] = 0.6, 0.3
    if np.asarray(problem.fleets)["reloads"].any():
        odds[[shakes.ADD_RELOAD, shakes.DROP_RELOAD]] = 0.6, 0.3
    cumulative = np.cumsum(odds)
    return cumulative / cumulative[-1]


def _stops_at_doors(problem: Problem) -> bool:
    """Whether, on a large day with one robot to a truck, most customers have a stop of their own. Others seldom pay."""
    doors = np.asarray(problem.customers)["door"]
    return problem.most_robots == 1 and len(doors) >= 200 and len(np.unique(doors)) > 0.9 * len(doors)


def _has_long_timed_routes(problem: Problem) -> bool:
    """Whether, on a large day for drivers alone, windows make each truck cross the town. Short strings cannot move."""
    customers = np.asarray(problem.customers)
    if problem.most_robots or problem.has_rounds or len(customers) < LARGE_DAY or not customers["earliest"].any():
        return False
    return bool(problem.most_load >= _LONG_ROUTE * customers["weight"].mean())
