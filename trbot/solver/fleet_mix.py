"""How many of the trucks carry robots, where the fleet also has vehicles with fewer or none.

A first plan opens the trucks that are cheapest for one customer. Robots pay only by saving whole trucks, so no small
change brings the robot trucks in.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from trbot.solver.parameters import for_first_plan
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import Solution
from trbot.solver.workers import Workers

_FEWEST_ITERATIONS = 20  # for each customer
_ROBOT_TRUCKS_ONLY, _MIXES, _FOLLOW_UPS = 0.03, 0.1, 0.08  # of the budget
_SHARES = (1, 2 / 3, 1 / 3)  # of the trucks in a plan for robot trucks alone


def has_mixes_to_race(workers: Workers) -> bool:
    """Whether the fleets differ in their robots, and there is time to try several mixes."""
    task = workers.task
    robots = task.fleets["robots"][task.fleet_limits > 0]
    return robots.min() < robots.max() and workers.expected_iterations >= _FEWEST_ITERATIONS * len(task.members)


def race_mixes(workers: Workers, job: SearchJob) -> None:
    """Give the job's plan, and plans with a few counts of robot trucks, a short search each."""
    task = workers.task
    has_robots = task.fleets["robots"] == task.fleets["robots"][task.fleet_limits > 0].max()
    alone = replace(job, routes=(), fleet_limits=task.fleet_limits * has_robots, variant=for_first_plan(task.problem))
    results = workers.run([alone] * workers.count, workers.spent + _ROBOT_TRUCKS_ONLY)
    best = min((result.best for result in results), key=lambda solution: solution.rank)
    routes, jobs = sorted(best.routes, key=lambda route: -len(route.customers)), [job]
    for count in sorted({math.ceil(len(routes) * share) for share in _SHARES} - {0}):
        kept = tuple(routes[:count])
        in_use = np.bincount([route.fleet for route in kept], minlength=len(has_robots))
        jobs.append(replace(job, routes=kept, fleet_limits=np.where(has_robots, in_use, task.fleet_limits)))
    raced = [result.best for result in workers.run(jobs, workers.spent + _MIXES)]
    mixes = sorted((mix for mix in raced if _robot_trucks(mix, has_robots)), key=lambda mix: mix.rank)
    if follow_ups := _follow_ups(job, mixes, has_robots):
        workers.run(follow_ups * max(1, workers.count // len(follow_ups)), workers.spent + _FOLLOW_UPS)


def _follow_ups(job: SearchJob, mixes: list[Solution], has_robots: NDArray[np.bool_]) -> list[SearchJob]:
    """The best mix without its smallest other vehicle, and the next with fewer robot trucks.

    A tight mix is slow to settle, and the race for the number of trucks may drop a robot truck as the smallest route.
    """
    if not mixes:
        return []
    best, *rivals = mixes
    starts = [mix.routes for mix in rivals if _robot_trucks(mix, has_robots) < _robot_trucks(best, has_robots)][:1]
    if others := [route for route in best.routes if not has_robots[route.fleet]]:
        smallest = min(others, key=lambda route: len(route.customers))
        starts.append(tuple(route for route in best.routes if route is not smallest))
    return [replace(job, routes=routes, trucks=len(routes)) for routes in starts]


def _robot_trucks(solution: Solution, has_robots: NDArray[np.bool_]) -> int:
    return int(has_robots[[route.fleet for route in solution.routes]].sum())
