from dataclasses import replace

import pytest

from tests.methods.tiny import shipped, tiny_instance
from trbot.errors import RuleError
from trbot.model import check_plan
from trbot.solver.methods import rule


@pytest.mark.parametrize("name", ["isg1-1", "isg3-2", "isg6-3"])
def test_every_customer_is_served_from_the_nearest_stop_while_the_truck_waits(name):
    instance, _ = shipped(name)
    plan = rule.run(instance).plan
    assert not plan.unserved
    for route in plan.routes:
        for sortie in route.sorties:
            (stop,) = set(route.visits[sortie.launch : sortie.rejoin + 1])
            assert instance.robot_out[stop, sortie.customer] == instance.robot_out[:, sortie.customer].min()


def test_its_plan_holds_under_waiting_but_not_under_moving():
    instance, _ = shipped("isg2-1")
    plan = rule.run(instance).plan
    check_plan(rule.as_waiting(instance), plan)
    with pytest.raises(RuleError, match="moving"):
        check_plan(instance, plan)


def test_robots_for_one_stop_set_off_together():
    sorties = [route.sorties for route in rule.run(shipped("isg6-1")[0]).plan.routes]
    assert any(len({sortie.launch for sortie in route}) < len(route) for route in sorties)


def test_the_driver_takes_what_a_robot_cannot():
    instance, _ = shipped("isg1-1")
    customers = tuple(replace(customer, door_stop=4) for customer in instance.customers)
    plan = rule.run(replace(instance, customers=customers, fleet=replace(instance.fleet, robot_payload=16))).plan
    assert not plan.unserved
    assert {handover.customer for route in plan.routes for handover in route.handovers} == {1, 2}


@pytest.mark.parametrize("seed", range(25))
def test_its_plans_keep_every_limit(seed):
    instance = tiny_instance(seed, policy="waiting", customers=6, doors=True)
    result = rule.run(instance)
    assert check_plan(instance, result.plan) == result.schedule
