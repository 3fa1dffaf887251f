"""Several plans of one or two long routes cool side by side, and copies of the better ones replace the worst.

Such a route settles the order of its stops while it is still hot, and its cost by then foretells its cost in the end.
So most of the time goes to that phase, and few plans go further. (Hukushima and Iba, 2003: population annealing.)
"""

import math
from dataclasses import dataclass, replace
from itertools import cycle, islice

from trbot.solver.kernel.records import MOVING
from trbot.solver.relaxation import rising_lateness
from trbot.solver.restarts import useful_length
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import Solution
from trbot.solver.workers import Workers

_MOST_ROUTES, _FEWEST_ON_A_ROUTE = 2, 25
_FEWEST_PLANS = 6
_ROUNDS, _ENDS = 24, 0.95  # the latter of the budget
_SHRINKING, _TWO_COUNTS = 0.85, 0.7  # of the rounds: until each worker has one plan; until one truck count may win
_REPLACED = 4  # one plan in so many, each round
_CHEAPEST_LATENESS, _LATENESS_STEPS = 0.04, 16  # the first in times a truck's price
_RISING = 0.35  # of the fall in temperature, over which lateness comes to its price
_STILL_TO_GAIN = 0.08  # of a hot plan's cost


@dataclass(frozen=True)
class _RoundResult:
    job: SearchJob  # goes on from where the round ended
    best: Solution


def suits_population_cooling(workers: Workers, job: SearchJob) -> bool:
    """Whether the job has one long route with deadlines, or two under `moving`, and there is time for several plans."""
    problem, routes = workers.task.problem, len(job.routes)
    if problem.sparse or not problem.most_robots or len(job.members) < _FEWEST_ON_A_ROUTE * routes:
        return False
    if routes == 1:
        fits = bool(rising_lateness(workers.task, _CHEAPEST_LATENESS, 1))
    else:
        fits = routes == _MOST_ROUTES and problem.policy == MOVING
    return fits and _plans_at_first(workers, job) >= _FEWEST_PLANS


def cool_population(workers: Workers, jobs: list[SearchJob]) -> SearchJob:
    """Cool plans with these jobs' truck counts, with lateness at first nearly free. Returns the winner's job."""
    began, plans, hot, cold = workers.spent, _plans_at_first(workers, jobs[0]), jobs[0].hot, jobs[0].cold
    easier = rising_lateness(workers.task, _CHEAPEST_LATENESS, _LATENESS_STEPS)
    unreported = workers.on_task(workers.task)
    population = _first_population(jobs, _size(workers, plans, 0))
    for number in range(_ROUNDS):
        if workers.spent >= 1:
            break
        first, middle, last = (((number + part) / _ROUNDS) ** 2 for part in (0, 0.5, 1))
        step = int(_LATENESS_STEPS * middle / _RISING)
        variant = easier[step] if step < len(easier) else None
        heat = hot * (cold / hot) ** first, hot * (cold / hot) ** last
        results = (unreported if variant else workers).run(
            [replace(job, hot=heat[0], cold=heat[1], variant=variant) for job in population],
            began + (_ENDS - began) * (number + 1) / _ROUNDS,
        )
        standings = [
            _RoundResult(replace(job, routes=result.last.routes), result.best)
            for job, result in zip(population, results, strict=True)
        ]
        # Lateness that is cheap counts twice, as it is about to get dearer.
        standings.sort(key=lambda each: (each.best.unserved, each.best.cost + (each.best.lateness if variant else 0)))
        leader = workers.complete(standings[0].best.routes)
        hopeful = {
            each.job.trucks for each in standings if _may_beat(each, leader) and number + 1 < _ROUNDS * _TWO_COUNTS
        }
        population = next_population([each.job for each in standings], hopeful, _size(workers, plans, number + 1))
    routes = workers.best.routes
    return replace(population[0], routes=routes, trucks=max(population[0].trucks, len(routes)))


def next_population(ranked: list[SearchJob], hopeful: set[int], size: int) -> list[SearchJob]:
    """The plans that go on, the best first, of which there are two truck counts at most.

    A tight fleet looks worse than it is while it is hot. So it keeps half the places for as long as its count is among
    the `hopeful`, and the roomy one keeps one.
    """
    fewest = min(job.trucks for job in ranked)
    tight, roomy = [job for job in ranked if job.trucks == fewest], [job for job in ranked if job.trucks > fewest]
    places = sum(job.trucks == fewest for job in _selected(ranked, size))
    if fewest in hopeful:
        places = max(places, size // 2)
    if roomy and roomy[0].trucks in hopeful and size > 1:
        places = min(places, size - 1)
    chosen = [*_selected(tight, places), *_selected(roomy, size - places)]
    return sorted(chosen, key=lambda job: job.trucks != ranked[0].trucks)


def _selected(ranked: list[SearchJob], size: int) -> list[SearchJob]:
    """All but the worst, and then copies of the best."""
    kept = ranked[: len(ranked) - (len(ranked) + 1) // _REPLACED]
    return list(islice(cycle(kept), size))


def _first_population(jobs: list[SearchJob], size: int) -> list[SearchJob]:
    """Results with fewer trucks vary far more, so each other count gets one plan only. A single route starts afresh."""
    starts = [replace(job, routes=job.routes if job.trucks > 1 else ()) for job in jobs]
    tight, *roomy = sorted(starts, key=lambda job: job.trucks)
    return [tight, *roomy, *[tight] * size][:size]


def _may_beat(result: _RoundResult, leader: Solution) -> bool:
    best = result.best
    return best.unserved <= leader.unserved + 2 and (best.cost - best.lateness) * (1 - _STILL_TO_GAIN) < leader.cost


def _plans_at_first(workers: Workers, job: SearchJob) -> float:
    """More time goes in equal parts to more plans and to longer rounds."""
    return 4 * math.sqrt(workers.expected_iterations * max(_ENDS - workers.spent, 0) / useful_length(job))


def _size(workers: Workers, plans: float, number: int) -> int:
    """The plans in the round of this number: ever fewer, and as many for each worker."""
    size = plans * (workers.count / plans) ** min(1, number / (_ROUNDS * _SHRINKING))
    return workers.count * max(1, round(size / workers.count))
