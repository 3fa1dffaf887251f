"""A relaxation is the problem with some prices cut and the capacity loosened, for the first part of a short search.

The best plan often drops a truck or a detour at the cost of long sorties, lateness or a tight load. Every plan on the
way there is dear, so a search at the true prices does not get there.
"""

import numpy as np

from trbot.solver.kernel.records import Problem
from trbot.solver.problem import Task
from trbot.solver.solution import Solution
from trbot.solver.workers import Workers

_MOST_ROBOT_CUT, _MOST_LATENESS_CUT = 5, 15
_PROHIBITIVE = 20  # times a truck's price for the same time
_DEAR_LATENESS = 4  # likewise
_OVERLOAD_CHANCE, _MOST_OVERLOAD = 0.75, 1.4


def lateness_markup(task: Task) -> float:
    """How many times dearer lateness is than a truck's time, where that is to forbid it; otherwise 1."""
    ratio = _lateness_ratio(task)
    return ratio if ratio > _PROHIBITIVE else 1.0


def soft_cost(task: Task, solution: Solution) -> float:
    """The cost with forbidden lateness at a truck's price: a little of it says only that the search was short."""
    return solution.cost - solution.lateness * (1 - 1 / lateness_markup(task))


def _lateness_ratio(task: Task) -> float:
    """The highest price of lateness over that of a truck's time; 0 if a truck's time is free."""
    dearest = max(task.fleets["lateness_price"].max(), task.customers["lateness_price"].max())
    truck_price = (task.fleets["standing_price"] + task.fleets["driving_price"]).max()
    return float(dearest / truck_price) if truck_price > 0 else 0.0


def with_cheaper_lateness(task: Task, cut: float) -> Problem:
    """The task's problem, in arrays of its own, with every price of lateness divided by `cut`."""
    fleets, customers = task.fleets.copy(), task.customers.copy()
    fleets["lateness_price"] /= cut
    fleets["least_lateness_price"] /= cut
    customers["lateness_price"] /= cut
    return task.problem._replace(fleets=fleets, customers=customers)


def with_everyone_optional(task: Task, skip_cost: float) -> Problem:
    """The task's problem, in which leaving a customer out costs at most this."""
    customers = task.customers.copy()
    customers["skip_cost"] = np.minimum(customers["skip_cost"], skip_cost)
    return task.problem._replace(customers=customers, has_optional=True)


def rising_lateness(task: Task, first: float, steps: int) -> tuple[Problem, ...]:
    """The task's problem with lateness at `first` times a truck's price, then ever dearer; none if it is so cheap.

    On a long route each delay is paid for by everyone who is late after it, which freezes the order of the stops.
    """
    ratio = _lateness_ratio(task)
    if ratio <= first or np.isinf(task.customers["deadline"]).all():
        return ()
    ratios = np.geomspace(first, min(ratio, _DEAR_LATENESS), steps, endpoint=False)
    return tuple(with_cheaper_lateness(task, ratio / each) for each in ratios)


def draw_relaxation(workers: Workers) -> Problem:
    """The task's problem, relaxed by amounts drawn at random."""
    task, random = workers.task, workers.random
    robot_cut = _MOST_ROBOT_CUT ** random.uniform(0.3, 1)
    relaxed = with_cheaper_lateness(task, _MOST_LATENESS_CUT ** random.uniform(0.3, 1))
    fleets = np.asarray(relaxed.fleets)
    fleets["robot_price"] /= robot_cut
    weight = sum(task.customers["weight"].tolist())
    if np.isinf(fleets["capacity"]).all() or weight == 0 or fleets["reloads"].any():
        return relaxed
    if random.random() > _OVERLOAD_CHANCE:
        return relaxed
    fleets["free_load"], fleets["twin"] = fleets["capacity"], np.arange(len(fleets))
    fleets["capacity"] *= _MOST_OVERLOAD
    routes_cost = workers.best.cost - workers.best.skip_cost
    price = routes_cost / weight * 2 ** random.uniform(-1, 0.5)
    return relaxed._replace(overload_price=price, most_load=relaxed.most_load * _MOST_OVERLOAD)
