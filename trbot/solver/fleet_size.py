"""How many trucks to use. With wages and windows no small change drops or adds a truck, so each count is tried."""

from dataclasses import replace

import numpy as np

from trbot.solver.problem import Task
from trbot.solver.relaxation import lateness_markup, soft_cost, with_cheaper_lateness
from trbot.solver.search_state import SearchJob
from trbot.solver.solution import EventRoute, Solution, keep_customers
from trbot.solver.workers import Workers

_PROBE, _RACE_ENDS, _PLAY_OFF = 0.04, 0.35, 0.25  # of the budget
_MOST_IN_PLAY_OFF = 5  # trucks; a larger plan needs the time more than it needs the answer
_SOFT_LATENESS = 3  # times a truck's price: what lateness that is forbidden costs while a tight fleet finds its feet
_MOSTLY_FIXED = 0.88  # of a plan's cost
_LEAST_MARGIN = 0.08  # of the leader's cost, that a tighter fleet may make up in a long search
_ROOMY_TRIAL, _TIGHT_TRIAL = 0.08, 0.4  # of the budget


def is_worth_racing(task: Task) -> bool:
    """Whether trucks cost something, and insertion cannot settle their number by trading sizes."""
    fleets = task.fleets
    has_sizes = (fleets["twin"] != np.arange(len(fleets))).all()
    return task.trucks > 1 and bool(fleets["standing_price"].any() or (fleets["fixed_price"].any() and not has_sizes))


