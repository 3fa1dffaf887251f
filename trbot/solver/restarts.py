"""Several whole searches for a plan of one long route, of which the best go on.

Such a route settles the order of its stops early, for better or worse, and two plans have no routes to swap.
"""

import math
from dataclasses import dataclass, replace

from trbot.solver.relaxation import soft_cost
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import Solution
from trbot.solver.splicing import splice
from trbot.solver.workers import Workers

_FEWEST_CUSTOMERS = 25
_FEWEST_RESTARTS, _ENOUGH_RESTARTS = 4, 8  # beyond enough, more time also makes each of them longer
_MOST_DONORS = 20
_TIGHT_MARGIN = 1.25  # a short search may leave the fleet that is best in the end this far behind


@dataclass(frozen=True)
class _Stage:
    ends: float  # of the budget
    heat: float  # its hot end, as a share of a long search's


# Heat that upsets a route does no harm, as its better stretches are spliced in.
_FIRST, _LATER = _Stage(0.55, 0.7), (_Stage(0.8, 0.35), _Stage(0.96, 0.21))


@dataclass(frozen=True)
class _Entrant:
    job: SearchJob
    solution: Solution
    last: Solution  # where its search ended: worse as a whole, but perhaps better in places


def suits_restarts(workers: Workers, job: SearchJob) -> bool:
    """Whether the job has one long route with robots, and the budget has room for several searches."""
    problem = workers.task.problem
    if problem.sparse or not problem.most_robots or len(job.routes) != 1:
        return False
    return len(job.members) >= _FEWEST_CUSTOMERS and _affordable(workers, job) >= _FEWEST_RESTARTS


def race_restarts(workers: Workers, jobs: list[SearchJob]) -> SearchJob:
    """Search afresh with these truck counts, and reheat ever fewer of the best results. Returns the winner's job.

    The jobs have the hot end of a long search.
    """
    affordable, hot = _affordable(workers, jobs[0]), jobs[0].hot
    waves = math.ceil(min(affordable, math.sqrt(affordable * _ENOUGH_RESTARTS)) / workers.count)
    entrants: list[_Entrant] = []
    for left in range(waves, 0, -1):
        wave = [
            replace(job, routes=job.routes if job.trucks > 1 else (), hot=job.hot * _FIRST.heat)
            for job in _next_wave(workers, jobs, entrants)
        ]
        entrants += _run(workers, wave, workers.spent + (_FIRST.ends - workers.spent) / left)
        if workers.spent >= 1:
            break
    entrants, donors = _ranked(workers, entrants, []), [each.solution for each in entrants]
    for stage, waves_left in zip(_LATER, (math.ceil(waves / 3), 1), strict=True):
        best = entrants[: waves_left * workers.count]
        reheated = [replace(each.job, routes=each.solution.routes, hot=hot * stage.heat) for each in best]
        entrants = _run(workers, reheated, stage.ends)
        donors = [*(each.last for each in entrants), *donors]
        entrants = _ranked(workers, entrants, donors)
    return replace(entrants[0].job, routes=entrants[0].solution.routes)


def useful_length(job: SearchJob) -> float:
    """The iterations that one whole search of long routes needs."""
    size = len(job.members)
    return 4 * size**2 * max(1, size / 100)


def _ranked(workers: Workers, entrants: list[_Entrant], donors: list[Solution]) -> list[_Entrant]:
    """The best first, with the better stretches of the others spliced into it."""
    best, *others = sorted(entrants, key=lambda each: each.solution.rank)
    spliced = splice(workers, best.solution, [*(each.solution for each in others), *donors][:_MOST_DONORS])
    return [replace(best, solution=spliced), *others]


def _affordable(workers: Workers, job: SearchJob) -> float:
    """How many searches of a useful length the first stage has room for."""
    return workers.expected_iterations * (_FIRST.ends - workers.spent) / useful_length(job)


def _next_wave(workers: Workers, jobs: list[SearchJob], entrants: list[_Entrant]) -> list[SearchJob]:
    """Results with fewer trucks vary far more, so that count gets the searches for as long as it has a chance."""
    tight, roomy = min(jobs, key=lambda job: job.trucks), max(jobs, key=lambda job: job.trucks)
    costs: dict[int, list[tuple[int, float]]] = {tight.trucks: [], roomy.trucks: []}
    for each in entrants:
        costs[each.job.trucks].append((each.solution.unserved, soft_cost(workers.task, each.solution)))
    if not costs[roomy.trucks]:
        return [roomy, *[tight] * (workers.count - 1)]
    unserved, cost = min(costs[roomy.trucks])
    tries = costs[tight.trucks]
    has_chance = not tries or min(tries) <= (unserved, cost * (1 + (_TIGHT_MARGIN - 1) * 2 / len(tries)))
    return [tight if has_chance else roomy] * workers.count


def _run(workers: Workers, jobs: list[SearchJob], until: float) -> list[_Entrant]:
    results = workers.run(jobs, until)
    return [_Entrant(job, result.best, result.last) for job, result in zip(jobs, results, strict=True)]
