"""How a solve spends its budget. Temperatures are in units of what one customer costs."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trbot.solver.cooling import cool, cool_in_sections, cool_with_rising_lateness, suits_rising_lateness
from trbot.solver.fleet_mix import has_mixes_to_race, race_mixes
from trbot.solver.fleet_size import is_worth_racing, play_off, race_truck_counts
from trbot.solver.parameters import LARGE_DAY
from trbot.solver.population import evolve
from trbot.solver.population_cooling import cool_population, suits_population_cooling
from trbot.solver.problem import Task
from trbot.solver.relaxation import lateness_markup, with_everyone_optional
from trbot.solver.restarts import race_restarts, suits_restarts
from trbot.solver.search_state import SearchJob
from trbot.solver.sections import suits_sections
from trbot.solver.solution import EventRoute, Solution
from trbot.solver.workers import Workers

# The hot and the cold end of each stage.
_WARM_UP, _RACE, _SEARCH = (0.2, 0.01), (2.5, 0.02), (1, 0.01)
# A stop serves many robots' customers, so paths freeze sooner; soonest where a truck may not come back to a stop.
_LONG_SEARCH = {"flexible": (2.5, 0.04), "waiting": (2.5, 0.04), "moving": (6, 0.06)}
_LONG_SEARCH_FOR_DRIVERS = (0.8, 0.055)
_USUAL_SHARE = 0.7  # of the driving is between stops, on the days that those temperatures suit
_HEAT_PER_ROBOT = 1.5  # bounds the hot end of a long search
_SECTIONS = (1.2, 0.09)
_WITH_RISING_LATENESS = {"flexible": (1.8, 0.05), "moving": (1.8, 0.1)}
_MIXES = (0.5, 0.02)
_MAKING_ROOM = (0.5, 0.05)
_RESTART_COLD = 0.1
_POPULATION, _POPULATION_HEAT = (1.8, 0.08), 0.45  # the latter bounds its hot end, as a share of a long search's
_AFTER_EVOLUTION = (0.15, 0.01)

_WARM_UP_ENDS, _EVOLUTION_ENDS = 0.04, 0.9  # of the budget
_FEWEST_IN_EVOLUTION = 40  # searches
_FEWEST_OVERLOADED = 100  # customers
_ROOM_ENDS, _ROOM_ITERATIONS = 0.7, 12  # of the budget; for each customer and worker
_SKIP_COST = 8  # while making room, in what a customer costs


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
    if not start and workers.spent < 1 and has_mixes_to_race(workers):
        race_mixes(workers, _heated(workers, replace(job, routes=workers.best.routes), _MIXES))
    if _is_overloaded(workers):
        _make_room(workers)
    jobs = [_heated(workers, replace(job, routes=workers.best.routes), _RACE)]
    if is_worth_racing(task) and not _is_overloaded(workers):
        jobs = race_truck_counts(workers, jobs[0], workers.best, past_the_best=suits_rising_lateness(workers))
    _finish(workers, jobs)
    if workers.best.unserved:
        workers.complete(workers.best.routes)
    return workers.best


def _is_overloaded(workers: Workers) -> bool:
    """Whether a plan of some size has every truck out, and still leaves customers out or is far too late."""
    task, best = workers.task, workers.best
    lateness = best.lateness if lateness_markup(task) > 1 else 0
    is_full = len(task.members) >= _FEWEST_OVERLOADED and len(best.routes) >= task.trucks
    return is_full and (best.unserved > 0 or lateness > best.cost / 2)


def _make_room(workers: Workers) -> None:
    """Shorten the routes while customers may be left out at a price: serving them at any lateness fills every gap."""
    task, best = workers.task, workers.best
    each = sum(route.cost - route.penalty for route in best.routes) / len(task.members)
    job = replace(
        workers.whole_job(best.routes),
        relaxation=with_everyone_optional(task, each * _SKIP_COST),
        hot=max(each, 1e-9) * _MAKING_ROOM[0],
        cold=max(each, 1e-9) * _MAKING_ROOM[1],
    )
    share = _ROOM_ITERATIONS * len(task.members) * workers.count / max(workers.expected_iterations, 1)
    workers.run([job] * workers.count, min(workers.spent + share, _ROOM_ENDS))


def _heated(workers: Workers, job: SearchJob, heat: tuple[float, float], typical: Solution | None = None) -> SearchJob:
    """The job with these temperatures, in units of a customer's running cost in `typical`, or in the best solution."""
    solution, fleets = typical or workers.best, workers.task.fleets
    total = sum(route.cost for route in solution.routes)
    running = total - sum(fleets[route.fleet].fixed_price for route in solution.routes)
    served = max(1, sum(len(route.customers) for route in solution.routes))
    hot = cold = max(running, total * 1e-3, 1e-9) / served
    if 0 < solution.lateness < running and lateness_markup(workers.task) > 1:
        # Lateness that cannot be avoided must not keep the search too hot to see the money.
        cold = (running - solution.lateness) / served
        hot = math.sqrt(hot * cold)
    return replace(job, hot=hot * heat[0], cold=cold * heat[1])


