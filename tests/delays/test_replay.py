import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from tests.model.tiny import BUSY_ROUTE, ROUTE, busy, tiny
from trbot.delays import OnTimeTarget, Variation, judge_plan, replay, target_note
from trbot.errors import InputError
from trbot.model import Costs, Customer, Fleet, Handover, Instance, Route, Stop, make_schedule
from trbot.model.assemble import assemble_plan

NONE = Variation(0, 0, 0)


def one_drive(deadline, **fleet):
    """The only delivery is 1,000 s from the depot, so its delay is the product of two lognormal factors."""
    far, stops = np.full((2, 1), np.inf), (Stop("depot"), Stop("door"))
    customers = (Customer("a", 1, deadline=deadline, door_stop=1),)
    instance = Instance(Fleet(1, 0, **fleet), Costs(1), stops, customers, np.array([[0, 1000], [0, 0]]), far, far.T)
    return instance, assemble_plan(instance, [Route((0, 1, 0), handovers=(Handover(0, 1),))])


def drive_time():
    variance = math.log1p(0.2**2) + math.log1p(0.1**2)
    return NormalDist(math.log(1000) - variance / 2, math.sqrt(variance))


@pytest.mark.parametrize(("instance", "route"), [(tiny(), ROUTE), (busy(), BUSY_ROUTE)])
def test_without_variation_a_replay_is_the_schedule(instance, route):
    plan = assemble_plan(instance, [route])
    schedule, replayed = make_schedule(instance, plan), replay(instance, plan, NONE, days=3)
    for delivery in schedule.deliveries:
        risk = replayed.orders[delivery.customer]
        assert (risk.earliest, risk.latest, risk.late) == (delivery.start, delivery.start, delivery.lateness > 0)
    assert (replayed.routes[0].end_latest, replayed.cost) == (schedule.end, schedule.cost)


def test_risk_range_overtime_and_cost_are_those_of_the_distribution():
    replayed, time = replay(*one_drive(1200, shift=1400), days=20_000), drive_time()
    risk = replayed.orders[0]
    assert risk.late == pytest.approx(1 - time.cdf(math.log(1200)), abs=0.01)
    assert replayed.on_time == replayed.on_time_windowed == 1 - risk.late
    assert [risk.earliest, risk.latest] == pytest.approx([math.exp(time.inv_cdf(q)) for q in (0.05, 0.95)], rel=0.015)
    assert replayed.overtime == pytest.approx(1 - time.cdf(math.log(1400)), abs=0.006)
    assert replayed.cost.total == pytest.approx(1000, rel=0.005)
    assert 1200 + replayed.widening_for(0.95) == pytest.approx(risk.latest, rel=0.001)
    assert risk.promise() == (600, 1500)


def test_the_delays_of_a_route_are_independent():
    """Forty services of 100 s with a variation of 0.6 spread the end by 60 s times the root of forty."""
    instance, _ = one_drive(None)
    customers = tuple(Customer(str(number), 0, door_stop=1, driver_service=100) for number in range(40))
    instance = replace(instance, customers=customers, robot_out=np.ones((2, 40)), robot_back=np.ones((40, 2)))
    plan = assemble_plan(instance, [Route((0, 1, 0), handovers=tuple(Handover(number, 1) for number in range(40)))])
    (route,) = replay(instance, plan, Variation(0, 0.6, 0), days=5000).routes
    assert route.end_latest - route.end_earliest == pytest.approx(2 * 1.645 * 60 * math.sqrt(40), rel=0.06)


def test_limits_that_are_passed_are_counted_and_not_enforced():
    instance = busy(robot_wait=30, driver_break=replace(busy().fleets[1].driver_break, earliest=750, latest=750))
    replayed = replay(instance, assemble_plan(instance, [BUSY_ROUTE]))
    assert 0.3 < replayed.routes[0].late_break < 0.5  # the reload takes longer than planned on two days in five
    assert 0.2 < replayed.routes[0].robot_overwait < 1
    assert 0 < replayed.orders[2].late < 0.5  # `latest` ends a window as a deadline does


@pytest.mark.parametrize(
    ("deadline", "variation", "level"),
    [(999, NONE, "late"), (1000, NONE, "tight"), (1000, None, "at risk"), (1300, None, "tight"), (1600, None, "safe")],
)
def test_a_delivery_with_no_slack_is_never_safe(deadline, variation, level):
    assert replay(*one_drive(deadline), variation).orders[0].level == level


def test_an_order_with_no_window_is_always_on_time():
    replayed = replay(*one_drive(None))
    assert (replayed.on_time, replayed.on_time_windowed, replayed.orders[0].level) == (1, None, "safe")


def test_a_missed_target_says_how_near_the_plan_came_and_what_would_help():
    instance, plan = one_drive(1200)
    replayed = replay(instance, plan)
    assert judge_plan(instance, plan, OnTimeTarget(0.95)).on_time == replayed.on_time
    assert target_note(instance, plan, replayed, 0.8) == ""
    note = target_note(instance, plan, replayed, 0.95)
    assert f"95% is not reached: with ordinary delays, this plan gives {100 * replayed.on_time:g}%" in note
    note = target_note(instance, plan, replay(instance, plan, days=20_000), 0.95)
    assert "Windows that end 4 min later would reach it. Or add a truck, or start the shift earlier" in note


@pytest.mark.parametrize(
    ("make", "named"),
    [
        (lambda: Variation(day=-1), "variation.day"),
        (lambda: OnTimeTarget(95), "on-time share"),
        (lambda: replay(*one_drive(1), days=0), "days"),
    ],
)
def test_a_bad_argument_is_named(make, named):
    with pytest.raises(InputError, match=named):
        make()
