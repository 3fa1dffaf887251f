import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from tests.methods.tiny import shipped
from tests.model.tiny import ROUTE, tiny
from tests.solver.days import keeping, town_day
from trbot.errors import InputError
from trbot.model import POLICIES, Costs, Customer, Fleet, Instance, Stop
from trbot.solver import solve, strategy


def served(instance, plan):
    return [{instance.customers[number].id for number in route.customers} for route in plan.routes]


def test_the_tiny_day_is_solved_to_its_optimum():
    result = solve(tiny(), iterations=500)
    assert (result.plan.routes, result.schedule.cost.total) == ((replace(ROUTE, truck=0),), 827)


@pytest.mark.parametrize("name", [f"isg{group}-{number}" for group in (1, 2) for number in range(1, 6)])
def test_the_proven_optima_of_the_paper_set_are_found(name):
    instance, best = shipped(name)
    assert solve(instance, iterations=25_000, workers=1).plan.cost == pytest.approx(best.cost)


@pytest.mark.parametrize("workers", [1, 2, 3])
@pytest.mark.parametrize(
    "day", [town_day(8), town_day(160, 30, capacity=120, trucks=9)], ids=["population", "decomposition"]
)
def test_the_same_seed_iterations_and_workers_give_the_same_plan(day, workers):
    with ThreadPoolExecutor(2) as threads:
        one, two = threads.map(lambda _: solve(day, iterations=25_000, seed=5, workers=workers), range(2))
    assert one.plan == two.plan
    assert 25_000 <= one.iterations < 25_000 + workers


def test_another_seed_gives_another_search():
    assert solve(town_day(), iterations=200, seed=1).plan != solve(town_day(), iterations=200, seed=2).plan


def test_progress_improves_and_ends_on_the_result():
    seen = []
    result = solve(town_day(), seconds=0.5, progress=lambda step: seen.append((step, threading.current_thread())))
    costs = [step.cost for step, _ in seen]
    assert costs == sorted(costs, reverse=True)
    assert (costs[-1], seen[-1][0].fraction) == (pytest.approx(result.plan.cost), 1)
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert result.seconds_to_best <= result.seconds


def test_stop_ends_an_endless_search_with_a_full_plan():
    stop = threading.Event()
    result = solve(town_day(), iterations=10**14, stop=stop, progress=lambda step: step.iterations and stop.set())
    assert result.stopped
    assert not result.plan.unserved


def test_an_error_in_the_callback_ends_the_workers():
    def fail(step):
        if step.iterations:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        solve(town_day(), iterations=10**14, progress=fail)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("trbot-search")]


def test_the_others_are_planned_round_an_impossible_customer():
    plan = solve(tiny(robot_payload=3), iterations=100).plan
    assert [(left.customer, left.impossible) for left in plan.unserved] == [(0, True)]
    assert plan.routes[0].customers == [1]


def test_full_trucks_serve_as_many_as_fit():
    plan = solve(town_day(trucks=2, capacity=50), iterations=2000).plan
    assert len(plan.unserved) == 10
    assert not any(left.impossible for left in plan.unserved)


@pytest.mark.parametrize("policy", POLICIES)
def test_spare_trucks_cost_nothing(policy):
    few, many = (solve(town_day(40, 25, policy, trucks=trucks), iterations=15_000).plan for trucks in (1, 8))
    assert not many.unserved
    assert many.cost <= few.cost * 1.04


def test_a_truck_is_added_that_no_single_customer_would_pay_for():
    """Each of ten drivers' doors takes 100 s and is due at once. One truck makes 4,500 s of lateness, two 2,000 s."""
    customers = tuple(Customer(f"c{number}", 1, deadline=0, door_stop=0, driver_service=100) for number in range(10))
    nowhere = np.full((1, 10), np.inf)
    costs = Costs(lateness=1, truck_fixed=1500)
    day = Instance(Fleet(5, 0), costs, (Stop("depot"),), customers, np.zeros((1, 1)), nowhere, nowhere.T)
    assert solve(day, iterations=3000).plan.cost == 2 * 1500 + 2000


