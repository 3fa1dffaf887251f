"""How a solve spends its budget. Temperatures are in units of what one customer costs."""

from collections.abc import Sequence
from dataclasses import replace

from trbot.solver.decomposition import split
from trbot.solver.fleet_size import play_off, race_fleets
from trbot.solver.population import breed
from trbot.solver.solution import EventRoute, Solution, join
from trbot.solver.workers import SearchJob, Workers

# The hot and the cold end of each stage.
_WARM_UP, _RACE, _SEARCH = (0.2, 0.01), (2.5, 0.02), (1, 0.01)
# A stop serves many robots' customers, so paths freeze sooner; soonest where a truck may not come back to a stop.
_LONG_SEARCH = {"flexible": (2.5, 0.04), "waiting": (2.5, 0.04), "moving": (6, 0.06)}
_LONG_SEARCH_FOR_DRIVERS = (0.8, 0.055)
_AFTER_BREEDING = (0.15, 0.01)

_WARM_UP_ENDS, _BREEDING_ENDS = 0.04, 0.9  # of the budget
_QUENCH_BEGINS, _QUENCH = 0.9, 8  # the last tenth of a long search ends this many times colder still
_FEWEST_BRED = 40  # searches
_FEWEST_DIVIDED = 150  # customers
_DISTRICT_ROUNDS, _RIVAL_ROUNDS = 60, 6


def search(team: Workers, start: Sequence[EventRoute]) -> Solution:
    task = team.task
    first = team.complete(start)
    if team.spent >= 1:
        return first
    job = _heated(team, SearchJob(first.tours, task.members, task.trucks), _WARM_UP)
    team.run([job] * team.workers, _WARM_UP_ENDS)
    jobs = [_heated(team, replace(job, tours=team.best.tours), _RACE)]
    if (task.problem.truck_price > 0 or task.problem.standing_price > 0) and task.trucks > 1:
        jobs = race_fleets(team, jobs[0], team.best)
    _finish(team, jobs)
    if team.best.unserved:
        team.complete(team.best.tours)
    return team.best


def _heated(team: Workers, job: SearchJob, heat: tuple[float, float]) -> SearchJob:
    best = team.best
    running = best.cost - team.task.problem.truck_price * len(best.tours)
    unit = max(running, best.cost * 1e-3, 1e-9) / max(1, len(team.task.members) - best.unserved)
    return replace(job, hot=unit * heat[0], cold=unit * heat[1])


def _finish(team: Workers, jobs: list[SearchJob]) -> None:
    """Many whole searches where there is time for them, or else one long one."""
    length = 2 * len(team.task.members) ** 2 + 300
    if team.expected_iterations * (_BREEDING_ENDS - team.spent) >= _FEWEST_BRED * length:
        job = breed(team, [_heated(team, job, _SEARCH) for job in jobs], length, _BREEDING_ENDS)
        _cool(team, _heated(team, job, _AFTER_BREEDING))
        return
    heat = _LONG_SEARCH[team.task.instance.policy] if team.task.problem.robots else _LONG_SEARCH_FOR_DRIVERS
    jobs = play_off(team, [_heated(team, job, heat) for job in jobs])
    if len(jobs) == 1:
        _cool(team, jobs[0])
    else:
        team.run(jobs * max(1, team.workers // len(jobs)), 1)


def _cool(team: Workers, job: SearchJob) -> None:
    """One long search. Workers take a district each, or else the same plan, and go on from the better one."""
    began, draft = team.spent, Solution(job.tours)
    divided = team.workers > 1 and len(job.tours) >= 4 and len(job.members) >= _FEWEST_DIVIDED
    rounds = _DISTRICT_ROUNDS if divided else _RIVAL_ROUNDS
    for number in range(rounds):
        if team.spent >= 1:
            return
        hot, cold = (_temperature(job, step / rounds) for step in (number, number + 1))
        stage = replace(job, tours=draft.tours, hot=hot, cold=cold)
        end = began + (1 - began) * (number + 1) / rounds
        if divided and len(draft.tours) > 1:
            parts = split(team, stage, draft, min(team.workers, max(2, len(draft.tours) // 2)))
            draft = join([outcome.last for outcome in team.run(parts, end, parts=True)])
        else:
            outcomes = team.run([stage] * team.workers, end)
            draft = min((outcome.last for outcome in outcomes), key=lambda last: last.rank)


def _temperature(job: SearchJob, progress: float) -> float:
    cooled, quenched = min(1, progress / _QUENCH_BEGINS), max(0, progress - _QUENCH_BEGINS) / (1 - _QUENCH_BEGINS)
    return float(job.hot * (job.cold / job.hot) ** cooled / _QUENCH**quenched)
