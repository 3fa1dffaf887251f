"""Cutting a plan into parts that workers can improve side by side."""

from dataclasses import replace

import numpy as np

from trbot.solver.neighbours import Indices
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import EventRoute, Solution
from trbot.solver.workers import Workers


def split(workers: Workers, job: SearchJob, solution: Solution, count: int) -> list[SearchJob]:
    """Groups of neighbouring routes of about one size, cut differently each time."""
    task, routes = workers.task, solution.routes
    owner = np.full(len(task.instance.customers), len(routes))
    for number, route in enumerate(routes):
        owner[route.customers] = number
    near = owner[task.neighbours[:, :10]]
    ties = np.zeros((len(routes) + 1, len(routes) + 1))
    np.add.at(ties, (owner[:, None], near), 1)
    ties = (ties + ties.T)[:-1, :-1] * workers.random.uniform(0.2, 1, (len(routes), len(routes)))

    sizes = np.array([len(route.customers) for route in routes])
    group = np.full(len(routes) + 1, count - 1)
    free = np.ones(len(routes), dtype=bool)
    for number in range(count - 1):
        wanted, size = sizes[free].sum() / (count - number), 0
        pull = workers.random.random(len(routes)) * 1e-3
        while free.sum() >= count - number:
            next_one = int(np.where(free, pull, -1).argmax())
            if size and size + sizes[next_one] / 2 > wanted:
                break
            group[next_one], free[next_one] = number, False
            size, pull = size + sizes[next_one], pull + ties[next_one]

    # An unserved customer goes with their nearest served neighbour.
    home = near[np.arange(len(near)), (near < len(routes)).argmax(axis=1)]
    groups = group[home[task.members]]
    spare = np.bincount(workers.random.integers(count, size=max(0, job.trucks - len(routes))), minlength=count)
    spare_by_fleet = _share_spare_trucks(workers, job, routes, count)
    jobs = []
    for number in range(count):
        own = tuple(route for route, chosen in zip(routes, group, strict=False) if chosen == number)
        limits = _in_use(job, own) + spare_by_fleet[number]
        members = task.members[groups == number]
        jobs.append(
            replace(job, routes=own, members=members, trucks=len(own) + int(spare[number]), fleet_limits=limits)
        )
    return jobs


def _in_use(job: SearchJob, routes: tuple[EventRoute, ...]) -> Indices:
    return np.bincount([route.fleet for route in routes], minlength=len(job.fleet_limits))


def _share_spare_trucks(workers: Workers, job: SearchJob, routes: tuple[EventRoute, ...], count: int) -> Indices:
    """By part and fleet, the idle trucks that it may use. A lone fleet is limited by each part's number of routes."""
    spare = np.maximum(0, job.fleet_limits - _in_use(job, routes))
    if len(spare) == 1:
        return np.tile(spare, (count, 1))
    return workers.random.multinomial(spare, np.full(count, 1 / count)).T
