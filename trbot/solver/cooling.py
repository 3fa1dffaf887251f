"""One long search, which cools in rounds and ends in a quench."""

from collections.abc import Iterator
from dataclasses import replace

from trbot.solver.decomposition import split
from trbot.solver.parameters import with_path_shakes_only
from trbot.solver.search_state import SearchJob
from trbot.solver.sections import Sections
from trbot.solver.solution import Solution, join
from trbot.solver.workers import Workers

_QUENCH_BEGINS, _QUENCH = 0.9, 8  # the last tenth ends this many times colder still
_FEWEST_DIVIDED = 150  # customers
_PART_ROUNDS, _RIVAL_ROUNDS = 60, 6
_WHOLE_ROUTE = 0.35  # of a round in sections
_SHORTEST_ROUND = 3000  # iterations


def cool(workers: Workers, job: SearchJob) -> None:
    """Spend the rest of the budget. Workers take a part each, or else the same plan, and go on from the better one."""
    solution = Solution(job.routes)
    divided = workers.count > 1 and len(job.routes) >= 4 and len(job.members) >= _FEWEST_DIVIDED
    for stage, end in _rounds(workers, job, _PART_ROUNDS if divided else _RIVAL_ROUNDS):
        search = _search_parts if divided and len(solution.routes) > 1 else _search_as_rivals
        solution = search(workers, replace(stage, routes=solution.routes), end)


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


def _search_parts(workers: Workers, job: SearchJob, until: float) -> Solution:
    parts = split(workers, job, Solution(job.routes), min(workers.count, max(2, len(job.routes) // 2)))
    return join([result.last for result in workers.run(parts, until, parts=True)])


def _search_as_rivals(workers: Workers, job: SearchJob, until: float) -> Solution:
    return min((result.last for result in workers.run([job] * workers.count, until)), key=lambda last: last.rank)


def _temperature(job: SearchJob, progress: float) -> float:
    cooled, quenched = min(1, progress / _QUENCH_BEGINS), max(0, progress - _QUENCH_BEGINS) / (1 - _QUENCH_BEGINS)
    return float(job.hot * (job.cold / job.hot) ** cooled / _QUENCH**quenched)