def race_truck_counts(workers: Workers, job: SearchJob, first: Solution, *, past_the_best: bool) -> list[SearchJob]:
    """Give neighbouring truck counts a short search each. Returns jobs for the best count and any close rival.

    With `past_the_best`, a large fleet goes on losing trucks for as long as it stays close.
    """
    solutions = {len(first.routes): first}
    step = max(1, len(first.routes) // 8)
    while workers.spent < _RACE_ENDS:
        leader = min(solutions, key=lambda trucks: solutions[trucks].rank)
        counts = _untried(solutions, leader, step, workers.task.trucks)
        routes, fewest = solutions[leader].routes, min(solutions)
        if not counts and step == 1:
            is_close = fewest > _MOST_IN_PLAY_OFF and _is_close(workers.task, solutions[fewest], solutions[leader])
            if not (past_the_best and is_close):
                break
            counts, routes = [fewest - 1], solutions[fewest].routes
        counts = (counts * workers.count)[: max(len(counts), workers.count)]
        jobs = [replace(job, routes=spread(routes, trucks), trucks=trucks) for trucks in counts]
        jobs = [_softened(workers.task, each) if each.trucks < leader else each for each in jobs]
        for trucks, result in zip(counts, workers.run(jobs, workers.spent + _PROBE), strict=True):
            if trucks not in solutions or result.best.rank < solutions[trucks].rank:
                solutions[trucks] = result.best
        if min(solutions, key=lambda trucks: solutions[trucks].rank) == leader:
            step = max(1, step // 2)
    leader, *others = sorted(solutions, key=lambda trucks: solutions[trucks].rank)
    rivals = [trucks for trucks in others if _is_close(workers.task, solutions[trucks], solutions[leader])]
    takes_fewest = leader > _MOST_IN_PLAY_OFF or _is_mostly_fixed(workers.task, solutions[leader])
    rivals = [min(rivals)] if rivals and takes_fewest else rivals[:1]
    return [replace(job, routes=solutions[trucks].routes, trucks=trucks) for trucks in [leader, *rivals]]


def play_off(workers: Workers, jobs: list[SearchJob]) -> tuple[list[SearchJob], SearchJob | None]:
    """A longer search for the leader and its rival.

    Returns the jobs that stay in, and a rival with fewer trucks that went untried because the plan is too large.
    """
    tighter = jobs[1] if len(jobs) > 1 and jobs[1].trucks < jobs[0].trucks else None
    if tighter and _is_mostly_fixed(workers.task, Solution(jobs[0].routes)):
        return [_try_tighter_fleet(workers, jobs[0], tighter)], None
    if len(jobs) == 1 or len(jobs[0].routes) > _MOST_IN_PLAY_OFF:
        return jobs[:1], tighter
    return _finalists(workers, jobs), None


def _finalists(workers: Workers, jobs: list[SearchJob]) -> list[SearchJob]:
    """The winner of a search side by side. Both stay in if the tighter fleet is only just behind."""
    most = max(job.trucks for job in jobs)
    trials = [_softened(workers.task, job) if job.trucks < most else job for job in jobs]
    solutions = [result.best for result in workers.run(trials, workers.spent + _PLAY_OFF)]
    (job, winner), (other, loser) = sorted(zip(jobs, solutions, strict=True), key=lambda pair: pair[1].rank)
    finalists = [replace(job, routes=winner.routes), replace(other, routes=loser.routes)]
    is_tighter = len(loser.routes) < len(winner.routes) and loser.unserved == winner.unserved
    return (
        finalists
        if is_tighter and soft_cost(workers.task, loser) <= winner.cost * (1 + 0.5 / len(winner.routes) ** 2)
        else finalists[:1]
    )


def _try_tighter_fleet(workers: Workers, roomy: SearchJob, tight: SearchJob) -> SearchJob:
    """Searching on does little for trucks that are paid for anyway, so the tighter fleet gets most of the trial."""
    found = []
    for job, share in ((roomy, _ROOMY_TRIAL), (_softened(workers.task, tight), _TIGHT_TRIAL)):
        results = workers.run([job] * workers.count, workers.spent + share)
        found.append(min((result.best for result in results), key=lambda solution: solution.rank))
    may_win = found[1].unserved <= found[0].unserved and soft_cost(workers.task, found[1]) <= found[0].cost * 1.08
    return replace(tight, routes=found[1].routes) if may_win else replace(roomy, routes=found[0].routes)


def _is_mostly_fixed(task: Task, solution: Solution) -> bool:
    """Whether nearly all of the cost is in paid hours and day costs."""
    fleets = task.fleets[[route.fleet for route in solution.routes]]
    fixed = (fleets["fixed_price"] + fleets["standing_price"] * fleets["paid"]).sum()
    return bool(fleets["paid"].any() and fixed >= _MOSTLY_FIXED * sum(route.cost for route in solution.routes))


def _softened(task: Task, job: SearchJob) -> SearchJob:
    markup = lateness_markup(task)
    return replace(job, relaxation=with_cheaper_lateness(task, markup / _SOFT_LATENESS)) if markup > 1 else job


def _untried(solutions: dict[int, Solution], leader: int, step: int, most: int) -> list[int]:
    """Two counts at most. Greedy plans have too many trucks far more often than too few."""
    fewer = [leader - step, leader - 2 * step] if leader - step not in solutions else []
    wanted = [*fewer, leader + step] if len(solutions) > 1 or leader <= 2 else [leader - step, leader + step]
    return [trucks for trucks in wanted if 1 <= trucks <= most and trucks not in solutions][:2]


def _is_close(task: Task, rival: Solution, leader: Solution) -> bool:
    """A tight fleet gains more from a longer search than a roomy one, and the more so the fewer the trucks."""
    trucks, fewer = len(leader.routes), len(leader.routes) - len(rival.routes)
    if fewer <= 0:
        return fewer < 0 and rival.unserved == leader.unserved and rival.cost <= leader.cost * 1.03
    margin = max(0.5 / trucks, 12 / trucks**3 if fewer == 1 else 0, 0.3 * _is_mostly_fixed(task, leader), _LEAST_MARGIN)
    return rival.unserved <= leader.unserved + 3 and soft_cost(task, rival) <= leader.cost * (1 + margin)


def spread(routes: tuple[EventRoute, ...], trucks: int) -> tuple[EventRoute, ...]:
    """Split the dearest routes until every truck has one: no single customer would pay for another truck."""
    spread = sorted(routes, key=lambda route: route.cost * (len(route.customers) > 1))
    while spread and len(spread) < trucks and len(spread[-1].customers) > 1:
        route = spread.pop()
        customers = route.customers
        chosen = np.zeros(customers.max() + 1, dtype=bool)
        chosen[customers[np.arange(len(customers)) * 8 // len(customers) % 2 == 0]] = True
        spread[:0] = [keep_customers(route, chosen), keep_customers(route, ~chosen)]
    return tuple(spread)
