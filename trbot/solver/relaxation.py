"""A relaxation is the problem with some prices cut and the capacity loosened, for the first part of a short search.

The best plan often drops a truck or a detour at the cost of long sorties, lateness or a tight load. Every plan on the
way there is dear, so a search at the true prices does not get there.
"""

import numpy as np

from trbot.solver.kernel.records import Problem
from trbot.solver.workers import Workers

_MOST_ROBOT_CUT, _MOST_LATENESS_CUT = 5, 15
_OVERLOAD_CHANCE, _MOST_OVERLOAD = 0.75, 1.4


def draw_relaxation(workers: Workers) -> Problem:
    """The task's problem, relaxed by amounts drawn at random."""
    task, random = workers.task, workers.random
    fleets, customers = task.fleets.copy(), task.customers.copy()
    fleets["robot_price"] /= _MOST_ROBOT_CUT ** random.uniform(0.3, 1)
    lateness_cut = _MOST_LATENESS_CUT ** random.uniform(0.3, 1)
    fleets["lateness_price"] /= lateness_cut
    fleets["least_lateness_price"] /= lateness_cut
    customers["lateness_price"] /= lateness_cut
    relaxed = task.problem._replace(fleets=fleets, customers=customers)
    weight = sum(customers["weight"].tolist())
    if np.isinf(fleets["capacity"]).all() or weight == 0 or fleets["reloads"].any():
        return relaxed
    if random.random() > _OVERLOAD_CHANCE:
        return relaxed
    fleets["free_load"], fleets["twin"] = fleets["capacity"], np.arange(len(fleets))
    fleets["capacity"] *= _MOST_OVERLOAD
    routes_cost = workers.best.cost - workers.best.skip_cost
    return relaxed._replace(overload_price=routes_cost / weight * 2 ** random.uniform(-1, 0.5))
