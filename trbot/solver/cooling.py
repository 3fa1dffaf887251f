"""One long search, which cools in rounds and ends in a quench."""

from collections.abc import Iterator
from dataclasses import replace

from trbot.solver.decomposition import split
from trbot.solver.fleet_size import spread
from trbot.solver.kernel.records import FLEXIBLE, MOVING, Problem
from trbot.solver.parameters import for_many_late, with_path_shakes_only
from trbot.solver.problem import Task
from trbot.solver.relaxation import lateness_markup, rising_lateness
from trbot.solver.search_state import SearchJob
from trbot.solver.sections import Sections
from trbot.solver.solution import Solution, join
from trbot.solver.workers import Workers

_QUENCH_BEGINS, _QUENCH = 0.9, 8  # the last tenth ends this many times colder still
_FEWEST_DIVIDED = 150  # customers
_PART_ROUNDS, _RIVAL_ROUNDS = 60, 6
_RISING_RIVAL_ROUNDS, _RISING = 20, 0.4  # the share of the rounds in which lateness is cheaper
_CHEAPEST_LATENESS, _CHEAPEST_FORBIDDEN_LATENESS = 0.01, 0.05  # times a truck's price
_FEWEST_RISING_ITERATIONS = 200  # for each customer
_TOO_LATE, _SETTLING = 0.8, 0.1  # shares: of a route's cost, and of the rounds
_APART = 0.75  # of the rounds: until the order of stops has settled, a rival's cost says little
_WHOLE_ROUTE = 0.35  # of a round in sections
_SHORTEST_ROUND = 3000  # iterations


def cool(workers: Workers, job: SearchJob) -> None:
    """Spend the rest of the budget. Workers take a part each, or else the same plan, and go on from the better one."""
    solution = Solution(job.routes)
    divided = _is_divided(workers, job)
    for stage, end in _rounds(workers, job, _PART_ROUNDS if divided else _RIVAL_ROUNDS):
        solution = _search(workers, replace(stage, routes=solution.routes), end, divided=divided)


def suits_rising_lateness(workers: Workers) -> bool:
    """Whether robots ride from stop to stop, lateness has a price worth lowering, and there is time to make it good.

    A truck that may come back to a stop gains nothing by it where lateness is all but forbidden.
    """
    task, problem = workers.task, workers.task.problem
    gains = problem.policy == MOVING or (problem.policy == FLEXIBLE and lateness_markup(task) == 1)
    has_time = workers.expected_iterations >= _FEWEST_RISING_ITERATIONS * len(task.members)
    has_robots = problem.most_robots > 0 and not problem.sparse
    return gains and has_time and has_robots and bool(_easier_problems(task, 1))


def _easier_problems(task: Task, steps: int) -> tuple[Problem, ...]:
    cheapest = _CHEAPEST_LATENESS if lateness_markup(task) == 1 else _CHEAPEST_FORBIDDEN_LATENESS
    return tuple(map(for_many_late, rising_lateness(task, cheapest, steps)))


def cool_with_rising_lateness(workers: Workers, job: SearchJob, tight: SearchJob) -> None:
    """Like `cool`, with lateness at first nearly free.

    The race for the number of trucks was run at the true price, and overrates what is needed. So the search begins with
    the `tight` job's trucks and routes, and gets more while customers are left out or lateness costs most of a route.
    """
    task, unreported, divided = workers.task, workers.on_task(workers.task), _is_divided(workers, job)
    rounds = _PART_ROUNDS if divided else _RISING_RIVAL_ROUNDS
    easier = _easier_problems(task, round(rounds * _RISING))
    unserved, trucks, routes, added = workers.best.unserved, tight.trucks, tight.routes, 0
    starts = [routes] * workers.count
    for number, (stage, end) in enumerate(_rounds(workers, job, rounds)):
        variant = easier[number] if number < len(easier) else None
        now = replace(stage, routes=routes, trucks=trucks, variant=variant)
        searching = unreported if variant else workers
        if divided or number >= rounds * _APART:
            solution = _search(searching, now, end, divided=divided)
        else:
            rivals = [result.last for result in searching.run([replace(now, routes=each) for each in starts], end)]
            solution, starts = min(rivals, key=lambda last: last.rank), [last.routes for last in rivals]
        routes = solution.routes
        if variant:
            workers.complete(routes)
        route_cost = (solution.cost - solution.penalty) / max(1, len(routes))
        is_short = solution.unserved > unserved or solution.lateness > _TOO_LATE * route_cost
        if is_short and trucks < job.trucks and number >= added + rounds * _SETTLING:
            trucks, added = min(job.trucks, trucks + 1 + trucks // 20), number
            routes = spread(routes, trucks)
            starts = [routes] * workers.count


def cool_in_sections(workers: Workers, job: SearchJob) -> None:
    """Like `cool`, for one long route. Each round searches its sections, and then the path of the whole."""
    sections, solution = Sections(workers.task), workers.best
    in_sections, paths = workers.on_task(sections.task), with_path_shakes_only(workers.task.problem)
    rounds = int(min(max(workers.expected_iterations / _SHORTEST_ROUND, _RIVAL_ROUNDS), _PART_ROUNDS))
    for stage, end in _rounds(workers, job, rounds):
        whole = replace(stage, routes=solution.routes)
        if cut := sections.cut(solution, workers.random):
            part = replace(in_sections.whole_job(cut.routes), hot=stage.hot, cold=stage.cold)
            found = _search_parts(in_sections, part, end - (end - workers.spent) * _WHOLE_ROUTE)
            whole = replace(stage, routes=(sections.join(found),), hot=stage.cold, variant=paths)
        solution = _search_as_rivals(workers, whole, end)


def _rounds(workers: Workers, job: SearchJob, count: int) -> Iterator[tuple[SearchJob, float]]:
    """The job with each round's temperatures, and the fraction of the budget at which that round ends."""
    began = workers.spent
    for number in range(count):
        if workers.spent >= 1:
            return
        hot, cold = (_temperature(job, step / count) for step in (number, number + 1))
        yield replace(job, hot=hot, cold=cold), began + (1 - began) * (number + 1) / count


def _is_divided(workers: Workers, job: SearchJob) -> bool:
    return workers.count > 1 and len(job.routes) >= 4 and len(job.members) >= _FEWEST_DIVIDED


def _search(workers: Workers, job: SearchJob, until: float, *, divided: bool) -> Solution:
    return (_search_parts if divided and len(job.routes) > 1 else _search_as_rivals)(workers, job, until)


def _search_parts(workers: Workers, job: SearchJob, until: float) -> Solution:
    parts = split(workers, job, Solution(job.routes), min(workers.count, max(2, len(job.routes) // 2)))
    return join([result.last for result in workers.run(parts, until, parts=True)])


def _search_as_rivals(workers: Workers, job: SearchJob, until: float) -> Solution:
    return min((result.last for result in workers.run([job] * workers.count, until)), key=lambda last: last.rank)


def _temperature(job: SearchJob, progress: float) -> float:
    cooled, quenched = min(1, progress / _QUENCH_BEGINS), max(0, progress - _QUENCH_BEGINS) / (1 - _QUENCH_BEGINS)
    return float(job.hot * (job.cold / job.hot) ** cooled / _QUENCH**quenched)
