"""How long routes are searched: in sections, as a population, by spliced restarts, and with rising lateness."""

import threading
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from tests.solver.days import town_day
from trbot.model import Costs, Customer, Fleet, Instance, Stop
from trbot.solver import solve, strategy
from trbot.solver.population_cooling import next_population
from trbot.solver.problem import make_task
from trbot.solver.relaxation import rising_lateness
from trbot.solver.run_control import RunControl
from trbot.solver.search_state import SearchJob
from trbot.solver.sections import Sections, suits_sections
from trbot.solver.solution import EventRoute
from trbot.solver.splicing import splice
from trbot.solver.workers import Workers


def day_without_windows(policy="flexible", **fleet):
    day = town_day(200, 150, policy, **{"trucks": 1, "robots_per_truck": 1, "late_start": False, **fleet})
    return replace(day, customers=tuple(replace(each, earliest=0, deadline=None) for each in day.customers))


def workers_for(day):
    return closing(Workers(make_task(day), RunControl(None, None, None), iterations=1000, seed=1, count=1))


def record_calls(monkeypatch, name):
    calls, original = [], getattr(strategy, name)
    monkeypatch.setattr(strategy, name, lambda *given: calls.append(name) or original(*given))
    return calls


@pytest.mark.parametrize("policy", ["flexible", "waiting"])
def test_the_sections_of_a_route_cost_what_it_costs_and_join_to_it_again(policy):
    with workers_for(day_without_windows(policy)) as workers:
        whole, sections = workers.complete(()), Sections(workers.task)
        cut = sections.cut(whole, np.random.default_rng(0))
        timed = workers.on_task(sections.task).complete(cut.routes)
        assert len(timed.routes) == 4
        assert timed.cost + 30 == pytest.approx(whole.cost)  # the truck's fixed price
        assert workers.complete([sections.join(timed)]).cost == pytest.approx(whole.cost)


@pytest.mark.parametrize(
    ("day", "suits"),
    [
        (day_without_windows(), True),
        (day_without_windows(shift=10**6), False),
        (day_without_windows(robot_wait=600), False),
        (day_without_windows(trucks=2, capacity=600), False),
        (town_day(200, 150, trucks=1), False),
        (day_without_windows("moving", robots_per_truck=3), False),
    ],
    ids=["plain", "shift", "robot_wait", "two trucks", "windows", "shared stops"],
)
def test_a_route_is_cut_only_where_its_sections_are_independent(day, suits):
    with workers_for(day) as workers:
        assert suits_sections(workers.task, workers.complete(())) is suits


def test_a_search_in_sections_improves_the_plan_and_repeats(monkeypatch):
    calls, day = record_calls(monkeypatch, "cool_in_sections"), day_without_windows()
    one, two = (solve(day, iterations=6000, workers=2).plan for _ in range(2))
    assert len(calls) == 2
    assert one == two
    assert not one.unserved
    assert one.cost < 0.97 * solve(day, iterations=0).plan.cost


def test_lateness_gets_dearer_step_by_step_and_the_task_keeps_its_price():
    with workers_for(town_day(policy="moving")) as workers:
        prices = [np.asarray(each.fleets)["lateness_price"][0] for each in rising_lateness(workers.task, 0.03, 8)]
        assert len(prices) > 1
        assert (np.diff([*prices, 20 / 3600]) > 0).all()
        assert workers.task.fleets["lateness_price"][0] == 20 / 3600


def test_without_deadlines_there_is_no_lateness_to_relax():
    with workers_for(day_without_windows()) as workers:
        assert rising_lateness(workers.task, 0.03, 8) == ()


def one_long_route(stage):
    """Deadlines call for a population, and a day without them for restarts."""
    day = town_day(26, 20, "moving", trucks=1)
    if stage == "cool_population":
        return day
    return replace(day, customers=tuple(replace(each, earliest=0, deadline=None) for each in day.customers))


@pytest.mark.parametrize("stage", ["cool_population", "race_restarts"])
@pytest.mark.parametrize("workers", [1, 2, 3])
def test_searches_of_one_long_route_repeat_and_keep_to_the_budget(monkeypatch, stage, workers):
    calls, day = record_calls(monkeypatch, stage), one_long_route(stage)
    one, two = (solve(day, iterations=30_000, workers=workers) for _ in range(2))
    assert len(calls) == 2
    assert one.plan == two.plan
    assert 30_000 <= one.iterations < 30_000 + workers


