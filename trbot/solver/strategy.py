"""How a solve spends its budget. Temperatures are in units of what one customer costs."""

import math
from collections.abc import Sequence
from dataclasses import replace

from trbot.solver.decomposition import split
from trbot.solver.fleet_size import is_worth_racing, play_off, race_truck_counts
from trbot.solver.population import evolve
from trbot.solver.relaxation import lateness_markup
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import EventRoute, Solution, join
from trbot.solver.workers import Workers

# The hot and the cold end of each stage.
_WARM_UP, _RACE, _SEARCH = (0.2, 0.01), (2.5, 0.02), (1, 0.01)
# A stop serves many robots' customers, so paths freeze sooner; soonest where a truck may not come back to a stop.
_LONG_SEARCH = {"flexible": (2.5, 0.04), "waiting": (2.5, 0.04), "moving": (6, 0.06)}
_LONG_SEARCH_FOR_DRIVERS = (0.8, 0.055)
_AFTER_EVOLUTION = (0.15, 0.01)

_WARM_UP_ENDS, _EVOLUTION_ENDS = 0.04, 0.9  # of the budget
_QUENCH_BEGINS, _QUENCH = 0.9, 8  # the last tenth of a long search ends this many times colder still
_FEWEST_IN_EVOLUTION = 40  # searches
_FEWEST_DIVIDED = 150  # customers
_PART_ROUNDS, _RIVAL_ROUNDS = 60, 6


def search(workers: Workers, start: Sequence[EventRoute]) -> Solution:
    """Spend the workers' budget, beginning with the routes of `start`, and return the best solution found."""
    task = workers.task
    first = workers.complete(start)
    if task.problem.has_optional and not start:
        # No single optional customer pays for a truck, so the search begins with all of them served.
        first = workers.complete(start, serve_optional=True)
    if workers.spent >= 1:
        return first
    job = _heated(workers, workers.whole_job(first.routes), _WARM_UP, first)
    workers.run([job] * workers.count, _WARM_UP_ENDS)
    jobs = [_heated(workers, replace(job, routes=workers.best.routes), _RACE)]
    if is_worth_racing(task):
        jobs = race_truck_counts(workers, jobs[0], workers.best)
    _finish(workers, jobs)
    if workers.best.unserved:
        workers.complete(workers.best.routes)
    return workers.best


def _heated(workers: Workers, job: SearchJob, heat: tuple[float, float], typical: Solution | None = None) -> SearchJob:
    """The job with these temperatures, in units of a customer's running cost in `typical`, or in the best solution."""
    solution, fleets = typical or workers.best, workers.task.fleets
    total = sum(route.cost for route in solution.routes)
    running = total - sum(fleets[route.fleet].fixed_price for route in solution.routes)
    served = max(1, sum(len(route.customers) for route in solution.routes))
    hot = cold = max(running, total * 1e-3, 1e-9) / served
    penalty = sum(route.penalty for route in solution.routes)
    if 0 < penalty < running and lateness_markup(workers.task) > 1:
        # Lateness that cannot be avoided must not keep the search too hot to see the money.
        cold = (running - penalty) / served
        hot = math.sqrt(hot * cold)
    return replace(job, hot=hot * heat[0], cold=cold * heat[1])


def _finish(workers: Workers, jobs: list[SearchJob]) -> None:
    """Many whole searches where there is time for them, or else one long one."""
    length = 2 * len(workers.task.members) ** 2 + 300
    if workers.expected_iterations * (_EVOLUTION_ENDS - workers.spent) >= _FEWEST_IN_EVOLUTION * length:
        job = evolve(workers, [_heated(workers, job, _SEARCH) for job in jobs], length, _EVOLUTION_ENDS)
        _cool(workers, _heated(workers, job, _AFTER_EVOLUTION))
        return
    heat = _LONG_SEARCH[workers.task.instance.policy] if workers.task.problem.most_robots else _LONG_SEARCH_FOR_DRIVERS
    jobs = play_off(workers, [_heated(workers, job, heat) for job in jobs])
    if len(jobs) == 1:
        _cool(workers, jobs[0])
    else:
        workers.run(jobs * max(1, workers.count // len(jobs)), 1)


def _cool(workers: Workers, job: SearchJob) -> None:
    """One long search. Workers take a part each, or else the same plan, and go on from the better one."""
    began, solution = workers.spent, Solution(job.routes)
    divided = workers.count > 1 and len(job.routes) >= 4 and len(job.members) >= _FEWEST_DIVIDED
    rounds = _PART_ROUNDS if divided else _RIVAL_ROUNDS
    for number in range(rounds):
        if workers.spent >= 1:
            return
        hot, cold = (_temperature(job, step / rounds) for step in (number, number + 1))
        stage = replace(job, routes=solution.routes, hot=hot, cold=cold)
        end = began + (1 - began) * (number + 1) / rounds
        if divided and len(solution.routes) > 1:
            parts = split(workers, stage, solution, min(workers.count, max(2, len(solution.routes) // 2)))
            solution = join([result.last for result in workers.run(parts, end, parts=True)])
        else:
            results = workers.run([stage] * workers.count, end)
            solution = min((result.last for result in results), key=lambda last: last.rank)


def _temperature(job: SearchJob, progress: float) -> float:
    cooled, quenched = min(1, progress / _QUENCH_BEGINS), max(0, progress - _QUENCH_BEGINS) / (1 - _QUENCH_BEGINS)
    return float(job.hot * (job.cold / job.hot) ** cooled / _QUENCH**quenched)
