"""How many trucks to use. With wages and windows no small change drops or adds a truck, so each count is tried."""

from dataclasses import replace

import numpy as np

from trbot.solver.kernel.records import PASS
from trbot.solver.solution import EventRoute, Solution
from trbot.solver.workers import SearchJob, Workers

_PROBE, _RACE_ENDS, _PLAY_OFF = 0.04, 0.35, 0.25  # of the budget
_MOST_IN_PLAY_OFF = 5  # trucks; a larger plan needs the time more than it needs the answer


def race_fleets(team: Workers, job: SearchJob, first: Solution) -> list[SearchJob]:
    """Give neighbouring truck counts a short search each. Returns jobs for the best count and any close rival."""
    drafts = {len(first.tours): first}
    step = max(1, len(first.tours) // 8)
    while team.spent < _RACE_ENDS:
        leader = min(drafts, key=lambda trucks: drafts[trucks].rank)
        counts = _untried(drafts, leader, step, team.task.trucks)
        if not counts and step == 1:
            break
        counts = (counts * team.workers)[: max(len(counts), team.workers)]
        tours = drafts[leader].tours
        jobs = [replace(job, tours=_spread(tours, trucks), trucks=trucks) for trucks in counts]
        for trucks, outcome in zip(counts, team.run(jobs, team.spent + _PROBE), strict=True):
            if trucks not in drafts or outcome.best.rank < drafts[trucks].rank:
                drafts[trucks] = outcome.best
        if min(drafts, key=lambda trucks: drafts[trucks].rank) == leader:
            step = max(1, step // 2)
    leader, *others = sorted(drafts, key=lambda trucks: drafts[trucks].rank)
    rivals = [trucks for trucks in others if _is_close(drafts[trucks], drafts[leader])][:1]
    return [replace(job, tours=drafts[trucks].tours, trucks=trucks) for trucks in [leader, *rivals]]


def play_off(team: Workers, jobs: list[SearchJob]) -> list[SearchJob]:
    """A longer search for the leader and its rival. Both stay in if the tighter fleet is only just behind."""
    if len(jobs) == 1 or len(jobs[0].tours) > _MOST_IN_PLAY_OFF:
        return jobs[:1]
    drafts = [outcome.best for outcome in team.run(jobs, team.spent + _PLAY_OFF)]
    (job, winner), (other, loser) = sorted(zip(jobs, drafts, strict=True), key=lambda pair: pair[1].rank)
    finalists = [replace(job, tours=winner.tours), replace(other, tours=loser.tours)]
    is_tighter = len(loser.tours) < len(winner.tours) and loser.unserved == winner.unserved
    return finalists if is_tighter and loser.cost <= winner.cost * (1 + 0.5 / len(winner.tours) ** 2) else finalists[:1]


def _untried(drafts: dict[int, Solution], leader: int, step: int, most: int) -> list[int]:
    """Two counts at most. Greedy plans have too many trucks far more often than too few."""
    fewer = [leader - step, leader - 2 * step] if leader - step not in drafts else []
    wanted = [*fewer, leader + step] if len(drafts) > 1 or leader <= 2 else [leader - step, leader + step]
    return [trucks for trucks in wanted if 1 <= trucks <= most and trucks not in drafts][:2]


def _is_close(rival: Solution, leader: Solution) -> bool:
    """A tight fleet gains more from a longer search than a roomy one, and the more so the fewer the trucks."""
    trucks, fewer = len(leader.tours), len(leader.tours) - len(rival.tours)
    if fewer <= 0:
        return fewer < 0 and rival.unserved == leader.unserved and rival.cost <= leader.cost * 1.03
    margin = max(0.5 / trucks, 12 / trucks**3 if fewer == 1 else 0)
    return rival.unserved <= leader.unserved + 3 and rival.cost <= leader.cost * (1 + margin)


def _spread(tours: tuple[EventRoute, ...], trucks: int) -> tuple[EventRoute, ...]:
    """Split the dearest tours until every truck has one: no single customer would pay for another truck."""
    spread = sorted(tours, key=lambda tour: tour.cost * (len(tour.customers) > 1))
    while spread and len(spread) < trucks and len(spread[-1].customers) > 1:
        tour = spread.pop()
        customers = tour.customers
        chosen = np.isin(tour.steps["customer"], customers[np.arange(len(customers)) * 8 // len(customers) % 2 == 0])
        shared = (tour.steps["kind"] == PASS) | (tour.steps["customer"] < 0)
        spread[:0] = [EventRoute(tour.steps[chosen | shared]), EventRoute(tour.steps[~chosen])]
    return tuple(spread)