def test_a_population_of_two_routes_reports_only_true_costs(monkeypatch):
    calls, costs = record_calls(monkeypatch, "cool_population"), []
    day = town_day(50, 30, "moving", trucks=2)
    day = replace(day, fleet=replace(day.fleet, capacity=0.7 * sum(each.weight for each in day.customers)))
    result = solve(day, iterations=40_000, workers=2, progress=lambda now: costs.append((now.unserved, now.cost)))
    assert len(calls) == 1
    assert (len(result.plan.routes), len(result.plan.unserved)) == (2, 0)
    assert result.plan.rank == pytest.approx(min(costs))


@pytest.mark.parametrize(
    ("trucks", "hopeful", "size", "places"),
    [
        ("11111111", {1}, 8, [0, 1, 2, 3, 4, 5, 0, 1]),
        ("11111111", {1}, 4, [0, 1, 2, 3]),
        ("11", {1}, 2, [0, 1]),
        ("1112", {1, 2}, 4, [0, 1, 0, 3]),
        ("1112", {1}, 4, [0, 1, 0, 1]),
        ("2221", {1, 2}, 4, [0, 1, 3, 3]),
        ("2221", {2}, 4, [0, 1, 0, 1]),
        ("12", {1, 2}, 1, [0]),
        ("21", {1, 2}, 1, [0]),
    ],
)
def test_the_worst_plans_make_way_and_a_hopeful_truck_count_stays(trucks, hopeful, size, places):
    ranked = [SearchJob((place,), None, int(count), None) for place, count in enumerate(trucks)]
    assert [job.routes[0] for job in next_population(ranked, hopeful, size)] == places


@pytest.mark.parametrize("stage", ["cool_population", "race_restarts"])
def test_a_stop_on_one_long_route_gives_the_best_plan_so_far_at_its_true_cost(monkeypatch, stage):
    calls, day = record_calls(monkeypatch, stage), one_long_route(stage)
    stop, costs = threading.Event(), []

    def watch(progress):
        costs.append(progress.cost)
        if calls:
            stop.set()

    result = solve(day, iterations=10**6, progress=watch, stop=stop)
    assert result.stopped
    assert not result.plan.unserved
    assert result.plan.cost == pytest.approx(min(costs))


@pytest.mark.parametrize("direction", [1, -1])
def test_two_routes_with_a_detour_each_splice_to_one_with_none(direction):
    corners = np.exp(2j * np.pi * np.arange(16) / 16)
    nowhere, stops = np.full((16, 15), np.inf), tuple(Stop(f"s{number}") for number in range(16))
    customers = tuple(Customer(f"c{door}", 1, door_stop=door) for door in range(1, 16))
    ring = Instance(Fleet(1, 0), Costs(1), stops, customers, abs(corners[:, None] - corners), nowhere, nowhere.T)
    with workers_for(ring) as workers:
        best = workers.complete(())

        def with_detour(first, direction=1):
            steps = best.routes[0].steps.copy()
            steps[[first, first + 1]] = steps[[first + 1, first]]
            steps[1:-1] = steps[1:-1][::direction].copy()
            return workers.complete([EventRoute(steps)])

        host, donor = with_detour(3), with_detour(10, direction)
        assert min(host.cost, donor.cost) > best.cost + 0.1
        assert splice(workers, host, [donor]).cost == pytest.approx(best.cost)


@pytest.mark.parametrize("workers", [1, 2])
def test_cheaper_lateness_is_never_reported_and_trucks_that_are_needed_come_back(monkeypatch, workers):
    calls, costs = record_calls(monkeypatch, "cool_with_rising_lateness"), []
    day = town_day(160, 60, "moving", trucks=8, capacity=135)  # six trucks can just carry it
    result = solve(day, iterations=32_000, workers=workers, progress=lambda now: costs.append((now.unserved, now.cost)))
    assert len(calls) == 1
    assert result.plan.rank == pytest.approx(min(costs))
    assert not result.plan.unserved
    assert result.plan.cost < 0.85 * solve(day, iterations=0).plan.cost
