"""Days small enough to work by hand, on which the search must use a rule to find the best plan."""

from dataclasses import replace

import numpy as np
import pytest

from trbot.model import Break, Costs, Customer, Fleet, Instance, Stop
from trbot.solver import solve


def street(doors, fleet, *, stops=(0, 1000), by_robot=False, customer=(), **more):
    """A straight street with its depot at 0. Everything moves a metre a second, and a truck's second costs 1."""
    places, homes = np.array(stops, float), np.array(doors, float)
    apart, between = abs(places[:, None] - homes), abs(homes[:, None] - homes)
    near = np.where(apart <= 100, apart, np.inf)
    links = [(a, b, between[a, b]) for a, b in np.argwhere(np.triu(between <= 100, 1))]
    walks = [(stop, door, near[stop, door]) for stop, door in np.argwhere(np.isfinite(near))]
    ways = {"robot_between": links} if by_robot else {"walk_out": walks, "walk_between": links}
    robots = near if by_robot else np.full_like(near, np.inf)
    own = [dict(customer).get(number, {}) for number in range(len(doors))]
    return Instance(
        fleet,
        Costs(truck_driving=1, truck_standing=1),
        tuple(Stop(f"s{place}") for place in stops),
        tuple(Customer(f"c{n}", 4, robot_service=60, driver_service=60, **own[n]) for n in range(len(doors))),
        abs(places[:, None] - places),
        robots,
        robots.T,
        **ways,
        **more,
    )


def best(instance):
    return solve(instance, iterations=2000, workers=1).plan


@pytest.mark.parametrize(("carry", "walking"), [(None, 2 * 90), (8, 2 * 90 + 2 * 70), (4, 2 * (70 + 80 + 90))])
def test_the_driver_walks_as_few_rounds_as_can_be_carried(carry, walking):
    assert best(street([1070, 1080, 1090], Fleet(1, 0, carry=carry))).cost == 2000 + 3 * 60 + walking


def test_the_truck_parks_once_between_two_doors_that_each_have_a_nearer_stop():
    day = street([1000, 1100], Fleet(1, 0, stop_time=300), stops=(0, 1000, 1050, 1100))
    assert best(day).cost == 2000 + 300 + 2 * 60 + 200


def test_further_parcels_for_one_door_are_quicker():
    assert best(street([1050] * 4, Fleet(1, 0), same_door_service=10)).cost == 2000 + 100 + 60 + 3 * 10


@pytest.mark.parametrize(("parcels", "trips"), [(1, 3), (2, 2), (3, 1)])
def test_a_robot_fills_its_compartments(parcels, trips):
    fleet = Fleet(1, 1, robot_parcels=parcels, launch_time=30, rejoin_time=15)
    assert best(street([1050] * 3, fleet, by_robot=True)).cost == 2000 + 3 * 60 + trips * (100 + 45)


def test_a_truck_reloads_where_that_is_cheaper_than_a_second_truck():
    fleet = Fleet(2, 0, capacity=4, reloads=1, reload_time=100, costs=Costs(1, 1, truck_fixed=500))
    for by_robot in (False, True):
        (route,) = best(street([1000, 1000], replace(fleet, robots_per_truck=int(by_robot)), by_robot=by_robot)).routes
        assert len(route.reloads) == 1


def test_the_break_is_taken_while_a_door_is_still_shut():
    fleet = Fleet(1, 0, driver_break=Break(500, 1100, 2500))
    plan = best(street([1000, 1000], fleet, customer={1: {"earliest": 2000}}))
    assert (plan.cost, plan.routes[0].break_visit is None) == (2000 + 60 + 1000, False)


def test_the_cheapest_kind_that_can_take_the_load_goes_out():
    small, large = (Fleet(3, 0, capacity=kg, costs=Costs(1, 1, truck_fixed=kg * 100)) for kg in (4, 12))
    for doors, fleet in (([1000], 0), ([1000] * 3, 1)):
        assert [route.fleet for route in best(street(doors, small, other_fleets=(large,))).routes] == [fleet]


@pytest.mark.parametrize(("skip_cost", "skipped"), [(700, 3), (750, 0)])
def test_optional_customers_are_served_if_together_they_pay_for_the_drive(skip_cost, skipped):
    plan = best(street([1000] * 3, Fleet(1, 0), customer={n: {"skip_cost": skip_cost} for n in range(3)}))
    assert (len(plan.unserved), plan.cost) == (skipped, min(3 * skip_cost, 2000 + 3 * 60))


@pytest.mark.parametrize("seed", range(60))
def test_on_sparse_roads_everyone_beside_a_planted_round_trip_is_served(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(4, 9))
    roads = np.where(random.random((size, size)) < 0.3, random.integers(1, 4, (size, size)), np.inf)
    tour = [0, *random.permutation(np.arange(1, size))[: random.integers(2, size)], 0]
    roads[tour[:-1], tour[1:]] = random.integers(3, 9, len(tour) - 1)
    doors = random.choice(tour[1:-1], 2).tolist()
    customers = tuple(Customer(f"c{number}", 1, door_stop=door) for number, door in enumerate(doors))
    stops, nowhere = tuple(Stop(f"s{number}") for number in range(size)), np.full((size, 2), np.inf)
    day = Instance(Fleet(1, 0), Costs(1), stops, customers, roads, nowhere, nowhere.T, "moving")
    assert not best(day).unserved
