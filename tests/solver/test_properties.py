"""What holds on any instance. `assemble_plan` and `check_plan` raise if a rule is broken."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.solver.days import awkward_instances, keeping
from trbot.model import POLICIES, check_plan
from trbot.model.assemble import assemble_plan
from trbot.solver import numbering, search_state, solve
from trbot.solver.problem import make_task
from trbot.solver.relaxation import draw_slant
from trbot.solver.run_control import RunControl
from trbot.solver.solution import to_route
from trbot.solver.starts import from_plan
from trbot.solver.workers import SearchJob, Workers


def walk(instance, rounds, iterations):
    task = make_task(instance)
    if task is None:
        return
    searcher = search_state.Walker(task)
    searcher.adopt([], task.members, task.trucks, 1)
    for _ in range(rounds):
        for draft in (searcher.current(), searcher.best()):
            plan = assemble_plan(instance, [to_route(task, tour) for tour in draft.tours])
            assert draft.cost == pytest.approx(plan.cost, abs=1e-6)
            assert draft.unserved == len(plan.unserved) - len(instance.customers) + len(task.members)
        searcher.anneal(0, iterations, iterations, 100, 100)


@settings(max_examples=400)
@given(awkward_instances())
def test_every_plan_on_the_way_is_legal_and_costs_what_the_model_says(instance):
    walk(instance, rounds=6, iterations=60)


@settings(max_examples=150)
@given(awkward_instances())
def test_the_kernels_own_stop_numbers_never_show(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(numbering, "_FEW_STOPS", 0)
        patch.setattr(numbering, "_IN_A_CACHE_LINE", 1)
        walk(instance, rounds=2, iterations=60)
        plan = solve(instance, iterations=100, workers=1).plan
        if task := make_task(instance):
            for route, tour in zip(plan.routes, from_plan(task, plan), strict=True):
                stops = task.stops[tour.steps["stop"] % task.problem.home]
                assert set(stops.tolist()) <= set(route.visits)


@settings(max_examples=200)
@given(awkward_instances(), st.integers(0, 100))
def test_a_search_that_began_under_a_slant_ends_legal_and_at_the_true_prices(instance, seed):
    if (task := make_task(instance)) is None:
        return
    with closing(Workers(task, RunControl(None, None, None), 200, seed, workers=1)) as team:
        job = SearchJob(team.complete([]).tours, task.members, task.trucks, hot=100, slant=draw_slant(team))
        (outcome,) = team.run([job], 1)
    assert team.iterations == 200
    for draft in (outcome.best, outcome.last):
        plan = assemble_plan(instance, [to_route(task, tour) for tour in draft.tours])
        assert draft.cost == pytest.approx(plan.cost, abs=1e-6)


@settings(max_examples=60)
@given(awkward_instances())
def test_the_kernel_stays_within_its_arrays(instance):
    """Compiled code checks no index, but the same source run as Python does."""
    with pytest.MonkeyPatch.context() as patch, np.errstate(all="ignore"):
        patch.setattr(search_state, "advance", search_state.advance.py_func)
        walk(instance, rounds=2, iterations=15)


@settings(max_examples=150)
@given(awkward_instances())
def test_nobody_is_left_whom_an_idle_truck_could_serve(instance):
    plan = solve(instance, iterations=1500, workers=1).plan
    for left in plan.unserved if len(plan.routes) < instance.fleet.trucks else ():
        alone = solve(keeping(instance, customers=[left.customer]), iterations=300, workers=1).plan
        assert alone.unserved
        assert left.reason


@settings(max_examples=150)
@given(awkward_instances(), st.sampled_from([0, 50]))
def test_a_warm_start_is_never_worsened(instance, iterations):
    start = solve(instance, iterations=600, workers=1).plan
    assert solve(instance, iterations=iterations, seed=1, start=start).plan.rank <= start.rank


@settings(max_examples=200)
@given(awkward_instances(), awkward_instances(), st.sampled_from(POLICIES))
def test_any_plan_is_repaired_for_any_instance(old, new, policy):
    start = solve(old, iterations=100, workers=1).plan
    for instance in (new, replace(old, policy=policy)):
        plan = solve(instance, iterations=20, workers=1, start=start).plan
        assert check_plan(instance, plan).cost.total == pytest.approx(plan.cost)
