import sys
import threading
from dataclasses import replace

import numpy as np
import pytest
from ortools.sat.python import cp_model

from tests.methods.tiny import brute_force, shipped, tiny_instance
from trbot.errors import InputError, TrbotError
from trbot.model import Costs, Customer, Fleet, Instance, Stop, check_plan
from trbot.model.generator import generate
from trbot.solver.methods import exact, paper_vns
from trbot.solver.methods.exact_model import Formulation


@pytest.mark.parametrize("seed", range(40))
def test_proves_the_optimum_that_brute_force_finds(seed):
    instance = tiny_instance(seed)
    unserved, cost = brute_force(instance)
    result = exact.run(instance)
    check_plan(instance, result.plan)
    assert result.proven
    assert result.plan.rank == (unserved, pytest.approx(cost))
    assert result.bound == pytest.approx(cost)


def test_a_sortie_that_takes_no_time_still_rejoins_after_its_launch():
    far = np.inf
    instance = Instance(
        fleet=Fleet(1, 2),
        costs=Costs(robot_driving=1),
        stops=(Stop("depot"), Stop("first"), Stop("second")),
        customers=(Customer("c", 1),),
        truck_time=np.array([[0, 1, far], [far, 0, 0], [1, far, 0]]),
        robot_out=np.array([[5], [5], [0]]),
        robot_back=np.array([[7, 0, 7]]),
        policy="moving",
    )
    assert exact.run(instance).plan.cost == 5


def test_improves_a_poor_start_to_the_known_optimum():
    instance, best = shipped("isg1-1")
    start = paper_vns.run(instance, iterations=0).plan
    reports = []
    result = exact.run(instance, start=start, progress=reports.append)
    assert start.cost > best.cost
    assert result.proven
    assert result.plan.cost == pytest.approx(best.cost) == reports[-1].cost


def test_cp_sat_begins_at_the_cost_of_the_start():
    instance, best = shipped("isg2-3")
    formulation, solver = Formulation(instance), cp_model.CpSolver()
    formulation.model.add(formulation.unserved == 0)
    formulation.model.minimize(formulation.cost)
    formulation.hint(best, seconds=60)
    solver.parameters.num_workers, solver.parameters.stop_after_first_solution = 1, True
    solver.solve(formulation.model)
    assert solver.objective_value == pytest.approx(best.cost)


def test_out_of_time_it_keeps_the_start_and_claims_no_proof():
    instance, best = shipped("isg3-1")
    result = exact.run(instance, start=best, seconds=0.3)
    assert not result.proven
    assert result.plan.cost <= best.cost + 1e-6
    assert 0 <= result.bound < result.plan.cost


def test_stop_ends_a_search_that_has_no_time_limit():
    instance, best = shipped("isg3-1")
    stop = threading.Event()
    result = exact.run(instance, start=best, stop=stop, progress=lambda report: stop.set())
    assert result.stopped
    assert not result.proven
    check_plan(instance, result.plan)


def test_a_day_with_no_trucks_is_proven_at_once():
    result = exact.run(generate("isg1", trucks=0))
    assert result.proven
    assert result.plan.rank == (5, 0)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda day: replace(day, policy="flexible", costs=Costs(1, 2)), "truck_standing costs more"),
        (lambda day: replace(day, robot_out=day.robot_out / 7), "five decimals"),
        (lambda day: replace(day, robot_out=day.robot_out * 1e8), "too large"),
        (lambda day: generate("isg6", stops=129), "too many"),
    ],
)
def test_refuses_what_it_does_not_model(change, named):
    with pytest.raises(InputError, match=named):
        exact.run(change(generate("isg1")))


def test_says_how_to_install_ortools(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    with pytest.raises(TrbotError, match="pip install ortools"):
        exact.run(generate("isg1"))
