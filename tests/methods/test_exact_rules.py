"""The exact method on the rules beyond the paper's: cases worked by hand, and random mixes against random plans."""

from dataclasses import replace

import numpy as np
import pytest
from ortools.sat.python import cp_model

from tests.methods.by_hand import BY_HAND, NO_WAY, street
from tests.methods.random_rules import mixed_instance, random_plans
from tests.small_day import small_day
from trbot.model import Costs
from trbot.scenario import prepare
from trbot.solver.methods import exact
from trbot.solver.methods.exact_model import Formulation


@pytest.mark.parametrize("name", BY_HAND)
def test_proves_the_cost_worked_out_by_hand(name):
    instance, cost = BY_HAND[name]
    result = exact.run(instance)
    assert result.proven
    assert result.plan.rank == (0, pytest.approx(cost))


def test_under_waiting_the_truck_does_not_drive_on_without_its_robot():
    flexible = street({"robots_per_truck": 1}, doors=(None, 2), robot_out=np.array([[99, 99], [5, 99], [99, 99]]))
    assert exact.run(flexible).plan.cost == pytest.approx(56 + 5 + 1)
    assert exact.run(replace(flexible, policy="waiting")).plan.cost == pytest.approx(56 + 16 + 1)


@pytest.mark.parametrize(("deadline", "visits"), [(None, (0, 1, 2, 1, 0)), (21, (0, 2, 1, 0))])
def test_it_weighs_a_short_way_with_more_parking_against_a_quick_one(deadline, visits):
    day = street({"stop_time": 5}, far={"deadline": deadline, "lateness": 100})
    roads = np.array([[0, 10, 16], [10, 0, 4], [16, 4, 0]])
    day = replace(day, customers=day.customers[1:], truck_time=roads, robot_out=NO_WAY[:, 1:], robot_back=NO_WAY.T[1:])
    assert exact.run(replace(day, costs=Costs(1))).plan.routes[0].visits == visits


@pytest.mark.parametrize("seed", range(6))
def test_no_valid_plan_beats_the_proven_one(seed):
    instance = mixed_instance(seed)
    result = exact.run(instance)
    unserved, cost = min(plan.rank for plan in random_plans(instance, 600))
    assert result.proven
    assert result.plan.rank <= (unserved, cost + 1e-6)


def test_where_dawdling_would_pay_it_claims_no_proof():
    result = exact.run(mixed_instance(42))
    assert not result.proven
    assert 0 < result.bound < result.plan.cost


@pytest.mark.parametrize("name", ["reload", "break", "pinned", "round", "compartments"])
def test_cp_sat_begins_at_the_start_plan(name):
    instance, cost = BY_HAND[name]
    formulation, solver = Formulation(instance), cp_model.CpSolver()
    formulation.model.minimize(formulation.cost)  # which, with no hint, would serve nobody
    formulation.hint(exact.run(instance).plan, seconds=60)
    solver.parameters.num_workers, solver.parameters.fix_variables_to_their_hinted_value = 1, True
    solver.solve(formulation.model)
    assert solver.objective_value == pytest.approx(cost)


def test_a_day_on_real_streets_is_proven_for_all_its_fine_times_and_dear_lateness():
    day = small_day()
    settings = replace(day.settings, trucks=1, stop_count=3, policy="moving", driver_delivers="cheaper")
    result = exact.run(prepare(replace(day, orders=day.orders[:3], settings=settings)).instance)
    assert result.proven
    assert not result.plan.unserved
