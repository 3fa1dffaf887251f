"""A slant is the problem with some prices cut and the capacity loosened, for the first part of a short search.

The best plan often drops a truck or a detour at the cost of much walking, lateness or a tight load. Every plan on the
way there is dear, so a search at the true prices does not get there.
"""

import math

from trbot.solver.kernel.records import Problem
from trbot.solver.workers import Workers

_MOST_ROBOT_CUT, _MOST_LATENESS_CUT = 5, 15
_OVERLOAD_CHANCE, _MOST_OVERLOAD = 0.75, 1.4


def draw_slant(team: Workers) -> Problem:
    problem, random = team.task.problem, team.random
    slant = problem._replace(
        robot_price=problem.robot_price / _MOST_ROBOT_CUT ** random.uniform(0.3, 1),
        lateness_price=problem.lateness_price / _MOST_LATENESS_CUT ** random.uniform(0.3, 1),
    )
    weight = sum(customer.weight for customer in team.task.instance.customers)
    if math.isinf(problem.capacity) or weight == 0 or random.random() > _OVERLOAD_CHANCE:
        return slant
    return slant._replace(
        capacity=problem.capacity * _MOST_OVERLOAD,
        free_load=problem.capacity,
        load_price=team.best.cost / weight * 2 ** random.uniform(-1, 0.5),
    )
