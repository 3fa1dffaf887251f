"""Routes in the two real towns, walked against the raw files."""

from itertools import pairwise

import numpy as np
import pytest

from tests.streets.audit import Audit
from trbot.errors import InputError
from trbot.paths import data_dir
from trbot.streets import Network, RobotProfile, TruckProfile, demo_town, metres_between

DEPOTS = {"helsinki": (60.1678, 24.9460), "suburb": (60.5300, 26.9515)}


def places(name, closures=(), count=60):
    town = demo_town(name)
    network = Network(town, TruckProfile(), RobotProfile(), closures, DEPOTS[name])
    points = (town.street_points(count) + np.random.default_rng(0).normal(0, 1e-4, (count, 2))).tolist()
    stops = [network.snap_stop(*point, flipped=number % 2 == 1) for number, point in enumerate(points)]
    return network, [stop for stop in stops if not stop.problem], network.snap_doors(points)


@pytest.mark.parametrize("name", DEPOTS)
def test_routes_obey_the_raw_tags(name):
    network, stops, doors = places(name)
    audit = Audit(data_dir() / "towns" / f"{name}.osm.pbf")
    tour = np.concatenate([network.truck_path(*leg).points for leg in pairwise(stops)])
    assert audit.truck_faults(tour) == []
    for stop, door in zip(stops, doors, strict=False):
        if np.isfinite(network.robot_times([stop], [door])):
            assert audit.robot_faults(network.robot_path(stop, door).points) == []
    assert min(audit.seen["one-way"], audit.seen["robot step"]) > 100
    assert audit.seen["via node"] > 20 or name == "suburb"
    assert audit.truck_faults(tour[::-1]), "the audit must notice a tour driven backwards"


@pytest.mark.parametrize("name", DEPOTS)
def test_each_path_has_the_matrixs_time_and_its_own_length(name):
    network, stops, doors = places(name, count=12)
    truck, robot = network.truck_times(stops), network.robot_times(stops, doors)
    assert np.isfinite(truck).all()
    legs = [(network.truck_path(stops[i], stops[j]), truck[i, j]) for i, j in np.ndindex(truck.shape)]
    legs += [(network.robot_path(stops[i], doors[j]), robot[i, j]) for i, j in np.argwhere(np.isfinite(robot))]
    for path, seconds in legs:
        assert path.seconds == pytest.approx(seconds)
        assert path.metres == pytest.approx(metres_between(path.points[:-1], path.points[1:]).sum(), abs=0.5)
        assert len(path.times) == len(path.points) >= 2
        assert (np.diff(path.times) >= 0).all()


def test_times_do_not_depend_on_what_was_asked_before():
    network, stops, doors = places("suburb", count=20)
    by_column = np.hstack([network.robot_times(stops, [door]) for door in doors])
    by_pair = [[network.truck_times([start, end])[0, 1] for end in stops] for start in stops]
    far_away = demo_town("helsinki").street_at(*DEPOTS["helsinki"]).closure()  # a fresh graph, with nothing closed
    fresh = places("suburb", [far_away], count=20)[0]
    assert (fresh.robot_times(stops, doors) == by_column).all()
    assert (fresh.truck_times(stops) == by_pair).all()


def passes(path, street):
    driven = {frozenset(step) for step in pairwise(map(tuple, path.points.round(7).tolist()))}
    return not driven.isdisjoint(map(frozenset, pairwise(street.points)))


def test_no_route_passes_a_street_that_was_closed_on_it():
    network, stops, _ = places("helsinki", count=8)
    detours = 0
    for start, end in pairwise(stops):
        before = network.truck_path(start, end)
        middle = before.points[len(before.points) // 2 :][:2].mean(axis=0)
        street = network.town.street_at(*middle)
        closed = Network(network.town, network.truck, network.robot, [street.closure()], DEPOTS["helsinki"])
        if passes(before, street) and np.isfinite(closed.truck_times([start, end])[0, 1]):
            assert not passes(closed.truck_path(start, end), street)
            detours += 1
    assert detours >= 3


def test_helsinki_has_its_map_features():
    town = demo_town()
    assert all(town.lines(kind) for kind in ("major", "minor", "footway", "rail"))
    assert all(town.areas(kind) for kind in ("water", "park", "building"))


def test_an_unknown_demo_town_lists_the_known_ones():
    with pytest.raises(InputError, match="helsinki or suburb"):
        demo_town("atlantis")
