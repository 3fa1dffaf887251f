import threading
from dataclasses import replace

import pytest

from tests.methods.tiny import brute_force, shipped, tiny_instance
from trbot.errors import InputError
from trbot.model import check_plan
from trbot.model.generator import generate
from trbot.model.schedule import schedule_route
from trbot.solver.methods import paper_vns
from trbot.solver.methods.paper_encoding import EncodedRoute, RouteDecoder, first_solution
from trbot.solver.methods.paper_moves import replace_stop, swap_between_robots, swap_between_trucks


def test_the_start_fills_the_first_truck_with_the_heaviest_parcels():
    instance, _ = shipped("isg3-1")
    first, second, third = first_solution(RouteDecoder(instance))
    weights = sorted((customer.weight for customer in instance.customers), reverse=True)
    loaded = sorted((instance.customers[number].weight for number in first.customers), reverse=True)
    assert loaded[:6] == weights[:6]
    assert sorted(first.customers + second.customers) == list(range(15))
    assert third.customers == []


def test_the_start_gives_all_to_the_first_robot_and_drives_through_the_nearest_stops():
    instance, _ = shipped("isg1-1")
    (route,) = paper_vns.run(instance, iterations=0).plan.routes
    assert {sortie.robot for sortie in route.sorties} == {0}
    assert set(instance.robot_out.argmin(axis=0).tolist()) <= set(route.visits)


def test_the_two_swaps_exchange_customers_and_leave_the_stops_alone():
    decoder, solution = (
        RouteDecoder(generate("isg1")),
        [EncodedRoute((1,), ((0,), (1,))), EncodedRoute((3,), ((2,), ()))],
    )
    between_trucks = list(swap_between_trucks(decoder, solution, 0))
    assert {0: EncodedRoute((1,), ((2,), (1,))), 1: EncodedRoute((3,), ((0,), ()))} in between_trucks
    assert {0: EncodedRoute((1,), ((1,), (0,)))} in list(swap_between_robots(decoder, solution, 0))
    assert all(move[0].stops == (1,) and move[1].stops == (3,) for move in between_trucks)


def test_replacing_a_stop_keeps_to_the_roads_and_passes_no_stop_twice():
    decoder, solution = RouteDecoder(generate("isg1")), [EncodedRoute((1, 4), ((0,), ()))]
    paths = {decoder.visits(move[0].stops) for move in replace_stop(decoder, solution, 0)}
    assert {(0, 1, 0), (0, 1, 2, 5, 4, 3, 0)} <= paths
    assert all(len(set(path)) == len(path) - 1 for path in paths if path)


def test_a_stop_that_the_roads_cannot_bypass_is_removed_with_its_neighbour():
    decoder, solution = RouteDecoder(generate("isg1")), [EncodedRoute((1, 2, 5, 4, 3), ((0,), ()))]
    assert (0, 1, 4, 3, 0) in {decoder.visits(move[0].stops) for move in replace_stop(decoder, solution, 0)}


def test_the_search_beats_its_start_within_ten_rounds_and_repeats_with_its_seed():
    instance, best = shipped("isg2-1")
    result = paper_vns.run(instance, seed=3)
    assert best.cost <= result.plan.cost < paper_vns.run(instance, iterations=0).plan.cost / 2
    assert 1 < result.iterations <= 10
    assert paper_vns.run(instance, seed=3).plan == result.plan


def test_it_stops_early_when_a_round_ends_on_the_best_cost_before_it():
    instance, _ = shipped("isg1-1")
    assert paper_vns.run(instance, iterations=1000).iterations < 1000


@pytest.mark.parametrize("seed", range(25))
def test_its_plans_keep_every_rule_and_never_beat_brute_force(seed):
    instance = tiny_instance(seed)
    plan = paper_vns.run(instance).plan
    check_plan(instance, plan)
    assert (len(plan.unserved), plan.cost + 1e-6) > brute_force(instance)


def test_stop_returns_the_plan_so_far():
    stop = threading.Event()
    result = paper_vns.run(shipped("isg6-1")[0], stop=stop, progress=lambda report: stop.set())
    assert result.stopped
    assert result.iterations == 1
    assert not result.plan.unserved


def test_refuses_a_waiting_truck_and_parcels_that_need_the_driver():
    instance = generate("isg1")
    with pytest.raises(InputError, match="'waiting' forbids"):
        paper_vns.run(replace(instance, policy="waiting"))
    customers = tuple(replace(customer, door_stop=1) for customer in instance.customers)
    with pytest.raises(InputError, match="needs the driver"):
        paper_vns.run(replace(instance, customers=customers, fleet=replace(instance.fleet, robots_per_truck=0)))


@pytest.mark.parametrize("seed", range(20))
def test_it_prices_a_route_as_the_model_does(seed):
    instance = tiny_instance(seed, customers=5)
    decoder = RouteDecoder(instance)
    for encoded in (encoded for encoded in first_solution(decoder) if encoded.customers):
        assert decoder.cost(encoded) == pytest.approx(schedule_route(instance, decoder.route(encoded)).cost.total)
