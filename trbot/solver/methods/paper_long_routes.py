"""Launches and rejoins for routes far longer than the paper's, on which the search in `paper_trips` takes too long."""

import math

import numpy as np

from trbot.solver.methods.paper_paths import Indices
from trbot.solver.methods.paper_trips import TripTables


def shortest_trips(tables: TripTables, visits: Indices, share: Indices) -> list[tuple[int, int, int]]:
    """Each (customer, launch, rejoin) so that one robot travels least; none if its customers do not fit.

    It serves them in the order in which the truck passes their nearest stops.
    """
    stops = list(visits)
    on_board, steps = np.zeros(len(stops)), []  # by visit: the least travel after which the robot is back there
    for customer in sorted(share, key=lambda customer: tables.robot_out[customer, stops].argmin()):
        travel = tables.robot_out[customer, stops, None] + tables.robot_back[customer, stops]
        before = np.minimum.accumulate(on_board)
        total = np.where(np.triu(travel < tables.robot_range, 1), before[:, None] + travel, math.inf)
        on_board = total.min(axis=0)
        steps.append((customer, on_board, total.argmin(axis=0)))
    if math.isinf(on_board.min()):
        return []
    trips, launch = [], len(stops) - 1
    for customer, on_board, launches in reversed(steps):
        rejoin = int(on_board[: launch + 1].argmin())
        launch = int(launches[rejoin])
        trips.append((customer, launch, rejoin))
    return trips[::-1]
