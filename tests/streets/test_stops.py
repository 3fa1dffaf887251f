"""Where a stop may be, and which stops are suggested."""

import numpy as np
import pytest

from tests.streets.sketch import Sketch
from trbot.errors import InputError
from trbot.streets import MAX_ORDERS, MAX_STOPS, TooLargeError, metres_between

PICTURE = """
        a0------b---1---c-------d
                |       |
                x-------y
"""


@pytest.mark.parametrize(
    "tags",
    [
        *("highway=motorway", "highway=trunk", "highway=trunk maxspeed=100", "highway=primary_link", "bridge=yes"),
        *("tunnel=yes", "tunnel=building_passage", "motorroad=yes", "junction=roundabout", "access=private"),
        *("parking:lane:both=no_stopping", "parking:both:restriction=no_stopping", "foot=no"),
    ],
)
def test_a_stop_is_never_on(tags):
    sketch = Sketch(PICTURE, {"ab": "", "bc": tags, "cd": "", "bxyc": ""})
    stop = sketch.network().snap_stop(*sketch.at["1"])
    assert stop.street != "bc"
    assert stop.metres == pytest.approx(100, abs=6)


def test_a_stop_is_at_the_nearest_point_of_a_street():
    sketch = Sketch(PICTURE, {"abcd": ""})
    assert sketch.network().snap_stop(*sketch.at["1"]).metres < 0.01


@pytest.mark.parametrize("one_way", ["yes", "-1"])
def test_a_stop_is_never_where_a_truck_cannot_arrive_or_cannot_get_back(one_way):
    sketch = Sketch(PICTURE, {"ab": "", "bc": f"oneway={one_way}", "bxy": ""})
    assert sketch.network().snap_stop(*sketch.at["1"]).street != "bc"


def test_a_truck_that_fits_nowhere_is_told_so():
    network = Sketch(PICTURE, {"abcd": "maxheight=2"}).network()
    assert "size and weight" in network.depot.problem.message
    assert network.suggest_stops(network.snap_doors([(50, 10)]), 3) == []


LONG_STREET = """
                                                  p
        a0------------------------------------------------------b
                          123                  456789
"""


def long_street(parking=""):
    sketch = Sketch(LONG_STREET, {"ab": ""}, nodes={"p": parking})
    sketch.at["p"] = (sketch.at["a"][0] + 0.0001, sketch.at["8"][1])
    network = sketch.network()
    return sketch, network, network.snap_doors([sketch.at[place] for place in "123456789"])


def test_suggestions_go_to_the_middle_of_each_cluster():
    sketch, network, doors = long_street()
    stops = [network.snap_stop(*point) for point in network.suggest_stops(doors, 2)]
    assert network.robot_times(stops, doors).min(axis=0).max() < (50 + 110) / (5 / 3.6)
    assert metres_between((stops[1].lat, stops[1].lon), sketch.at["2"]) == pytest.approx(50, abs=2)


def test_suggestions_favour_mapped_parking():
    def first_is_at_the_parking(tags):
        sketch, network, doors = long_street(tags)
        own = network.snap_stop(*sketch.at["2"])
        return metres_between(network.suggest_stops(doors, 1, existing=[own])[0], sketch.at["p"]) < 15

    assert first_is_at_the_parking("amenity=parking")
    assert not first_is_at_the_parking("amenity=parking access=private")


def test_suggestions_are_nested_and_apart():
    _, network, doors = long_street()
    many = network.suggest_stops(doors, 12)
    assert len(many) == 12
    assert all(network.suggest_stops(doors, count) == many[:count] for count in range(12))
    assert np.sort(metres_between(np.array(many)[:, None], many), axis=1)[:, 1].min() > 20


def test_suggestions_add_to_the_planners_own_stops():
    sketch, network, doors = long_street()
    (point,) = network.suggest_stops(doors, 1, existing=[network.snap_stop(*sketch.at["6"])])
    assert metres_between(point, sketch.at["2"]) < 55


def test_no_stop_is_suggested_in_a_driveway():
    sketch = Sketch("a0------b-------c\n\n        d1", {"abc": "", "bd": "highway=service service=driveway"})
    network = sketch.network()
    points = network.suggest_stops(network.snap_doors([sketch.at["1"]]), 5)
    assert {network.snap_stop(*point).street for point in points} == {"abc"}


def test_the_planners_stops_are_ranked_by_use():
    sketch, network, doors = long_street()
    stops = [network.snap_stop(51, 10), *(network.snap_stop(*sketch.at[place]) for place in "b25")]
    assert network.rank_stops(stops, doors) == [3, 2, 1, 0]


def test_the_limits_are_refused():
    _, network, doors = long_street()
    with pytest.raises(TooLargeError, match="limit of 1,000"):
        network.suggest_stops(doors, MAX_STOPS + 1)
    with pytest.raises(TooLargeError, match="limit of 5,000"):
        network.snap_doors([(50, 10)] * (MAX_ORDERS + 1))


@pytest.mark.parametrize("point", [(91, 0), (float("nan"), 0)])
def test_a_point_off_the_globe_is_refused(point):
    _, network, _ = long_street()
    for snap in (lambda: network.snap_doors([point]), lambda: network.snap_stop(*point)):
        with pytest.raises(InputError, match="latitude"):
            snap()


def test_a_day_with_no_orders_has_empty_matrices():
    _, network, _ = long_street()
    assert network.snap_doors([]) == network.door_stops([]) == network.suggest_stops([], 3) == []
    assert network.robot_times([network.depot], []).shape == (1, 0)
