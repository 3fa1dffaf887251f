from dataclasses import replace

import pytest

from tests.model.tiny import ROUTE, priced, tiny
from trbot.errors import RuleError
from trbot.model import Handover, Plan, Route, Sortie, check_plan

STAYING = Route((0, 1, 1, 2, 0), (Sortie(0, 0, 1, 2),), (Handover(1, 3),))


@pytest.mark.parametrize(
    ("policy", "route"), [("flexible", ROUTE), ("flexible", STAYING), ("moving", ROUTE), ("waiting", STAYING)]
)
def test_a_sound_plan_passes(policy, route):
    instance = tiny(policy)
    plan = priced(instance, route)
    assert check_plan(instance, plan).cost.total == plan.cost


def test_a_plan_may_use_a_limit_to_the_full():
    instance = tiny(capacity=16, robot_payload=4, robot_range=140, shift=420)
    assert check_plan(instance, priced(instance, ROUTE)).end == 420


@pytest.mark.parametrize(
    ("instance", "route", "fault"),
    [
        (tiny(trucks=0), ROUTE, "more routes"),
        (tiny(capacity=15), ROUTE, "truck is overloaded"),
        (tiny(robot_payload=3), ROUTE, "customer 0 is overloaded"),
        (tiny(robot_range=139), ROUTE, "out of range"),
        (tiny(shift=419), ROUTE, "outlasts the shift"),
        (tiny(robots_per_truck=0), ROUTE, "does not exist"),
        (tiny("waiting"), ROUTE, "does not wait"),
        (tiny("moving"), STAYING, "visited twice"),
        (tiny(), replace(ROUTE, start=5), "may not start late"),
        (tiny(), replace(ROUTE, visits=(0, 2, 1, 0)), "no road"),
        (tiny(), replace(ROUTE, visits=(0, 1, 2, 2)), "end at the depot"),
        (tiny(), replace(ROUTE, visits=(0, 9, 2, 0)), "unknown stop"),
        (tiny(), replace(ROUTE, handovers=(Handover(1, 1),)), "away from their door"),
        (tiny(), replace(ROUTE, handovers=()), "customer 1 is unknown, missing"),
        (tiny(), replace(ROUTE, sorties=(Sortie(0, 0, 1, 1),)), "does not rejoin"),
        (tiny(), Route(ROUTE.visits, (Sortie(0, 0, 0, 2), Sortie(1, 0, 1, 2))), "still out"),
        (tiny(), Route(ROUTE.visits, (Sortie(0, 0, 0, 1), Sortie(1, 0, 1, 2))), "no way through"),
    ],
)
def test_each_broken_rule_is_named(instance, route, fault):
    with pytest.raises(RuleError, match=fault):
        check_plan(instance, Plan((route,), cost=827))


def test_a_wrong_cost_is_caught():
    with pytest.raises(RuleError, match="states a cost of 826"):
        check_plan(tiny(), Plan((ROUTE,), cost=826))
