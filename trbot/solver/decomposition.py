"""Cutting a plan into parts that workers can improve side by side."""

import numpy as np

from trbot.solver.solution import Solution
from trbot.solver.workers import SearchJob, Workers


def split(team: Workers, job: SearchJob, draft: Solution, count: int) -> list[SearchJob]:
    """Groups of neighbouring tours of about one size, cut differently each time."""
    task, tours = team.task, draft.tours
    owner = np.full(len(task.instance.customers), len(tours))
    for number, tour in enumerate(tours):
        owner[tour.customers] = number
    near = owner[task.neighbours[:, :10]]
    ties = np.zeros((len(tours) + 1, len(tours) + 1))
    np.add.at(ties, (owner[:, None], near), 1)
    ties = (ties + ties.T)[:-1, :-1] * team.random.uniform(0.2, 1, (len(tours), len(tours)))

    sizes = np.array([len(tour.customers) for tour in tours])
    group = np.full(len(tours) + 1, count - 1)
    free = np.ones(len(tours), dtype=bool)
    for number in range(count - 1):
        wanted, size = sizes[free].sum() / (count - number), 0
        pull = team.random.random(len(tours)) * 1e-3
        while free.sum() >= count - number:
            next_one = int(np.where(free, pull, -1).argmax())
            if size and size + sizes[next_one] / 2 > wanted:
                break
            group[next_one], free[next_one] = number, False
            size, pull = size + sizes[next_one], pull + ties[next_one]

    # An unserved customer goes with their nearest served neighbour.
    home = near[np.arange(len(near)), (near < len(tours)).argmax(axis=1)]
    groups = group[home[task.members]]
    spare = np.bincount(team.random.integers(count, size=max(0, job.trucks - len(tours))), minlength=count)
    jobs = []
    for number in range(count):
        own = tuple(tour for tour, chosen in zip(tours, group, strict=False) if chosen == number)
        jobs.append(SearchJob(own, task.members[groups == number], len(own) + int(spare[number]), job.hot, job.cold))
    return jobs
