import math
import threading
from dataclasses import replace
from itertools import combinations, pairwise, product
from statistics import fmean

import pytest

from tests.methods.tiny import brute_force, shipped, tiny_instance
from trbot.errors import InputError
from trbot.model import Route, Sortie, check_plan
from trbot.model.generator import generate
from trbot.model.schedule import schedule_route
from trbot.solver.methods import paper_encoding, paper_vns
from trbot.solver.methods.paper_encoding import EncodedRoute, RouteDecoder
from trbot.solver.methods.paper_moves import replace_stop, swap_between_robots, swap_between_trucks
from trbot.solver.methods.paper_paths import PARKED
from trbot.solver.methods.paper_start import first_solution


def test_the_start_fills_the_first_truck_with_the_heaviest_parcels():
    instance, _ = shipped("isg3-1")
    first, second, third = (priced.encoded for priced in first_solution(RouteDecoder(instance)))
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


def moves_from(neighbourhood, *routes):
    decoder = RouteDecoder(generate("isg1"))
    return list(neighbourhood(decoder, [decoder.price(EncodedRoute(*route)) for route in routes]))


def test_the_two_swaps_list_every_exchange_and_every_handing_over():
    routes = ((0, 1, 0), ((0,), (1,))), ((0, 3, 0), ((2,), ()))
    between_trucks = [(move[0].shares, move[1].shares) for move in moves_from(swap_between_trucks, *routes)]
    assert len(set(between_trucks)) == len(between_trucks) == 2 + 3 * 2
    assert {(((2,), (1,)), ((0,), ())), (((), (1,)), ((2,), (0,)))} <= set(between_trucks)
    between_robots = [encoded.shares for move in moves_from(swap_between_robots, *routes) for encoded in move.values()]
    assert sorted(between_robots) == [((), (0, 1)), ((), (2,)), ((0, 1), ()), ((1,), (0,))]


def test_replacing_a_stop_keeps_to_the_roads_and_passes_no_stop_twice():
    paths = {move[0].visits for move in moves_from(replace_stop, ((0, 1, 4, 3, 0), ((0,), ())))}
    assert {(0, 1, 0), (0, 1, 2, 5, 4, 3, 0)} <= paths
    assert all(len(set(path)) == len(path) - 1 for path in paths)
    roads = generate("isg1").truck_time
    assert all(math.isfinite(roads[leg]) for path in paths for leg in pairwise(path))


def test_a_stop_that_the_roads_cannot_bypass_is_removed_with_its_neighbour():
    moves = moves_from(replace_stop, ((0, 1, 2, 5, 4, 3, 0), ((0,), ())))
    assert (0, 1, 4, 3, 0) in {move[0].visits for move in moves}


def test_a_truck_at_the_depot_sets_out_when_it_is_given_more_than_its_robot_can_serve_from_there():
    decoder, encoded = RouteDecoder(generate("isg1")), EncodedRoute(PARKED, ((0, 1), ()))
    assert decoder.price(encoded) is None
    refitted = decoder.price(encoded, refit=True)
    assert len(refitted.encoded.visits) > 2
    assert decoder.least_cost(encoded) <= refitted.cost == decoder.price(refitted.encoded).cost


def test_a_route_that_was_too_dear_for_one_move_is_found_for_the_next():
    encoded = EncodedRoute((0, 1, 4, 3, 0), ((0, 1), (2,)))
    cost, decoder = RouteDecoder(generate("isg1")).price(encoded).cost, RouteDecoder(generate("isg1"))
    assert decoder.price(encoded, cost - 1) is None
    assert decoder.price(encoded, cost + 1).cost == cost
    assert decoder.price(encoded, cost - 1) is None


def test_it_is_as_near_the_optimum_as_the_paper_reports():
    cases = [shipped(f"{group}-{number}") for group in ("isg1", "isg2") for number in range(1, 6)]
    gaps = [paper_vns.run(instance).plan.cost / best.cost - 1 for instance, best in cases]
    assert fmean(gaps) < 0.0098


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
    for priced in (priced for priced in first_solution(RouteDecoder(instance)) if priced.sorties):
        assert priced.cost == pytest.approx(schedule_route(instance, priced.route).cost.total)


@pytest.mark.parametrize("seed", range(5))
def test_no_other_launches_and_rejoins_are_cheaper(seed):
    instance, visits = generate("isg1", seed=seed), (0, 1, 4, 3, 0)
    instance = replace(instance, customers=tuple(replace(customer, deadline=3000) for customer in instance.customers))
    costs = [
        schedule_route(instance, Route(visits, (Sortie(0, 0, *one), Sortie(1, 0, *two), Sortie(2, 1, *three)))).cost
        for one, two, three in product(combinations(range(len(visits)), 2), repeat=3)
        if one[1] <= two[0] or two[1] <= one[0]
    ]
    priced = RouteDecoder(instance).price(EncodedRoute(visits, ((0, 1), (2,))))
    assert priced.cost == pytest.approx(min(cost.total for cost in costs))


@pytest.mark.parametrize("seed", range(15))
def test_long_routes_keep_every_rule(seed, monkeypatch):
    monkeypatch.setattr(paper_encoding, "LONG_ROUTE", 0)
    instance = tiny_instance(seed, customers=5)
    check_plan(instance, paper_vns.run(instance).plan)


def test_the_robot_of_a_long_route_travels_least(monkeypatch):
    instance = generate("isg1", stops=21)
    instance = replace(instance, costs=replace(instance.costs, lateness=0))
    start = first_solution(RouteDecoder(instance))[0]
    monkeypatch.setattr(paper_encoding, "LONG_ROUTE", 0)
    assert RouteDecoder(instance).price(start.encoded).cost == pytest.approx(start.cost)
