"""The search's settings. They follow from what an instance allows, and were chosen on the benchmarks."""

from typing import Any

import numpy as np

from trbot.model import Costs
from trbot.solver.kernel import shakes
from trbot.solver.kernel.records import Tuning, new_records


def make_tuning(costs: Costs, robots: int, sparse: bool, customers: int) -> Any:
    tuning = new_records(Tuning, 1)[0]
    tuning.ruin_size = 8 if robots and customers > 50 else 12
    tuning.longest_string = 10
    tuning.split_string_share = 0.3
    tuning.same_route_chance = 0.5 if robots else 0.1
    tuning.patience = 200
    tuning.blink = 0.02
    tuning.thrift = 0.3 * costs.truck_standing + (0.02 * min(costs.lateness, costs.truck_driving) if robots else 0)
    tuning.anchor_share = 0.2
    tuning.ripple_share = 0.3
    tuning.new_stops = 5
    tuning.new_stop_share = 0.5
    tuning.near_customers = 16
    tuning.longest_flight = 8
    tuning.trials = 6
    tuning.clear_cut_chance = 0.7
    tuning.follow_up_size = 0.4
    tuning.packing = 2 if sparse else 0
    return tuning


def make_shake_odds(robots: int, sparse: bool) -> Any:
    odds = np.zeros(len(shakes.SHAKES))
    odds[[shakes.STRINGS, shakes.NEAREST, shakes.ANY, shakes.ROUTE]] = 10, 3, 1, 0.6 if sparse else 0.2
    odds[[shakes.SWAP, shakes.REVERSE, shakes.MOVE_STRETCH]] = 1, 1, 1
    if robots:
        odds[[shakes.STAYS, shakes.OPEN_STOP, shakes.MOVE_STAY]] = 1, 1, 2
    if sparse:
        odds[[shakes.OPEN_STOP, shakes.REROUTE]] = 0, 8
    return np.cumsum(odds) / odds.sum()
