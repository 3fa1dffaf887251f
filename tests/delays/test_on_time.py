import threading
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from trbot.delays import OnTimeTarget, directed_search, replay, solve_on_time
from trbot.errors import InputError
from trbot.model import Costs, Customer, Fleet, Instance, Stop, check_plan, make_schedule
from trbot.solver import solve

RUN = {"iterations": 300, "workers": 1}


def two_doors(first=None, second=None, **fleet):
    """By way of a to b is 2,500 s round, and reaches b after 1,500 s. The other way is 2,700 s, with b after 1,000."""
    far = np.full((3, 2), np.inf)
    return Instance(
        fleet=Fleet(**{"trucks": 1, "robots_per_truck": 0} | fleet),
        costs=Costs(truck_driving=0.01, truck_standing=0.01, lateness=20),
        stops=tuple(map(Stop, ("depot", "a", "b"))),
        customers=(Customer("a", 1, door_stop=1, **first or {}), Customer("b", 1, door_stop=2, **second or {})),
        truck_time=np.array([[0, 1000, 1000], [1000, 0, 500], [1000, 700, 0]]),
        robot_out=far,
        robot_back=far.T,
    )


def test_a_target_buys_slack_and_the_plan_is_for_the_true_instance():
    instance = two_doors(second={"deadline": 1500})
    assert solve(instance, **RUN).plan.cost == 25
    result = solve_on_time(instance, OnTimeTarget(0.95), **RUN)
    assert (result.plan.routes[0].visits, result.plan.cost) == ((0, 2, 1, 0), 27)
    assert check_plan(instance, result.plan) == result.schedule
    assert result.on_time == replay(instance, result.plan).on_time > 0.95


def test_a_target_that_the_cheapest_plan_meets_costs_nothing():
    assert solve_on_time(two_doors(second={"deadline": 1500}), OnTimeTarget(0.7), **RUN).plan.cost == 25


def test_a_target_out_of_reach_gives_the_most_punctual_plan():
    instance = two_doors(second={"deadline": 1000}, first={"deadline": 9000})
    result = solve_on_time(instance, OnTimeTarget(0.99), **RUN)
    assert (result.plan.unserved, result.schedule.lateness) == ((), 0)
    assert 0.7 < result.on_time < 0.8


def test_a_late_truck_leaves_sooner_where_the_hours_are_paid_anyway():
    instance = two_doors({"deadline": 3000}, {"earliest": 9000}, late_start=True, paid=20_000)
    instance = replace(instance, costs=replace(instance.costs, truck_driving=0.02))
    result = solve_on_time(instance, OnTimeTarget(0.6), **RUN)
    assert (result.on_time > 0.98, result.plan.cost) == (True, solve(instance, **RUN).plan.cost)


def test_a_sooner_start_that_costs_wages_goes_no_further_than_the_target_needs():
    instance = two_doors({"deadline": 3000}, {"earliest": 9000}, late_start=True)
    none, fair, strict = (solve_on_time(instance, OnTimeTarget(share), **RUN) for share in (0, 0.9, 0.99))
    assert none.plan.routes[0].start == 2000 > fair.plan.routes[0].start > strict.plan.routes[0].start > 1000
    assert none.on_time < 0.9 < fair.on_time < 0.99 < strict.on_time


def test_the_stages_share_one_budget_and_one_progress(monkeypatch):
    limits, seen = [], []
    monkeypatch.setattr(
        directed_search, "solve", lambda day, **run: (limits.append(run["iterations"]), solve(day, **run))[1]
    )
    instance = two_doors(second={"deadline": 1500})
    result = solve_on_time(instance, OnTimeTarget(0.95), progress=seen.append, **RUN)
    assert (len(limits) > 2, sum(limits)) == (True, 300)
    assert all(before.fraction <= after.fraction for before, after in pairwise(seen))
    assert (seen[-1].fraction, seen[-1].cost, {now.cost for now in seen} <= {25, 27}) == (1, 27, True)
    assert solve_on_time(instance, OnTimeTarget(0.95), **RUN).plan == result.plan


def test_the_budget_is_used_up_where_the_target_is_met_only_after_the_trial(monkeypatch):
    limits, instance = [], two_doors(second={"deadline": 1100})
    late = solve(two_doors(), **RUN).plan

    def late_at_first(day, **run):
        limits.append(run["iterations"])
        result = solve(day, **run)
        return result if len(limits) > 1 else replace(result, plan=late, schedule=make_schedule(day, late))

    monkeypatch.setattr(directed_search, "solve", late_at_first)
    assert solve_on_time(instance, OnTimeTarget(0.6), **RUN).risk_price == 0
    assert limits == [15, 165, 120]


def test_a_new_plan_numbers_its_trucks_from_0_whichever_the_stages_used(monkeypatch):
    def with_the_last_truck(day, **run):
        result = solve(day, **run)
        return replace(result, plan=replace(result.plan, routes=(replace(result.plan.routes[0], truck=2),)))

    monkeypatch.setattr(directed_search, "solve", with_the_last_truck)
    result = solve_on_time(two_doors(second={"deadline": 1500}, trucks=3), OnTimeTarget(0.95), **RUN)
    assert [route.truck for route in result.plan.routes] == [0]


def test_a_day_without_windows_is_one_plain_solve(monkeypatch):
    limits = []
    monkeypatch.setattr(
        directed_search, "solve", lambda day, **run: (limits.append(run["iterations"]), solve(day, **run))[1]
    )
    assert (solve_on_time(two_doors(), OnTimeTarget(0.99), **RUN).on_time, limits) == (1, [300])


def test_a_start_that_meets_the_target_is_kept_when_the_search_is_stopped():
    instance, stop = two_doors(second={"deadline": 1500}), threading.Event()
    start = solve_on_time(instance, OnTimeTarget(0.95), **RUN).plan
    stop.set()
    result = solve_on_time(instance, OnTimeTarget(0.95), seconds=3600, start=start, stop=stop)
    assert (result.stopped, result.plan) == (True, start)


@pytest.mark.parametrize(
    ("options", "named"), [({"seconds": -1}, "seconds"), ({"seconds": 1, "iterations": 1}, "not both")]
)
def test_bad_limits_are_refused_as_by_solve(options, named):
    with pytest.raises(InputError, match=named):
        solve_on_time(two_doors(second={"deadline": 1500}), OnTimeTarget(0.95), **options)
