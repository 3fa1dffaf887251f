"""What holds on any instance. `assemble_plan` and `check_plan` raise if a rule is broken."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.solver.days import awkward_instances
from tests.solver.rule_mixes import mixed_instance
from trbot.model import POLICIES, check_plan
from trbot.model.assemble import assemble_plan
from trbot.solver import numbering, parameters, search_state, solve
from trbot.solver.problem import make_task
from trbot.solver.relaxation import draw_relaxation
from trbot.solver.run_control import RunControl
from trbot.solver.search_state import SearchJob, SearchState
from trbot.solver.solution import to_route
from trbot.solver.workers import Workers

mixed_instances = st.builds(mixed_instance, st.integers(0, 2**32), on_a_plane=st.booleans())
instances = st.one_of(awkward_instances(), mixed_instances, mixed_instances)


def assert_agrees_with_the_model(task, solution):
    instance = task.instance
    plan = assemble_plan(instance, [to_route(task, route) for route in solution.routes])
    impossible = [customer for number, customer in enumerate(instance.customers) if number not in task.members]
    assert solution.cost + sum(each.skip_cost or 0 for each in impossible) == pytest.approx(plan.cost, abs=1e-4)
    assert solution.unserved + sum(each.skip_cost is None for each in impossible) == plan.rank[0]


def follow_a_search(instance, rounds, iterations):
    if (task := make_task(instance)) is None:
        return
    state = SearchState(task)
    state.adopt(SearchJob((), task.members, task.trucks, task.fleet_limits), 1)
    for _ in range(rounds):
        state.anneal(0, iterations, iterations, 100, 100)
        assert_agrees_with_the_model(task, state.current())
        assert_agrees_with_the_model(task, state.best())


@settings(max_examples=500)
@given(instances)
def test_every_plan_on_the_way_is_legal_and_costs_what_the_model_says(instance):
    follow_a_search(instance, rounds=4, iterations=60)
    assert len(search_state.advance.signatures) <= 1, "an instance made the kernel compile again"


@settings(max_examples=100)
@given(instances)
def test_the_kernels_own_stop_numbers_never_show(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(numbering, "_FEW_STOPS", 0)
        patch.setattr(numbering, "_IN_A_CACHE_LINE", 1)
        follow_a_search(instance, rounds=2, iterations=60)


@settings(max_examples=200)
@given(st.integers(0, 2**32), st.booleans())
@example(411184, False)  # the late start ends a wait at a shared door exactly
def test_a_route_that_is_timed_from_its_real_start_only_at_the_end_still_costs_what_the_model_says(seed, on_a_plane):
    rules = ("windows", "late_start", "handling", "robot_wait", "walks", "same_door", "trips", "break", "reloads")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parameters, "_MANY_CUSTOMERS", 0)
        follow_a_search(mixed_instance(seed, on_a_plane=on_a_plane, rules=rules), rounds=4, iterations=60)


@settings(max_examples=150)
@given(instances, st.integers(0, 100))
def test_a_search_that_began_under_a_relaxation_ends_legal_and_at_the_true_prices(instance, seed):
    if (task := make_task(instance)) is None:
        return
    with closing(Workers(task, RunControl(None, None, None), 200, seed, count=1)) as workers:
        job = replace(workers.whole_job(workers.complete([]).routes), hot=100, relaxation=draw_relaxation(workers))
        (result,) = workers.run([job], 1)
    assert workers.iterations == 200
    assert_agrees_with_the_model(task, result.best)
    assert_agrees_with_the_model(task, result.last)


@pytest.mark.parametrize("seed", range(40))
def test_the_kernel_stays_within_its_arrays(seed, monkeypatch):
    """Compiled code checks no index, but the same source run as Python does."""
    monkeypatch.setattr(search_state, "advance", search_state.advance.py_func)
    with np.errstate(all="ignore"):
        follow_a_search(mixed_instance(seed, most_customers=5, on_a_plane=seed % 2), rounds=1, iterations=15)


@settings(max_examples=100)
@given(instances, st.sampled_from([0, 50]))
def test_a_valid_start_is_never_made_worse(instance, iterations):
    start = solve(instance, iterations=600, workers=1).plan
    assert solve(instance, iterations=iterations, seed=1, start=start).plan.rank <= start.rank


@settings(max_examples=150)
@given(instances, instances, st.sampled_from(POLICIES))
def test_any_plan_is_repaired_for_any_instance(old, new, policy):
    start = solve(old, iterations=100, workers=1).plan
    for instance in (new, replace(old, policy=policy)):
        plan = solve(instance, iterations=20, workers=1, start=start).plan
        assert check_plan(instance, plan).cost.total == pytest.approx(plan.cost)
