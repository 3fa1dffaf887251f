"""Many short searches, each from a crossover of two earlier results.

One long search rarely leaves the paths that its trucks first took.
"""

from dataclasses import dataclass, replace

import numpy as np

from trbot.solver.kernel.records import NONE
from trbot.solver.neighbours import Indices
from trbot.solver.relaxation import draw_relaxation
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import EventRoute, Solution, keep_customers
from trbot.solver.workers import Workers

_MOST_MEMBERS = 16
_NEWCOMERS = 0.2  # of the later searches start afresh
_RELAXED_FOUNDERS, _RELAXED_CHILDREN = 0.6, 0.25
_ALIKE = 0.1  # of their legs differ, at most


@dataclass(frozen=True)
class _Member:
    job: SearchJob
    solution: Solution
    legs: Indices


def evolve(workers: Workers, jobs: list[SearchJob], length: float, until: float) -> SearchJob:
    """Searches of `length` iterations found a population, and shorter ones improve it. Returns the best's job."""
    searches = workers.expected_iterations * (until - workers.spent) / length
    size = workers.count * round(min(max(searches * 0.35, 4), _MOST_MEMBERS) / workers.count + 0.01)
    size = max(size, workers.count)
    population: list[_Member] = []
    founded = 0
    while workers.spent < until or not population:
        if founded < size or workers.random.random() < _NEWCOMERS:
            wave = [jobs[(founded + worker) % len(jobs)] for worker in range(workers.count)]
            wave = [replace(job, routes=()) if job.trucks == workers.task.trucks and founded else job for job in wave]
            founded, iterations, relaxed = founded + workers.count, length, _RELAXED_FOUNDERS
        else:
            wave = [_child(workers, population, jobs[0].hot) for _ in range(workers.count)]
            iterations, relaxed = length / 2, _RELAXED_CHILDREN
        wave = [
            replace(job, relaxation=draw_relaxation(workers) if workers.random.random() < relaxed else None)
            for job in wave
        ]
        end = min(until, workers.spent + iterations * workers.count / workers.expected_iterations)
        for job, result in zip(wave, workers.run(wave, end), strict=True):
            _admit(population, _Member(job, result.best, _driven_legs(workers, result.best)), size)
    return replace(population[0].job, routes=population[0].solution.routes, relaxation=None)


def _child(workers: Workers, population: list[_Member], hot: float) -> SearchJob:
    """The better a member, the likelier a parent."""
    one, two = (population[int(workers.random.integers(len(population), size=2).min())] for _ in range(2))
    heat = hot * 0.2 * 2 ** workers.random.uniform(-1, 1)
    if one is two or len(two.solution.routes) < 2:
        return replace(one.job, routes=one.solution.routes, hot=heat * 2)
    return replace(
        one.job, routes=_crossover(workers, one.solution.routes, two.solution.routes, one.job.trucks), hot=heat
    )


def _crossover(
    workers: Workers, hosts: tuple[EventRoute, ...], donors: tuple[EventRoute, ...], trucks: int
) -> tuple[EventRoute, ...]:
    """Some neighbouring donors replace the hosts that they overlap most."""
    owner = np.full(len(workers.task.instance.customers), NONE)
    for number, route in enumerate(donors):
        owner[route.customers] = number
    centre = workers.random.choice(workers.task.members)
    near = [number for number in dict.fromkeys(owner[workers.task.neighbours[centre]].tolist()) if number != NONE]
    chosen = near[: workers.random.integers(1, len(donors) // 2 + 1)][:trucks]
    moved = np.isin(owner, chosen)
    kept = sorted(hosts, key=lambda route: -moved[route.customers].mean())
    dropped = len(chosen) - (len(hosts) < trucks and workers.random.random() < 0.3)
    return (
        *(donors[number] for number in chosen),
        *(keep_customers(route, ~moved) for route in kept[max(0, dropped) :]),
    )


def _driven_legs(workers: Workers, solution: Solution) -> Indices:
    """The legs that the trucks drive, each way alike."""
    task, size = workers.task, len(workers.task.stops)
    stops = task.stops[np.concatenate([np.zeros(1, np.int64), *(route.steps["stop"] for route in solution.routes)])]
    here, there = stops[:-1], stops[1:]
    return np.unique((np.minimum(here, there) * size + np.maximum(here, there))[here != there])


def _admit(population: list[_Member], new: _Member, size: int) -> None:
    """Keep the best, in order; of two that are alike, only the better."""
    alike = [member for member in population if _are_alike(member, new)]
    if all(new.solution.rank < member.solution.rank for member in alike):
        others = [member for member in population if not any(member is other for other in alike)]
        population[:] = sorted([*others, new], key=lambda member: member.solution.rank)[:size]


def _are_alike(one: _Member, two: _Member) -> bool:
    a, b = set(one.legs.tolist()), set(two.legs.tolist())
    return len(one.solution.routes) == len(two.solution.routes) and len(a ^ b) <= _ALIKE * len(a | b)