def _finish(workers: Workers, jobs: list[SearchJob]) -> None:
    """Many whole searches where there is time for them, or else one long one."""
    task, heat = workers.task, _long_search_heat(workers.task, workers.best)
    if suits_sections(task, workers.best):
        cool_in_sections(workers, _heated(workers, jobs[0], (min(heat[0], _SECTIONS[0]), _SECTIONS[1])))
        return
    if suits_population_cooling(workers, jobs[0]):
        heat = min(heat[0] * _POPULATION_HEAT, _POPULATION[0]), _POPULATION[1]
        job = cool_population(workers, [_heated(workers, job, heat) for job in jobs])
        cool(workers, _heated(workers, job, _AFTER_EVOLUTION))
        return
    if suits_restarts(workers, jobs[0]):
        job = race_restarts(workers, [_heated(workers, job, (heat[0], _RESTART_COLD)) for job in jobs])
        cool(workers, _heated(workers, job, _AFTER_EVOLUTION))
        return
    length = 2 * len(workers.task.members) ** 2 + 300
    if workers.expected_iterations * (_EVOLUTION_ENDS - workers.spent) >= _FEWEST_IN_EVOLUTION * length:
        job = evolve(workers, [_heated(workers, job, _SEARCH) for job in jobs], length, _EVOLUTION_ENDS)
        cool(workers, _heated(workers, job, _AFTER_EVOLUTION))
        return
    jobs, untried = play_off(workers, [_heated(workers, job, heat) for job in jobs])
    if len(jobs) == 1 and suits_rising_lateness(workers):
        job = _heated(workers, jobs[0], _WITH_RISING_LATENESS[task.instance.policy])
        cool_with_rising_lateness(workers, job, untried or job)
    elif len(jobs) == 1:
        cool(workers, jobs[0])
    else:
        workers.run(jobs * max(1, workers.count // len(jobs)), 1)


def _long_search_heat(task: Task, solution: Solution) -> tuple[float, float]:
    if not task.problem.most_robots:
        # The drives from and to the depot count in a customer's cost, but few moves change them.
        share = _share_between_stops(task, solution) if len(task.members) >= LARGE_DAY else 1
        scale = min(max((share / _USUAL_SHARE) ** 2, 0.5), 1)
        return _LONG_SEARCH_FOR_DRIVERS[0] * scale, _LONG_SEARCH_FOR_DRIVERS[1] * scale
    hot, cold = _LONG_SEARCH[task.instance.policy]
    return min(hot, _HEAT_PER_ROBOT * task.problem.most_robots), cold


def _share_between_stops(task: Task, solution: Solution) -> float:
    """Of all driving, the share that is neither a route's first leg nor its last."""
    driving, inner, total = np.asarray(task.problem.legs)["driving"], 0.0, 0.0
    for route in solution.routes:
        stops = route.steps["stop"]
        legs = driving[task.fleets[route.fleet].roads + stops[:-1], stops[1:]]
        inner, total = inner + legs[1:-1].sum(), total + legs.sum()
    return inner / total if total > 0 else 1
