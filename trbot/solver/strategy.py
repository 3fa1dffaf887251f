"""How a solve spends its budget."""

from collections.abc import Sequence
from dataclasses import replace

from trbot.solver.breeding import breed
from trbot.solver.districts import split
from trbot.solver.drafts import Draft, Tour, join
from trbot.solver.fleet import race_fleets
from trbot.solver.habits import K
from trbot.solver.team import Job, Team


def search(team: Team, start: Sequence[Tour]) -> Draft:
    task = team.task
    first = team.complete(start)
    if team.spent >= 1:
        return first
    unit = _cost_per_customer(team, first)
    job = Job(first.tours, task.members, task.trucks, unit * K.get("hot0", 0.2), unit * 0.01)
    team.run([job] * team.workers, K.get("warm", 0.04))
    unit = _cost_per_customer(team, team.best)
    job = replace(job, tours=team.best.tours, hot=unit * K.get("hotp", 0.5), cold=unit * K.get("coldp", 0.02))
    trucks_cost = task.problem.truck_price > 0 or task.problem.standing_price > 0
    jobs = race_fleets(team, job, team.best) if trucks_cost and task.trucks > 1 else [job]
    unit = _cost_per_customer(team, team.best)
    jobs = [replace(job, hot=unit * K.get("hot", 1), cold=unit * K.get("cold", 0.01)) for job in jobs]
    _cool(team, _pick(team, jobs), 1)
    if team.best.unserved:
        team.complete(team.best.tours)
    return team.best


def _cost_per_customer(team: Team, draft: Draft) -> float:
    running = draft.cost - team.task.problem.truck_price * len(draft.tours)
    return max(running, draft.cost * 1e-3, 1e-9) / max(1, len(team.task.members) - draft.unserved)


def _pick(team: Team, jobs: list[Job]) -> Job:
    """Where there is time for many whole searches, run them, and go on from the best."""
    length = K.get("len", 3) * len(team.task.members) ** 2 + 300
    if team.expected_iterations * (0.9 - team.spent) >= K.get("least", 10) * length:
        job = breed(team, jobs, length, K.get("tries", 0.9))
        return replace(job, hot=job.hot * K.get("final", 0.15))
    if len(jobs) == 1:
        return jobs[0]
    outcomes = team.run(jobs, team.spent + 0.2)
    job, outcome = min(zip(jobs, outcomes, strict=True), key=lambda pair: pair[1].best.rank)
    return replace(job, tours=outcome.best.tours)


def _cool(team: Team, job: Job, until: float) -> None:
    """One long search. Workers take a district each, or else the same plan, and go on from the better one."""
    began, draft = team.spent, Draft(job.tours)
    divided = team.workers > 1 and len(job.tours) >= K.get("div", 4) and len(job.members) >= K.get("divn", 150)
    rounds = int(K.get("rounds", 60) if divided else K.get("syncs", 6))
    for number in range(rounds):
        if team.spent >= until:
            return
        hot, cold = (job.hot * (job.cold / job.hot) ** (step / rounds) for step in (number, number + 1))
        stage, end = (
            replace(job, tours=draft.tours, hot=hot, cold=cold),
            began + (until - began) * (number + 1) / rounds,
        )
        if divided and len(draft.tours) > 1:
            parts = split(team, stage, draft, min(team.workers, max(2, len(draft.tours) // 2)))
            draft = join([outcome.last for outcome in team.run(parts, end, parts=True)])
        else:
            outcomes = team.run([stage] * team.workers, end)
            draft = min((outcome.last for outcome in outcomes), key=lambda last: last.rank)