def test_a_truck_with_only_afternoon_orders_leaves_late():
    day = town_day()
    afternoon = keeping(day, customers=[n for n, customer in enumerate(day.customers) if customer.earliest > 7200])
    result = solve(afternoon, iterations=2000)
    assert all(route.start > 10_000 for route in result.plan.routes)
    assert result.schedule.lateness == pytest.approx(0, abs=1e-6)


def test_a_start_is_matched_by_ids_not_by_position():
    day = town_day()
    start = solve(day, iterations=3000).plan
    turned = keeping(day, stops=[0, *range(9, 0, -1)], customers=slice(None, None, -1))
    plan = solve(turned, iterations=0, start=start).plan
    assert plan.cost <= start.cost + 1e-9
    assert served(turned, plan) == served(day, start)


def test_a_new_order_joins_the_plan_as_it_stands():
    day = town_day(capacity=60)
    start = solve(keeping(day, customers=slice(1, None)), iterations=3000).plan
    plan = solve(day, iterations=0, start=start).plan
    assert not plan.unserved
    before = served(keeping(day, customers=slice(1, None)), start)
    assert len(before) > 1
    assert all(any(old <= new for new in served(day, plan)) for old in before)


def test_a_plan_is_repaired_when_a_stop_or_a_truck_is_gone():
    day = town_day(capacity=60)
    start = solve(day, iterations=3000).plan
    used = next(stop for stop in start.routes[0].visits if stop)
    fewer_stops = keeping(day, stops=[stop for stop in range(10) if stop != used])
    fewer_trucks = replace(day, fleet=replace(day.fleet, trucks=2, capacity=80))
    for changed in (fewer_stops, fewer_trucks):
        assert not solve(changed, iterations=0, start=start).plan.unserved


def test_a_long_one_way_ring_is_driven_stop_by_stop():
    day = town_day(6, 200, trucks=1)
    ring = np.where(np.roll(np.eye(200), 1, axis=1) == 1, 5.0, np.inf)
    for policy in POLICIES:
        plan = solve(
            replace(day, truck_time=ring, policy=policy, fleet=replace(day.fleet, robot_range=400)), iterations=3000
        ).plan
        assert len(plan.routes[0].visits) > 200
        assert len(plan.unserved) < 6


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"seconds": 1, "iterations": 1}, "not both"),
        ({"seconds": -1}, "seconds"),
        ({"seconds": float("nan")}, "seconds"),
        ({"iterations": 1.5}, "iterations"),
        ({"workers": 0}, "workers"),
        ({"seed": "one"}, "seed"),
        ({"method": "magic"}, "method"),
    ],
)
def test_a_bad_option_is_named(options, named):
    with pytest.raises(InputError, match=named):
        solve(tiny(), **options)


@pytest.mark.parametrize("seed", range(3))
def test_the_first_plan_is_full_and_on_time_where_robots_may_not_wait_long(seed):
    day = town_day(300, 25, seed=seed, trucks=20, shift=32_400, robot_wait=300, launch_time=30, rejoin_time=15)
    result = solve(replace(day, costs=replace(day.costs, lateness=20)), iterations=0, seed=seed)
    assert not result.plan.unserved
    assert result.schedule.lateness < 60


def test_a_day_that_fills_every_truck_is_given_room_and_served_whole(monkeypatch):
    made, original = [], strategy._make_room
    monkeypatch.setattr(strategy, "_make_room", lambda workers: made.append(workers.best) or original(workers))
    day = town_day(150, 25, trucks=2, shift=21_600, robots_per_truck=2)
    result = solve(replace(day, costs=replace(day.costs, lateness=20)), iterations=8000, workers=1)
    assert len(made) == 1
    assert not result.plan.unserved
    assert result.plan.cost < made[0].cost / 10
