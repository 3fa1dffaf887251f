"""How a solve spends its budget."""

from collections.abc import Sequence
from dataclasses import replace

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
    """Where there is time for several whole searches, run them, and go on from the best."""
    customers = len(team.task.members)
    length = K.get("len", 10) * customers**2 + 300
    share = K.get("tries", 0.8) - team.spent
    waves = int(team.expected_iterations * share / length / team.workers)
    if waves == 0 and len(jobs) == 1:
        return jobs[0]
    until = team.spent + (share if waves else 0.2)
    count = max(len(jobs), min(max(waves, 1), 200) * team.workers)
    tries = [jobs[number % len(jobs)] for number in range(count)]
    if waves:
        tries = [
            replace(job, tours=()) if number >= len(jobs) and job.trucks == team.task.trucks else job
            for number, job in enumerate(tries)
        ]
    outcomes = team.run(tries, until)
    job, outcome = min(zip(tries, outcomes, strict=True), key=lambda pair: pair[1].best.rank)
    return replace(job, tours=outcome.best.tours, hot=job.hot * (K.get("reheat", 0.3) if waves else 1))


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
