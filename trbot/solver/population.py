"""Many short searches, each from a cross of two earlier results. One long search rarely leaves its trucks' paths."""

from dataclasses import dataclass, replace

import numpy as np

from trbot.solver.kernel.records import NONE, PASS
from trbot.solver.neighbours import Indices
from trbot.solver.relaxation import draw_slant
from trbot.solver.solution import EventRoute, Solution
from trbot.solver.workers import SearchJob, Workers

_MOST_MEMBERS = 16
_NEWCOMERS = 0.2  # of the later searches start afresh
_SLANTED_FOUNDERS, _SLANTED_CHILDREN = 0.6, 0.25
_ALIKE = 0.1  # of their legs differ, at most


@dataclass(frozen=True)
class _Member:
    job: SearchJob
    draft: Solution
    traits: Indices


def breed(team: Workers, jobs: list[SearchJob], length: float, until: float) -> SearchJob:
    """Searches of `length` iterations found a population, and shorter ones improve it. Returns the best's job."""
    searches = team.expected_iterations * (until - team.spent) / length
    size = team.workers * round(min(max(searches * 0.35, 4), _MOST_MEMBERS) / team.workers + 0.01)
    size = max(size, team.workers)
    population: list[_Member] = []
    founded = 0
    while team.spent < until or not population:
        if founded < size or team.random.random() < _NEWCOMERS:
            wave = [jobs[(founded + worker) % len(jobs)] for worker in range(team.workers)]
            wave = [replace(job, tours=()) if job.trucks == team.task.trucks and founded else job for job in wave]
            founded, iterations, slanted = founded + team.workers, length, _SLANTED_FOUNDERS
        else:
            wave = [_child(team, population, jobs[0].hot) for _ in range(team.workers)]
            iterations, slanted = length / 2, _SLANTED_CHILDREN
        wave = [replace(job, slant=draw_slant(team) if team.random.random() < slanted else None) for job in wave]
        end = min(until, team.spent + iterations * team.workers / team.expected_iterations)
        for job, outcome in zip(wave, team.run(wave, end), strict=True):
            _admit(population, _Member(job, outcome.best, _traits(team, outcome.best)), size)
    return replace(population[0].job, tours=population[0].draft.tours, slant=None)


def _child(team: Workers, population: list[_Member], hot: float) -> SearchJob:
    """The better a member, the likelier a parent."""
    one, two = (population[int(team.random.integers(len(population), size=2).min())] for _ in range(2))
    heat = hot * 0.2 * 2 ** team.random.uniform(-1, 1)
    if one is two or len(two.draft.tours) < 2:
        return replace(one.job, tours=one.draft.tours, hot=heat * 2)
    return replace(one.job, tours=_cross(team, one.draft.tours, two.draft.tours, one.job.trucks), hot=heat)


def _cross(
    team: Workers, hosts: tuple[EventRoute, ...], donors: tuple[EventRoute, ...], trucks: int
) -> tuple[EventRoute, ...]:
    """Some neighbouring donors replace the hosts that they overlap most."""
    owner = np.full(len(team.task.instance.customers), NONE)
    for number, tour in enumerate(donors):
        owner[tour.customers] = number
    centre = team.random.choice(team.task.members)
    near = [number for number in dict.fromkeys(owner[team.task.neighbours[centre]].tolist()) if number != NONE]
    chosen = near[: team.random.integers(1, len(donors) // 2 + 1)][:trucks]
    moved = np.append(np.isin(owner, chosen), [False, False])  # the last two for events with no customer
    kept = sorted(hosts, key=lambda tour: -moved[tour.customers].mean())
    dropped = len(chosen) - (len(hosts) < trucks and team.random.random() < 0.3)
    return (*(donors[number] for number in chosen), *(_without(tour, moved) for tour in kept[max(0, dropped) :]))


def _without(tour: EventRoute, gone: np.ndarray) -> EventRoute:
    steps = tour.steps.copy()
    idle = gone[steps["customer"]]
    steps["kind"][idle], steps["customer"][idle] = PASS, NONE
    return EventRoute(steps)


def _traits(team: Workers, draft: Solution) -> Indices:
    """The legs that the trucks drive, each way alike."""
    stops = (
        np.concatenate([np.zeros(1, np.int64), *(tour.steps["stop"] for tour in draft.tours)]) % team.task.problem.home
    )
    here, there = stops[:-1], stops[1:]
    return np.unique((np.minimum(here, there) * team.task.problem.home + np.maximum(here, there))[here != there])


def _admit(population: list[_Member], new: _Member, size: int) -> None:
    """Keep the best, in order; of two that are alike, only the better."""
    alike = [member for member in population if _are_alike(member, new)]
    if all(new.draft.rank < member.draft.rank for member in alike):
        others = [member for member in population if not any(member is other for other in alike)]
        population[:] = sorted([*others, new], key=lambda member: member.draft.rank)[:size]


def _are_alike(one: _Member, two: _Member) -> bool:
    a, b = set(one.traits.tolist()), set(two.traits.tolist())
    return len(one.draft.tours) == len(two.draft.tours) and len(a ^ b) <= _ALIKE * len(a | b)
