"""Walks and robot trips from door to door, shared entrances, and the way in from a depot outside the map."""

import numpy as np
import pytest

from tests.streets.sketch import Sketch
from trbot.streets import Network, RobotProfile, TruckProfile, demo_town, find_gateway, same_doors

STEPS = Sketch(
    """
        a0--b-------c
            |       |
            |       |
        d1--e---2---f
    """,
    {"abc": "", "cf": "", "def": "highway=footway", "be": "highway=steps"},
)


@pytest.fixture(scope="module")
def helsinki():
    town = demo_town()
    network = Network(town, TruckProfile(), RobotProfile(), (), town.bounds.centre)
    return network, [(address.lat, address.lon) for address in town.addresses[::6]]


def test_the_driver_takes_the_steps_and_the_robot_goes_round():
    network, points = STEPS.network(), [STEPS.at[place] for place in "012"]
    walks = network.door_walks(points, 310)
    assert walks == pytest.approx(np.array([[0, 1, 300], [1, 2, 175]]), abs=0.1)
    robot = network.robot_links(network.snap_doors(points), 1000)
    assert robot == pytest.approx(np.array([[0, 1, 700], [0, 2, 525], [1, 2, 175]]), abs=0.1)
    assert network.kerb_walks([network.depot], points, 310) == pytest.approx(
        np.array([[0, 0, 0], [0, 1, 300]]), abs=0.1
    )


def test_a_closure_lengthens_a_walk():
    network = STEPS.network(STEPS.closure("be"))
    assert network.door_walks([STEPS.at["0"], STEPS.at["1"]], 1000)[0, 2] == pytest.approx(700, abs=0.1)


def test_many_parcels_for_one_door_are_0_m_apart_and_do_not_hide_its_neighbour():
    links = STEPS.network().door_walks([STEPS.at[place] for place in "11212"], 200, nearest=1)
    assert len(links) == 10
    assert links[links[:, 2] == 0, :2].tolist() == [[0, 1], [0, 3], [1, 3], [2, 4]]


def test_no_doors_have_no_links():
    network = STEPS.network()
    for links in (network.door_walks([], 200), network.robot_links([], 200), network.kerb_walks([], [(50, 10)], 200)):
        assert links.shape == (0, 3)


def test_robot_links_are_the_short_entries_of_the_full_matrix(helsinki):
    network, points = helsinki
    doors = [door for door in network.snap_doors(dict.fromkeys(points)) if not door.problem]
    full = network._reach.robots.millimetres(doors, doors) / 1000
    first, second = np.nonzero(np.triu(full <= 300, 1))
    assert len(first) > 1000
    assert network.robot_links(doors, 300) == pytest.approx(np.column_stack([first, second, full[first, second]]))


def test_the_nearest_links_are_each_doors_shortest(helsinki):
    network, points = helsinki
    doors = network.snap_doors(dict.fromkeys(points))
    every, few = network.robot_links(doors, 2000), network.robot_links(doors, 2000, nearest=5)
    assert len(few) < len(every) / 10
    for door in range(len(doors)):
        shortest = [sorted(links[(links[:, :2] == door).any(axis=1), 2])[:5] for links in (every, few)]
        assert shortest[0] == shortest[1]


def test_each_path_is_as_long_as_its_link(helsinki):
    network, points = helsinki
    kerbs, doors = [stop.kerb for stop in network.door_stops(points[::5])], network.snap_doors(points)
    for links, path_of in (
        (network.kerb_walks(kerbs, points, 200, nearest=3), lambda i, j: network.walk_path(kerbs[i], points[j], 2)),
        (network.door_walks(points, 200), lambda i, j: network.walk_path(points[i], points[j], 2)),
        (network.robot_links(doors, 900), lambda i, j: network.robot_path_between(doors[i], doors[j])),
    ):
        for first, second, metres in links[:: len(links) // 30]:
            path = path_of(int(first), int(second))
            assert path.metres == pytest.approx(metres, abs=0.01)
            assert tuple(path.points[-1]) == points[int(second)]


def test_the_same_door_is_the_same_point_or_address_and_not_merely_near():
    points = [(50, 10), (50.00003, 10), (50, 10), (50.0002, 10), (50.01, 10), (50.0001, 10), (50.00015, 10)]
    addresses = ["12 Mill Road", "14 Mill Road", "", "Flat 3, 12 mill rd", "12 Mill Road", "Mill Road", "Mill Road"]
    assert same_doors(points, addresses) == [0, 1, 0, 0, 4, 5, 6]
    assert same_doors(points) == [0, 1, 0, 3, 4, 5, 6]


def test_trucks_from_outside_enter_and_leave_on_the_depot_side_facing_the_right_way():
    picture = """
        a-------b-------c-------d
                |   0   |
                e-------f
    """
    sketch = Sketch(picture, {"abcd": "", "befc": ""})
    east = sketch.at["d"][0], sketch.at["d"][1] + 0.14  # 10 km
    gateway = find_gateway(sketch.town, TruckProfile(), east)
    way_in, way_out = (sketch.network().snap_depot(*point) for point in (gateway.entry, gateway.exit))
    assert min(way_in.lon, way_out.lon) > sketch.at["c"][1]
    assert (round(way_in.heading), round(way_out.heading)) == (270, 90)
    assert (gateway.km, gateway.minutes) == pytest.approx((13.1, 19.7), abs=0.2)
    assert find_gateway(sketch.town, TruckProfile(), sketch.at["0"]) is None
